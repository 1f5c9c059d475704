"""What the series is, once no step is left to take."""

import math

import numpy as np

from acfcore.correlation.filters import block_means
from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Finding
from acfcore.phrases import amount, counted, listed

BATCHES = 12
CLEAR_DRIFT = 2.2  # the t-value at 5% with so many batches


def conclusion(case: Case, verdict: Finding) -> Finding | None:
    done, is_noise = case.done, verdict.kind == "white-noise"
    parts = [f"a fixed pattern of {case.span(period)}" for period in done.remove_seasons]
    parts += ["fixed seasonal means"] * done.remove_seasonal_means
    parts += ["a seasonal pattern that changes slowly"] * bool(done.seasonal_d)
    parts += [counted(len(done.shifts), "shift")] * bool(done.shifts)
    parts += [counted(len(done.outliers), "outlier")] * bool(done.outliers)
    if not (parts or done.d or done.detrend):
        return None
    noise = "noise" if is_noise else "correlated noise"
    if (done.detrend and not done.d) or (done.d == 1 and case.diagnosis._is_line and case.knows_origin):
        body = f"{noise} about a straight trend"
    elif done.d > 1:
        body = "a trend whose slope wanders"
    elif done.d:
        body = "a random walk" if is_noise and not done.seasonal_d else "a wandering level"
    else:
        body = noise if done.seasonal_d else f"{noise} about a steady level"
    subject = "the log of the series" if done.log or done.box_cox == 0 else "the series"
    subject = "on the Box-Cox scale the series" if done.box_cox else subject
    headline = f"In all, {subject} is {body}{f', with {listed(parts)}' * bool(parts)}."
    return Finding("conclusion", headline, f"{_drift(case)} The next step is to fit a model.".strip())


def _drift(case: Case) -> str:
    """The mean of once-differenced values, whose error comes from the means of batches."""
    done = case.done
    if done.d + done.seasonal_d != 1 or done.detrend or done.remove_mean:
        return ""
    mean = case.series.mean / case.series.scale
    batches = block_means(case.scaled, max(1, len(case.scaled) // BATCHES))
    batches = batches[~np.isnan(batches)]
    if len(batches) < 3 or abs(mean) * math.sqrt(len(batches) - 1) < CLEAR_DRIFT * batches.std():
        return "It has no clear drift."
    size, span = abs(case.series.mean), case.span((done.period or 1) if done.seasonal_d else 1)
    how_much = (
        f" by about {amount(100 * abs(math.expm1(case.series.mean)), 2)}%"
        if done.log
        else f" by about {amount(size)}"
    )
    every = (
        f"a {span[2:]}" if span.startswith("1 ") and span != "1 hour" else f"every {span.removeprefix('1 ')}"
    )
    pace = "" if done.box_cox else f"{how_much} {every}"
    return f"It has a drift: on average it {'rises' if mean > 0 else 'falls'}{pace}."
