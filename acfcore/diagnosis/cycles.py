"""Cycles: waves that keep to no fixed lag, as sunspots do, and beats that jitter, as a heart does."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import autocorrelations, filled_remainder, power_of
from acfcore.diagnosis import thresholds

# To bound the work, a cycle is sought up to this length, and a beat is followed over so many of its latest.
LONGEST_CYCLE = 1_000
MOST_BEATS = 40
# A cycle may be this many times as long or as short as the lag of the ACF's rebound.
LEEWAY = 1.3


class Rebound(NamedTuple):
    """The ACF `r` from lag 0, which falls to the lag `trough` and comes back at the lag `peak`."""

    r: FloatArray
    trough: int
    peak: int


def find_cycle(values: FloatArray) -> float | None:
    """The length of a wave about the trend, if the ACF goes clearly below zero and comes clearly back."""
    rest = filled_remainder(values)
    if (rebound := _highest_rebound(rest)) is None:
        return None
    r, trough, peak = rebound
    # Bartlett's standard error, were the ACF to end where it first reaches zero.
    first_negative = np.argmax(r < 0)
    error = np.sqrt((1 + 2 * np.sum(r[1:first_negative] ** 2)) / len(rest))
    if_long, if_short = thresholds.CLEAR_REBOUND
    least_peak = np.clip(2.5 * error, if_long, if_short)
    if r[peak] < least_peak or r[trough] > -max(thresholds.CLEAR_TROUGH, 2 * error):
        return None
    # The periodogram gives the length between whole lags.
    size = fft.next_fast_len(max(4 * len(rest), 2048), real=True)
    low, high = int(size / (LEEWAY * peak)) + 1, int(LEEWAY * size / peak) + 2
    return int(size) / (low + int(power_of(rest, size)[low:high].argmax()))


def find_beat(values: FloatArray) -> float | None:
    """The mean length of a shape that comes back again and again, but each time a little early or late.

    Each beat is slid along the next until they match. In a season, sliding gains little over one fixed lag.
    """
    rest = filled_remainder(values)
    rebound = _highest_rebound(rest)
    if (
        rebound is None
        or not thresholds.SHORTEST_FRACTIONAL <= rebound.peak <= len(rest) / thresholds.FEWEST_BEATS
    ):
        return None
    length = rebound.peak
    lags = np.arange(round(length / LEEWAY), round(length * LEEWAY) + 1)
    windows = sliding_window_view(rest, length)
    starts = np.arange(0, len(windows) - lags[-1], length)[-MOST_BEATS:]
    # A row for each beat, and a column for each lag.
    misfits = np.array([1 - _unit(windows[start + lags]) @ _unit(windows[start]) for start in starts])
    sliding, fixed = np.median(misfits.min(axis=1)), np.median(misfits, axis=0).min()
    if sliding > thresholds.MISFIT_OF_A_BEAT or sliding >= fixed / 2:
        return None
    return float(lags[misfits.argmin(axis=1)].mean())


def beat_height(values: FloatArray, length: float) -> float:
    """From the low point to the high point of a usual beat."""
    present, size = values[~np.isnan(values)], round(length)
    beats = present[: len(present) // size * size].reshape(-1, size)
    return float(np.median(np.ptp(beats, axis=1))) if len(beats) else 0.0


def _highest_rebound(centred: FloatArray) -> Rebound | None:
    """The first of the ACF's peaks that is nearly its highest, as the later ones are multiples of that."""
    n = len(centred)
    r = autocorrelations(centred, min(n // 2, round(LEEWAY * LONGEST_CYCLE)))
    below, longest = int(np.argmax(r < 0)), min(int(n / thresholds.FEWEST_CYCLES_OF_A_WAVE), LONGEST_CYCLE)
    if not 0 < below < longest or (highest := r[below : longest + 1].max()) <= 0:
        return None
    first = below + int(np.argmax(r[below:] >= thresholds.NEARLY_THE_HIGHEST * highest))
    peak = first + int(r[first : round(LEEWAY * first) + 1].argmax())
    return Rebound(r, int(r[:peak].argmin()), peak) if 3 <= peak <= longest else None


def _unit(windows: FloatArray) -> FloatArray:
    """Each window is centred and of length 1, so that the product of two is their correlation."""
    centred = windows - windows.mean(axis=-1, keepdims=True)
    return np.asarray(centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-300))
