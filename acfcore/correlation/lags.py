"""How many lags to show."""

import math

from acfcore.errors import whole_number
from acfcore.phrases import counted


def quarter_rule(n: int) -> int:
    """The rule of Origin and Minitab."""
    return n // 4 if n <= 240 else int(45 + math.sqrt(n))


def r_rule(n: int) -> int:
    return int(10 * math.log10(n))


def statsmodels_rule(n: int) -> int:
    return min(math.ceil(10 * math.log10(n)), n // 2)


def default_lags(n: int, period: int | None) -> int:
    """The quarter rule, raised to show two seasonal cycles where the series is long enough."""
    two_cycles = 2 * period if period and 2 * period <= n / 2 else 0
    return max(quarter_rule(n), two_cycles, 1)


def settle_lags(
    asked: int | None, n: int, default: int, *, name: str = "lags", least: int = 1
) -> tuple[int, tuple[str, ...]]:
    """The lag count to use, and a note if the series is too short for the count asked."""
    if asked is None:
        return min(max(default, 1), n - 1), ()
    lags = whole_number(name, asked, least=least)
    if lags < n:
        return lags, ()
    note = f"A series of {n:,} values has only {counted(n - 1, 'lag')}, so {n - 1:,} are used, not {lags:,}."
    return n - 1, (note,)
