"""The finding on the seasons that are left, in words that are true of the ACF."""

from dataclasses import replace

import numpy as np

from acfcore.diagnosis import DIFFERENCE, SUBTRACT, Season, thresholds
from acfcore.interpretation.case import Case
from acfcore.interpretation.claims import Claim, ComesBack, Peaks
from acfcore.interpretation.findings import Advice, Finding, Obstacle, advise
from acfcore.phrases import listed


def seasons(case: Case) -> Obstacle | None:
    if not (left := case.seasons):
        return None
    spans = listed([case.span(season.period) for season in left])
    share = case.structure.shares["seasons"]
    is_weak = (
        all(season.strength < thresholds.WEAK_SEASON for season in left) and share < thresholds.WEAK_SEASON
    )
    weak = "weak " * is_weak
    headline = f"There are {weak}seasons of {spans}." if left[1:] else f"There is a {weak}season of {spans}."
    evidence, claims = _peaks_of_each(case, left) if left[1:] else _peaks(case, left[0])
    advice, alternatives = list[Advice](), list[Advice]()
    if subtracted := [season.period for season in left if season.remedy == SUBTRACT]:
        label = {1: "Remove the season", 2: "Remove both seasons"}.get(len(subtracted), "Remove the seasons")
        label = label if len(subtracted) == len(left) else f"Remove the season of {case.span(subtracted[-1])}"
        advice.append(advise(label, remove_seasons=tuple(sorted({*case.done.remove_seasons, *subtracted}))))
    first, period = left[0], round(left[0].period)
    if (
        first.period == period == case.diagnosis.period
        and not case.done.seasonal_d
        and case.survives_difference(period)
    ):
        chosen = {} if period == (case.done.period or case.series.own_period) else {"period": period}
        difference = advise(f"Difference at lag {period}", seasonal_d=1, **chosen)
        if first.remedy == DIFFERENCE:
            advice.append(difference)
            which = f" of {first.words}" * bool(left[1:])
            evidence += (
                f" The pattern{which} changes from cycle to cycle, which calls for a seasonal difference."
            )
        elif not left[1:]:
            alternatives.append(replace(difference, label=f"{difference.label} instead"))
    if any(season.remedy == SUBTRACT and not season.is_fixed for season in left):
        evidence += " The pattern varies from cycle to cycle, so removing its average leaves a trace."
    changes = {name: value for step in advice for name, value in step.changes}
    lags = claims[0].lags if claims else (period,) * (not left[1:])
    finding = Finding("seasonal", headline, evidence, tuple(advice), tuple(alternatives), lags, claims=claims)
    is_hidden = is_weak and not any(_peak_near(case, season.period) for season in left)
    return Obstacle(finding, changes, -1 if is_hidden else share)


def _peak_near(case: Case, lag: float) -> int | None:
    return round(lag) if Peaks((round(lag),)).holds(case.plot) else None


def _peaks(case: Case, season: Season) -> tuple[str, tuple[Claim, ...]]:
    acf, lag = case.plot.acf, round(season.period)
    if lag > acf.drawn:
        return f"Show at least {lag:,} lags to see its peak in the ACF.", ()
    if lag > acf.lags:
        return f"Its pattern holds {season.strength:.0%} of the variance about the level.", ()
    peaks = Peaks(tuple(peak for times in (1, 2, 3) if (peak := _peak_near(case, times * season.period))))
    r = np.append(1.0, acf.values)
    if peaks.lags[:1] == (lag,):
        if acf.lags >= 6 and (r[1:7] * r[:6] < 0).all():
            return f"The ACF alternates in sign, and peaks at {acf.at(*peaks.lags)}.", (peaks,)
        return (
            f"Each value resembles the one {season.words} before: the ACF peaks at {acf.at(*peaks.lags)}.",
            (peaks,),
        )
    if (claim := ComesBack((int(r[1:lag].argmin()) + 1, lag))).holds(case.plot):
        return claim.words(case.plot), (claim,)
    return f"Other movements hide it in the ACF, but the pattern repeats at lag {lag:,}.", ()


def _peaks_of_each(case: Case, left: list[Season]) -> tuple[str, tuple[Claim, ...]]:
    acf, sentences, peaks = case.plot.acf, list[str](), list[int]()
    for season in left:
        lag, subject = round(season.period), f"The season of {case.span(season.period)}"
        if lag > acf.drawn:
            sentences.append(f"{subject} lies past the lags that are drawn.")
        elif lag > acf.lags:
            sentences.append(f"{subject} holds {season.strength:.0%} of the variance about the level.")
        elif peak := _peak_near(case, season.period) or _crest_near(case, season.period, left[0].period):
            peaks.append(peak)
        else:
            sentences.append(f"{subject} makes no clear peak in the ACF.")
    claims = (Peaks(tuple(peaks)),) * bool(peaks)
    return " ".join([*(claim.words(case.plot) for claim in claims), *sentences]), claims


def _crest_near(case: Case, period: float, shorter: float) -> int | None:
    """Beside a shorter season, a long one peaks at the nearest multiple of that: a year at 52 weeks."""
    return _peak_near(case, shorter * round(period / shorter)) if period >= 4 * shorter else None
