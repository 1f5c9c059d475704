"""Findings on why the plot or its bands may mislead."""

import math

import numpy as np

from acfcore.correlation import ROBUST, critical_value
from acfcore.diagnosis import thresholds
from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Finding, advise
from acfcore.interpretation.plot import lags_named
from acfcore.interpretation.variance import CLUSTER_LAGS, clustering_p
from acfcore.phrases import counted, p_value

ENOUGH_VALUES = 50  # the usual advice, from Box and Jenkins


def too_short(case: Case) -> Finding | None:
    n = case.series.n_observed
    if n >= ENOUGH_VALUES:
        return _mostly_gaps(case)
    reach = critical_value(case.plot.alpha) / math.sqrt(n)
    limit = (
        f"Chance alone gives correlations up to about ±{reach:.1f}"
        if reach < 0.95
        else "Any spike may be chance"
    )
    return Finding(
        "too-short",
        f"With {counted(n, 'value')}, the series is too short to be sure.",
        f"{limit}. About {ENOUGH_VALUES} values are the usual minimum.",
    )


def _mostly_gaps(case: Case) -> Finding | None:
    missing = 1 - case.series.n_observed / len(case.series.values)
    if missing <= 0.5:
        return None
    evidence = "Few pairs stand behind each lag. Aggregate to a longer step, or narrow the range."
    return Finding("gaps", f"With {missing:.0%} of the values missing, any reading is unsure.", evidence)


def no_pairs(case: Case) -> Finding | None:
    if not case.series.has_gaps or not np.isnan(case.plot.acf.band).all():
        return None
    evidence = f"They leave no pair of values at {case.plot.acf.extent}. Aggregate to a longer step."
    return Finding("gaps", "There are too many gaps to read the ACF.", evidence)


def uncentred(case: Case) -> Finding | None:
    """A correlogram taken about zero, of a series whose mean is far from it."""
    result = case.plot.result
    if not result or result.of != "values" or not result.autocovariances[0] > 1.1 * result.variance > 0:
        return None
    share = 1 - result.variance * (1 - 1 / result.n_observed) / result.autocovariances[0]
    return Finding(
        "uncentred",
        "The mean is left in, and it lifts every lag of the ACF.",
        f"It makes up {share:.0%} of the sum of squares.",
        (advise("Centre on the mean", center=True),),
    )


def squares(case: Case) -> Finding:
    """The verdict on a correlogram of squares. Clustering lifts all the short lags, and chance does not."""
    plot, test = case.plot, case.plot.test()
    lifted = clustering_p(plot.acf.values[:CLUSTER_LAGS], case.series.n_observed)
    evidence = f"Their ACF is {plot.acf.at(1, 2, 3)}. {test.text}"
    if min(lifted, test.p) < thresholds.CLUSTER_P or (test.p < plot.alpha and lifted < plot.alpha / 5):
        meaning = "large moves cluster" if lifted < plot.alpha else "the size of the moves has a pattern"
        return Finding(
            "changing-variance",
            f"The squares are correlated: {meaning}.",
            f"{evidence} If the values themselves are uncorrelated, the variance changes.",
            (advise("Show the values with the robust SE", of="values", se=ROBUST.name),),
        )
    if test.p < plot.alpha:
        evidence += " That may be chance, as the short lags are not clearly positive."
    return Finding("steady-variance", "The squares show no clear change of variance.", evidence)


def changing_variance(case: Case) -> Finding | None:
    if case.clustering is None:
        return None
    plot = case.plot
    evidence = f"Large moves follow large moves ({p_value(case.clustering.p)})."
    if case.is_differenced and not (case.knows_origin or case.done.log) and case.clustering.widens:
        evidence += " They widen with time, so try logs if the level rises too."
    if plot.is_robust:
        return Finding(
            "changing-variance", "The variance changes, and the robust SE allows for it.", evidence
        )
    robust = plot.robust_acf
    if false := sorted(lag for lag in set(plot.acf.spikes()) - set(robust.spikes()) if lag <= robust.lags):
        evidence += f" By the robust SE, {lags_named(false)} {'are' if false[1:] else 'is'} inside the band."
    headline, advice = (
        "The variance changes, so the usual bands can mislead.",
        (advise("Use the robust SE", se=ROBUST.name),),
    )
    # It is worth a main button only where it changes the reading.
    matters = any(lag in plot.acf.strong_spikes() or lag <= 3 for lag in false)
    if not matters and case.clustering.inflation < thresholds.NOTABLE_INFLATION:
        return None
    return Finding(
        "changing-variance", headline, evidence, advice if matters else (), () if matters else advice
    )
