"""The Correlogram page's view of all the series at once."""

from functools import partial
from typing import Any

import streamlit as st

from acfcore import Comparison, SeriesError
from acfcore.comparison import MOST_OVERLAID, key_of
from acfcore.export import COMPARISON_COLUMNS
from acfcore.figures import comparison_figure
from acfcore.phrases import listed
from acfui import links, state
from acfui.data import many
from acfui.data.workspace import Workspace
from acfui.widgets import advice, controls, display, exports, sidebar
from acfui.widgets.display import literal
from acfui.workarounds import scripts

COLUMN_PIXELS = 96  # in a narrower column, a click on the heading opens its menu and does not sort
MOST_STYLED = 2000  # a style lets "< 0.001" sort as a number, but is slow


def is_chosen(data: Workspace) -> bool:
    return len(data.source.names) > 1 and state.get(links.ALL)


def invitation(data: Workspace) -> None:
    if st.session_state.get("opened_from_table"):
        scripts.scroll_to_the_top()
        data.diagnosis_if_ready()
        st.session_state["opened_from_table"] = data.awaits_diagnosis  # that run is replaced at once
    if len(data.source.names) > 1:
        count = len(many.names_in_view(data))
        st.button(
            "Compare both series" if count == 2 else f"Compare all {count:,} series",
            icon=":material/table_rows:",
            on_click=state.put,
            args=[links.ALL, True],
            help="See the ACF of every series in one picture, under the same transforms.",
        )


def choices(data: Workspace) -> None:
    """These come before any result, so that a visitor can leave a measure that has none."""
    st.button(
        "Back to one series",
        icon=":material/arrow_back:",
        on_click=state.reset,
        args=[links.ALL, links.MEASURE],
        help="Show the series that is chosen in the sidebar.",
    )
    if len(measures := many.measures(data.source)) > 1:
        help = "The series are stacked by a key, with several measures each. One is compared at a time."
        labels = {measure: measure for measure in measures}
        controls.select(
            links.MEASURE,
            "Measure",
            help,
            labels,
            automatic=many.own_measure(data),
            after=lambda: state.reset(links.OVERLAY),
        )
    controls.checkbox(
        links.TOTAL,
        "Add their total",
        "Add the sum as one more series, which you can open too. The series should share a unit.",
        after=partial(_leave_total, data),
    )


def settings(data: Workspace) -> None:
    try:
        automatic = many.comparison(data).usual_lags
    except SeriesError:
        automatic = data.automatic_lags()
    sidebar.lags(automatic, "How many lags to draw and test. The default reaches the seasonal lag.")
    sidebar.alpha()


def estimate(data: Workspace) -> Comparison:
    data.names_used.update(dict.fromkeys(many.names_in_view(data)))
    result = many.comparison(data)
    data.offer(many.takeaway(data, result))
    return result


def heat_map(data: Workspace, result: Comparison) -> None:
    subject = ", ".join(filter(None, [result.measure, *result.steps]))
    alt = "A heat map with a row for each series and a column for each lag. The table below sums up each row."

    def open_clicked() -> None:
        for point in st.session_state["heat_map"].selection.points[:1]:
            _open(result.order[int(point["y"])])

    display.chart(
        comparison_figure(result, subject), "heat_map", alt, on_select=open_clicked, selection_mode="points"
    )


def reading(data: Workspace, result: Comparison) -> None:
    if data.is_uneven:
        advice.ask_for_a_step(data)
    else:
        st.markdown(f"**{literal(result.summary)}**")
    st.caption(
        "Like series lie together. Blue is positive, orange negative. Click a row to open that series."
    )
    if data.settings.outliers or data.settings.spells or data.settings.shifts:
        st.caption("Outliers, spells and shifts belong to one series, so they are not taken out here.")


def overlay(result: Comparison) -> None:
    drawable = {str(name): key_of(name, result.measure) for name in result.table["lag_1"].dropna().index}
    asked = (state.get(links.OVERLAY) or "").splitlines()
    chosen = [name for name in dict.fromkeys(asked) if name in drawable][:MOST_OVERLAID]
    if left_out := [repr(name) for name in asked if name not in chosen]:
        st.caption(
            literal(f"Not laid over the others: {listed(left_out, 3)}. Up to six with an ACF here can be.")
        )
    st.session_state["overlaid"] = chosen
    st.multiselect(
        "Lay series over each other",
        list(drawable),
        format_func=drawable.__getitem__,
        key="overlaid",
        on_change=lambda: state.put(links.OVERLAY, "\n".join(st.session_state["overlaid"]) or None),
        help=f"Choose up to {MOST_OVERLAID}, to see their values and their ACFs on the same axes.",
        max_selections=MOST_OVERLAID,
        placeholder=f"Choose up to {MOST_OVERLAID} series",
    )
    if chosen:
        display.chart(result.plot(chosen), "overlay", "The chosen series, and their ACFs on the same axes.")


def table(data: Workspace, result: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("Every series", anchor=False)
        exports.table_button(data, "comparison_csv")
    shown = result.table[[*COMPARISON_COLUMNS, "pattern", "remark"]].reset_index()
    shown["series"] = [key_of(name, result.measure) for name in result.table.index]
    config: dict[str, Any] = {
        name: st.column_config.NumberColumn(
            column.heading, width=COLUMN_PIXELS, help=column.meaning, format=column.format
        )
        for name, column in COMPARISON_COLUMNS.items()
    }
    config["series"] = st.column_config.TextColumn("Series", pinned=True)
    config["pattern"] = st.column_config.TextColumn(
        "Pattern", help="What the series' row of the heat map shows."
    )
    config["remark"] = st.column_config.TextColumn(
        "Remark", width=3 * COLUMN_PIXELS, help="Why a number is missing."
    )

    def open_clicked() -> None:
        _open(result.table.index[st.session_state["open_series"].row])
        st.session_state["opened_from_table"] = True

    # Not a selection: the grid selects its first cell when a heading is clicked to sort.
    shown.insert(0, "open", "Open")
    config["open"] = st.column_config.ButtonColumn(
        "", width=60, pinned=True, type="tertiary", on_click=open_clicked, key="open_series"
    )
    st.dataframe(
        shown.style.format(COMPARISON_COLUMNS["p_adjusted"].text, ["p_adjusted"])
        if len(shown) <= MOST_STYLED
        else shown,
        column_order=[name for name in shown if result.period or name != "seasonal"],
        column_config=config,
        hide_index=True,
        placeholder="",
        key="every_series",
        alt="The length, correlations, test of white noise and effective size of each series.",
    )
    st.caption("Click a heading to sort.")
    display.notes(result.notes)
    display.credit(data.source.credit)


def _open(name: object) -> None:
    state.reset(links.ALL, links.MEASURE, links.CHOSEN_LAG, *links.EVENTS)
    state.put(links.SERIES, str(name))


def _leave_total(data: Workspace) -> None:
    if data.name in data.source.totals:
        state.put(links.SERIES, many.names_in_view(data)[0])
