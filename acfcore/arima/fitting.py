"""The third Box-Jenkins step: estimate one model, and check what it leaves."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtr

from acfcore.arima.arma import ArmaModel
from acfcore.arima.estimators import Solution, by_bands, by_kalman, kalman_length
from acfcore.arima.likelihood import LONGEST_EXACT_PERIOD
from acfcore.arima.orders import MOST_D, MOST_SEASONAL_D, Differencing, Terms, Triple, label
from acfcore.arima.stretch import Stretch, stretch_of
from acfcore.arrays import SeriesLike
from acfcore.correlation import SIMPLE, Correlogram, correlogram
from acfcore.display import Displayed
from acfcore.errors import SeriesError, whole_number
from acfcore.phrases import counted, listed, p_value, signed
from acfcore.series.observations import Observations, observe

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

LARGEST_ORDER, LARGEST_SEASONAL_ORDER = (24, MOST_D, 12), (3, MOST_SEASONAL_D, 3)
MOST_VALUES, MOST_CELLS = 20_000, 150_000
# Larger models get proportionally fewer values.
FULL_LENGTH_COEFFICIENTS = 4
UNIT_MA_SUM = -0.97
NOT_CONVERGED = (
    "The fit did not converge, so its estimates and standard errors cannot be trusted. "
    "Try a model with fewer terms, or other differences."
)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Displayed):
    """An estimated model. `table` has the estimate, se, t and p of each coefficient, under R's names.

    `residuals` are the one-step errors, without those of the values that differencing uses up.
    `differenced` is the series whose correlogram `arma`, the stationary part of `model`, should match.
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
    notes: tuple[str, ...]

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
        return len(self.table) > self.model_df

    @property
    def model_df(self) -> int:
        """p + q + P + Q, which a test of the residuals takes from its degrees of freedom."""
        return sum(map(len, (self.model.ar, self.model.ma, self.model.seasonal_ar, self.model.seasonal_ma)))

    def equation(self) -> str:
        """The fitted model in LaTeX."""
        return self.model.equation()

    def residual_correlogram(
        self, lags: int | None = None, *, se: str = SIMPLE.name, alpha: float | None = None
    ) -> Correlogram:
        """The residuals' correlogram, whose Ljung-Box p-values allow for the fitted coefficients."""
        period = self.model.period or 1
        return correlogram(self.residuals, lags, se=se, alpha=alpha, model_df=self.model_df, period=period)

    def plot(self) -> "Figure":
        """Draw the model's ACF and PACF over the data's, beside the residuals and their ACF."""
        from acfcore.figures import fit_figure

        return fit_figure(self)

    def _heading(self) -> str:
        return f"{self.label}: σ = {self.model.sigma:.4g}, AIC {self.aic:.2f}, BIC {self.bic:.2f}"

    def _frame(self) -> pd.DataFrame:
        return self.table


def fit(
    x: SeriesLike,
    order: Triple,
    seasonal_order: Triple = (0, 0, 0),
    *,
    period: int | None = None,
    constant: bool | None = None,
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
    p, d, q = order = _triple("order", order, "pdq", LARGEST_ORDER)
    seasonal_order = _triple("seasonal_order", seasonal_order, "PDQ", LARGEST_SEASONAL_ORDER)
    series = observe(x)
    period = series.period(period)
    if any(seasonal_order) and period is None:
        raise SeriesError("A seasonal order needs a period. Set it, such as 12 for monthly values.")
    terms = Terms(p, q, seasonal_order[0], seasonal_order[2])
    differencing = Differencing(d, seasonal_order[1], period or 1)
    stretch, solution, notes = _solve(series, differencing, terms, _constant(constant, differencing))

    solution = solution.in_units(stretch.unit)
    table = _table(solution, terms, differencing, stretch.centre)
    model = _model(solution, terms, differencing, table)
    if constant is None and differencing.total == 1:
        kept = "is included, as it lowers" if "drift" in table.index else "is left out, as it would raise"
        notes += (f"A drift {kept} the BIC.",)
    index, parameters = stretch.index[differencing.lost :], len(table) + 1
    residuals = pd.Series(solution.residuals, index, name="residuals")
    changes = differencing.apply(stretch.values) * stretch.unit + (
        0 if differencing.total else stretch.centre
    )
    result = Fit(
        label=label(order, seasonal_order, period, solution.constant is not None),
        table=table,
        model=model,
        residuals=residuals,
        differenced=pd.Series(changes, index, name=series.name),
        log_likelihood=-solution.deviance / 2,
        aic=solution.deviance + 2 * parameters,
        bic=solution.deviance + math.log(residuals.count()) * parameters,
        converged=solution.converged,
        notes=(),
    )
    return replace(result, notes=_warnings(result) + series.notes + stretch.notes + notes)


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


def _solve(
    series: Observations, differencing: Differencing, terms: Terms, constant: bool | None
) -> tuple[Stretch, Solution, tuple[str, ...]]:
    is_seasonal = terms.seasonal_ar + terms.seasonal_ma + differencing.seasonal_d > 0
    share = FULL_LENGTH_COEFFICIENTS / max(sum(terms), FULL_LENGTH_COEFFICIENTS)
    period = differencing.period if is_seasonal else 1
    stretch = stretch_of(series, int(MOST_VALUES * share), int(MOST_CELLS * share**2), period)
    _check_enough(stretch, differencing, terms)
    has_zero_mean = constant is False and not differencing.total
    stretch = _about_zero(stretch) if has_zero_mean else stretch
    first = by_bands(stretch.values, differencing, terms, constant)

    if not len(first.errors):
        return stretch, first, ()
    length = min(kalman_length(differencing, terms, series.has_gaps), MOST_VALUES)
    if length < len(stretch.values):
        is_exact = period <= LONGEST_EXACT_PERIOD or not terms.seasonal_ar + terms.seasonal_ma
        note = "To bound the work, the likelihood was computed by a faster method than statsmodels' filter."
        return stretch, first, (note if is_exact else f"{note} It is approximate around the first cycle.",)
    wider = stretch_of(series, length)
    wider = _about_zero(wider) if has_zero_mean else wider
    if final := by_kalman(wider.values, differencing, terms, first.in_units(stretch.unit / wider.unit)):
        return wider, final, ()
    return (
        stretch,
        first,
        ("statsmodels could not fit this model, so another method maximised the likelihood.",),
    )


def _about_zero(stretch: Stretch) -> Stretch:
    return replace(stretch, values=stretch.values + stretch.centre / stretch.unit, centre=0.0)


def _check_enough(stretch: Stretch, differencing: Differencing, terms: Terms) -> None:
    left = int(np.count_nonzero(~np.isnan(stretch.values[differencing.lost :])))
    needed = max(2 * sum(terms), terms.reach(differencing.period)) + 4
    if left < needed:
        raise SeriesError(
            f"This model needs at least {needed:,} values after differencing, and {left:,} can be used. "
            "Choose lower orders or a shorter period, or use a longer series."
        )
    changes = differencing.apply(stretch.values)
    changes = changes[~np.isnan(changes)]
    if len(changes) >= left / 3 and np.ptp(changes) <= stretch.rounding * differencing.total:
        raise SeriesError(
            "The series is an exact trend or pattern: it does not vary once differenced, so there is no "
            "noise to model. Choose another series."
        )


def _table(solution: Solution, terms: Terms, differencing: Differencing, centre: float) -> pd.DataFrame:
    names, estimates, errors = terms.names(), solution.coefficients, solution.errors.copy()
    if solution.constant is not None:
        # A drift is the change in one time step, though a seasonal difference spans a whole cycle.
        steps = differencing.lost or 1
        names.append("drift" if differencing.total else "mean")
        estimates = np.append(estimates, solution.constant / steps + (0 if differencing.total else centre))
        errors[-1] /= steps
    t = estimates / errors
    columns = {"estimate": estimates, "se": errors, "t": t, "p": 2 * ndtr(-np.abs(t))}
    return pd.DataFrame(columns, pd.Index(names, name="coefficient"))


def _model(solution: Solution, terms: Terms, differencing: Differencing, table: pd.DataFrame) -> ArmaModel:
    ar, ma, seasonal_ar, seasonal_ma = (part.tolist() for part in terms.split(solution.coefficients))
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
        sigma=solution.sigma,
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
    if lost := model.d + model.seasonal_d * (model.period or 1):
        notes.append(
            f"The residuals leave out {counted(lost, 'start-up value')}, which differencing uses up."
        )
    return tuple(notes)
