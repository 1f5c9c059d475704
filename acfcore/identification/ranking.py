"""The second Box-Jenkins step: rank ARIMA and seasonal ARIMA orders for what the regression terms leave."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from acfcore.arima import (
    MOST_D,
    MOST_SEASONAL_D,
    Differencing,
    Effect,
    Fit,
    OrderSearch,
    Regression,
    Searches,
    Term,
    Terms,
    Triple,
    fit_of,
    label,
    rough_errors,
    terms_of,
)
from acfcore.arrays import SeriesLike
from acfcore.diagnosis import (
    TIE,
    Diagnosis,
    Scale,
    Stationarity,
    choose_d,
    diagnose,
    examine_season,
    stretch_for,
    summarise,
    workings_of,
)
from acfcore.display import Displayed
from acfcore.errors import SeriesError, whole_number
from acfcore.identification.wording import smoothing_note
from acfcore.phrases import listed
from acfcore.series import Observations, observe, transform

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MOST_CANDIDATES = 8
FEWEST_AFTER_DIFFERENCING = 6
# Subtracting a pattern that was estimated from fewer cycles leaves a false correlation at its period.
CYCLES_FOR_BOTH = 10
# Each keyword of `fit` for a regression term, and that of `transform` which removes the same thing.
REMOVALS = {"seasons": "remove_seasons", "outliers": "outliers", "shifts": "shifts", "trend": "detrend"}
NO_NOISE = "The series has no noise, so there is no model to estimate. Choose another series."
NO_TERMS = {"seasons": (), "outliers": (), "shifts": (), "trend": False}


@dataclass(frozen=True)
class Candidate:
    """One model. `constant` is a mean where nothing is differenced, and otherwise a drift.

    `score` is the criterion: the BIC, plus 2 for each AR or MA coefficient. With D > 0 a seasonal AR part
    costs 2 more, and so does an ordinary one if d > 0 too. A pure AR with a cycle pays for two terms at
    most, and a rolling mean counts as one coefficient. `behind` is the distance from the lowest score.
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
    """Candidate models, best first, all with the same differencing so that their scores compare.

    They share their regression terms too: `terms` has those as keywords of `fit`, and `effects` their sizes.
    """

    candidates: tuple[Candidate, ...]
    stationarity: Stationarity
    notes: tuple[str, ...]
    effects: tuple[Effect, ...] = ()
    _regression: Regression | None = field(default=None, repr=False)
    _errors: Observations | None = field(default=None, repr=False)

    @property
    def terms(self) -> dict[str, Any]:
        return self._regression.keywords() if self._regression else {}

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

    def fit(self, rank: int = 0) -> Fit:
        """Estimate a candidate, with the regression terms.

        Parameters
        ----------
        rank : int, default 0
            Its place in `candidates`, counted from 0.

        Returns
        -------
        Fit

        Examples
        --------
        >>> from acfcore import load_sample
        >>> identify(load_sample("ma1")).fit().order
        (0, 0, 1)
        """
        return self._fitted(whole_number("rank", rank, most=len(self.candidates) - 1), confirm=True)

    def plot(self) -> "Figure":
        """Draw the best candidate's ACF and PACF over the data's, and its residuals."""
        return self.fit().plot()

    def _fitted(self, rank: int, *, confirm: bool) -> Fit:
        if self._regression is None:
            raise SeriesError(NO_NOISE)
        chosen = self.candidates[rank]
        terms = Terms(*chosen.order[::2], *chosen.seasonal_order[::2])
        return fit_of(self._regression, terms, chosen.constant, confirm=confirm)

    def _heading(self) -> str:
        return "Candidate models, best first"


def identify(
    x: SeriesLike,
    *,
    period: int | None = None,
    d: int | None = None,
    seasonal_d: int | None = None,
    seasons: Sequence[float] | None = None,
    outliers: Sequence[Hashable] | None = None,
    shifts: Sequence[Hashable] | None = None,
    trend: bool | None = None,
) -> Identification:
    """Rank ARIMA orders by their BIC, with a surcharge on each term.

    `diagnose` gives the differences, and the fixed seasons, outliers and shifts that become regression terms.
    The series is modelled as given: a log is only suggested, in `.stationarity`.

    Parameters
    ----------
    x : array_like or Series
        The series, oldest first. Gaps keep their place.
    period : int, optional
        The number of values in a seasonal cycle. It is found unless given; 1 means none.
    d, seasonal_d : int, optional
        Fix the differencing, in place of the suggested one.
    seasons, outliers, shifts, trend : optional
        Regression terms as `fit` takes them, in place of those of the diagnosis. `()` or False means none.

    Returns
    -------
    Identification
        The candidates, best first, and the evidence for their differencing. `.fit()` estimates the best.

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
    terms = {"seasons": seasons, "outliers": outliers, "shifts": shifts, "trend": trend}
    given = {name: value for name, value in terms.items() if value is not None}
    return ranked(series, diagnose(series, period=period), given, d, seasonal_d)


def diagnosed_terms(diagnosis: Diagnosis) -> dict[str, Any]:
    """The regression terms that a diagnosis calls for, as keywords of `fit`."""
    steps = diagnosis.keywords
    return {name: steps[step] for name, step in REMOVALS.items() if step in steps}


def ranked(
    series: Observations,
    diagnosis: Diagnosis,
    given: Mapping[str, Any],
    d: int | None = None,
    seasonal_d: int | None = None,
) -> Identification:
    """`series` is the one diagnosed, perhaps on its better scale. `given` terms replace those diagnosed."""
    evidence, usual = diagnosis.stationarity, terms_of(series, **diagnosed_terms(diagnosis))
    terms = terms_of(series, **{**diagnosed_terms(diagnosis), **given}) if given else usual
    if [term[:2] for term in terms] != [term[:2] for term in usual]:
        evidence = _evidence_without(Regression(series, Differencing(0, 0, 1), terms), evidence)
    if evidence.exact:
        orders = (0, evidence.d, 0), (0, evidence.seasonal_d, 0)
        best = -math.inf
        only = Candidate(*orders, evidence.period, constant=False, score=best, behind=0.0, bic=best, aic=best)
        return Identification((only,), evidence, evidence.notes)

    regression = Regression(series, _differencing(series, terms, evidence, d, seasonal_d), terms)
    try:
        errors = rough_errors(regression)
    except SeriesError:
        if given or not terms:
            raise
        # The terms leave nothing, as in a constant with one step. A model can do without them.
        return ranked(series, diagnosis, NO_TERMS, d, seasonal_d)
    search, unit = _search(regression, errors, diagnosis)
    best_found = search.ranked()[0]
    sizes = regression.estimate(best_found.terms, best_found.coefficients, best_found.at.constant is not None)
    candidates = _candidates(search, evidence.period, unit)
    found = Identification(candidates, evidence, (), regression.effects(sizes), regression, errors)

    notes = [found.verdict, *map(str, found.effects), *diagnosis.notes, *evidence.notes]
    notes.append(smoothing_note(best_found.terms.split(best_found.coefficients)[1]))
    if (series.own_period or diagnosis.seasons) and not evidence.period:
        notes.append(evidence.seasonal_reason)
    if evidence.borderline and d is None:
        notes.append("The differencing is borderline, so models with another d or D may do as well.")
    if series is workings_of(diagnosis).survey.series and (diagnosis.log or diagnosis.box_cox):
        scale = "logs" if diagnosis.log else f"the Box-Cox power {diagnosis.box_cox:g}"
        notes.append(f"Consider taking {scale} first. {evidence.log_reason}")
    return replace(found, notes=tuple(dict.fromkeys(filter(None, notes))))


def differenced(found: Identification) -> pd.Series:
    """What the candidates' AR and MA terms have to describe: the series less its terms, differenced."""
    if found._regression is None or found._errors is None:
        raise SeriesError(NO_NOISE)
    d, seasonal_d, period = found._regression.differencing
    return transform(found._errors.as_series(), d=d, seasonal_d=seasonal_d, period=period)


def _evidence_without(regression: Regression, diagnosed: Stationarity) -> Stationarity:
    """The diagnosis' rule for d and D, on what other terms than its own leave."""
    errors, period = rough_errors(regression), diagnosed.period
    examined = examine_season(errors, period or 1)
    if not examined.is_exact:
        examined = examined._replace(ordinary=choose_d(examined.searches, examined.seasonal.order))
    return summarise(
        regression.series, examined, Scale(0.0 if diagnosed.log else None, diagnosed.log_reason), period
    )


def _differencing(
    series: Observations,
    terms: tuple[Term, ...],
    evidence: Stationarity,
    d: int | None,
    seasonal_d: int | None,
) -> Differencing:
    seasonal_d, period = evidence.seasonal_d if seasonal_d is None else seasonal_d, evidence.period or 1
    if seasonal_d and not evidence.period:
        raise SeriesError(
            f"A seasonal difference needs a season. {evidence.seasonal_reason} Set the period, or take no "
            "seasonal difference."
        )
    searches = Searches(stretch_for(series, period if seasonal_d else 1), period)
    if (
        searches.observed_after(Differencing(1 if d is None else d, seasonal_d, period).lost)
        < FEWEST_AFTER_DIFFERENCING
    ):
        raise SeriesError(
            "Too few values are left after these differences. Take fewer, or use a longer series."
        )
    if d is None and seasonal_d != evidence.seasonal_d:
        errors = rough_errors(Regression(series, Differencing(0, seasonal_d, period), terms))
        d = choose_d(Searches(stretch_for(errors, period), period), seasonal_d).order
    return Differencing(evidence.d if d is None else d, seasonal_d, period)


def _search(regression: Regression, errors: Observations, diagnosis: Diagnosis) -> tuple[OrderSearch, float]:
    """The search, and the unit of its values."""
    d, seasonal_d, period = regression.differencing
    is_subtracted = any(term.pattern and round(term.place) == period for term in regression.terms)
    moves = any(round(season.period) == period and not season.is_fixed for season in diagnosis.seasons)
    if is_subtracted and not (seasonal_d or moves) and len(errors.values) < CYCLES_FOR_BOTH * period:
        period = 1
    searches = Searches(stretch_for(errors, period), period, regression.width)
    made = workings_of(diagnosis).searches
    if made and not regression.width and made.period == period and made.has_values_of(searches):
        return made.under(d, seasonal_d), searches.unit
    return searches.under(d, seasonal_d), searches.unit


def _candidates(search: OrderSearch, period: int | None, unit: float) -> tuple[Candidate, ...]:
    finalists = search.finalists(MOST_CANDIDATES)
    to_own_units = 2 * search.likelihood.n * math.log(unit)
    return tuple(
        Candidate(
            *found.terms.orders(search.differencing),
            period=period,
            constant=found.at.constant is not None,
            score=search.score(found) + to_own_units,
            behind=search.score(found) - search.score(finalists[0]),
            bic=search.bic(found) + to_own_units,
            aic=found.at.deviance + 2 * (found.parameters + search.spent) + to_own_units,
        )
        for found in finalists
    )
