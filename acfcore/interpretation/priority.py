"""Put the findings in order of importance."""

from dataclasses import replace

from acfcore.arrays import SeriesLike
from acfcore.correlation import (
    BARTLETT,
    DEFAULT_ALPHA,
    STANDARD_ERRORS,
    Correlogram,
    correlogram,
    default_lags,
    settle_lags,
    subject_of,
)
from acfcore.errors import flag, one_of, probability, whole_number
from acfcore.interpretation import cautions, obstacles, shapes
from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Advice, Finding, Reading, advise
from acfcore.interpretation.plot import Plot
from acfcore.series.observations import observe

MOST_FINDINGS = 4
FEWEST_FOR_A_TREND = 8
FEWEST_FOR_A_SHAPE = 20
_OF_THE_WHOLE_SERIES = ("trend", "level-shift", "outliers", "overdifferenced", "gaps")


def interpret(
    x: SeriesLike | Correlogram,
    *,
    period: int | None = None,
    log: bool = False,
    detrend: bool = False,
    remove_seasonal_means: bool = False,
    d: int = 0,
    diff_lag: int = 1,
    seasonal_d: int = 0,
    lags: int | None = None,
    alpha: float = DEFAULT_ALPHA,
    se: str = BARTLETT.name,
    of: str = "values",
) -> Reading:
    """Say what a correlogram shows, in up to four findings, most important first.

    Parameters
    ----------
    x : Correlogram, array-like or pandas.Series
        A correlogram, whose own numbers are then quoted, or a series.
    period : int, optional
        It comes from the dates unless given; 1 means none.
    log, detrend, remove_seasonal_means, d, diff_lag, seasonal_d : optional
        What `transform` has already done, so that the advice starts from there.
    lags, alpha, se, of : optional
        As in `correlogram`. Beside a correlogram, one that is not at its default replaces its own.

    Returns
    -------
    Reading
        A tuple of findings.

    Examples
    --------
    >>> from acfcore import load_sample
    >>> finding = interpret(load_sample("wine"))[0]
    >>> finding.kind, finding.headline
    ('seasonal', 'There is a season of 12 months.')
    >>> finding.advice[0].label
    'Difference at lag 12'

    Reference: Box, Jenkins, Reinsel and Ljung, Time Series Analysis, 5th edition, chapter 6.
    """
    if isinstance(x, Correlogram) and (lags, alpha, se, of) != (None, DEFAULT_ALPHA, BARTLETT.name, "values"):
        alpha, se = x.alpha if alpha == DEFAULT_ALPHA else alpha, x.se if se == BARTLETT.name else se
        lags, of = x.lags if lags is None else lags, x.of if of == "values" else of
        x = correlogram(x._series.as_series(), lags, se=se, alpha=alpha, of=of, period=x.period or 1)
    if isinstance(x, Correlogram):
        of, series = x.of, x._subject
        known = x.period if period is None else series.period(period)
        plot = Plot(series, x.lags, x.alpha, x.se, x)
    else:
        series = subject_of(observe(x), of)
        n, known = len(series.values), series.period(period)
        lags, _ = settle_lags(lags, n, default_lags(n, known))
        plot = Plot(series, lags, probability("alpha", alpha), one_of("se", se, STANDARD_ERRORS))
    d, seasonal_d = whole_number("d", d), whole_number("seasonal_d", seasonal_d)
    # Differences at a longer lag are seasonal ones by another name.
    longer = d if whole_number("diff_lag", diff_lag, least=1) > 1 else 0
    case = Case(
        series,
        plot,
        period=diff_lag if longer and not seasonal_d else known,
        seasonless=period is not None and known is None and not longer,
        log=flag("log", log),
        detrend=flag("detrend", detrend),
        remove_seasonal_means=flag("remove_seasonal_means", remove_seasonal_means),
        d=d - longer,
        seasonal_d=seasonal_d + longer,
    )
    if unreadable := cautions.no_pairs(case) or cautions.uncentred(case):
        return Reading([unreadable])
    if of == "squares":
        return Reading(_present(cautions.too_short(case), cautions.squares(case)))
    findings = _with_scope(case, _findings(case)[:MOST_FINDINGS])
    if of == "normal-scores":
        findings = [replace(finding, advice=_for_scores(finding.advice)) for finding in findings]
    if diff_lag > 1:
        findings = [replace(each, advice=_at_lag_one(case, each.advice, longer)) for each in findings]
    return Reading(findings)


def _findings(case: Case) -> list[Finding]:
    short = _present(cautions.too_short(case))
    if case.series.n_observed < FEWEST_FOR_A_TREND:
        return short
    if explosion := obstacles.explosion(case):
        return [explosion, *short]
    level = [obstacles.trend(case), obstacles.level_shift(case)]
    season = [obstacles.seasonal(case), obstacles.ruled_out_season(case)]
    # These swamp the correlogram, so nothing else can be read from it until they are gone.
    if found := _present(*(season + level if case.level.doubtful else level + season)):
        if logs := obstacles.logs(case):
            return _logs_first(found, logs) + short
        return found + _present(cautions.outliers(case)) + short
    if case.series.n_observed < FEWEST_FOR_A_SHAPE:
        return short
    return short + _stationary_findings(case)


def _logs_first(found: list[Finding], logs: Finding) -> list[Finding]:
    """The log must be the first button: once a difference is taken, the need for it no longer shows."""
    first, *rest = found
    advice = tuple(step for step in first.advice if "detrend" not in dict(step.changes))
    evidence = f"{first.evidence} The swings grow with the level, so take logs first. {logs.evidence}"
    return [replace(first, evidence=evidence, advice=logs.advice + advice), *rest]


def _stationary_findings(case: Case) -> list[Finding]:
    outliers, logs = cautions.outliers(case), obstacles.logs(case)
    if cautions.hides_correlation(case):
        return _present(logs, outliers)
    verdict, remark = shapes.shape(case)
    return _present(
        None if logs else outliers,
        obstacles.overdifferenced(case),
        shapes.cycle(case) if verdict[0].kind not in ("white-noise", "ma") else None,
        *verdict,
        logs,
        obstacles.borderline_trend(case),
        None if logs else cautions.changing_variance(case),
        remark,
    )


def _present(*findings: Finding | None) -> list[Finding]:
    return [finding for finding in findings if finding]


def _for_scores(advice: tuple[Advice, ...]) -> tuple[Advice, ...]:
    """Transforms act on the values, so the scores cannot tell where they would lead."""
    return tuple(step for step in advice if "se" in dict(step.changes))


def _at_lag_one(case: Case, advice: tuple[Advice, ...], longer: int) -> tuple[Advice, ...]:
    """A difference at lag 1 needs `diff_lag` back, so one at the longer lag moves to `seasonal_d`."""
    moved = {"seasonal_d": 1, "period": case.period} if longer and case.period else {}
    kept = []
    for step in advice:
        changes = dict(step.changes)
        if "d" not in changes:
            kept.append(step)
        elif not longer or case.seasonal_d == 1:
            kept.append(advise(step.label, **changes, diff_lag=1, **moved))
    return tuple(kept)


def _with_scope(case: Case, findings: list[Finding]) -> list[Finding]:
    """Own up to the bound on the work, in the first finding that it limits."""
    limited = next((finding for finding in findings if finding.kind not in _OF_THE_WHOLE_SERIES), None)
    if not limited or not case.is_bounded:
        return findings
    acf = case.plot.acf
    lags = f" and {acf.extent}" if acf.lags < acf.drawn else ""
    scope = f"To bound the work, patterns were sought in a run of {len(case.recent):,} values{lags}."
    owned = replace(limited, evidence=f"{limited.evidence} {scope}")
    return [owned if finding is limited else finding for finding in findings]
