"""Every choice that goes into a correlogram, as one value."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from acfcore.errors import SeriesError
from acfcore.phrases import counted, listed
from acfcore.series.calendar_terms import calendar_words, checked_names
from acfcore.series.seasons import span_words
from acfcore.series.step import Step


@dataclass(frozen=True)
class Settings:
    """Each field is the keyword of that name in `transform` or `correlogram`; None leaves it to them."""

    log: bool = False
    detrend: bool = False
    remove_seasonal_means: bool = False
    d: int = 0
    diff_lag: int = 1
    seasonal_d: int = 0
    remove_mean: bool = False
    box_cox: float | None = None
    remove_seasons: tuple[float, ...] = ()
    outliers: tuple[str | int, ...] = ()
    shifts: tuple[str | int, ...] = ()
    spells: tuple[tuple[str | int, str | int], ...] = ()
    period: int | None = None
    lags: int | None = None
    se: str | None = None
    alpha: float | None = None
    model_df: int = 0
    preset: str | None = None
    pacf_lags: int | None = None
    pacf_alpha: float | None = None
    adjusted: bool | None = None
    center: bool = True
    of: str = "values"
    calendar: tuple[str, ...] = ()

    def for_transform(self) -> dict[str, Any]:
        """The keywords of `transform` that differ from its defaults."""
        keywords = {name: value for name, value in self._changed.items() if name in TRANSFORM_FIELDS}
        seasonal = self.seasonal_d or self.remove_seasonal_means
        return keywords | ({"period": self.period} if seasonal and self.period else {})

    def for_correlogram(self) -> dict[str, Any]:
        """The keywords of `correlogram` that differ from its defaults."""
        return {name: value for name, value in self._changed.items() if name not in TRANSFORM_FIELDS}

    def for_interpret(self) -> dict[str, Any]:
        """What was done to the series, as far as the advice depends on it."""
        done = {name: value for name, value in self.for_transform().items() if name != "remove_mean"}
        return done | {"period": self.period}

    def steps(self, step: Step | None = None) -> list[tuple[str, dict[str, Any]]]:
        """What is done to the series, in order: its words, and the changes that take it back."""
        at_lag = f" at lag {self.diff_lag}" if self.diff_lag > 1 else ""
        spans = [span_words(step, period) for period in self.remove_seasons]
        words = {
            "outliers": f"{counted(len(self.outliers), 'outlier')} set aside",
            "spells": f"{counted(len(self.spells), 'spell')} set aside",
            "log": "log",
            "box_cox": "square root" if self.box_cox == 0.5 else f"Box-Cox power {self.box_cox}",
            "remove_seasons": f"season{'s' * (len(spans) > 1)} of {listed(spans)} removed",
            "shifts": f"{counted(len(self.shifts), 'shift')} removed",
            "calendar": f"{_calendar_step(self.calendar)} removed",
            "detrend": "trend removed",
            "remove_seasonal_means": "seasonal means removed",
            "d": counted(self.d, "difference") + at_lag,
            "seasonal_d": counted(self.seasonal_d, "seasonal difference"),
            "remove_mean": "mean removed",
        }
        changed = self._changed
        return [(words[name], {name: getattr(Settings, name)}) for name in words if name in changed]

    def transform_steps(self, step: Step | None = None) -> list[str]:
        return [words for words, _ in self.steps(step)]

    @cached_property
    def _changed(self) -> dict[str, Any]:
        values = {field.name: (getattr(self, field.name), field.default) for field in fields(self)}
        return {name: value for name, (value, default) in values.items() if value != default}


def _calendar_step(names: tuple[str, ...]) -> str:
    """A name may come from a link, and be unknown. It is `transform` that refuses it."""
    try:
        return listed([calendar_words(name) for name in checked_names(names)], 2)
    except SeriesError:
        return "calendar effects"


TRANSFORM_FIELDS = (
    "log", "detrend", "remove_seasonal_means", "d", "diff_lag", "seasonal_d", "remove_mean", "box_cox",
    "remove_seasons", "outliers", "shifts", "spells", "calendar",
)  # fmt: skip
