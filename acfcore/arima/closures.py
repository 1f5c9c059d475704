"""Places in a season at which a series has always been zero: a shop's Sundays, a solar panel's nights."""

from collections.abc import Iterable

import numpy as np

from acfcore.arrays import BoolArray, FloatArray
from acfcore.series import Clock

# A value within this share of the series' largest counts as zero, since a meter at rest reads a little noise.
NEGLIGIBLE = 1e-3
# A closure is believed if zeros that fell at random would fill some place in fewer series than this.
CHANCE = 0.01
# However rare zeros are elsewhere, a place must have been seen so many times.
FEWEST_CYCLES = 3


def closed_steps(past: FloatArray, times: Clock, periods: Iterable[float]) -> BoolArray:
    """Which of the times after `past` fall on such a place. `times` has those of the past and the future.

    >>> week = np.tile([5.0, 6, 4, 5, 7, 9, 0], 10)
    >>> np.flatnonzero(closed_steps(week, Clock(None, np.arange(84.0), None), [7])).tolist()
    [6, 13]
    """
    closed = np.zeros(len(times.steps) - len(past), bool)
    present = np.flatnonzero(~np.isnan(past))
    is_zero = np.abs(past[present]) <= NEGLIGIBLE * np.abs(past[present]).max()
    for period in periods if is_zero.any() else ():
        count = round(period)
        places = np.rint(times.cycles(period) * count).astype(np.int64) % count
        seen, zeros = (np.bincount(places[present], weights, count) for weights in (None, is_zero))
        always = (zeros == seen) & (seen >= FEWEST_CYCLES)
        # One zero is added, so that none elsewhere does not count as a chance of nought.
        share_elsewhere = (zeros[~always].sum() + 1) / (seen[~always].sum() + 1)
        closed |= (always & (count * share_elsewhere**seen < CHANCE))[places[len(past) :]]
    return closed
