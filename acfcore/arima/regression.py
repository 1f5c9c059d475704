"""Fixed seasons, outliers, shifts and a trend, as regression terms whose errors follow an ARIMA model."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from acfcore.arima.likelihood import interpolated, standard_shocks
from acfcore.arima.orders import Differencing, Terms
from acfcore.arrays import FloatArray
from acfcore.errors import SeriesError, flag
from acfcore.phrases import amount, counted
from acfcore.series import (
    Clock,
    Observations,
    Pattern,
    checked_seasons,
    checked_shifts,
    clock,
    estimate_effects,
    future_index,
    label_texts,
    positions_of,
    span_words,
    time_words,
    without,
)

# The terms are estimated from so many of the latest values, or from more if a season needs them.
MOST_VALUES, WANTED_CYCLES, MOST_CELLS = 20_000, 3, 10_000_000
# With more values × gaps than this, a gap is bridged by a line, on both sides of the regression.
MOST_GAP_CELLS = 150_000
KINDS = ("season", "outlier", "shift", "trend")
DEPENDENT, ROUNDING = 1e-9, 1e-11


class Term(NamedTuple):
    """`place` is a season's period, or the position of an outlier or a shift. `when` says it in words."""

    kind: str
    place: float
    when: str
    pattern: Pattern | None = None
    width: int = 1

    @property
    def name(self) -> str:
        joint = {"season": " of ", "trend": ""}.get(self.kind, " at ")
        return f"{self.kind}{joint}{self.when}"


@dataclass(frozen=True)
class Effect:
    """What one regression term does to the series.

    `kind` is "season", "outlier", "shift" or "trend". `size` is a season's rise from its low point to its
    high point, or a trend's rise in one time step. `when` is a date, or the length of a season.
    """

    kind: str
    when: str
    size: float

    def describe(self, power: float | None = None) -> str:
        """The effect in a sentence. `power` is the Box-Cox power that the series was put on; 0 is the log."""
        size, rises = size_in_words(self.size, power), self.size > 0
        sentence = {
            "season": f"A fixed season of {self.when}: its high point is {size} above its low point.",
            "outlier": f"An outlier at {self.when}: {size} {'above' if rises else 'below'} the usual value.",
            "shift": f"A shift at {self.when}: the level {'rises' if rises else 'falls'} by {size}.",
            "trend": f"A steady trend: the level {'rises' if rises else 'falls'} by {size} a step.",
        }[self.kind]
        return sentence.removesuffix(".") + ", on the model's scale." if power else sentence

    def __str__(self) -> str:
        return self.describe()


def size_in_words(size: float, power: float | None) -> str:
    """A rise or a fall, without its sign. A difference of logs is told as a percentage."""
    if power == 0 and abs(size) < 100:
        share = abs(math.expm1(size))
        return f"{amount(100 * share, 3 if share > 1 else 2)}%"
    return amount(abs(size))


def terms_of(
    series: Observations,
    seasons: Iterable[float] = (),
    outliers: Iterable[Hashable] = (),
    shifts: Iterable[Hashable] = (),
    trend: bool = False,
) -> tuple[Term, ...]:
    """The terms that a caller names, checked. Outliers and shifts are labels of the series' index."""
    pulses = positions_of(series, outliers, "outliers")
    usual = without(series, pulses)
    events = {"outlier": pulses, "shift": checked_shifts(usual, shifts)}
    terms = [Term("trend", 0, "")] * flag("trend", trend)
    if periods := checked_seasons(series, seasons, "seasons"):
        for pattern in estimate_effects(
            usual, usual.values / series.scale, periods, events["shift"]
        ).patterns:
            width = pattern.columns(_rows(pattern.times, slice(1))).shape[1]
            terms.append(
                Term("season", pattern.period, span_words(series.step, pattern.period), pattern, width)
            )
    for kind, places in events.items():
        terms += [Term(kind, place, time_words(series, place)) for place in places]
    return tuple(terms)


class Sizes(NamedTuple):
    """The coefficients in units of the series' `scale`, and their covariance over σ², a constant last."""

    values: FloatArray
    covariance: FloatArray


@dataclass(frozen=True, eq=False)
class Regression:
    """The terms of one series under one differencing, which may leave some of them nothing to explain."""

    series: Observations
    differencing: Differencing
    asked: tuple[Term, ...] = ()

    @cached_property
    def start(self) -> int:
        """The first row that is used."""
        longest = max((term.place for term in self.asked if term.pattern), default=0)
        width = sum(term.width for term in self.asked)
        rows = max(MOST_VALUES, min(int(WANTED_CYCLES * longest), MOST_CELLS // max(width, 1)))
        return max(0, len(self.series.values) - rows)

    @property
    def terms(self) -> list[Term]:
        """Those that can be estimated."""
        return list(dict.fromkeys(self._owners))

    @property
    def width(self) -> int:
        return len(self._owners)

    @property
    def notes(self) -> tuple[str, ...]:
        idle = [term for term in self.asked if term not in self.terms]
        early = [term for term in idle if term.kind in ("outlier", "shift") and term.place < self.start]
        notes = [
            f"The {term.name} gets no term: gaps, the differences or the other terms leave it nothing to "
            "explain."
            for term in idle
            if term not in early
        ]
        if self.asked and self.start:
            before = f", which leaves out {counted(len(early), 'earlier event')}" * bool(early)
            used = len(self.series.values) - self.start
            notes.append(f"The regression terms are estimated from the last {used:,} time steps{before}.")
        return tuple(notes)

    def keywords(self) -> dict[str, Any]:
        """The terms that can be estimated, as `fit` takes them."""
        places = {kind: [term.place for term in self.terms if term.kind == kind] for kind in KINDS}
        every = {
            "seasons": tuple(places["season"]),
            "outliers": label_texts(self.series, map(int, places["outlier"])),
            "shifts": label_texts(self.series, map(int, places["shift"])),
            "trend": bool(places["trend"]),
        }
        return {name: value for name, value in every.items() if value}

    def names(self) -> list[str]:
        """A name for each column."""
        return [
            f"{term.name}, wave {number + 1}" if term.pattern else term.name
            for term in self.terms
            for number in range(self._owners.count(term))
        ]

    def columns(self, ahead: int = 0) -> FloatArray:
        """The rows from `start` on, and `ahead` rows of the future."""
        return (self._all_columns(ahead) if ahead else self._history)[:, self._kept]

    def estimate(self, terms: Terms, coefficients: FloatArray, constant: bool) -> Sizes:
        """Generalised least squares, given the ARMA coefficients of the errors."""
        differenced, indicators, rows = self._system
        chosen = np.flatnonzero([*self._kept, constant, True])
        system = np.hstack([indicators, differenced[:, chosen]])
        system = standard_shocks(system, terms, coefficients, self.differencing.period)[0][rows]
        products = system.T @ system
        if len(products) == 1:
            return Sizes(np.zeros(0), np.zeros((0, 0)))
        inverse = cho_solve(cho_factor(products[:-1, :-1]), np.eye(len(products) - 1))
        gaps = indicators.shape[1]
        return Sizes((inverse @ products[:-1, -1])[gaps:], inverse[gaps:, gaps:])

    def errors(self, sizes: Sizes) -> Observations:
        """The series less its terms, but with its constant. Rows before `start` are left empty."""
        series = self.series
        if not self.width:
            return series
        values = np.full(len(series.values), np.nan)
        values[self.start :] = self._values - self.columns() @ sizes.values[: self.width]
        changes = self.differencing.apply(interpolated(values[self.start :]))
        if np.ptp(changes) <= ROUNDING * np.nanmax(np.abs(self._values)):
            raise SeriesError(
                "The seasons, outliers and shifts explain the series exactly, so there is no noise to model. "
                "Leave them out, or choose another series."
            )
        values *= series.scale
        return replace(series, values=values, lowest=np.nanmin(values), highest=np.nanmax(values))

    def effects(self, sizes: Sizes) -> tuple[Effect, ...]:
        columns, effects = self.columns(), []
        for term in self.terms:
            own = np.flatnonzero([owner is term for owner in self._owners])
            size = np.ptp(columns[:, own] @ sizes.values[own]) if term.pattern else sizes.values[own[0]]
            effects.append(Effect(term.kind, term.when, float(size) * self.series.scale))
        return tuple(effects)

    @cached_property
    def _values(self) -> FloatArray:
        return self.series.values[self.start :] / self.series.scale

    @cached_property
    def _history(self) -> FloatArray:
        return self._all_columns(0)

    @cached_property
    def _system(self) -> tuple[FloatArray, FloatArray, Any]:
        """The differences of the columns, a constant and the values; those of the gaps; the rows to use."""
        lost, gaps = self.differencing.lost, np.isnan(self._values)
        sides = np.column_stack([self._history, self._values])
        if gaps.any():
            sides = np.column_stack([interpolated(np.where(gaps, np.nan, side)) for side in sides.T])
        sides = self.differencing.apply(sides)
        sides = np.insert(sides, -1, 1.0, axis=1)
        places = np.flatnonzero(gaps[lost:]) + lost
        if len(places) * len(gaps) > MOST_GAP_CELLS:
            return sides, np.zeros((len(sides), 0)), ~gaps[lost:]
        indicators = np.zeros((len(gaps), len(places)))
        indicators[places, np.arange(len(places))] = 1.0
        return sides, self.differencing.apply(indicators), slice(None)

    @cached_property
    def _kept(self) -> list[bool]:
        """Which columns add something to the constant and to the columns before them."""
        if not self.asked:
            return []
        sides, _, rows = self._system
        columns = np.roll(sides[rows, :-1], 1, axis=1)
        left = columns.T @ columns
        sizes, kept = np.maximum(left.diagonal(), 1), []
        for place, size in enumerate(sizes):
            kept.append(bool(left[place, place] > DEPENDENT * size))
            if kept[-1]:
                left -= np.outer(left[place], left[place] / left[place, place])
        return kept[1:]

    @cached_property
    def _owners(self) -> list[Term]:
        """The term of each column that is kept."""
        every = [term for term in self.asked for _ in range(term.width)]
        return [term for term, kept in zip(every, self._kept, strict=True) if kept]

    def _all_columns(self, ahead: int) -> FloatArray:
        positions = np.arange(self.start, len(self.series.values) + ahead, dtype=float)
        columns = [np.zeros((len(positions), 0))]
        if any(term.pattern for term in self.asked):
            future = future_index(self.series, ahead) if ahead else None
            times = _rows(clock(self.series, future, ahead), slice(self.start, None))
        for term in self.asked:
            shapes = {
                "outlier": positions == term.place,
                "shift": positions >= term.place,
                "trend": positions,
            }
            columns.append(term.pattern.columns(times) if term.pattern else shapes[term.kind][:, None])
        return np.hstack(columns)


def _rows(times: Clock, rows: slice) -> Clock:
    return Clock(times.step, times.steps[rows], None if times.days is None else times.days[rows])
