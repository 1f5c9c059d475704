"""Findings on the outliers, the shifts and the scale: what is left of each after the steps taken."""

import math
from typing import Any

import numpy as np

from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Finding, Obstacle, advise
from acfcore.interpretation.trend import fade
from acfcore.phrases import amount, listed, roughly
from acfcore.series import (
    Observations,
    label_texts,
    positions_of,
    time_words,
)

MOST_NAMED = 3
# Outliers with this share of the variance bend the whole plot, and so come first.
DOMINANT_OUTLIERS = 0.1


def outliers(case: Case) -> Obstacle | None:
    found = case.diagnosis
    places, sizes = _left(case, "outliers", case.survey.outliers, found.outlier_sizes)
    if not places:
        return None
    series, several = case.survey.series, len(places) > 1
    if several:
        headline = f"{len(places)} values are out of line with the rest."
        evidence = f"They are {listed(_runs_in_words(series, places, sizes), MOST_NAMED)}."
    else:
        headline = f"The value at {time_words(series, places[0])} is out of line with the rest."
        value, expected = series.values[places[0]], case.survey.expected_value(places[0])
        evidence = f"It is {amount(value, 4)}, where about {roughly(expected)} was expected."
    share, subject = (
        case.survey.share_of_outliers(places, found.d),
        "Such values" if several else "One such value",
    )
    if case.survey.share_of_outliers(places, case.done.d) > DOMINANT_OUTLIERS:
        evidence += f" {subject} {'distort' if several else 'distorts'} every lag of the ACF."
    elif share > DOMINANT_OUTLIERS:
        evidence += f" {subject} would distort the ACF of the differences."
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


def _runs_in_words(series: Observations, places: list[int], sizes: dict[int, float]) -> list[str]:
    """Each outlier with its value, or each run of them with its ends. The largest come first."""
    runs = [run.tolist() for run in np.split(np.array(places), np.flatnonzero(np.diff(places) > 1) + 1)]
    runs.sort(key=lambda run: -max(abs(sizes[place]) for place in run))
    words = [
        f"from {time_words(series, run[0])} to {time_words(series, run[-1])}"
        if run[1:]
        else f"at {time_words(series, run[0])} ({amount(series.values[run[0]], 4)})"
        for run in runs
    ]
    # One "at" serves a whole list of single values.
    return words if len(runs) < len(places) else [words[0], *(each.removeprefix("at ") for each in words[1:])]


def _left(
    case: Case, name: str, places: list[int], sizes: tuple[float, ...]
) -> tuple[list[int], dict[int, float]]:
    """The positions that have not been dealt with, and the size at each position."""
    taken = positions_of(case.survey.series, getattr(case.since, name), name)
    slack = int(name == "shifts")
    left = [place for place in places if all(abs(place - other) > slack for other in taken)]
    return left, dict(zip(places, sizes, strict=True))


def shifts(case: Case) -> Obstacle | None:
    found = case.diagnosis
    places, sizes = _left(case, "shifts", case.survey.shifts, found.shift_sizes)
    # A difference that was taken in place of the remedy leaves little of a shift.
    if not places or case.since.d > found.d:
        return None
    when = {place: time_words(case.survey.series, place) for place in places}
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
    elif not found.d and not case.seasons and (last := fade(case)):
        lags = (1, last)
        evidence += f" That can pass for a trend: the ACF is {acf.at(1)}, and still {acf.at(last)}."
    changes = (
        {"shifts": (*case.done.shifts, *label_texts(case.survey.series, places))}
        if case.has_own_times
        else {}
    )
    label = "Remove the shift" if len(places) == 1 else f"Remove the {len(places)} shifts"
    finding = Finding(
        "level-shift", headline, evidence, (advise(label, **changes),) if changes else (), lags=lags
    )
    return Obstacle(finding, changes, case.survey.shares["shifts"])


def _size(case: Case, shift: int) -> str:
    before, after = case.survey.levels_about(shift)
    return (
        f"{roughly(100 * abs(after / before - 1), 2)}%"
        if case.diagnosis.log
        else roughly(abs(after - before))
    )


def scale(case: Case) -> Obstacle | None:
    found, done = case.diagnosis, case.done
    is_moot = not case.knows_origin and (case.is_differenced or done.detrend or done.remove_seasons)
    if not (found.log or found.box_cox) or done.log or done.box_cox is not None or is_moot:
        return None
    changes: dict[str, Any] = {"log": True} if found.log else {"box_cox": found.box_cox}
    # A value that the scale cannot take has to go at the same time.
    if (
        case.survey.series.lowest <= 0
        and (first := outliers(case))
        and (found.log or case.survey.series.lowest < 0)
    ):
        changes |= first.changes
    name = "logs" if found.log else "square roots"
    headline = f"The swings grow with the level, so take {name}."
    finding = Finding("logs", headline, found.stationarity.log_reason, (advise(f"Take {name}", **changes),))
    return Obstacle(finding, changes, -2)
