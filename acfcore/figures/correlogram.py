"""The series, its ACF and its PACF, and the scatter behind one spike."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.correlation import STANDARD_ERRORS, SUBJECTS, Correlogram, LagPairs, critical_value, preset_named
from acfcore.diagnosis import Diagnosis
from acfcore.errors import SeriesError
from acfcore.figures.canvas import Panel, Spec, arrange, guide, lay_out
from acfcore.figures.diagnosis import marked
from acfcore.figures.series import series_panel
from acfcore.figures.stems import Stems, shared_scale, stem_panel
from acfcore.figures.style import BLUE, DEFAULT_PALETTE, ORANGE, Palette, plain
from acfcore.phrases import percent, signed
from acfcore.series import Settings

LONG_NAMES = {"ACF": "autocorrelation", "PACF": "partial autocorrelation"}


@dataclass(frozen=True)
class Marks:
    """What the reading says of a series after the steps `done`. `quoted` has lags for "ACF" and "PACF"."""

    diagnosis: Diagnosis | None
    done: Settings
    quoted: Mapping[str, tuple[int, ...]]

    @property
    def seasons(self) -> tuple[float, ...]:
        """A seasonal difference keeps its guide line, for the spike that it tends to leave."""
        left = {each.period for each in self.diagnosis.seasons_left(self.done)} if self.diagnosis else set()
        return tuple(
            sorted(left | ({self.done.period} if self.done.seasonal_d and self.done.period else set()))
        )


def correlogram_spec(
    result: Correlogram,
    *,
    title: str | None = None,
    palette: Palette = DEFAULT_PALETTE,
    series: bool = True,
    acf: bool = True,
    pacf: bool = True,
    limits: bool | None = None,
    chosen_lag: int | None = None,
    marks: Marks | None = None,
    height: int | None = None,
    top: Panel | None = None,
) -> Spec:
    """The panels one above the other, in `height` pixels at most. The title may be a user's text.

    `top` is the `top_panel`, for a caller that keeps it while the lags change.
    """
    limits = preset_named(result.preset).draws_limits if limits is None else limits
    stems = [acf_stems(result, limits=limits)] * acf
    stems += [pacf_stems(result)] * pacf
    if marks:
        stems = [
            replace(each, seasons=marks.seasons, quoted=marks.quoted.get(each.name, ())) for each in stems
        ]
    panels = correlation_panels(
        *stems, of=result.of, chosen_lag=chosen_lag, palette=palette, height=145 if len(stems) == 2 else 330
    )
    if series:
        top = top or top_panel(result, None, marks, palette)
        panels.insert(0, top if stems else replace(top, height=400))
    if not panels:
        raise SeriesError("The figure would be empty. Turn on at least one of series, acf and pacf.")
    return lay_out(panels, title=title, most_height=height)


def top_panel(
    result: Correlogram, title: str | None, marks: Marks | None, palette: Palette = DEFAULT_PALETTE
) -> Panel:
    """The series, with what a diagnosis found in it."""
    drawn = result._series
    values = pd.Series(drawn.values, drawn.index, copy=False)
    heading = f"<b>Series</b>  {plain(title or drawn.name or '', 80)}"
    panel = series_panel(values, heading, color=palette.data, height=115)
    return marked(panel, values, marks.diagnosis, marks.done) if marks and marks.diagnosis else panel


def correlation_panels(
    *all_stems: Stems,
    of: str = "values",
    chosen_lag: int | None = None,
    palette: Palette = DEFAULT_PALETTE,
    height: int = 145,
) -> list[Panel]:
    """Panels to stack, on one scale, with the lag's unit under the last."""
    scale = shared_scale(*all_stems) if all_stems else None
    subject = "" if of == "values" else f" of {SUBJECTS[of]}"
    panels = [
        stem_panel(
            stems,
            f"<b>{stems.name}</b>  {LONG_NAMES[stems.name]}{subject}",
            scale=scale,
            lag_title=stems is all_stems[-1],
            chosen_lag=chosen_lag,
            palette=palette,
            height=height,
        )
        for stems in all_stems
    ]
    if len({len(stems.lags) for stems in all_stems}) > 1:
        return [replace(panel, share_x=None) for panel in panels]
    return panels


def acf_stems(result: Correlogram, *, limits: bool = False) -> Stems:
    stems = _stems(result, "ACF", "", result.lags)
    if not limits:
        return stems
    low, high = (result.table[name].to_numpy()[: result.lags] for name in ("ci_low", "ci_high"))
    label = f"{percent(1 - result.alpha)} confidence limits about r"
    return replace(stems, limits=(low, high), limits_label=label)


def pacf_stems(result: Correlogram) -> Stems:
    return _stems(result, "PACF", "pacf_", result.pacf_lags)


def _stems(result: Correlogram, name: str, prefix: str, lags: int) -> Stems:
    columns = dict(zip(result.table.columns, result.table.to_numpy()[:lags].T, strict=True))
    alpha = result.pacf_alpha if prefix else result.alpha
    se, band = columns[f"{prefix}se"], columns[f"{prefix}band"]
    is_quantile = np.allclose(band, critical_value(alpha) * se, equal_nan=True)
    width = percent(1 - alpha) if is_quantile else "±2 SE"
    return Stems(
        name,
        np.arange(1, lags + 1),
        columns[name.lower()],
        se,
        band,
        columns[f"{prefix}band_all"],
        band_label=f"{width} per-lag band, if {STANDARD_ERRORS[result.se].null}",
        band_all_label=f"{percent(1 - alpha)} whole-plot band",
        step=result._series.step,
        period=result.period,
        pairs=result.pairs if result.n_observed < result.n and not prefix else None,
    )


def lag_scatter_figure(pairs: LagPairs) -> Figure:
    ends = np.array([pairs.earlier.min(), pairs.earlier.max()])
    points = {
        "name": "pairs",
        "x": pairs.earlier,
        "y": pairs.later,
        "mode": "markers",
        "marker": {"color": BLUE, "size": 6 if len(pairs.later) < 400 else 4, "opacity": 0.6},
        "hovertemplate": "%{x:.6~g}, then %{y:.6~g}<extra></extra>",
    }
    line = guide(ends, pairs.mean + pairs.r * (ends - pairs.mean), color=ORANGE, width=2)
    x = {"title": f"x[t−{pairs.lag}]", "showgrid": True, "nticks": 5}
    title = f"<b>Lag {pairs.lag}</b>  r = {signed(pairs.r, 3)}"
    panel = Panel(title, [points, line], x, {"title": "x[t]", "nticks": 5}, height=190)
    return arrange([panel], hovermode="closest")
