"""Sums of lagged products, on which every estimate rests.

One FFT of the whole series wastes most of its work when the lags are few, so long series are
taken in pieces that stay in the processor's cache, by whichever method suits the lag count.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from acfcore.arrays import BoolArray, FloatArray

Values = FloatArray | BoolArray
Method = Callable[[Values, int, float], FloatArray]

# Crossovers and sizes come from `python -m benchmarks.kernel --methods`.
PIECE = 32_768
DOT_PIECE = 8_192  # BLAS starts threads for longer dot products, which stall on a busy server
ROW = 8
MOST_DOT_LAGS = 10
MOST_MATRIX_LAGS = 56
MOST_DOT_WORK = 400_000
BLOCKS_AT_ONCE = 8


def lagged_products(values: Values, lags: int, shift: float = 0.0) -> FloatArray:
    """Σ (x[t] − shift)(x[t+k] − shift) for k = 0..lags. Gaps must already hold `shift`."""
    return choose_method(len(values), lags)(values, lags, shift)


def choose_method(n: int, lags: int) -> Method:
    if lags <= MOST_DOT_LAGS or n * lags <= MOST_DOT_WORK:
        return by_dot_products
    if lags <= MOST_MATRIX_LAGS:
        return by_matrix_products
    return by_block_spectra if n >= 2 * _block_size(lags) else by_one_spectrum


def by_dot_products(values: Values, lags: int, shift: float) -> FloatArray:
    size = min(DOT_PIECE, len(values))
    sums = np.zeros(lags + 1)
    for piece in _pieces(values, size, lags, shift):
        sums += np.correlate(piece, piece[:size], "valid")
    return sums


def by_matrix_products(values: Values, lags: int, shift: float) -> FloatArray:
    """Fold the series into rows; lag k is then the k-th diagonal of (rows)ᵀ(later rows)."""
    rows = -(-min(PIECE, len(values)) // ROW)
    reach = -(-lags // ROW)
    products = np.zeros((reach + 1, ROW, ROW))
    for piece in _pieces(values, rows * ROW, reach * ROW, shift):
        folded = piece.reshape(-1, ROW)
        for offset in range(reach + 1):
            products[offset] += folded[:rows].T @ folded[offset : offset + rows]
    side_by_side = np.hstack(list(products))
    sums = np.zeros(lags + 1)
    for row in range(ROW):
        sums += side_by_side[row, row : row + lags + 1]
    return sums


def by_block_spectra(values: Values, lags: int, shift: float) -> FloatArray:
    """Add the power spectra of overlapping blocks, and invert once.

    Blocks overlap by `lags` values so that no pair is lost. Pairs that lie wholly inside an
    overlap are then counted twice, and are taken off again.
    """
    size = _block_size(lags)
    overlap_size = fft.next_fast_len(2 * lags + 1, real=True)
    stride = size - 2 * lags
    power, overlap_power = np.zeros(size // 2 + 1), np.zeros(overlap_size // 2 + 1)
    at_once = min(BLOCKS_AT_ONCE, -(-len(values) // stride))
    for piece in _pieces(values, stride * at_once, lags, shift):
        blocks = sliding_window_view(piece, stride + lags)[::stride]
        power += _total_power(blocks, size)
        overlap_power += _total_power(blocks[:, stride:], overlap_size)
    sums: FloatArray = fft.irfft(power, size)[: lags + 1] - fft.irfft(overlap_power, overlap_size)[: lags + 1]
    return sums


def by_one_spectrum(values: Values, lags: int, shift: float) -> FloatArray:
    size = fft.next_fast_len(len(values) + lags, real=True)
    shifted = np.subtract(values, shift, dtype=np.float64)
    sums: FloatArray = fft.irfft(_total_power(shifted[np.newaxis], size), size)[: lags + 1]
    return sums.copy()


def _block_size(lags: int) -> int:
    return max(16_384, 1 << (8 * lags).bit_length())


def _total_power(blocks: FloatArray, size: int) -> FloatArray:
    parts = fft.rfft(blocks, size).view(np.float64)
    squares: FloatArray = np.einsum("ij,ij->j", parts, parts)
    return squares[::2] + squares[1::2]


def _pieces(values: Values, size: int, extra: int, shift: float) -> Iterator[FloatArray]:
    """Shifted runs of `size` values with the `extra` that follow, padded with zeros, in one reused buffer."""
    buffer = np.empty(size + extra)
    for start in range(0, len(values), size):
        run = values[start : start + size + extra]
        np.subtract(run, shift, out=buffer[: len(run)])
        if len(run) < len(buffer):
            buffer[len(run) :] = 0
        yield buffer
