"""The first Box-Jenkins step: does the series need a log, a difference or a seasonal difference?"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

from acfcore.arima import Differencing, Searches, Stretch, latest_stretch
from acfcore.diagnosis.differences import Decision, exact_pattern
from acfcore.diagnosis.scale import Scale
from acfcore.diagnosis.unit_root import UnitRootTest, can_be_tested
from acfcore.display import Displayed
from acfcore.series import Observations

# Seasonal terms need so many cycles: one for a difference to use up, and two to compare.
FEWEST_CYCLES = 3
# To bound the work, a search uses so many of the latest values.
MOST_VALUES = 5_000
# A seasonal search tries several times as many models, so it takes fewer values unless the period is long.
SEASONAL_VALUES = 2_500
WANTED_CYCLES = 8
MOST_SEASONAL_VALUES = 12_000
# Box and Jenkins ask for so many values.
SHORT = 50

EXACT_RULE = (
    "The series follows an exact rule, as a sine wave or steady growth does, or it hardly ever changes. "
    "With no noise, unit-root tests and ARIMA orders say little about it."
)
EXACT_PATTERNS = {
    (1, 0): "an exact trend, a straight line",
    (2, 0): "an exact trend, a parabola",
    (3, 0): "an exact trend, a cubic",
    (0, 1): "an exact seasonal pattern",
    (1, 1): "an exact seasonal pattern on an exact trend",
}


@dataclass(frozen=True, eq=False, repr=False)
class Stationarity(Displayed):
    """The suggested log, d and D, each with its reason, and the tests behind them.

    `d` and `seasonal_d` are for the series on the suggested scale, less its fixed seasons and shifts.
    `seasonal_strength` is the `strength` of the season at `period`. `noiseless` marks a series that
    follows a rule, such as a sine wave, and `exact` one of those that differencing makes constant.
    `borderline` marks a d or D that could fairly be chosen otherwise.
    """

    log: bool
    d: int
    seasonal_d: int
    log_reason: str
    d_reason: str
    seasonal_reason: str
    period: int | None
    seasonal_strength: float | None
    tests: tuple[UnitRootTest, ...]
    noiseless: bool
    exact: bool
    borderline: bool
    notes: tuple[str, ...]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each test."""
        columns = ["series", "name", "trend", "statistic", "lags", "pvalue", "verdict"]
        return pd.DataFrame(
            [[getattr(test, name) for name in columns] for test in self.tests], columns=columns
        )

    def _heading(self) -> str:
        return "\n".join(
            [
                f"{'Take logs' if self.log else 'No log'}. {self.log_reason}",
                f"D = {self.seasonal_d}. {self.seasonal_reason}",
                f"d = {self.d}. {self.d_reason}",
            ]
        )

    def _frame(self) -> pd.DataFrame:
        return self.table


class Examination(NamedTuple):
    """The differences that some values need, and the searches behind them."""

    stretch: Stretch
    searches: Searches
    ordinary: Decision
    seasonal: Decision
    is_exact: bool


def examine(series: Observations, period: int) -> Examination:
    """The differences are left at none, unless the series is an exact pattern."""
    stretch = stretch_for(series, period)
    searches = Searches(stretch, period)
    if exact := exact_pattern(stretch, period):
        return Examination(stretch, searches, *_exact_choices(exact), is_exact=True)
    return Examination(stretch, searches, Decision(0, ""), Decision(0, ""), is_exact=False)


def summarise(
    series: Observations,
    found: Examination,
    scale: Scale,
    period: int | None,
    strength: float | None,
    *,
    has_terms: bool,
) -> Stationarity:
    """`has_terms` if what was examined is the series less some fixed seasons or events."""
    stretch, seasonal = found.stretch, found.seasonal
    tests = tuple(_named(test, scale.power, has_terms=has_terms) for test in found.ordinary.tests)
    ordinary = found.ordinary._replace(tests=tests)
    follows_rule = stretch.n_observed == len(stretch.values) and not can_be_tested(stretch.values)
    # A series whose log is a straight line is itself no line.
    is_exact = found.is_exact and scale.power is None
    noiseless = follows_rule or found.is_exact
    remarks = (ordinary.reason,) if is_exact else (EXACT_RULE,) if noiseless else _cautions(stretch, ordinary)
    return Stationarity(
        log=scale.power == 0,
        d=ordinary.order,
        seasonal_d=seasonal.order,
        log_reason=scale.reason,
        d_reason=ordinary.reason,
        seasonal_reason=seasonal.reason,
        period=period,
        seasonal_strength=strength,
        tests=ordinary.tests,
        noiseless=noiseless,
        exact=is_exact,
        borderline=ordinary.borderline or seasonal.borderline,
        notes=series.notes + stretch.notes + remarks,
    )


def _named(test: UnitRootTest, power: float | None, *, has_terms: bool) -> UnitRootTest:
    """Only a test of the very values that the caller gave is "as given"."""
    scale = "" if power is None else "in square roots" if power else "in logs"
    steps = [scale, "less its terms" * has_terms, test.series * (test.series != "as given")]
    return replace(test, series=", ".join(filter(None, steps)) or "as given")


def untested(
    series: Observations, scale: Scale, period: int | None, seasonal_reason: str, *, is_exact: bool
) -> Stationarity:
    why = "the series is an exact pattern, with no noise" if is_exact else "the values are too few"
    reason = f"No test was run: {why}."
    return Stationarity(
        log=scale.power == 0,
        d=0,
        seasonal_d=0,
        log_reason=scale.reason,
        d_reason=reason,
        seasonal_reason=seasonal_reason,
        period=period,
        seasonal_strength=None,
        tests=(),
        noiseless=is_exact,
        exact=is_exact,
        borderline=False,
        notes=(*series.notes, EXACT_RULE if is_exact else reason),
    )


def usable_period(series: Observations, period: int | None) -> tuple[int, Decision]:
    """The period to model, or 1 with the reason that there is none."""
    if period is None:
        return 1, Decision(0, "The series has no seasonal period.")
    if FEWEST_CYCLES * period > MOST_SEASONAL_VALUES:
        longest = MOST_SEASONAL_VALUES // FEWEST_CYCLES
        reason = f"to bound the work the period may be at most {longest:,}. Aggregate to a longer step"
    elif FEWEST_CYCLES * period > len(series.values):
        reason = f"that takes {FEWEST_CYCLES} full cycles, or {FEWEST_CYCLES * period:,} values"
    else:
        return period, Decision(0, "")
    return 1, Decision(0, f"The season of period {period:,} is not modelled: {reason}.")


def stretch_for(series: Observations, period: int) -> Stretch:
    if period == 1:
        return latest_stretch(series, MOST_VALUES).check()
    longest = min(max(SEASONAL_VALUES, WANTED_CYCLES * period), MOST_SEASONAL_VALUES)
    return latest_stretch(series, longest).check()


def _exact_choices(exact: Differencing) -> tuple[Decision, Decision]:
    reason = (
        f"The series is {EXACT_PATTERNS[exact.d, exact.seasonal_d]}, with no noise. Differencing leaves a "
        "constant, so no test was run and there is nothing left to model."
    )
    seasonal = "Each cycle repeats the last exactly." if exact.seasonal_d else "No season is left to remove."
    return Decision(exact.d, reason), Decision(exact.seasonal_d, seasonal)


def _cautions(stretch: Stretch, ordinary: Decision) -> tuple[str, ...]:
    notes = [
        f"{test.borderline.removesuffix('.')} (series {test.series})."
        for test in ordinary.tests
        if test.borderline and not test.trend
    ]
    if stretch.n_observed < len(stretch.values):
        notes.append("The models allow for the gaps; the ADF and KPSS tests close them up.")
    if stretch.n_observed < SHORT:
        notes.append(
            f"With only {stretch.n_observed} values the tests have little power and the orders are rough: "
            f"Box and Jenkins ask for at least {SHORT}."
        )
    return tuple(notes)
