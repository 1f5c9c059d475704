"""A regression with ARIMA errors: its columns on the values that are used, and its estimates."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from acfcore.arima.likelihood import Likelihood
from acfcore.arima.maximise import FULL, ROUGH, Effort, Estimate, climb, estimate_at, highest_peak, start
from acfcore.arima.orders import ArmaOrder, Differencing
from acfcore.arima.stretch import Stretch, latest_stretch
from acfcore.arima.terms import Effect, Term, spell_spans
from acfcore.arrays import FloatArray
from acfcore.correlation.filters import bridged
from acfcore.errors import SeriesError
from acfcore.phrases import counted
from acfcore.series import Clock, Observations, clock, future_index, without_spans

# A model is fitted to so many of the latest values, since more would hardly sharpen it.
MOST_VALUES = 20_000
# A long season may take more, to have this many cycles, while the table of columns stays within its cells.
WANTED_CYCLES = 3
MOST_CELLS = 10_000_000
# A column is left out if the columns before it leave less than this share of its sum of squares.
DEPENDENT = 1e-9
# Residuals within this share of the series' range are rounding error.
ROUNDING = 1e-9
# A model needs so many values for each ARMA coefficient, and so many to spare.
VALUES_PER_COEFFICIENT = 2
SPARE_VALUES = 4
# The small model of `rough_errors` needs so many values for each ARMA coefficient.
VALUES_PER_ROUGH_COEFFICIENT = 6


@dataclass(frozen=True, eq=False)
class Regression:
    """The terms of one series under one differencing, which may leave some of them nothing to explain."""

    series: Observations
    differencing: Differencing
    asked: tuple[Term, ...] = ()

    @cached_property
    def kept(self) -> Observations:
        """The series with its spells as gaps."""
        n = len(self.series.values)
        return without_spans(
            self.series, [(first, min(last, n - 1)) for first, last in spell_spans(self.asked)]
        )

    @cached_property
    def stretch(self) -> Stretch:
        longest = max(self.seasons, default=0)
        affordable = MOST_CELLS // max(len(self._all_owners), 1)
        return latest_stretch(self.kept, max(MOST_VALUES, min(int(WANTED_CYCLES * longest), affordable)))

    @cached_property
    def owners(self) -> list[Term]:
        """The term of each column that can be estimated."""
        return [self._all_owners[column] for column in self._kept]

    @property
    def terms(self) -> list[Term]:
        return [term for term in self.asked if term.kind == "spell" or term in self.owners]

    @property
    def seasons(self) -> list[float]:
        return [term.place for term in self.asked if term.kind == "season"]

    @property
    def names(self) -> list[str]:
        """A name for each column."""
        owners = self._all_owners
        return [owners[column].column_name(column - owners.index(owners[column])) for column in self._kept]

    @property
    def notes(self) -> tuple[str, ...]:
        idle = [term for term in self.asked if term not in self.terms]
        early = [term for term in idle if term.is_event and term.place < self.stretch.start]
        notes = [
            f"The {term.name} gets no term: gaps, the differences or the other terms leave it nothing to "
            "explain."
            for term in idle
            if term not in early
        ]
        left_out = [f"That leaves out {counted(len(early), 'earlier event')}."] * bool(early)
        return (*self.stretch.notes, *left_out, *notes)

    def columns(self, first: int, stop: int) -> FloatArray:
        """At these positions in the series, which may go on past its end."""
        return self._all_columns(first, stop)[:, self._kept]

    def offset(self, constant: bool | None) -> float:
        """What is taken from the values for precision, which a constant or a difference makes harmless."""
        return self.stretch.centre if constant is not False or self.differencing.total else 0.0

    def likelihood(self, constant: bool | None) -> Likelihood:
        """Of the stretch, in its `unit` and less the `offset`."""
        stretch = self.stretch
        values = stretch.values + (stretch.centre - self.offset(constant)) / stretch.unit
        return Likelihood(values, self.differencing, constant, self._own_columns[:, self._kept])

    def values_needed(self, order: ArmaOrder) -> int:
        """After differencing."""
        for_arma = max(VALUES_PER_COEFFICIENT * sum(order), order.reach(self.differencing.period))
        return for_arma + len(self.owners) + SPARE_VALUES

    def check(self, order: ArmaOrder) -> None:
        """Refuse a model that the values are too few for, or that would have no noise to describe."""
        self.stretch.check()
        left, needed = self.stretch.n_observed - self.differencing.lost, self.values_needed(order)
        if left < needed:
            raise SeriesError(
                f"This model needs at least {needed:,} values after differencing, and {max(left, 0):,} can "
                "be used. Choose lower orders or a shorter period, or use a longer series."
            )
        if self._has_no_noise:
            raise SeriesError(
                "The regression terms explain the series exactly, so there is no noise to model. "
                "Leave them out, or choose another series."
                if self.owners
                else "The series is an exact trend or pattern: it does not vary once differenced, so there "
                "is no noise to model. Choose another series."
            )

    @cached_property
    def _has_no_noise(self) -> bool:
        likelihood = self.likelihood(constant=True)
        residuals = likelihood.evaluate(ArmaOrder(), np.zeros(0)).residuals[likelihood.gaps.informative]
        rounding = self.stretch.rounding * self.differencing.total
        if self.owners or self.kept.has_gaps:
            rounding = max(rounding, ROUNDING)
        return bool(np.ptp(residuals) <= rounding)

    @cached_property
    def _all_owners(self) -> list[Term]:
        return [term for term in self.asked for _ in term.columns(self._times(0, 1)).T]

    @cached_property
    def _own_columns(self) -> FloatArray:
        return self._all_columns(self.stretch.start, self.stretch.stop)

    @cached_property
    def _kept(self) -> list[int]:
        """The columns that add something to a constant and to the columns before them."""
        if not self.asked or self.stretch.n_observed <= self.differencing.lost:
            return []
        plain = Likelihood(self.stretch.values, self.differencing, True, self._own_columns)
        innovations = plain.filter(ArmaOrder(), np.zeros(0)).innovations(plain.differenced)
        constant_first = np.roll(innovations.standardised[plain.gaps.informative, :-1], 1, axis=1)
        left = constant_first.T @ constant_first
        whole, kept = np.maximum(left.diagonal(), 1), []
        for place in range(len(left)):
            if left[place, place] > DEPENDENT * whole[place]:
                left -= np.outer(left[place], left[place] / left[place, place])
                kept.append(place - 1)
        return [column for column in kept if column >= 0]

    def _all_columns(self, first: int, stop: int) -> FloatArray:
        if not self.asked:
            return np.zeros((stop - first, 0))
        times = self._times(first, stop)
        return np.hstack([term.columns(times) for term in self.asked])

    def _times(self, first: int, stop: int) -> Clock:
        ahead = max(stop - len(self.series.values), 0)
        times = clock(self.series, future_index(self.series, ahead), ahead) if ahead else self._clock
        return times.between(first, stop)

    @cached_property
    def _clock(self) -> Clock:
        return clock(self.series)


class Estimates(NamedTuple):
    """A whole model. `best` is in the units of the `likelihood`, and the properties in the series' own."""

    regression: Regression
    likelihood: Likelihood
    best: Estimate

    @property
    def unit(self) -> float:
        return self.regression.stretch.unit

    @property
    def deviance(self) -> float:
        return self.best.at.deviance + 2 * self.likelihood.n * math.log(self.unit)

    @property
    def aic(self) -> float:
        return self.deviance + 2 * self.best.parameters

    @property
    def bic(self) -> float:
        return self.deviance + math.log(self.likelihood.n) * self.best.parameters

    @property
    def sigma(self) -> float:
        residuals = self.best.at.residuals
        return math.sqrt(residuals @ residuals / self.likelihood.n) * self.unit

    @property
    def approximations(self) -> tuple[str, ...]:
        """A note on each way in which the likelihood is not the exact one."""
        gaps, period, notes = self.likelihood.gaps, self.regression.differencing.period, []
        if not self.likelihood.is_exact(self.best.order):
            filled = (
                f", and fills {counted(int(gaps.missing.sum()), 'gap')} from the season and the neighbours"
            )
            notes.append(
                f"To bound the work at a period of {period:,}, the likelihood is a quick approximation. It "
                f"is inexact around the start of the first cycles{filled * bool(gaps.missing.any())}."
            )
        if len(gaps.unknown):
            notes.append(
                f"The series never has a value at {counted(len(gaps.unknown), 'place')} in its season. A "
                "forecast for such a time is only a guess from the times beside it."
            )
        return tuple(notes)

    @property
    def effects(self) -> tuple[Effect, ...]:
        return tuple(Effect(term.kind, term.when, self._size(term)) for term in self.regression.terms)

    def _size(self, term: Term) -> float:
        regression = self.regression
        if term.kind == "spell":
            return self._depth(term)
        own = np.flatnonzero([owner is term for owner in regression.owners])
        sizes = self.best.at.sizes[own]
        fitted = self.likelihood.table[:, own] @ sizes
        size = {"season": np.ptp(fitted), "calendar": fitted[np.abs(fitted).argmax()]}.get(
            term.kind, sizes[0]
        )
        return float(size) * self.unit

    def _depth(self, spell: Term) -> float:
        """How far its values go from the regression, plus what the season and the neighbours suggest."""
        regression, n = self.regression, len(self.regression.series.values)
        first = min(regression.stretch.start, int(spell.place))
        fitted = regression.columns(first, n) @ self.best.at.sizes[: len(regression.owners)]
        errors = regression.kept.values[first:] / self.unit - fitted
        away = (
            regression.series.values[first:] / self.unit
            - fitted
            - bridged(errors, regression.differencing.period)
        )
        inside = np.nan_to_num(away[int(spell.place) - first : spell.last - first + 1])
        return float(inside[np.abs(inside).argmax()]) * self.unit

    @property
    def errors(self) -> Observations:
        """The series less its terms, but with its constant. Times outside the stretch are left empty."""
        series, stretch = self.regression.kept, self.regression.stretch
        if not (width := len(self.regression.owners)):
            return series
        values, used = np.full(len(series.values), np.nan), slice(stretch.start, stretch.stop)
        values[used] = series.values[used]
        values[used] -= self.likelihood.table[:, :width] @ self.best.at.sizes[:width] * self.unit
        return replace(series, values=values, lowest=np.nanmin(values), highest=np.nanmax(values))


def estimate(
    regression: Regression,
    order: ArmaOrder,
    constant: bool | None,
    near: FloatArray | None = None,
    effort: Effort = FULL,
) -> Estimates:
    """Maximise the likelihood, from the ARMA coefficients `near` if they are given."""
    regression.check(order)
    likelihood = regression.likelihood(constant)
    if near is None:
        return Estimates(regression, likelihood, highest_peak(likelihood, order))
    return Estimates(regression, likelihood, climb(likelihood, estimate_at(likelihood, order, near), effort))


def rough_errors(regression: Regression) -> Observations:
    """The series less its terms, as a small model estimates them. Their sizes depend little on the orders."""
    d, seasonal_d, _ = regression.differencing
    if not regression.owners:
        return regression.kept
    regression.check(ArmaOrder())
    likelihood = regression.likelihood(constant=d + seasonal_d < 2)
    order = ArmaOrder(ar=1 if d else 2, ma=1, seasonal_ma=min(seasonal_d, 1))
    if likelihood.n < len(regression.owners) + VALUES_PER_ROUGH_COEFFICIENT * sum(order):
        order = ArmaOrder()
    return Estimates(regression, likelihood, climb(likelihood, start(likelihood, order), ROUGH)).errors
