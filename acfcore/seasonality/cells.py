"""Correlations by season and lag, from deviations laid out with a row for each cycle."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special
from scipy.linalg import lapack

from acfcore.arrays import FloatArray, IntArray

ROWS_AT_ONCE = 8192
# The ridge lets a season that is constant, or a copy of another, be conditioned on harmlessly.
RIDGE = 1e-13
LEAST_UNEXPLAINED = 1e-10


class Cells(NamedTuple):
    """Correlations and their degrees of freedom: a row for each season, a column for each lag from 1."""

    r: FloatArray
    df: FloatArray

    def p_values(self) -> FloatArray:
        """Two-sided, by the t test of a correlation coefficient."""
        p: FloatArray = special.betainc(np.maximum(self.df, 1) / 2, 0.5, 1 - self.r**2)
        return p


def periodic_acf(grid: FloatArray, lags: int) -> Cells:
    """Each season with the value k steps later, scaled by the root mean squares of the same pairs."""
    present, values = (~np.isnan(grid)).astype(float), np.nan_to_num(grid)
    squares = values * values
    products, early, late, pairs = (
        _lagged_sums(now, later, lags)
        for now, later in [(values, values), (squares, present), (present, squares), (present, present)]
    )
    norms = np.sqrt(early * late)
    r = np.divide(products, norms, out=np.full_like(norms, np.nan), where=(norms > 0) & (pairs > 2))
    return Cells(np.clip(r, -1, 1), pairs - 2)


def periodic_pacf(grid: FloatArray, lags: int) -> Cells:
    """The same, given the values between, by least squares on every run of k + 1 values without a gap."""
    period, flat = grid.shape[1], grid.ravel()
    windows = sliding_window_view(np.append(np.nan_to_num(flat), np.zeros(lags)), lags + 1)
    reaches = np.minimum(_steps_to_next_gap(flat) - 1, lags)
    seasons = [_season_pacf(windows[season::period], reaches[season::period]) for season in range(period)]
    r, runs = np.array(seasons).transpose(1, 0, 2)
    df = runs - np.arange(2, lags + 2)
    return Cells(np.where(df >= 1, np.clip(r, -1, 1), np.nan), df)


def _lagged_sums(now: FloatArray, later: FloatArray, lags: int) -> FloatArray:
    padded = np.append(later, np.zeros(lags))
    shifted = (padded[lag : lag + now.size].reshape(now.shape) for lag in range(1, lags + 1))
    return np.column_stack([np.einsum("ij,ij->j", now, values) for values in shifted])


def _steps_to_next_gap(values: FloatArray) -> IntArray:
    times = np.arange(len(values))
    return np.minimum.accumulate(np.where(np.isnan(values), times, len(values))[::-1])[::-1] - times


def _season_pacf(windows: FloatArray, reaches: IntArray) -> tuple[FloatArray, FloatArray]:
    """Work down from the longest lag, adding the runs that are long enough for each shorter one."""
    width = windows.shape[1]
    r, runs, gram = np.full(width - 1, np.nan), np.zeros(width - 1), np.zeros((width, width))
    for reach in np.unique(reaches[reaches > 0])[::-1].tolist():
        rows = np.flatnonzero(reaches == reach)
        gram = gram[: reach + 1, : reach + 1]
        for start in range(0, len(rows), ROWS_AT_ONCE):
            block = windows[rows[start : start + ROWS_AT_ONCE], : reach + 1]
            gram += block.T @ block
        runs[:reach] += len(rows)
        usable = min(reach, int(runs[0]) - 2)
        if usable > 0:
            r[:usable] = _partials(gram[: usable + 1, : usable + 1])
    return r, runs


def _partials(gram: FloatArray) -> FloatArray:
    """Variable 0 with each later one, given those between: the last row of one Cholesky factor."""
    order = np.arange(1, len(gram) + 1) % len(gram)
    norms = np.sqrt(gram.diagonal()[order])
    norms[norms == 0] = 1
    matrix = gram[order][:, order] / np.outer(norms, norms) + RIDGE * np.eye(len(gram))
    factor, failed = lapack.dpotrf(matrix, lower=1)
    if failed:
        return np.full(len(gram) - 1, np.nan)
    unexplained = np.cumsum(factor[-1, ::-1] ** 2)[:0:-1]
    is_defined = np.minimum(unexplained, factor.diagonal()[:-1] ** 2) > LEAST_UNEXPLAINED
    return np.where(is_defined, factor[-1, :-1] / np.sqrt(unexplained), np.nan)
