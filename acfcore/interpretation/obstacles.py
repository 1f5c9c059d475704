"""Findings on what stands between a series and a readable correlogram, each with its remedy.

The diagnosis says what is there. These functions say what is left of it after the steps taken, in words
that are true of the plot.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from acfcore.diagnosis import DIFFERENCE, SUBTRACT, Season, measure_slow
from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Advice, Finding, advise
from acfcore.phrases import amount, listed
from acfcore.series import label_texts, positions_of, time_words

MOST_DIFFERENCES = 2
MOST_NAMED = 3
# Outliers with this share of the variance bend the whole plot, and so come first.
DOMINANT_OUTLIERS = 0.1
PLAIN_WANDERING, CLEAR_WANDERING, FAINT_WANDERING = 0.5, 0.35, 0.15


class Obstacle(NamedTuple):
    """A finding, the keywords of `transform` that remove it, and its share of the variance."""

    finding: Finding
    changes: dict[str, Any]
    share: float


def outliers(case: Case) -> Obstacle | None:
    found = case.diagnosis
    places, sizes = _left(case, "outliers", found._survey.outliers, found.outlier_sizes)
    if not places:
        return None
    series, several = found._series, len(places) > 1
    largest = sorted(places, key=lambda place: -abs(sizes[place]))
    named = [f"{time_words(series, place)} ({amount(series.values[place], 4)})" for place in largest]
    if several:
        headline = f"{len(places)} values are out of line with the rest."
        evidence = f"They are at {listed(named, MOST_NAMED)}."
    else:
        headline = f"The value at {time_words(series, places[0])} is out of line with the rest."
        value, expected = series.values[places[0]], found._survey.expected_value(places[0])
        evidence = f"It is {amount(value, 4)}, where about {amount(expected)} was expected."
    share = found._survey.share_of_outliers(places, found.d)
    if share > DOMINANT_OUTLIERS:
        evidence += (
            f" {'Such values distort' if several else 'One such value distorts'} every lag of the ACF."
        )
    if places[-1] >= len(series.values) - 2:
        evidence += " At the very end, an outlier cannot be told from the start of a new level."
    changes = {"outliers": (*case.done.outliers, *label_texts(series, places))} if case.has_own_times else {}
    label = f"Set {'them' if several else 'it'} aside" if len(places) < len(found.outliers) else ""
    label = label or f"Set the {f'{len(places)} outliers' if several else 'outlier'} aside"
    scores = advise("Show the ACF of normal scores", of="normal-scores")
    advice = (advise(label, **changes),) if changes else (scores,)
    return Obstacle(
        Finding("outliers", headline, evidence, advice),
        changes,
        math.inf if share > DOMINANT_OUTLIERS else -1,
    )


def _left(
    case: Case, name: str, places: list[int], sizes: tuple[float, ...]
) -> tuple[list[int], dict[int, float]]:
    """The positions that have not been dealt with, and the size at each position."""
    taken = positions_of(case.diagnosis._series, getattr(case.since, name), name)
    slack = int(name == "shifts")
    left = [place for place in places if all(abs(place - other) > slack for other in taken)]
    return left, dict(zip(places, sizes, strict=True))


def shifts(case: Case) -> Obstacle | None:
    found = case.diagnosis
    places, sizes = _left(case, "shifts", found._survey.shifts, found.shift_sizes)
    # A difference that was taken in place of the remedy leaves little of a shift.
    if not places or case.since.d > found.d:
        return None
    when = {place: time_words(found._series, place) for place in places}
    if len(places) == 1:
        (place,) = places
        headline = f"The level {'jumps' if sizes[place] > 0 else 'drops'} once, at {when[place]}."
        evidence = f"It {'rises' if sizes[place] > 0 else 'falls'} by about {_size(case, place)}."
    else:
        headline = f"The level shifts {'twice' if len(places) == 2 else f'{len(places)} times'}."
        moves = [
            f"{'up' if sizes[each] > 0 else 'down'} by {_size(case, each)} at {when[each]}" for each in places
        ]
        evidence = f"It goes {listed(moves, MOST_NAMED)}."
    acf, lags = case.plot.acf, tuple[int, ...]()
    if case.done.d:
        evidence += " After a difference, a shift is one extreme value."
    elif not found.d and not case.seasons and (last := _fade(case)):
        lags = (1, last)
        evidence += f" That can pass for a trend: the ACF is {acf.at(1)}, and still {acf.at(last)}."
    changes = (
        {"shifts": (*case.done.shifts, *label_texts(found._series, places))} if case.has_own_times else {}
    )
    label = "Remove the shift" if len(places) == 1 else f"Remove the {len(places)} shifts"
    finding = Finding(
        "level-shift", headline, evidence, (advise(label, **changes),) if changes else (), lags=lags
    )
    return Obstacle(finding, changes, found._survey.shares["shifts"])


def _size(case: Case, shift: int) -> str:
    before, after = case.diagnosis._survey.levels_about(shift)
    return (
        f"{amount(100 * abs(after / before - 1), 2)}%" if case.diagnosis.log else amount(abs(after - before))
    )


def scale(case: Case) -> Obstacle | None:
    found, done = case.diagnosis, case.done
    is_moot = not case.knows_origin and (case.is_differenced or done.detrend or done.remove_seasons)
    if not (found.log or found.box_cox) or done.log or done.box_cox is not None or is_moot:
        return None
    changes: dict[str, Any] = {"log": True} if found.log else {"box_cox": found.box_cox}
    # A value that the scale cannot take has to go at the same time.
    if found._series.lowest <= 0 and (first := outliers(case)) and (found.log or found._series.lowest < 0):
        changes |= first.changes
    name = "logs" if found.log else "square roots"
    headline = f"The swings grow with the level, so take {name}."
    finding = Finding("logs", headline, found.stationarity.log_reason, (advise(f"Take {name}", **changes),))
    return Obstacle(finding, changes, -2)


def seasons(case: Case) -> Obstacle | None:
    if not (left := case.seasons):
        return None
    spans = listed([case.span(season.period) for season in left])
    headline = f"There are seasons of {spans}." if left[1:] else f"There is a season of {spans}."
    evidence, lags = _peaks_of_each(case, left) if left[1:] else _peaks(case, left[0])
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
            evidence += " The pattern changes from cycle to cycle, which calls for a seasonal difference."
        elif not left[1:]:
            alternatives.append(replace(difference, label=f"{difference.label} instead"))
    if any(season.remedy == SUBTRACT and not season.is_fixed for season in left):
        evidence += " The pattern varies from cycle to cycle, so removing its average leaves a trace."
    changes = {name: value for step in advice for name, value in step.changes}
    finding = Finding("seasonal", headline, evidence, tuple(advice), tuple(alternatives), lags)
    return Obstacle(finding, changes, case.diagnosis._survey.shares["seasons"])


def _peak_near(case: Case, lag: float) -> int | None:
    """The lag itself, if the ACF there is positive and the highest of its surroundings, or nearly."""
    r, lag, reach = case.plot.acf.values, round(lag), max(1, round(min(lag, 400) / 8))
    if lag > len(r):
        return None
    around = np.append(1.0, r)[lag - reach : lag + reach + 1]
    is_top = r[lag - 1] >= around.max() - 0.02 * (reach > 1) * (r[lag - 1] > around[0] + 0.02)
    return lag if is_top and r[lag - 1] > max(min(case.plot.acf.band[lag - 1], 0.25), around[0]) else None


def _peaks(case: Case, season: Season) -> tuple[str, tuple[int, ...]]:
    acf, lag = case.plot.acf, round(season.period)
    span = season.words
    if lag > acf.drawn:
        return f"Show at least {lag:,} lags to see its peak in the ACF.", ()
    if lag > acf.lags:
        return f"Its pattern holds {season.strength:.0%} of the variance about the level.", ()
    peaks = [peak for times in (1, 2, 3) if (peak := _peak_near(case, times * season.period))]
    r = np.append(1.0, acf.values)
    if peaks[:1] == [lag]:
        if acf.lags >= 6 and (r[1:7] * r[:6] < 0).all():
            return f"The ACF alternates in sign, and peaks at {acf.at(*peaks)}.", tuple(peaks)
        return f"Each value resembles the one {span} before: the ACF peaks at {acf.at(*peaks)}.", tuple(peaks)
    dip = int(r[1:lag].argmin()) + 1
    if r[lag] > max(r[dip] + 0.05, 0):
        return f"The ACF dips to {acf.at(dip)}, and comes back to {acf.at(lag)}.", (dip, lag)
    return f"Other movements hide it in the ACF, but the pattern repeats at lag {lag:,}.", (lag,)


def _peaks_of_each(case: Case, left: list[Season]) -> tuple[str, tuple[int, ...]]:
    peaks = [peak for season in left if (peak := _peak_near(case, season.period))]
    sentences = [f"The ACF peaks at {case.plot.acf.at(*peaks)}."] if peaks else []
    for season in left:
        lag, subject = round(season.period), f"The season of {case.span(season.period)}"
        if lag > case.plot.acf.drawn:
            sentences.append(f"{subject} lies past the lags that are drawn.")
        elif lag > case.plot.acf.lags:
            sentences.append(f"{subject} holds {season.strength:.0%} of the variance about the level.")
        elif lag not in peaks:
            sentences.append(f"{subject} makes no clear peak in the ACF.")
    return " ".join(sentences), tuple(peaks)


def trend(case: Case) -> Obstacle | None:
    found, since, done = case.diagnosis, case.since, case.done
    is_line = found._is_line and not case.is_differenced
    if found.detrend and not (done.detrend or since.d or since.seasonal_d):
        return _line(case, {"detrend": True} if not case.is_differenced else {"d": done.d + 1})
    if since.d >= found.d:
        # A seasonal difference deals with the level too, and another remedy for the season does not.
        is_left = found.seasonal_d > since.seasonal_d and not since.d and not case.seasons
        if not (is_left and case.slow.share > PLAIN_WANDERING):
            return None
    elif (done.detrend and found._is_line) or (
        since.seasonal_d > found.seasonal_d and case.slow.share < FAINT_WANDERING
    ):
        return None
    changes = {"d": done.d + 1} if done.d < MOST_DIFFERENCES and case.survives_difference(1) else {}
    if is_line:
        return _line(case, changes)
    evidence, lags = _slow_decay(case)
    if case.slow.share < FAINT_WANDERING:
        headline = "Beneath the other movements, the level wanders."
    elif case.slow.share < CLEAR_WANDERING:
        headline = "The level seems to wander slowly, though much of the movement is noise."
    else:
        still = "still " * case.is_differenced
        headline = f"The series {still}has a trend or a unit root: it does not keep to one level."
    finding = Finding("trend", headline, evidence, _difference(case) if changes else (), lags=lags)
    return Obstacle(
        finding, changes | ({"d": found.d} if changes and case.knows_origin and found.d else {}), _share(case)
    )


def _share(case: Case) -> float:
    return case.diagnosis._survey.shares["level"] if not case.is_differenced else case.slow.share


def _line(case: Case, changes: dict[str, Any]) -> Obstacle:
    detrend = (advise("Remove the trend", detrend=True),)
    advice = detrend if "detrend" in changes else _difference(case) if changes else ()
    moves = "rises" if case.diagnosis._survey.slow.rises else "falls"
    headline = f"The series {moves} along a straight trend."
    if case.diagnosis._survey.shares["level"] < FAINT_WANDERING:
        headline = f"Beneath the other movements, the level {moves} slowly."
    evidence, lags = _slow_decay(case)
    alternatives = (
        (advise("Remove the trend instead", detrend=True),)
        if "d" in changes and not case.is_differenced
        else ()
    )
    return Obstacle(Finding("trend", headline, evidence, advice, alternatives, lags), changes, _share(case))


def _fade(case: Case) -> int | None:
    """A lag up to which the ACF stays clearly positive, if that is several."""
    acf = case.plot.acf
    run = int(np.argmin(np.append(acf.values > np.fmax(np.minimum(acf.band, 0.25), 0.1), False)))
    return (
        min(run, 10 if run < 40 else 20)
        if run >= 4 and acf.values[:run][:10].min() > acf.values[0] / 5
        else None
    )


def _slow_decay(case: Case) -> tuple[str, tuple[int, ...]]:
    acf = case.plot.acf
    if (last := _fade(case)) and case.slow.share >= FAINT_WANDERING:
        return f"The ACF fades slowly: it is {acf.at(1)}, and still {acf.at(last)}.", (1, last)
    if case.slow.has_line:
        return f"A straight line accounts for {case.slow.line_share:.0%} of the variance.", ()
    if case.diagnosis.detrend:
        return "The trend is small, and the ACF hardly shows it.", ()
    return "The ACF does not show that well, but models fit better after a difference.", ()


def _difference(case: Case) -> tuple[Advice, ...]:
    return (advise("Difference again" if case.done.d else "Difference once", d=case.done.d + 1),)


OBSTACLES: tuple[Callable[[Case], Obstacle | None], ...] = (outliers, scale, seasons, shifts, trend)


def split_on_differencing(case: Case) -> Finding | None:
    """Its difference is only an alternative, so that no main button takes it."""
    found = case.diagnosis
    is_open = found._d_is_split and case.since.d == found.d and not case.done.detrend
    if not is_open or case.done.d >= MOST_DIFFERENCES or not case.survives_difference(1):
        return None
    evidence = "A wandering level fits almost as well as a steady one, so the series is left as it is."
    return Finding(
        "split", "The evidence for differencing at lag 1 is split.", evidence, (), _difference(case)
    )


def overdifferenced(case: Case) -> Finding | None:
    found, since, acf = case.diagnosis, case.since, case.plot.acf
    is_negative = acf.values[0] < -0.2 and acf.t[0] < -2
    evidence = f"The ACF is {acf.at(1)}, and differencing mere noise gives −0.5."
    undo = (advise("Undo one difference", d=case.done.d - 1),) if case.done.d else ()
    if since.d > found.d:
        has_cause = found.shifts or found.detrend or found._d_is_split or found.seasonal_d > since.seasonal_d
        if has_cause and since.d == found.d + 1:
            return None
        evidence = evidence if is_negative else "Without it, the series already keeps to one level."
        headline = "This looks like one difference too many."
        return Finding("overdifferenced", headline, evidence, undo, lags=(1,) * bool(is_negative))
    if (
        (case.knows_origin and case.is_differenced)
        or not is_negative
        or acf.values[0] > -0.35
        or case.series.n_observed < 30
    ):
        return None
    # Summing undoes a difference. If the sums hold a steady level, none was needed.
    if case.series.has_gaps or measure_slow(np.cumsum(case.filled)).share_about_line > 0.05 + 4 / len(
        case.filled
    ):
        return None
    headline = (
        "This looks like one difference too many."
        if undo
        else "If this series was differenced, that was once too often."
    )
    return Finding("overdifferenced", headline, evidence, undo, lags=(1,))
