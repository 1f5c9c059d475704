"""The defaults of other tools, so that their numbers can be reproduced."""

from collections.abc import Callable
from dataclasses import dataclass

from acfcore.correlation.lags import default_lags, quarter_rule, r_rule, statsmodels_rule
from acfcore.errors import one_of


@dataclass(frozen=True)
class Preset:
    title: str
    lag_rule: Callable[[int], int] | None = None
    se: str = "bartlett"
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
    "perarma": Preset("perARMA", se="simple", adjusted=True),
    "r": Preset("R and TSA", r_rule, se="simple"),
    "statsmodels": Preset("statsmodels", statsmodels_rule),
}


def preset_named(name: str | None) -> Preset:
    return NO_PRESET if name is None else PRESETS[one_of("preset", name, PRESETS)]
