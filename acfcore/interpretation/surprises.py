"""Findings on large surprises that the diagnosis has not set aside."""

import numpy as np

from acfcore.diagnosis import Surprise, surprises_of, thresholds
from acfcore.interpretation.case import Case
from acfcore.interpretation.events import against
from acfcore.interpretation.findings import Finding, advise
from acfcore.phrases import amount, counted
from acfcore.series import label_texts, span_of_times, time_words, too_large

# So many extreme values are a few.
FEW = 5
SCORES = advise("Show the ACF of normal scores", of="normal-scores")


def dominant(case: Case) -> Finding | None:
    """A surprise that is left in, if it is what a person sees first in the series as it was given."""
    # Among zeros, every sale is far above the rest.
    if case.done.for_transform().keys() - {"period"} or case.diagnosis.intermittent:
        return None
    surprises = surprises_of(case.diagnosis)
    # A lasting move outweighs a passing event of about its size.
    moves = (each for each in surprises if each.kind == "move" and abs(each.size / surprises[0].size) > 0.75)
    largest, series = next(moves, surprises[0] if surprises else None), case.structure.series
    if largest is None or largest.is_event:
        return None
    size, values = abs(largest.value / series.scale - largest.expected / series.scale), case.scaled
    if largest.kind == "move":
        is_dominant = bool(size > (np.nanmax(values) - np.nanmin(values)) / 3)
        return _move(case, largest) if is_dominant else None
    # The slopes of a peak belong to it, and are no rivals to it.
    first, last = largest.block
    values = case.structure.events.set_aside(values)
    others = np.append(values[: max(2 * first - last - 1, 0)], values[2 * last - first + 2 :])
    others = others[~np.isnan(others)]
    is_dominant = bool(len(others)) and size > thresholds.DOMINANT_PEAK * float(
        np.abs(others - np.median(others)).max()
    )
    return _peak(case, largest) if is_dominant else None


def _move(case: Case, move: Surprise) -> Finding:
    series = case.structure.series
    first, last = (time_words(series, place) for place in move.block)
    return Finding(
        "unusual",
        f"The series {'rises' if move.size > 0 else 'falls'} sharply between {first} and {last}.",
        f"It goes from {amount(move.expected)} to {amount(move.value)}, far faster than it usually moves. "
        "That is neither one sudden shift nor a spell that soon ends, so it stays in the series.",
    )


def _peak(case: Case, peak: Surprise) -> Finding:
    series, side = case.structure.series, "above" if peak.size > 0 else "below"
    labels, when = label_texts(series, peak.block), span_of_times(series, *peak.block)
    if peak.block.length == 1:
        headline = f"The value at {when} is far {side} the rest."
        anyway = advise("Set it aside anyway", outliers=labels[:1])
    else:
        headline = f"From {when} the series is far {side} its usual path."
        anyway = advise("Set it aside anyway", spells=(labels,))
    evidence = (
        f"It reaches {against(series, peak.value, peak.expected)}. The series has other large swings, so "
        "this "
        "may be one of them, and it is left in."
    )
    return Finding("heavy-tails", headline, evidence, alternatives=(anyway, SCORES))


def heavy_tails(case: Case) -> Finding | None:
    """A few values of the series as it is drawn that hold much of its variance."""
    centred = case.scaled - np.nanmean(case.scaled)
    places = too_large(centred).places[:FEW]
    count, share = len(places), float(centred[places] @ centred[places] / np.nansum(centred**2))
    if share < thresholds.HEAVY_SHARE:
        return None
    when = time_words(case.series, places[0])
    holds = (
        f"They hold {share:.0%} of the variance, and the largest is"
        if count > 1
        else f"It holds {share:.0%} of the variance, and is"
    )
    return Finding(
        "heavy-tails",
        f"{counted(count, 'extreme value')} {'weigh' if count > 1 else 'weighs'} heavily on the ACF.",
        f"{holds} at {when}. Check that the pattern is the same in normal scores, which use only the ranks.",
        (SCORES,),
    )
