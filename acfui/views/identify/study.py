"""What the Identify page computes, each part once.

ARIMA orders describe the series before differencing, so the sidebar's differences are not applied to the
series that is modelled. They set d and D instead.
"""

from dataclasses import dataclass, replace

import pandas as pd

from acfcore import Identification, eacf, fit, identify, transform
from acfcore.arima import MOST_D, Differencing, Fit, label
from acfcore.diagnosis import Stationarity
from acfcore.identification import Check, ExtendedAcf, check_fit
from acfcore.series import line_up
from acfui import state
from acfui.data.workspace import Workspace
from acfui.links import DIFFERENCES_FROM, Orders


@dataclass(frozen=True)
class Study:
    """`data` lacks the sidebar's differences that ARIMA orders can express; `in_sidebar` holds those."""

    data: Workspace
    in_sidebar: Differencing

    @classmethod
    def of(cls, data: Workspace) -> "Study":
        settings = data.settings
        d = settings.d if settings.diff_lag == 1 and settings.d <= MOST_D else 0
        undifferenced = replace(data, settings=replace(settings, d=settings.d - d, seasonal_d=0))
        return cls(undifferenced, Differencing(d, settings.seasonal_d, data.period or 1))

    @property
    def period(self) -> int:
        return self.in_sidebar.period

    @property
    def evidence(self) -> Stationarity:
        return self._identified().stationarity

    @property
    def suggested(self) -> Differencing:
        evidence = self.evidence
        return Differencing(evidence.d, evidence.seasonal_d, self.period)

    @property
    def suggests_log(self) -> bool:
        """The sidebar takes logs before all else, so a log of what other transforms leave is not on offer."""
        return self.evidence.log and not self.data.settings.transform_steps()

    @property
    def usual_source(self) -> str:
        return "sidebar" if self.in_sidebar.total else "suggested"

    @property
    def follows_sidebar(self) -> bool:
        return (state.get(DIFFERENCES_FROM) or self.usual_source) == "sidebar"

    @property
    def differencing(self) -> Differencing:
        """The d and D of the candidates."""
        return self.in_sidebar if self.follows_sidebar else self.suggested

    def identification(self) -> Identification:
        fixed = self.differencing
        return self._identified() if fixed == self.suggested else self._identified(fixed.d, fixed.seasonal_d)

    def differenced(self) -> pd.Series:
        series, (d, seasonal_d, period) = self.data.transformed(), self.differencing
        return self.data.cached(
            ("differenced", d, seasonal_d),
            lambda: transform(series, d=d, seasonal_d=seasonal_d, period=period),
        )

    def extended_acf(self) -> ExtendedAcf:
        series = self.differenced()

        def with_its_own_notes_alone() -> ExtendedAcf:
            found = eacf(series)
            return replace(found, notes=found.notes[len(line_up(series).notes) :])

        return self.data.cached(("eacf", self.differencing), with_its_own_notes_alone, "Computing the EACF")

    def fitted(self, orders: Orders, constant: bool | None) -> Fit:
        series = self.data.transformed()
        return self.data.cached(
            ("fit", orders, constant),
            lambda: fit(series, orders.ordinary, orders.seasonal, period=self.period, constant=constant),
            f"Fitting {self.label(orders)} by maximum likelihood",
        )

    def diagnosis(self, found: Fit, lags: int | None) -> Check:
        key = ("diagnosis", found.label, found.constant, lags)
        return self.data.cached(key, lambda: check_fit(found, lags), "Testing the residuals")

    def label(self, orders: Orders) -> str:
        return label(orders.ordinary, orders.seasonal, self.period)

    def _identified(self, d: int | None = None, seasonal_d: int | None = None) -> Identification:
        series = self.data.transformed()
        return self.data.cached(
            ("identify", d, seasonal_d),
            lambda: identify(series, period=self.period, d=d, seasonal_d=seasonal_d),
            "Testing for stationarity and ranking models",
        )
