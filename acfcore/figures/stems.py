"""The one way in which any correlation is drawn: stems, bands and seasonal ticks."""

import math
from dataclasses import dataclass

import numpy as np

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.correlation import t_values, two_sided_p
from acfcore.figures.canvas import Panel, Spec, guide, in_legend, ringed, shaded
from acfcore.figures.series import positions_to_draw
from acfcore.figures.style import DEFAULT_PALETTE, GREEN, GREY, ORANGE, Palette
from acfcore.phrases import counted, p_value, signed
from acfcore.series import Step, calendar_periods, span_words

MOST_TICKS = 12
MOST_NAMED_TICKS = 5
MOST_SEASONAL_LINES = 24
MOST_MARKERS = 240
MOST_STEMS = 1200  # more than a screen has pixels for


@dataclass(frozen=True, eq=False)
class Stems:
    """Correlations at consecutive lags. Every array has one value a lag; bands are half-widths.

    `seasons` get guide lines, and are the `period` unless given. `quoted` lags get a ring and their value.
    """

    name: str
    lags: IntArray
    values: FloatArray
    se: FloatArray | None = None
    band: FloatArray | None = None
    band_all: FloatArray | None = None
    band_label: str = "95% per-lag band"
    band_all_label: str = "95% whole-plot band"
    limits: tuple[FloatArray, FloatArray] | None = None
    limits_label: str = "Confidence limits about r"
    theory: FloatArray | None = None
    theory_label: str = "Theory"
    step: Step | None = None
    period: int | None = None
    pairs: IntArray | None = None  # from lag 0
    seasons: tuple[float, ...] | None = None
    quoted: tuple[int, ...] = ()

    @property
    def outside(self) -> BoolArray:
        """Which stems pass the per-lag band."""
        return np.abs(self.values) > (0 if self.band is None else self.band)


def shared_scale(*all_stems: Stems) -> list[float]:
    """A range about zero that holds every stem, and the bands as far as ±1."""
    arrays = [
        array
        for stems in all_stems
        for array in (stems.values, stems.band, stems.band_all, stems.theory, *(stems.limits or ()))
        if array is not None
    ]
    widest = float(np.nanmax(np.abs(np.concatenate([*arrays, [1e-3]]))))
    reach = 1.14 * min(widest, max(map(_bound, all_stems)))
    # A quoted value is written beyond its stem's tip.
    quoted = np.concatenate([stems.values[np.isin(stems.lags, stems.quoted)] for stems in all_stems])
    low, high = np.nanmin(quoted, initial=0) - reach / 3, np.nanmax(quoted, initial=0) + reach / 3
    return [min(-reach, float(low)), max(reach, float(high))]


def _bound(stems: Stems) -> float:
    """No correlation passes 1, unless each lag is divided by its own count of pairs."""
    return float(np.nanmax(np.abs(stems.values), initial=1))


def stem_panel(
    stems: Stems,
    title: str,
    *,
    scale: list[float] | None = None,
    lag_title: bool = True,
    chosen_lag: int | None = None,
    palette: Palette = DEFAULT_PALETTE,
    height: int = 150,
) -> Panel:
    """Filled markers pass the per-lag band and hollow ones do not, so colour is never the only sign."""
    scale = scale or shared_scale(stems)
    traces = [
        *_bands(stems, palette),
        *_stems(stems, palette),
        *_overlays(stems),
        *_rings(stems),
    ]
    x = _with_calendar(_lag_axis(stems), stems, in_words=lag_title)
    if lag_title:
        x["title"] = f"Lag ({unit_of(stems.step)})" if stems.step else "Lag"
    y = {"range": scale, "zeroline": True, "nticks": 6}
    shapes = _seasonal_lines(stems) + ([] if chosen_lag is None else [_highlight(chosen_lag)])
    return Panel(title, traces, x, y, shapes, height, share_x="lag")


def _bands(stems: Stems, palette: Palette) -> list[Spec]:
    traces = []
    # Each band runs half a lag past its ends, so that the first and last stems stand inside it.
    kept = np.unique(np.linspace(0, len(stems.lags) - 1, MOST_MARKERS).astype(int))
    x = np.concatenate([stems.lags[:1] - 0.5, stems.lags[kept], stems.lags[-1:] + 0.5])
    if stems.band is not None:
        edge = np.minimum(_extended(stems.band[kept]), _bound(stems))
        known = ~np.isnan(edge)
        outline = np.r_[x[known], x[known][::-1]], np.r_[edge[known], -edge[known][::-1]]
        traces.append(in_legend(stems.band_label) | shaded(*outline, palette.band))
    if stems.band_all is not None:
        edge = _extended(np.where(stems.band_all > _bound(stems), np.nan, stems.band_all)[kept])
        sides = np.r_[x, x[0], x], np.r_[edge, np.nan, -edge]
        dashes = guide(*sides, color=palette.whole_band, width=1.4, dash="6px,4px")
        traces.append(in_legend(stems.band_all_label) | dashes)
    return traces


def _stems(stems: Stems, palette: Palette) -> list[Spec]:
    count, outside = len(stems.lags), stems.outside
    size = 9 if count <= 30 else 7 if count <= 60 else 5 if count <= 120 else 3.5
    kept = positions_to_draw(stems.values, MOST_STEMS)
    # All stems are one line that returns to zero. Plotly is slow to draw a line in many pieces.
    comb = np.repeat(stems.lags[kept], 3), np.outer(np.nan_to_num(stems.values[kept]), [0, 1, 0]).ravel()
    lines = guide(*comb, color=palette.data, width=1.6 if count <= 60 else 1, simplify=False)
    tips: Spec = {
        "name": stems.name,
        "x": stems.lags,
        "y": stems.values,
        "hovertemplate": f"Lag %{{x}}<br>{stems.name} %{{y:.3f}}<extra></extra>",
    }
    if count <= MOST_STEMS:
        tips |= {"text": _hover_texts(stems), "hovertemplate": "%{text}<extra></extra>"}
    marker = {"color": palette.data, "size": size, "line": {"color": palette.data, "width": 1.4}}
    if count <= MOST_MARKERS:
        symbols = np.where(outside, "circle", "circle-open").tolist()
        kept_bright = {"marker": {"opacity": 1}}
        return [
            lines,
            tips | {"mode": "markers", "marker": marker | {"symbol": symbols}, "unselected": kept_bright},
        ]

    # So many markers would merge and slow the browser: only the largest spikes keep theirs.
    largest = np.argsort(np.where(outside, -np.abs(stems.values), 0))[: min(MOST_MARKERS // 2, outside.sum())]
    dots = {"x": stems.lags[largest], "y": stems.values[largest], "mode": "markers", "hoverinfo": "skip"}
    return [
        lines,
        dots | {"marker": marker},
        tips | {"mode": "lines", "line": {"width": 0, "color": palette.data}},
    ]


def _overlays(stems: Stems) -> list[Spec]:
    traces = []
    if stems.limits is not None:
        low, high = stems.limits
        traces.append(
            in_legend(stems.limits_label)
            | {"x": np.tile(stems.lags, 2), "y": np.concatenate([low, high]), "mode": "markers"}
            | {"marker": {"symbol": "line-ew", "size": 7, "line": {"color": GREEN, "width": 2}}}
            | {"hoverinfo": "skip"}
        )
    if stems.theory is not None:
        traces.append(
            in_legend(stems.theory_label)
            | {"x": stems.lags, "y": stems.theory, "mode": "lines+markers"}
            | {"marker": {"symbol": "diamond", "size": 7 if len(stems.lags) <= 60 else 4, "color": ORANGE}}
            | {"line": {"color": ORANGE, "width": 1}}
            | {"hovertemplate": f"{stems.theory_label} %{{y:.3f}}<extra></extra>"}
        )
    return traces


def _rings(stems: Stems) -> list[Spec]:
    """A value is written beside its ring, as the sentence has it, unless another's is in the way."""
    lags = np.intersect1d(stems.lags, stems.quoted).astype(int)
    if not len(lags):
        return []
    values, span = stems.values[lags - stems.lags[0]], len(stems.lags)
    texts, places, free_from = [], [], {True: -np.inf, False: -np.inf}
    for lag, value in zip(lags.tolist(), values.tolist(), strict=True):
        has_room = lag >= free_from[value > 0]
        texts.append(signed(value, 3 if abs(value) >= 0.995 else 2) * has_room)
        is_crowded = ((lags > lag) & (lags < lag + span / 10) & (values * value > 0)).any()
        goes_left = is_crowded and lag - span / 10 >= max(free_from[value > 0], stems.lags[0])
        side = -1 if goes_left or lag > stems.lags[-1] - span / 12 else 1
        if has_room:
            free_from[value > 0] = lag + span / 10 * (not goes_left)
        away = side * (stems.lags - lag)
        under = stems.values[(away > span / 50) & (away < span / 10)] * np.sign(value)
        level = "middle" if (under < 0.75 * abs(value)).all() else "top" if value > 0 else "bottom"
        places.append(f"{level} {'right' if side > 0 else 'left'}")
    return [
        ringed(lags, values, 15 if span <= 60 else 11)
        | {"name": f"quoted {stems.name}", "mode": "markers+text"}
        | {"text": texts, "textposition": places, "cliponaxis": False}
        | {"textfont": {"size": 13, "shadow": "auto"}}  # a halo, or a dashed band hides a minus sign
    ]


def _extended(band: FloatArray) -> FloatArray:
    return np.concatenate([band[:1], band, band[-1:]])


def _hover_texts(stems: Stems) -> list[str]:
    step = stems.step
    texts = [
        f"Lag {lag}{f' ({span_words(step, abs(lag))})' if step else ''}<br>{stems.name} {signed(value, 3)}"
        for lag, value in zip(stems.lags.tolist(), stems.values.tolist(), strict=True)
    ]
    if stems.pairs is not None:
        texts = [
            f"{text}<br>{counted(n, 'pair')}"
            for text, n in zip(texts, stems.pairs[stems.lags].tolist(), strict=True)
        ]
    if stems.se is None:
        return texts
    tails = two_sided_p(t_values(stems.values, stems.se)).tolist()
    return [
        f"{text}<br>SE {se:.3g}<br>{p_value(p)}"
        for text, se, p in zip(texts, stems.se.tolist(), tails, strict=True)
    ]


def _lag_axis(stems: Stems) -> Spec:
    first, last = int(stems.lags[0]), int(stems.lags[-1])
    axis: Spec = {"range": [first - 0.6, last + 0.6], "tickformat": "d", "tickangle": 0, "automargin": False}
    period, span = stems.period, last - first + 1
    if span <= 12:
        return axis | {"dtick": 1}
    if not period or period > last:
        return axis
    # Label whole periods, or equal parts of one, so that the seasonal lags carry numbers.
    least = math.ceil(span / (MOST_TICKS if last < 100 else MOST_TICKS // 2 + 1))
    parts = (part for part in range(least, period) if period % part == 0)
    stride = next(parts, period * math.ceil(least / period))
    ticks = _multiples(stride, first, last)
    return axis | {"tickvals": [1, *ticks] if first == 1 and stride > 2 else ticks}


def _with_calendar(axis: Spec, stems: Stems, *, in_words: bool) -> Spec:
    """Put a tick at each whole day, week or year that has room, and keep the other ticks clear of those."""
    first, last = int(stems.lags[0]), int(stems.lags[-1])
    if stems.step is None or stems.step.unit == "trading day":
        return axis
    span, named = last - first + 1, dict[int, str]()
    power = 10 ** math.floor(math.log10(max(span / 7, 1)))
    round_stride = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= span / 7)
    usual = axis.get("tickvals") or _multiples(axis.get("dtick", round_stride), first, last)
    for name, period in reversed(calendar_periods(stems.step).items()):
        counts = [1, -1]
        if not named:  # only the longest unit in view is counted on
            is_long = span / period <= MOST_NAMED_TICKS
            counts += (
                range(2, MOST_NAMED_TICKS + 1)
                if is_long
                else [int(lag // period) for lag in usual if not lag % period]
            )
        for count in counts:
            lag = round(count * period)
            has_room = abs(lag) > span / 16 and all(abs(lag - other) > span / 6 for other in named)
            if has_room and first <= lag <= last:
                named[lag] = counted(abs(count), name)
    if not named:
        return axis
    room = span / (MOST_TICKS + 4 if last < 100 else MOST_TICKS - 1)
    ticks = sorted([*named, *(lag for lag in usual if all(abs(lag - other) > room for other in named))])
    texts = [signed(lag, 0) + (f"<br>{named[lag]}" if in_words and lag in named else "") for lag in ticks]
    return axis | {"tickmode": "array", "tickvals": ticks, "ticktext": texts}


def _seasonal_lines(stems: Stems) -> list[Spec]:
    """Dotted for the shortest season that has room for its lines, and solid for any longer one."""
    first, last, shapes = int(stems.lags[0]), int(stems.lags[-1]), list[Spec]()
    for period in filter(None, [stems.period] if stems.seasons is None else stems.seasons):
        counts = range(math.ceil((first - 0.49) / period), math.floor((last + 0.49) / period) + 1)
        if 0 < len(counts) <= MOST_SEASONAL_LINES:
            path = "".join(f"M{round(count * period)},0V1" for count in counts)
            line = {"color": GREY, "width": 0.8, "dash": "solid" if shapes else "2px,3px"}
            shapes.append({"type": "path", "path": path, "yref": "y domain", "layer": "below", "line": line})
    return shapes


def _multiples(stride: int, first: int, last: int) -> list[int]:
    return list(range(-(-first // stride) * stride, last + 1, stride))


def unit_of(step: Step | None) -> str:
    """What an axis of lags or cycle lengths counts."""
    if step is None:
        return "steps"
    return f"{step.unit}s" if step.count == 1 else f"steps of {step.describe(1)}"


def _highlight(lag: int) -> Spec:
    place = {"x0": lag - 0.5, "x1": lag + 0.5, "y0": 0, "y1": 1, "yref": "y domain", "layer": "below"}
    return {
        "type": "rect",
        "fillcolor": ORANGE,
        "opacity": 0.3,
        "line": {"color": ORANGE, "width": 1},
        **place,
    }
