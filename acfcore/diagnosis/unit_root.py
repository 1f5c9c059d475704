"""The ADF and KPSS tests, which ask from opposite sides whether a series has a unit root."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from acfcore.arrays import FloatArray
from acfcore.display import Displayed
from acfcore.phrases import counted, p_value, signed

LEVEL = 0.05
CLOSE_P_VALUES = (0.025, 0.10)
KPSS_TABLE = (0.01, 0.10)
FEWEST_TESTED = 10


@dataclass(frozen=True, repr=False)
class UnitRootTest(Displayed):
    """One test of one series. `borderline` says why its verdict is fragile, or is empty."""

    name: str
    series: str
    trend: bool
    null_hypothesis: str
    alternative: str
    lag_rule: str
    lags: int
    statistic: float
    pvalue: float
    borderline: str

    @property
    def rejects(self) -> bool:
        return self.pvalue < LEVEL

    @property
    def finds_stationary(self) -> bool:
        return self.rejects == (self.name == "ADF")

    @property
    def p_text(self) -> str:
        """The p-value in words. KPSS's is read from a table, so beyond its ends only a bound is known."""
        if self.name == "KPSS" and self.pvalue in KPSS_TABLE:
            return f"p {'<' if self.rejects else '>'} {self.pvalue:.2f}"
        return p_value(self.pvalue)

    @property
    def verdict(self) -> str:
        if self.name == "ADF":
            return "rejects a unit root" if self.rejects else "cannot reject a unit root"
        return "rejects stationarity" if self.rejects else "cannot reject stationarity"

    @property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        return (self.borderline,) if self.borderline else ()

    def _heading(self) -> str:
        evidence = f"{self.p_text}, statistic {signed(self.statistic)}, {counted(self.lags, 'lag')}"
        return f"{self.name}, {self.series}, {self.verdict} ({evidence})"


def adf_test(values: FloatArray, *, trend: bool = False, series: str = "as given") -> UnitRootTest:
    """The augmented Dickey-Fuller test. With `trend` its statistic is that of R's `tseries::adf.test`.

    >>> adf_test(np.random.default_rng(1).normal(size=200)).verdict
    'rejects a unit root'

    Reference: Said and Dickey (1984), Biometrika 71; p-values from MacKinnon (1994).
    """
    from statsmodels.tsa.stattools import adfuller

    def run(lags: int) -> tuple[float, float]:
        result = adfuller(values, lags, "ct" if trend else "c", autolag=None, result_object=True)
        return float(result.statistic), float(result.pvalue)

    lags = _adf_lags(len(values))
    statistic, pvalue, borderline = _with_sensitivity("ADF", run, lags, most=len(values) // 2 - 3)
    null = f"The series has a unit root{', perhaps with drift' if trend else ''}."
    rule = f"{counted(lags, 'lagged difference')}: the cube root of n − 1, rounded down."
    return UnitRootTest(
        "ADF", series, trend, null, _stationary(trend), rule, lags, statistic, pvalue, borderline
    )


def kpss_test(values: FloatArray, *, trend: bool = False, series: str = "as given") -> UnitRootTest:
    """The KPSS test, with the statistic of R's `tseries::kpss.test`.

    >>> kpss_test(np.random.default_rng(1).normal(size=200).cumsum()).verdict
    'rejects stationarity'

    Reference: Kwiatkowski, Phillips, Schmidt and Shin (1992), Journal of Econometrics 54.
    """
    from statsmodels.tsa.stattools import kpss

    def run(lags: int) -> tuple[float, float]:
        result = kpss(values, "ct" if trend else "c", lags, result_object=True)
        return float(result.statistic), float(result.pvalue)

    lags = int(4 * (len(values) / 100) ** 0.25)
    statistic, pvalue, borderline = _with_sensitivity("KPSS", run, lags, most=len(values) - 1)
    alternative = "The series has a unit root."
    rule = f"{counted(lags, 'lag')} in the long-run variance: 4 times the fourth root of n/100, rounded down."
    return UnitRootTest(
        "KPSS", series, trend, _stationary(trend), alternative, rule, lags, statistic, pvalue, borderline
    )


def can_be_tested(values: FloatArray) -> bool:
    """Whether the tests' regressions leave any error. A sine wave, say, leaves only rounding."""
    if len(values) < FEWEST_TESTED:
        return False
    lagged = sliding_window_view(values - values.mean(), _adf_lags(len(values)) + 2)
    line = np.vander(np.linspace(-1, 1, len(lagged)), 2) * values.std()
    sizes = np.linalg.svd(np.hstack([lagged, line]), compute_uv=False)
    return bool(sizes[-1] > 1e-10 * sizes[0])


def _adf_lags(n: int) -> int:
    return int((n - 1) ** (1 / 3))


def _stationary(trend: bool) -> str:
    return f"The series is stationary about {'a straight line' if trend else 'a constant level'}."


def _with_sensitivity(
    name: str, run: Callable[[int], tuple[float, float]], lags: int, most: int
) -> tuple[float, float, str]:
    """The statistic, its p-value, and a sentence if one lag more or fewer would change the verdict."""
    with warnings.catch_warnings():
        # statsmodels warns of a p-value beyond its table, which `p_text` reports.
        warnings.simplefilter("ignore")
        statistic, pvalue = run(lags)
        is_clear = name == "ADF" and not 1e-4 < pvalue < 0.5
        others = {other: run(other) for other in (lags - 1, lags + 1) if other <= most and not is_clear}
    for other, (other_statistic, other_pvalue) in others.items():
        if (other_pvalue < LEVEL) != (pvalue < LEVEL):
            results = [f"{signed(statistic, 3)} with {counted(lags, 'lag')}"]
            results.insert(
                other_pvalue >= LEVEL, f"{signed(other_statistic, 3)} with {counted(other, 'lag')}"
            )
            flip = f"{name} is borderline: at 5% it rejects at {results[0]}, but not at {results[1]}."
            return statistic, pvalue, flip
    if CLOSE_P_VALUES[0] < pvalue < CLOSE_P_VALUES[1]:
        return statistic, pvalue, f"{name} is borderline: {p_value(pvalue)} is close to 0.05."
    return statistic, pvalue, ""
