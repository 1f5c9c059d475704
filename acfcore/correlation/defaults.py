"""How many lags to show, and the defaults of other tools, so that their numbers can be reproduced."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from acfcore.correlation.bands import BARTLETT, SIMPLE
from acfcore.errors import one_of, whole_number
from acfcore.phrases import counted

DEFAULT_ALPHA = 0.05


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


@dataclass(frozen=True)
class Preset:
    title: str
    lag_rule: Callable[[int], int] | None = None
    se: str = BARTLETT.name
    multiplier: float | None = None  # of the SE, in place of the normal quantile
    adjusted: bool = False
    test: str = "ljung-box"
    draws_limits: bool = False

    def lags(self, n: int, period: int | None) -> int:
        return self.lag_rule(n) if self.lag_rule else default_lags(n, period)


NO_PRESET = Preset("None")
PRESETS = {
    "origin": Preset("Origin", quarter_rule, multiplier=2.0, test="box-pierce"),
    "statplus": Preset("StatPlus", draws_limits=True),
    "perarma": Preset("perARMA", se=SIMPLE.name, adjusted=True),
    "r": Preset("R and TSA", r_rule, se=SIMPLE.name),
    "statsmodels": Preset("statsmodels", statsmodels_rule),
}


def preset_named(name: str | None) -> Preset:
    return NO_PRESET if name is None else PRESETS[one_of("preset", name, PRESETS)]


def lags_to_show(n: int, period: int | None, preset: str | None, seasons: Sequence[float], most: int) -> int:
    """The preset's count, raised to pass the longest of `seasons` by a quarter, so that its peak shows.

    >>> lags_to_show(4000, 7, None, [7, 365.25], 20_000)
    457
    """
    reach = min(math.ceil(1.25 * max(seasons, default=0)), n - 1, most)
    return max(1, preset_named(preset).lags(n, period), reach)
