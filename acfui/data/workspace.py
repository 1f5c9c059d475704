"""What a data page works on: the chosen series, the settings, and results computed from them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import pandas as pd

from acfcore import Correlogram, SeriesError, correlogram, diagnose, interpret, seasonal_period, transform
from acfcore.correlation import lags_to_show, preset_named
from acfcore.diagnosis import Diagnosis, remarks_on
from acfcore.export import call, lag_table, worth
from acfcore.figures import Marks, Spec, correlogram_spec, top_panel
from acfcore.interpretation import Reading
from acfcore.series import Settings, Step, calendar_choices, infer_step, line_up
from acfui import links, state
from acfui.data.caching import Slot, cached, slot
from acfui.data.sources import Source

T = TypeVar("T")
LONGEST_TITLE = 48  # characters above a panel
AWAITED = "the diagnosis is awaited"


@dataclass(frozen=True)
class Takeaway:
    """A page's main result, for Export: its table, and the call that gives it from `x`.

    `x` is the series after the transforms in `settings`, and `second_series` names the call's `y`.
    """

    label: str
    table: Callable[[], pd.DataFrame]
    call: str
    settings: Settings
    second_series: str | None = None
    loading: Callable[[], str] | None = None  # code to run first, if the call needs no `x`
    also: str = ""  # a further call, whose result the page quotes
    reading: dict[str, Any] | None = None  # the keywords of `diagnose`, if the page puts the result in words


@dataclass(frozen=True)
class Workspace:
    """`settings.period` is always set here, to 1 where there is no season."""

    source: Source
    name: str
    settings: Settings
    automatic_period: int
    step: Step | None
    # The series that the page has drawn on, which are those that a link with data must carry.
    names_used: dict[str, None] = field(default_factory=dict)
    _offered: list[Takeaway] = field(default_factory=list)
    # Asking Streamlit's cache again within one run would cost more than most results do.
    _this_run: dict[str, Any] = field(default_factory=dict)

    @property
    def period(self) -> int | None:
        return None if self.settings.period == 1 else self.settings.period

    @property
    def is_uneven(self) -> bool:
        return self.step is None and isinstance(self.original().index, pd.DatetimeIndex)

    def describe(self, name: str | None = None) -> str:
        """The series and its transforms, as plain text that may hold a user's words."""
        steps = self.settings.transform_steps(self.step)
        label = self.source.label(name or self.name)
        if len(steps) > 1 and len(", ".join([label, *steps])) > LONGEST_TITLE:
            steps = [f"after {len(steps)} steps"]
        return ", ".join(filter(None, [label, *steps]))

    def cached(self, key: object, compute: Callable[[], T], progress: str | None = None) -> T:
        """Compute once for this series, these transforms and this period; `key` names all other inputs."""
        inputs = repr((self.source.key, self.name, self.settings.for_transform(), self.settings.period, key))
        return self._once(inputs, lambda: cached(self.source.store, inputs, compute, progress))

    def original(self, name: str | None = None) -> pd.Series:
        self.names_used[name or self.name] = None
        return self._once(f"original {name or self.name}", lambda: self.source.series(name or self.name))

    def transformed(self, name: str | None = None) -> pd.Series:
        series, keywords = self.original(name), self.settings.for_transform()
        if not keywords:
            return series
        return self.cached(("transformed", name or self.name), lambda: transform(series, **keywords))

    def length(self) -> int:
        """After the transforms, or before them if they are refused."""
        try:
            return len(self.transformed())
        except SeriesError:
            return len(self.original())

    def diagnosis(self) -> Diagnosis:
        """Of the series before any transform. Only a period of the visitor's own makes another."""
        return self._diagnosed(self._period_to_diagnose())

    def diagnosis_if_ready(self) -> Diagnosis | None:
        """None if it is refused, or not made yet. The shell then makes it, and draws the page again."""
        with suppress(SeriesError):
            if self._slot(None).is_ready and self._slot(self._period_to_diagnose()).is_ready:
                return self.diagnosis()
            self._this_run[AWAITED] = True
        return None

    @property
    def awaits_diagnosis(self) -> bool:
        return AWAITED in self._this_run

    def _period_to_diagnose(self) -> int | None:
        known = {self.automatic_period, *(round(season.period) for season in self._diagnosed(None).seasons)}
        return None if self.settings.period in known else self.settings.period

    def _slot(self, period: int | None) -> Slot[Diagnosis]:
        key = (self.source.key, self.name, "diagnosis", period)
        return self._once(repr(key), lambda: slot(f"{self.source.store} diagnoses", key))

    def _once(self, key: str, fetch: Callable[[], T]) -> T:
        if key not in self._this_run:
            self._this_run[key] = fetch()
        found: T = self._this_run[key]
        return found

    def _diagnosed(self, period: int | None) -> Diagnosis:
        progress = "Looking for seasons, holidays, outliers, shifts and a trend"
        return self._slot(period).result(lambda: diagnose(self.original(), period=period), progress)

    def calendar_choices(self) -> dict[str, str]:
        """The calendar terms that suit the series, with those that are chosen or diagnosed first."""
        found = self.diagnosis_if_ready()
        first = (*self.settings.calendar, *(found.calendar if found else ()))
        return calendar_choices(line_up(self.original()), first)

    def automatic_lags(self) -> int:
        """The preset's count, or without one enough to reach any cycle, and any season that is left."""
        found = None if self.settings.preset else self.diagnosis_if_ready()
        seasons = (
            [*(each.period for each in found.seasons_left(self.settings)), *found.cycles] if found else []
        )
        return lags_to_show(self.length(), self.period, self.settings.preset, seasons, links.MOST_LAGS)

    def correlogram(self) -> Correlogram:
        series, keywords = self.transformed(), self._for_correlogram()
        return self.cached(("correlogram", repr(keywords)), lambda: correlogram(series, **keywords))

    def _for_correlogram(self) -> dict[str, Any]:
        keywords = self.settings.for_correlogram()
        if "lags" in keywords:
            return keywords
        usual = preset_named(self.settings.preset).lags(len(self.transformed()), self.period)
        lags = self.automatic_lags()
        return keywords | ({"lags": lags} if lags > max(usual, 1) else {})

    def figure(
        self, chosen_lag: int | None = None, *, height: int | None = None, is_marked: bool = True
    ) -> Spec:
        found = self.diagnosis_if_ready() if is_marked and not self.is_uneven else None
        findings = self.findings() if found else ()
        quoted = {
            "ACF": tuple(lag for finding in findings for lag in finding.lags),
            "PACF": tuple(lag for finding in findings for lag in finding.pacf_lags),
        }
        result, marks = self.correlogram(), Marks(found, self.settings, quoted)
        return correlogram_spec(
            result,
            top=self.cached(("series panel", bool(found)), lambda: top_panel(result, self.describe(), marks)),
            acf=state.get(links.SHOW_ACF),
            pacf=state.get(links.SHOW_PACF),
            limits=state.get(links.SHOW_LIMITS),
            chosen_lag=chosen_lag,
            marks=marks,
            height=height,
        )

    def findings(self) -> Reading:
        found = None
        with suppress(SeriesError):
            found = self.diagnosis()
        result, keywords = self.correlogram(), self.settings.for_interpret()
        keywords["period"] = state.get(links.PERIOD) or self.period  # a 1 that nobody chose rules out nothing
        return self.cached(
            ("findings", self.settings, keywords), lambda: interpret(result, diagnosis=found, **keywords)
        )

    def worth(self) -> str:
        findings = self.findings()
        kinds = [finding.kind for finding in findings]
        return self.cached(("worth", self.settings.of, kinds), lambda: worth(self.correlogram(), findings))

    def offer(self, takeaway: Takeaway) -> None:
        self._offered.append(takeaway)

    @property
    def offers_all_series(self) -> bool:
        return any(takeaway.loading for takeaway in self._offered)

    def takeaway(self) -> Takeaway:
        """What the page has offered, or else the correlogram."""
        return self._offered[-1] if self._offered else self.correlogram_takeaway()

    def correlogram_takeaway(self) -> Takeaway:
        result, keywords = self.correlogram(), self._for_correlogram()
        analysis = call("acfcore.correlogram", "x", keywords)
        period = {"period": given} if (given := state.get(links.PERIOD)) else {}
        also = "acfcore.effective_sample_size(x, reading=reading)" * (result.of == "values")
        return Takeaway(
            "Lag table", lambda: lag_table(result), analysis, self.settings, also=also, reading=period
        )

    def notes(self) -> tuple[str, ...]:
        """What was decided in reading the series, in estimating its correlogram, and in diagnosing it."""
        notes = [*self.source.notes(self.name), *self.correlogram().notes]
        if self.diagnosis_if_ready():
            notes += remarks_on(self.diagnosis())
        elif not self.awaits_diagnosis:
            notes.append(
                "The series could not be diagnosed as it was given, so it is read only as it stands."
            )
        return tuple(dict.fromkeys(notes))


def open_workspace(source: Source, settings: Settings) -> Workspace:
    name = state.get(links.SERIES)
    if name is not None and name not in source.names:
        state.reject(links.SERIES, "the name of a series in the data")
    name = name if name in source.names else source.names[0]
    automatic = source.period or seasonal_period(source.series(name)) or 1
    automatic = automatic if automatic <= links.LONGEST_PERIOD else 1
    step = cached(source.store, (source.key, name, "step"), lambda: infer_step(source.series(name).index))
    return Workspace(source, name, replace(settings, period=settings.period or automatic), automatic, step)
