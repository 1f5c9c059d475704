"""A seasonal ARIMA model with known coefficients: its exact correlogram, its roots and its simulation."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from acfcore.arima import process, roots
from acfcore.arima.latex import equation
from acfcore.arima.process import Factor, Seed, draw_shocks, streams
from acfcore.arima.roots import Roots
from acfcore.arrays import FloatArray
from acfcore.correlation import MOST_PACF_LAGS, durbin_levinson
from acfcore.errors import SeriesError, whole_number
from acfcore.series.transforms import MOST_DIFFERENCES

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MOST_COEFFICIENTS = 400
LARGEST_COEFFICIENT = 1e6
LONGEST_REACH = 20_000
MOST_LAGS = 100_000
MOST_VALUES = 10_000_000
# The start has the exact covariances whatever the noise; these steps give it the noise's tails too.
RUN_IN = 500


@dataclass(frozen=True)
class ArmaModel:
    """The model x[t] = Σ ar[j] x[t−j] + e[t] + Σ ma[j] e[t−j], with j from 1. These are R's signs.

    Parameters
    ----------
    ar, ma : sequence of float
        The coefficients from lag 1, without a leading 1.
    seasonal_ar, seasonal_ma : sequence of float
        The coefficients at multiples of `period`.
    period : int, optional
        The number of values in a seasonal cycle.
    d, seasonal_d : int
        The differences that lead from the series to the ARMA process.
    mean, drift : float
        The series moves about `mean` + `drift`·t.
    sigma : float
        The standard deviation of the shocks.

    References
    ----------
    Brockwell and Davis, Time Series: Theory and Methods, 2nd edition, chapter 3.

    Examples
    --------
    >>> model = ArmaModel(ar=[0.7])
    >>> model.acf(2).round(2).tolist(), model.pacf(2).tolist()
    ([1.0, 0.7, 0.49], [1.0, 0.7, 0.0])
    >>> ArmaModel(ar=[0.9, 0.3]).is_stationary
    False
    """

    ar: Sequence[float] = ()
    ma: Sequence[float] = ()
    _: KW_ONLY
    seasonal_ar: Sequence[float] = ()
    seasonal_ma: Sequence[float] = ()
    period: int | None = None
    d: int = 0
    seasonal_d: int = 0
    mean: float = 0.0
    drift: float = 0.0
    sigma: float = 1.0

    def __post_init__(self) -> None:
        for name in ("ar", "ma", "seasonal_ar", "seasonal_ma"):
            object.__setattr__(self, name, _coefficients(name, getattr(self, name)))
        for name in ("d", "seasonal_d"):
            object.__setattr__(self, name, whole_number(name, getattr(self, name), most=MOST_DIFFERENCES))
        for name in ("mean", "drift", "sigma"):
            object.__setattr__(self, name, _finite(name, getattr(self, name)))
        if self.sigma <= 0:
            raise SeriesError(f"sigma, the standard deviation of the shocks, must be above 0: {self.sigma}.")
        if self.period is not None:
            object.__setattr__(self, "period", whole_number("period", self.period, least=1))
        cycles = max(len(self.seasonal_ar), len(self.seasonal_ma), self.seasonal_d)
        if cycles and self._step == 1:
            raise SeriesError("Seasonal terms need a period of 2 or more, such as period=12 for months.")
        if cycles * self._step > LONGEST_REACH:
            raise SeriesError(
                f"The seasonal terms reach {cycles * self._step:,} steps back, and the limit is "
                f"{LONGEST_REACH:,}. Use a shorter period or fewer seasonal terms."
            )

    @property
    def is_stationary(self) -> bool:
        """Whether there is no difference or drift, and every inverse AR root is inside the unit circle."""
        return not self._instabilities

    @property
    def is_invertible(self) -> bool:
        """Whether every inverse MA root is inside the unit circle."""
        return all(map(roots.are_inside, self._ma_roots.values()))

    @property
    def nearly_cancels(self) -> bool:
        """Whether an MA root undoes an AR root or a difference, exactly or nearly."""
        return bool(self._cancellations)

    @property
    def variance(self) -> float:
        """The exact variance of a stationary model."""
        ar, ma = self._stationary_ar(), process.expanded(self._ma_factors)
        partials = process.partial_autocorrelations(ar)
        pure = process.exact_acf(ar, np.ones(1), len(ma) - 1)
        smoothed = np.correlate(ma, ma, "full") @ np.concatenate([pure[:0:-1], pure])
        return float(self.sigma * self.sigma * smoothed / np.prod((1 - partials) * (1 + partials)))

    @property
    def inverse_ar_roots(self) -> Roots:
        """The inverse roots of the ordinary and seasonal AR polynomials, without those of differences."""
        return np.concatenate([roots.inverse_roots(*factor) for factor in self._ar_factors])

    @property
    def inverse_ma_roots(self) -> Roots:
        """The inverse roots of the ordinary and seasonal MA polynomials."""
        return np.concatenate([roots.inverse_roots(*factor) for factor in self._ma_factors])

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Why the model is not stationary, not invertible, or close to a simpler one."""
        ar, ma = self._ar_roots, self._ma_roots
        notes = [
            *self._instabilities,
            *(roots.near_unit_note(found, part) for part, found in ar.items()),
            *(roots.why_not_invertible(found, part) for part, found in ma.items()),
            *self._cancellations,
        ]
        return tuple(filter(None, notes))

    def acf(self, lags: int) -> FloatArray:
        """The exact ACF of a stationary model.

        Parameters
        ----------
        lags : int
            The highest lag.

        Returns
        -------
        ndarray
            The autocorrelations at lags 0 to `lags`, with 1 at lag 0.

        Examples
        --------
        >>> ArmaModel(ma=[0.5]).acf(2).tolist()
        [1.0, 0.4, 0.0]
        """
        lags = whole_number("lags", lags, most=MOST_LAGS)
        return process.exact_acf(self._stationary_ar(), process.expanded(self._ma_factors), lags)

    def pacf(self, lags: int) -> FloatArray:
        """The exact PACF of a stationary model.

        Parameters
        ----------
        lags : int
            The highest lag.

        Returns
        -------
        ndarray
            The partial autocorrelations at lags 0 to `lags`, with 1 at lag 0.

        Examples
        --------
        >>> ArmaModel(ar=[0.5]).pacf(2).tolist()
        [1.0, 0.5, 0.0]
        """
        lags = whole_number("lags", lags, most=MOST_PACF_LAGS)
        if not any([*self.ma, *self.seasonal_ma]):
            partials = process.partial_autocorrelations(self._stationary_ar())
            return np.concatenate([[1.0], partials, np.zeros(lags)])[: lags + 1]
        recursion = durbin_levinson(self.acf(lags))
        if recursion.order < lags:
            raise SeriesError(
                f"The model has roots so close to the unit circle that its PACF cannot be computed past lag "
                f"{recursion.order:,}. Ask for fewer lags."
            )
        return np.append(1.0, recursion.pacf)

    def simulate(self, n: int, seed: Seed = None, *, noise: str = "normal") -> FloatArray:
        """Draw a series from the model.

        One seed gives the same shocks whatever the coefficients, the orders or `n`. A stationary model
        is stationary from its first value; unit roots and explosive roots start from zero. An explosive
        series that would pass about 1e100 is scaled down as a whole, which leaves its correlogram as it is.

        Parameters
        ----------
        n : int
            How many values to draw.
        seed : int or numpy.random.Generator, optional
            Fixes the shocks.
        noise : {"normal", "heavy-tailed", "garch"}
            The kind of shocks. Heavy tails are those of t with 3 degrees of freedom.

        Returns
        -------
        ndarray
            The values, oldest first.

        Examples
        --------
        >>> ArmaModel(ma=[0.5]).simulate(100, seed=1).shape
        (100,)
        """
        n = whole_number("n", n, least=1, most=MOST_VALUES)
        for_shocks, for_start = streams(seed, 2)
        shocks = draw_shocks(noise, (RUN_IN + n,), for_shocks)
        is_stable = list(map(roots.are_inside, self._ar_roots.values()))
        stable = [factor for factor, ok in zip(self._ar_factors, is_stable, strict=True) if ok]
        unstable = [factor for factor in self._ar_factors if factor not in stable]
        unstable += [((-1.0,), 1)] * self.d + [((-1.0,), self._step)] * self.seasonal_d

        ar = process.expanded(stable)
        history = max(len(ar), len(process.expanded(self._ma_factors))) - 1
        start = process.stationary_start(ar, for_start.standard_normal(history))
        values = process.filtered(np.concatenate([start, shocks]), self._ma_factors, stable)[-n:]
        growth = roots.largest_modulus(self.inverse_ar_roots) if unstable else 1.0
        with np.errstate(over="ignore", invalid="ignore"):
            values = self.sigma * process.filtered_within_range(values, unstable, growth)
            values += self.mean + self.drift * np.arange(1, n + 1)
        if not np.isfinite(values).all():
            raise SeriesError("The simulated values are too large to store. Lower n, sigma or the drift.")
        return values

    def equation(self) -> str:
        r"""The model in LaTeX, without dollar signs. B is the backshift operator: B x[t] = x[t−1].

        >>> print(ArmaModel(ar=[0.7], ma=[-0.4]).equation())
        x_t = 0.7\,x_{t-1} + e_t - 0.4\,e_{t-1}
        """
        return equation(self)

    def plot(self, lags: int = 24) -> "Figure":
        """Draw the exact ACF and PACF of a stationary model.

        Parameters
        ----------
        lags : int, default 24
            The highest lag.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> figure = ArmaModel(ar=[0.7]).plot(12)
        """
        from acfcore.figures import model_figure

        return model_figure(self, whole_number("lags", lags, least=1))

    def _repr_latex_(self) -> str:
        return f"${self.equation()}$"

    @property
    def _step(self) -> int:
        return self.period or 1

    @property
    def _ar_factors(self) -> list[Factor]:
        return [([-c for c in self.ar], 1), ([-c for c in self.seasonal_ar], self._step)]

    @property
    def _ma_factors(self) -> list[Factor]:
        return [(self.ma, 1), (self.seasonal_ma, self._step)]

    @cached_property
    def _ar_roots(self) -> dict[str, Roots]:
        return _roots_by_part("AR", self._ar_factors)

    @cached_property
    def _ma_roots(self) -> dict[str, Roots]:
        return _roots_by_part("MA", self._ma_factors)

    @cached_property
    def _instabilities(self) -> tuple[str, ...]:
        reasons = [roots.why_not_stationary(found, part) for part, found in self._ar_roots.items()]
        if self.d or self.seasonal_d:
            reasons.append(
                "The model is not stationary but integrated: it adds up its shocks, so they never fade. "
                "Differencing the series undoes that."
            )
        elif self.drift:
            reasons.append("The model is not stationary: its trend (drift) moves the mean with time.")
        return tuple(filter(None, reasons))

    @cached_property
    def _cancellations(self) -> tuple[str, ...]:
        ar, ma = self._ar_roots, self._ma_roots
        notes = (
            roots.cancelling_note(np.append(ar[f"{kind}AR"], [1.0] * unit), ma[f"{kind}MA"], kind)
            for kind, unit in [("", self.d), ("seasonal ", self.seasonal_d)]
        )
        return tuple(filter(None, notes))

    def _stationary_ar(self) -> FloatArray:
        if self._instabilities:
            raise SeriesError(
                f"{self._instabilities[0]} Only a stationary model has a theoretical ACF and PACF: use one "
                "without differences or drift, whose inverse AR roots are inside the unit circle."
            )
        return process.expanded(self._ar_factors)


def _roots_by_part(side: str, factors: list[Factor]) -> dict[str, Roots]:
    """Seasonal roots are those in Bˢ: their modulus is the change over a whole cycle."""
    (ordinary, _), (seasonal, _) = factors
    return {side: roots.inverse_roots(ordinary), f"seasonal {side}": roots.inverse_roots(seasonal)}


def _coefficients(name: str, given: object) -> tuple[float, ...]:
    try:
        array = np.atleast_1d(np.asarray(() if given is None else given))
        is_valid = array.ndim == 1 and array.dtype.kind in "iuf"
    except ValueError:
        is_valid = False
    if not is_valid or not (np.abs(array) <= LARGEST_COEFFICIENT).all():
        raise SeriesError(
            f"{name} must be a list of finite numbers within ±{LARGEST_COEFFICIENT:,.0f}, from lag 1 and "
            "without a leading 1, such as [0.7, -0.2]."
        )
    if len(array) > MOST_COEFFICIENTS:
        raise SeriesError(
            f"{name} has {len(array):,} coefficients, and the limit is {MOST_COEFFICIENTS}. "
            "For a long lag, use a seasonal term."
        )
    return tuple(map(float, array))


def _finite(name: str, value: object) -> float:
    if isinstance(value, Real) and math.isfinite(value):
        return float(value)
    raise SeriesError(f"{name} must be a finite number, not {value!r}.")
