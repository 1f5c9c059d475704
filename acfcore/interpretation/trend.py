"""Findings on the level: a trend or a unit root, a close call, or one difference too many."""

import math
from typing import Any

import numpy as np

from acfcore.arima import Differencing
from acfcore.diagnosis import Bend, differences_for, measure_slow, thresholds
from acfcore.interpretation.case import Case
from acfcore.interpretation.claims import FadesSlowly, StartsNegative
from acfcore.interpretation.findings import Advice, Finding, Obstacle, advise
from acfcore.series import (
    FEWEST_CYCLES,
    calendar_periods,
    observe,
    time_words,
)

MOST_DIFFERENCES = 2


def trend(case: Case) -> Obstacle | None:
    found, since, done = case.diagnosis, case.since, case.done
    if found.detrend and not (done.detrend or since.d or since.seasonal_d):
        return _line(case, {"detrend": True} if not case.is_differenced else {"d": done.d + 1})
    if case.is_remainder and any(test.rejects for test in found.stationarity.tests[:1]):
        return None
    if since.d >= found.d:
        if found.seasonal_d > since.seasonal_d and case.seasons and not since.d:
            return _level_beside_season(case)
        # A seasonal difference deals with the level too, and another remedy for the season does not.
        is_left = found.seasonal_d > since.seasonal_d and not since.d
        if not (is_left and case.slow.share > 2 * thresholds.VISIBLE_WANDERING):
            return None
    elif since.seasonal_d > found.seasonal_d and case.slow.share < thresholds.SLIGHT_WANDERING:
        return None
    changes = {"d": done.d + 1} if done.d < MOST_DIFFERENCES and case.survives_difference(1) else {}
    before = ""
    if case.slow.share < thresholds.SLIGHT_WANDERING or _is_under_seasons(case):
        headline = "Beneath the other movements, the level wanders."
    elif case.slow.share < thresholds.CLEAR_WANDERING:
        headline = "The level seems to wander slowly, though much of the movement is quicker."
    else:
        still = "still " * case.is_differenced
        headline = f"The series {still}has a trend or a unit root: it does not keep to one level."
    if _shows_level(case) and (bend := case.structure.bend(_power_since(case))):
        headline, before = _bend_in_words(case, bend), "So it does not keep to one level. "
    finding = _trend(case, headline, _difference(case) if changes else (), before, _short_of_two_years(case))
    return Obstacle(
        finding, changes | ({"d": found.d} if changes and case.knows_origin and found.d else {}), _share(case)
    )


def _level_beside_season(case: Case) -> Obstacle | None:
    """It needs no step of its own, but it is plain to see."""
    if (share := _share(case)) < thresholds.CLEAR_WANDERING:
        return None
    headline, after = (
        "The series does not keep to one level.",
        " The seasonal difference deals with that too.",
    )
    evidence = (
        claim.words(case.plot)
        if (claim := fade(case))
        else f"Its slow movements hold {share:.0%} of the variance."
    )
    lags, claims = (claim.lags, (claim,)) if claim else ((), ())
    return Obstacle(Finding("trend", headline, evidence + after, lags=lags, claims=claims), {}, share)


def _power_since(case: Case) -> float | None:
    return 0.0 if case.since.log else case.since.box_cox


def _shows_level(case: Case) -> bool:
    """Whether the series is drawn with the level in which the diagnosis sought a change of slope."""
    is_altered = case.is_differenced or case.done.detrend or case.structure.shifts
    return case.slow.share >= thresholds.CLEAR_WANDERING and not (is_altered or _is_under_seasons(case))


def _bend_in_words(case: Case, bend: Bend) -> str:
    steeper = max(abs(bend.before), abs(bend.after))
    before, after = (
        "is nearly level"
        if abs(slope) < thresholds.NEARLY_LEVEL * steeper
        else "rises"
        if slope > 0
        else "falls"
        for slope in (bend.before, bend.after)
    )
    if before == after:
        after += " faster" if abs(bend.after) > abs(bend.before) else " more slowly"
    when = time_words(case.structure.series, bend.place)
    return f"The trend changes its slope: the series {before} until about {when}, and then {after}."


def _is_under_seasons(case: Case) -> bool:
    """Whether seasons shape the first lags of the ACF more than the level does."""
    return bool(case.seasons) and case.structure.shares["seasons"] > case.structure.shares["level"]


def _short_of_two_years(case: Case) -> str:
    """A caution for dated values that bend, as those of one summer and one winter do."""
    series, step = case.structure.series, case.structure.series.step
    if step is None or step.unit == "trading day" or case.is_differenced or case.slow.line_share > 0.5:
        return ""
    years = len(series.values) / calendar_periods(step).get("year", math.inf)
    is_short = 0.5 < years < FEWEST_CYCLES
    return " With under two years of data, a yearly season would look the same." * is_short


def _share(case: Case) -> float:
    return case.structure.shares["level"] if not case.is_differenced else case.slow.share


def _line(case: Case, changes: dict[str, Any]) -> Obstacle:
    detrend = (advise("Remove the trend", detrend=True),)
    advice = detrend if "detrend" in changes else _difference(case) if changes else ()
    moves = "rises" if case.structure.slow.rises else "falls"
    headline = f"The series {moves} along a straight trend."
    if case.structure.shares["level"] < thresholds.SLIGHT_WANDERING:
        headline = f"Beneath the other movements, the level {moves} slowly."
    return Obstacle(_trend(case, headline, advice), changes, _share(case))


def fade(case: Case) -> FadesSlowly | None:
    """Up to lag 10, or to lag 20 if it lasts to 40, or else as far as it does."""
    lasting = (lag for lag in (40, *range(10, 1, -1)) if FadesSlowly((1, lag)).holds(case.plot))
    return FadesSlowly((1, min(last, 20))) if (last := next(lasting, None)) else None


def _trend(
    case: Case, headline: str, advice: tuple[Advice, ...], before: str = "", after: str = ""
) -> Finding:
    """Its evidence is the ACF's slow fade, where the level is the cause of that."""
    claim = None if _is_under_seasons(case) else fade(case)
    if claim and (case.slow.share >= thresholds.SLIGHT_WANDERING or claim.lags[-1] >= 10):
        evidence = before + claim.words(case.plot) + after
        return Finding("trend", headline, evidence, advice, lags=claim.lags, claims=(claim,))
    return Finding("trend", headline, before + _other_evidence(case) + after, advice)


def _other_evidence(case: Case) -> str:
    is_hidden = _is_under_seasons(case)
    if case.slow.has_line:
        return f"A straight line accounts for {case.slow.line_share:.0%} of the variance."
    if case.diagnosis.detrend:
        return "The season hides that in the ACF." if is_hidden else "The ACF hardly shows so small a trend."
    cause = "The season hides that in the ACF" if is_hidden else "The ACF does not show that well"
    return f"{cause}, but models fit better after a difference."


def _difference(case: Case) -> tuple[Advice, ...]:
    return (advise("Difference again" if case.done.d else "Difference once", d=case.done.d + 1),)


def split_on_differencing(case: Case) -> Finding | None:
    """Its difference is only an alternative, so that no main button takes it."""
    found = case.diagnosis
    is_open = case.workings.d_is_split and case.since.d == found.d and not case.done.detrend
    if not is_open or case.done.d >= MOST_DIFFERENCES or not case.survives_difference(1):
        return None
    evidence = "A wandering level fits almost as well as a steady one, so the series is left as it is."
    return Finding(
        "split", "The evidence for differencing at lag 1 is split.", evidence, (), _difference(case)
    )


def _needs_its_difference(case: Case) -> bool:
    """By the diagnosis' own rule, on the series that summing gives back."""
    period = case.done.period or 1
    summed = observe(
        Differencing(1, 1, period).undo(
            np.append(
                np.zeros(period + 1),
                case.filled + case.series.mean / (case.series.highest - case.series.lowest),
            )
        )
    )
    return len(case.filled) > 3 * period and bool(differences_for(summed, period, 1).ordinary.order)


def overdifferenced(case: Case) -> Finding | None:
    found, since, acf = case.diagnosis, case.since, case.plot.acf
    claim = StartsNegative((1,))
    is_negative, evidence = claim.holds(case.plot), claim.words(case.plot)
    undo = (advise("Undo one difference", d=case.done.d - 1),) if case.done.d else ()
    if since.d > found.d:
        has_cause = (
            found.shifts or found.detrend or case.workings.d_is_split or found.seasonal_d > since.seasonal_d
        )
        if has_cause and since.d == found.d + 1:
            return None
        evidence = evidence if is_negative else "Without it, the series already keeps to one level."
        headline = "This looks like one difference too many."
        return Finding(
            "overdifferenced",
            headline,
            evidence,
            undo,
            lags=(1,) * is_negative,
            claims=(claim,) * is_negative,
        )
    if (
        (case.knows_origin and case.is_differenced)
        or not is_negative
        or acf.values[0] > -0.35
        or case.series.n_observed < 30
    ):
        return None
    # Summing undoes a difference. If the sums hold a steady level, none was needed.
    if case.done.seasonal_d and case.done.d and _needs_its_difference(case):
        return None
    by_chance = 0.01 + 6 / len(case.filled)  # differenced noise passes this about twice in 100
    if case.series.has_gaps or measure_slow(np.cumsum(case.filled)).share_about_line > by_chance:
        return None
    headline = (
        "This looks like one difference too many."
        if undo
        else "If this series was differenced, that was once too often."
    )
    return Finding("overdifferenced", headline, evidence, undo, lags=(1,), claims=(claim,))
