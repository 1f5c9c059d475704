"""Choose the differences, and say why.

A unit-root test alone misjudges a series with a strong MA term or an AR root near 1. So the best model of
each differencing is scored on the same values, and ADF and KPSS are reported as evidence.
"""

from typing import NamedTuple

import numpy as np

from acfcore.arima import Differencing, OrderSearch, Searches, Stretch
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.level import SlowMovement
from acfcore.diagnosis.thresholds import TIE
from acfcore.diagnosis.unit_root import UnitRootTest, adf_test, can_be_tested, kpss_test

# A seasonal MA term of −1 undoes a seasonal difference. This stands for it, just inside the unit circle.
UNDOING_MA = -0.999


class Decision(NamedTuple):
    """`is_line` if a straight line takes the place of a difference."""

    order: int
    reason: str
    borderline: bool = False
    tests: tuple[UnitRootTest, ...] = ()
    is_line: bool = False


def exact_pattern(stretch: Stretch, period: int) -> Differencing | None:
    """The least differencing that leaves a constant, if there is one."""
    for d, seasonal_d in [(1, 0), (2, 0), (3, 0)] + [(0, 1), (1, 1)] * (period > 1):
        differencing = Differencing(d, seasonal_d, period)
        rest = differencing.apply(stretch.values)
        rest = rest[~np.isnan(rest)]
        if len(rest) >= stretch.n_observed / 3 and np.ptp(rest) <= stretch.rounding * differencing.total:
            return differencing
    return None


def is_fixed(searches: Searches, slow: SlowMovement) -> bool:
    """Whether a model with a seasonal difference takes it back, by a seasonal MA term near −1."""
    cycles, wanders = len(searches.values) / searches.period, slow.share > thresholds.VISIBLE_WANDERING
    # A few cycles beside a wandering level cannot show that a pattern is fixed, and the difference is safer.
    if wanders and cycles < thresholds.CYCLES_TO_BE_FIXED:
        return False
    search = searches.under(int(slow.share > thresholds.SLIGHT_WANDERING), 1)
    free = search.estimate(search.ranked()[0].order._replace(seasonal_ar=0, seasonal_ma=1))
    if free.coefficients[-1] < -thresholds.NEARLY_A_DIFFERENCE:
        return True
    undone = search.likelihood.evaluate(free.order, np.append(free.coefficients[:-1], UNDOING_MA))
    return bool(undone.deviance - free.at.deviance < (0 if wanders else thresholds.CLEAR_LEAD))


def choose_seasonal_d(searches: Searches, slow: SlowMovement) -> Decision:
    """Whether to difference a season that moves, or to leave it to seasonal AR and MA terms."""
    d = int(slow.share > thresholds.SLIGHT_WANDERING)
    plain, differenced = searches.under(d, 0), searches.under(d, 1)
    lead = plain.comparable_bic - differenced.comparable_bic
    if lead > 0:
        return Decision(1, _compared("a seasonal difference", lead), lead < TIE)
    if (persistence := _sum_of(plain, "seasonal_ar")) >= thresholds.NEARLY_A_DIFFERENCE:
        reason = (
            "Without a seasonal difference the best model needs seasonal AR terms that add up to "
            f"{persistence:.2f}, which is all but a difference."
        )
        return Decision(1, reason, borderline=True)
    return Decision(0, _compared("a seasonal difference", lead), -lead < TIE)


def choose_d(searches: Searches, seasonal_d: int, slow: SlowMovement, share_of_rest: float = 1.0) -> Decision:
    """A mean, a line or ordinary differences, beside `seasonal_d` seasonal ones.

    `slow` is of the values without their seasons, which hold `share_of_rest` of the series' variance.
    """
    tests = _tests(searches, 0, seasonal_d)
    choice = (
        _after_seasonal_difference(searches) if seasonal_d else _level(searches, slow, share_of_rest, tests)
    )
    order, sentences = choice.order, [_summary(tests), choice.reason]
    if order:
        tests += _tests(searches, 1, seasonal_d)
        # Only changes that themselves wander can need a second difference.
        if not seasonal_d and _wander(searches) and (lead := _lead(searches, 2, 0)) > thresholds.CLEAR_LEAD:
            sentences.append(f"A second difference lowers the BIC by {lead:,.1f} more.")
            order, tests = 2, tests + _tests(searches, 2, 0)
    return choice._replace(order=order, reason=" ".join(sentences), tests=tests)


def _level(
    searches: Searches, slow: SlowMovement, share_of_rest: float, tests: tuple[UnitRootTest, ...]
) -> Decision:
    # Of a long series, the models favour a difference for any slow movement, even one that nobody could see.
    is_under_seasons = (
        slow.share * share_of_rest < thresholds.LEAST_SHARE and bool(tests) and tests[0].rejects
    )
    if slow.is_slight or is_under_seasons:
        path = "a straight line, which is subtracted" if slow.has_line else "one level"
        return Decision(0, f"The series keeps coming back to {path}.", is_line=slow.has_line)
    lead = _lead(searches, 1, 0)
    if lead < TIE / 2:
        too_little = " That is too little, so the series is left as it is." * (lead > 0)
        return Decision(0, _compared("a difference", lead) + too_little, lead > -TIE, is_line=slow.is_line)
    if slow.has_line and slow.share_about_line < 0.5 and (line_lead := searches.lead_of_a_line()) > 0:
        reason = f"A straight line beats a difference by {line_lead:,.1f} in BIC, so the line is subtracted."
        return Decision(0, reason, borderline=line_lead < TIE, is_line=True)
    return Decision(1, _compared("a difference", lead))


def _after_seasonal_difference(searches: Searches) -> Decision:
    lead = _lead(searches, 1, 1)
    reason = _compared("a difference", lead)
    if -thresholds.CLEAR_LEAD < lead <= 0 and searches.under(0, 1).ranked()[0].at.has_constant:
        why = (
            "The series trends either way, and a difference suits both a straight trend and a wandering one."
        )
        return Decision(1, f"{reason} {why}")
    if lead <= 0 and (persistence := _sum_of(searches.under(0, 1), "ar")) >= thresholds.NEARLY_A_DIFFERENCE:
        why = f"But its AR terms add up to {persistence:.2f}, which is all but a difference."
        return Decision(1, f"{reason} {why}", borderline=True)
    return Decision(int(lead > 0), reason, -TIE < lead <= 0)


def _wander(searches: Searches) -> bool:
    changes = searches.under(1, 0)
    return _sum_of(changes, "ar") > 0.5 or _sum_of(changes, "ma") > 0.5


def _sum_of(search: OrderSearch, part: str) -> float:
    """Of the coefficients in one part of the best model."""
    order, coefficients, _, _ = search.ranked()[0]
    return float(order.split(coefficients)[order._fields.index(part)].sum())


def _lead(searches: Searches, d: int, seasonal_d: int) -> float:
    """In BIC, of the best model with `d` differences over the best with one fewer."""
    return searches.under(d - 1, seasonal_d).comparable_bic - searches.under(d, seasonal_d).comparable_bic


def _tests(searches: Searches, d: int, seasonal_d: int) -> tuple[UnitRootTest, ...]:
    """ADF and KPSS about a level and, before any ordinary difference, about a line. Gaps are closed up."""
    differencing = Differencing(d, seasonal_d, searches.period)
    values = differencing.apply(searches.values)
    values = values[~np.isnan(values)]
    if not can_be_tested(values):
        return ()
    series = f"after {differencing.in_words()}" if differencing.total else "as given"
    trends = (False,) if d else (False, True)
    return tuple(
        test(values, trend=trend, series=series) for trend in trends for test in (adf_test, kpss_test)
    )


def _summary(tests: tuple[UnitRootTest, ...]) -> str:
    if not tests:
        return "No test was run: the values are too few, or follow an exact rule with no noise."
    adf, kpss = tests[:2]
    opening = "The tests" if adf.series == "as given" else "After the seasonal difference, the tests"
    agreement = ("settle nothing", "agree", "disagree")[adf.rejects + kpss.rejects]
    return f"{opening} {agreement}: ADF {adf.verdict} ({adf.p_text}) and KPSS {kpss.verdict} ({kpss.p_text})."


def _compared(difference: str, lead: float) -> str:
    winner, other = ("with", "without") if lead > 0 else ("without", "with one")
    verdict = ", too close to call" if abs(lead) < TIE else ""
    return f"The best model {winner} {difference} beats the best {other} by {abs(lead):,.1f} in BIC{verdict}."
