"""What a finding may claim of the correlogram that is drawn.

A claim is a record of facts. Its condition is checked against the plot before it is put into words, and the
finding carries it, so that a program or a test need not read the prose.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from acfcore.diagnosis import thresholds
from acfcore.interpretation.plot import Plot, Spikes, lags_named

# A short correlation has died away within so many lags.
FIRST_LAGS = 10


@dataclass(frozen=True)
class Claim(ABC):
    """It is about these `lags` of one `panel`, "ACF" or "PACF"."""

    lags: tuple[int, ...] = ()
    panel: str = "ACF"

    def holds(self, plot: Plot) -> bool:
        spikes = self._spikes(plot)
        return max(self.lags, default=1) <= spikes.lags and self._condition(spikes)

    def words(self, plot: Plot) -> str:
        """A whole sentence."""
        return self._words(self._spikes(plot))

    def _spikes(self, plot: Plot) -> Spikes:
        return plot.acf if self.panel == "ACF" else plot.pacf

    def _at(self, spikes: Spikes) -> list[float]:
        return [float(spikes.values[lag - 1]) for lag in self.lags]

    @abstractmethod
    def _condition(self, spikes: Spikes) -> bool: ...

    @abstractmethod
    def _words(self, spikes: Spikes) -> str: ...


class NoLargeSpike(Claim):
    """No correlation is both large and clear. This must hold wherever values are called uncorrelated."""

    def _condition(self, spikes: Spikes) -> bool:
        return all(abs(spikes.values[lag - 1]) < thresholds.LARGE_SPIKE for lag in spikes.strong_spikes())

    def _words(self, spikes: Spikes) -> str:
        if spikes.strong_spikes():
            return f"No {self.panel} spike is large."
        if spikes.spikes():
            return f"No {self.panel} spike passes the whole-plot band."
        return f"The {self.panel} stays inside the band."


class ChanceSpikes(Claim):
    """They pass the per-lag band only, and are no more than chance gives."""

    def _condition(self, spikes: Spikes) -> bool:
        expected, slight = spikes.alpha * spikes.lags, set(spikes.spikes()) - set(spikes.strong_spikes())
        return set(self.lags) <= slight and 0 < len(self.lags) <= expected + 2 * expected**0.5 + 0.5

    def _words(self, spikes: Spikes) -> str:
        expected = spikes.alpha * spikes.lags
        usual = f"{expected:,.0f}" if expected >= 10 else f"{expected:.2g}"
        return (
            f"{'They stay' if self.lags[1:] else 'It stays'} inside the whole-plot band, and about {usual} "
            f"of {spikes.extent} would pass the per-lag band by chance."
        )


class ClearSpikes(Claim):
    """They pass the whole-plot band."""

    def _condition(self, spikes: Spikes) -> bool:
        return bool(self.lags) and set(self.lags) <= set(spikes.strong_spikes())

    def _words(self, spikes: Spikes) -> str:
        return f"The {self.panel} also passes the whole-plot band at {lags_named(list(self.lags))}."


class CutsOff(Claim):
    """The last of the lags passes the band, the next does not, and no later one is clear."""

    def _condition(self, spikes: Spikes) -> bool:
        last, passing = self.lags[-1], spikes.spikes()
        return (
            last < spikes.lags
            and last in passing
            and last + 1 not in passing
            and not spikes.strong_spikes(last)
        )

    def _words(self, spikes: Spikes) -> str:
        return f"The {self.panel} is {spikes.up_to(*self.lags)}, and then cuts off."


class FadesSlowly(Claim):
    """From the first lag to the last, which is several later, it stays clearly positive."""

    def _condition(self, spikes: Spikes) -> bool:
        values = spikes.values[: self.lags[-1]]
        is_positive = values > np.fmax(np.minimum(spikes.band[: len(values)], 0.25), 0.1)
        return bool(len(values) >= 4 and is_positive.all() and values[:FIRST_LAGS].min() > values[0] / 5)

    def _words(self, spikes: Spikes) -> str:
        first, last = self.lags
        return f"The ACF fades slowly: it is {spikes.at(first)}, and still {spikes.at(last)}."


class DiesAway(Claim):
    """It starts well short of 1, and is small within the first lags. This must hold of a "steady level"."""

    def _condition(self, spikes: Spikes) -> bool:
        values = spikes.values[:FIRST_LAGS]
        return bool(values[0] < thresholds.NEARLY_A_DIFFERENCE and values.min() < thresholds.LARGE_SPIKE)

    def _words(self, spikes: Spikes) -> str:
        return "The ACF soon dies away."


class Peaks(Claim):
    """At each lag it is positive, and the highest of its surroundings or nearly."""

    def _condition(self, spikes: Spikes) -> bool:
        return bool(self.lags) and all(self._is_peak(spikes, lag) for lag in self.lags)

    @staticmethod
    def _is_peak(spikes: Spikes, lag: int) -> bool:
        value, reach = spikes.values[lag - 1], max(1, round(min(lag, 400) / 8))
        around = np.append(1.0, spikes.values)[lag - reach : lag + reach + 1]
        # The top of a broad peak may lie a lag or two to the side.
        slack = 0.02 * (reach > 1) * (value > around[0] + 0.02)
        return bool(value >= around.max() - slack and value > max(min(spikes.band[lag - 1], 0.25), around[0]))

    def _words(self, spikes: Spikes) -> str:
        return f"The ACF peaks at {spikes.at(*self.lags)}."


class ComesBack(Claim):
    """It dips at the first lag, and is positive and clearly higher at the second."""

    def _condition(self, spikes: Spikes) -> bool:
        dip, peak = self._at(spikes)
        return peak > max(dip + 0.05, 0)

    def _words(self, spikes: Spikes) -> str:
        dip, peak = self.lags
        falls = "swings" if self._at(spikes)[0] < 0 else "dips"
        return f"The ACF {falls} to {spikes.at(dip)}, and comes back to {spikes.at(peak)}."


class FallsStraight(Claim):
    """It falls along a line from 1, and is about zero from the last lag on, as after a rolling mean."""

    def _condition(self, spikes: Spikes) -> bool:
        window = self.lags[-1]
        values = spikes.values[: 2 * window]
        line = np.maximum(1 - np.arange(1, len(values) + 1) / window, 0)
        return bool(np.abs(values - line).max() <= 3 * np.sqrt(window / spikes.n) + 0.02)

    def _words(self, spikes: Spikes) -> str:
        first, window = self.lags
        return f"The ACF falls along a straight line, from {spikes.at(first)} to about zero at lag {window}."


class Lingers(Claim):
    """At the last lag it is at least twice that of an AR(1) with the same first lag."""

    def _condition(self, spikes: Spikes) -> bool:
        first, late = self._at(spikes)
        return self.lags[-1] in spikes.spikes() and late >= 2 * first ** self.lags[-1]

    def _words(self, spikes: Spikes) -> str:
        first, late = self.lags
        faded = self._at(spikes)[0] ** late
        quoted = f"{spikes.at(first)} and still {spikes.at(late)}"
        return f"The ACF is {quoted}, where that of an AR(1) would be {faded:.2f}."


class StartsNegative(Claim):
    """It is clearly negative at lag 1, as after one difference too many."""

    def _condition(self, spikes: Spikes) -> bool:
        return bool(spikes.values[0] < -0.2 and spikes.t[0] < -2)

    def _words(self, spikes: Spikes) -> str:
        return f"The ACF is {spikes.at(1)}, and differencing mere noise gives −0.5."
