"""Prepare values for a judgement: bound their length, fill their gaps, and filter out the short lags."""

import numpy as np
from scipy import fft

from acfcore.arrays import FloatArray
from acfcore.correlation.autoregression import fit_autoregression
from acfcore.correlation.kernel import lagged_products
from acfcore.series import less_line


def recent_values(values: FloatArray, size: int) -> FloatArray:
    """The latest values that vary, gaps included, centred and scaled to lie within ±1."""
    recent = values[-size:]
    if len(recent) < len(values) and not _is_lively(recent):
        stretches = (
            values[start : start + size] for start in np.linspace(len(values) - size, 0, 16).astype(int)
        )
        recent = next(filter(_is_lively, stretches), recent)
    return normalised(values if np.isnan(recent).all() else recent)


def filled_remainder(remainder: FloatArray, most: int = 32_768) -> FloatArray:
    """The latest values, within ±1, with no gap and no line."""
    return less_line(bridged(recent_values(remainder, most)))


def _is_lively(values: FloatArray) -> bool:
    """A long series may end in an outage, or with a stuck sensor."""
    return bool(np.mean((values[1:] > values[:-1]) | (values[1:] < values[:-1])) > 0.05)


def normalised(values: FloatArray) -> FloatArray:
    present = values[~np.isnan(values)]
    if not len(present):
        return values
    centred: FloatArray = values - present.mean()
    reach = float(present.max() - present.min())
    return centred / reach if reach else centred


def block_means(values: FloatArray, size: int) -> FloatArray:
    """Means of successive blocks; NaN for a block that is all gaps."""
    if size == 1:
        return values
    blocks = values[: len(values) // size * size].reshape(-1, size)
    means: FloatArray = blocks.sum(axis=1) / size
    if np.isnan(means).any():
        gaps = np.isnan(blocks)
        counts = size - gaps.sum(axis=1, dtype=np.int32)
        means = np.where(gaps, 0, blocks).sum(axis=1) / np.where(counts, counts, np.nan)
    return means


def bridged(values: FloatArray, period: int = 1) -> FloatArray:
    """Fill each gap with its expectation under a line, the seasonal means of `period`, and AR(1) noise.

    That is the mean for noise and a straight line for a random walk, so neither is made to look like the
    other. It is for methods that cannot skip a gap, such as a Fourier transform.
    """
    missing = np.isnan(values)
    if not missing.any():
        return values
    if period > 1 and not missing.all():
        places = np.arange(len(values)) % period
        totals = np.bincount(places[~missing], less_line(values)[~missing], period)
        season = (totals / np.maximum(np.bincount(places[~missing], minlength=period), 1))[places]
        return np.where(missing, bridged(values - season) + season, values)
    known, gaps = np.flatnonzero(~missing), np.flatnonzero(missing)
    if len(known) < 2:
        return np.full(len(values), np.nansum(values))
    rest = less_line(values)
    line = np.interp(np.arange(len(values)), known, (values - rest)[known])
    nearest = np.diff(known) == np.diff(known).min()
    half_square_step = np.mean(np.diff(rest[known])[nearest] ** 2) / 2
    rho = float(np.clip(1 - ratio(half_square_step, np.mean(rest[known] ** 2)), 0, 0.9999))
    after = np.searchsorted(known, gaps)
    left, right = known[np.maximum(after - 1, 0)], known[np.minimum(after, len(known) - 1)]
    a = np.where(left < gaps, rho ** np.abs(gaps - left), 0)
    b = np.where(right > gaps, rho ** np.abs(right - gaps), 0)
    rest[gaps] = (a * (1 - b * b) * rest[left] + b * (1 - a * a) * rest[right]) / (1 - (a * b) ** 2)
    return np.asarray(rest + line)


def autocorrelations(centred: FloatArray, lags: int) -> FloatArray:
    return scaled_to_one(lagged_products(centred, lags))


def scaled_to_one(sums: FloatArray) -> FloatArray:
    """Autocorrelations from lagged sums; those of noise if nothing varies."""
    return np.asarray(sums / sums[0] if sums[0] > 0 else np.eye(1, len(sums))[0])


def whitened(values: FloatArray, order: int) -> FloatArray:
    """What an AR model of this order leaves unexplained."""
    return fit_autoregression(values, range(1, order + 1)).residuals(values)


def power_of(values: FloatArray, size: int | None = None) -> FloatArray:
    spectrum = fft.rfft(values, size)
    return np.asarray(spectrum.real**2 + spectrum.imag**2)


def ratio(above: float | np.floating | FloatArray, below: float | np.floating | FloatArray) -> float:
    """A quotient that is zero where an exact pattern leaves nothing to divide by."""
    return float(above / below) if below > 0 else 0.0
