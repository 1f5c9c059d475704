"""The URL parameters that the data pages share. Released names keep their meaning for good."""

from collections.abc import Mapping
from typing import Any

from acfcore.correlation.bands import NULLS
from acfcore.correlation.presets import PRESETS
from acfcore.correlation.subjects import SUBJECTS
from acfcore.series.samples import catalogue
from acfcore.series.settings import TRANSFORM_FIELDS, Settings
from acfui import state
from acfui.parameters import Parameter, choice, flag, integer, number, text

MOST_LAGS = 20_000
LONGEST_PERIOD = 10_000
SIMULATED = "simulated"

SAMPLE = choice("sample", "wine", [*catalogue(), SIMULATED])
# These three are never dropped as bad values, or a sample would appear in place of the visitor's data.
FILE: Parameter[str | None] = Parameter("file", None, lambda token: token[:200], "text")
FILE_DIGEST: Parameter[str | None] = Parameter("check", None, str, "text")
DATA: Parameter[str | None] = Parameter("data", None, str, "text")
SERIES = text("series", None)
SECOND_SERIES = text("with", None)

LOG = flag("log", False)
DETREND = flag("detrend", False)
SEASONAL_MEANS = flag("smeans", False)
D = integer("d", 0, 0, 5)
DIFF_LAG = integer("dlag", 1, 1, LONGEST_PERIOD)
SEASONAL_D = integer("sd", 0, 0, 2)
PERIOD = integer("period", None, 1, LONGEST_PERIOD)
REMOVE_MEAN = flag("demean", False)

LAGS = integer("lags", None, 1, MOST_LAGS)
SE = choice("se", None, NULLS)
ALPHA = number("alpha", None, 0.0001, 0.5)
MODEL_DF = integer("df", 0, 0, 100)
PRESET = choice("preset", None, PRESETS)
PACF_LAGS = integer("plags", None, 1, MOST_LAGS)
PACF_ALPHA = number("palpha", None, 0.0001, 0.5)
ADJUSTED = flag("adjusted", None)
CENTER = flag("center", True)
OF = choice("of", "values", SUBJECTS)

SHOW_ACF = flag("acf", True)
SHOW_PACF = flag("pacf", True)
SHOW_LIMITS = flag("ci", None)
CHOSEN_LAG = integer("lag", None, 1, MOST_LAGS)

# Each field of Settings, and the parameter that carries it.
SETTINGS: Mapping[str, Parameter[Any]] = {
    "log": LOG,
    "detrend": DETREND,
    "remove_seasonal_means": SEASONAL_MEANS,
    "d": D,
    "diff_lag": DIFF_LAG,
    "seasonal_d": SEASONAL_D,
    "remove_mean": REMOVE_MEAN,
    "period": PERIOD,
    "lags": LAGS,
    "se": SE,
    "alpha": ALPHA,
    "model_df": MODEL_DF,
    "preset": PRESET,
    "pacf_lags": PACF_LAGS,
    "pacf_alpha": PACF_ALPHA,
    "adjusted": ADJUSTED,
    "center": CENTER,
    "of": OF,
}
TRANSFORMS = tuple(SETTINGS[name] for name in TRANSFORM_FIELDS)


def current_settings() -> Settings:
    return Settings(**{name: state.get(parameter) for name, parameter in SETTINGS.items()})


def change_settings(changes: Mapping[str, Any]) -> None:
    """Set fields of Settings by name. Call this from a callback."""
    for name, value in changes.items():
        state.put(SETTINGS[name], value)
