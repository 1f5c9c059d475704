"""Turn whatever the caller passes as a series into checked, equally spaced values."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.errors import SeriesError, whole_number
from acfcore.phrases import counted
from acfcore.series.step import Step
from acfcore.series.timeline import LOCAL_CLOCK, REMEDY, regularise, seasonal_period

FEWEST_VALUES = 3
# Inside this range even the fourth powers of deviations neither overflow nor vanish.
SAFE_MAGNITUDES = (1e-30, 1e30)


@dataclass(frozen=True, eq=False)
class Observations:
    """A series from its first value to its last, with NaN at each gap between."""

    values: FloatArray
    index: pd.Index | None
    name: str | None
    step: Step | None
    own_period: int | None
    n_observed: int
    lowest: float
    highest: float
    notes: tuple[str, ...]
    local_clock: str | None = None

    @property
    def has_gaps(self) -> bool:
        return self.n_observed < len(self.values)

    @property
    def is_uneven(self) -> bool:
        """Whether the values have times, but no step, so that a lag counts rows."""
        return any(note.endswith(REMEDY) for note in self.notes)

    @cached_property
    def scale(self) -> float:
        """The unit of `deviations`: 1, or a power of two (which divides exactly) at extreme magnitudes."""
        magnitude = max(abs(self.lowest), abs(self.highest))
        if magnitude == 0 or SAFE_MAGNITUDES[0] < magnitude < SAFE_MAGNITUDES[1]:
            return 1.0
        return math.ldexp(1.0, math.frexp(magnitude)[1] - 1)

    @cached_property
    def mean(self) -> float:
        return self._mean_of(self.values if self.scale == 1 else self.values / self.scale) * self.scale

    @property
    def is_plain(self) -> bool:
        """Whether one subtraction of the mean centres the values to full precision."""
        return not self.has_gaps and self.scale == 1 and abs(self.mean) < 1e3 * (self.highest - self.lowest)

    def deviations(self, *, center: bool = True) -> FloatArray:
        """A new array of (x − mean) / scale. A second pass removes what rounding left of the mean."""
        deviations = self.values / self.scale
        if center:
            deviations -= self.mean / self.scale
            if not self.is_plain:
                deviations -= self._mean_of(deviations)
        return deviations

    def standardised(self) -> FloatArray:
        """The values with mean 0 and variance 1."""
        deviations = self.deviations()
        deviations /= math.sqrt(self._mean_of(deviations * deviations))
        return deviations

    def period(self, given: int | None = None) -> int | None:
        """The period that the caller gave (1 means none), or else that of the dates."""
        if given is None:
            return self.own_period
        return period if (period := whole_number("period", given, least=1)) > 1 else None

    def as_series(self) -> pd.Series:
        return pd.Series(self.values, index=self.index, name=self.name, copy=True)

    def _mean_of(self, values: FloatArray) -> float:
        total = values.sum(where=~np.isnan(values)) if self.has_gaps else values.sum()
        return float(total) / self.n_observed


def observe(x: SeriesLike | Observations) -> Observations:
    """Check that `x` is a series with a correlogram: three or more numbers that vary."""
    series = x if isinstance(x, Observations) else line_up(x)
    if series.n_observed < FEWEST_VALUES:
        raise SeriesError(
            f"The series has only {counted(series.n_observed, 'value')}, and a correlation needs at least "
            f"{FEWEST_VALUES}. Use a longer series, or difference less."
        )
    if _differ_by_rounding_alone(series.lowest, series.highest):
        raise SeriesError(
            f"The series does not vary: every value is {series.lowest:.6g}. A correlation divides by the "
            "variance, so a constant has none. Choose another series, or undo the last transform."
        )
    return series


def line_up(x: SeriesLike) -> Observations:
    """Put `x` on its calendar and trim the gaps at its ends."""
    index, name, step, period, notes = None, None, None, None, tuple[str, ...]()
    if isinstance(x, pd.DataFrame) and x.shape[1] == 1:
        x = x.iloc[:, 0]
    if isinstance(x, pd.Series):
        numeric = x if x.dtype == np.float64 else pd.Series(_as_floats(x), index=x.index, name=x.name)
        regular, step, notes = regularise(numeric)
        index, name = regular.index, None if x.name is None else str(x.name)
        values = regular.to_numpy()
        # A period that was given to `read` travels in the attributes of the series.
        period = seasonal_period(x) if x.attrs else step.period if step else None
    else:
        values = _as_floats(x)

    n_observed = len(values)
    lowest, highest = (values.min(), values.max()) if n_observed else (math.nan, math.nan)
    if math.isnan(lowest):
        present = ~np.isnan(values)
        n_observed = int(np.count_nonzero(present))
        if not n_observed:
            raise SeriesError("The series has no values. Choose a column or a range that holds numbers.")
        span = slice(int(present.argmax()), len(values) - int(present[::-1].argmax()))
        notes += _gap_notes(len(values), span.stop - span.start, n_observed)
        index = (pd.RangeIndex(len(values)) if index is None else index)[span]
        values = values[span]
        lowest, highest = np.fmin.reduce(values), np.fmax.reduce(values)
    if math.isinf(lowest) or math.isinf(highest):
        raise SeriesError(
            f"Value number {np.isinf(values).argmax() + 1:,} is infinite, perhaps from a division by zero or "
            "the log of zero. Correct it, or leave it empty (NaN) to make it a gap."
        )
    zone = x.attrs.get(LOCAL_CLOCK) if isinstance(x, pd.Series) else None
    return Observations(
        values, index, name, step, period, n_observed, float(lowest), float(highest), notes, zone
    )


def _as_floats(x: SeriesLike) -> FloatArray:
    remedy = "Pass one list, array or pandas Series of numbers; acfcore.read gets one from a file."
    try:
        array = x if isinstance(x, np.ma.MaskedArray) else np.asarray(x)
        if array.dtype.kind in "cmM":
            raise TypeError(f"its values are of type {array.dtype}")
        if array.dtype.kind == "O":
            array = np.where(np.ma.getmaskarray(array) | pd.isna(np.asarray(array)), np.nan, array)
        values: FloatArray = np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError, OverflowError) as error:
        raise SeriesError(f"The series is not made of real numbers ({error}). {remedy}") from None
    # A matrix cannot have one dimension, so one row of it stands for a series too.
    if values.ndim == 2 and (values.shape[1] == 1 or (isinstance(x, np.matrix) and len(values) == 1)):
        return values.ravel()
    if values.ndim != 1:
        raise SeriesError(f"The series must have one dimension, but its shape is {values.shape}. {remedy}")
    return values


def _gap_notes(given: int, spanned: int, observed: int) -> tuple[str, ...]:
    notes = []
    if given > spanned:
        notes.append(f"Trimmed {counted(given - spanned, 'missing value')} from the ends of the series.")
    if spanned > observed:
        notes.append(
            f"The series has {counted(spanned - observed, 'gap')} among its {spanned:,} time steps. Gaps "
            "keep their place, and each lag uses the pairs in which both values are present."
        )
    return tuple(notes)


def _differ_by_rounding_alone(lowest: float, highest: float) -> bool:
    """Whether the whole spread is a few units of the last binary digit that the values carry.

    Differences of 1000, 1000.1, 1000.2 ... carry far fewer digits than a float can hold, so a
    fixed tolerance would either miss them or refuse series that truly vary about a large mean.
    """
    magnitude = max(abs(lowest), abs(highest))
    if highest - lowest > 1e-10 * magnitude:
        return False
    if highest == lowest:
        return True
    if lowest.is_integer() and highest.is_integer() and magnitude < 2**53:
        return False
    return highest - lowest <= 8 * min(_last_digit(lowest), _last_digit(highest))


def _last_digit(number: float) -> float:
    numerator, denominator = abs(number).as_integer_ratio()
    return (numerator & -numerator) / denominator
