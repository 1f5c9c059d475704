"""How a parser tells, from however deep, what it had to assume about a file or leave out of it."""

import warnings
from collections.abc import Callable
from typing import TypeVar

from acfcore.io.grid import Sheet

T = TypeVar("T")
MOST_PARTS = 1000


class Assumption(UserWarning):
    """A sentence for the notes on the file."""


def tell(sentence: str) -> None:
    warnings.warn(sentence, Assumption, stacklevel=2)


def first_of(parts: list[T], plural: str) -> list[T]:
    """As many of a file's tables or objects as are read."""
    if len(parts) > MOST_PARTS:
        tell(f"Only the first {MOST_PARTS:,} of {len(parts):,} {plural} were read.")
    return parts[:MOST_PARTS]


def with_assumptions(parse: Callable[[bytes], list[Sheet]], data: bytes) -> list[Sheet]:
    """The file's sheets, each noting what the parser told. Only a process with one thread may call this."""
    with warnings.catch_warnings(record=True, action="ignore") as told:
        warnings.simplefilter("default", Assumption)
        sheets = parse(data)
    # Every sheet repeats these sentences, so a file must not be able to pile them up.
    said = list(dict.fromkeys(str(each.message) for each in told if each.category is Assumption))[:10]
    return [sheet._replace(note=" ".join(filter(None, [sheet.note, *said])) or None) for sheet in sheets]
