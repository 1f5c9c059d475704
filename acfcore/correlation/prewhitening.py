"""Remove from a series what its own past predicts."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from acfcore.arrays import FloatArray, IntArray
from acfcore.correlation.defaults import r_rule
from acfcore.errors import SeriesError

FEWEST_VALUES = 20
HIGHEST_ORDER = 110
VALUES_PER_COEFFICIENT = 5
MOST_FITTED_ROWS = 20_000
LEAST_UNEXPLAINED = 1e-18


def whiten(values: FloatArray, period: int | None, name: str) -> tuple[FloatArray, int]:
    """The residuals of an autoregression, NaN where a past value is missing, and its order.

    The order has the least AIC. The fit is by least squares, which unlike Yule-Walker copes with
    trends and unit roots. `values` are standardised.
    """
    runs = _run_lengths(values)
    observed = int(np.count_nonzero(runs))
    if observed < FEWEST_VALUES:
        raise SeriesError(
            f"Prewhitening needs at least {FEWEST_VALUES} values, and {name} has {observed}. Turn it off."
        )
    seasonal = 2 * period + 1 if period and 2 * period < HIGHEST_ORDER else 0
    highest = min(max(r_rule(observed), seasonal), observed // VALUES_PER_COEFFICIENT)
    # Each gap costs as many residuals as the order, so keep to orders that leave half of them.
    highest = min(highest, int(np.median(runs[runs > 0])) - 1)
    order = _best_order(_rows(values, runs, highest))
    rows = _rows(values, runs, order)
    constant, *ar = np.linalg.lstsq(rows[:, :-1], rows[:, -1])[0]
    residuals = np.convolve(values, np.append(1.0, -np.array(ar)), "valid") - constant
    if np.nanvar(residuals) < LEAST_UNEXPLAINED:
        raise SeriesError(
            f"The past of {name} predicts it exactly, so prewhitening leaves nothing to correlate. "
            "Turn it off."
        )
    return np.append(np.full(order, np.nan), residuals), order


def _run_lengths(values: FloatArray) -> IntArray:
    """How many values in a row are present, up to and including each time."""
    times = np.arange(len(values))
    return times - np.maximum.accumulate(np.where(np.isnan(values), times, -1))


def _rows(values: FloatArray, runs: IntArray, order: int) -> FloatArray:
    """Rows of 1, x[t−1], ..., x[t−order], x[t]. A long series gives a fixed random sample of them."""
    starts = np.flatnonzero(runs > order) - order
    if len(starts) > MOST_FITTED_ROWS:
        starts = np.random.default_rng(0).choice(starts, MOST_FITTED_ROWS, replace=False)
    newest_first = sliding_window_view(values, order + 1)[starts, ::-1]
    return np.column_stack([np.ones(len(starts)), newest_first[:, 1:], newest_first[:, 0]])


def _best_order(rows: FloatArray) -> int:
    """One QR factorisation gives the residual sum of squares of every order."""
    triangle = np.asarray(np.linalg.qr(rows, mode="r"))
    squares = np.cumsum(triangle[:0:-1, -1] ** 2)[::-1]
    variances = np.maximum(squares / len(rows), LEAST_UNEXPLAINED / 100)
    return int(np.argmin(len(rows) * np.log(variances) + 2 * np.arange(len(variances))))
