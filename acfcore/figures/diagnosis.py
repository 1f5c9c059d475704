"""What a diagnosis found, marked on the series, and the series in its parts."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.arrays import FloatArray
from acfcore.diagnosis import Block, Diagnosis, Season, workings_of
from acfcore.figures.canvas import Panel, Spec, arrange
from acfcore.figures.series import series_panel, time_axis
from acfcore.figures.style import GREEN, GREY, ORANGE, PURPLE, RED, plain
from acfcore.phrases import counted, listed
from acfcore.series import (
    MONTHLY_TERMS,
    Settings,
    positions_of,
    rescale,
    spans_of,
    unscale,
    wall_times,
)

TREND_POINTS = 300
MOST_CYCLES = 60  # more are a blur across a panel
CYCLES_IN_A_CLOSE_UP = 3
MANY_MARKS = 100  # from here on they are drawn smaller
STRIPE = "rgba(26, 158, 119, 0.13)"
# The shade of a spell, and the colour of its sign in the key.
SPELL = "rgba(214, 39, 40, 0.22)", RED
SET_ASIDE = "rgba(128, 128, 128, 0.2)", GREY
CALENDAR_STARTS = {"day": "D", "week": "W-MON", "year": "YS"}


def diagnosis_figure(diagnosis: Diagnosis, title: str | None = None) -> Figure:
    """`title` may be a user's text."""
    power, series = _power(diagnosis.log, diagnosis.box_cox), workings_of(diagnosis).structure.series
    heading = f"<b>Series</b>  {plain(title or series.name or '', 60)}"
    whole = pd.Series(series.values, diagnosis.parts.index, copy=False)
    top = marked(series_panel(whole, heading, height=130), whole, diagnosis, Settings(), with_level=True)
    scale = "" if power is None else "in logs" if power == 0 else f"at Box-Cox power {power:g}"
    panels = [replace(top, share_x="time")]
    panels += [
        _season_panel(diagnosis.parts[each.words], each, scale)
        for each in diagnosis.seasons
        if each.words in diagnosis.parts
    ]
    if "calendar" in diagnosis.parts:
        dated = series_panel(
            diagnosis.parts["calendar"], f"<b>Calendar</b>  {scale}", color=PURPLE, height=80
        )
        panels.append(_named(replace(dated, share_x="time"), "calendar"))
    left = series_panel(diagnosis.parts["remainder"], f"<b>Remainder</b>  {scale}", color=GREY, height=80)
    return arrange([*panels, _named(replace(left, share_x="time"), "remainder")])


def marked(
    panel: Panel, shown: pd.Series, diagnosis: Diagnosis, done: Settings, *, with_level: bool = False
) -> Panel:
    """The panel of `shown`, which is the series after the steps `done`, with what those have left in it."""
    found, index = workings_of(diagnosis).structure, diagnosis.parts.index
    traces, shapes, key = list(panel.traces), list(panel.shapes), []

    def times(positions: Iterable[int]) -> list[object]:
        return list(time_axis(index[list(positions)])[0].tolist())

    def row_of(position: int) -> int:
        """In `shown`, which differences and gaps at its ends may have shortened. It is −1 for none."""
        return int(shown.index.get_indexer(index[[position]])[0]) if index.is_unique else -1

    def still_there(events: list[int], remedied: Sequence[Hashable]) -> list[int]:
        gone = positions_of(found.series, remedied, "") if remedied else []
        return [position for position in events if row_of(position) >= 0 and position not in gone]

    def points(name: str, positions: list[int], marker: Spec) -> Spec:
        at = {"name": name, "x": times(positions), "y": shown.to_numpy()[list(map(row_of, positions))]}
        return at | {"mode": "markers", "marker": marker, "hoverinfo": "skip", "cliponaxis": False}

    seasons = diagnosis.seasons_left(done)
    if wide := [each for each in seasons if len(shown) / each.period <= MOST_CYCLES]:
        shapes += _stripes(shown.index, wide[0])
        key.append(_entry("▮", GREEN, f"each stripe is {wide[0].words}"))
    shifts = still_there(found.shifts, done.shifts)
    if _keeps_its_level(done):
        moves = diagnosis.d or diagnosis.detrend
        at = np.union1d(
            np.linspace(0, len(index) - 1, TREND_POINTS).astype(int), np.add.outer(shifts, [-1, 0])
        )
        at = at.astype(int)
        trend = diagnosis.parts["trend"].to_numpy()[at]
        line = {"x": times(at), "mode": "lines", "hoverinfo": "skip"}
        if not wide and (dense := [each.words for each in seasons if each.words in diagnosis.parts]):
            swing = diagnosis.parts[dense].to_numpy().sum(axis=1)
            traces[0] = traces[0] | {"opacity": 0.45}  # so dense a line would hide the marks
            for edge in (np.nanmin(swing), np.nanmax(swing)):
                y = _as_shown(trend + edge, diagnosis, done)
                traces.append(line | {"name": "season", "y": y, "line": {"color": GREEN, "width": 1.6}})
            key.append(_entry("═", GREEN, f"swing over {dense[-1]}"))
        if moves or shifts or with_level:
            y = _as_shown(trend, diagnosis, done)
            traces.append(line | {"name": "trend", "y": y, "line": {"color": ORANGE, "width": 2}})
            key.append(_entry("━", ORANGE, "trend" if moves else "level"))
    aside = spans_of(found.series, done.spells)
    left_in: list[tuple[int, int]] = [
        spell for spell in found.spells if not any(spell.touches(Block(*each)) for each in aside)
    ]
    for spans, (fill, color), words in [(left_in, SPELL, ""), (aside, SET_ASIDE, " set aside")]:
        if spans := [span for span in spans if max(map(row_of, span)) >= 0]:
            box = {"type": "rect", "y0": 0, "y1": 1, "yref": "y domain", "name": "spell", "layer": "below"}
            # The outline keeps a short spell in a long series from vanishing.
            style = {"fillcolor": fill, "line": {"color": fill, "width": 2}}
            shapes += [box | style | dict(zip(("x0", "x1"), times(span), strict=True)) for span in spans]
            key.append(_entry("▮", color, counted(len(spans), "spell") + words))
    if shifts:
        dashes = {"type": "line", "y0": 0, "y1": 1, "yref": "y domain", "name": "shift"}
        dashed = {"line": {"color": RED, "width": 1.6, "dash": "4px,3px"}}
        shapes += [dashes | dashed | {"x0": time, "x1": time} for time in times(shifts)]
        key.append(_entry("┆", RED, counted(len(shifts), "shift")))
    # An effect that is too slight for a step is marked only where the whole diagnosis is drawn.
    effects = found.calendar if with_level else found.effects.calendar
    dated = [each for each in effects if not each.is_among(done.calendar)]
    if days := still_there(sorted({place for each in dated for place in each.places.tolist()}), ()):
        diamond = {"symbol": "diamond", "size": 6 if len(days) < MANY_MARKS else 4, "color": PURPLE}
        traces.append(points("calendar", days, diamond))
        most = "most moved by " * (dated[0].name in MONTHLY_TERMS)
        key.append(_entry("◆", PURPLE, most + listed([each.words for each in dated], 2)))
    if outliers := still_there(found.outliers, done.outliers):
        ring = {"symbol": "circle-open", "size": 11, "color": RED, "line": {"width": 2}}
        traces.append(points("outliers", outliers, ring))
        key.append(_entry("○", RED, counted(len(outliers), "outlier")))
    if not key:
        return panel
    caption = {"text": "   ".join(key), "standoff": 4, "font": {"size": 13}}
    return replace(panel, traces=traces, shapes=shapes, x={**panel.x, "title": caption})


def _keeps_its_level(done: Settings) -> bool:
    moves = (done.d, done.seasonal_d, done.detrend, done.shifts, done.remove_mean, done.remove_seasonal_means)
    return not any(moves)


def _power(log: bool, box_cox: float | None) -> float | None:
    return 0.0 if log else box_cox


def _as_shown(values: FloatArray, diagnosis: Diagnosis, done: Settings) -> FloatArray:
    with np.errstate(all="ignore"):
        plain_values = unscale(values, _power(diagnosis.log, diagnosis.box_cox))
        return rescale(plain_values, _power(done.log, done.box_cox))


def _stripes(index: pd.Index, season: Season) -> list[Spec]:
    """Every second cycle is shaded, from midnight, Monday or New Year where the season is the calendar's."""
    if season.name and isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        first, last = wall_times(index[[0, -1]])
        starts = pd.date_range(first, last, freq=CALENDAR_STARTS[season.name], normalize=True)
        edges = starts[starts >= first].append(pd.DatetimeIndex([last]))
        places = edges.strftime("%Y-%m-%d_%H:%M:%S").tolist()  # a path has no room for spaces
    else:
        positions = np.append(np.arange(0, len(index) - 1, season.period).round().astype(int), len(index) - 1)
        places = [str(place).replace("T", "_") for place in time_axis(index[positions])[0].tolist()]
    path = "".join(f"M{start},0V1H{end}V0Z" for start, end in zip(places[::2], places[1::2], strict=False))
    fill = {"fillcolor": STRIPE, "line": {"width": 0}, "layer": "below"}
    return [{"type": "path", "name": "season", "path": path, "yref": "y domain", **fill}]


def _entry(sign: str, color: str, words: str) -> str:
    return f'<span style="color:{color}"><b>{sign}</b></span> {words}'


def _season_panel(part: pd.Series, season: Season, scale: str) -> Panel:
    is_blur = len(part) / season.period > MOST_CYCLES / 2
    shown = part.iloc[-round(CYCLES_IN_A_CLOSE_UP * season.period) - 1 :] if is_blur else part
    remarks = ", ".join(filter(None, [scale, f"the last {CYCLES_IN_A_CLOSE_UP} only" * is_blur]))
    panel = series_panel(shown, f"<b>Season of {season.words}</b>  {remarks}", color=GREEN, height=80)
    return _named(replace(panel, share_x=None if is_blur else "time"), season.words)


def _named(panel: Panel, name: str) -> Panel:
    return replace(panel, traces=[panel.traces[0] | {"name": name}], y={"nticks": 4})
