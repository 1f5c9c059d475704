"""The parts of the Seasonality page."""

import pandas as pd
import streamlit as st

from acfcore import PeriodicCorrelogram, Periodogram, SeriesError, periodic_correlogram, periodogram
from acfcore.correlation import DEFAULT_ALPHA
from acfcore.export import call
from acfcore.figures import heat_map_figure, overview_figure, removal_figure
from acfcore.seasonality import automatic_lags, dependence_notes, on_cells, on_means, on_removal
from acfui import links, state
from acfui.data.workspace import Takeaway, Workspace
from acfui.widgets import controls, display, sidebar

MEANS_CONFIG = {
    name: st.column_config.NumberColumn(heading, format="%.6g")
    for name, heading in {
        "mean": "Mean",
        "sd": "SD",
        "ci_low": "Lower limit",
        "ci_high": "Upper limit",
    }.items()
}


def settings(data: Workspace) -> None:
    sidebar.period(data, key="period_of_seasons")
    if data.period is None:
        return
    try:
        n = len(data.transformed())
    except SeriesError:
        n = len(data.original())
    sidebar.lags(
        automatic_lags(n, data.period),
        "How many lags the heat maps show. The default is one cycle, from 8 to 24.",
    )
    sidebar.alpha()


def spectrum(data: Workspace) -> Periodogram:
    series = data.transformed()
    return data.cached("periodogram", lambda: periodogram(series), "Looking for a period")


def seasons(data: Workspace) -> PeriodicCorrelogram | SeriesError | None:
    """None without a period. A refusal is returned, because the periodogram beside it can mend it."""
    if data.period is None:
        return None
    series, lags, alpha = data.transformed(), data.settings.lags, data.settings.alpha or DEFAULT_ALPHA
    try:
        return data.cached(
            ("seasons", lags, alpha),
            lambda: periodic_correlogram(series, data.period, lags, alpha=alpha),
            "Comparing the seasons",
        )
    except SeriesError as refusal:
        return refusal


def overview(data: Workspace, found: Periodogram, result: PeriodicCorrelogram | None) -> None:
    figure = overview_figure(data.transformed(), data.describe(), found, result)
    display.chart(figure, "overview", "The series, its periodogram and, given a period, its seasonal means.")


def verdict(data: Workspace, result: PeriodicCorrelogram) -> None:
    if data.settings.remove_seasonal_means or data.settings.seasonal_d:
        st.info("The sidebar's transforms already remove the season, so this page shows what they leave.")
        st.button(
            "Put the season back",
            on_click=state.reset,
            args=[links.SEASONAL_MEANS, links.SEASONAL_D],
            help="Turn off the seasonal difference and the removal of seasonal means.",
        )
    headline, evidence = on_means(result.means, result.anova.explained, result.pvalue, result.alpha)
    st.markdown(f"**{headline}** {evidence}")
    for caveat in dependence_notes(result.after):
        st.caption(caveat)
    if result.drifts and result.pvalue >= result.alpha and data.settings.d < 2:
        st.button(
            "Difference once more" if data.settings.d else "Difference once",
            type="primary",
            on_click=links.change_settings,
            args=[{"d": data.settings.d + 1}],
            help="Compare the seasons by their changes, which have no trend. You can undo it in the sidebar.",
        )


def suggestion(data: Workspace, found: Periodogram) -> None:
    st.markdown(f"**{found.summary}** {' '.join(found.remarks)}")
    if found.period and found.period != data.period:
        if found.period > links.LONGEST_PERIOD:
            st.markdown(f"Periods stop at {links.LONGEST_PERIOD:,}. Aggregate the series to a longer step.")
            return
        st.button(
            f"Use period {found.period:,}",
            type="secondary" if data.period else "primary",
            on_click=links.change_settings,
            args=[{"period": None if found.period == data.automatic_period else found.period}],
            help="Split the series into this many seasons, on every page.",
        )
    if data.period is None:
        st.caption("Seasons can be compared once there is a period. If you know it, set it in the sidebar.")


def removal(result: PeriodicCorrelogram) -> None:
    st.header("What is left without the seasonal means?", anchor=False)
    left, right = st.columns([5, 2], gap="medium")
    with left:
        display.chart(removal_figure(result), "removal", "The ACF before and after removing seasonal means.")
    sentence = on_removal(result.before, result.after, result.period, drifts=result.drifts)
    right.markdown(sentence)


def heat_maps(found: Periodogram, result: PeriodicCorrelogram) -> None:
    if result.after is None:
        return
    st.header("Does the correlation change with the season?", anchor=False)
    st.markdown(
        "A cell correlates its row's season with the value so many steps later, without the seasonal means. "
        "The PACF also allows for the values between. If the rows look alike, one ACF serves all seasons."
    )
    for column, kind, p in zip(st.columns(2), ("ACF", "PACF"), (result.acf_p, result.pacf_p), strict=True):
        with column:
            alt = f"The periodic {kind} by season and lag. The tables below hold the same numbers."
            display.chart(heat_map_figure(result, kind, found.step), f"periodic_{kind}", alt)
            st.caption(on_cells(p, result.alpha))


def details(data: Workspace, found: Periodogram, result: PeriodicCorrelogram | None) -> None:
    notes = [*data.source.notes(data.name), *found.notes]
    if result:
        notes += [note for note in result.notes if note not in dependence_notes(result.after)]
    if notes:
        st.header("Notes", anchor=False)
        display.notes(dict.fromkeys(notes))
    with (tables := controls.fold("The numbers", "season_tables")):
        if tables.open:
            _tables(found, result)
    if data.source.credit:
        st.caption(f"Data: {data.source.credit}")


def takeaway(data: Workspace, result: PeriodicCorrelogram) -> Takeaway:
    def table() -> pd.DataFrame:
        return result.table.join([result.acf.add_prefix("acf_"), result.pacf.add_prefix("pacf_")])

    first = f"x, {result.period}, {len(result.acf.columns)}"
    analysis = call("acfcore.periodic_correlogram", first, {"alpha": result.alpha})
    return Takeaway("Seasons", table, analysis, data.settings)


def _tables(found: Periodogram, result: PeriodicCorrelogram | None) -> None:
    if result:
        st.caption("Seasonal means")
        st.dataframe(result.table, column_config=MEANS_CONFIG, alt="The mean of each season.")
        for kind, table in (("ACF", result.acf), ("PACF", result.pacf)):
            st.caption(f"Periodic {kind}, a column for each lag")
            st.dataframe(table.rename(columns=str), alt=f"The periodic {kind}.")
    st.caption("The periodogram's highest points")
    st.dataframe(found.table.nlargest(10, "power"), alt="The cycles with the most power.")
