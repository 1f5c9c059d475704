"""Series with seasons, outliers and shifts planted at known places."""

import numpy as np
import pandas as pd


def _dated(values: np.ndarray, freq: str) -> pd.Series:
    times = pd.date_range("2021-01-04", periods=len(values), freq=freq, name="time")
    return pd.Series(values.round(3), times, name="value")


def hourly_load() -> pd.Series:
    """Eight weeks from a Monday: a daily sine, and lower weekends."""
    hours = np.arange(8 * 168)
    noise = np.random.default_rng(1).normal(size=len(hours))
    return _dated(50 + 6 * np.sin(2 * np.pi * hours / 24) - 5 * (hours % 168 >= 120) + noise, "h")


def daily_weather() -> pd.Series:
    """Six years of a yearly sine."""
    days = np.arange(2191)
    return _dated(
        10 - 8 * np.cos(2 * np.pi * days / 365.25) + np.random.default_rng(2).normal(0, 2, 2191), "D"
    )


def broken_noise() -> pd.Series:
    """Daily noise with an outlier on 2021-02-23 (position 50), and a shift on 2021-06-03 (position 150)."""
    values = np.random.default_rng(3).normal(size=300)
    values[50] += 12
    values[150:] += 4
    return _dated(values, "D")
