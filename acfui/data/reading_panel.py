"""How the visitor's file was read: open questions, a preview, the notes and an override for each guess."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from acfcore import Dataset, SeriesError
from acfcore.export import extent
from acfcore.io import OPTIONS, Choice
from acfui import links, state
from acfui.data.workspace import Workspace
from acfui.links import NO_DATES, OVERRIDES
from acfui.widgets import controls, display, sidebar
from acfui.widgets.display import literal

CONTROLS = {
    "member": ("File in the archive", "Which of the archive's files holds the series."),
    "sheet": ("Sheet or table", "Which of the file's sheets or tables holds the series."),
    "encoding": ("Encoding", "Try another if accented letters look wrong in the preview."),
    "separator": ("Separator", "The character between the cells of a row."),
    "layout": ("Layout", "How the series are arranged in the table."),
    "header_row": ("Header row", "The row that names the columns, as numbered in the preview."),
    "date_column": ("Date column", "The column that tells when each value was observed."),
    "day_first": (
        "Day or month first",
        "Whether 01/02/2020 is the first of February or the second of January.",
    ),
    "decimal": ("Decimal mark", "Whether one and a half is written 1.5 or 1,5."),
    "frequency": (
        "Frequency",
        "The file stacks several frequencies, and only one can be analysed at a time.",
    ),
    "keep_sentinels": ("Codes such as −99.99", "A repeated value far from the data usually marks a gap."),
    "step": ("Aggregate to each", "Combine the values within each such step into one."),
    "aggregate": (
        "Aggregate by",
        "Use the mean for levels, the sum for amounts, the last value for prices, and the count for events.",
    ),
    "empty": (
        "Empty steps take",
        "Gaps if nothing was recorded, zeros if nothing happened, and the last value if nothing changed.",
    ),
    "row_order": ("Spacing", "Row order ignores the dates, and takes the rows as equally spaced."),
}
WORDS: Mapping[str, Mapping[Any, str]] = {
    "separator": {"none": "none (one column)"},
    "layout": {
        "columns": "series in columns",
        "rows": "series in rows",
        "seasons": "a year in each row",
        "run": "one run of numbers",
    },
    "header_row": {0: "no header"},
    "date_column": {NO_DATES: "no dates"},
    "day_first": {True: "day first", False: "month first"},
    "decimal": {"point": "decimal point", "comma": "decimal comma"},
    "keep_sentinels": {True: "codes as values", False: "codes as gaps"},
    "empty": {"gap": "gaps", "zero": "zeros", "carry": "the last value"},
    "row_order": {True: "row order", False: "the dates"},
}
# On offer when the file could not be read at all, so that there are no guesses to show.
BLIND_CHOICES = {
    "separator": Choice("separator", None, OPTIONS["separator"]),
    "layout": Choice("layout", None, OPTIONS["layout"]),
    "header_row": Choice("header_row", None, tuple(range(31))),
    "decimal": Choice("decimal", None, OPTIONS["decimal"]),
}
# A change in one of these gives other columns, so the choices made after it no longer apply.
SHAPING = ("member", "sheet", "encoding", "separator", "layout", "header_row", "date_column")
CONTROLS_A_ROW = 4


def draw(read_file: Callable[[], Dataset], data: Workspace | None) -> None:
    """`data` is None if no series could be had; the overrides are then the way out."""
    dataset, choices = None, BLIND_CHOICES
    with suppress(SeriesError):
        dataset = read_file()
        choices = dataset.choices_for(data.name if data else None)
    # The page itself asks about uneven times.
    asked = ("step", "row_order") if data and data.is_uneven else ()
    _open_questions({keyword: choice for keyword, choice in choices.items() if keyword not in asked})
    outline = ": " + data.cached("extent", lambda: extent(data.original())) if data else ""
    controls.fold(f"How this file was read{outline}", "reading", lambda: _details(dataset, choices, data))


def _details(dataset: Dataset | None, choices: Mapping[str, Choice], data: Workspace | None) -> None:
    if data:
        display.notes(data.source.notes(data.name))
    _overrides(choices, data)
    if dataset:
        st.caption("The first rows of the file")
        st.dataframe(dataset.preview, height=250, alt="The first rows of the file, as text.")
    if links.overrides() or links.window():
        help = "Drop every override and the date range, and let the reader guess again."
        st.button("Undo my overrides", on_click=state.reset, args=[*links.READING, links.SERIES], help=help)


def _open_questions(choices: Mapping[str, Choice]) -> None:
    """Where the file reads in two ways, say which was taken and offer the other, until one is chosen."""
    questions: dict[str, list[Choice]] = {}
    for keyword, choice in choices.items():
        if choice.doubt and keyword in OVERRIDES and state.get(OVERRIDES[keyword]) is None:
            questions.setdefault(choice.doubt, []).append(choice)
    for doubt, open_choices in questions.items():
        # The answers stand beside the question where they fit, to leave the plots on the first screen.
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal(doubt), width=600 if len(open_choices) == 1 else "stretch")
            for choice in open_choices:
                _answers(choice, choices, is_alone=len(open_choices) == 1)


def _answers(choice: Choice, choices: Mapping[str, Choice], *, is_alone: bool) -> None:
    keyword, other = choice.keyword, next(iter(choice.alternatives), None)
    if keyword == "date_column":  # The remedy lies in the file, or in a column that only the visitor knows.
        return
    if keyword == "step" and other is not None:
        _answer(f"Use the {choices['aggregate'].value or 'mean'} of each {other}", keyword, other)
    elif other is not None:
        _answer(f"Use {_words(keyword, other)}", keyword, other)
    if is_alone and choice.value is not None:
        kept = f"each {choice.value}" if keyword == "step" else _words(keyword, choice.value)
        _answer(f"Keep {kept}", keyword, choice.value)


def _answer(words: str, keyword: str, option: Any) -> None:
    verb = words.split()[0]

    def choose() -> None:
        state.put(OVERRIDES[keyword], option)
        if verb == "Use":
            _drop_dependent(keyword)

    st.button(literal(words), key=f"{verb} {keyword}", on_click=choose, help=CONTROLS[keyword][1])


def _overrides(choices: Mapping[str, Choice], data: Workspace | None) -> None:
    widgets = [partial(_override, choices[keyword]) for keyword in OVERRIDES if keyword in choices]
    if data:
        widgets.append(partial(sidebar.period, data, key="period_as_read"))
    for parameter, label in {links.START: "From", links.END: "To"}.items():
        help = "A date such as 1990, 1990-06 or 1990-06-15 (with no dates, a row number). It is included."
        widgets.append(
            partial(controls.text_input, parameter, label, help, placeholder=f"the {parameter.name}")
        )
    for first in range(0, len(widgets), CONTROLS_A_ROW):
        for column, widget in zip(st.columns(CONTROLS_A_ROW), widgets[first:], strict=False):
            with column:
                widget()


def _override(choice: Choice) -> None:
    keyword, parameter = choice.keyword, OVERRIDES[choice.keyword]
    taken = "" if choice.value is None else _link_value(keyword, choice.value)
    offered = [_link_value(keyword, option) for option in choice.options]
    labels = {
        value: _words(keyword, value) for value in [*offered, state.get(parameter)] if value is not None
    }
    if choice.value is None:
        labels = {"": "not chosen", **labels}
    controls.select(
        parameter, *CONTROLS[keyword], labels, automatic=taken, after=partial(_drop_dependent, keyword)
    )


def _drop_dependent(keyword: str) -> None:
    if keyword in SHAPING:
        later = SHAPING[SHAPING.index(keyword) + 1 :]
        state.reset(links.SERIES, links.START, links.END, *(OVERRIDES[each] for each in later))
    elif keyword == "row_order":
        state.reset(OVERRIDES["step"], OVERRIDES["aggregate"], OVERRIDES["empty"], links.START, links.END)
    elif keyword in ("step", "aggregate"):
        state.reset(OVERRIDES["row_order"], links.PERIOD)
        if keyword == "aggregate" and str(state.get(links.SERIES)).endswith("count"):
            state.reset(links.SERIES)  # Only counting offers that series.
    elif keyword == "empty":
        state.reset(OVERRIDES["row_order"])


def _link_value(keyword: str, option: Any) -> Any:
    return NO_DATES if keyword == "date_column" and option == 0 else option


def _words(keyword: str, value: Any) -> str:
    return WORDS.get(keyword, {}).get(value, str(value))
