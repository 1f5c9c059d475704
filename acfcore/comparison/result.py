"""`compare`, and the table and words that it gives."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, IntArray
from acfcore.comparison.collection import Collection, ManySeries, collect, key_of, total_name
from acfcore.comparison.patterns import (
    SLOW_LAGS,
    like_together,
    patterns_of,
    seasonal_excess,
    sentence,
    standing_out,
)
from acfcore.correlation import DEFAULT_ALPHA, Batch, correlate_all, default_lags, settle_lags, values_needed
from acfcore.display import Displayed
from acfcore.errors import SeriesError, flag, probability, whole_number
from acfcore.phrases import counted, listed
from acfcore.series import TRANSFORM_FIELDS, Settings, Step, transform

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MOST_DRAWN_SERIES = 500
MOST_DRAWN_LAGS = 400
MOST_OVERLAID = 6
MOST_CELLS = 20_000_000
# Events belong to one series, and removing the mean changes no ACF.
SHARED_TRANSFORMS = frozenset(TRANSFORM_FIELDS) - {"outliers", "spells", "shifts", "remove_mean"}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Displayed):
    """The autocorrelations of many series.

    Attributes
    ----------
    acf : pandas.DataFrame
        A row for each series, in the order given, and a column for each lag from 1 to `lags`.
    table : pandas.DataFrame
        A row for each series: its length `n`, `n_observed`, the correlations `lag_1` and `seasonal`,
        Ljung-Box's `q` and `p`, `p_adjusted` by Holm's method for the number of series, `effective_size`,
        the `pattern` of its ACF, and a `remark` that says why a number is missing.
    total : pandas.Series or None
        The sum of the series before any transform, if it was asked for. It has the last row.
    steps : tuple of str
        What was done to each series, in words.
    """

    acf: pd.DataFrame
    table: pd.DataFrame
    lags: int
    alpha: float
    period: int | None
    step: Step | None
    measure: str | None
    total: pd.Series | None
    steps: tuple[str, ...]
    usual_lags: int
    notes: tuple[str, ...]
    _batch: Batch = field(repr=False)
    _collection: Collection = field(repr=False)

    @cached_property
    def standouts(self) -> tuple[Hashable, ...]:
        """The series whose ACF is far from the median one, the farthest first."""
        rows = self._judged
        errors = self._batch.bartlett_errors()[rows, 1 : self.lags + 1]
        found = standing_out(
            self.acf.to_numpy()[rows], errors, self.table["pattern"].iloc[rows].tolist(), self.alpha
        )
        return tuple(self.acf.index[rows[found]])

    @cached_property
    def summary(self) -> str:
        """One sentence on what most series have in common, and which stand out."""
        judged, patterns = self.table.iloc[self._judged], self.table["pattern"]
        if judged.empty:
            return "The gaps leave no series with two values in a row."
        odd = [(key_of(name, self.measure), patterns.loc[name]) for name in self.standouts]
        season = self.step.describe(self.period) if self.step and self.period else str(self.period)
        return sentence(
            judged["pattern"].tolist(),
            judged["lag_1"].to_numpy(),
            odd,
            season,
            is_all=len(judged) == len(self.acf) - (self.total is not None),
        )

    @cached_property
    def order(self) -> tuple[Hashable, ...]:
        """The rows of the heat map from the top, with like series together: 500 at most, and the total."""
        acf = self.acf.iloc[self._judged, :MOST_DRAWN_LAGS]
        if len(acf) > MOST_DRAWN_SERIES:
            odd = list(self.standouts[: MOST_DRAWN_SERIES // 10])
            rest = acf[1].drop(odd).sort_values(kind="stable").index
            spread = np.linspace(0, len(rest) - 1, MOST_DRAWN_SERIES - len(odd)).round().astype(int)
            acf = acf.loc[[*odd, *rest[spread]]]
        total = [] if self.total is None else [self.total.name]
        return (*total, *acf.index[like_together(acf.to_numpy())])

    def plot(self, overlay: Sequence[Hashable] | None = None) -> "Figure":
        """Draw the heat map, or a few series and their ACFs over each other.

        Parameters
        ----------
        overlay : sequence of names, optional
            One to six series, to draw in place of the heat map.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> figure = compare({"rising": range(20), "seesaw": [0, 1] * 10}).plot(["rising", "seesaw"])
        """
        from acfcore.figures import comparison_figure, overlay_figure

        if overlay is None:
            return comparison_figure(self)
        names = list(overlay) if pd.api.types.is_list_like(overlay) else [overlay]
        if not 0 < len(names) <= MOST_OVERLAID:
            raise SeriesError(f"overlay takes 1 to {MOST_OVERLAID} series, not {len(names):,}.")
        for name in names:
            if not isinstance(name, Hashable) or name not in self.acf.index:
                raise SeriesError(
                    f"overlay names {name!r}, which is none of {listed(self.acf.index.tolist())}."
                )
            if (number := self.acf.index.get_loc(name)) in self._batch.refusals:
                raise SeriesError(f"For {name}: {self._batch.refusals[number]}")
        return overlay_figure(self, [self._collection.series(self.acf.index.get_loc(name)) for name in names])

    @property
    def _judged(self) -> IntArray:
        """The rows that have a pattern, less the total's."""
        return np.flatnonzero(~np.isnan(self._batch.r[: len(self.acf) - (self.total is not None), 1]))

    def _heading(self) -> str:
        return self.summary


def compare(
    data: ManySeries | Collection,
    lags: int | None = None,
    *,
    measure: str | None = None,
    total: bool = False,
    alpha: float = DEFAULT_ALPHA,
    period: int | None = None,
    log: bool = False,
    detrend: bool = False,
    remove_seasonal_means: bool = False,
    d: int = 0,
    diff_lag: int = 1,
    seasonal_d: int = 0,
    box_cox: float | None = None,
    remove_seasons: Sequence[float] = (),
) -> Comparison:
    """Estimate the ACF of many series in one batch, and say what most have in common.

    Each row equals `acf` of that series. One that is constant, empty or refused by a transform gets a
    remark, and does not stop the rest.

    Parameters
    ----------
    data : pandas.DataFrame, Dataset, mapping of series, or 2-D array
        A column for each series, or series stacked under a MultiIndex of keys and times.
    lags : int, optional
        The highest lag. The default is a correlogram's at the median length, raised to reach the period.
    measure : str, optional
        Of series stacked by a key, which are named "key: measure", compare those of this measure.
    total : bool, default False
        Add the sum of the series as a last row.
    alpha : float, default 0.05
        The significance level behind the patterns, and behind the series that stand out.
    period : int, optional
        The values in one seasonal cycle. It comes from the dates unless given; 1 means none.
    log, detrend, remove_seasonal_means, d, diff_lag, seasonal_d, box_cox, remove_seasons : optional
        Transform each series first, as `transform` does.

    Returns
    -------
    Comparison
        With `acf`, `table`, `summary`, `standouts`, `notes` and `plot()`.

    Examples
    --------
    >>> result = compare(pd.DataFrame({"rising": range(20), "seesaw": [0, 1] * 10, "flat": 5}), 2)
    >>> result.acf.round(2).loc[["rising", "seesaw"]].to_numpy().tolist()
    [[0.85, 0.7], [-0.95, 0.9]]
    >>> result.table.loc["flat", "remark"]
    'The series does not vary: every value is 5.'
    """
    alpha, total = probability("alpha", alpha), flag("total", total)
    series = collect(data, measure)
    period = series.period if period is None else whole_number("period", period, least=1)
    period = period if period and period > 1 else None
    if total:
        series = series.with_total(total_name(series.names, measure))
    summed = series.series(len(series.names) - 1) if total else None
    steps: dict[str, Any] = {"log": log, "detrend": detrend, "remove_seasonal_means": remove_seasonal_means}
    steps |= {"d": d, "diff_lag": diff_lag, "seasonal_d": seasonal_d, "box_cox": box_cox}
    steps["remove_seasons"] = (
        tuple(remove_seasons) if pd.api.types.is_list_like(remove_seasons) else remove_seasons
    )
    if keywords := Settings(**steps, period=period or 1).for_transform():
        series = series.each(partial(transform, **keywords))

    lags, usual, lag_notes = _settled_lags(series, lags, period)
    batch = correlate_all(series.rows, max(lags, 3 * (period or 0) // 2, SLOW_LAGS))
    batch.refusals.update(series.refusals)
    if len(batch.refusals) == len(series.names):
        raise SeriesError(f"No series has an ACF. For {series.names[0]}: {batch.refusals[0]}")
    names = pd.Index(series.names, name="series", tupleize_cols=False)
    table = _table(batch, lags, alpha, period, series.is_uneven)
    return Comparison(
        acf=pd.DataFrame(batch.r[:, 1 : lags + 1], names, pd.RangeIndex(1, lags + 1, name="lag")),
        table=pd.DataFrame(table, names),
        lags=lags,
        alpha=alpha,
        period=period,
        step=series.step,
        measure=measure,
        total=summed,
        steps=tuple(Settings(**steps).transform_steps(series.step)),
        usual_lags=usual,
        notes=series.notes + lag_notes + _notes(series, batch, lags, measure),
        _batch=batch,
        _collection=series,
    )


def _settled_lags(
    series: Collection, asked: int | None, period: int | None
) -> tuple[int, int, tuple[str, ...]]:
    """The lags to use, the default, and any note."""
    lengths = series.lengths()
    usual = int(np.median(lengths[lengths > 0])) if lengths.any() else 0
    default = max(default_lags(usual, period), period + 2 if period and period <= usual / 2 else 0)
    lags, notes = settle_lags(asked, max(int(lengths.max()), 2), default)
    if len(lengths) * max(lags, period or 0) > MOST_CELLS:
        raise SeriesError(
            f"{len(lengths):,} series at {max(lags, period or 0):,} lags pass the limit of {MOST_CELLS:,} "
            "correlations. Take fewer series or lags, or a shorter period."
        )
    return lags, default, notes


def _table(batch: Batch, lags: int, alpha: float, period: int | None, is_uneven: bool) -> dict[str, Any]:
    q, p = batch.ljung_box(lags)
    seasonal = seasonal_excess(batch, period)
    reasons = {
        "The times are uneven, so lags count rows and there is no effective size.": np.full(
            len(p), is_uneven
        ),
        "Remove the season to get an effective size.": seasonal > 0,
        "Too short, or not stationary, for an effective size.": ~(
            batch.observed >= values_needed(batch.times)
        ),
    }
    reason = np.select(list(reasons.values()), range(len(reasons)), len(reasons))
    remarks = np.array([*reasons, ""], object)[reason]
    for number, refusal in batch.refusals.items():
        remarks[number] = refusal.partition(". ")[0].removesuffix(".") + "."
    # Words on a season that the heat map does not reach could not be checked against it.
    in_view = seasonal * (period is not None and period <= lags)
    return {
        "n": batch.n.astype(np.int64),
        "n_observed": batch.observed.astype(np.int64),
        "lag_1": batch.r[:, 1],
        "seasonal": batch.r[:, period] if period else np.nan,
        "q": q,
        "p": p,
        "p_adjusted": _holm(p),
        "effective_size": np.where(reason == len(reasons), batch.observed / batch.times, np.nan),
        "pattern": patterns_of(batch, in_view, period, p >= alpha),
        "remark": remarks,
    }


def _holm(p: FloatArray) -> FloatArray:
    """These keep the chance of any false rejection within α, however the series depend on each other."""
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    adjusted = np.full(len(p), np.nan)
    adjusted[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(len(order), 0, -1)), 1)
    return adjusted


def _notes(series: Collection, batch: Batch, lags: int, measure: str | None) -> tuple[str, ...]:
    notes = []
    if refused := [repr(key_of(series.names[number], measure)) for number in sorted(batch.refusals)]:
        notes.append(f"There is no ACF for {listed(refused, 3)}. The table's remarks say why.")
    if series.is_uneven:
        notes.append("The times are uneven, so these lags count rows, not time. Aggregate to a step first.")
    if gapped := int(np.count_nonzero(batch.observed < batch.n)):
        notes.append(f"There are gaps in {gapped:,} series. Each lag uses the pairs that are complete.")
    if short := int(np.count_nonzero((batch.n <= lags) & ~np.isnan(batch.times))):
        notes.append(f"In {short:,} series the lags run out before lag {lags:,}.")
    if (usable := len(series.names) - len(refused)) > MOST_DRAWN_SERIES:
        notes.append(
            f"The heat map draws {MOST_DRAWN_SERIES} of the {usable:,} series: those that stand out, and "
            "an even spread of the rest by their correlation at lag 1. The table has them all."
        )
    if lags > MOST_DRAWN_LAGS:
        notes.append(f"The heat map draws the first {MOST_DRAWN_LAGS} of the {counted(lags, 'lag')}.")
    return tuple(notes)
