"""The sidebar's controls for transforms, lags and bands, in the order of the work."""

import streamlit as st

from acfcore.correlation import DEFAULT_ALPHA, PRESETS, STANDARD_ERRORS, preset_named
from acfui import links, state
from acfui.data.workspace import Workspace
from acfui.widgets import controls, projector

SE_LABELS = {name: each.title for name, each in STANDARD_ERRORS.items()}
SUBJECT_LABELS = {"values": "The values", "squares": "Their squares", "normal-scores": "Their normal scores"}


def transforms(data: Workspace) -> None:
    with projector.at_hand():
        help = "Use logs when the swings grow with the level. All values must be above zero."
        controls.checkbox(links.LOG, "Take logs", help, after=lambda: state.reset(links.BOX_COX))
    # With the usual gap, six buttons would wrap beside a scrollbar.
    with projector.at_hand(st.container(horizontal=True, horizontal_alignment="distribute", gap="xxsmall")):
        controls.segments(
            links.D,
            "Differences",
            "Replace each value by its change from the one before, this many times. One removes a trend.",
            _orders(data.settings.d, 2),
        )
        controls.segments(
            links.SEASONAL_D,
            "Seasonal",
            "Replace each value by its change from one period before. One such difference removes a season.",
            _orders(data.settings.seasonal_d, 1),
        )
    controls.fold("Period and more transforms", "more_transforms", lambda: _rarer_transforms(data))


def period(data: Workspace, key: str | None = None) -> None:
    controls.number_input(
        links.PERIOD,
        "Seasonal period",
        "The values in one cycle, such as 12 for months. It comes from the dates; 1 means no season.",
        automatic=data.automatic_period,
        key=key,
    )


def lags(automatic: int, help: str) -> int | None:
    with projector.at_hand():
        return controls.number_input(
            links.LAGS, "Lags", help, automatic=automatic, width=projector.control_width()
        )


def alpha() -> float:
    help = "The chance of a false alarm that a band allows. 0.05 gives 95% bands and limits."
    chosen = controls.number_input(
        links.ALPHA, "Significance level α", help, automatic=DEFAULT_ALPHA, step=0.01, format="%g"
    )
    return chosen or DEFAULT_ALPHA


def lags_and_bands(data: Workspace) -> None:
    automatic = data.automatic_lags()
    shown = lags(
        automatic, "How many lags to draw and test. The default grows with n, and reaches the longest season."
    )
    controls.select(
        links.SE,
        "Standard error",
        "This sets the null hypothesis of the bands. Bartlett asks whether the ACF has cut off; white noise "
        "and simple ask whether the values are independent; robust also allows the variance to change.",
        SE_LABELS,
        automatic=preset_named(data.settings.preset).se,
    )
    controls.fold("Presets and more options", "more_bands", lambda: _rarer_bands(data, shown or automatic))


def _orders(current: int, usual_most: int) -> dict[int, str]:
    """One more than the current order is always on offer, up to what a link allows."""
    most = max(usual_most, min(current + 1, 5 if usual_most > 1 else 2))
    return {order: str(order) for order in range(most + 1)}


def _rarer_transforms(data: Workspace) -> None:
    period(data)
    _remedies(data)
    controls.number_input(
        links.DIFF_LAG,
        "Differencing lag",
        "The ordinary differences subtract the value this many steps back.",
    )
    controls.checkbox(links.DETREND, "Remove a linear trend", "Subtract the least-squares straight line.")
    controls.checkbox(
        links.SEASONAL_MEANS,
        "Remove seasonal means",
        "Subtract from each value the mean of its season (the periodic mean).",
    )
    controls.checkbox(
        links.REMOVE_MEAN,
        "Remove the mean",
        "This changes the series plot and the reported mean, but not the ACF, which is centred anyway.",
    )


def _remedies(data: Workspace) -> None:
    """Each list offers what the diagnosis found, and takes whatever is typed."""
    found = data.diagnosis_if_ready()
    controls.several(
        links.SEASONS,
        "Remove seasons",
        "Subtract a fixed pattern for each period, in steps. It need not be whole: a year is 52.18 weeks.",
        {each.period: f"{each.period:g} ({each.words})" for each in found.seasons} if found else {},
        placeholder="Choose or type a period",
    )
    for parameter, label, help in [
        (links.OUTLIERS, "Set outliers aside", "Turn the value at each date, or step number, into a gap."),
        (
            links.SHIFTS,
            "Remove shifts",
            "Subtract a step in the level. Give the first time at the new level.",
        ),
    ]:
        times = found.keywords.get(parameter.name, ()) if found else ()
        controls.several(
            parameter, label, help, {time: str(time) for time in times}, placeholder="Choose or type a time"
        )
    spells = found.keywords.get("spells", ()) if found else ()
    controls.several(
        links.SPELLS,
        "Set spells aside",
        "Turn a whole stretch into a gap. Type its first and last time with two dots between: "
        "2020-03..2021-12.",
        {(first, last): f"{first} to {last}" for first, last in spells},
        placeholder="Choose, or type first..last",
    )
    if choices := data.calendar_choices():
        controls.several(
            links.CALENDAR,
            "Remove calendar effects",
            "Subtract the effect of trading days, Easter, or a country's public holidays. Once a country is "
            "chosen, its regions are listed too. For a date that returns, type date-12-24 or day-15.",
            choices,
            placeholder="Choose, or type a country",
        )
    controls.number_input(
        links.BOX_COX,
        "Box-Cox power λ",
        "A scale in place of the log, which is 0. A square root is 0.5: it suits counts, and allows zeros.",
        after=lambda: state.reset(links.LOG),
        step=0.25,
        format="%g",
        placeholder="None",
    )


def _rarer_bands(data: Workspace, acf_lags: int) -> None:
    preset = preset_named(data.settings.preset)
    controls.select(
        links.PRESET,
        "Match another tool",
        "Take that tool's defaults for the lags, the standard error and the bands, to get its numbers.",
        {"": "No preset"} | {name: entry.title for name, entry in PRESETS.items()},
        automatic="",
        after=lambda: state.reset(links.LAGS, links.SE, links.ALPHA, links.ADJUSTED, links.SHOW_LIMITS),
    )
    controls.select(
        links.OF,
        "Correlate",
        "Squares show whether large moves cluster. Normal scores use ranks, so outliers cannot dominate.",
        SUBJECT_LABELS,
    )
    acf_alpha = alpha()
    left, right = st.columns(2)
    with left:
        controls.number_input(
            links.PACF_LAGS, "PACF lags", "A lag count for the PACF alone.", automatic=acf_lags
        )
        controls.checkbox(links.SHOW_ACF, "ACF", "Draw the autocorrelations.")
    with right:
        help = "A significance level for the PACF alone."
        controls.number_input(links.PACF_ALPHA, "PACF α", help, automatic=acf_alpha, step=0.01, format="%g")
        controls.checkbox(links.SHOW_PACF, "PACF", "Draw the partial autocorrelations.")
    controls.checkbox(
        links.SHOW_LIMITS,
        "Confidence limits about r",
        "Mark the LCL and UCL around each estimate. They show its precision, and are no significance band.",
        automatic=preset.draws_limits,
    )
    controls.checkbox(
        links.ADJUSTED,
        "Divide by n − k",
        "Average each lag over its own pairs, in place of dividing by n. The ACF can then pass ±1.",
        automatic=preset.adjusted,
    )
    controls.checkbox(
        links.CENTER, "Centre on the mean", "Turn this off only if the true mean is known to be zero."
    )
    controls.number_input(
        links.MODEL_DF,
        "Fitted coefficients, p + q",
        "If the series is a model's residuals, the white-noise test loses this many degrees of freedom.",
    )


def steps_taken(data: Workspace) -> None:
    """The sidebar's transforms as a row above the plots, where each can be taken back."""
    if not (steps := data.settings.steps(data.step)):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Steps taken:", width="content")
        for words, undoing in steps:
            key, help = f"undo {next(iter(undoing))}", "Take this step back."
            controls.step_button(
                words, help, undoing, key=key, icon=":material/close:", icon_position="right"
            )
        if len(steps) > 1:
            help = "Go back to the series as it was."
            st.button("Undo all", type="tertiary", on_click=state.reset, args=links.TRANSFORMS, help=help)
