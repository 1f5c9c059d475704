"""What each of many ACFs looks like, what most have in common, and which stand out.

These describe the rows of the heat map. Whether one series has a trend or a season is for `diagnose`.
"""

import warnings
from collections import Counter
from collections.abc import Sequence

import numpy as np

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.correlation import Batch, critical_value
from acfcore.phrases import listed, signed

SLOW_LAGS = 10
SLOW_ABOVE = 0.25
MOST_NAMED = 3
BOTH = "slow decay, seasonal peak"
# Each pattern, and what series that show it "have". A series takes the first that fits.
PATTERNS = {
    BOTH: "an ACF that fades slowly and peaks at the seasonal lag",
    "slow decay": "an ACF that fades slowly",
    "seasonal peak": "a peak at the seasonal lag",
    "seasonal dip": "a dip at the seasonal lag",
    "white noise": "no more autocorrelation than chance gives",
    "positive at lag 1": "a positive correlation at lag 1",
    "negative at lag 1": "a negative correlation at lag 1",
    "later lags": "correlation at later lags",
}


def seasonal_excess(batch: Batch, period: int | None) -> IntArray:
    """1 where the ACF has a peak at the period, −1 where it has a dip, and otherwise 0.

    It must stand clear of zero and of the lags half a period away, as the ACF of a trend does not.
    """
    if not period:
        return np.zeros(len(batch.r), np.int64)
    at, before, after = (batch.r[:, period + shift * (period // 2)] for shift in (0, -1, 1))
    excess, sign = at - np.where(np.isnan(after), before, (before + after) / 2), np.sign(np.nan_to_num(at))
    chance = critical_value(0.01) / np.sqrt(batch.sizes[:, period])
    # A smooth ACF wanders by Bartlett's error, which a season's own wave inflates: hence its low multiple.
    needed = np.maximum(np.sqrt(1.5) * chance, 1.5 * batch.bartlett_errors()[:, period])
    is_clear = (np.abs(at) > chance) & (sign * excess > needed) & (sign * (at - before) > 0)
    return np.where(is_clear, sign, 0).astype(np.int64)


def patterns_of(batch: Batch, seasonal: IntArray, period: int | None, is_noise: BoolArray) -> list[str]:
    """A key of PATTERNS for each series, or nothing where it has no estimate at lag 1."""
    first, chance = batch.r[:, 1], 2 / np.sqrt(batch.sizes[:, 1])
    early = np.arange(1, SLOW_LAGS + 1)
    counts = early <= np.maximum(batch.n[:, np.newaxis] / 5, 3)
    is_slow = ((batch.r[:, early] > SLOW_ABOVE) | ~counts).all(axis=1) & (first > chance)
    is_slow &= (seasonal == 0) | (batch.r[:, (period or 0) // 2] > SLOW_ABOVE)  # or it is the top of a wave
    # A test over many lags can miss one clear correlation at the first.
    is_noise = is_noise & (np.abs(first) < critical_value(0.01) / 2 * chance)
    rules = [is_slow & (seasonal > 0), is_slow, seasonal > 0, seasonal < 0, is_noise]
    rules += [first > chance, first < -chance, ~is_noise]
    numbers = np.where(np.isnan(first), len(rules), np.select(rules, range(len(rules))))
    return list(np.array([*PATTERNS, ""], object)[numbers])


def standing_out(acf: FloatArray, errors: FloatArray, patterns: Sequence[str], alpha: float) -> list[int]:
    """The rows that leave the median ACF by more than chance and the others' spread allow; farthest first.

    Less is asked of the spread for a series that lacks the pattern which most have.
    """
    if len(acf) < 3:
        return []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a lag may have no estimate at all
        gaps = np.abs(acf - np.nanmedian(acf, axis=0))
        errors = np.fmax(errors, np.nanmedian(errors, axis=0))
        spread = np.nanmedian(gaps, axis=0) / critical_value(0.5)
    chance, (common, count) = critical_value(alpha, acf.size), _ranked(patterns)[0]
    lacks = np.array([2 * count > len(acf) and common not in each for each in patterns])
    needed = np.fmax(chance * errors, np.where(lacks, critical_value(0.05), chance)[:, np.newaxis] * spread)
    distances = np.nanmax(gaps / needed, axis=1)
    return [int(row) for row in np.argsort(-distances, kind="stable") if distances[row] > 1]


def like_together(acf: FloatArray) -> IntArray:
    """An order of the rows in which neighbours are alike, by Ward's clustering, with high lag 1 on top."""
    from scipy.cluster import hierarchy

    points = np.nan_to_num(acf)
    if len(points) < 3:
        return np.argsort(-points[:, 0], kind="stable")
    order: IntArray = hierarchy.leaves_list(hierarchy.linkage(points, "ward", optimal_ordering=True))
    return order if points[order[0], 0] >= points[order[-1], 0] else order[::-1]


def sentence(
    patterns: Sequence[str], first: FloatArray, odd: Sequence[tuple[str, str]], season: str, *, is_all: bool
) -> str:
    """`first` has each series' lag-1 correlation, and `odd` the name and pattern of each that stands out."""
    total, ranked = len(patterns), _ranked(patterns)
    commonest, count = ranked[0]

    def have(pattern: str, how_many: int = 2) -> str:
        words = PATTERNS[pattern].replace("the seasonal lag", f"the seasonal lag ({season})")
        return f"{'has' if how_many == 1 else 'have'} {words}"

    if count == total:
        who = {1: "The one series", 2: "Both series"}.get(total, f"All {total:,} series")
        text = f"{who}{'' if is_all else ' with an ACF'} {have(commonest, total)}"
    elif 2 * count > total:
        text = f"Most series ({count:,} of {total:,}) {have(commonest)}"
    else:
        groups = " and ".join(f"{count:,} {have(pattern, count)}" for pattern, count in ranked[:2])
        text = f"The {total:,} series differ: {groups}"
    if commonest == "white noise" and 2 * count > total:
        text += _shared_lean(first)
    if odd:
        text += _exceptions(odd, commonest)
    elif 2 * count > total > 2:
        text += "; no single one stands out"
    return f"{text}."


def _ranked(patterns: Sequence[str]) -> list[tuple[str, int]]:
    """The commonest first. Unless most series have both features, one that has counts toward each."""
    counts = Counter(patterns)
    if 2 * counts[BOTH] <= len(patterns) and (both := counts.pop(BOTH, 0)):
        counts.update(dict.fromkeys(BOTH.split(", "), both))
    return counts.most_common()


def _shared_lean(first: FloatArray) -> str:
    """Short series can each pass as noise while nearly all lean one way."""
    positive, median = float(np.mean(first > 0)), float(np.median(first))
    if abs(median) < 0.15 or abs(2 * positive - 1) * np.sqrt(len(first)) < 3:
        return ""
    share, sign = (positive, "positive") if median > 0 else (1 - positive, "negative")
    return f" when taken one by one, though lag 1 is {sign} in {share:.0%} of all (median {signed(median)})"


def _exceptions(odd: Sequence[tuple[str, str]], common: str) -> str:
    names = listed([f"'{name}'" for name, _ in odd], MOST_NAMED + (len(odd) == MOST_NAMED + 1))
    text = f"; {names} {'stands' if len(odd) == 1 else 'stand'} out"
    shared, count = Counter(pattern for _, pattern in odd).most_common(1)[0]
    if shared == common or 2 * count <= len(odd):
        return text
    return f"{text}, {'most ' * (count < len(odd))}with {PATTERNS[shared]}"
