"""Findings on why the plot or its bands may mislead."""

import math

import numpy as np

from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Finding, advise
from acfcore.interpretation.plot import lags_named
from acfcore.phrases import counted, p_value, signed

ENOUGH_VALUES = 50  # the usual advice, from Box and Jenkins


def too_short(case: Case) -> Finding | None:
    n = case.series.n_observed
    if n >= ENOUGH_VALUES:
        return None
    reach = case.plot.acf.per_lag / math.sqrt(n)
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


def outliers(case: Case) -> Finding | None:
    found = case.outliers
    if found is None:
        return None
    several = found.count > 1
    evidence = f"{'They hold' if several else 'It holds'} {found.share:.0%} of the variance."
    tamed = found.r_without[0]
    plotted = case.plot.acf.values[0]
    if abs(tamed - plotted) > 0.1:
        evidence += (
            f" Without {'them' if several else 'it'}, lag 1 is {signed(tamed)}, not {signed(plotted)}."
        )
    return Finding(
        "outliers",
        f"{counted(found.count, 'extreme value')} {'dominate' if several else 'dominates'} the ACF.",
        evidence,
        (advise("Show the ACF of normal scores", of="normal-scores"),),
    )


def hides_correlation(case: Case) -> bool:
    """Whether outliers flatten the plot so much that its shape means nothing."""
    if case.outliers is None:
        return False
    without = np.abs(case.outliers.r_without).max()
    plotted = np.abs(case.plot.acf.values[:5]).max()
    return bool(without > max(3 / math.sqrt(len(case.recent)), 1.5 * plotted))


def squares(case: Case) -> Finding:
    """The verdict on a correlogram of squares."""
    plot = case.plot
    evidence = (
        f"Their ACF is {plot.acf.at(1)}, and Ljung-Box gives {p_value(plot.ljung_box_p)} over {plot.extent}."
    )
    if not plot.ljung_box_p < plot.alpha:
        return Finding("steady-variance", "The squares look uncorrelated: the variance is steady.", evidence)
    evidence += " If the values themselves are uncorrelated, the variance changes."
    return Finding("changing-variance", "The squares are correlated: large moves cluster.", evidence)


def changing_variance(case: Case) -> Finding | None:
    if case.clustering is None:
        return None
    plot = case.plot
    evidence = f"Large moves follow large moves ({p_value(case.clustering.p)})."
    if plot.se == "robust":
        return Finding(
            "changing-variance", "The variance changes, and the robust SE allows for it.", evidence
        )
    if false := sorted(set(plot.acf.spikes()) - set(plot.robust_acf.spikes())):
        evidence += f" By the robust SE, {lags_named(false)} {'are' if false[1:] else 'is'} inside the band."
    return Finding(
        "changing-variance",
        "The variance changes, so the usual bands can mislead.",
        evidence,
        (advise("Use the robust SE", se="robust"),),
    )
