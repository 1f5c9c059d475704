"""The seasonal patterns, level shifts and calendar effects of a series, estimated together.

It is one regression on a line, steps, sines and the calendar's columns, with AR(1) errors, so that a
wandering level does not leak into a pattern and a shift in a random walk is the size of its jump.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import fft, linalg, sparse, special

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.series.calendar_effects import CalendarEffect, Offer
from acfcore.series.observations import Observations
from acfcore.series.seasons import Clock, calendar_name, clock

FEWEST_CYCLES = 1.9
# Up to this whole period a pattern is the seasonal means. A longer one keeps the harmonics that earn a place.
LONGEST_FREE_PATTERN = 24
MOST_HARMONICS, MOST_FRACTIONAL_HARMONICS = 184, 26
PLACES = 4096  # the points of a cycle that is no whole number of steps
NEIGHBOURS = 8  # on each side: the frequencies that tell the noise at a harmonic
CLEAR_LINE = 9.0
# The AR(1) coefficient and the regression are estimated in turn, up to so many times.
ROUNDS = 3
MOST_RHO, MANY_VALUES = 0.999, 200_000
ROUNDING = 1e-7  # of the range: what the regression leaves of an exact pattern


@dataclass(frozen=True, eq=False)
class Pattern:
    """One season, as a sum of harmonics. `tested` are all that were tried, and `p_values` are theirs."""

    period: float
    times: Clock
    harmonics: IntArray
    coefficients: FloatArray
    tested: IntArray
    p_values: FloatArray

    @cached_property
    def values(self) -> FloatArray:
        return self.at(self.times)

    @property
    def p_value(self) -> float:
        """Of no pattern at all. A smooth season is in its first harmonics, and a spike is in them all."""
        if not len(p := self.p_values):
            return 1.0
        counts = np.unique(np.minimum([1, 4, len(p)], len(p)))
        # Harmonics share their neighbours, so they hold somewhat less than independent evidence.
        together = special.chdtrc(1.6 * counts, -1.6 * np.cumsum(np.log(p))[counts - 1])
        return min(1.0, len(counts) * float(min(together.min(), p.min() * len(p))))

    def at(self, times: Clock) -> FloatArray:
        places, count = _places(times, self.period)
        return np.asarray((_waves(count, tuple(self.harmonics)) @ self.coefficients)[places])

    def columns(self, times: Clock) -> FloatArray:
        """The cosines and sines, for another regression."""
        places, count = _places(times, self.period)
        waves = _waves(count, tuple(self.harmonics))
        return np.asarray(waves[:, np.abs(waves).max(axis=0) > 1e-6][places])


@dataclass(frozen=True, eq=False)
class Effects:
    """`remainder` is the values less all of these. It keeps its first level, and any trend."""

    patterns: tuple[Pattern, ...]
    shift_sizes: FloatArray
    remainder: FloatArray
    calendar: tuple[CalendarEffect, ...] = ()

    @property
    def seasonal(self) -> FloatArray:
        """The sum of the patterns."""
        return sum((each.values for each in self.patterns), np.zeros(len(self.remainder)))

    @property
    def dated(self) -> FloatArray:
        """The sum of the calendar effects."""
        return sum((each.values for each in self.calendar), np.zeros(len(self.remainder)))


def estimate_effects(
    series: Observations,
    values: FloatArray,
    periods: Sequence[float],
    shifts: Sequence[int] = (),
    calendar: Sequence[str] = (),
) -> Effects:
    """Fit these seasons, shifts and calendar terms to `values`, which lie at the times of `series`."""
    if not len(periods) and not len(shifts) and not calendar:
        return Effects((), np.empty(0), values)
    centre = float(np.nanmean(values))
    unit = float(np.nanmax(np.abs(values - centre))) or 1.0
    regression = _Regression((values - centre) / unit, clock(series), sorted(periods), list(shifts))
    offer = Offer(calendar, regression.times, regression.rows) if calendar else None
    dated = offer.effects(regression.take_out(offer) * unit) if offer else ()
    coefficients, tests = regression.solve()
    patterns = tuple(
        Pattern(period, regression.times, tested[kept], part[np.repeat(kept, 2)] * unit, tested, p_values)
        for period, tested, part, (kept, p_values) in zip(
            regression.periods, regression.harmonics, regression.split(coefficients), tests, strict=True
        )
    )
    sizes = coefficients[2 : 2 + len(shifts)] * unit
    remainder = values - staircase(len(values), shifts, sizes)
    for pattern in patterns:
        remainder -= pattern.values
    for effect in dated:
        remainder -= effect.values
    if np.nanmax(remainder) - np.nanmin(remainder) < ROUNDING * unit:
        remainder = remainder * 0 + np.nanmean(remainder)
    return Effects(patterns, sizes, remainder, dated)


def staircase(n: int, positions: Sequence[int], sizes: FloatArray) -> FloatArray:
    """A level that starts at zero, and moves by each size at its position."""
    return np.cumsum(np.bincount(np.array(positions, dtype=np.int64), sizes, n), dtype=np.float64)


def _places(times: Clock, period: float) -> tuple[IntArray, int]:
    """Each time's point in the cycle, and the number of points."""
    name = calendar_name(times.step, period) if times.days is not None else None
    if name == "week" and times.step and times.step.unit == "trading day":
        count = 7
    else:
        count = int(period) if float(period).is_integer() and name != "year" and period <= PLACES else PLACES
    return np.rint(times.cycles(period) * count).astype(np.int64) % count, count


@lru_cache(maxsize=16)
def _waves(count: int, harmonics: tuple[int, ...]) -> FloatArray:
    """A row for each point of a cycle: the cosine and the sine of each harmonic."""
    circle = np.exp(2j * np.pi * np.arange(count) / count)
    turns = np.outer(np.arange(count), np.array(harmonics, dtype=np.int64)) % count
    return np.asarray(circle[turns].view(np.float64))


class _Regression:
    """Each column is constant on a set of cells (a level, or a point in a cycle), so the design is sparse."""

    def __init__(self, values: FloatArray, times: Clock, periods: list[float], shifts: list[int]):
        self.n, self.times, self.periods = len(values), times, periods
        self.rows = np.flatnonzero(~np.isnan(values))
        self.y, self.harmonics = values[self.rows], list[IntArray]()
        levels = len(shifts) + 1
        # The first two cells are weights on a constant and on a line, and the others are indicators.
        cells = [np.zeros(len(self.rows), np.int64), 1 + np.searchsorted(sorted(shifts), self.rows, "right")]
        first = np.zeros((levels + 1, levels + 1))
        first[0, 1], first[1:, 0] = 1, 1
        first[1:, 2:] = np.append(-1, sorted(shifts))[:, np.newaxis] >= np.array(shifts)
        self.bases = [first]
        for period in periods:
            places, count = _places(times, period)
            self.harmonics.append(self._new_harmonics(period, is_whole=count < PLACES))
            cells.append(places[self.rows] + sum(map(len, self.bases)))
            self.bases.append(_waves(count, tuple(self.harmonics[-1])))
        self.cells = np.column_stack(cells).astype(np.int32)
        self.line = self.rows / self.n - 0.5

    def _new_harmonics(self, period: float, *, is_whole: bool) -> IntArray:
        """Those of a period that no shorter one has."""
        most = MOST_HARMONICS if is_whole else MOST_FRACTIONAL_HARMONICS
        orders = np.arange(1, min(int(period / 2), most) + 1)
        for shorter, taken in zip(self.periods, self.harmonics, strict=False):
            nearest = np.rint(orders * shorter / period)
            is_apart = self.n * np.abs(orders / period - nearest / shorter) > 0.5
            orders = orders[is_apart | ~np.isin(nearest, taken)]
        return orders

    def split(self, coefficients: FloatArray) -> list[FloatArray]:
        """The part of each season."""
        return np.split(coefficients, np.cumsum([basis.shape[1] for basis in self.bases])[:-1])[1:]

    def take_out(self, offer: Offer) -> FloatArray:
        """Estimate the calendar's effects beside all the other columns, and subtract them from the values.

        The other columns are first taken out of both sides, by the Frisch-Waugh-Lovell theorem.
        """
        table = sparse.hstack([offer.table, self.y[:, np.newaxis]], format="csr")
        rest, sizes = self.y, np.zeros(0)
        for _ in range(ROUNDS):
            rho = self._persistence(rest)
            weights, lagged = self._filter(rho)
            filtered = sparse.diags_array([weights, lagged[1:]], offsets=[0, -1]) @ table
            gram, moments = self._normal_equations(rho, filtered)
            explained = linalg.cho_solve(linalg.cho_factor(gram, check_finite=False), moments)
            products = (filtered.T @ filtered).toarray() - moments.T @ explained
            sizes = offer.coefficients(products, len(self.y))
            less_calendar = np.append(-sizes, 1)
            rest = table @ less_calendar - self._fitted(explained @ less_calendar)
        self.y = self.y - offer.table @ sizes
        return sizes

    def solve(self) -> tuple[FloatArray, list[tuple[BoolArray, FloatArray]]]:
        """The coefficients, with zero for those left out, and each season's kept harmonics and p-values."""
        rho = self._persistence(self.y)
        # Over very many values, the filter matters only to the size of a shift.
        for _ in range(1 if len(self.rows) > MANY_VALUES and len(self.bases[0]) == 2 else ROUNDS):
            weights, lagged = self._filter(rho)
            gram, moments = self._normal_equations(rho, weights * self.y + lagged * np.roll(self.y, 1))
            root = linalg.cholesky(gram, lower=True, check_finite=False)
            scores = linalg.solve_triangular(root, moments, lower=True, check_finite=False)
            rest = self.y - self._fitted(linalg.solve_triangular(root.T, scores, check_finite=False))
            used, rho = rho, self._persistence(rest)
            if abs(rho - used) < 0.3 * (1 - rho) + 0.002:
                break
        errors = weights * rest + lagged * np.roll(rest, 1)
        tests = self._tests(errors, self.split(scores**2))
        inverse = linalg.cho_solve((root, True), np.eye(1, len(gram), 1)[0], check_finite=False)
        has_line = (inverse @ moments) ** 2 > CLEAR_LINE * inverse[1] * errors.var()
        levels = [True, has_line] + [True] * (len(self.bases[0]) - 2)
        kept = np.concatenate([levels, *(np.repeat(kept, 2) for kept, _ in tests)])
        coefficients = np.zeros(len(gram))
        factor = linalg.cho_factor(gram[kept][:, kept], check_finite=False)
        coefficients[kept] = linalg.cho_solve(factor, moments[kept], check_finite=False)
        return coefficients, tests

    def _persistence(self, rest: FloatArray) -> float:
        """The AR(1) coefficient, less the bias that fitting a line gives it."""
        strides = np.diff(self.rows)
        spread = rest.var()
        if not spread > 1e-24:
            return 0.0
        rho = 1 - float(np.mean(np.diff(rest)[strides == strides.min()] ** 2)) / (2 * spread)
        return float(np.clip(rho + (2 + 4 * rho) / len(rest), 0, MOST_RHO) ** (1 / strides.min()))

    def _filter(self, rho: float) -> tuple[FloatArray, FloatArray]:
        """The weights on each value and on the one before it that make AR(1) errors independent."""
        carried = np.append(0, np.full(len(self.rows) - 1, rho))
        after_gap = np.flatnonzero(np.diff(self.rows) > 1) + 1
        carried[after_gap] = rho ** (self.rows[after_gap] - self.rows[after_gap - 1])
        weights = np.sqrt((1 - rho * rho) / (1 - carried * carried))
        return weights, -carried * weights

    def _normal_equations(
        self, rho: float, filtered: FloatArray | sparse.csr_array
    ) -> tuple[FloatArray, FloatArray]:
        """For one response or several, which have been `filtered` already."""
        weights, lagged = self._filter(rho)
        rows, width = self.cells.shape
        entries = np.repeat(np.column_stack([weights, lagged]), width, axis=1)
        entries[:, 0] *= self.line
        entries[:, width] *= np.roll(self.line, 1)
        cells = np.hstack([self.cells, np.roll(self.cells, 1, axis=0)])
        design = sparse.csr_array(
            (entries.ravel(), cells.ravel(), np.arange(0, cells.size + 1, 2 * width, dtype=np.int32)),
            (rows, sum(map(len, self.bases))),
        )
        basis = linalg.block_diag(*self.bases)
        gram = basis.T @ (design.T @ design @ basis)
        # The ridge settles columns that say nothing, such as the hours at which a shop is shut.
        gram[np.diag_indices_from(gram)] += 1e-11 * gram.diagonal() + 1e-10
        return gram, basis.T @ (design.T @ filtered)

    def _fitted(self, coefficients: FloatArray) -> FloatArray:
        parts = [coefficients[: self.bases[0].shape[1]], *self.split(coefficients)]
        by_cell = np.concatenate([basis @ part for basis, part in zip(self.bases, parts, strict=True)])
        return np.asarray(by_cell[0] * self.line + sum(by_cell[cells] for cells in self.cells.T[1:]))

    def _tests(self, errors: FloatArray, gains: list[FloatArray]) -> list[tuple[BoolArray, FloatArray]]:
        """Set each harmonic's gain against the noise at the frequencies beside it, whatever its colour."""
        if not self.periods:
            return []
        size = self.n if self.n < 4096 else fft.next_fast_len(self.n, real=True)
        power = np.abs(fft.rfft(np.bincount(self.rows, errors, size))) ** 2 / len(errors)
        lines = [size * orders / period for orders, period in zip(self.harmonics, self.periods, strict=True)]
        # The fit takes up the noise at its own frequencies, and part of that beside them.
        free = np.ones(len(power))
        near = np.rint(np.concatenate(lines))[:, np.newaxis] + np.arange(-3, 4)
        taken = np.sinc((near - np.concatenate(lines)[:, np.newaxis]) * self.n / size) ** 2
        inside = (near >= 0) & (near < len(power))
        np.subtract.at(free, near[inside].astype(int), taken[inside])
        total, count = np.cumsum(power), np.cumsum(np.maximum(free, 0))
        tests = []
        for period, orders, places, gain in zip(self.periods, self.harmonics, lines, gains, strict=True):
            middle = np.rint(places).astype(int)
            high = np.minimum(np.maximum(middle + NEIGHBOURS, 2 * NEIGHBOURS - 3), len(power) - 1)
            # The slowest waves hold what a curved trend leaves, which says nothing of the noise here.
            low = np.maximum(high - 2 * NEIGHBOURS - 1, np.maximum(middle // 2 - 2, 0))
            neighbours = np.maximum(count[high] - count[low], 0.5)
            noise = (total[high] - total[low]) / neighbours + 1e-20
            df = np.where(2 * orders == period, 1, 2)
            ratios = (gain[::2] + gain[1::2]) / df / noise
            p_values = special.fdtrc(df, 2 * neighbours, ratios) + 1e-300
            tests.append((_worth_keeping(period, p_values), p_values))
        return tests


def _worth_keeping(period: float, p_values: FloatArray) -> BoolArray:
    """The first harmonics by Akaike's criterion, and any later one that is clear by itself."""
    if not len(p_values) or (period <= LONGEST_FREE_PATTERN and float(period).is_integer()):
        return np.ones(len(p_values), bool)
    last = np.cumsum(np.minimum(-2 * np.log(p_values), 20) - 4).argmax()
    return np.asarray((np.arange(len(p_values)) <= last) | (p_values < 0.01 / len(p_values)))
