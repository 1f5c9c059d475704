"""Findings on the shape of a stationary correlogram: noise, AR, MA, mixed, a cycle, a seasonal term."""

import numpy as np

from acfcore.estimation.bands import critical_value
from acfcore.interpretation.case import Case
from acfcore.interpretation.filters import autocorrelations
from acfcore.interpretation.findings import Finding, advise
from acfcore.interpretation.orders import Model
from acfcore.interpretation.plot import Panel, lags_named
from acfcore.interpretation.season import cycle_length
from acfcore.phrases import counted, p_value, signed

CLEAR_LEAD = 2.0  # in BIC
DECISIVE_P = 0.001


def shape(case: Case) -> list[Finding]:
    """The main verdict on a stationary series, and what qualifies it."""
    best = case.models[0]
    term = _seasonal_term(case)
    if not best.beats_noise:
        return [term] if term else _without_model(case)
    found = [_named(case, best), term, _rival(case), None if term else _past_cut_off(case, best)]
    return [finding for finding in found if finding]


def _named(case: Case, model: Model) -> Finding:
    acf, pacf = case.plot.acf, case.plot.pacf
    if model.kind == "mixed":
        evidence = (
            "That fits better than any cut-off in the ACF or the PACF. The EACF helps to choose the orders."
        )
        return Finding("mixed", f"It looks like a mixed {model.name} process.", evidence)
    order, cut, fading = (model.p, pacf, acf) if model.kind == "ar" else (model.q, acf, pacf)
    later = cut.strong_spikes(order) or order + 1 in cut.spikes()
    spikes = cut.at(*(range(1, order + 1) if order <= 3 else [order])) if order < cut.shown else ""
    if not spikes:
        evidence = f"Show more than {counted(order, 'lag')} to see the {cut.name} cut off."
    elif order not in cut.spikes():
        evidence = f"That fits best, though the {cut.name} at lag {order} is inside the band."
    elif later or case.echo:
        evidence = f"The {cut.name} is {spikes}, then mostly small."
    elif len(fading.spikes()) > 1:
        evidence = f"The {cut.name} is {spikes} and then cuts off, while the {fading.name} fades."
    else:
        evidence = f"The {cut.name} is {spikes} and then cuts off."
    opening = "The short lags look" if case.echo else "It looks"
    return Finding(model.kind, f"{opening} like an {model.name} process.", evidence)


def _rival(case: Case) -> Finding | None:
    best, rival = case.models[:2]
    if rival.bic - best.bic > CLEAR_LEAD or rival.kind == "white-noise":
        return None
    return Finding(
        "split",
        f"The evidence is split: {rival.name} fits about as well.",
        f"The BIC does not clearly favour {best.name}. Fit both, and compare their residuals.",
    )


def _past_cut_off(case: Case, model: Model) -> Finding | None:
    if model.kind == "mixed":
        return None
    panel = case.plot.pacf if model.kind == "ar" else case.plot.acf
    order = model.p + model.q
    if strong := panel.strong_spikes(order):
        return Finding(
            "unexplained",
            f"{model.name} may not be the whole story.",
            f"The {panel.name} also passes the whole-plot band at {lags_named(strong)}.",
        )
    # A spike right after the cut-off may as well be one more term.
    return _chance(case, panel, order + (order + 1 in panel.spikes()))


def _chance(case: Case, panel: Panel, after: int) -> Finding | None:
    spikes = panel.spikes(after)
    if not spikes:
        return None
    count = panel.shown - after
    expected = case.plot.alpha * count
    if len(spikes) > expected + 3 * np.sqrt(expected) + 1:
        return None
    several = len(spikes) > 1
    watch = f" Still, lag {case.period} is the period." if case.period in spikes else ""
    subject = f"spikes at {lags_named(spikes)} are" if several else f"spike at {lags_named(spikes)} is"
    return Finding(
        "chance",
        f"The {panel.name} {subject} probably chance.",
        f"{'They stay' if several else 'It stays'} inside the whole-plot band, and chance alone takes about "
        f"{expected:.2g} of {counted(count, 'lag')} past the per-lag band.{watch}",
    )


def _seasonal_term(case: Case) -> Finding | None:
    echo, acf = case.echo, case.plot.acf
    if echo is None:
        return None
    if echo.period in acf.spikes() and acf.values[echo.period - 1] * echo.correlation > 0:
        evidence = f"The ACF is {acf.at(echo.period)}."
    else:
        evidence = f"Beyond the short lags, a correlation of {signed(echo.correlation)} remains there."
    if case.seasonal_d and echo.kind == "MA" and echo.coefficient < -0.8:
        evidence += " The season may be fixed, so that removing its means would do instead."
    kind = "seasonal" if echo.correlation > 0 and not case.seasonal_d else "seasonal-term"
    return Finding(kind, f"Lag {echo.period:,} calls for a seasonal {echo.kind}(1) term.", evidence)


def _without_model(case: Case) -> list[Finding]:
    plot = case.plot
    robust = case.clustering is not None or plot.se == "robust"
    judge = plot.robust_acf if robust else plot.acf
    p = plot.robust_p if robust else plot.ljung_box_p
    verdict = f"Ljung-Box gives {p_value(p)} over {plot.extent}."
    if robust:
        joint = "significant" if p < plot.alpha else "not significant"
        verdict = (
            f"By the robust SE, {plot.extent} taken together {'are' if plot.read > 1 else 'is'} {joint}."
        )
    largest = int(np.abs(judge.t[: judge.shown]).argmax()) + 1
    if p < DECISIVE_P or abs(judge.t[largest - 1]) > critical_value(DECISIVE_P, max(plot.lags, 20)):
        evidence = f"The clearest spike is {judge.at(largest)}. {verdict}"
        return [Finding("unexplained", "There is some correlation, but no simple pattern.", evidence)]
    if p < plot.alpha or judge.strong_spikes():
        strong = judge.strong_spikes() and largest in plot.acf.strong_spikes()
        doubt = f"The ACF of {judge.at(largest)} passes the whole-plot band. " if strong else ""
        return [
            Finding("white-noise", "This is close to white noise.", "No AR or MA model does clearly better."),
            Finding("split", "The evidence is split, so a weak correlation may be real.", doubt + verdict),
        ]
    if robust and plot.acf.strong_spikes():
        evidence = "No ACF spike passes the whole-plot band once the robust SE is used."
    elif plot.acf.spikes():
        evidence = f"No ACF spike passes the whole-plot band. {verdict}"
    else:
        evidence = f"The ACF stays inside the band. {verdict}"
    headline = "The values look uncorrelated." if case.clustering else "This looks like white noise."
    misled = case.clustering and plot.se != "robust"
    chance = None if misled else _chance(case, plot.acf, 0)
    return [Finding("white-noise", headline, evidence), *filter(None, [chance])]


def cycle(case: Case) -> Finding | None:
    """A wave in the ACF: down through zero, and up again to a clear peak."""
    n = len(case.filled)
    r = autocorrelations(case.filled, min(n // 2, 1_000))
    below = int(np.argmax(r < 0))
    above = below + int(np.argmax(r[below:] > 0))
    if not 0 < below < above:
        return None
    end = above + int(np.argmax(np.append(r[above:], -1) < 0))
    trough, peak = below + int(r[below:above].argmin()), above + int(r[above:end].argmax())
    error = np.sqrt((1 + 2 * np.sum(r[1:below] ** 2)) / n)
    regular = 3 <= peak <= n / 4 and 1.4 * trough <= peak <= 3 * trough
    if not regular or r[peak] < max(0.3, 2.5 * error) or r[trough] > -max(0.2, 2 * error):
        return None
    acf = case.plot.acf
    if peak <= acf.shown:
        evidence = f"The ACF swings to {acf.at(trough)} and back to {acf.at(peak)}."
    else:
        evidence = f"The ACF swings below zero and peaks again near lag {peak:,}."
    if not case.season:
        evidence += " Unlike a season, it keeps to no fixed lag."
    return Finding(
        "cycle", f"There is a cycle of about {case.span(cycle_length(case.filled, peak))}.", evidence
    )


def ruled_out_season(case: Case) -> Finding | None:
    """A regular pattern in a series that was said to have no season."""
    if not case.season or not case.seasonless:
        return None
    period = case.season.period
    return Finding(
        "cycle",
        f"A pattern repeats every {case.span(period)}.",
        "No period is set, but it is as regular as a season.",
        (advise(f"Set the period to {period}", period=period),),
    )
