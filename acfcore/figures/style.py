"""Colours and text handling that all figures share."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from acfcore.errors import SeriesError

# Mid-tones, which keep their contrast on both a white and a near-black page.
BLUE = "#2b7fd9"
ORANGE = "#d9730d"
GREEN = "#1a9e77"
RED = "#e0424d"
PURPLE = "#a55bd6"
GREY = "#8590a0"
SHADE = "rgba(125, 145, 175, 0.24)"
GRID = "rgba(133, 144, 160, 0.18)"
# Zero is a see-through grey, so that it recedes on a light page and on a dark one.
DIVERGING = [[0, ORANGE], [0.5, "rgba(170, 175, 185, 0.2)"], [1, BLUE]]

COLORBAR = {"thickness": 10, "outlinewidth": 0, "xpad": 4, "ypad": 0}

# No logo, and no button that sends the data to Plotly's cloud.
PLOTLY_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
}


@dataclass(frozen=True)
class Palette:
    data: str = BLUE
    band: str = SHADE
    whole_band: str = GREY


DEFAULT_PALETTE = Palette()


def palette_of(colors: Sequence[str] | None) -> Palette:
    """The palette with its first colours replaced by the caller's."""
    from plotly.graph_objects import scatter

    try:
        chosen = [colors] if isinstance(colors, str) else list(() if colors is None else colors)
        for color in chosen:
            scatter.Line(color=color)
        return Palette(*chosen)
    except (ValueError, TypeError):
        raise SeriesError(
            "colors must be up to three CSS colours, for the stems, the per-lag band and the whole-plot "
            f"band, such as ('black', '#eeeeee', 'red'), not {colors!r}."
        ) from None


def plain(text: str, most: int = 120) -> str:
    """A user's text, made safe to show: Plotly would otherwise read tags as HTML and $...$ as TeX."""
    short = text if len(text) <= most else f"{text[: most - 1]}…"
    return escape(short, quote=False).replace("$", "&#36;")
