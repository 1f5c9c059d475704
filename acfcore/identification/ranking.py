"""The second Box-Jenkins step: rank ARIMA and seasonal ARIMA orders."""

import math
from dataclasses import dataclass

import pandas as pd

from acfcore.arima import MOST_D, MOST_SEASONAL_D, Differencing, OrderSearch, Searches, Triple, label
from acfcore.arrays import SeriesLike
from acfcore.diagnosis import TIE, Stationarity, choose_d, diagnose, stretch_for
from acfcore.display import Displayed
from acfcore.errors import SeriesError, whole_number
from acfcore.phrases import listed
from acfcore.series import transform
from acfcore.series.observations import observe

MOST_CANDIDATES = 8
FEWEST_AFTER_DIFFERENCING = 6


@dataclass(frozen=True)
class Candidate:
    """One model. `constant` is a mean where nothing is differenced, and otherwise a drift.

    `score` is the criterion: the BIC, plus 2 for each AR or MA coefficient. With D > 0 a seasonal AR part
    costs 2 more, and so does an ordinary one if d > 0 too. `behind` is the distance from the lowest score.
    """

    order: Triple
    seasonal_order: Triple
    period: int | None
    constant: bool
    score: float
    behind: float
    bic: float
    aic: float

    @property
    def label(self) -> str:
        return label(self.order, self.seasonal_order, self.period, self.constant)


@dataclass(frozen=True, eq=False, repr=False)
class Identification(Displayed):
    """Candidate models, best first, all with the same differencing so that their scores compare."""

    candidates: tuple[Candidate, ...]
    stationarity: Stationarity
    notes: tuple[str, ...]

    @property
    def leaders(self) -> tuple[Candidate, ...]:
        """The best candidate and those that cannot be told apart from it, by the score or by the BIC."""
        best = self.candidates[0]
        return tuple(each for each in self.candidates if each.behind < TIE or each.bic < best.bic + TIE)

    @property
    def verdict(self) -> str:
        """Which model leads and how clearly, in a sentence."""
        best, *others = self.candidates
        if len(self.leaders) > 1:
            return (
                f"{listed([leader.label for leader in self.leaders], most=3)} cannot be told apart: "
                f"the first leads by less than {TIE:g} points in score or in BIC. Prefer the simplest whose "
                "residuals look like white noise."
            )
        if not others:
            return f"{best.label} is the only candidate."
        return f"{best.label} leads, by {others[0].behind:,.1f} points over {others[0].label}."

    @property
    def table(self) -> pd.DataFrame:
        """A row for each candidate."""
        rows = [(each.label, each.score, each.behind, each.bic, each.aic) for each in self.candidates]
        return pd.DataFrame(rows, columns=["model", "score", "behind", "bic", "aic"]).set_index("model")

    def _heading(self) -> str:
        return "Candidate models, best first"

    def _frame(self) -> pd.DataFrame:
        return self.table


def identify(
    x: SeriesLike, *, period: int | None = None, d: int | None = None, seasonal_d: int | None = None
) -> Identification:
    """Choose the differencing, then rank the orders by their BIC, with a surcharge on each term.

    The series is modelled as given: a log is only suggested, in `.stationarity`.

    Parameters
    ----------
    x : array_like or Series
        The series, oldest first. Gaps keep their place.
    period : int, optional
        The number of values in a seasonal cycle. It comes from the dates unless given; 1 means none.
    d, seasonal_d : int, optional
        Fix the differencing, in place of the suggested one.

    Returns
    -------
    Identification
        The candidates, best first, and the evidence for their differencing.

    References
    ----------
    Box, Jenkins, Reinsel and Ljung, Time Series Analysis, 5th edition, section 6.2.

    Examples
    --------
    >>> from acfcore import load_sample, transform
    >>> identify(transform(load_sample("airline"), log=True)).candidates[0].label
    'ARIMA(0,1,1)(0,1,1)[12]'
    """
    d = d if d is None else whole_number("d", d, most=MOST_D)
    if seasonal_d is not None:
        seasonal_d = whole_number("seasonal_d", seasonal_d, most=MOST_SEASONAL_D)
    series = observe(x)
    found = diagnose(series, period=period)
    evidence = found.stationarity
    if evidence.exact:
        orders = (0, evidence.d, 0), (0, evidence.seasonal_d, 0)
        best = -math.inf
        only = Candidate(*orders, evidence.period, constant=False, score=best, behind=0.0, bic=best, aic=best)
        return Identification((only,), evidence, evidence.notes)

    effects = {name: found.keywords.get(name, ()) for name in ("remove_seasons", "outliers", "shifts")}
    rest = observe(transform(series.as_series(), **effects)) if any(effects.values()) else series
    searches = Searches(stretch_for(rest, evidence.period or 1), evidence.period or 1)
    search = _search(evidence, searches, d, seasonal_d)
    candidates = _candidates(search, evidence.period, searches.unit)
    notes = [Identification(candidates, evidence, ()).verdict, *evidence.notes]
    if series.period(period) and not evidence.period:
        notes.append(evidence.seasonal_reason)
    if evidence.borderline and d is None:
        notes.append("The differencing is borderline, so models with another d or D may do as well.")
    if evidence.log:
        notes.append(f"Consider taking logs first. {evidence.log_reason}")
    return Identification(candidates, evidence, tuple(notes))


def _search(evidence: Stationarity, searches: Searches, d: int | None, seasonal_d: int | None) -> OrderSearch:
    seasonal_d = evidence.seasonal_d if seasonal_d is None else seasonal_d
    if seasonal_d and not evidence.period:
        raise SeriesError(
            f"A seasonal difference needs a season. {evidence.seasonal_reason} Set the period, or take no "
            "seasonal difference."
        )
    lost = Differencing(1 if d is None else d, seasonal_d, searches.period).lost
    if searches.observed_after(lost) < FEWEST_AFTER_DIFFERENCING:
        raise SeriesError(
            "Too few values are left after these differences. Take fewer, or use a longer series."
        )
    if d is None:
        d = evidence.d if seasonal_d == evidence.seasonal_d else choose_d(searches, seasonal_d).order
    return searches.under(d, seasonal_d)


def _candidates(search: OrderSearch, period: int | None, unit: float) -> tuple[Candidate, ...]:
    d, seasonal_d, _ = search.differencing
    ranked = search.finalists(MOST_CANDIDATES)
    to_own_units = 2 * search.likelihood.n * math.log(unit)
    return tuple(
        Candidate(
            order=(found.terms.ar, d, found.terms.ma),
            seasonal_order=(found.terms.seasonal_ar, seasonal_d, found.terms.seasonal_ma),
            period=period,
            constant=found.at.constant is not None,
            score=search.score(found) + to_own_units,
            behind=search.score(found) - search.score(ranked[0]),
            bic=search.bic(found) + to_own_units,
            aic=found.at.deviance + 2 * found.parameters + to_own_units,
        )
        for found in ranked
    )
