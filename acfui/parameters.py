"""Kinds of URL parameter: how each is read from a link and written back."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from acfcore.phrases import listed

T = TypeVar("T")
Default = TypeVar("Default")

# All parameters defined so far, by name. Any other name in a link is a mistake.
DECLARED: dict[str, "Parameter[Any]"] = {}
RANGE = ".."
LONGEST_TIME = 40
FLAG_TOKENS = {"1": True, "true": True, "0": False, "false": False}


@dataclass(frozen=True)
class Parameter(Generic[T]):
    """`parse` raises ValueError on a bad token, and `expects` tells the visitor what is allowed.

    Define parameters in links.py. A name means one thing on all pages.
    """

    name: str
    default: T
    parse: Callable[[str], T]
    expects: str
    bounds: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        DECLARED[self.name] = self

    def token(self, value: object) -> str:
        if isinstance(value, bool):
            return str(int(value))
        if type(value) is tuple:
            return ",".join(map(self.item_token, value))
        # Twelve digits drop the 0.30000000000000004 that a slider's steps add up to.
        return f"{value:z.12g}" if isinstance(value, float) else str(value)

    def item_token(self, item: object) -> str:
        """Of one item in a list. A pair is a stretch of time."""
        return RANGE.join(map(self.token, item)) if type(item) is tuple else self.token(item)


def integer(name: str, default: Default, low: int, high: int) -> Parameter[int | Default]:
    expects = f"a whole number from {low:,} to {high:,}"
    return Parameter(name, default, lambda token: _within(int(token), low, high), expects, (low, high))


def number(name: str, default: Default, low: float, high: float) -> Parameter[float | Default]:
    expects = f"a number from {low:g} to {high:g}"
    return Parameter(name, default, lambda token: _within(float(token), low, high), expects, (low, high))


def flag(name: str, default: Default) -> Parameter[bool | Default]:
    return Parameter(name, default, lambda token: FLAG_TOKENS[_among(token.lower(), FLAG_TOKENS)], "0 or 1")


def choice(name: str, default: Default, tokens: Iterable[str]) -> Parameter[str | Default]:
    allowed = tuple(tokens)
    expects = f"one of {listed(allowed, most=15).replace(' and ', ' or ')}"
    return Parameter(name, default, lambda token: _among(token, allowed), expects)


def text(name: str, default: Default, most: int = 500) -> Parameter[str | Default]:
    def parse(token: str) -> str:
        _within(len(token), 1, most)
        return token

    return Parameter(name, default, parse, f"text of 1 to {most:,} characters")


def periods(name: str, most: int, longest: int) -> Parameter[tuple[float, ...]]:
    def parse(token: str) -> tuple[float, ...]:
        lengths = sorted({_within(float(item), 2, longest) for item in _items(token, most)})
        return tuple(int(length) if length.is_integer() else length for length in lengths)

    return Parameter(name, (), parse, f"up to {most} periods from 2 to {longest:,}, such as 24,168")


def times(name: str, most: int) -> Parameter[tuple[str | int, ...]]:
    """Whether the series has such a time is for `transform` to say."""

    def parse(token: str) -> tuple[str | int, ...]:
        return tuple(map(_time, _items(token, most)))

    return Parameter(name, (), parse, f"up to {most} dates or step numbers, such as 2020-04-01,2021-01-01")


def spans(name: str, most: int) -> Parameter[tuple[tuple[str | int, str | int], ...]]:
    def parse(token: str) -> tuple[tuple[str | int, str | int], ...]:
        pairs = (item.split(RANGE) for item in _items(token, most, longest=2 * LONGEST_TIME + len(RANGE)))
        return tuple((_time(first.strip()), _time(last.strip())) for first, last in pairs)

    return Parameter(
        name, (), parse, f"up to {most} stretches from a first to a last time, such as 2020-03..2021-12"
    )


def names(
    name: str, most: int, check: Callable[[list[str]], tuple[str, ...]], example: str
) -> Parameter[tuple[str, ...]]:
    """`check` raises ValueError on a name that it does not know."""
    return Parameter(
        name, (), lambda token: check(_items(token, most)), f"up to {most} names, such as {example}"
    )


def _time(item: str) -> str | int:
    _within(len(item), 1, LONGEST_TIME)
    return int(item) if item.removeprefix("-").isdecimal() else item


def _items(token: str, most: int, longest: int = LONGEST_TIME) -> list[str]:
    items = list(dict.fromkeys(item.strip() for item in token.split(",")))
    _within(len(items), 1, most)
    for item in items:
        _within(len(item), 1, longest)
    return items


Bounded = TypeVar("Bounded", int, float)


def _within(value: Bounded, low: float, high: float) -> Bounded:
    if not (low <= value <= high and math.isfinite(value)):
        raise ValueError(value)
    return value


def _among(token: str, allowed: Iterable[str]) -> str:
    if token not in allowed:
        raise ValueError(token)
    return token
