"""The orders of a seasonal ARIMA model: their label, their coefficients' layout and their differences."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from acfcore.arrays import FloatArray

Triple = tuple[int, int, int]
MOST_D, MOST_SEASONAL_D = 3, 2


class Differencing(NamedTuple):
    """`d` ordinary differences and `seasonal_d` at the period, which is 1 where there is none."""

    d: int
    seasonal_d: int
    period: int

    @property
    def total(self) -> int:
        return self.d + self.seasonal_d

    @property
    def lost(self) -> int:
        """How many values the differences take from the start of a series."""
        return self.d + self.seasonal_d * self.period

    def in_words(self) -> str:
        """'d = 1 and D = 1', or nothing where there is no difference."""
        return " and ".join(f"{name} = {order}" for name, order in zip("dD", self, strict=False) if order)

    def apply(self, values: FloatArray) -> FloatArray:
        for lag in self._lags:
            values = values[lag:] - values[:-lag]
        return values

    def undo(self, differences: FloatArray) -> FloatArray:
        """Sum from rest: the series whose differences these are, if it was zero before."""
        values = differences.copy()
        for lag in self._lags:
            for place in range(lag):
                values[place::lag] = np.cumsum(values[place::lag], axis=0)
        return values

    def polynomial(self) -> FloatArray:
        """(1 − B)^d (1 − Bˢ)^D, from the lowest power."""
        return reduce(np.convolve, (lag_polynomial(np.array([-1.0]), lag) for lag in self._lags), np.ones(1))

    def ramp(self, n: int) -> FloatArray:
        """A series that the differences, of which there is at most one, turn into ones."""
        return np.arange(n, dtype=float) / self.lost if self.total else np.ones(n)

    @property
    def _lags(self) -> list[int]:
        return [1] * self.d + [self.period] * self.seasonal_d


class ArmaOrder(NamedTuple):
    """p, q, P and Q. A model's coefficients are kept in one array, in this order."""

    ar: int = 0
    ma: int = 0
    seasonal_ar: int = 0
    seasonal_ma: int = 0

    def orders(self, differencing: Differencing) -> tuple[Triple, Triple]:
        """(p, d, q) and (P, D, Q)."""
        d, seasonal_d, _ = differencing
        return (self.ar, d, self.ma), (self.seasonal_ar, seasonal_d, self.seasonal_ma)

    def split(self, coefficients: FloatArray) -> list[FloatArray]:
        p, q, seasonal_p, _ = self
        ends = (0, p, p + q, p + q + seasonal_p, len(coefficients))
        return [coefficients[ends[part] : ends[part + 1]] for part in range(4)]

    def polynomials(self, coefficients: FloatArray, period: int) -> tuple[FloatArray, FloatArray]:
        """The AR and the MA polynomial, each the product of its ordinary and its seasonal factor."""
        ar, ma, seasonal_ar, seasonal_ma = self.split(coefficients)
        return (
            np.convolve(lag_polynomial(-ar), lag_polynomial(-seasonal_ar, period)),
            np.convolve(lag_polynomial(ma), lag_polynomial(seasonal_ma, period)),
        )

    def names(self) -> list[str]:
        """R's names for the coefficients."""
        stems = ("ar", "ma", "sar", "sma")
        return [f"{stem}{lag}" for stem, size in zip(stems, self, strict=True) for lag in range(1, size + 1)]

    def reach(self, period: int) -> int:
        """The longest lag in the model's equation."""
        return max(self.ar + self.seasonal_ar * period, self.ma + self.seasonal_ma * period)


def label(order: Triple, seasonal_order: Triple, period: int | None, constant: bool = False) -> str:
    """'ARIMA(1,1,0) with drift' or 'ARIMA(0,1,1)(0,1,1)[12]'."""
    seasonal = "({},{},{})[{}]".format(*seasonal_order, period) if any(seasonal_order) else ""
    drift = " with drift" if constant and order[1] + seasonal_order[1] else ""
    return "ARIMA({},{},{}){}{}".format(*order, seasonal, drift)


def arma_name(p: int, q: int) -> str:
    return f"ARMA({p},{q})" if p and q else f"AR({p})" if p else f"MA({q})" if q else "white noise"


def lag_polynomial(coefficients: FloatArray, step: int = 1) -> FloatArray:
    """1 + c₁Bˢ + c₂B²ˢ + ..., from the lowest power, with s the `step`."""
    polynomial = np.zeros(len(coefficients) * step + 1)
    polynomial[0] = 1.0
    polynomial[step::step] = coefficients
    return polynomial
