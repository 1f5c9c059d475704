"""Search the ARMA orders of one differenced series, ranking them by BIC and a preference for few terms."""

import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np

from acfcore.arima.likelihood import Likelihood
from acfcore.arima.maximise import Estimate, climb, is_near_edge, start
from acfcore.arima.orders import Differencing, Terms, lag_polynomial
from acfcore.arima.stretch import Stretch
from acfcore.arrays import FloatArray
from acfcore.correlation import durbin_levinson

LARGEST = Terms(ar=5, ma=4, seasonal_ar=2, seasonal_ma=2)
LONGEST_PURE_AR = LONGEST_PURE_MA = 12
# A long autoregression of at most this order gives a pure MA its start.
LONG_AR, CLEAR_WEIGHT = 60, 4.0
VALUES_PER_COEFFICIENT = 6
# Every model with p + q up to this is tried; larger ones only next to the leader.
FULL_GRID = 3
MOST_MODELS = 60
MOST_FINALISTS = 6
FINALIST_MARGIN = 8.0
# Among dozens of models some spare term often passes the BIC by chance, so each must gain this much more.
SURCHARGE = 2.0
NEARLY_ONE = 0.15
# An inverse AR root so far from the real line, and so near the circle, makes a cycle.
SLOWEST_TURN, LASTING_CYCLE = 0.05, 0.85
WANDERING_LEVEL = (0.97, -0.85)


class OrderSearch:
    """The models tried under one differencing. Each is fitted roughly, and the leaders to the maximum."""

    def __init__(self, values: FloatArray, differencing: Differencing, given: int, spent: int = 0):
        """`spent` counts the regression coefficients that were estimated to get these values."""
        constant = {0: True, 1: None}.get(differencing.total, False)
        self.differencing, self.spent = differencing, spent
        self.likelihood = Likelihood(values, differencing, given, constant)
        self._tried = {Terms(): start(self.likelihood, Terms())}
        self._polished = {Terms()}
        self._explore()

    def ranked(self) -> list[Estimate]:
        return sorted(self._tried.values(), key=self.score)

    def finalists(self, count: int) -> list[Estimate]:
        """The best `count` models, each at its maximum likelihood."""
        self._polish(count, math.inf)
        return [found for found in self.ranked() if found.terms in self._polished][:count]

    def estimate(self, terms: Terms) -> Estimate:
        """This model at its maximum likelihood, whether or not the search tried it."""
        first = self._tried.get(terms) or self._rough_fit(terms)
        return climb(self.likelihood, first, exact=True, steps=12, gain=0.03)

    def bic(self, estimate: Estimate) -> float:
        return estimate.at.deviance + (estimate.parameters + self.spent) * math.log(self.likelihood.n)

    def score(self, estimate: Estimate) -> float:
        """The BIC with its surcharges. Differencing a slowly changing season or level leaves MA terms."""
        terms, (d, seasonal_d, _) = estimate.terms, self.differencing
        unusual_parts = bool(terms.seasonal_ar) + bool(d and terms.ar) if seasonal_d else 0
        if terms == Terms(ma=terms.ma) and is_rolling_mean(estimate.coefficients):
            # Its coefficients are no free choices: only its length is.
            return self.bic(estimate) - (terms.ma - 1) * math.log(self.likelihood.n) + SURCHARGE
        if terms == Terms(ar=terms.ar) and terms.ar > 2 and _swings(estimate.coefficients):
            # A cycle singles out the autoregressions, so a further term is no chance find among dozens.
            return self.bic(estimate) + SURCHARGE * 2
        return self.bic(estimate) + SURCHARGE * (sum(terms) + unusual_parts)

    def comparable_bic(self) -> float:
        """The least BIC on the values that every differencing keeps."""
        penalty = math.log(self.likelihood.n)
        has_drift = self.differencing.total > 0
        return min(
            self.likelihood.conditional_deviance(at)
            + penalty * (sum(terms) + (has_drift and at.constant is not None))
            for terms, _, at, _ in self.ranked()[:MOST_FINALISTS]
        )

    def _explore(self) -> None:
        ordinary = [(p, size - p) for size in range(FULL_GRID + 1) for p in range(size + 1)]
        if self.differencing.period > 1:
            self._try(Terms(p, q) for p, q in ordinary[:3])
            self._try(self._seasonal_variants())
        leader = self._leader()
        self._try(leader._replace(ar=p, ma=q) for p, q in ordinary)
        self._try(self._seasonal_variants())
        self._try_long_models()
        while True:
            self._polish()
            leader = self._leader()
            self._try(_neighbours(leader))
            if self._leader() == leader:
                break
        self._polish()

    def _leader(self) -> Terms:
        return min(self._tried.values(), key=self.score).terms

    def _seasonal_variants(self) -> list[Terms]:
        p, q, _, _ = self._leader()
        return [Terms(p, q, *seasonal) for seasonal in [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2)]]

    def _try_long_models(self) -> None:
        """The AR that the PACF suggests, and the MA that the ACF does: small steps may never reach them."""
        x, n = self._tried[Terms()].at.residuals, self.likelihood.n
        if n < VALUES_PER_COEFFICIENT * LONGEST_PURE_AR:
            return
        lags = np.arange(min(LONG_AR, n // 5) + 1)
        r = np.array([x[lag:] @ x[: len(x) - lag] for lag in lags]) / (x @ x)
        recursion = durbin_levinson(r)
        if self.differencing.period == 1:
            criterion = n * np.log(np.append(1.0, recursion.variance_ratio)) + lags * math.log(n)
            self._try([Terms(ar=int(np.nanargmin(criterion[: LONGEST_PURE_AR + 1])))])
        # The weights of an MA(q) drop to nothing after lag q.
        weights = _ma_weights(recursion.ar, LONGEST_PURE_MA + 1)
        terms = Terms(ma=int(np.argmax(np.abs(weights[:-1]) - np.abs(weights[1:]))) + 1)
        is_clear = abs(weights[terms.ma - 1]) > max(CLEAR_WEIGHT / math.sqrt(n), 2 * abs(weights[terms.ma]))
        if terms.ma > FULL_GRID and terms.ma != self.differencing.period and is_clear:
            first = Estimate(terms, weights[: terms.ma], self.likelihood.evaluate(terms, weights[: terms.ma]))
            if first.at.deviance < self._tried[Terms()].at.deviance:
                self._tried[terms] = climb(self.likelihood, first, exact=True, steps=12, gain=0.5)

    def _try(self, candidates: Iterable[Terms]) -> None:
        for terms in candidates:
            if terms not in self._tried and self._allows(terms) and len(self._tried) < MOST_MODELS:
                self._tried[terms] = self._rough_fit(terms)

    def _rough_fit(self, terms: Terms) -> Estimate:
        """Climb from the best model nested in this one. ARMA(2,1) and (1,2) often have two peaks."""
        nested = sorted((e for e in self._tried.values() if _is_nested(e.terms, terms)), key=_deviance)
        starts = nested[: 2 if {terms.ar, terms.ma} == {1, 2} else 1]
        firsts = (start(self.likelihood, terms, smaller) for smaller in starts)
        found = min(
            (climb(self.likelihood, first, exact=False, steps=8, gain=0.3) for first in firsts), key=_deviance
        )
        if (terms.ar, terms.ma) == (1, 1):
            return self._or_wandering_level(found)
        if terms.ma > 1 and sum(terms) == terms.ma and is_near_edge(starts[0].coefficients):
            # Rough slopes mislead near the unit circle, and no other small model stands in for a pure MA.
            return climb(self.likelihood, found, exact=True, steps=12, gain=0.5)
        return found

    def _or_wandering_level(self, found: Estimate) -> Estimate:
        """Noise about a slowly moving level is an ARMA(1,1) whose peak no climb from zero reaches."""
        coefficients = np.append(WANDERING_LEVEL, found.coefficients[2:])
        first = Estimate(found.terms, coefficients, self.likelihood.evaluate(found.terms, coefficients))
        if first.at.deviance > found.at.deviance:
            return found
        return min(found, climb(self.likelihood, first, exact=False, steps=8, gain=0.3), key=_deviance)

    def _allows(self, terms: Terms) -> bool:
        period, n = self.differencing.period, self.likelihood.n - self.spent
        seasonal = max(terms.seasonal_ar, terms.seasonal_ma)
        if seasonal and (period == 1 or n < (seasonal + 1) * period or max(terms.ar, terms.ma) >= period):
            return False
        is_pure_ar = period == 1 and terms == Terms(ar=terms.ar) and terms.ar <= LONGEST_PURE_AR
        return (is_pure_ar or _is_nested(terms, LARGEST)) and sum(terms) * VALUES_PER_COEFFICIENT <= n

    def _polish(self, count: int = MOST_FINALISTS, margin: float = FINALIST_MARGIN) -> None:
        finalists = self.ranked()[:count]
        for estimate in finalists:
            is_close = self.score(estimate) < self.score(finalists[0]) + margin
            if is_close and estimate.terms not in self._polished:
                self._polished.add(estimate.terms)
                self._tried[estimate.terms] = climb(
                    self.likelihood, estimate, exact=True, steps=12, gain=0.03
                )


def is_rolling_mean(ma: Collection[float]) -> bool:
    """A rolling mean of noise is an MA whose coefficients are all 1."""
    return len(ma) > 1 and all(abs(coefficient - 1) < NEARLY_ONE for coefficient in ma)


def _swings(ar: FloatArray) -> bool:
    roots = np.roots(lag_polynomial(-ar))
    return bool((np.abs(roots[roots.imag > SLOWEST_TURN]) > LASTING_CYCLE).any())


def _deviance(estimate: Estimate) -> float:
    return estimate.at.deviance


def _ma_weights(ar: FloatArray, count: int) -> FloatArray:
    """How an autoregression answers a shock, at lags 1 to `count`."""
    from scipy.signal import lfilter

    return np.asarray(lfilter([1.0], lag_polynomial(-ar), np.eye(1, count + 1)[0])[1:])


def _is_nested(inner: Terms, outer: Terms) -> bool:
    return all(map(int.__le__, inner, outer))


def _neighbours(terms: Terms) -> Iterator[Terms]:
    """The models with one term fewer, one more, or an AR term swapped for an MA term or the reverse."""
    changes = [(-1, 0), (0, -1), (-1, -1), (-1, 1), (1, -1), (1, 0), (0, 1)]
    for change in [(*pair, 0, 0) for pair in changes] + [(0, 0, *pair) for pair in changes]:
        neighbour = Terms(*map(int.__add__, terms, change))
        if min(neighbour) >= 0:
            yield neighbour


class Searches:
    """The searches of one series, each made when first needed."""

    def __init__(self, stretch: Stretch, period: int, spent: int = 0):
        self.values, self.unit, self.period, self._spent = stretch.values, stretch.unit, period, spent
        self._made: dict[Differencing, OrderSearch] = {}

    def observed_after(self, start: int) -> int:
        return int(np.count_nonzero(~np.isnan(self.values[start:])))

    def has_values_of(self, other: "Searches") -> bool:
        is_as_long = len(self.values) == len(other.values)
        return is_as_long and np.allclose(self.values, other.values, rtol=0, atol=1e-9, equal_nan=True)

    def under(self, d: int, seasonal_d: int) -> OrderSearch:
        differencing = Differencing(d, seasonal_d, self.period)
        if differencing not in self._made:
            # One value more than any suggested differencing takes, so that all are judged on the same rest.
            given = max(self.period + 2, differencing.lost + 1)
            self._made[differencing] = OrderSearch(self.values, differencing, given, self._spent)
        return self._made[differencing]
