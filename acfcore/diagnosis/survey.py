"""Find the seasons, outliers and shifts of a series on one scale, each with the others allowed for."""

from dataclasses import dataclass

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.diagnosis.jumps import find_jumps
from acfcore.diagnosis.levels import find_shifts
from acfcore.diagnosis.periods import Periods, find_periods
from acfcore.series import Effects, Observations, estimate_effects, rescale, without

MOST_ROUNDS = 6
MOST_OUTLIERS, MOST_OUTLIER_SHARE = 50, 0.05
LEAST_ZEROS = 0.5


@dataclass(frozen=True, eq=False)
class Survey:
    """`values` are on the scale, in multiples of `unit`, and `effects` are theirs with the outliers as gaps."""

    values: FloatArray
    unit: float
    effects: Effects
    echo_period: int | None
    outliers: list[int]
    shifts: list[int]
    ignored: list[float]  # the periods that were found although seasons were ruled out


def is_intermittent(series: Observations) -> bool:
    """Demand that is zero most of the time."""
    return series.lowest == 0 and int(np.count_nonzero(series.values == 0)) > LEAST_ZEROS * series.n_observed


def survey(
    series: Observations,
    power: float | None,
    period: int | None,
    *,
    is_seasonless: bool,
    known: Survey | None = None,
) -> Survey:
    """`known` is a survey on another scale. Its outliers that this scale cannot take stay outliers."""
    outliers = [place for place in known.outliers if series.values[place] <= 0] if known else []
    scaled = rescale(without(series, outliers).values, power)
    unit = float(np.nanmax(np.abs(scaled)))
    values, shifts = scaled / unit, list[int]()
    is_sparse = is_intermittent(series)

    def seasons() -> Periods:
        kept = _with_gaps(values, outliers)
        if is_seasonless:
            return Periods(estimate_effects(series, kept, [], shifts), None)
        return find_periods(series, kept, period, shifts, may_search=not is_sparse)

    found = seasons()
    most = min(MOST_OUTLIERS, max(3, MOST_OUTLIER_SHARE * series.n_observed))
    has_sought_shifts = False
    for _ in range(0 if is_sparse else MOST_ROUNDS):
        whole = [round(each) for each in found.periods if each < 400] or [found.echo_period or 0] * bool(
            found.echo_period
        )
        jumps = find_jumps(found.effects.remainder, whole)
        # What is left right beside a shift is the rest of the same event.
        pulses, steps = ([place for place in each if all(abs(place - other) > 1 for other in shifts)] for each in jumps[:2])
        if (pulses or steps) and len(outliers + shifts + pulses + steps) <= most:
            outliers, shifts = sorted(outliers + pulses), sorted(shifts + steps)
        elif not has_sought_shifts and (steps := find_shifts(jumps.tamed)):
            has_sought_shifts, shifts = True, sorted({*shifts, *steps})
        else:
            break
        shifts = _with_values(_with_gaps(values, outliers), shifts)
        found = seasons()
    ignored = (
        find_periods(series, values, None, shifts, may_search=not is_sparse).periods if is_seasonless else []
    )
    return Survey(values, unit, found.effects, found.echo_period, outliers, shifts, ignored)


def _with_gaps(values: FloatArray, positions: list[int]) -> FloatArray:
    kept = values.copy()
    kept[positions] = np.nan
    return kept


def _with_values(values: FloatArray, shifts: list[int]) -> list[int]:
    """Each shift at the first value from there on, so that every level has one."""
    present = np.flatnonzero(~np.isnan(values))
    return [
        int(present[place])
        for place in np.unique(np.searchsorted(present, shifts))
        if 0 < place < len(present)
    ]
