"""Every URL parameter. A released name, and its default, keeps its meaning for good."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from acfcore.arima import (
    LONGEST_PURE_AR,
    LONGEST_PURE_MA,
    MOST_D,
    MOST_SEASONAL_D,
    MOST_STEPS,
    NOISES,
    Triple,
)
from acfcore.correlation import PRESETS, STANDARD_ERRORS, SUBJECTS
from acfcore.identification import Candidate
from acfcore.io import OPTIONS
from acfcore.series import MOST_TERMS, TRANSFORM_FIELDS, Settings, catalogue, checked_names
from acfcore.teaching import MOST_SEED, QUESTIONS, QUIZZES, Scenario
from acfui import state
from acfui.data import folder
from acfui.parameters import DECLARED as DECLARED
from acfui.parameters import Parameter, choice, flag, integer, names, number, periods, spans, text, times

MOST_LAGS = 20_000
LONGEST_PERIOD = 10_000
LONGEST_SEASON = 5_000_000  # of those that are subtracted: two fill the longest file
SIMULATED = "simulated"

# The data
SAMPLE = choice("sample", None if folder.opens_first() else "wine", [*catalogue(), SIMULATED])
# These four are never dropped as bad values, or a sample would appear in place of the visitor's data.
DATASET: Parameter[str | None] = Parameter("dataset", None, lambda token: token[:255], "text")
FILE: Parameter[str | None] = Parameter("file", None, lambda token: token[:200], "text")
FILE_DIGEST: Parameter[str | None] = Parameter("check", None, str, "text")
DATA: Parameter[str | None] = Parameter("data", None, str, "text")
SERIES = text("series", None)
SECOND_SERIES = text("with", None)

# Every page with plots
PRESENT = flag("present", False)

# Transforms
LOG = flag("log", False)
DETREND = flag("detrend", False)
SEASONAL_MEANS = flag("smeans", False)
D = integer("d", 0, 0, 5)
DIFF_LAG = integer("dlag", 1, 1, LONGEST_PERIOD)
SEASONAL_D = integer("sd", 0, 0, 2)
PERIOD = integer("period", None, 1, LONGEST_PERIOD)
REMOVE_MEAN = flag("demean", False)
BOX_COX = number("boxcox", None, -2.0, 2.0)
SEASONS = periods("seasons", 4, LONGEST_SEASON)
OUTLIERS = times("outliers", 200)
SHIFTS = times("shifts", 200)
SPELLS = spans("spells", 200)
CALENDAR = names("calendar", MOST_TERMS, checked_names, "trading-days,easter or holidays-DE,date-12-24")
# These name times of one series, and so are dropped with it.
EVENTS = (OUTLIERS, SHIFTS, SPELLS)

# The correlogram
LAGS = integer("lags", None, 1, MOST_LAGS)
SE = choice("se", None, STANDARD_ERRORS)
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
    "box_cox": BOX_COX,
    "remove_seasons": SEASONS,
    "outliers": OUTLIERS,
    "shifts": SHIFTS,
    "spells": SPELLS,
    "calendar": CALENDAR,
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

# All the series at once
ALL = flag("all", False)
MEASURE = text("measure", None)
TOTAL = flag("total", False)
OVERLAY = text("overlay", None, 3000)  # a name on each line
COMPARISON = (ALL, MEASURE, TOTAL, OVERLAY)

# Cross-correlation
PREWHITEN = flag("prewhiten", False)

# How a file is read
NO_DATES = "(none)"

# Each keyword of `read`, and the parameter that carries it, in the order that reading needs them.
OVERRIDES: Mapping[str, Parameter[Any]] = {
    "member": text("member", None),
    "sheet": text("sheet", None),
    "encoding": text("encoding", None, 20),
    "separator": choice("sep", None, OPTIONS["separator"]),
    "layout": choice("layout", None, OPTIONS["layout"]),
    "header_row": integer("header", None, 0, 10_000),
    "date_column": text("datecol", None),
    "day_first": flag("dayfirst", None),
    "decimal": choice("decimal", None, OPTIONS["decimal"]),
    "frequency": choice("freq", None, OPTIONS["frequency"]),
    "keep_sentinels": flag("sentinels", None),
    "step": choice("step", None, OPTIONS["step"]),
    "aggregate": choice("agg", None, OPTIONS["aggregate"]),
    "empty": choice("empty", None, OPTIONS["empty"]),
    "row_order": flag("roworder", None),
}
START = text("start", None, 40)
END = text("end", None, 40)
READING = (*OVERRIDES.values(), START, END)


# Identify
class Orders(NamedTuple):
    """A model's six orders. In a link they read 0-1-1-0-1-1, or 0-1-1 with no seasonal part."""

    p: int
    d: int
    q: int
    seasonal_p: int = 0
    seasonal_d: int = 0
    seasonal_q: int = 0

    @classmethod
    def of(cls, candidate: Candidate) -> "Orders":
        return cls(*candidate.order, *candidate.seasonal_order)

    @property
    def ordinary(self) -> Triple:
        return self[:3]

    @property
    def seasonal(self) -> Triple:
        return self[3:]

    def __str__(self) -> str:
        return "-".join(map(str, self if any(self.seasonal) else self.ordinary))


LARGEST = Orders(LONGEST_PURE_AR, MOST_D, LONGEST_PURE_MA, 2, MOST_SEASONAL_D, 2)


def _parse_orders(token: str) -> Orders:
    orders = [int(part) for part in token.split("-")]
    if len(orders) not in (3, 6) or any(map(int.__gt__, orders, LARGEST)):
        raise ValueError(token)
    return Orders(*orders)


MODEL: Parameter[Orders | None] = Parameter(
    "model", None, _parse_orders, f"the orders p-d-q or p-d-q-P-D-Q, such as 0-1-1, up to {LARGEST}"
)
CONSTANT = flag("const", None)
TERMS = flag("terms", None)
HEDGE = flag("hedge", True)
HORIZON = integer("ahead", None, 1, MOST_STEPS)
DIFFERENCES_FROM = choice("diffs", None, ["suggested", "sidebar"])

# The Lab
VIEWS = {
    "simulate": "Simulate",
    "slide": "What a correlation is",
    "gallery": "Gallery",
    "bands": "What the bands mean",
    "quiz": "Quiz",
}
VIEW = choice("view", "simulate", VIEWS)

AR1 = number("ar1", 0.7, -2.0, 2.0)
AR2 = number("ar2", 0.0, -1.0, 1.0)
MA1 = number("ma1", 0.0, -2.0, 2.0)
MA2 = number("ma2", 0.0, -1.0, 1.0)
INTEGRATIONS = integer("int", 0, 0, 2)
SEASONAL_AR = number("sar1", 0.0, -1.0, 1.0)
SEASONAL_MA = number("sma1", 0.0, -1.0, 1.0)
SEASONAL_INTEGRATIONS = integer("sint", 0, 0, 1)
SEASON = integer("season", 12, 2, 24)
LEVEL = number("level", 0.0, -10.0, 10.0)
TREND = number("trend", 0.0, -0.5, 0.5)
SINE = number("sine", 0.0, 0.0, 5.0)
WAVE = integer("wave", 12, 3, 50)
NOISE = choice("noise", "normal", NOISES)
SIGMA = number("sigma", 1.0, 0.0, 3.0)
N = integer("n", 500, 20, 2000)
SEED = integer("seed", 1, 1, MOST_SEED)
OUTLIER = number("outlier", 0.0, -100.0, 100.0)
SHIFT = number("shift", 0.0, -10.0, 10.0)
SPELL = number("spell", 0.0, -20.0, 20.0)
SECOND_SINE = number("sine2", 0.0, 0.0, 5.0)
SECOND_WAVE = integer("wave2", 30, 3, 100)

SLIDING_SAMPLES = ("sunspots", "lynx", "wine", "ma1")
SLIDE = choice("slide", "sunspots", [*SLIDING_SAMPLES, SIMULATED])
PARTIAL = flag("partial", False)

NOISE_LAGS = integer("k", 20, 1, 40)
DRAWS = integer("draws", 1000, 100, 2000)

QUIZ_TOPICS = {"models": "Models", "samples": "Real series"}
ABOUT = choice("about", "models", QUIZ_TOPICS)
QUIZ = integer("quiz", 1, 1, QUIZZES)
QUESTION = integer("q", 1, 1, QUESTIONS)

# Each field of Scenario, and the parameter that carries it.
SCENARIO: Mapping[str, Parameter[Any]] = {
    "ar1": AR1,
    "ar2": AR2,
    "ma1": MA1,
    "ma2": MA2,
    "d": INTEGRATIONS,
    "sar1": SEASONAL_AR,
    "sma1": SEASONAL_MA,
    "seasonal_d": SEASONAL_INTEGRATIONS,
    "period": SEASON,
    "level": LEVEL,
    "trend": TREND,
    "sine": SINE,
    "wave": WAVE,
    "noise": NOISE,
    "sigma": SIGMA,
    "n": N,
    "seed": SEED,
    "outlier": OUTLIER,
    "shift": SHIFT,
    "spell": SPELL,
    "sine2": SECOND_SINE,
    "wave2": SECOND_WAVE,
}


def current_settings() -> Settings:
    return Settings(**{name: state.get(parameter) for name, parameter in SETTINGS.items()})


def change_settings(changes: Mapping[str, Any]) -> None:
    """Set fields of Settings, or keywords of `read`, by name. Call this from a callback."""
    for name, value in changes.items():
        state.put(SETTINGS.get(name) or OVERRIDES[name], value)


def overrides() -> dict[str, Any]:
    """The keywords for `read` that the visitor has set."""
    given = {keyword: state.get(parameter) for keyword, parameter in OVERRIDES.items()}
    if given["date_column"] == NO_DATES:
        given["date_column"] = 0
    return {keyword: value for keyword, value in given.items() if value is not None}


def window() -> dict[str, str]:
    ends = {"start": state.get(START), "end": state.get(END)}
    return {keyword: end for keyword, end in ends.items() if end is not None}


def current_scenario() -> Scenario:
    return Scenario(**{name: state.get(parameter) for name, parameter in SCENARIO.items()})


def open_in_simulator(scenario: Scenario) -> None:
    """Call this from a callback."""
    for name, parameter in SCENARIO.items():
        state.put(parameter, getattr(scenario, name))
    state.reset(VIEW)
