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

    def token(self, value: T) -> str:
        if isinstance(value, bool):
            return str(int(value))
        # Twelve digits drop the 0.30000000000000004 that a slider's steps add up to.
        return f"{value:z.12g}" if isinstance(value, float) else str(value)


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


Bounded = TypeVar("Bounded", int, float)


def _within(value: Bounded, low: float, high: float) -> Bounded:
    if not (low <= value <= high and math.isfinite(value)):
        raise ValueError(value)
    return value


def _among(token: str, allowed: Iterable[str]) -> str:
    if token not in allowed:
        raise ValueError(token)
    return token
