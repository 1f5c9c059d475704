"""The periodogram, the seasonal means, the ACF with and without them, and season-by-lag heat maps."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from plotly.graph_objects import Figure

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.diagnosis import Diagnosis, Season
from acfcore.figures.canvas import Panel, Spec, arrange, guide, in_legend, shaded
from acfcore.figures.correlogram import acf_stems
from acfcore.figures.diagnosis import marked
from acfcore.figures.series import positions_to_draw, series_panel
from acfcore.figures.stems import shared_scale, stem_panel, unit_of
from acfcore.figures.style import BLUE, COLORBAR, DIVERGING, GREEN, GREY, ORANGE, RED, SHADE, plain
from acfcore.phrases import percent
from acfcore.seasonality import PeriodicCorrelogram, Periodogram
from acfcore.series import Settings, Step

POINTS_PER_OCTAVE = 240
MARKED_HARMONICS = 7  # as far as the day within a week
MOST_TICKS = 12
MOST_ERROR_BARS = 60
MOST_MAP_ROWS = 400
MOST_DOTTED_ROWS, MOST_DOTTED_LAGS = 60, 36


def overview_figure(
    series: pd.Series,
    title: str,
    spectrum: Periodogram,
    result: PeriodicCorrelogram | None,
    diagnosed: tuple[Diagnosis, Settings] | None = None,
) -> Figure:
    """The series, its periodogram and any seasonal means. `title` may be a user's text.

    `diagnosed` is a diagnosis, and the steps that lead from its series to this one.
    """
    top = series_panel(series, f"<b>Series</b>  {plain(title, 80)}", height=85 if result else 120)
    seasons = diagnosed[0].seasons_left(diagnosed[1]) if diagnosed else ()
    panels = [
        marked(top, series, *diagnosed) if diagnosed else top,
        _periodogram_panel(spectrum, seasons, 120 if result else 280),
    ]
    return arrange([*panels, _means_panel(result)] if result else panels)


def periodogram_figure(spectrum: Periodogram) -> Figure:
    return arrange([_periodogram_panel(spectrum, (), 300)])


def removal_figure(result: PeriodicCorrelogram) -> Figure:
    """The ordinary ACF before and after the seasonal means are removed, on one scale."""
    named = {"before": result.before, "after": result.after}
    stems = {when: replace(acf_stems(each), quoted=(result.period,)) for when, each in named.items() if each}
    scale, last = shared_scale(*stems.values()), list(stems)[-1]
    titles = {when: f"<b>ACF</b>  {when} removing the means" for when in stems}
    return arrange(
        [stem_panel(stems[when], titles[when], scale=scale, lag_title=when == last) for when in stems]
    )


def heat_map_figure(result: PeriodicCorrelogram, kind: str, step: Step | None = None) -> Figure:
    """`kind` is "ACF" or "PACF"."""
    return arrange([_heat_map(result, kind, step)], hovermode="closest")


def periodic_figure(result: PeriodicCorrelogram) -> Figure:
    maps = [_heat_map(result, kind, None) for kind in ("ACF", "PACF")]
    return arrange([_means_panel(result), *maps], hovermode="closest")


def _periodogram_panel(spectrum: Periodogram, seasons: Sequence[Season], height: int) -> Panel:
    lengths, power = (spectrum.table[name].to_numpy() for name in ("period", "power"))
    kept = _thinned_by_octave(power)
    top = max(float(power.max()), 1.0)
    # A log axis has no zero, and a few deep troughs would squeeze the peaks.
    floor = max(min(float(np.quantile(power, 0.1)), top / 100), top * 1e-9)
    traces = [
        {
            "name": "periodogram",
            "x": lengths[kept],
            "y": np.maximum(power[kept], floor / 10),
            "customdata": power[kept],
            "mode": "lines" if len(kept) > 15 else "lines+markers",
            "line": {"color": BLUE, "width": 1.4 if len(kept) < 300 else 1},
            "hovertemplate": "Cycle of %{x:,.4~r} steps<br>Power %{customdata:.3~g}<extra></extra>",
        }
    ]
    for season, color in zip(reversed(seasons), cycle((ORANGE, GREEN, RED)), strict=False):
        # A harmonic that is itself a season, as the day is of the week, gets its own line.
        orders = range(1, min(int(season.period // 2), MARKED_HARMONICS) + 1)
        places = [season.period / order for order in orders]
        places = [each for each in places if each == season.period or each not in [s.period for s in seasons]]
        legend = in_legend(f"{season.words.capitalize()}{' and its harmonics' * (len(places) > 1)}")
        uprights = np.repeat(places, 3), np.tile([floor, 3 * top, np.nan], len(places))
        traces.insert(0, legend | guide(*uprights, color=color, width=1.2, dash="3px,3px"))
    x = {
        "type": "log",
        "range": [math.log10(1.9), math.log10(1.05 * lengths[0])],
        "tickvals": _length_ticks(lengths[0], [round(season.period) for season in seasons]),
        "tickformat": ",d",
        "tickangle": 0,
        "title": f"Length of the cycle ({unit_of(spectrum.step)})",
    }
    decades = math.log10(3 * top / floor)
    y = {"type": "log", "range": np.log10([floor, 3 * top]).tolist(), "dtick": math.ceil(decades / 4)}
    thinned = " (thinned)" * (len(kept) < len(power))
    title = f"<b>Periodogram</b>  power, on a log scale{thinned}"
    return Panel(title, traces, x, y | {"tickformat": ",~g"}, height=height)


def _thinned_by_octave(power: FloatArray) -> IntArray:
    """On a log axis each doubling of the frequency takes the same room, so each keeps as many points."""
    starts = 2 ** np.arange(len(power).bit_length()) - 1
    return np.concatenate(
        [at + positions_to_draw(power[at : 2 * at + 1], POINTS_PER_OCTAVE) for at in starts]
    )


def _length_ticks(longest: float, periods: list[int]) -> list[int]:
    """Round lengths, leaving room for the periods' own labels."""
    steps, room = ((1, 2, 5), 1.45) if longest < 1000 else ((1,), longest**0.11)
    ticks = {2, *(step * 10**power for power in range(8) for step in steps)} - {1}
    for period in periods:
        ticks = {period, *(tick for tick in ticks if not 1 / room < tick / period < room)}
    return sorted(tick for tick in ticks if tick <= longest)


def _means_panel(result: PeriodicCorrelogram) -> Panel:
    kept = positions_to_draw(result.means.to_numpy())
    table, level = result.table.iloc[kept], percent(1 - result.alpha)
    means, low, high = (table[name].to_numpy() for name in ("mean", "ci_low", "ci_high"))
    names = np.array(_names(result.table.index))
    line = {
        "name": "means",
        "x": names[kept].tolist(),
        "y": means,
        "customdata": np.column_stack([low, high, table["n"]]),
        "mode": "lines",
        "line": {"color": BLUE, "width": 1.2},
        "hovertemplate": "%{x}<br>Mean %{y:.6~g}<br>%{customdata[0]:.5~g} to %{customdata[1]:.5~g}"
        "<br>n = %{customdata[2]}<extra></extra>",
    }
    if result.period <= MOST_ERROR_BARS:
        bars = {"array": high - means, "color": BLUE, "thickness": 1.4, "width": 4 if len(kept) < 30 else 0}
        size = 8 if len(kept) < 30 else 5
        traces = [line | {"mode": "lines+markers", "marker": {"size": size}, "error_y": bars}]
    else:
        known = ~np.isnan(low)
        there = names[kept[known]].tolist()
        traces = [shaded(there + there[::-1], np.r_[high[known], low[known][::-1]], SHADE), line]
    overall = float(np.nansum(result.means * (result.table["n"] / result.table["n"].sum())))
    level_line = guide(names[[0, -1]].tolist(), [overall] * 2, color=GREY, width=1)
    traces.insert(0, in_legend("Overall mean") | level_line)
    x = _season_axis(result.table.index, across=True)
    return Panel(f"<b>Seasonal means</b>  with {level} t intervals", traces, x, {"nticks": 5}, height=145)


def _heat_map(result: PeriodicCorrelogram, kind: str, step: Step | None) -> Panel:
    r, p = (result.acf, result.acf_p) if kind == "ACF" else (result.pacf, result.pacf_p)
    stride = math.ceil(len(r) / MOST_MAP_ROWS)
    r, p = r.iloc[::stride], p.iloc[::stride]
    names, lags, is_marked = np.array(_names(r.index)), r.columns.to_numpy(), p.to_numpy() < result.alpha
    grid = {"type": "heatmap", "x": lags, "y": names.tolist(), "zmin": -1, "zmax": 1, "hoverongaps": False}
    cells = grid | {
        "name": f"periodic {kind}",
        "z": r.to_numpy(),
        "customdata": np.ceil(1000 * p.to_numpy(dtype=np.float32).clip(0.0005)) / 1000,
        "colorscale": DIVERGING,
        "colorbar": COLORBAR | {"tickvals": [-1, 0, 1]},
        "hovertemplate": f"%{{y}}, lag %{{x}}<br>{kind} %{{z:.3f}}<br>p ≤ %{{customdata:.3f}}<extra></extra>",
    }
    title = f"<b>Periodic {kind}</b>"
    if len(names) <= MOST_DOTTED_ROWS and len(lags) <= MOST_DOTTED_LAGS:
        traces = [cells | {"xgap": 1, "ygap": 1}, _dots(names, lags, is_marked, result.alpha)]
    else:
        # Dots would be larger than the cells. The full map stays, unseen, to answer the pointer.
        shown = {name: cells[name] for name in ("colorscale", "colorbar")} | {"hoverinfo": "skip"}
        colored = np.where(is_marked, r.to_numpy(dtype=np.float32), np.nan)
        traces = [cells | {"opacity": 0, "showscale": False}, grid | shown | {"name": "marked", "z": colored}]
        title += "  significant cells only"
    if stride > 1:
        title += f", 1 season in {stride}"
    x: Spec = {"title": f"Lag ({unit_of(step)})", "range": [0.5, len(lags) + 0.5], "tickangle": 0}
    x |= {"tickformat": "d"} | ({"dtick": 1} if len(lags) <= 12 else {})
    y = _season_axis(r.index, across=False)
    return Panel(title, traces, x, y, height=int(np.clip(22 * len(names), 130, 420)))


def _dots(names: NDArray[np.str_], lags: IntArray, is_marked: BoolArray, alpha: float) -> Spec:
    rows, columns = np.nonzero(is_marked)
    size = 7 if max(is_marked.shape) <= 16 else 5 if max(is_marked.shape) <= 26 else 4
    marker = {"size": size, "color": "#14181f", "line": {"color": "white", "width": size / 7}}
    places = {"x": lags[columns], "y": names[rows].tolist()}
    return in_legend(f"p < {alpha:g}") | places | {"mode": "markers", "marker": marker, "hoverinfo": "skip"}


def _names(seasons: pd.Index) -> list[str]:
    return [name if isinstance(name, str) else f"Season {name}" for name in seasons]


def _season_axis(seasons: pd.Index, *, across: bool) -> Spec:
    """Seasons run left to right, or top to bottom."""
    names, ticks, ends = _names(seasons), _season_ticks(seasons, across=across), [-0.5, len(seasons) - 0.5]
    return {
        "type": "category",
        "categoryarray": names,
        "range": ends if across else ends[::-1],
        "tickvals": [names[place] for place in ticks],
        "ticktext": list(ticks.values()),
        "tickangle": 0,
        "showgrid": False,
    }


def _season_ticks(seasons: pd.Index, *, across: bool) -> dict[int, str]:
    """Labels by position: across the page, as many as fit on a phone."""
    labels, count = seasons.astype(str).tolist(), len(seasons)
    for word in (0, -1):
        # The hours of a week are labelled by their day, and the days of a year by their month.
        groups, starts = np.unique([label.split()[word] for label in labels], return_index=True)
        if 1 < len(groups) <= MOST_TICKS and len(groups) < count:
            return dict(sorted(zip(starts.tolist(), groups.tolist(), strict=True)))
    least = math.ceil(count / (min(MOST_TICKS, 40 // len(labels[-1])) if across else MOST_TICKS + 1))
    stride = next((part for part in range(least, 2 * least + 1) if count % part == 0), least)
    return {place: labels[place] for place in range(0, count, stride)}
