"""Every choice that goes into a correlogram, as one value."""

from dataclasses import dataclass, fields
from typing import Any

from acfcore.phrases import counted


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

    def for_transform(self) -> dict[str, Any]:
        """The keywords of `transform` that differ from its defaults."""
        keywords = {name: value for name, value in self._changed().items() if name in TRANSFORM_FIELDS}
        seasonal = self.seasonal_d or self.remove_seasonal_means
        return keywords | ({"period": self.period} if seasonal and self.period else {})

    def for_correlogram(self) -> dict[str, Any]:
        """The keywords of `correlogram` that differ from its defaults."""
        return {name: value for name, value in self._changed().items() if name not in TRANSFORM_FIELDS}

    def for_interpret(self) -> dict[str, Any]:
        """What was done to the series, as far as the advice depends on it."""
        done = {name: value for name, value in self.for_transform().items() if name != "remove_mean"}
        return done | {"period": self.period}

    def transform_steps(self) -> list[str]:
        """What is done to the series, in words and in order."""
        at_lag = f" at lag {self.diff_lag}" if self.diff_lag > 1 else ""
        steps = {
            "log": self.log,
            "trend removed": self.detrend,
            "seasonal means removed": self.remove_seasonal_means,
            counted(self.d, "difference") + at_lag: self.d,
            counted(self.seasonal_d, "seasonal difference"): self.seasonal_d,
            "mean removed": self.remove_mean,
        }
        return [words for words, applied in steps.items() if applied]

    def _changed(self) -> dict[str, Any]:
        values = {field.name: (getattr(self, field.name), field.default) for field in fields(self)}
        return {name: value for name, (value, default) in values.items() if value != default}


TRANSFORM_FIELDS = ("log", "detrend", "remove_seasonal_means", "d", "diff_lag", "seasonal_d", "remove_mean")
