"""The second Box-Jenkins step: rank ARIMA and seasonal ARIMA orders for what the regression terms leave."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from acfcore.arima import (
    CLOSE,
    MOST_D,
    MOST_SEASONAL_D,
    ArmaOrder,
    Differencing,
    Effect,
    Estimates,
    Fit,
    OrderSearch,
    Regression,
    Searches,
    Term,
    Triple,
    estimate,
    fit_of,
    keywords_of,
    label,
    rough_errors,
    surcharge,
    terms_of,
)
from acfcore.arrays import SeriesLike
from acfcore.diagnosis import (
    TIE,
    Diagnosis,
    Scale,
    Stationarity,
    diagnose,
    differences_for,
    order_search,
    stretch_for,
    summarise,
    workings_of,
)
from acfcore.display import Displayed
from acfcore.errors import SeriesError, whole_number
from acfcore.identification.wording import smoothing_note
from acfcore.phrases import listed
from acfcore.series import Observations, Spell, observe, transform

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MOST_CANDIDATES = 8
# Each candidate is fitted with its regression, at a cost of values × columns × the model's longest lag. Past
# this much in all, which takes a few seconds, fewer are listed.
MOST_WORK = 2e8
FEWEST_CANDIDATES = 2
FEWEST_AFTER_DIFFERENCING = 6
# Each keyword of `fit` for a regression term, and that of `transform` which removes the same thing.
REMOVALS = {
    "seasons": "remove_seasons",
    "outliers": "outliers",
    "shifts": "shifts",
    "trend": "detrend",
    "spells": "spells",
    "calendar": "calendar",
}
NO_NOISE = "The series has no noise, so there is no model to estimate. Choose another series."
WITHOUT_TERMS = "The regression terms would leave too little to model, so the candidates do without them."
NO_TERMS = {"seasons": (), "outliers": (), "shifts": (), "trend": False, "spells": (), "calendar": ()}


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
    _estimates: tuple[Estimates, ...] = field(default=(), repr=False)

    @property
    def terms(self) -> dict[str, Any]:
        if not self._estimates:
            return {}
        regression = self._estimates[0].regression
        return keywords_of(regression.series, regression.terms)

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
        rank = whole_number("rank", rank, most=len(self.candidates) - 1)
        if not self._estimates:
            raise SeriesError(NO_NOISE)
        regression, _, (order, near, at, _) = self._estimates[rank]
        return fit_of(estimate(regression, order, at.has_constant, near))

    def plot(self) -> "Figure":
        """Draw the best candidate's ACF and PACF over the data's, and its residuals."""
        return self.fit().plot()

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
    spells: Sequence[Spell] | None = None,
    calendar: Sequence[str] | None = None,
) -> Identification:
    """Rank ARIMA orders by their BIC, with a surcharge on each term.

    `diagnose` gives the differences, and the seasons, events and calendar effects that become regression
    terms. The series is modelled as given: a log is only suggested, in `.stationarity`.

    Parameters
    ----------
    x : array_like or Series
        The series, oldest first. Gaps keep their place.
    period : int, optional
        The number of values in a seasonal cycle. It is found unless given; 1 means none.
    d, seasonal_d : int, optional
        Fix the differencing, in place of the suggested one.
    seasons, outliers, shifts, trend, spells, calendar : optional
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
    terms = {"seasons": seasons, "outliers": outliers, "shifts": shifts, "trend": trend, "spells": spells}
    given = {name: value for name, value in (terms | {"calendar": calendar}).items() if value is not None}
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
    if terms != usual:
        evidence = _evidence_without(Regression(series, Differencing(0, 0, 1), terms), evidence)
    if evidence.exact:
        return _without_noise(evidence)

    regression = Regression(series, _differencing(series, terms, evidence, d, seasonal_d), terms)
    try:
        regression.check(ArmaOrder())
    except SeriesError:
        if evidence.noiseless:
            return _without_noise(evidence)
        if given or not terms:
            raise
        # The terms leave nothing, as in a constant with one step. A model can do without them.
        plain = ranked(series, diagnosis, NO_TERMS, d, seasonal_d)
        return replace(plain, notes=(*plain.notes, WITHOUT_TERMS))
    subtracted = [term.place for term in regression.terms if term.kind == "season"]
    search = order_search(
        diagnosis, rough_errors(regression), regression.differencing, subtracted, len(regression.owners)
    )
    estimates = _finalists(regression, search)
    best_found = estimates[0].best
    found = Identification(
        _candidates(estimates, evidence.period), evidence, (), estimates[0].effects, estimates
    )

    notes = [found.verdict, *map(str, found.effects), *diagnosis.notes, *evidence.notes]
    notes += [
        *estimates[0].approximations,
        smoothing_note(best_found.order.split(best_found.coefficients)[1]),
    ]
    if _affordable(regression, search) < MOST_CANDIDATES:
        notes.append(f"To bound the work, only the best {len(estimates)} candidates were fitted in full.")
    if (series.own_period or diagnosis.seasons) and not evidence.period:
        notes.append(evidence.seasonal_reason)
    if evidence.borderline and d is None:
        notes.append("The differencing is borderline, so models with another d or D may do as well.")
    if series is workings_of(diagnosis).structure.series and (diagnosis.log or diagnosis.box_cox):
        scale = "logs" if diagnosis.log else f"the Box-Cox power {diagnosis.box_cox:g}"
        notes.append(f"Consider taking {scale} first. {evidence.log_reason}")
    return replace(found, notes=tuple(dict.fromkeys(filter(None, notes))))


def _without_noise(evidence: Stationarity) -> Identification:
    orders, best = ((0, evidence.d, 0), (0, evidence.seasonal_d, 0)), -math.inf
    only = Candidate(*orders, evidence.period, constant=False, score=best, behind=0.0, bic=best, aic=best)
    return Identification((only,), evidence, evidence.notes)


def differenced(found: Identification) -> pd.Series:
    """What the candidates' AR and MA terms have to describe: the series less its terms, differenced."""
    if not found._estimates:
        raise SeriesError(NO_NOISE)
    best = found._estimates[0]
    d, seasonal_d, period = best.regression.differencing
    return transform(best.errors.as_series(), d=d, seasonal_d=seasonal_d, period=period)


def _evidence_without(regression: Regression, diagnosed: Stationarity) -> Stationarity:
    """The diagnosis' rule for d and D, on what other terms than its own leave."""
    period = diagnosed.period
    examined = differences_for(rough_errors(regression), period or 1, 0 if period is None else None)
    scale = Scale(0.0 if diagnosed.log else None, diagnosed.log_reason)
    return summarise(
        regression.series,
        examined,
        scale,
        period,
        diagnosed.seasonal_strength,
        has_terms=bool(regression.terms),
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
        d = differences_for(errors, period, min(seasonal_d, 1)).ordinary.order
    return Differencing(evidence.d if d is None else d, seasonal_d, period)


def _finalists(regression: Regression, search: OrderSearch) -> tuple[Estimates, ...]:
    """The search's best, each estimated as `fit` does it: with the regression, and on all its values."""
    estimates = [
        estimate(regression, order, at.has_constant, near, CLOSE)
        for order, near, at, _ in search.finalists(_affordable(regression, search))
        if regression.values_needed(order) <= search.likelihood.n or not sum(order)
    ]
    return tuple(sorted(estimates, key=_score))


def _affordable(regression: Regression, search: OrderSearch) -> int:
    reach = search.ranked()[0].order.reach(search.differencing.period) + 1
    work = len(regression.stretch.values) * (len(regression.owners) + 1) * reach
    return max(FEWEST_CANDIDATES, min(MOST_CANDIDATES, round(MOST_WORK / work)))


def _score(found: Estimates) -> float:
    return found.bic + surcharge(found.best, found.regression.differencing, found.likelihood.n)


def _candidates(estimates: Sequence[Estimates], period: int | None) -> tuple[Candidate, ...]:
    return tuple(
        Candidate(
            *found.best.order.orders(found.regression.differencing),
            period=period,
            constant=found.best.at.has_constant,
            score=_score(found),
            behind=_score(found) - _score(estimates[0]),
            bic=found.bic,
            aic=found.aic,
        )
        for found in estimates
    )
