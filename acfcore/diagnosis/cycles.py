"""Cycles: waves that keep to no fixed lag, as sunspots do."""

import numpy as np
from scipy import fft

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import autocorrelations, filled_remainder, power_of


def find_cycle(stationary: FloatArray) -> float | None:
    """The length of a wave in the ACF that goes down through zero, and up again to a clear peak."""
    values = filled_remainder(stationary)
    n = len(values)
    r = autocorrelations(values, min(n // 2, 1_000))
    below = int(np.argmax(r < 0))
    above = below + int(np.argmax(r[below:] > 0))
    if not 0 < below < above:
        return None
    end = above + int(np.argmax(np.append(r[above:], -1) < 0))
    trough, peak = below + int(r[below:above].argmin()), above + int(r[above:end].argmax())
    error = np.sqrt((1 + 2 * np.sum(r[1:below] ** 2)) / n)
    regular = 3 <= peak <= n / 2.8 and 1.4 * trough <= peak <= 3 * trough
    if not regular or r[peak] < max(0.3, min(2.5 * error, 0.4)) or r[trough] > -max(0.2, 2 * error):
        return None
    size = fft.next_fast_len(max(4 * n, 2048), real=True)
    low, high = int(size / (1.3 * peak)) + 1, int(1.3 * size / peak) + 2
    return int(size) / (low + int(power_of(values, size)[low:high].argmax()))
