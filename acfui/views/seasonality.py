"""The parts of the Seasonality page."""

import pandas as pd
import streamlit as st

from acfcore import PeriodicCorrelogram, Periodogram, SeriesError, periodic_correlogram, periodogram
from acfcore.correlation import DEFAULT_ALPHA
from acfcore.diagnosis import Diagnosis
from acfcore.export import call
from acfcore.figures import diagnosis_figure, heat_map_figure, overview_figure, removal_figure
from acfcore.phrases import listed
from acfcore.seasonality import automatic_lags, dependence_notes, on_cells, on_means, on_removal
from acfcore.series import span_words
from acfui import links, state
from acfui.data.workspace import Takeaway, Workspace
from acfui.widgets import controls, display, projector, sidebar

STRENGTH = "The share of the movement about the level that this pattern accounts for."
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
    if not (period := _period(data, data.diagnosis_if_ready())):
        return
    help = "How many lags the heat maps show. The default is one cycle, from 8 to 24."
    sidebar.lags(automatic_lags(data.length(), period), help)
    sidebar.alpha()


def spectrum(data: Workspace) -> Periodogram:
    series = data.transformed()
    return data.cached("periodogram", lambda: periodogram(series), "Computing the periodogram")


def _period(data: Workspace, found: Diagnosis | None) -> int | None:
    """The sidebar's period, unless that is only the dates' guess and the series has another season."""
    seasons = [each for each in found.seasons if each.period <= links.LONGEST_PERIOD] if found else []
    if state.get(links.PERIOD) or not seasons or data.period in [round(each.period) for each in seasons]:
        return data.period
    return round(max(seasons, key=lambda each: each.strength).period)


def compared(data: Workspace) -> PeriodicCorrelogram | SeriesError | None:
    """None without a period. A refusal is returned, because the rest of the page can mend it."""
    if not (period := _period(data, data.diagnosis())):
        return None
    series, lags, alpha = data.transformed(), data.settings.lags, data.settings.alpha or DEFAULT_ALPHA
    try:
        return data.cached(
            ("seasons", period, lags, alpha),
            lambda: periodic_correlogram(series, period, lags, alpha=alpha),
            "Comparing the seasons",
        )
    except SeriesError as refusal:
        return refusal


def overview(data: Workspace, spectrum: Periodogram, result: PeriodicCorrelogram | None) -> None:
    diagnosed = None if projector.hides_reading() else (data.diagnosis(), data.settings)
    figure = overview_figure(data.transformed(), data.describe(), spectrum, result, diagnosed)
    display.chart(figure, "overview", "The series, its periodogram and, given a period, its seasonal means.")


def seasons_found(data: Workspace) -> None:
    found = data.diagnosis()
    if not found.seasons:
        is_ruled_out = state.get(links.PERIOD) == 1
        st.markdown("**A period of 1 rules seasons out.**" if is_ruled_out else "**No season stands out.**")
    else:
        count = "is one season" if len(found.seasons) == 1 else f"are {len(found.seasons)} seasons"
        st.markdown(f"**There {count}: {listed([each.words for each in found.seasons])}.**")
    for season in found.seasons:
        steps = f" ({season.period:,g} steps)" if season.name else ""
        shape = "keeps its shape" if season.is_fixed else "changes its shape from cycle to cycle"
        share = f"{season.strength:.0%}" if season.strength >= 0.01 else "under 1%"
        st.markdown(
            f"The pattern over {season.words}{steps} {shape}. Its strength is {share}.", help=STRENGTH
        )
    for length in found.cycles:
        st.markdown(
            f"The series swings in a cycle of about {span_words(data.step, length)}. That is no season, "
            "because the swings vary in length and do not keep to a fixed lag."
        )


def verdict(data: Workspace, result: PeriodicCorrelogram) -> None:
    settings = data.settings
    if settings.remove_seasonal_means or settings.seasonal_d or settings.remove_seasons:
        st.info("The steps taken already remove a season, so the plots beside this show what they leave.")
        st.button(
            "Put the season back",
            on_click=state.reset,
            args=[links.SEASONAL_MEANS, links.SEASONAL_D, links.SEASONS],
            help="Turn off the seasonal difference and the removal of seasons.",
        )
    headline, evidence = on_means(result.means, result.pvalue, result.alpha)
    st.markdown(f"**{headline}** {evidence}")
    for caveat in dependence_notes(result.after):
        st.caption(caveat)


def other_periods(data: Workspace) -> None:
    found = data.diagnosis()
    shown, periods = _period(data, found), [round(season.period) for season in found.seasons]
    with st.container(horizontal=True, gap="xsmall"):
        for period in periods:
            if period <= links.LONGEST_PERIOD and (period != shown or period != data.period):
                help = "Compare the means of this many seasons here, and use the period on every page."
                chosen = None if period == data.automatic_period else period
                controls.step_button(f"Use period {period:,}", help, {"period": chosen})
    if shown is None:
        st.caption("Seasons can be compared once there is a period. If you know it, set it in the sidebar.")


def parts(data: Workspace) -> None:
    found = data.diagnosis()
    st.header("The series in its parts", anchor=False)
    scale = "On its Box-Cox scale, the series" if found.box_cox else "The series"
    scale = "The log of the series" if found.log else scale
    before = " This is the series before the steps taken." * bool(data.settings.steps())
    seasons = ", the pattern of each season" * bool(found.seasons)
    st.markdown(f"{scale} is the sum of its level or trend{seasons} and a remainder.{before}")
    figure = data.cached("parts", lambda: diagnosis_figure(found, data.source.label(data.name)))
    display.chart(figure, "parts", "The series, its trend, each season and the remainder.", is_reading=True)


def removal(result: PeriodicCorrelogram) -> None:
    st.header("What is left without the seasonal means?", anchor=False)
    left, right = st.columns([5, 3], gap="medium")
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
    controls.fold("The numbers", "season_tables", lambda: _tables(found, result))
    display.credit(data.source.credit)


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
