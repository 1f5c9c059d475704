"""Search the ARMA orders of one differenced series, ranking them by BIC and a preference for few terms."""

import math
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

import numpy as np

from acfcore.arima.innovations import Gaps
from acfcore.arima.likelihood import Likelihood
from acfcore.arima.maximise import (
    CLOSE,
    ROUGH,
    Estimate,
    climb,
    climb_past_edge,
    estimate_at,
    is_near_edge,
    start,
)
from acfcore.arima.orders import ArmaOrder, Differencing, lag_polynomial
from acfcore.arima.stretch import Stretch
from acfcore.arrays import BoolArray, FloatArray
from acfcore.correlation import durbin_levinson
from acfcore.correlation.filters import autocorrelations
from acfcore.series import less_line

LARGEST = ArmaOrder(ar=5, ma=4, seasonal_ar=2, seasonal_ma=2)
LONGEST_PURE_AR = 12
LONGEST_PURE_MA = 12
# A long autoregression of at most this order gives a pure MA its start.
LONG_AR = 60
# The last weight of such an MA must be so many standard errors from zero.
CLEAR_WEIGHT = 4.0
VALUES_PER_COEFFICIENT = 6
# Every model with p + q up to this is tried; larger ones only next to the leader.
FULL_GRID = 3
MOST_MODELS = 60
# A search evaluates hundreds of likelihoods, so it turns to the quick approximation sooner than a fit does:
# at an n × period² just beyond that of 2,500 hours. Its finalists are then fitted in full.
MOST_EXACT_WORK = 1.5e6
# So many of the best are taken to their maximum, if their score is within the margin of the leader's.
MOST_FINALISTS = 6
FINALIST_MARGIN = 8.0
# Among dozens of models some spare term often passes the BIC by chance, so each must gain this much more.
SURCHARGE = 2.0
# The MA coefficients of a rolling mean are all within this distance of 1.
ROLLING_MEAN_SLACK = 0.15
# An inverse AR root so far from the real line, and so near the circle, makes a cycle.
SLOWEST_TURN = 0.05
LASTING_CYCLE = 0.85
# The AR and the MA coefficient of noise about a slowly moving level.
WANDERING_LEVEL = (0.97, -0.85)


class OrderSearch:
    """The models tried under one differencing. Each is fitted roughly, and the leaders to the maximum."""

    def __init__(
        self, values: FloatArray, differencing: Differencing, spent: int = 0, *, is_brief: bool = False
    ):
        """`spent` counts the regression coefficients that were estimated to get these values.

        A brief search tries only the smallest models, which is enough to compare differencings.
        """
        constant = {0: True, 1: None}.get(differencing.total, False)
        self.differencing, self.spent = differencing, spent
        self.likelihood = Likelihood(values, differencing, constant, most_exact_work=MOST_EXACT_WORK)
        self._tried = {ArmaOrder(): start(self.likelihood, ArmaOrder())}
        self._polished = {ArmaOrder()}
        (self._glance if is_brief else self._explore)()

    def ranked(self) -> list[Estimate]:
        return sorted(self._tried.values(), key=self.score)

    def finalists(self, count: int) -> list[Estimate]:
        """The best `count` models, each at its maximum likelihood."""
        self._polish(count, math.inf)
        return [found for found in self.ranked() if found.order in self._polished][:count]

    def estimate(self, order: ArmaOrder) -> Estimate:
        """This model at its maximum likelihood, whether or not the search tried it."""
        first = self._tried.get(order) or self._rough_fit(order)
        return climb(self.likelihood, first, CLOSE)

    def score(self, estimate: Estimate) -> float:
        n = self.likelihood.n
        bic = estimate.at.deviance + (estimate.parameters + self.spent) * math.log(n)
        return bic + surcharge(estimate, self.differencing, n)

    @cached_property
    def comparable_bic(self) -> float:
        """The least BIC on the values that every suggested differencing keeps."""
        likelihood, has_drift = self.likelihood, self.differencing.total > 0
        times = _kept_by_all(likelihood.gaps.missing, self.differencing)
        return min(
            likelihood.deviance_of(times, order, coefficients)
            + math.log(likelihood.n) * (sum(order) + (has_drift and at.has_constant))
            for order, coefficients, at, _ in self.ranked()[:MOST_FINALISTS]
        )

    def _glance(self) -> None:
        if self.differencing.period > 1:
            self._try([ArmaOrder(1, 0), ArmaOrder(0, 1)])
            self._try(self._seasonal_variants()[:4])
        leader = self._leader()
        self._try(leader._replace(ar=p, ma=q) for p, q in [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1)])
        if sum(self._leader()[:2]) == 2:
            self._try(leader._replace(ar=p, ma=q) for p, q in [(3, 0), (2, 1), (1, 2)])
        self._try_long_models()
        self._polish(2)

    def _explore(self) -> None:
        ordinary = [(p, size - p) for size in range(FULL_GRID + 1) for p in range(size + 1)]
        if self.differencing.period > 1:
            self._try(ArmaOrder(p, q) for p, q in ordinary[:3])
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

    def _leader(self) -> ArmaOrder:
        return min(self._tried.values(), key=self.score).order

    def _seasonal_variants(self) -> list[ArmaOrder]:
        p, q, _, _ = self._leader()
        return [ArmaOrder(p, q, *seasonal) for seasonal in [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2)]]

    def _try_long_models(self) -> None:
        """The AR that the PACF suggests, and the MA that the ACF does: small steps may never reach them."""
        x, n = self._tried[ArmaOrder()].at.residuals, self.likelihood.n
        if n < VALUES_PER_COEFFICIENT * LONGEST_PURE_AR:
            return
        lags = np.arange(min(LONG_AR, n // 5) + 1)
        recursion = durbin_levinson(autocorrelations(x, int(lags[-1])))
        if self.differencing.period == 1:
            criterion = n * np.log(np.append(1.0, recursion.variance_ratio)) + lags * math.log(n)
            self._try([ArmaOrder(ar=int(np.nanargmin(criterion[: LONGEST_PURE_AR + 1])))])
        # The weights of an MA(q) drop to nothing after lag q.
        weights = _ma_weights(recursion.ar, LONGEST_PURE_MA + 1)
        order = ArmaOrder(ma=int(np.argmax(np.abs(weights[:-1]) - np.abs(weights[1:]))) + 1)
        is_clear = abs(weights[order.ma - 1]) > max(CLEAR_WEIGHT / math.sqrt(n), 2 * abs(weights[order.ma]))
        if order.ma > FULL_GRID and order.ma != self.differencing.period and is_clear:
            first = estimate_at(self.likelihood, order, weights[: order.ma])
            if first.at.deviance < self._tried[ArmaOrder()].at.deviance:
                self._tried[order] = climb(self.likelihood, first, CLOSE)

    def _try(self, candidates: Iterable[ArmaOrder]) -> None:
        for order in candidates:
            if order not in self._tried and self._allows(order) and len(self._tried) < MOST_MODELS:
                self._tried[order] = self._rough_fit(order)

    def _rough_fit(self, order: ArmaOrder) -> Estimate:
        """Climb from the best model nested in this one. ARMA(2,1) and (1,2) often have two peaks."""
        nested = sorted((e for e in self._tried.values() if _is_nested(e.order, order)), key=_deviance)
        starts = nested[: 2 if {order.ar, order.ma} == {1, 2} else 1]
        firsts = (start(self.likelihood, order, smaller) for smaller in starts)
        found = min((climb(self.likelihood, first, ROUGH) for first in firsts), key=_deviance)
        if (order.ar, order.ma) == (1, 1):
            return self._or_wandering_level(found)
        if order.ma > 1 and sum(order) == order.ma and is_near_edge(starts[0].coefficients):
            # Rough slopes mislead near the unit circle, and no other small model stands in for a pure MA.
            return climb_past_edge(self.likelihood, found, CLOSE)
        return found

    def _or_wandering_level(self, found: Estimate) -> Estimate:
        """Noise about a slowly moving level is an ARMA(1,1) whose peak no climb from zero reaches."""
        coefficients = np.append(WANDERING_LEVEL, found.coefficients[2:])
        first = estimate_at(self.likelihood, found.order, coefficients)
        if first.at.deviance > found.at.deviance:
            return found
        return min(found, climb(self.likelihood, first, ROUGH), key=_deviance)

    def _allows(self, order: ArmaOrder) -> bool:
        period, n = self.differencing.period, self.likelihood.n - self.spent
        seasonal = max(order.seasonal_ar, order.seasonal_ma)
        if seasonal and (period == 1 or n < (seasonal + 1) * period or max(order.ar, order.ma) >= period):
            return False
        is_pure_ar = period == 1 and order == ArmaOrder(ar=order.ar) and order.ar <= LONGEST_PURE_AR
        return (is_pure_ar or _is_nested(order, LARGEST)) and sum(order) * VALUES_PER_COEFFICIENT <= n

    def _polish(self, count: int = MOST_FINALISTS, margin: float = FINALIST_MARGIN) -> None:
        finalists = self.ranked()[:count]
        for estimate in finalists:
            is_close = self.score(estimate) < self.score(finalists[0]) + margin
            if is_close and estimate.order not in self._polished:
                self._polished.add(estimate.order)
                self._tried[estimate.order] = climb(self.likelihood, estimate, CLOSE)


def surcharge(estimate: Estimate, differencing: Differencing, n: int) -> float:
    """What a model's score adds to its BIC."""
    order, (d, seasonal_d, _) = estimate.order, differencing
    if order == ArmaOrder(ma=order.ma) and is_rolling_mean(estimate.coefficients):
        # Its coefficients are no free choices: only its length is.
        return SURCHARGE - (order.ma - 1) * math.log(n)
    if order == ArmaOrder(ar=order.ar) and order.ar > 2 and _swings(estimate.coefficients):
        # A cycle singles out the autoregressions, so a further term is no chance find among dozens.
        return SURCHARGE * 2
    # Differencing a slowly changing season or level leaves MA terms, so AR parts are then less likely.
    unusual_parts = bool(order.seasonal_ar) + bool(d and order.ar) if seasonal_d else 0
    return SURCHARGE * (sum(order) + unusual_parts)


def _kept_by_all(missing: BoolArray, differencing: Differencing) -> BoolArray:
    """The times whose values are left by three differences, one of them seasonal, and by this one."""
    period = differencing.period
    strongest = Differencing(3 if period == 1 else 2, int(period > 1), period)
    kept = ~missing
    for each in {strongest, differencing}:
        kept &= np.append(np.zeros(each.lost, bool), Gaps(missing, each).informative)
    return kept


def is_rolling_mean(ma: Collection[float]) -> bool:
    """A rolling mean of noise is an MA whose coefficients are all 1."""
    return len(ma) > 1 and all(abs(coefficient - 1) < ROLLING_MEAN_SLACK for coefficient in ma)


def _swings(ar: FloatArray) -> bool:
    roots = np.roots(lag_polynomial(-ar))
    return bool((np.abs(roots[roots.imag > SLOWEST_TURN]) > LASTING_CYCLE).any())


def _deviance(estimate: Estimate) -> float:
    return estimate.at.deviance


def _ma_weights(ar: FloatArray, count: int) -> FloatArray:
    """How an autoregression answers a shock, at lags 1 to `count`."""
    from scipy.signal import lfilter

    return np.asarray(lfilter([1.0], lag_polynomial(-ar), np.eye(1, count + 1)[0])[1:])


def _is_nested(inner: ArmaOrder, outer: ArmaOrder) -> bool:
    return all(map(int.__le__, inner, outer))


def _neighbours(order: ArmaOrder) -> Iterator[ArmaOrder]:
    """The models with one term fewer, one more, or an AR term swapped for an MA term or the reverse."""
    changes = [(-1, 0), (0, -1), (-1, -1), (-1, 1), (1, -1), (1, 0), (0, 1)]
    for change in [(*pair, 0, 0) for pair in changes] + [(0, 0, *pair) for pair in changes]:
        neighbour = ArmaOrder(*map(int.__add__, order, change))
        if min(neighbour) >= 0:
            yield neighbour


class Searches:
    """The brief searches of one series under several differencings, each made when first needed."""

    def __init__(self, stretch: Stretch, period: int):
        self.values, self.period = stretch.values, period
        self._made: dict[Differencing, OrderSearch] = {}

    def observed_after(self, start: int) -> int:
        return int(np.count_nonzero(~np.isnan(self.values[start:])))

    def lead_of_a_line(self) -> float:
        """In BIC, of the best model about a straight line over the best with one difference.

        A line is a drift whose difference is undone by an MA factor 1 − B, so both have one likelihood.
        """
        differenced = self.under(1, 0)
        about_line = OrderSearch(less_line(self.values), Differencing(0, 0, self.period), is_brief=True)
        order, coefficients, _, _ = about_line.ranked()[0]
        ar, ma, *seasonal = order.split(coefficients)
        undoing = np.concatenate([ar, np.convolve(lag_polynomial(ma), [1, -1])[1:], *seasonal])
        likelihood = Likelihood(self.values, differenced.differencing, True, most_exact_work=MOST_EXACT_WORK)
        times = _kept_by_all(likelihood.gaps.missing, differenced.differencing)
        try:
            deviance = likelihood.deviance_of(times, order._replace(ma=order.ma + 1), undoing)
        except np.linalg.LinAlgError:  # The noise about the line has a unit root, so the line has lost.
            return -math.inf
        return differenced.comparable_bic - deviance - math.log(likelihood.n) * (sum(order) + 1)

    def under(self, d: int, seasonal_d: int) -> OrderSearch:
        differencing = Differencing(d, seasonal_d, self.period)
        if differencing not in self._made:
            self._made[differencing] = OrderSearch(self.values, differencing, is_brief=True)
        return self._made[differencing]
