"""Choose d and D, and say why.

A unit-root test alone misjudges a series with a strong MA term or an AR root near 1. So unless ADF
and KPSS agree firmly, the best model of each differencing is scored on the same values, and that decides.
"""

from typing import NamedTuple

import numpy as np

from acfcore.arima.orders import Differencing
from acfcore.arima.search import Searches
from acfcore.arima.stretch import Stretch
from acfcore.diagnosis.levels import Slow
from acfcore.diagnosis.unit_root import KPSS_TABLE, UnitRootTest, adf_test, can_be_tested, kpss_test

# BIC differences below this are "not worth more than a bare mention" (Kass and Raftery 1995).
TIE = 2.0
WEAK_SEASON = 0.4
# A seasonal AR coefficient this large acts as a difference; beside another seasonal term, less does.
NEARLY_ONE, NEARLY_ONE_IN_A_PAIR = 0.95, 0.85
# A long cycle mimics a unit root in the BIC, so a difference needs this lead to overrule a firm ADF test.
FIRM_ADF, LEAD_OVER_FIRM_ADF = 0.001, 4.0
SECOND_DIFFERENCE_LEAD = 6.0
# Of the variance. Between the two, a level is left alone if it makes under half of the ACF at lag 1.
SLIGHT_SHARES, FEWEST_FOR_A_SHARE = (0.03, 0.17), 100
FEWEST_FOR_ADF = 50  # with fewer values, its failure to reject says nothing
# A seasonal MA term this near −1 undoes the difference: the pattern is fixed.
UNDOING_MA, ENOUGH_CYCLES = -0.9, 8
MANY_CYCLES, MOVING_GAIN = 20, 5.0  # so many cycles would show a moving pattern by this gain in deviance
VISIBLE_WANDERING = 0.25  # of the variance
MASKING_MA = -0.5
FIRM_UNIT_ROOT, FAR_FROM_ONE = 0.2, 0.8


class Decision(NamedTuple):
    order: int
    reason: str
    borderline: bool = False
    tests: tuple[UnitRootTest, ...] = ()


def exact_pattern(stretch: Stretch, period: int) -> Differencing | None:
    """The least differencing that leaves a constant, if there is one."""
    for d, seasonal_d in [(1, 0), (2, 0), (3, 0)] + [(0, 1), (1, 1)] * (period > 1):
        differencing = Differencing(d, seasonal_d, period)
        rest = differencing.apply(stretch.values)
        rest = rest[~np.isnan(rest)]
        if len(rest) >= stretch.n_observed / 3 and np.ptp(rest) <= stretch.rounding * differencing.total:
            return differencing
    return None


def choose_seasonal_d(searches: Searches, strength: float) -> Decision:
    """Whether to difference at the period, given the seasonal strength."""
    measured = f"Seasonal strength is {strength:.2f} on a scale from 0 to 1"
    if strength < WEAK_SEASON:
        return Decision(0, f"{measured}: too weak to need a seasonal difference.")
    plain, differenced = (
        min((searches.under(d, seasonal_d) for d in (0, 1)), key=lambda search: search.comparable_bic)
        for seasonal_d in (0, 1)
    )
    lead = plain.comparable_bic - differenced.comparable_bic
    if lead > 0:
        return Decision(1, f"{measured}. {_compared('with', 'a seasonal difference', lead)}", lead < TIE)
    best = plain.ranked()[0]
    persistence = float(best.order.split(best.coefficients)[2].sum())
    is_pair = best.order.seasonal_ar + best.order.seasonal_ma > 1
    if persistence >= (NEARLY_ONE_IN_A_PAIR if is_pair else NEARLY_ONE):
        return Decision(
            1,
            f"{measured}. Without a seasonal difference the best model needs seasonal AR terms that add up "
            f"to {persistence:.2f}, which is all but a difference.",
            persistence < NEARLY_ONE,
        )
    return Decision(0, f"{measured}. {_compared('without', 'a seasonal difference', -lead)}", -lead < TIE)


def is_undone(searches: Searches, slow: Slow) -> bool:
    """Whether the best model with a seasonal difference takes it back, as it does of a fixed pattern."""
    search = min((searches.under(d, 1) for d in (0, 1)), key=lambda search: search.comparable_bic)
    # Beside a wandering level, a few cycles cannot show that a pattern is fixed, and the difference is safer.
    cycles, wanders = len(searches.values) / searches.period, slow.share > VISIBLE_WANDERING
    if wanders and search.differencing.d and cycles < ENOUGH_CYCLES:
        return False
    best = search.ranked()[0].order
    free = search.estimate(best._replace(seasonal_ar=0, seasonal_ma=1))
    if free.coefficients[-1] < UNDOING_MA or (wanders and cycles < MANY_CYCLES):
        return bool(free.coefficients[-1] < UNDOING_MA)
    undone = search.likelihood.evaluate(free.order, np.append(free.coefficients[:-1], -0.999))
    return bool(undone.deviance - free.at.deviance < MOVING_GAIN)


def choose_d(searches: Searches, seasonal_d: int, slow: Slow | None = None) -> Decision:
    """How many ordinary differences to take beside `seasonal_d` seasonal ones."""
    tests = _tests(searches, 0, seasonal_d)
    if slow and not seasonal_d and _is_slight(slow, len(searches.values)):
        return Decision(0, f"{_summary(tests)} The series keeps coming back to one level.", tests=tests)
    first = _by_firm_tests(searches, seasonal_d, tests) or _by_models(searches, seasonal_d, tests)
    d, sentences = first.order, [_summary(tests), first.reason]
    if d:
        if not seasonal_d and tests and all(test.finds_stationary for test in tests[2:]):
            sentences.append(
                "Both tests find it stationary about a line, so removing the trend may do instead."
            )
        after = _tests(searches, 1, seasonal_d)
        tests += after
        is_settled = seasonal_d or (after and after[0].pvalue < FIRM_ADF)
        if not is_settled and (second_lead := _lead_of(searches, 2, 0)) > SECOND_DIFFERENCE_LEAD:
            sentences.append(f"A second difference lowers the BIC by {second_lead:,.1f} more.")
            d, tests = 2, tests + _tests(searches, 2, 0)
    return Decision(d, " ".join(filter(None, sentences)), first.borderline, tests)


def _is_slight(slow: Slow, n: int) -> bool:
    """Whether the wandering of the level is too little to be what the ACF shows."""
    return n >= FEWEST_FOR_A_SHARE and slow.share < np.clip(slow.lag_one / 2, *SLIGHT_SHARES) - n**-0.5


def _by_firm_tests(searches: Searches, seasonal_d: int, tests: tuple[UnitRootTest, ...]) -> Decision | None:
    """Save a search where both tests are firm, and the best model has no root near 1 to gainsay them."""
    if not tests:
        return None
    adf, kpss = tests[:2]
    if adf.pvalue < FIRM_ADF and kpss.pvalue >= KPSS_TABLE[1]:
        d = 0
    elif adf.pvalue > FIRM_UNIT_ROOT and kpss.pvalue <= KPSS_TABLE[0]:
        d = 1
    else:
        return None
    best = searches.under(d, seasonal_d).ranked()[0]
    ar, ma, _, _ = best.order.split(best.coefficients)
    return Decision(d, "") if (-ma.sum() if d else ar.sum()) < FAR_FROM_ONE else None


def _by_models(searches: Searches, seasonal_d: int, tests: tuple[UnitRootTest, ...]) -> Decision:
    lead = _lead_of(searches, 1, seasonal_d)
    is_firm = bool(tests) and tests[0].pvalue < FIRM_ADF
    is_backed = not is_firm and _speaks_for_a_difference(searches, seasonal_d, tests)
    # Where the series trends either way, a difference covers a straight trend and a wandering one.
    trends = bool(seasonal_d) and searches.under(0, seasonal_d).ranked()[0].at.has_constant
    if seasonal_d:
        # The MA terms that a seasonal difference leaves mislead ADF, so it cannot overrule the models here.
        d = int(lead > (-TIE if trends or (tests and tests[1].rejects) else 0))
    else:
        d = int(lead > (LEAD_OVER_FIRM_ADF if is_firm else 0 if is_backed else TIE))
    sentences = [_compared("with" if lead > 0 else "without", "a difference", abs(lead))]
    borderline = not d and lead > -TIE
    if lead > 0 and not d:
        sentences.append("That is too little to overrule the tests, so the series is left as it is.")
    elif d and lead < TIE and (is_backed or lead <= 0):
        why = (
            "The series trends either way, and a difference suits both a straight trend and a wandering one."
        )
        sentences.append(why if trends else "The tests tip the balance toward a difference.")
    elif tests and all(test.finds_stationary == bool(d) for test in tests[:2]):
        sentences.append("The models are followed, as both tests can miss a root that is near 1 or masked.")
        borderline = not d and abs(lead) < 3 * TIE
    return Decision(d, " ".join(sentences), borderline)


def _speaks_for_a_difference(searches: Searches, seasonal_d: int, tests: tuple[UnitRootTest, ...]) -> bool:
    """ADF is heard, or KPSS where ADF is blind: in a short series, or beside a strong negative MA term."""
    if not tests:
        return False
    adf, kpss = tests[:2]
    if len(searches.values) < FEWEST_FOR_ADF:
        return kpss.rejects
    best = searches.under(1, seasonal_d).ranked()[0]
    return not adf.rejects or (kpss.rejects and best.order.split(best.coefficients)[1].sum() < MASKING_MA)


def _lead_of(searches: Searches, d: int, seasonal_d: int) -> float:
    fewer, more = searches.under(d - 1, seasonal_d), searches.under(d, seasonal_d)
    return fewer.comparable_bic - more.comparable_bic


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


def _compared(winner: str, difference: str, lead: float) -> str:
    other = "without" if winner == "with" else "with one"
    verdict = ", too close to call" if lead < TIE else ""
    return f"The best model {winner} {difference} beats the best {other} by {lead:,.1f} in BIC{verdict}."
