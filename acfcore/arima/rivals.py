"""A second model, which takes the other side on what a series' past cannot settle.

A mean or a drift that has held so far may move, a weak drift may be real, and an odd last value may start a
new level. On real series a forecast half-way to this rival is closer than the model's own, and its limits
hold more often.
"""

from typing import NamedTuple

import numpy as np

from acfcore.arima.estimators import Estimates, estimate
from acfcore.arima.orders import lag_polynomial
from acfcore.arima.regression import Regression, Term
from acfcore.errors import SeriesError
from acfcore.series import without

# An MA factor 1 − B would undo the rival's difference. Its climb starts this near to that.
SLOW = 0.9
# A longer series has shown how its level behaves.
MOST_VALUES = 1_000
LAST_VALUES = 2
# A larger share of the range of all other values is taken for an error, even at the end.
LARGEST_REAL_MOVE = 0.5


class Rival(NamedTuple):
    """`view` says how it differs."""

    estimates: Estimates
    view: str


def rival_of(found: Estimates) -> Rival | None:
    """None where there is no such doubt, or the series is too short for the rival."""
    regression, terms = found.regression, found.terms
    differencing, constant = regression.differencing, found.solution.constant is not None
    doubted, near, views = _doubted_outliers(found), found.solution.coefficients, []
    is_short = regression.series.n_observed <= MOST_VALUES
    if constant and is_short:
        has_trend = any(term.kind == "trend" for term in regression.terms)
        views.append(f"the {'drift' if differencing.total else 'level'} can slowly move")
        ar, ma, *seasonal = terms.split(near)
        near = np.concatenate([ar, np.convolve(lag_polynomial(ma), [1, -SLOW])[1:], *seasonal])
        differencing, terms, constant = (
            differencing._replace(d=differencing.d + 1),
            terms._replace(ma=terms.ma + 1),
            has_trend,
        )
    elif is_short and differencing.total == 1 and _keeps_moving(regression):
        views.append("there is a drift, though too weak to be sure of")
        terms, constant = terms._replace(ma=max(terms.ma, differencing.d)), True
        near = np.insert(near, terms.ar, np.zeros(sum(terms) - len(near)))
    elif is_short and differencing.d == 2 and not differencing.seasonal_d:
        views.append("the slope goes back to its average")
        differencing, terms, constant = differencing._replace(d=1), terms._replace(ar=terms.ar + 1), True
        near = np.zeros(sum(terms))
    views += [f"the value at {term.when} is no outlier" for term in doubted]
    if not views:
        return None
    kept = tuple(term for term in regression.asked if term not in doubted)
    try:
        rival = estimate(
            Regression(regression.series, differencing, kept), terms, constant, confirm=False, near=near
        )
    except SeriesError:
        return None
    return Rival(rival, " and ".join(views))


def _keeps_moving(regression: Regression) -> bool:
    """A series that mostly stands still, as a bank rate does, has steps and no drift."""
    return bool(np.mean(regression.differencing.apply(regression.series.values) == 0) < 0.5)


def _doubted_outliers(found: Estimates) -> list[Term]:
    regression = found.regression
    sizes = zip(regression.terms, regression.effects(found.sizes), strict=True)
    outliers = {term: abs(effect.size) for term, effect in sizes if term.kind == "outlier"}
    usual = without(regression.series, [int(term.place) for term in outliers])
    largest = LARGEST_REAL_MOVE * (usual.highest - usual.lowest)
    return [
        term
        for term, size in outliers.items()
        if term.place >= len(usual.values) - LAST_VALUES and size < largest
    ]
