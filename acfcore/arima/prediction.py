"""The distribution of a model's future values, on the model's own scale."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import toeplitz
from scipy.special import stdtrit

from acfcore.arima.innovations import Pending, applied
from acfcore.arima.likelihood import Likelihood
from acfcore.arima.regression import Estimates
from acfcore.arrays import BoolArray, FloatArray
from acfcore.series import unscale


class Prediction(NamedTuple):
    """Student's t at each step, on the model's scale. `power` is the Box-Cox power of that scale.

    In the series' own units, nothing is below the `floor`, and the steps that are `closed` are zero.
    """

    centre: FloatArray
    spread: FloatArray
    df: int
    power: float | None = None
    floor: float = -np.inf
    closed: BoolArray | bool = False

    def median(self) -> FloatArray:
        return self._in_own_units(self.centre)

    def limits(self, alpha: float) -> tuple[FloatArray, FloatArray]:
        reach = stdtrit(self.df, 1 - alpha / 2) * self.spread
        return self._in_own_units(self.centre - reach), self._in_own_units(self.centre + reach)

    def shared_with(self, other: "Prediction") -> "Prediction":
        """Half-way between the two, and about as wide as both together."""
        apart = (other.centre - self.centre) / 2
        return self._replace(
            centre=self.centre + apart, spread=np.hypot(np.maximum(self.spread, other.spread), apart)
        )

    def _in_own_units(self, values: FloatArray) -> FloatArray:
        with np.errstate(over="ignore"):
            return np.where(self.closed, 0.0, np.maximum(unscale(values, self.power), self.floor))


def predict(found: Estimates, steps: int) -> Prediction:
    """The spread allows for the shocks to come, and for the errors of σ, the constant and the regression.

    Every column is forecast as if it were the series. What a regression column then does beyond its own
    forecast is what it adds to that of the series (Goldberger 1962, Journal of the American Statistical
    Association 57).
    """
    regression, (order, coefficients, at, _) = found.regression, found.best
    series, differencing, width = regression.kept, regression.differencing, len(at.sizes)
    n, offset = len(series.values), regression.offset(found.likelihood.constant)
    # The forecast starts from the latest values, even if the model was fitted to an earlier stretch.
    first = regression.stretch.start + n - regression.stretch.stop if regression.stretch.notes else 0
    columns = regression.columns(first, n + steps)
    values = series.values[first:] / found.unit - offset / found.unit
    past = Likelihood(values, differencing, at.has_constant, columns[:-steps])
    future = np.column_stack([columns, differencing.ramp(len(columns))])[-steps:, :width]

    model = past.filter(order, coefficients)
    pending, ar = model.pending(past.differenced), np.convolve(model.ar, differencing.polynomial())
    foreseen = _continued(past.table, pending, ar, steps)
    unforeseen = future - foreseen[:, :width]
    centre = foreseen[:, -1] + unforeseen @ at.sizes

    from_shocks = _variance_from_shocks(pending, ar, model.ma, steps)
    from_regression = np.sum(unforeseen * np.linalg.solve(at.precision, unforeseen.T).T, axis=1)
    df = max(found.likelihood.n - sum(order) - width, 1)
    spread = found.sigma * np.sqrt((from_shocks + from_regression) * found.likelihood.n / df)
    return Prediction(centre * found.unit + offset, spread, df)


def _continued(past: FloatArray, pending: Pending, ar: FloatArray, steps: int) -> FloatArray:
    """Run the model's equation on with no new shocks. `ar` includes the differences."""
    from scipy.signal import lfilter

    moving_average = np.zeros((steps, past.shape[1]))
    moving_average[: len(pending.means)] = pending.means[:steps]
    from_past_values = applied(ar, np.vstack([past[-len(ar) :], np.zeros_like(moving_average)]))[-steps:]
    return np.asarray(lfilter([1.0], ar, moving_average - from_past_values, axis=0))


def _variance_from_shocks(pending: Pending, ar: FloatArray, ma: FloatArray, steps: int) -> FloatArray:
    """Over σ²: that of the shocks to come, and that of the doubt about the past ones."""
    from scipy.signal import lfilter

    impulse = np.eye(1, steps)[0]
    from_new = np.cumsum(lfilter(ma, ar, impulse) ** 2)
    if not pending.doubt.size:
        return np.asarray(from_new)
    carried = toeplitz(lfilter([1.0], ar, impulse), np.zeros(len(pending.doubt)))
    return np.asarray(from_new + np.sum((carried @ pending.doubt) * carried, axis=1))
