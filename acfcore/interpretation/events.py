"""Findings on spells, outliers, shifts and the scale: what is left of each after the steps taken."""

from typing import Any

from acfcore.diagnosis import Block, Departure, scale_steps, thresholds
from acfcore.interpretation.case import Case
from acfcore.interpretation.claims import Claim
from acfcore.interpretation.findings import Advice, Finding, Obstacle, advise
from acfcore.interpretation.trend import fade
from acfcore.phrases import amount, listed, roughly
from acfcore.series import (
    Observations,
    label_texts,
    positions_of,
    span_of_times,
    time_words,
)

MOST_NAMED = 3
# The rank of a step that changes the plot little. Those that swamp it rank by their share of the variance.
SLIGHT = -1.0


def spells(case: Case) -> Obstacle | None:
    structure, series = case.structure, case.structure.series
    left = sorted(map(structure.departure, case.left_in(structure.spells)), key=lambda each: -abs(each.size))
    if not left:
        return None
    largest, *others = left
    headline, evidence = _spell_in_words(series, largest)
    if others:
        times = listed([f"from {span_of_times(series, *each.block)}" for each in others], 2)
        evidence += f" It also leaves its path {times}."
    blocks = sorted(each.block for each in left)
    if structure.share_of(blocks, case.done.d) > thresholds.DOMINANT_SHARE:
        evidence += f" {'Such spells distort' if others else 'Such a spell distorts'} every lag of the ACF."
    labels = [label_texts(series, block) for block in blocks]
    changes = {"spells": (*case.done.spells, *labels)} if case.has_own_times else {}
    label = f"Set the {len(left)} spells aside" if others else "Set the spell aside"
    if case.is_remainder and changes:
        # Beside the season that was removed, this may be too small to matter, so the step is left open.
        return Obstacle(
            Finding("spell", headline, evidence, alternatives=_remedy(label, changes)),
            {},
            SLIGHT,
            is_optional=True,
        )
    finding = Finding("spell", headline, evidence, _remedy(label, changes))
    return Obstacle(finding, changes, _rank(case, left))


def _spell_in_words(series: Observations, spell: Departure) -> tuple[str, str]:
    first, last = (time_words(series, place) for place in spell.block)
    side = "above" if spell.size > 0 else "below"
    peak = time_words(series, spell.peak)
    evidence = f"It is farthest off at {peak}, when it is {against(series, spell.value, spell.expected)}."
    if spell.rebound > 0.5:
        side = "above and below"
    if spell.block.last == len(series.values) - 1:
        headline = f"Since {first} the series has been far {side} its usual path, and it has not come back."
        return headline, f"{evidence} Only later values can tell whether this is a spell or a new level."
    if spell.block.first == 0:
        return f"The series starts far {side} its later path, and reaches it after {last}.", evidence
    return (
        f"From {first} to {last} the series is far {side} its usual path, and then it comes back.",
        evidence,
    )


def against(series: Observations, value: float, expected: float) -> str:
    """'3,010, where about 76,000 was expected', with the percentage of a fall if that has a meaning."""
    words = f"{amount(value, 4)}, where about {roughly(expected)} was expected"
    if series.lowest >= 0 and 0 < value < 0.9 * expected:
        return f"{words}, so {min(1 - value / expected, 0.99):.0%} less"
    return words


def outliers(case: Case) -> Obstacle | None:
    structure, series = case.structure, case.structure.series
    blocks = case.left_in([Block(place, place) for place in structure.outliers])
    left = sorted(map(structure.departure, blocks), key=lambda each: -abs(each.size))
    if not left:
        return None
    several, places = len(left) > 1, [block.first for block in blocks]
    if several:
        headline = f"{len(left)} values are out of line with the rest."
        named = [f"{time_words(series, each.peak)} ({amount(each.value, 4)})" for each in left]
        evidence = f"They are at {listed(named, MOST_NAMED)}."
    else:
        headline = f"The value at {time_words(series, places[0])} is out of line with the rest."
        evidence = f"It is {amount(left[0].value, 4)}, where about {roughly(left[0].expected)} was expected."
    subject = "Such values" if several else "One such value"
    if structure.share_of(blocks, case.done.d) > thresholds.DOMINANT_SHARE:
        evidence += f" {subject} {'distort' if several else 'distorts'} every lag of the ACF."
    elif structure.share_of(blocks, case.diagnosis.d) > thresholds.DOMINANT_SHARE:
        evidence += f" {subject} would distort the ACF of the differences."
    if places[-1] >= len(series.values) - 2:
        evidence += " At the very end, an outlier cannot be told from the start of a new level."
    changes = {"outliers": (*case.done.outliers, *label_texts(series, places))} if case.has_own_times else {}
    label = f"Set {'them' if several else 'it'} aside" if len(left) < len(structure.outliers) else ""
    label = label or f"Set the {f'{len(left)} outliers' if several else 'outlier'} aside"
    return Obstacle(
        Finding("outliers", headline, evidence, _remedy(label, changes)), changes, _rank(case, left)
    )


def _remedy(label: str, changes: dict[str, Any]) -> tuple[Advice, ...]:
    """Differences have no times of the series' own to set aside, and ranks are the next best thing."""
    return (
        advise(label, **changes) if changes else advise("Show the ACF of normal scores", of="normal-scores"),
    )


def _rank(case: Case, departures: list[Departure]) -> float:
    """Above any share of the variance if they bend the whole plot, or if one of them catches the eye."""
    structure, blocks = case.structure, [each.block for each in departures]
    share = max(structure.share_of(blocks, d) for d in {0, case.done.d})
    overshoot = max(map(structure.overshoot, blocks))
    if share > thresholds.DOMINANT_SHARE or overshoot > thresholds.DOMINANT_OVERSHOOT:
        return 1 + min(max(share, overshoot), 1)
    return SLIGHT


def shifts(case: Case) -> Obstacle | None:
    found, structure = case.diagnosis, case.structure
    taken = positions_of(structure.series, case.since.shifts, "shifts")
    sizes = dict(zip(structure.shifts, found.shift_sizes, strict=True))
    places = [place for place in sizes if all(abs(place - other) > 1 for other in taken)]
    # A difference that was taken in place of the remedy leaves little of a shift.
    if not places or case.since.d > found.d:
        return None
    when = {place: time_words(case.structure.series, place) for place in places}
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
    lags, claims = tuple[int, ...](), tuple[Claim, ...]()
    if case.done.d:
        evidence += " After a difference, a shift is one extreme value."
    elif not found.d and not case.seasons and (claim := fade(case)):
        lags, claims = claim.lags, (claim,)
        evidence += f" That can pass for a trend: the ACF is {case.plot.acf.up_to(*lags)}."
    changes = (
        {"shifts": (*case.done.shifts, *label_texts(case.structure.series, places))}
        if case.has_own_times
        else {}
    )
    label = "Remove the shift" if len(places) == 1 else f"Remove the {len(places)} shifts"
    finding = Finding(
        "level-shift",
        headline,
        evidence,
        (advise(label, **changes),) if changes else (),
        lags=lags,
        claims=claims,
    )
    # Shifts that hold most of the variance catch the eye as a spell does, and rank with it.
    share = structure.shares["shifts"]
    return Obstacle(finding, changes, share + (share > 0.5))


def _size(case: Case, shift: int) -> str:
    before, after = case.structure.levels_about(shift)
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
    changes = scale_steps(found)
    for name in changes.keys() & {"outliers", "spells"}:
        changes[name] = tuple(dict.fromkeys([*getattr(done, name), *changes[name]]))
    name = "logs" if found.log else "square roots"
    headline = f"The swings grow with the level, so take {name}."
    finding = Finding("logs", headline, found.stationarity.log_reason, (advise(f"Take {name}", **changes),))
    return Obstacle(finding, changes, SLIGHT - 1)
