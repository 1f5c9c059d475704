"""The one error that bad input raises, and the argument checks that raise it."""

from collections.abc import Collection
from numbers import Integral, Real

import numpy as np


class SeriesError(ValueError):
    """The input cannot be analysed. The message names the cause and the remedy."""


def whole_number(name: str, value: object, *, least: int = 0, most: int | None = None) -> int:
    """Return `value` as an int, or say which values the argument `name` may take."""
    if isinstance(value, Real) and not isinstance(value, bool) and float(value).is_integer():
        number = int(float(value))
        if number >= least and (most is None or number <= most):
            return number
    allowed = f"of {least} or more" if most is None else f"from {least} to {most}"
    raise SeriesError(f"{name} must be a whole number {allowed}, not {value!r}.")


def probability(name: str, value: object) -> float:
    """Return `value` as a float strictly between 0 and 1."""
    if isinstance(value, Real) and 0 < float(value) < 1:
        return float(value)
    raise SeriesError(f"{name} must lie between 0 and 1, such as 0.05 for a 95% band, not {value!r}.")


def one_of(name: str, value: object, allowed: Collection[str]) -> str:
    """Return `value` if it is among the allowed words."""
    if isinstance(value, str) and value in allowed:
        return value
    raise SeriesError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}.")


def flag(name: str, value: object) -> bool:
    """Return `value` as a bool. Python would take any text, even "no", as true."""
    if isinstance(value, Integral | np.bool_) and value in (0, 1):
        return bool(value)
    raise SeriesError(f"{name} must be True or False, not {value!r}.")
