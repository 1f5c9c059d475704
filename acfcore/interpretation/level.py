"""Does the level stay put, follow a line, shift once, or wander?

The answer lies in the slowest cosines of the series, which short-run dependence and seasons hardly touch
(Müller and Watson, 2008, Econometrica 76). The variance of the j-th is about 1/(c² + (πj)²), where c is 0 for
a random walk and n(1 − φ) for an AR(1), plus a floor for any noise on top.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from acfcore.arrays import FloatArray
from acfcore.interpretation.filters import (
    MOST_BLOCKS,
    MOST_RECENT,
    block_means,
    bridged,
    less_profile,
    normalised,
    ratio,
)
from acfcore.interpretation.season import Season
from acfcore.series import less_line

COSINES = 48
_FREQUENCIES = np.pi * np.arange(1, COSINES + 1)


def _spectra(reversions: list[float], knees: list[float]) -> FloatArray:
    """A row of variances for each c and each cosine at which the floor takes over."""
    return np.array([1 / (c**2 + _FREQUENCIES**2) + (np.pi * j) ** -2 for c in reversions for j in knees])


# A repeated row counts twice in the average: the plain models are the likeliest.
_WANDERING = _spectra([0], [np.inf, np.inf, 60, 30, 15, 8])
_REVERTING = _spectra([22, 30, 45, 70, 110, 200], [np.inf, np.inf, 30])
_FLAT = np.ones((1, COSINES))
_CREEPING = _spectra([0], [3, 6, 12, 24, np.inf])

# Logarithms of the odds. At EVEN_ODDS, 300 values of a random walk and of an AR(1) with φ = 0.9 are mistaken
# for each other about equally often.
EVEN_ODDS, CLEAR_ODDS, CERTAIN_ODDS = 0.2, 2.2, 5.0
SLOPE_T, CERTAIN_SLOPE_T = 4.5, 8.0
DRIFT_P = 0.01


@dataclass(frozen=True)
class Level:
    """`kind` is "steady", "line", "shift" or "wandering". A shift comes before the value at `position`."""

    kind: str
    doubtful: bool = False
    rising: bool = False
    share: float = 0.0
    position: int = 0


def find_level(values: FloatArray, season: Season | None) -> Level:
    """Judge the whole series, by block means if it is long. `values` may have gaps."""
    path, size = _path(values, season)
    if len(path) < 8 or not path.any():
        return Level("steady")
    rest = less_line(path)
    share = max(0.0, 1 - ratio(rest @ rest, path @ path))
    rising = bool((path - rest)[-1] > 0)
    if share > 1 - 1e-12:
        return Level("line", rising=rising, share=1.0)

    slow, slow_rest = _slow_power(path), _slow_power(rest)[1:]
    # Removing a line empties the first cosine, whether that was done here or before.
    odds_about_line = _odds_of_wandering(slow_rest, 1)
    odds = odds_about_line if share < 1e-12 else _odds_of_wandering(slow, 0)
    slope_t = math.sqrt(ratio(share * (path @ path), slow_rest[:12].mean()))
    sloped = slope_t > CERTAIN_SLOPE_T or (slope_t > SLOPE_T and share > 0.1)
    if season and _is_hidden(values, season, slope_t > CERTAIN_SLOPE_T):
        return Level("steady")
    if not sloped and (odds < -CLEAR_ODDS or (odds < CERTAIN_ODDS and not _is_mostly_slow(slow, path))):
        return Level("steady")
    if shift := _shift(path, share, size):
        return shift
    if sloped and odds_about_line < -1:
        return Level("line", rising=rising, share=share)
    if sloped or odds > EVEN_ODDS:
        return Level("wandering", not sloped and odds < CLEAR_ODDS, rising, share)
    return Level("steady", doubtful=True)


def is_flat(values: FloatArray) -> bool:
    """Whether, a line apart, the slowest movements are no larger than those of noise."""
    path, _ = _path(values, None)
    slow = _slow_power(less_line(path))[1 : max(8, len(path) // 6)]
    return _log_evidence(slow, _CREEPING, 1) < _log_evidence(slow, _FLAT, 1)


def drifts(values: FloatArray) -> bool:
    """Whether the two slowest cosines stand above the next twelve, however small they all are."""
    slow = _slow_power(_path(values, None)[0])
    return len(slow) >= 14 and special.fdtrc(2, 12, slow[:2].mean() / slow[2:14].mean()) < DRIFT_P


def _path(values: FloatArray, season: Season | None) -> tuple[FloatArray, int]:
    """The centred level without its season, and the number of values behind each point."""
    size = -(-len(values) // MOST_BLOCKS)
    if season and size > 1 and len(values) >= 4 * COSINES * season.period:
        size = -(-size // season.period) * season.period
    elif season:
        values = less_profile(bridged(values), season.period)
    path = bridged(normalised(block_means(values, size)))
    return path - path.mean(), size


def _slow_power(path: FloatArray) -> FloatArray:
    count = min(COSINES, max(len(path) // 2, min(len(path) - 1, 12)))
    return np.asarray(fft.dct(path, norm="ortho")[1 : count + 1] ** 2 + 1e-30)


def _odds_of_wandering(power: FloatArray, skipped: int) -> float:
    return _log_evidence(power, _WANDERING, skipped) - _log_evidence(power, _REVERTING, skipped)


def _log_evidence(power: FloatArray, spectra: FloatArray, skipped: int) -> float:
    """The likelihood, whatever the scale, averaged over the rows of `spectra`."""
    spectra = spectra[:, skipped : skipped + len(power)]
    each = -(len(power) * np.log((power / spectra).sum(axis=1)) + np.log(spectra).sum(axis=1)) / 2
    return float(np.logaddexp.reduce(each)) - math.log(len(each))


def _is_mostly_slow(power: FloatArray, path: FloatArray) -> bool:
    """Whether the slowest movements hold enough of the variance to give the ACF a long positive run."""
    count = min(8, len(path) // 6)
    return bool(power[:count].sum() > (0.22 + 2 * count / len(path)) * (path @ path))


def _is_hidden(values: FloatArray, season: Season, is_sloped: bool) -> bool:
    """Whether the season so dwarfs the level that the ACF shows no trend.

    An evolving season moves the level too, and its own difference cures that.
    """
    means = block_means(values, season.period)
    latest = values[-MOST_RECENT:]
    if np.isnan(means).all() or np.isnan(latest).all():
        return False
    between = np.nanvar(means)
    share = ratio(between, max(between, np.nanvar(latest)))
    return share < (0.02 if is_sloped else 0.7 if season.evolving else 0.25)


def _shift(path: FloatArray, line_share: float, size: int) -> Level | None:
    """One step, if it explains far more than a line does and leaves only short memory."""
    n = len(path)
    before = np.arange(1, n)
    explained = np.cumsum(path[:-1]) ** 2 * n / (before * (n - before))
    edge = max(4, n // 20)
    if n <= 2 * edge + 8:
        return None
    position = edge + int(explained[edge - 1 : -edge].argmax())
    share = ratio(explained[position - 1], path @ path)
    first, second = path[:position], path[position:]
    rest = np.concatenate([first - first.mean(), second - second.mean()])
    memory = ratio(rest[1:] @ rest[:-1], rest @ rest)
    slow = _slow_power(rest)
    clear = explained[position - 1] > 36 * slow[:12].mean() and share > 1.15 * line_share
    if share > 1 - 1e-12 or (clear and memory < 0.65 and _odds_of_wandering(slow[1:], 1) < -1):
        return Level(
            "shift", rising=bool(second.mean() > first.mean()), share=share, position=position * size
        )
    return None
