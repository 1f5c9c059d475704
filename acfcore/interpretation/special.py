"""Findings on series to which no AR or MA model applies as it stands."""

import numpy as np

from acfcore.correlation import ROBUST
from acfcore.interpretation.case import Case
from acfcore.interpretation.claims import FallsStraight, Lingers
from acfcore.interpretation.findings import Finding, advise
from acfcore.phrases import amount, counted, listed
from acfcore.series import time_words

MOST_POINTS = 4_096
EXPLOSIVE_GROWTH = 30
MOST_EXCEPTIONS = 2
WIDEST_WINDOW = 60
FEWEST_LINGERING_LAGS = 6


def nearly_constant(case: Case) -> Finding | None:
    series = case.series
    present = np.flatnonzero(~np.isnan(series.values))
    usual = np.sort(series.values[present[: 2 * MOST_EXCEPTIONS + 1]])[min(MOST_EXCEPTIONS, len(present) - 1)]
    others = present[series.values[present] != usual]
    if len(others) > MOST_EXCEPTIONS or len(present) < 10:
        return None
    where = listed([time_words(series, place) for place in others.tolist()])
    return Finding(
        "outliers",
        f"No ACF can be read: but for {counted(len(others), 'value')}, the series is constant.",
        f"It is {amount(usual)} everywhere except at {where}, and a constant has no correlations.",
    )


def explosion(case: Case) -> Finding | None:
    """Geometric growth leaves all the variance in the last few values."""
    values = case.series.values
    quarters = np.array_split(values[:: -(-len(values) // MOST_POINTS)] / 2, 4)
    if len(values) < 20:
        return None
    second, third, last = (float(np.fmax.reduce(part) - np.fmin.reduce(part)) for part in quarters[1:])
    if not (second < third / EXPLOSIVE_GROWTH and third < last / EXPLOSIVE_GROWTH):
        return None
    can_take_logs = case.series.lowest > 0 and not (case.done.log or case.done.box_cox or case.is_differenced)
    return Finding(
        "trend",
        "The series grows explosively.",
        f"Its swings grow over {EXPLOSIVE_GROWTH**2}-fold in its second half, so the ACF "
        "reflects only the last values, and no difference makes it stationary.",
        (advise("Take logs", log=True),) * can_take_logs,
    )


def exact(case: Case) -> Finding | None:
    """A pattern with no noise. It gets no button, as the last one would leave a constant."""
    found = case.diagnosis
    if not case.workings.is_exact:
        return None
    evidence = "It has no noise, so its ACF only reflects that pattern, and there is nothing to model."
    if found.seasons:
        spans = listed([case.span(season.period) for season in found.seasons])
        trend, dated = ", on a trend" * case.structure.slow.has_line, case.structure.calendar
        but_for = f", but for {listed([each.words for each in dated])}" * bool(dated)
        return Finding("seasonal", f"The series repeats exactly every {spans}{trend}{but_for}.", evidence)
    if found.shifts:
        return Finding(
            "level-shift", f"The series is constant but for {counted(len(found.shifts), 'step')}.", evidence
        )
    shape = (
        "an exact straight line" if found.d == 1 and not (found.log or found.box_cox) else "an exact curve"
    )
    return Finding(
        "trend", f"The series {'rises' if case.structure.slow.rises else 'falls'} along {shape}.", evidence
    )


def intermittent(case: Case) -> Finding | None:
    series = case.structure.series
    if not case.diagnosis.intermittent or not case.has_own_times:
        return None
    count = int(np.count_nonzero(series.values > 0))
    is_robust = case.plot.se == ROBUST.name
    bands = "The robust SE allows for that." if is_robust else "The usual bands do not allow for that."
    return Finding(
        "intermittent",
        f"The series is intermittent: {1 - count / series.n_observed:.0%} of its values are zero.",
        f"Each correlation rests on the pairs among the other {count:,}, so a chance meeting of two large "
        f"ones can make a spike. {bands}",
        () if is_robust else (advise("Use the robust SE", se=ROBUST.name),),
    )


def ruled_out_season(case: Case) -> Finding | None:
    """A regular pattern in a series that was said to have no season."""
    if not (ignored := case.structure.ignored) or case.done.remove_seasons:
        return None
    period = round(ignored[0])
    return Finding(
        "cycle",
        f"A pattern repeats every {case.span(ignored[0])}.",
        "The period is set to none, but the pattern is as regular as a season.",
        (advise(f"Set the period to {period}", period=period),),
    )


def long_memory(case: Case) -> Finding | None:
    memory, acf = case.diagnosis.long_memory, case.plot.acf
    if not memory or case.since.d or case.since.seasonal_d:
        return None
    run = int(np.argmin(np.append(acf.values > 0, False)))
    late = max((lag for lag in acf.spikes() if lag <= min(run, 40)), default=0)
    if late < FEWEST_LINGERING_LAGS or not (claim := Lingers((1, late))).holds(case.plot):
        return None
    return Finding(
        "long-memory",
        "The series has long memory.",
        f"{claim.words(case.plot)} Yet the series comes back to its level. That suits a fractional "
        f"difference of about {memory:g}, and a whole one would be too much.",
        lags=claim.lags,
        claims=(claim,),
    )


def is_memory_alone(case: Case) -> bool:
    """Whether long memory accounts for the short lags too: by itself it makes lag 1 d/(1 − d)."""
    memory = case.diagnosis.long_memory or 0
    # A mixed model would only be imitating it.
    return bool(case.plot.acf.values[0] < memory / (1 - memory) + 0.15 or case.models[0].kind == "mixed")


def smoothed(case: Case) -> Finding | None:
    """A rolling mean of noise over w steps has an ACF that falls along a straight line to zero at lag w."""
    sums, n = case.plot.sums, case.series.n_observed
    r, lags = sums.r[1:], np.arange(1, len(sums.r))
    windows = np.arange(3, min(WIDEST_WINDOW, len(r) - 2, n // 15) + 1)
    if not len(windows) or np.isnan(r).any():
        return None
    misfits = np.abs(r - np.maximum(1 - lags / windows[:, np.newaxis], 0)) * (
        lags <= 2 * windows[:, np.newaxis]
    )
    window = int(windows[(misfits**2).sum(axis=1).argmin()])
    pacf = case.plot.pacf.values
    # Its PACF springs back to almost ½ just after the window, as that of no fading process does.
    near = [each for each in range(max(3, window - 2), window + 3) if each < len(pacf) and each in windows]
    window = max(near, key=lambda each: pacf[each] - pacf[each - 1], default=0)
    if not window or pacf[window] < 0.3 or not (claim := FallsStraight((1, window))).holds(case.plot):
        return None
    # The seasonal difference of a wandering level is a rolling sum of its steps, which the reading itself
    # made.
    if case.done.seasonal_d and window == case.done.period:
        return None
    return Finding(
        "ma",
        f"It looks like an MA({window - 1}) process, as if smoothed by a rolling mean of {window} values.",
        f"{claim.words(case.plot)} Smoothing makes such correlations by itself, so use the unsmoothed values "
        "if you have them.",
        lags=claim.lags,
        claims=(claim,),
        order=(0, window - 1),
    )
