"""Findings on what stands between a series and stationarity, and on having gone too far."""

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray
from acfcore.diagnosis.spread import log_advice
from acfcore.interpretation.case import Case
from acfcore.interpretation.filters import less_profile, normalised, ratio
from acfcore.interpretation.findings import Advice, Finding, advise
from acfcore.interpretation.level import drifts, find_level, is_flat
from acfcore.interpretation.season import Season, find_season
from acfcore.phrases import signed
from acfcore.series import less_line
from acfcore.series.timeline import time_labels

MOST_DIFFERENCES = 2
MOST_PAIRS = 4_096
EXPLOSIVE_GROWTH = 30


def trend(case: Case) -> Finding | None:
    level = case.level
    if level.kind not in ("line", "wandering"):
        return None
    direction = "rises" if level.rising else "falls"
    if not case.varies(less_line(case.filled)):
        evidence = "Its ACF only reflects that trend, and a difference would leave a constant."
        return Finding("trend", f"The series {direction} along an exact straight line.", evidence)
    advice = _difference(case)
    if level.kind == "line":
        if not (case.d or case.seasonal_d or case.detrend) and _varies_about_line(case):
            advice += (advise("Remove the trend", detrend=True),)
        return Finding("trend", f"The series {direction} along a straight trend.", _slow_decay(case), advice)
    if level.doubtful:
        headline = "The series may have a trend or a unit root."
        doubt = "A stationary series with a long memory could look the same."
        return Finding("trend", headline, f"{_slow_decay(case)} {doubt}", advice)
    still = "still " if case.d or case.seasonal_d else ""
    return Finding("trend", f"The series {still}has a trend or a unit root.", _slow_decay(case), advice)


def _varies_about_line(case: Case) -> bool:
    rest = less_profile(case.filled, case.season.period) if case.season else case.filled
    return case.varies(less_line(rest))


def _slow_decay(case: Case) -> str:
    acf = case.plot.acf
    run = int(np.argmin(np.append(acf.values > 0, False)))
    last = min(run, 10 if run < 40 else 20)
    if run >= 3 and acf.values[last - 1] > 0.1:
        return f"The ACF fades slowly: it is {acf.at(1)}, and still {acf.at(last)}."
    if case.level.share > 0.1:
        return f"A straight line explains {case.level.share:.0%} of the movement in its level."
    return f"Its level drifts instead of returning to one mean. The ACF is {acf.at(1)}."


def _difference(case: Case) -> tuple[Advice, ...]:
    if case.d >= MOST_DIFFERENCES or not case.survives_difference(1):
        return ()
    return (advise("Difference again" if case.d else "Difference once", d=case.d + 1),)


def borderline_trend(case: Case) -> Finding | None:
    if case.level.doubtful and case.plot.acf.values[0] > 0.5:
        evidence = f"The ACF starts high ({case.plot.acf.at(1)}), and a unit root fits almost as well."
    elif case.seasonal_d and not case.d and drifts(case.scaled):
        evidence = "The level still drifts a little, which a unit root could cause."
    else:
        return None
    return Finding("split", "The evidence for differencing at lag 1 is split.", evidence, _difference(case))


def explosion(case: Case) -> Finding | None:
    """Geometric growth leaves all the variance in the last few values, where no other rule sees a trend."""
    values = case.series.values
    quarters = np.array_split(values[:: -(-len(values) // MOST_PAIRS)] / 2, 4)
    second, third, last = (float(np.fmax.reduce(part) - np.fmin.reduce(part)) for part in quarters[1:])
    if len(values) < 20 or not (second < third / EXPLOSIVE_GROWTH and third < last / EXPLOSIVE_GROWTH):
        return None
    can_take_logs = case.series.lowest > 0 and not (case.log or case.d or case.seasonal_d)
    return Finding(
        "trend",
        "The series grows explosively.",
        f"Its swings grow over {EXPLOSIVE_GROWTH**2}-fold in its second half, so the ACF "
        "reflects only the last values, and no difference makes it stationary.",
        (advise("Take logs", log=True),) * can_take_logs,
    )


def level_shift(case: Case) -> Finding | None:
    level, index = case.level, case.series.index
    if level.kind != "shift":
        return None
    where = f"value {level.position + 1:,}"
    if isinstance(index, pd.DatetimeIndex):
        where = time_labels(index[level.position :][:1], case.series.step)[0]
    elif case.series.step and index is not None:
        where = str(index[level.position])
    return Finding(
        "level-shift",
        f"The level {'jumps' if level.rising else 'drops'} once, at about {where}.",
        f"That step explains {level.share:.0%} of the level's movement, and makes the ACF look like long "
        "memory. Analyse the two parts separately, or difference.",
        _difference(case),
    )


def seasonal(case: Case) -> Finding | None:
    if not case.season or case.seasonless:
        return None
    period = case.season.period
    evidence = _seasonal_peaks(case, period)
    advice = _seasonal_advice(case, case.season)
    if advice and case.level.kind == "steady":
        evidence += " Remove the season to see what lies beneath it."
    return Finding("seasonal", f"There is a season of {case.span(period)}.", evidence, advice)


def ruled_out_season(case: Case) -> Finding | None:
    """A regular pattern in a series that was said to have no season."""
    if not case.season or not case.seasonless:
        return None
    period = case.season.period
    return Finding(
        "cycle",
        f"A pattern repeats every {case.span(period)}.",
        "No period is set, but it is as regular as a season.",
        (advise(f"Set the period to {period}", period=period),),
    )


def _seasonal_peaks(case: Case, period: int) -> str:
    acf = case.plot.acf
    if period > acf.drawn:
        return f"Show at least {period:,} lags to see its peak in the ACF."
    if period > acf.lags:
        late, early = case.filled[period:], case.filled[:-period]
        return f"Values one cycle apart have a correlation of {signed(ratio(late @ early, late @ late))}."
    r = np.concatenate([[1.0], acf.values, [-1.0]])
    multiples = range(period, min(acf.lags, 3 * period) + 1, period)
    peaks = [lag for lag in multiples if r[lag] > max(r[lag - 1], r[lag + 1], 0)]
    if peaks[:1] == [period]:
        if acf.lags >= 6 and (r[1:7] * r[:6] < 0).all():
            return f"The ACF alternates in sign, and peaks at {acf.at(*peaks)}."
        return f"Each value resembles the one {case.span(period)} before: the ACF peaks at {acf.at(*peaks)}."
    dip = int(r[1:period].argmin()) + 1
    if r[period] > max(r[dip] + 0.05, 0):
        return f"The ACF dips to {acf.at(dip)}, and comes back to {acf.at(period)}."
    cause = "Slower movements hide" if case.level.kind == "steady" else "The trend hides"
    return f"{cause} it in the ACF, but the pattern repeats at lag {period:,}."


def _seasonal_advice(case: Case, season: Season) -> tuple[Advice, ...]:
    period = season.period
    # There is one period, so a new one would bring back a season whose means were removed at the old.
    is_taken = case.remove_seasonal_means and period % (case.period or period)
    if case.seasonal_d or is_taken or not case.survives_difference(period):
        return ()
    chosen = {} if period == case.period else {"period": period}
    difference = advise(f"Difference at lag {period}", seasonal_d=1, **chosen)
    # Means are removed before any difference is taken, so under a trend they would leave a sawtooth.
    suits = season.fixed and not case.d and case.level.kind == "steady" and case.period in (None, period)
    if suits and not case.remove_seasonal_means and _varies_about_line(case):
        return difference, advise("Remove the seasonal means", remove_seasonal_means=True, **chosen)
    return (difference,)


def logs(case: Case) -> Finding | None:
    if case.log or case.d or case.seasonal_d or case.series.lowest <= 0:
        return None
    helps, evidence = log_advice(_some_pairs(case.series.values))
    if not helps:
        return None
    headline = "The swings grow with the level, so take logs."
    return Finding("logs", headline, evidence, (advise("Take logs", log=True),))


def _some_pairs(values: FloatArray) -> FloatArray:
    """Of a long series, evenly spread pairs of neighbours, with a gap after each pair."""
    if len(values) <= 3 * MOST_PAIRS:
        return values
    starts = np.linspace(0, len(values) - 2, MOST_PAIRS).astype(int)
    return np.column_stack([values[starts], values[starts + 1], np.full(MOST_PAIRS, np.nan)]).ravel()


def overdifferenced(case: Case) -> Finding | None:
    """Summing undoes a difference. If the sums hold a steady level, no difference was needed."""
    acf = case.plot.acf
    if acf.values[0] > (-0.2 if case.d else -0.35) or acf.t[0] > -2 or case.series.n_observed < 30:
        return None
    if case.series.has_gaps:
        # Gaps break the sums, so only the ACF itself can speak.
        is_suspect = case.d and -0.6 < acf.values[0] < -0.45 and case.models[0].kind == "ma"
        return _too_many(case, "This may be one difference too many.") if is_suspect else None
    if not is_flat(np.cumsum(case.recent)):
        return None
    if not case.d:
        return _too_many(case, "If this series was differenced, that was once too often.")
    # What the reading of the undone series would be: it must not ask for the difference back.
    undone = np.zeros(len(case.scaled) + 1)
    np.cumsum(case.scaled, out=undone[1:])
    level = find_level(undone, find_season(normalised(undone[-len(case.recent) :]), case.period))
    if level.kind == "line" and case.d == 1 and not (case.seasonal_d or case.detrend):
        undo = advise("Remove the trend instead", d=0, detrend=True)
    elif level.kind == "steady" and not level.doubtful and not (case.seasonal_d and drifts(undone)):
        undo = advise("Undo one difference", d=case.d - 1)
    else:
        return None
    return _too_many(case, "This looks like one difference too many.", undo)


def _too_many(case: Case, headline: str, *advice: Advice) -> Finding:
    evidence = f"The ACF is {case.plot.acf.at(1)}, and differencing mere noise gives −0.5."
    return Finding("overdifferenced", headline, evidence, advice)
