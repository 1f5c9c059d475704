"""A series that slides along its own copy, as an animation that the browser plays by itself."""

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.figures.canvas import Panel, Spec, in_legend, lay_out
from acfcore.figures.style import BLUE, GREEN, GREY, ORANGE, SHADE
from acfcore.phrases import signed
from acfcore.teaching.sliding import Slide, Sliding

# With more values in view, one step would be too small to see.
VALUES_IN_VIEW = 80
MOST_PAIRS = 500
MOVE_MS, REST_MS = 450, 650
PLAYER_ROOM = 62
FIXED = {"fixedrange": True}


def sliding_spec(sliding: Sliding, *, is_narrow: bool = False) -> Spec:
    """The series and its copy, the scatter of pairs, and the stems so far. It opens at lag 1."""
    slides = sliding.slides
    in_view = min(VALUES_IN_VIEW // (1 + is_narrow), len(slides[0].later))
    reach = 1.08 * float(np.abs(slides[0].later).max())
    moving = [_moving_parts(sliding, slide, in_view, reach) for slide in slides]
    traces = [style | part for style, part in zip(_styles(sliding), moving[1], strict=True)]

    values = FIXED | {"range": [-reach, reach], "nticks": 4, "zeroline": True}
    what = "Rest of " * sliding.is_partial
    heights = (95, 150, 120) if is_narrow else (105, 185, 185)
    line_up = Panel(
        "<b>The series and its copy</b>  mean removed",
        traces[:2],
        FIXED | {"range": [0.5, in_view + 0.5]},
        values,
        height=heights[0],
    )
    scatter = Panel(
        "<b>The pairs</b>",
        traces[2:4],
        values | {"title": f"{what}x[t−k]"},
        values | {"title": f"{what}x[t]"},
        height=heights[1],
    )
    stems = Panel(
        f"<b>{sliding.name}</b>",
        [*traces[4:], _band(sliding)],
        FIXED | {"range": [-0.6, len(slides) - 0.4], "title": "Lag k", "tickformat": "d"},
        FIXED | {"range": [-1.1, 1.45], "tickvals": [-1, 0, 1], "zeroline": True},
        height=heights[2],
    )
    if is_narrow:
        spec = lay_out([line_up, scatter, stems])
    else:
        spec = lay_out([line_up, Panel("", [], height=heights[0]), scatter, stems], columns=2)
        spec["layout"]["xaxis"]["domain"] = [0, 1]
    layout = spec["layout"]
    layout |= _player(slides) | {"hovermode": False, "height": layout["height"] + PLAYER_ROOM}
    layout["margin"]["t"] += PLAYER_ROOM
    frames = [{"name": str(slide.lag), "data": parts} for slide, parts in zip(slides, moving, strict=True)]
    return spec | {"frames": frames}


def _styles(sliding: Sliding) -> list[Spec]:
    """The traces that move, in the order of `_moving_parts`."""
    what = "Rest of " * sliding.is_partial
    # A simplified line has other points in each frame, and would wriggle where it should slide.
    line = {"width": 2, "simplify": False}
    return [
        in_legend(f"{what}x[t]") | {"mode": "lines", "line": line | {"color": BLUE}},
        in_legend(f"{what}x[t−k], the copy")
        | {"mode": "lines", "line": line | {"color": GREEN, "dash": "5px,3px"}},
        {"name": "pairs", "mode": "markers", "marker": {"color": BLUE, "size": 5, "opacity": 0.55}},
        in_legend("The stem, and a line with that slope")
        | {"mode": "lines", "line": line | {"color": ORANGE, "width": 3}},
        {"name": "stems", "mode": "lines", "line": line | {"color": BLUE}},
        {"name": "stem", "mode": "lines+markers", "line": line | {"color": ORANGE, "width": 3}}
        | {"marker": {"color": ORANGE, "size": [0, 10]}},
        {"name": "value", "mode": "text", "textfont": {"size": 16}},
    ]


def _moving_parts(sliding: Sliding, slide: Slide, in_view: int, reach: float) -> list[Spec]:
    """Every array keeps its length from frame to frame, so that each point glides to its next place."""
    lag, last = slide.lag, len(sliding.slides) - 1
    earlier, later = (part[-min(MOST_PAIRS, len(slide.later) - last) :] for part in slide.pairs)
    so_far = [each.stem if each.lag < lag else 0 for each in sliding.slides[1:]]
    ends = np.array([-reach, reach])
    return [
        {"x0": 1, "y": _short(slide.later[:in_view], reach)},
        {"x0": 1 + lag, "y": _short(slide.earlier[:in_view], reach)},
        {"x": _short(earlier, reach), "y": _short(later, reach)},
        {"x": ends.tolist(), "y": (slide.stem * ends).tolist()},
        {"x": np.repeat(range(1, last + 1), 3).tolist(), "y": np.outer(so_far, [0, 1, 0]).ravel().tolist()},
        {"x": [lag, lag], "y": [0, slide.stem]},
        {"x": [(last + 1) / 2], "y": [1.25], "text": [f"Lag {lag}: {signed(slide.stem)}"]},
    ]


def _short(values: FloatArray, reach: float) -> list[float | None]:
    """Four digits of the axis are finer than a pixel, and keep the frames small."""
    rounded = values.round(3 - int(np.floor(np.log10(reach))))
    return [None if np.isnan(value) else value for value in rounded.tolist()]


def _band(sliding: Sliding) -> Spec:
    half = sliding.result.table["pacf_band" if sliding.is_partial else "band"].dropna()
    x, y = [0.4, *half.index, half.index[-1] + 0.6], [half.iloc[0], *half, half.iloc[-1]]
    outline = {"x": [*x, *x[::-1]], "y": [*y, *(-each for each in y[::-1])]}
    return in_legend("95% per-lag band") | outline | {"fill": "toself", "fillcolor": SHADE, "mode": "none"}


def _player(slides: tuple[Slide, ...]) -> Spec:
    def motion(rest_ms: int, move_ms: int) -> Spec:
        frame = {"duration": rest_ms + move_ms, "redraw": False}
        return {"mode": "immediate", "frame": frame, "transition": {"duration": move_ms}}

    play = [None, motion(REST_MS, MOVE_MS) | {"fromcurrent": True}]
    buttons = [
        {"label": "Play", "method": "animate", "args": play},
        {"label": "Pause", "method": "animate", "args": [[None], motion(0, 0)]},
    ]
    steps = [
        {"label": str(slide.lag), "method": "animate", "args": [[str(slide.lag)], motion(0, MOVE_MS // 2)]}
        for slide in slides
    ]
    place = {"x": 0, "xanchor": "left", "y": 1, "yanchor": "bottom"}
    # Plotly gives a button under the pointer a light ground in any theme, so its text must be dark.
    look = {"bgcolor": "#e4ebf5", "bordercolor": GREY, "font": {"color": "#1c2430", "size": 14}}
    menu = {"type": "buttons", "direction": "right", "showactive": False, "buttons": buttons}
    rail = {"active": 1, "steps": steps, "currentvalue": {"visible": False}, "ticklen": 0, "minorticklen": 0}
    return {
        "updatemenus": [place | look | menu | {"pad": {"b": 48}}],
        "sliders": [place | rail | {"pad": {"b": 34, "l": 150}, "bgcolor": GREY, "bordercolor": GREY}],
    }
