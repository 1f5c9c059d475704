"""The third Box-Jenkins step: estimate one model, and check what it leaves."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from acfcore.arima.arma import ArmaModel
from acfcore.arima.forecasting import Forecast, forecast_of
from acfcore.arima.latex import equation
from acfcore.arima.maximise import curvature
from acfcore.arima.orders import MOST_D, MOST_SEASONAL_D, ArmaOrder, Differencing, Triple, label
from acfcore.arima.regression import Estimates, Regression, estimate
from acfcore.arima.residuals import Shape, shape_of
from acfcore.arima.terms import Effect, terms_of
from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation import SIMPLE, Correlogram, correlogram, two_sided_p
from acfcore.display import Displayed
from acfcore.errors import SeriesError, flag, whole_number
from acfcore.phrases import counted, listed, p_value, signed
from acfcore.series import Spell, checked_power, observe

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

LARGEST_ORDER = (24, MOST_D, 12)
LARGEST_SEASONAL_ORDER = (3, MOST_SEASONAL_D, 3)
# MA coefficients that add up to less than this all but undo a difference, whose own add up to −1.
UNIT_MA_SUM = -0.97
NEXT_EQUATION = r",\quad "
NOT_CONVERGED = (
    "The fit did not converge, so its estimates and standard errors cannot be trusted. "
    "Try a model with fewer terms, or other differences."
)
NO_CLEAR_PEAK = (
    "The likelihood is flat in some direction, as where AR and MA terms cancel, so the standard errors are "
    "rough."
)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Displayed):
    """An estimated model. `table` has the estimate, se, t and p of each coefficient, under R's names.

    `residuals` are the one-step errors, without those of the values that differencing uses up.
    `differenced` is the series whose correlogram `arma`, the stationary part of `model`, should match.
    `effects` tell what each fixed season and event does; `model` then describes what they leave.
    """

    label: str
    table: pd.DataFrame
    model: ArmaModel
    residuals: pd.Series
    differenced: pd.Series
    log_likelihood: float
    aic: float
    bic: float
    converged: bool
    effects: tuple[Effect, ...]
    notes: tuple[str, ...]
    _estimates: Estimates = field(repr=False)
    _shape: Shape = field(repr=False)

    @property
    def order(self) -> tuple[int, int, int]:
        return len(self.model.ar), self.model.d, len(self.model.ma)

    @property
    def seasonal_order(self) -> tuple[int, int, int]:
        return len(self.model.seasonal_ar), self.model.seasonal_d, len(self.model.seasonal_ma)

    @property
    def arma(self) -> ArmaModel:
        return replace(self.model, d=0, seasonal_d=0, drift=0.0)

    @property
    def constant(self) -> bool:
        """Whether the model has a mean or a drift."""
        return self._estimates.best.at.has_constant

    @property
    def model_df(self) -> int:
        """p + q + P + Q, which a test of the residuals takes from its degrees of freedom."""
        return sum(self._estimates.best.order)

    def equation(self) -> str:
        """The fitted model in LaTeX."""
        kinds = Counter(effect.kind for effect in self.effects if effect.kind != "spell")
        parts = "".join(
            rf"\text{{{kind}{'s' * (count > 1 and kind != 'calendar')}}}_t + "
            for kind, count in kinds.items()
        )
        return (
            f"x_t = {parts}y_t{NEXT_EQUATION}{equation(self.model, 'y')}" if parts else self.model.equation()
        )

    def forecast(
        self,
        steps: int,
        alpha: float = 0.05,
        *,
        log: bool = False,
        box_cox: float | None = None,
        hedge: bool = False,
    ) -> Forecast:
        """Forecast the series that was fitted.

        Parameters
        ----------
        steps : int
            How many time steps to look ahead.
        alpha : float
            The limits should miss this share of the values.
        log, box_cox : optional
            What `transform` was given before the fit. The forecast undoes it, and is in the first units.
        hedge : bool
            Allow that the mean or drift may change and that an outlier at the very end may be real, and stop
            at zero if the series has, as `acfcore.forecast` does. Otherwise the model is taken to be right.

        Returns
        -------
        Forecast
            Its `table` has the columns forecast, low and high, and a row for each step.

        Examples
        --------
        >>> from acfcore import load_sample, transform
        >>> logs = transform(load_sample("airline"), log=True)
        >>> fit(logs, (0, 1, 1), (0, 1, 1)).forecast(2, log=True).table["forecast"].round().tolist()
        [450.0, 426.0]
        """
        return forecast_of(
            self, steps, alpha, checked_power(flag("log", log), box_cox), hedge=flag("hedge", hedge)
        )

    def residual_correlogram(
        self, lags: int | None = None, *, se: str = SIMPLE.name, alpha: float | None = None
    ) -> Correlogram:
        """The residuals' correlogram, whose Ljung-Box p-values allow for the fitted coefficients.

        Parameters
        ----------
        lags, se, alpha : optional
            As `correlogram` takes them, but the standard error is "simple" unless given.

        Returns
        -------
        Correlogram

        Examples
        --------
        >>> from acfcore import load_sample
        >>> fit(load_sample("sales"), (1, 1, 1)).residual_correlogram(10).test.df
        8
        """
        period = self.model.period or 1
        return correlogram(self.residuals, lags, se=se, alpha=alpha, model_df=self.model_df, period=period)

    def plot(self) -> "Figure":
        """Draw the model's ACF and PACF over the data's, beside the residuals and their ACF."""
        from acfcore.figures import fit_figure

        return fit_figure(self)

    def _heading(self) -> str:
        return f"{self.label}: σ = {self.model.sigma:.4g}, AIC {self.aic:.2f}, BIC {self.bic:.2f}"

    def _paragraphs(self) -> list[str]:
        return list(map(str, self.effects))


def fit(
    x: SeriesLike,
    order: Triple,
    seasonal_order: Triple = (0, 0, 0),
    *,
    period: int | None = None,
    constant: bool | None = None,
    seasons: Sequence[float] = (),
    outliers: Sequence[Hashable] = (),
    shifts: Sequence[Hashable] = (),
    trend: bool = False,
    spells: Sequence[Spell] = (),
    calendar: Sequence[str] = (),
) -> Fit:
    """Estimate an ARIMA(p, d, q)(P, D, Q) model by Gaussian maximum likelihood.

    Parameters
    ----------
    x : array_like or Series
        The series, oldest first. Gaps keep their place.
    order, seasonal_order : tuple of three ints
        (p, d, q) and (P, D, Q).
    period : int, optional
        The number of values in a seasonal cycle. It comes from the dates unless given.
    constant : bool, optional
        Adds a mean to an undifferenced model, or a drift to one with a single difference. By default
        the mean is included, and the drift where it lowers the BIC.
    seasons : sequence of float
        The lengths of fixed seasons in time steps, such as (24, 168) or (365.25,). These and the next
        three are regression terms, and the ARIMA model describes what they leave.
    outliers, shifts : sequence
        Index labels, or positions from 0 in an array. A shift is its first value at the new level.
    trend : bool
        Adds a straight line in time to an undifferenced model.
    spells : sequence of pairs
        The first and the last label of each stretch to set aside. Its values count as gaps.
    calendar : sequence of str
        Calendar effects to estimate, named as for `transform`, such as "trading-days" or "holidays-DE".

    Returns
    -------
    Fit
        The coefficients, the residuals and the fitted model.

    References
    ----------
    Box, Jenkins, Reinsel and Ljung, Time Series Analysis, 5th edition, chapters 7 and 8.

    Examples
    --------
    >>> from acfcore import load_sample
    >>> fit(load_sample("sales"), (1, 1, 1)).table["estimate"].round(2).to_dict()
    {'ar1': 0.88, 'ma1': -0.64}
    """
    p, d, q = _triple("order", order, "pdq", LARGEST_ORDER)
    seasonal_order = _triple("seasonal_order", seasonal_order, "PDQ", LARGEST_SEASONAL_ORDER)
    series = observe(x)
    period = series.period(period)
    if any(seasonal_order) and period is None:
        raise SeriesError("A seasonal order needs a period. Set it, such as 12 for monthly values.")
    differencing = Differencing(d, seasonal_order[1], period or 1)
    terms = terms_of(series, seasons, outliers, shifts, trend, spells, calendar)
    regression = Regression(series, differencing, terms)
    arma_order = ArmaOrder(p, q, seasonal_order[0], seasonal_order[2])
    return fit_of(estimate(regression, arma_order, _constant(constant, differencing)))


def fit_of(found: Estimates) -> Fit:
    """The public record of a model's estimates."""
    regression, likelihood, best = found
    series, differencing, stretch = regression.series, regression.differencing, regression.stretch
    standard_errors, is_peak = curvature(likelihood, best)
    table, index = _table(found, standard_errors), stretch.index[differencing.lost :]
    one_step_errors = np.where(likelihood.gaps.informative, best.at.residuals * found.unit, np.nan)
    residuals = pd.Series(one_step_errors, index, name="residuals")
    changes = differencing.apply(found.errors.values[stretch.start : stretch.stop])
    result = Fit(
        label=label(*best.order.orders(differencing), differencing.period, best.at.has_constant),
        table=table,
        model=_model(found, table),
        residuals=residuals,
        differenced=pd.Series(changes, index, name=series.name),
        log_likelihood=-found.deviance / 2,
        aic=found.aic,
        bic=found.bic,
        converged=best.converged,
        effects=found.effects,
        notes=(),
        _estimates=found,
        _shape=shape_of(residuals, series, stretch.start + differencing.lost),
    )
    of_the_model = _warnings(result) + result._shape.notes + (NO_CLEAR_PEAK,) * (not is_peak)
    of_the_data = series.notes + regression.notes + found.approximations
    if likelihood.constant is None and differencing.total == 1:
        kept = "is included, as it lowers" if best.at.has_constant else "is left out, as it would raise"
        of_the_data += (f"A drift {kept} the BIC.",)
    return replace(result, notes=of_the_model + of_the_data)


def _triple(name: str, given: Triple, letters: str, largest: Triple) -> Triple:
    try:
        first, second, third = (
            whole_number(f"{letter} in {name}", value, most=most)
            for letter, value, most in zip(letters, given, largest, strict=True)
        )
    except SeriesError:
        raise
    except (TypeError, ValueError):
        raise SeriesError(
            f"{name} must be three whole numbers ({', '.join(letters)}), such as (0, 1, 1), not {given!r}. "
            "A period is given apart, as period=12."
        ) from None
    return first, second, third


def _constant(asked: bool | None, differencing: Differencing) -> bool | None:
    if asked is not None and asked not in (True, False):
        raise SeriesError(f"constant must be True, False or None, not {asked!r}.")
    if differencing.total < 2:
        return True if asked is None and not differencing.total else asked
    if asked:
        raise SeriesError(
            "After two differences a constant would mean a quadratic trend, which is not fitted. "
            "Leave the constant out, or take one difference."
        )
    return False


def _table(found: Estimates, arma_errors: FloatArray) -> pd.DataFrame:
    """The ARMA coefficients, then any constant, then the regression terms."""
    regression, likelihood, (order, coefficients, at, _) = found
    differencing, names = regression.differencing, regression.names
    sizes, errors = at.sizes * found.unit, found.sigma * np.sqrt(np.linalg.inv(at.precision).diagonal())
    if at.has_constant:
        names.insert(0, "drift" if differencing.total else "mean")
        sizes, errors = np.roll(sizes, 1), np.roll(errors, 1)
        if differencing.total:
            # A drift is the change in one time step, though a seasonal difference spans a whole cycle.
            sizes[0], errors[0] = sizes[0] / differencing.lost, errors[0] / differencing.lost
        else:
            sizes[0] += regression.offset(likelihood.constant)
    estimates, errors = np.append(coefficients, sizes), np.append(arma_errors, errors)
    t = estimates / errors
    columns = {"estimate": estimates, "se": errors, "t": t, "p": two_sided_p(t)}
    return pd.DataFrame(columns, pd.Index(order.names() + names, name="coefficient"))


def _model(found: Estimates, table: pd.DataFrame) -> ArmaModel:
    best, differencing = found.best, found.regression.differencing
    ar, ma, seasonal_ar, seasonal_ma = (part.tolist() for part in best.order.split(best.coefficients))
    return ArmaModel(
        ar,
        ma,
        seasonal_ar=seasonal_ar,
        seasonal_ma=seasonal_ma,
        period=differencing.period if differencing.period > 1 else None,
        d=differencing.d,
        seasonal_d=differencing.seasonal_d,
        mean=table["estimate"].get("mean", 0.0),
        drift=table["estimate"].get("drift", 0.0),
        sigma=found.sigma,
    )


def _warnings(result: Fit) -> tuple[str, ...]:
    model, notes = result.model, []
    if not result.converged:
        notes.append(NOT_CONVERGED)
    if model.d and sum(model.ma) < UNIT_MA_SUM:
        notes.append(
            f"The MA coefficients add up to {signed(sum(model.ma))}, which all but undoes a difference: "
            "the series may be differenced once too often, or be stationary about a line."
        )
    if model.seasonal_d and sum(model.seasonal_ma) < UNIT_MA_SUM:
        notes.append(
            f"The seasonal MA coefficients add up to {signed(sum(model.seasonal_ma))}: the seasonal pattern "
            "hardly changes, so removing the seasonal means would do as well as the seasonal difference."
        )
    notes += result.arma.notes
    parts = {"ar": model.ar, "ma": model.ma, "sar": model.seasonal_ar, "sma": model.seasonal_ma}
    last_terms = result.table["p"][[f"{stem}{len(part)}" for stem, part in parts.items() if part]]
    if weak := [f"{name} ({p_value(p)})" for name, p in last_terms.items() if p > 0.05]:
        notes.append(f"Not clearly different from zero: {listed(weak)}. A smaller model may do as well.")
    if lost := result._estimates.regression.differencing.lost:
        notes.append(
            f"The residuals leave out {counted(lost, 'start-up value')}, which differencing uses up."
        )
    return tuple(notes)
