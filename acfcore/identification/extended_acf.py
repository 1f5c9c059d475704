"""The extended autocorrelation function (EACF), which shows the orders of a mixed ARMA process."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz

from acfcore.arima import arma_name, latest_stretch
from acfcore.arrays import BoolArray, FloatArray, SeriesLike
from acfcore.correlation import fit_autoregression
from acfcore.display import Displayed
from acfcore.errors import SeriesError, whole_number
from acfcore.series import observe

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MOST_ORDER = 20
MOST_VALUES = 20_000
FEWEST_PAIRS = 20
# A cross counts against a corner by this much in the corner's own column, and less with each column after.
CROSS_WEIGHT, CROSS_FADE = 1.2, 0.6
MOST_CROSSES = 0.2


@dataclass(frozen=True, eq=False, repr=False)
class ExtendedAcf(Displayed):
    """Rows are AR orders and columns MA orders.

    `symbols` has "x" where `table` passes two standard errors, and "o" elsewhere. An ARMA(p, q)
    process leaves a triangle of "o" whose upper left `corner` is (p, q); None if there is no such triangle.
    """

    table: pd.DataFrame
    symbols: pd.DataFrame
    corner: tuple[int, int] | None
    notes: tuple[str, ...]

    @property
    def verdict(self) -> str:
        if self.corner is None:
            return "The EACF has no clear triangle of o, so it suggests no low ARMA order."
        p, q = self.corner
        return f"The triangle of o has its corner at AR {p}, MA {q}, which suggests {arma_name(p, q)}."

    def plot(self) -> "Figure":
        """Draw the table of x and o, with its triangle shaded and its corner ringed."""
        from acfcore.figures import eacf_figure

        return eacf_figure(self)

    def _heading(self) -> str:
        return self.verdict

    def _frame(self) -> pd.DataFrame:
        return self.symbols


def eacf(x: SeriesLike, ar_max: int = 7, ma_max: int = 13) -> ExtendedAcf:
    """Tabulate the extended autocorrelations of a stationary series, as R's `TSA::eacf` does.

    Cell (p, q) is the autocorrelation at lag q + 1 of what remains once an AR(p) part is removed.

    Parameters
    ----------
    x : array_like or Series
        A stationary series, oldest first.
    ar_max, ma_max : int
        The highest orders in the table, up to 20. A short series gets a smaller table, and a note.

    Returns
    -------
    ExtendedAcf
        The correlations, their table of x and o, and the orders that it suggests.

    References
    ----------
    Tsay and Tiao (1984), Journal of the American Statistical Association 79.

    Examples
    --------
    >>> from acfcore import load_sample
    >>> eacf(load_sample("ma1")).corner
    (0, 1)
    """
    asked = whole_number("ar_max", ar_max, most=MOST_ORDER), whole_number("ma_max", ma_max, most=MOST_ORDER)
    series = observe(x)
    stretch = latest_stretch(series, MOST_VALUES).check()
    values, notes = stretch.values, series.notes + stretch.notes
    ar_max, ma_max = _affordable(*asked, values)
    if (ar_max, ma_max) != asked:
        cause = "gaps leave few unbroken runs" if stretch.n_observed < len(values) else "series is short"
        notes += (f"The {cause}, so the EACF stops at AR order {ar_max} and MA order {ma_max}.",)

    table, pairs = _extended_correlations(values - np.nanmean(values), ar_max, ma_max)
    crosses = np.abs(table) > 2 / np.sqrt(pairs)
    axes = pd.RangeIndex(ar_max + 1, name="AR"), pd.RangeIndex(ma_max + 1, name="MA")
    symbols = pd.DataFrame(np.where(crosses, "x", "o"), *axes)
    return ExtendedAcf(pd.DataFrame(table, *axes), symbols, _corner(crosses), notes)


def triangle(shape: tuple[int, ...], corner: tuple[int, int]) -> BoolArray:
    """The cells that are zero in theory for an ARMA process of these orders."""
    rows, columns = np.indices(shape)
    inside: BoolArray = (rows >= corner[0]) & (columns - corner[1] >= rows - corner[0])
    return inside


def _affordable(ar_max: int, ma_max: int, values: FloatArray) -> tuple[int, int]:
    """Shrink the table until each regression has more equations than unknowns, and each cell has pairs."""
    gaps = np.isnan(values)
    while 2 * (ar_max + ma_max + 1) >= np.count_nonzero(~gaps) - 1:
        ar_max, ma_max = (ar_max - 1, ma_max) if ar_max > ma_max else (ar_max, ma_max - 1)
    while ar_max and gaps.any():
        unbroken = np.convolve(gaps, np.ones(ar_max + 1), "valid") == 0
        if min(_pairs(unbroken, lag) for lag in range(1, ma_max + 2)) >= FEWEST_PAIRS:
            break
        ar_max -= 1
    return ar_max, ma_max


def _autoregressions(values: FloatArray, longest: int) -> list[FloatArray]:
    """AR(1) to AR(`longest`). Gaps would break the rows of a fit, so then the correlations give them."""
    orders = range(1, longest + 1)
    if not np.isnan(values).any():
        return [
            fit_autoregression(values, range(1, order + 1), centred=True).coefficients for order in orders
        ]
    r = np.array([1.0, *(_autocorrelation(values, lag)[0] for lag in orders)])
    # Unlike Levinson's recursion, this goes on where a gappy series' correlations contradict each other.
    return [np.linalg.lstsq(toeplitz(r[:order]), r[1 : order + 1])[0] for order in orders]


def _extended_correlations(values: FloatArray, ar_max: int, ma_max: int) -> tuple[FloatArray, FloatArray]:
    """The table, and the number of pairs behind each cell."""
    table, pairs = np.zeros((2, ar_max + 1, ma_max + 1))
    with np.errstate(all="ignore"):
        fits = _autoregressions(values, ar_max + ma_max + 1) if ar_max else []
        for q in range(ma_max + 1):
            fits = [_iterated(fit, longer) for fit, longer in pairwise(fits)]
            for p, fit in enumerate([np.zeros(0), *fits[:ar_max]]):
                remainder = np.convolve(values, np.append(1.0, -fit), "valid")
                table[p, q], pairs[p, q] = _autocorrelation(remainder, q + 1)
    if not np.isfinite(table).all():
        raise SeriesError(
            "The EACF cannot be computed: its autoregressions have no single solution, as happens when a "
            "series follows an exact rule or hardly ever changes. Read the ACF and the PACF instead."
        )
    return table, np.maximum(pairs, 1)


def _iterated(fit: FloatArray, longer: FloatArray) -> FloatArray:
    """The next iterated AR(p) regression, from the present ones of orders p and p + 1."""
    following: FloatArray = longer[:-1] - np.append(-1.0, fit[:-1]) * longer[-1] / fit[-1]
    return following


def _autocorrelation(values: FloatArray, lag: int) -> tuple[float, int]:
    present = ~np.isnan(values)
    centred = np.where(present, values - values[present].sum() / present.sum(), 0.0)
    pairs = _pairs(present, lag)
    return float(centred[lag:] @ centred[:-lag] / (centred @ centred) * present.sum() / (pairs + lag)), pairs


def _pairs(present: BoolArray, lag: int) -> int:
    return int(np.count_nonzero(present[lag:] & present[:-lag]))


def _corner(crosses: BoolArray) -> tuple[int, int] | None:
    """The corner that best trades low orders against crosses inside its triangle; chance leaves a few."""
    rows, columns = crosses.shape
    costs = {}
    for p, q in np.argwhere(~crosses[: max(rows - 1, 1), : max(columns - 2, 1)]).tolist():
        inside = triangle(crosses.shape, (p, q))
        if crosses[inside].mean() <= MOST_CROSSES:
            distances = np.nonzero(crosses & inside)[1] - q
            costs[p, q] = p + q + CROSS_WEIGHT * float((CROSS_FADE**distances).sum())
    return min(costs, key=lambda corner: costs[corner], default=None)
