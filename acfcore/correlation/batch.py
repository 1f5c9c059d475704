"""The ACF, the Ljung-Box test and the autocorrelation time of many series at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.correlation.autocorrelation import autocorrelation_times, lags_for_time
from acfcore.correlation.portmanteau import upper_tail
from acfcore.errors import SeriesError
from acfcore.series.observations import FEWEST_VALUES, SAFE_MAGNITUDES, observe

VALUES_AT_ONCE = 65_536  # so that the work stays in the processor's cache


@dataclass(frozen=True, eq=False)
class Batch:
    """A row for each series, which holds NaN where `refusals` has a reason under its number.

    `r` and `sizes` run over lags 0..K, as in `LaggedSums`.
    """

    n: FloatArray
    observed: FloatArray
    r: FloatArray
    sizes: FloatArray
    times: FloatArray
    refusals: dict[int, str]

    def ljung_box(self, lags: int) -> tuple[FloatArray, FloatArray]:
        """Q over the first `lags`, and its p-value."""
        r, sizes = self.r[:, 1 : lags + 1], self.sizes[:, 1 : lags + 1]
        terms = (r * sizes) ** 2 / (sizes - np.arange(1, lags + 1))
        df = np.count_nonzero(~np.isnan(terms), axis=1).astype(float)
        q = np.where(df > 0, np.nansum(terms, axis=1) * (1 + 2 / np.maximum(self.observed, 1)), np.nan)
        return q, upper_tail(q, df)

    def bartlett_errors(self) -> FloatArray:
        """At lags 0..K; the first is of no use."""
        squares = np.nan_to_num(self.r) ** 2
        errors: FloatArray = np.sqrt(np.abs(2 * (np.cumsum(squares, axis=1) - squares) - 1) / self.sizes)
        return errors


def correlate_all(rows: Sequence[FloatArray] | FloatArray, lags: int) -> Batch:
    """Each row is a series on its calendar, with NaN at gaps and perhaps at its ends."""
    count = len(rows)
    r, sizes = np.full((2, count, lags + 1), np.nan)
    batch = Batch(np.zeros(count), np.zeros(count), r, sizes, np.full(count, np.nan), {})
    for numbers, block in _blocks(rows):
        _fill(batch, numbers, block)
    return batch


def spans(gaps: BoolArray) -> IntArray:
    """The steps from the first value to the last, along the last axis."""
    ends = gaps.argmin(axis=-1) + gaps[..., ::-1].argmin(axis=-1)
    return np.where(gaps.all(axis=-1), 0, gaps.shape[-1] - ends)


def _blocks(rows: Sequence[FloatArray] | FloatArray) -> Iterator[tuple[IntArray, FloatArray]]:
    """Copies of a few rows of like length, with their numbers."""
    is_matrix = isinstance(rows, np.ndarray)
    lengths = np.full(len(rows), len(rows[0])) if is_matrix else np.array([len(row) for row in rows])
    left = np.argsort(-lengths, kind="stable")
    while len(left):
        width = max(int(lengths[left[0]]), 1)
        numbers, left = np.split(left, [max(VALUES_AT_ONCE // width, 1)])
        if isinstance(rows, np.ndarray):
            yield numbers, np.array(rows[numbers[0] : numbers[-1] + 1], order="C")
            continue
        block = np.full((len(numbers), width), np.nan)
        for place, number in zip(block, numbers, strict=True):
            place[: lengths[number]] = rows[number]
        yield numbers, block


def _fill(batch: Batch, numbers: IntArray, block: FloatArray) -> None:
    width, gaps = block.shape[1], np.isnan(block)
    has_gaps = bool(gaps.any())
    observed = width - gaps.sum(axis=1) if has_gaps else np.full(len(block), width)
    n = spans(gaps) if has_gaps else observed
    batch.n[numbers], batch.observed[numbers] = n, observed
    refusals = _centre(block, gaps if has_gaps else None, observed)
    if refusals:
        batch.refusals.update({int(numbers[place]): reason for place, reason in refusals.items()})
        usable = ~np.isin(np.arange(len(block)), list(refusals))
        numbers, block, gaps = numbers[usable], block[usable], gaps[usable]
        observed, n = observed[usable], n[usable]
        if not len(block):
            return

    shown = min(batch.r.shape[1], width)
    lags = np.arange(max(shown, lags_for_time(int(n.max())) + 1))
    sums, sizes = _lagged_products(block, len(lags)), np.full((1, len(lags)), float(width))
    if has_gaps:
        pairs = np.rint(_lagged_products(1.0 - gaps, len(lags)))
        sizes = np.where(pairs > 0, pairs + lags, np.nan)
    weights = sizes / sizes[:, :1]
    r = np.clip(sums / (sums[:, :1] * weights), -1, 1)
    batch.r[numbers, :shown], batch.sizes[numbers, :shown] = r[:, :shown], sizes[:, :shown]
    reaches = np.array(
        [lags_for_time(length) for length in n.tolist()] if has_gaps else [lags_for_time(width)]
    )
    # A sequence that is still positive past a series' own reach must not find its end there.
    within = (
        np.where(lags < (reaches[:, np.newaxis] + 1) // 2 * 2, r, 1.0) if has_gaps else r[:, : reaches[0] + 1]
    )
    batch.times[numbers] = autocorrelation_times(within, weights, observed)


def _centre(block: FloatArray, gaps: BoolArray | None, observed: FloatArray) -> dict[int, str]:
    """Turn the rows into deviations with zeros at gaps. Returns why each row that has no ACF has none."""
    lowest, highest = np.fmin.reduce(block, axis=1), np.fmax.reduce(block, axis=1)
    magnitude = np.maximum(np.abs(lowest), np.abs(highest))
    plain = (observed >= FEWEST_VALUES) & (magnitude > SAFE_MAGNITUDES[0]) & (magnitude < SAFE_MAGNITUDES[1])
    plain[plain] = magnitude[plain] < 1e3 * (highest[plain] - lowest[plain])
    refusals = {}
    # The few rows that are constant, extreme or far from zero get the care that a single series does.
    for place in np.flatnonzero(~plain).tolist():
        row = block[place]
        try:
            deviations = observe(row.copy()).deviations()
            row[~np.isnan(row)] = deviations[~np.isnan(deviations)]
        except SeriesError as error:
            refusals[place], row[:] = str(error), 0
    if gaps is not None:
        block[gaps] = 0
    block -= (block.sum(axis=1) / np.maximum(observed, 1))[:, np.newaxis]
    if gaps is not None:
        block[gaps] = 0
    return refusals


def _lagged_products(block: FloatArray, count: int) -> FloatArray:
    size = fft.next_fast_len(block.shape[1] + count - 1, real=True)
    spectra = fft.rfft(block, size)
    spectra *= spectra.conj()
    sums: FloatArray = fft.irfft(spectra, size)[:, :count]
    return sums
