"""Findings on the shape of a stationary correlogram: noise, AR, MA, mixed, a cycle, a seasonal term."""

import numpy as np

from acfcore.correlation import critical_value
from acfcore.diagnosis import thresholds
from acfcore.interpretation.case import Case
from acfcore.interpretation.claims import ChanceSpikes, Claim, ClearSpikes, ComesBack, CutsOff, NoLargeSpike
from acfcore.interpretation.findings import Finding
from acfcore.interpretation.orders import Model
from acfcore.interpretation.plot import Spikes, lags_named
from acfcore.phrases import counted, signed

LONGEST_PLAIN_MODEL = 6


def shape(case: Case) -> tuple[list[Finding], Finding | None]:
    """The verdict on a stationary series with what qualifies it, and a remark on the spikes left over."""
    if case.diagnosis.intermittent and (noise := _sparse_noise(case)):
        return [noise], None
    best, term = case.models[0], _seasonal_term(case)
    if best.beats_noise:
        verdict = [_named(case, best), term, _searched(case, best) or _rival(case)]
        return list(filter(None, verdict)), None if term else _past_cut_off(case, best)
    findings, remark = ([term], None) if term else _without_model(case)
    if searched := _searched(case, Model(0, 0, 0.0)):
        findings = [findings[0], searched]
    return findings, remark


def _named(case: Case, model: Model) -> Finding:
    acf, pacf, claims = case.plot.acf, case.plot.pacf, tuple[Claim, ...]()
    if model.kind == "mixed":
        evidence = (
            f"The ACF is {acf.at(1, 2, 3)}. A fade in both plots fits better than a cut-off in either, "
            "so check the orders with the EACF."
        )
    else:
        evidence, claims = _cut_off(case, model)
    marks = (pacf if model.kind == "ar" else acf).marks(_quoted(case, model))
    opening = "The short lags look" if case.echo else "It looks"
    article = "a mixed" if model.kind == "mixed" else "an"
    headline = f"{opening} like {article} {model.name} process."
    if model.p + model.q > LONGEST_PLAIN_MODEL:
        headline = f"No short model fits: it takes a long one, such as {model.name}."
    return Finding(model.kind, headline, evidence, claims=claims, order=(model.p, model.q), **marks)


def _quoted(case: Case, model: Model) -> list[int]:
    """All the lags of a short cut-off, or the largest and the last of a long one."""
    if model.kind == "mixed":
        return [1, 2, 3]
    order, cut = model.p + model.q, case.plot.pacf if model.kind == "ar" else case.plot.acf
    return (
        [*range(1, order + 1)]
        if order <= 3
        else sorted({int(np.abs(cut.values[:order]).argmax()) + 1, order})
    )


def _cut_off(case: Case, model: Model) -> tuple[str, tuple[Claim, ...]]:
    plot, quoted = case.plot, _quoted(case, model)
    cut, fading = (plot.pacf, plot.acf) if model.kind == "ar" else (plot.acf, plot.pacf)
    if (order := quoted[-1]) >= cut.lags:
        return f"Show more than {counted(order, 'lag')} to see the {cut.name} cut off.", ()
    if not case.echo and (claim := CutsOff(tuple(quoted), cut.name)).holds(plot):
        goes_on = {order + 1, order + 2, order + 3} & set(fading.spikes())
        return claim.words(plot).removesuffix(".") + f" while the {fading.name} fades" * bool(
            goes_on
        ) + ".", (claim,)
    start = f"The {cut.name} is {cut.up_to(*quoted)}"
    if order not in cut.spikes():
        is_short = order - 1 in cut.spikes()
        shorter = f"The plot suggests order {order - 1}" if is_short else "The plot hardly shows it"
        return (
            f"{start}. {shorter}, as lag {order} is inside the band, but a fit is better with that lag.",
            (),
        )
    if order + 1 in cut.spikes():
        return f"{start}. Lag {order + 1} passes the band too, so one more term is worth a try.", ()
    return f"{start}, then mostly small.", ()


def _searched(case: Case, named: Model) -> Finding | None:
    """The reading uses a quick approximation, so it owns up where the exact search finds another kind."""
    if (searched := case.searched_model) is None or searched.kind == named.kind:
        return None
    headline = f"The evidence is split: a fuller search prefers {searched.name}."
    evidence = (
        f"The short lags suggest {named.name}, but the likelihood that Identify uses does not, so try both."
    )
    return Finding("split", headline, evidence, order=(searched.p, searched.q))


def _rival(case: Case) -> Finding | None:
    best, rival = case.models[:2]
    if rival.bic - best.bic > thresholds.TIE or rival.kind == "white-noise":
        return None
    return Finding(
        "split",
        f"The evidence is split: {rival.name} fits about as well.",
        f"The BIC does not clearly favour {best.name}, so try both.",
        order=(rival.p, rival.q),
    )


def _past_cut_off(case: Case, model: Model) -> Finding | None:
    if model.kind == "mixed":
        return None
    panel = case.plot.pacf if model.kind == "ar" else case.plot.acf
    # The verdict has spoken of the lag right after the cut-off.
    after = model.p + model.q + 1
    if (claim := ClearSpikes(tuple(panel.strong_spikes(after)), panel.name)).holds(case.plot):
        headline, marks = f"{model.name} may not be the whole story.", panel.marks(list(claim.lags))
        return Finding("unexplained", headline, claim.words(case.plot), claims=(claim,), **marks)
    return _chance(case, panel, after)


def _chance(case: Case, panel: Spikes, after: int) -> Finding | None:
    spikes = panel.spikes(after)
    if not (claim := ChanceSpikes(tuple(spikes), panel.name)).holds(case.plot):
        return None
    several, evidence = len(spikes) > 1, claim.words(case.plot)
    verdict = f"{'are' if several else 'is'} probably"
    if case.period in spikes:
        verdict, evidence = "may be", f"{evidence} But lag {case.period} is the period, so watch it."
    subject = f"The {panel.name} spike{'s' if several else ''} at {lags_named(spikes)}"
    return Finding("chance", f"{subject} {verdict} chance.", evidence, claims=(claim,), **panel.marks(spikes))


def _seasonal_term(case: Case) -> Finding | None:
    echo, acf = case.echo, case.plot.acf
    if echo is None:
        return None
    if echo.period in acf.spikes() and acf.values[echo.period - 1] / echo.correlation > 0.5:
        evidence = f"The ACF is {acf.at(echo.period)}."
    else:
        evidence = f"Once the short lags are allowed for, its correlation is {signed(echo.correlation)}."
    if echo.kind == "AR" and echo.correlation < 0:
        evidence += " The correlations at its multiples suit an AR term a little better than an MA term."
    if case.done.seasonal_d and echo.kind == "MA" and echo.coefficient < -0.8:
        evidence += " The season may be fixed: removing its means could replace the seasonal difference."
    is_treated = case.done.seasonal_d or case.done.remove_seasons or case.done.remove_seasonal_means
    kind = "seasonal" if echo.correlation > 0 and not is_treated else "seasonal-term"
    return Finding(
        kind, f"Lag {echo.period:,} calls for a seasonal {echo.kind}(1) term.", evidence, lags=(echo.period,)
    )


def _sparse_noise(case: Case) -> Finding | None:
    """Among mostly zeros, the usual SE errs where two sales meet and the robust one where none do."""
    plot = case.plot
    usual = critical_value(plot.alpha, plot.lags) / np.sqrt(case.series.n_observed)
    is_clear = any(abs(plot.robust_acf.values[lag - 1]) > usual for lag in plot.robust_acf.strong_spikes())
    if is_clear or not (claim := NoLargeSpike()).holds(plot):
        return None
    evidence = "No ACF spike passes the whole-plot band under both the usual and the robust SE."
    return Finding("white-noise", "The values look uncorrelated.", evidence, claims=(claim,), order=(0, 0))


def _without_model(case: Case) -> tuple[list[Finding], Finding | None]:
    plot, robust, claim = case.plot, case.clustering is not None, NoLargeSpike()
    judge, test = plot.robust_acf if robust else plot.acf, plot.test(robust=robust)
    largest = int(np.abs(judge.t).argmax()) + 1
    spike, decisive = plot.acf.at(largest), critical_value(thresholds.DECISIVE_P, max(plot.lags, 20))
    if test.p < thresholds.DECISIVE_P or abs(judge.t[largest - 1]) > decisive:
        evidence = f"The clearest ACF spike is {spike}. {test.text}"
        return [
            Finding(
                "unexplained", "There is some correlation, but no simple pattern.", evidence, lags=(largest,)
            )
        ], None
    if not claim.holds(plot):
        largest = max(plot.acf.strong_spikes(), key=lambda lag: abs(plot.acf.values[lag - 1]))
        doubt = " It may rest on a few large values." * robust
        evidence = f"The ACF of {plot.acf.at(largest)} passes the whole-plot band.{doubt} {test.text}"
        return [
            Finding(
                "unexplained",
                f"Lag {largest:,} stands out, but no simple pattern does.",
                evidence,
                lags=(largest,),
            )
        ], None

    def noise(headline: str, evidence: str) -> Finding:
        return Finding("white-noise", headline, evidence, claims=(claim,), order=(0, 0))

    if test.p < plot.alpha or judge.strong_spikes():
        strong = judge.strong_spikes() and largest in plot.acf.strong_spikes()
        doubt = f"The ACF of {spike} passes the whole-plot band. " if strong else ""
        return [
            noise("This is close to white noise.", "No AR or MA model does clearly better."),
            Finding("split", "The evidence is split, so a weak correlation may be real.", doubt + test.text),
        ], None
    evidence = f"{claim.words(plot)} {test.text}"
    if plot.acf.strong_spikes():
        evidence = "With the robust SE, no ACF spike passes the whole-plot band."
    headline = "The values look uncorrelated." if robust else "This looks like white noise."
    return [noise(headline, evidence)], _chance(case, plot.acf, 0) if judge is plot.acf else None


def cycle(case: Case) -> Finding | None:
    if not case.diagnosis.cycles or case.since.d > case.diagnosis.d or case.since.seasonal_d:
        return None
    (length,), acf, claims = case.diagnosis.cycles, case.plot.acf, tuple[Claim, ...]()
    evidence = f"Show at least {1.3 * length:,.0f} lags to see the ACF fall and come back."
    if length < acf.drawn:
        evidence = (
            "Other movements hide it in the ACF." if length < acf.lags else "Look for its wave in the ACF."
        )
    if length < acf.lags:
        half, end = max(1, int(0.75 * length)), min(acf.lags, int(1.25 * length) + 1)
        lags = int(acf.values[:half].argmin()) + 1, half + int(acf.values[half:end].argmax()) + 1
        if (claim := ComesBack(lags)).holds(case.plot):
            evidence, claims = claim.words(case.plot), (claim,)
    unlike = "Unlike a season, it keeps to no fixed lag."
    if case.structure.beat:
        unlike = "Each beat comes a little early or late, so there is no fixed pattern to subtract."
    headline = f"There is a cycle of about {case.span(length)}."
    return Finding(
        "cycle", headline, f"{evidence} {unlike}", lags=claims[0].lags if claims else (), claims=claims
    )
