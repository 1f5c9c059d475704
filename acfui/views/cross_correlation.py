"""The parts of the Cross-correlation page."""

import pandas as pd
import streamlit as st

from acfcore import SeriesError
from acfcore.correlation import DEFAULT_ALPHA, CrossCorrelogram, cross_correlogram, usual_cross_lags
from acfcore.export import COLUMNS, call
from acfcore.figures import Marks, cross_figure
from acfui import links, state
from acfui.data import picker
from acfui.data.workspace import Takeaway, Workspace
from acfui.widgets import controls, display, projector, sidebar
from acfui.widgets.display import literal

TABLE_COLUMNS = {
    "ccf": COLUMNS["acf"]._replace(heading="CCF", meaning="The correlation r of x[t+k] with y[t]."),
    "se": COLUMNS["se"]._replace(meaning="The standard error of r if the series are independent."),
    "p": COLUMNS["q_p"]._replace(heading="p", meaning="The p-value of this lag, tested alone."),
    **{name: COLUMNS[name] for name in ("t", "band", "band_all")},
}


def has_two_series(data: Workspace) -> bool:
    return len(data.source.names) > 1


def ask_for_two_series() -> None:
    st.info(
        "Cross-correlation asks whether one series moves before another, so it needs two, and these data "
        "hold one. Upload or paste a table with two or more series in the sidebar, or try the sample."
    )
    st.button(
        "Use the sales sample",
        type="primary",
        on_click=picker.use_sample,
        args=["sales", {"d": "1"}],
        help="Box and Jenkins' sales and their leading indicator, each differenced once.",
    )


def settings(data: Workspace) -> None:
    if not has_two_series(data):
        return
    if _second(data) not in data.source.names:
        state.reject(links.SECOND_SERIES, "the name of a series in the data")
    controls.select(
        links.SECOND_SERIES,
        "Second series",
        "This is y, and the series chosen above is x. The transforms apply to both.",
        {name: name for name in data.source.names},
        automatic=_first_other(data),
    )
    with projector.at_hand():
        help = "Remove what each series' own past predicts, so that the bands hold and a true lag stands out."
        controls.checkbox(links.PREWHITEN, "Prewhiten", help)
    sidebar.lags(_automatic_lags(data), "How many lags to draw on each side of zero.")
    sidebar.alpha()


def estimate(data: Workspace) -> CrossCorrelogram:
    (x, y), lags, prewhiten = _both(data), data.settings.lags, state.get(links.PREWHITEN)
    alpha, period = data.settings.alpha or DEFAULT_ALPHA, data.settings.period
    return data.cached(
        ("cross", _second(data), lags, prewhiten, alpha),
        lambda: cross_correlogram(x, y, lags, prewhiten=prewhiten, alpha=alpha, period=period),
        "Correlating the two series",
    )


def plots(data: Workspace, result: CrossCorrelogram) -> None:
    titles = [data.describe(name) for name in (data.name, _second(data))]
    seasons = Marks(data.diagnosis_if_ready(), data.settings, {}).seasons
    figure = cross_figure(result, list(zip(titles, _both(data), strict=True)), seasons)
    display.chart(
        figure, "cross", "Both series and their cross-correlation. The table below has its numbers."
    )


def reading(data: Workspace, result: CrossCorrelogram) -> None:
    st.markdown(f"**{literal(result.headline)}** {result.evidence}")
    if _second(data) == data.name:
        st.info("This is a series against itself, which gives its ACF on both sides. Choose a second one.")
    if result.warning:
        st.warning(literal(result.warning))
    if result.both_autocorrelated and not result.prewhitened:
        help = "Correlate only what each series' own past does not predict. You can undo it in the sidebar."
        st.button(
            "Prewhiten both", type="primary", on_click=state.put, args=[links.PREWHITEN, True], help=help
        )
    elif result.peak_lag:
        st.caption("Moving first helps to predict the other series. It does not show a cause.")


def _notes_on_reading(data: Workspace) -> list[str]:
    """A note on one series alone says which. That on which series was chosen is no news here."""
    notes = {name: data.source.notes(name) for name in (data.name, _second(data))}
    return [
        note if all(note in each for each in notes.values()) else f"{name}: {note}"
        for name, own in notes.items()
        for note in own
        if "series to choose from" not in note
    ]


def details(data: Workspace, result: CrossCorrelogram) -> None:
    read = _notes_on_reading(data)
    st.header("Lag table", anchor=False)
    st.markdown(f"The series are compared over **{result.n:,}** time steps.")
    display.notes(note for note in dict.fromkeys([*read, *result.notes]) if note != result.warning)
    display.table_of_lags(result.table, TABLE_COLUMNS, "The cross-correlation at each lag.")
    display.credit(data.source.credit)


def takeaway(data: Workspace, result: CrossCorrelogram) -> Takeaway:
    keywords = {"prewhiten": result.prewhitened, "alpha": result.alpha, "period": data.settings.period}
    analysis = call("acfcore.cross_correlogram", f"x, y, {result.table.index[-1]}", keywords)
    return Takeaway("Cross-correlations", lambda: result.table, analysis, data.settings, _second(data))


def _first_other(data: Workspace) -> str:
    return next(name for name in data.source.names if name != data.name)


def _second(data: Workspace) -> str:
    return state.get(links.SECOND_SERIES) or _first_other(data)


def _both(data: Workspace) -> tuple[pd.Series, pd.Series]:
    return _transformed(data, data.name), _transformed(data, _second(data))


def _transformed(data: Workspace, name: str) -> pd.Series:
    try:
        return data.transformed(name)
    except SeriesError as error:
        raise SeriesError(f"For {name}: {error}") from None


def _automatic_lags(data: Workspace) -> int:
    try:
        x, y = _both(data)
        return data.cached(
            ("cross lags", _second(data)), lambda: usual_cross_lags(x, y, data.settings.period)
        )
    except SeriesError:
        return data.automatic_lags()
