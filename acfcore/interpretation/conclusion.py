"""What the series is, once no step is left to take."""

import math

import numpy as np

from acfcore.correlation.filters import block_means
from acfcore.diagnosis import thresholds
from acfcore.interpretation.case import Case
from acfcore.interpretation.claims import Claim, DiesAway
from acfcore.interpretation.findings import Finding, advise
from acfcore.interpretation.shapes import LONGEST_PLAIN_MODEL
from acfcore.phrases import amount, counted, listed, roughly
from acfcore.series import calendar_name, calendar_periods, calendar_words

BATCHES = 12
CLEAR_DRIFT = 2.2  # the t-value at 5% with so many batches


def conclusion(case: Case, verdict: Finding) -> Finding | None:
    done, is_noise = case.done, verdict.kind == "white-noise"
    spans = [case.span(period) for period in done.remove_seasons]
    events = {"a spell": len(done.spells), "an outlier": len(done.outliers), "a shift": len(done.shifts)}
    parts = [one if count == 1 else counted(count, one.split()[1]) for one, count in events.items() if count]
    parts += ["fixed seasonal means"] * done.remove_seasonal_means
    parts += ["a seasonal pattern that changes slowly"] * bool(done.seasonal_d)
    parts += [f"{'seasons' if spans[1:] else 'a season'} of {listed(spans)}"] * bool(spans)
    parts += [f"the effect of {listed([calendar_words(name) for name in done.calendar], 3)}"] * bool(
        done.calendar
    )
    if not (parts or done.d or done.detrend):
        return None
    if _is_unexplained(case, verdict):
        evidence = (
            "So a simple model would miss part of this series. Fit one all the same, and read its check."
        )
        return Finding("conclusion", "The steps leave correlation that no short model explains.", evidence)
    noise, claims = "noise" if is_noise else "correlated noise", tuple[Claim, ...]()
    if case.diagnosis.cycles and not is_noise:
        noise = f"a cycle of about {case.span(case.diagnosis.cycles[0])}"
    is_line = done.d == 1 and case.diagnosis.detrend and case.knows_origin and not done.seasonal_d
    if is_line or (done.detrend and not done.d):
        body = f"{'noise' if is_line else noise} about a straight trend"
    elif done.d > 1:
        body = "a trend whose slope wanders"
    elif done.d:
        body = "a random walk" if is_noise and not done.seasonal_d else "a wandering level"
    else:
        is_steady = is_noise or case.slow.share <= thresholds.VISIBLE_WANDERING
        claims = (DiesAway(),) * (is_steady and not done.seasonal_d and DiesAway().holds(case.plot))
        level = "a steady level" if claims else "a level that strays and comes back"
        body = noise if done.seasonal_d else f"{noise} about {level}"
    subject = "the log of the series" if done.log or done.box_cox == 0 else "the series"
    if done.box_cox:
        subject = "the square root of the series" if done.box_cox == 0.5 else "the rescaled series"
    headline = f"In all, {subject} is {body}{f', plus {listed(parts)}' * bool(parts)}."
    sentences = [_drift(case, is_line=is_line), "The next step is to fit a model."]
    if not is_line:
        return Finding("conclusion", headline, " ".join(filter(None, sentences)), claims=claims)
    sentences.insert(1, "Removing that trend would do as well as the difference, which plants an MA term.")
    instead = advise("Remove the trend instead", d=0, detrend=True)
    return Finding("conclusion", headline, " ".join(filter(None, sentences)), alternatives=(instead,))


def _is_unexplained(case: Case, verdict: Finding) -> bool:
    """A long model is to be expected of a cycle, which is explanation enough."""
    is_long = sum(verdict.order or ()) > LONGEST_PLAIN_MODEL and not case.diagnosis.cycles
    return verdict.kind == "unexplained" or is_long


def _drift(case: Case, *, is_line: bool) -> str:
    """The slope of a straight trend, or else the mean of once-differenced values."""
    done, found = case.done, case.diagnosis
    is_detrended = done.detrend and found.detrend and case.knows_origin and not case.is_differenced
    if (is_line or is_detrended) and (done.log, done.box_cox) == (found.log, found.box_cox):
        # An hour's rise is too small to picture.
        spans = [each for each in calendar_periods(case.series.step).values() if each < len(case.scaled) / 2]
        steps = max(spans, default=1)
        return _pace(case, case.structure.slope * steps, steps)
    if done.d + done.seasonal_d != 1 or done.detrend or done.remove_mean:
        return ""
    batches = block_means(case.scaled, max(1, len(case.scaled) // BATCHES))
    batches = batches[~np.isnan(batches)]
    mean = abs(case.series.mean / case.series.scale)
    if is_line or (len(batches) > 2 and mean * math.sqrt(len(batches) - 1) > CLEAR_DRIFT * batches.std()):
        return _pace(case, case.series.mean, (done.period or 1) if done.seasonal_d else 1)
    if case.knows_origin and done.d and case.structure.slow.line_share > 0.5:
        moves = "rises" if case.structure.slow.rises else "falls"
        return f"It has no clear drift: it {moves} overall, but a wandering level can do that by chance."
    return "It has no clear drift."


def _pace(case: Case, change: float, steps: float) -> str:
    done, name = case.done, calendar_name(case.series.step, steps)
    span = f"1 {name}" if name else case.span(steps)
    every = (
        f"a {span[2:]}" if span.startswith("1 ") and span != "1 hour" else f"every {span.removeprefix('1 ')}"
    )
    if done.box_cox or (done.log and abs(change) >= 1):
        pace = ""
    elif done.log:
        pace = f" by about {amount(100 * abs(math.expm1(change)), 2)}% {every}"
    else:
        pace = f" by about {roughly(abs(change))} {every}"
    return f"It has a drift: on average it {'rises' if change > 0 else 'falls'}{pace}."
