"""The keywords of `read`, checked. None always means that the reader guesses."""

from dataclasses import dataclass

from acfcore.errors import SeriesError, one_of, whole_number
from acfcore.series.aggregation import EMPTIES, STEPS, SUMMARIES, parse_step

SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": ""}
DECIMALS = {"point": ".", "comma": ","}
LAYOUTS = ("columns", "rows", "seasons", "run")
FREQUENCIES = ("day", "week", "month", "quarter", "half-year", "year")
# The words that each keyword takes. `step` also takes other lengths, such as '10 minutes'.
OPTIONS = {
    "separator": tuple(SEPARATORS),
    "decimal": tuple(DECIMALS),
    "layout": LAYOUTS,
    "frequency": FREQUENCIES,
    "step": STEPS,
    "aggregate": SUMMARIES,
    "empty": EMPTIES,
}


@dataclass(frozen=True)
class Options:
    sheet: str | int | None = None
    header_row: int | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    layout: str | None = None
    date_column: str | int | None = None
    day_first: bool | None = None
    frequency: str | None = None
    keep_sentinels: bool | None = None
    step: str | None = None
    aggregate: str | None = None
    row_order: bool | None = None
    period: int | None = None
    empty: str | None = None
    member: str | int | None = None

    def __post_init__(self) -> None:
        for keyword, value in vars(self).copy().items():
            if value is not None:
                object.__setattr__(self, keyword, _checked(keyword, value))
        if self.row_order and self.needs_dates:
            raise SeriesError(
                "row_order drops the dates that step, aggregate and empty need. Give one or the other."
            )

    @property
    def needs_dates(self) -> bool:
        return bool(self.step or self.aggregate or self.empty)


def count(keyword: str, value: object, least: int = 0) -> int:
    """A whole number that counts rows, columns or values."""
    if isinstance(value, int) and abs(value) > 10**9:
        raise SeriesError(f"{keyword} is past the end of any file. Give a smaller number.")
    return whole_number(keyword, value, least=least)


def _checked(keyword: str, value: object) -> object:
    match keyword:
        case "sheet" | "member" | "date_column" if isinstance(value, str):
            return value
        case "sheet" | "member":
            return count(keyword, value, least=1)
        case "header_row" | "date_column" | "period":
            return count(keyword, value)
        case "separator" | "decimal":
            marks = SEPARATORS if keyword == "separator" else DECIMALS
            words = {mark: word for word, mark in marks.items()}
            return one_of(keyword, words.get(value, value) if isinstance(value, str) else value, marks)
        case "layout" | "frequency" | "aggregate" | "empty":
            return one_of(keyword, value, OPTIONS[keyword])
        case "step":
            parse_step(value)
        case "encoding" if not isinstance(value, str):
            raise SeriesError(f"encoding must be a name such as 'utf-8' or 'cp1252', not {value!r}.")
        case "day_first" | "keep_sentinels" | "row_order" if not isinstance(value, bool):
            raise SeriesError(f"{keyword} must be True or False, not {value!r}.")
    return value
