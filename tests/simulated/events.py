"""Clean series, the same with one event, and how often `diagnose` misjudges each."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.signal import fftconvolve, lfilter

from acfcore import diagnose
from acfcore.arrays import FloatArray

Rng = np.random.Generator
BURN_IN = 200


def _ar(*coefficients: float) -> Callable[[Rng, int], FloatArray]:
    polynomial = [1, *(-each for each in coefficients)]
    return lambda rng, n: lfilter([1], polynomial, rng.standard_normal(BURN_IN + n))[BURN_IN:]


def _garch(rng: Rng, n: int) -> FloatArray:
    values, variance = rng.standard_normal(BURN_IN + n), 1.0
    for time in range(len(values)):
        values[time] *= variance**0.5
        variance = 0.05 + 0.15 * values[time] ** 2 + 0.8 * variance
    return values[BURN_IN:]


CLEAN: dict[str, Callable[[Rng, int], FloatArray]] = {
    "noise": _ar(0),
    "AR(1), 0.5": _ar(0.5),
    "AR(1), 0.9": _ar(0.9),
    "AR(2)": _ar(1, -0.5),
    "AR(2), a strong cycle": _ar(1.6, -0.9),
    "random walk": _ar(1),
    "GARCH": _garch,
    "t(3) noise": lambda rng, n: rng.standard_t(3, n),
}


def fractional_noise(rng: Rng, n: int, d: float) -> FloatArray:
    """By the MA weights of (1 − B)^−d, over a long past."""
    lags = np.arange(1, 10 * n)
    weights = np.append(1, np.cumprod((lags - 1 + d) / lags))
    return np.asarray(fftconvolve(rng.standard_normal(11 * n - 1), weights, "valid"))


def false_findings(kind: str, n: int, repeats: int) -> pd.Series:
    """The shares with a false season and with a false event, of undated, monthly and daily series in turn."""
    rng, rows = np.random.default_rng(1), []
    for count in range(repeats):
        step = (None, "MS", "D")[count % 3]
        found = diagnose(pd.Series(CLEAN[kind](rng, n), step and pd.date_range("1950", periods=n, freq=step)))
        rows.append(
            {"season": bool(found.seasons), "event": bool(found.outliers or found.spells or found.shifts)}
        )
    return pd.DataFrame(rows).mean()


def false_calendar(kind: str, repeats: int) -> float:
    """The share with a calendar effect: of 144 months, 60 quarters and 1,100 days with a week, in turn."""
    rng, count = np.random.default_rng(3), 0
    for turn in range(repeats):
        step, n = [("MS", 144), ("QS", 60), ("D", 1_100)][turn % 3]
        dates = pd.date_range(str(1990 + turn % 20), periods=n, freq=step)
        week = 2 * (dates.day_of_week > 4) * (step == "D")
        count += bool(diagnose(pd.Series(CLEAN[kind](rng, n) + week, dates)).calendar)
    return count / repeats


def placed_right(event: str, kind: str, n: int, repeats: int) -> float:
    """The share in which the event is the only one of its kind that is listed.

    An "outlier" is of 8 SD. A "shift" is of 3 SD, and may be one step off. A "spell" is 5 SD deep, takes a
    twelfth of the series, and may be two steps off at each end.
    """
    rng, right = np.random.default_rng(2), 0
    for _ in range(repeats):
        values, place = CLEAN[kind](rng, n), int(rng.integers(n // 10, n - n // 10))
        if event == "outlier":
            right += diagnose(values + 8 * values.std() * (np.arange(n) == place)).outliers == (place,)
        elif event == "spell":
            ends = np.array([place, place + n // 12])
            values[ends[0] : ends[1] + 1] -= 5 * values.std()
            spells = diagnose(values).spells
            right += len(spells) == 1 and bool(np.abs(ends - spells[0]).max() <= 2)
        else:
            shifts = diagnose(values + 3 * values.std() * (np.arange(n) >= place)).shifts
            right += shifts in [(place - 1,), (place,), (place + 1,)]
    return right / repeats
