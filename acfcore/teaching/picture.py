"""What a careful student can read from a correlogram, by rule and from the picture alone.

The quiz asks only about pictures that these rules read rightly. Its links therefore rest on them:
a changed threshold changes the questions of quizzes that have been handed out.
"""

from dataclasses import dataclass

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.correlogram import Correlogram

# A plot fades if this many of its first lags stand out, which no cut-off after lag 2 can explain.
FADING_SPIKES, FADING_LAGS = 4, 7
# After a cut-off, this many lags are inside the band, and at most one later spike is outside by chance.
QUIET_LAGS = 3
SEASONS = (4, 12)


@dataclass(frozen=True, eq=False)
class Plot:
    """The ACF or the PACF from lag 1, with the half-widths of its per-lag and whole-plot bands."""

    values: FloatArray
    band: FloatArray
    band_all: FloatArray

    @property
    def outside(self) -> list[int]:
        """The lags that pass the per-lag band."""
        return self._beyond(self.band)

    @property
    def far_outside(self) -> list[int]:
        """The lags that pass the whole-plot band."""
        return self._beyond(self.band_all)

    @property
    def early(self) -> list[int]:
        """Those of the first lags that pass the per-lag band."""
        return [lag for lag in self.outside if lag <= FADING_LAGS]

    @property
    def fades(self) -> bool:
        return len(self.early) >= FADING_SPIKES

    def shows_only(self, *lags: int) -> bool:
        """Whether these lags are plain spikes, and all else could only be taken for chance."""
        strays = self.strays(*lags)
        misleading = {*range(1, max(lags, default=0) + QUIET_LAGS + 1), *SEASONS}
        is_quiet = len(strays) <= 1 and misleading.isdisjoint(strays)
        return is_quiet and self.far_outside == list(lags)

    def strays(self, *lags: int) -> list[int]:
        """The other lags that pass the per-lag band."""
        return [lag for lag in self.outside if lag not in lags]

    def _beyond(self, band: FloatArray) -> list[int]:
        return [int(place) + 1 for place in np.flatnonzero(np.abs(self.values) > band)]


def plots_of(result: Correlogram) -> tuple[Plot, Plot]:
    """The ACF and the PACF."""
    acf = result.table[["acf", "band", "band_all"]].to_numpy().T
    pacf = result.table[["pacf", "pacf_band", "pacf_band_all"]].to_numpy().T
    return Plot(*acf), Plot(*pacf)


def read_picture(result: Correlogram) -> str | None:
    """The one kind of model that the picture shows, or None if it leaves a doubt."""
    acf, pacf = plots_of(result)
    half_way = acf.values[len(acf.values) // 2 - 1]
    if half_way > 0.8 and (np.diff(acf.values) < 0).all() and pacf.shows_only(1):
        return "walk"
    if acf.shows_only() and pacf.shows_only():
        return "noise"
    for period in SEASONS:
        peaks = acf.far_outside
        if len(peaks) >= 2 and not any(lag % period for lag in peaks) and pacf.shows_only(period):
            return "seasonal"
    if abs(acf.values[0]) > 0.9:
        return None  # a stationary model that could be taken for a random walk
    for order, lags in {"1": (1,), "2": (1, 2)}.items():
        if acf.fades and pacf.shows_only(*lags):
            return f"ar{order}"
        if pacf.fades and acf.shows_only(*lags):
            return f"ma{order}"
    # Only a plain third spike in both plots rules out a cut-off after lag 2 that a chance spike follows.
    is_mixed = all(plot.fades and {1, 2, 3} <= set(plot.far_outside) for plot in (acf, pacf))
    return "arma" if is_mixed else None
