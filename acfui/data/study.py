"""What the Identify page computes, each part once.

A model describes the series itself, so of the sidebar's transforms only the scale is applied. Its differences
set d and D, and what it removes becomes regression terms. The forecast is then in the series' own units.
"""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st

from acfcore import Identification, SeriesError, diagnose, eacf, fit
from acfcore.arima import MOST_D, Differencing, Fit, Forecast, HoldOut, hold_out, label, usual_steps
from acfcore.diagnosis import Diagnosis, Stationarity, scale_steps
from acfcore.export import call
from acfcore.identification import (
    NO_TERMS,
    Check,
    ExtendedAcf,
    check_fit,
    diagnosed_terms,
    differenced,
    ranked,
)
from acfcore.series import Settings, checked_power, line_up, observe
from acfui import links, state
from acfui.data.workspace import Workspace
from acfui.links import Orders

MODELLED = "modelled_series"


@dataclass(frozen=True)
class Study:
    """`data` holds the transforms that come before the model, and `sidebar` all that the visitor set."""

    data: Workspace
    sidebar: Workspace

    @classmethod
    def of(cls, data: Workspace) -> "Study":
        asked = data.settings
        if asked.d and (asked.diff_lag > 1 or asked.d > MOST_D):  # no ARIMA order says this
            return cls(replace(data, settings=replace(asked, seasonal_d=0)), data)
        scaled = replace(data, settings=Settings(log=asked.log, box_cox=asked.box_cox, period=asked.period))
        if asked.outliers or asked.spells:
            try:
                scaled.transformed()
            except (
                SeriesError
            ):  # A zero has no log, so what is set aside stays a gap. The page lists that step.
                scaled = replace(
                    data, settings=replace(scaled.settings, outliers=asked.outliers, spells=asked.spells)
                )
        return cls(scaled, data)

    @classmethod
    def if_made(cls, data: Workspace) -> "Study | None":
        """The study, if this visitor has seen a model of this series."""
        is_made = st.session_state.get(MODELLED) == (data.source.key, data.name)
        return study if is_made and not (study := cls.of(data)).evidence.noiseless else None

    def note_as_made(self) -> None:
        st.session_state[MODELLED] = self.data.source.key, self.data.name

    @property
    def forecast_keywords(self) -> dict[str, Any]:
        """Those of `Fit.forecast`. It undoes the scale, unless that lies under a difference."""
        done = self.data.settings.for_transform()
        scale = {} if "d" in done else {name: done[name] for name in ("log", "box_cox") if name in done}
        return scale | {"hedge": state.get(links.HEDGE)}

    @property
    def power(self) -> float | None:
        """The Box-Cox power of the series that is modelled; 0 is the log."""
        return checked_power(self.data.settings.log, self.data.settings.box_cox)

    @property
    def forecast_subject(self) -> str:
        is_differenced = self.data.settings.d
        return self.data.describe() if is_differenced else self.data.source.label(self.data.name)

    @property
    def evidence(self) -> Stationarity:
        return self._ranked().stationarity

    @property
    def period(self) -> int:
        return self.evidence.period or self.data.period or 1

    @property
    def better_scale(self) -> dict[str, Any]:
        """The log or the power that the diagnosis asks for, while the series is still as it was given."""
        if self.data.settings.for_transform():
            return {}
        return scale_steps(self.data.diagnosis())

    @property
    def suggested(self) -> Differencing:
        return Differencing(self.evidence.d, self.evidence.seasonal_d, self.period)

    @property
    def in_sidebar(self) -> Differencing:
        asked = self.sidebar.settings
        return Differencing(asked.d - self.data.settings.d, asked.seasonal_d, self.period)

    @property
    def usual_source(self) -> str:
        asked = self.sidebar.settings
        return "sidebar" if asked.d - self.data.settings.d + asked.seasonal_d else "suggested"

    @property
    def follows_sidebar(self) -> bool:
        return (state.get(links.DIFFERENCES_FROM) or self.usual_source) == "sidebar"

    @property
    def differencing(self) -> Differencing:
        """The d and D of the candidates."""
        return self.in_sidebar if self.follows_sidebar else self.suggested

    @property
    def has_terms(self) -> bool:
        return bool(diagnosed_terms(self._diagnosis()))

    @property
    def takes_terms(self) -> bool:
        """A link that names a model and nothing more means that ARIMA model alone."""
        chosen = state.get(links.TERMS)
        return state.get(links.MODEL) is None if chosen is None else chosen

    def identification(self) -> Identification:
        fixed = self.differencing
        return self._ranked() if fixed == self.suggested else self._ranked(fixed.d, fixed.seasonal_d)

    def orders(self) -> Orders:
        return state.get(links.MODEL) or Orders.of(self.identification().candidates[0])

    def label(self, orders: Orders) -> str:
        return label(orders.ordinary, orders.seasonal, self.period)

    def usual_fit(self) -> Fit:
        """The chosen orders, with the constant that they have unless the visitor says otherwise."""
        constants = {Orders.of(each): each.constant for each in self.identification().candidates}
        return self._fitted(constants.get(self.orders()))

    def fit(self) -> Fit:
        constant, orders = state.get(links.CONSTANT), self.orders()
        is_usual = constant in (None, self.usual_fit().constant) or orders.d + orders.seasonal_d > 1
        return self.usual_fit() if is_usual else self._fitted(constant)

    def check(self, lags: int | None = None) -> Check:
        found = self.fit()
        key = ("check", self.fit_call(), lags)
        return self.data.cached(key, lambda: check_fit(found, lags), "Testing the residuals")

    def steps(self) -> int:
        return state.get(links.HORIZON) or usual_steps(self.fit())

    def forecast(self) -> tuple[Forecast, HoldOut | str]:
        """With its trial on the last values, or the reason that there is none."""
        found, steps, keywords = self.fit(), self.steps(), self.forecast_keywords

        def forecast_and_try() -> tuple[Forecast, HoldOut | str]:
            ahead = found.forecast(steps, **keywords)
            try:
                return ahead, hold_out(ahead)
            except SeriesError as error:
                return ahead, str(error)

        progress = "Forecasting, and refitting without the last values"
        return self.data.cached(("forecast", self.forecast_call(self.fit_call())), forecast_and_try, progress)

    def fit_call(self) -> str:
        found = self.fit()
        keywords = {"period": self.period, "constant": found.constant, **self.identification().terms}
        return call("acfcore.fit", f"x, {found.order}, {found.seasonal_order}", keywords)

    def forecast_call(self, fit: str) -> str:
        """`fit` is code that gives the fitted model."""
        return call(f"{fit}.forecast", str(self.steps()), self.forecast_keywords)

    def differenced(self) -> pd.Series:
        """What the AR and MA terms of the candidates have to describe."""
        return differenced(self.identification())

    def extended_acf(self) -> ExtendedAcf:
        series = self.differenced()

        def with_its_own_notes_alone() -> ExtendedAcf:
            found = eacf(series)
            return replace(found, notes=found.notes[len(line_up(series).notes) :])

        key = ("eacf", self.differencing, self.identification().terms)
        return self.data.cached(key, with_its_own_notes_alone, "Computing the EACF")

    def _diagnosis(self) -> Diagnosis:
        """That of all the pages, unless the visitor has put the series on another scale than it suggests."""
        found, done = self.data.diagnosis(), self.data.settings.for_transform()
        suggested = {name: found.keywords[name] for name in ("log", "box_cox") if name in found.keywords}
        if done in ({}, suggested):
            return found
        series, period = self.data.transformed(), state.get(links.PERIOD)
        return self.data.cached(
            ("diagnosis", period), lambda: diagnose(series, period=period), "Diagnosing the series"
        )

    def _ranked(self, d: int | None = None, seasonal_d: int | None = None) -> Identification:
        series, diagnosis = self.data.transformed(), self._diagnosis()
        is_plain = self.has_terms and not self.takes_terms
        given = dict(NO_TERMS) if is_plain else {}
        usual = {} if is_plain else diagnosed_terms(diagnosis)
        for name, asked in self._removed_in_sidebar().items():
            # The visitor's own ends for a spell, or own country, replace those of the diagnosis.
            is_own = name in ("trend", "spells", "calendar")
            given[name] = asked if is_own else tuple(dict.fromkeys([*usual.get(name, ()), *asked]))
        return self.data.cached(
            ("identify", given, d, seasonal_d),
            lambda: ranked(observe(series), diagnosis, given, d, seasonal_d),
            "Fitting and ranking candidate models",
        )

    def _fitted(self, constant: bool | None) -> Fit:
        series, orders = self.data.transformed(), self.orders()
        keywords = {"period": self.period, "constant": constant, **self.identification().terms}
        return self.data.cached(
            ("fit", orders, keywords),
            lambda: fit(series, orders.ordinary, orders.seasonal, **keywords),
            f"Fitting {self.label(orders)} by maximum likelihood",
        )

    def _removed_in_sidebar(self) -> dict[str, Any]:
        """As keywords of `fit`."""
        asked, done = self.sidebar.settings, self.data.settings
        if done.d:
            return {}
        means = (asked.period,) * (asked.remove_seasonal_means and self.sidebar.period is not None)
        terms = {"seasons": asked.remove_seasons + means, "shifts": asked.shifts, "trend": asked.detrend}
        terms["calendar"] = asked.calendar
        terms["outliers"] = () if done.outliers else asked.outliers
        terms["spells"] = () if done.spells else asked.spells
        return {name: value for name, value in terms.items() if value}
