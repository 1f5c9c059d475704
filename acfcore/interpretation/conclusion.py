"""What the series is, once no step is left to take."""

import math

import numpy as np

from acfcore.correlation.filters import block_means
from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Finding, advise
from acfcore.phrases import amount, counted, listed

BATCHES = 12
CLEAR_DRIFT = 2.2  # the t-value at 5% with so many batches


def conclusion(case: Case, verdict: Finding) -> Finding | None:
    done, is_noise = case.done, verdict.kind == "white-noise"
    spans = [case.span(period) for period in done.remove_seasons]
    events = {"an outlier": len(done.outliers), "a shift": len(done.shifts)}
    parts = [one if count == 1 else counted(count, one.split()[1]) for one, count in events.items() if count]
    parts += ["fixed seasonal means"] * done.remove_seasonal_means
    parts += ["a seasonal pattern that changes slowly"] * bool(done.seasonal_d)
    parts += [f"{'seasons' if spans[1:] else 'a season'} of {listed(spans)}"] * bool(spans)
    if not (parts or done.d or done.detrend):
        return None
    noise = "noise" if is_noise else "correlated noise"
    is_line = done.d == 1 and case.diagnosis._is_line and case.knows_origin and not done.seasonal_d
    if is_line or (done.detrend and not done.d):
        body = f"{'noise' if is_line else noise} about a straight trend"
    elif done.d > 1:
        body = "a trend whose slope wanders"
    elif done.d:
        body = "a random walk" if is_noise and not done.seasonal_d else "a wandering level"
    else:
        body = noise if done.seasonal_d else f"{noise} about a steady level"
    subject = "the log of the series" if done.log or done.box_cox == 0 else "the series"
    if done.box_cox:
        subject = "the square root of the series" if done.box_cox == 0.5 else "the rescaled series"
    headline = f"In all, {subject} is {body}{f', plus {listed(parts)}' * bool(parts)}."
    sentences = [_drift(case, is_sure=is_line), "The next step is to fit a model."]
    if not is_line:
        return Finding("conclusion", headline, " ".join(filter(None, sentences)))
    sentences.insert(1, "Removing that trend would do as well as the difference, which plants an MA term.")
    instead = advise("Remove the trend instead", d=0, detrend=True)
    return Finding("conclusion", headline, " ".join(filter(None, sentences)), alternatives=(instead,))


def _drift(case: Case, *, is_sure: bool) -> str:
    """The mean of once-differenced values, whose error comes from the means of batches."""
    done = case.done
    if done.d + done.seasonal_d != 1 or done.detrend or done.remove_mean:
        return ""
    mean = case.series.mean / case.series.scale
    batches = block_means(case.scaled, max(1, len(case.scaled) // BATCHES))
    batches = batches[~np.isnan(batches)]
    is_clear = len(batches) > 2 and abs(mean) * math.sqrt(len(batches) - 1) > CLEAR_DRIFT * batches.std()
    if not (is_sure or is_clear):
        return "It has no clear drift."
    size, span = abs(case.series.mean), case.span((done.period or 1) if done.seasonal_d else 1)
    how_much = (
        f" by about {amount(100 * abs(math.expm1(case.series.mean)), 2)}%"
        if done.log and size < 1
        else f" by about {amount(size)}"
    )
    every = (
        f"a {span[2:]}" if span.startswith("1 ") and span != "1 hour" else f"every {span.removeprefix('1 ')}"
    )
    pace = "" if done.box_cox or (done.log and size >= 1) else f"{how_much} {every}"
    return f"It has a drift: on average it {'rises' if mean > 0 else 'falls'}{pace}."
