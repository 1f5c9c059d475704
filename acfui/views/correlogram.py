"""The parts of the Correlogram page."""

from dataclasses import replace
from typing import Literal

import streamlit as st

from acfcore.correlation import lag_pairs
from acfcore.export import COLUMNS, headline_numbers, lag_table, verdict
from acfcore.figures import lag_scatter_figure
from acfcore.interpretation import Advice
from acfcore.phrases import listed
from acfcore.series import catalogue
from acfui import links, shell, state
from acfui.data import picker
from acfui.data.workspace import Workspace
from acfui.widgets import controls, display, exports, projector
from acfui.widgets.advice import advice_button
from acfui.widgets.display import literal
from acfui.workarounds import quick_chart

# What a 768-pixel screen leaves below the title, and what each further row above the plots takes of that.
FIGURE_PIXELS, ROW_PIXELS = 645, 53
STEP_HELP = "Take this step. You can undo it above the plots."


def plots(data: Workspace) -> None:
    rows_above = bool(data.settings.steps()) + (data.source.dataset is not None)
    height = None if display.is_phone() else FIGURE_PIXELS - ROW_PIXELS * rows_above
    figure = data.figure(_chosen_lag(data), height=height, is_marked=not projector.hides_reading())
    alt = "The series, its ACF and its PACF. The lag table below holds the same numbers."
    quick_chart.draw(figure, "plots", alt, on_select=_choose_clicked_lag, selection_mode="points")


def reading(data: Workspace) -> None:
    """Only the first advice is the main button. An alternative never is."""
    data.diagnosis_if_ready()
    if data.awaits_diagnosis:
        st.markdown("Looking for seasons, holidays, outliers, shifts and a trend…")
        return
    findings, offered = data.findings(), list[Advice]()
    main = next((advice for finding in findings for advice in finding.advice), None)
    for finding in findings:
        st.markdown(f"**{literal(finding.headline)}** {literal(finding.evidence)}")
        if new := [each for each in (*finding.advice, *finding.alternatives) if each not in offered]:
            offered += new
            with st.container(horizontal=True, gap="xsmall"):
                for advice in new:
                    advice_button(advice, STEP_HELP, is_main=advice == main)
                if main in new and (together := findings.all_steps):
                    steps = replace(data.settings, **dict(together.changes)).transform_steps(data.step)
                    advice_button(together, f"The series will then have: {listed(steps, 10)}.")
    if findings.is_finished:
        help = "Rank ARIMA models for this series, and check the best one."
        kind: Literal["primary", "secondary"] = "secondary" if main else "primary"
        if st.button(
            "Go on to Identify", type=kind, icon=":material/arrow_forward:", icon_position="right", help=help
        ):
            shell.switch_to("identify")


def spike(data: Workspace) -> None:
    lag = _chosen_lag(data)
    if lag is None:
        return
    pairs = lag_pairs(data.correlogram(), lag)
    if not pairs.total:
        st.info(f"The gaps leave no pair of values {lag} steps apart. Choose another lag.")
        return
    display.chart(lag_scatter_figure(pairs), "scatter", f"Each value against the one {lag} steps before it.")
    some = f"{len(pairs.later):,} of the " if len(pairs.later) < pairs.total else ""
    st.caption(f"The spike sums up {some}{pairs.total:,} pairs, drawn here. The line has slope r.")
    st.button(
        "Close the scatter",
        type="tertiary",
        icon=":material/close:",
        on_click=state.reset,
        args=[links.CHOSEN_LAG],
        help="Hide it.",
    )


def spike_chooser() -> None:
    controls.number_input(
        links.CHOSEN_LAG,
        "What is one spike?",
        "Click a stem or type its lag, to see the scatter of x[t] against x[t−k] behind it.",
        placeholder="Click a stem, or type a lag",
    )


def about_sample(data: Workspace) -> None:
    name = state.get(links.SAMPLE) or ""
    if (
        data.source.key != f"sample {name}"
        or data.settings.steps()
        or state.get(links.CHOSEN_LAG) is not None
    ):
        return
    sample = catalogue()[name]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"**Try this.** {sample.hint}", width="content")
        if sample.settings:
            help = "Apply the settings that this line suggests."
            st.button(
                "Show me",
                type="tertiary",
                icon=":material/arrow_forward:",
                on_click=picker.use_sample,
                args=[name, sample.settings],
                help=help,
            )


def summary(data: Workspace) -> None:
    result = data.correlogram()
    st.header("Summary", anchor=False)
    conclusion, evidence = verdict(result)
    pairs = (f"{label} **{value}**" for label, value in headline_numbers(result).items())
    numbers = " &emsp; ".join(pair.replace(" ", "&nbsp;") for pair in pairs)
    worth = "" if data.awaits_diagnosis else literal(data.worth())
    st.markdown(f"**{conclusion}** {evidence}\n\n{worth}\n\n{numbers}")
    display.notes(data.notes())


def table(data: Workspace) -> None:
    def draw() -> None:
        display.table_of_lags(lag_table(data.correlogram()), COLUMNS, "The ACF and PACF at each lag.")
        exports.table_button(data, "lag_table_csv")

    controls.fold("Lag table", "lag_table", draw)
    display.credit(data.source.credit)


def _chosen_lag(data: Workspace) -> int | None:
    lag, drawn = state.get(links.CHOSEN_LAG), data.correlogram().lags
    if lag is not None and lag > drawn:
        state.note(f"Lag {lag:,} is past the {drawn:,} lags drawn. Choose a lower lag, or draw more lags.")
        return None
    return lag


def _choose_clicked_lag() -> None:
    # The series is the first trace, and its points are times, not lags.
    if lags := [point["x"] for point in st.session_state["plots"].selection.points if point["curve_number"]]:
        state.put(links.CHOSEN_LAG, int(lags[-1]))
