"""What a periodic correlogram shows, and why some of it may be blank, in sentences."""

import numpy as np
import pandas as pd

from acfcore.correlation import Correlogram
from acfcore.phrases import counted, listed, p_value, signed
from acfcore.seasonality.cells import Cells
from acfcore.seasonality.means import SeasonalMeans


def on_means(means: pd.Series, pvalue: float, alpha: float) -> tuple[str, str]:
    """Whether the mean changes with the season, and the evidence."""
    test = f"With any trend and autocorrelation allowed for, the test of equal means gives {p_value(pvalue)}."
    if pvalue >= alpha:
        return "The seasonal means differ no more than chance allows.", test
    high, low = _season(means.idxmax()), _season(means.idxmin())
    return (
        "The mean changes with the season.",
        f"It is highest for {high} and lowest for {low}. {test}",
    )


def on_removal(before: Correlogram, after: Correlogram | None, period: int, *, drifts: bool) -> str:
    """What removing the seasonal means does to the ordinary ACF at the seasonal lag."""
    if after is None:
        return "The series repeats exactly: without its seasonal means nothing is left to correlate."
    was, (left, band) = before.table.loc[period, "acf"], after.table.loc[period, ["acf", "band"]]
    if np.isnan(left):
        return f"The gaps leave no pair of values {period:,} steps apart."
    change = (
        f"At lag {period:,} the ACF is {signed(was)} with the seasonal means, and {signed(left)} without."
    )
    if drifts:
        return f"{change} The slow decay that is left points to a trend or a drifting level."
    if abs(left) <= band:
        return f"{change} That is inside the band: there is no clear sign of a season beyond fixed means."
    # Deviations from one mean add up to zero, so in c cycles of pure noise this lag comes out near −1/c.
    if left < 0 and abs(left + period / after.n) <= band:
        return f"{change} Taking out the means is itself enough to give a negative spike of that size."
    if left < 0:
        return f"{change} A negative spike here often comes from a seasonal difference that was not needed."
    return f"{change} That is outside the band: the season or the level may change from cycle to cycle."


def on_cells(p: pd.DataFrame, alpha: float) -> str:
    """How many cells are significant, beside the number that chance would give."""
    tested, marked = int(p.notna().to_numpy().sum()), int((p < alpha).to_numpy().sum())
    if not tested:
        return "No cell can be estimated."
    return (
        f"Significant at α = {alpha:g}: {marked:,} of {counted(tested, 'cell')}. "
        f"Chance alone would give about {alpha * tested:,.0f}."
    )


def dependence_notes(after: Correlogram | None) -> tuple[str, ...]:
    if after is None:
        return ()
    first, band = after.table.loc[1, ["acf", "band_all"]]
    if not abs(first) > max(0.3, band):
        return ()
    return (
        "The intervals assume independent values, but without the seasonal means the lag-1 "
        f"autocorrelation is {signed(first)}, so take them as rough.",
    )


def blank_notes(means: SeasonalMeans, seasons: pd.Index, acf: Cells, pacf: Cells) -> tuple[str, ...]:
    notes = []
    if sparse := seasons[means.counts < 2].tolist():
        notes.append(f"The gaps leave too few values for an interval in {_seasons(sparse)}.")
    if flat := seasons[means.spreads == 0].tolist():
        notes.append(f"The series never varies in {_seasons(flat)}, so the cells that use it are blank.")
    if few := int(np.sum(acf.df < 1)):
        notes.append(f"The periodic ACF is blank in {counted(few, 'cell')} with under 3 pairs of values.")
    if (short := (pacf.df < 1).any(axis=0)).any():
        notes.append(
            f"The periodic PACF has blanks from lag {short.argmax() + 1}: lag k needs k + 2 cycles in which "
            "all the values from one end of the lag to the other are present."
        )
    if (np.isnan(pacf.r) & (pacf.df >= 1) & ~np.isnan(acf.r[:, : pacf.r.shape[1]])).any():
        notes.append("The periodic PACF is blank where the values between leave nothing to explain.")
    return tuple(notes)


def _season(name: object) -> str:
    return name if isinstance(name, str) else f"season {name}"


def _seasons(names: list[object]) -> str:
    return listed([_season(name) for name in names])
