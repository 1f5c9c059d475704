"""Put the findings in order of importance."""

from dataclasses import replace

from acfcore.arrays import SeriesLike
from acfcore.errors import one_of, probability, whole_number
from acfcore.estimation.bands import NULLS
from acfcore.estimation.lags import default_lags, settle_lags
from acfcore.estimation.subjects import subject_of
from acfcore.interpretation import cautions, obstacles, shapes
from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Finding
from acfcore.interpretation.plot import plot_of
from acfcore.series import observe

MOST_FINDINGS = 4
FEWEST_FOR_A_TREND = 8
FEWEST_FOR_A_SHAPE = 20
_SHAPE_KINDS = ("white-noise", "ar", "ma", "mixed", "cycle")


def interpret(
    x: SeriesLike,
    *,
    period: int | None = None,
    lags: int | None = None,
    alpha: float = 0.05,
    se: str = "bartlett",
    log: bool = False,
    d: int = 0,
    seasonal_d: int = 0,
    of: str = "values",
) -> tuple[Finding, ...]:
    """Say what the correlogram of `x` shows, in up to four findings, most important first.

    `x` is the series as plotted. `log`, `d` and `seasonal_d` tell what was already done to it, and `lags`,
    `alpha`, `se` and `of` are those of the `correlogram` that the reader sees. `period` comes from the dates
    unless given; 1 means none. A season of another length, or in a series without dates, is searched for.

    >>> from acfcore import load_sample
    >>> finding = interpret(load_sample("wine"))[0]
    >>> finding.kind, finding.headline
    ('seasonal', 'There is a season of 12 months.')
    >>> finding.advice[0].label
    'Difference at lag 12'

    Reference: Box, Jenkins, Reinsel and Ljung, Time Series Analysis, 5th edition, chapter 6.
    """
    series = subject_of(observe(x), of)
    n, known = len(series.values), series.period(period)
    shown, _ = settle_lags(lags, n, default_lags(n, known))
    case = Case(
        series,
        plot_of(series, shown, probability("alpha", alpha), one_of("se", se, NULLS)),
        period=known,
        seasonless=period is not None and known is None,
        log=bool(log),
        d=whole_number("d", d),
        seasonal_d=whole_number("seasonal_d", seasonal_d),
    )
    if of == "squares":
        return tuple(_present(cautions.too_short(case), cautions.squares(case)))
    findings = [_with_scope(case, finding) for finding in _findings(case)[:MOST_FINDINGS]]
    return tuple(findings if of == "values" else map(_of_scores, findings))


def _findings(case: Case) -> list[Finding]:
    short = _present(cautions.too_short(case))
    if case.series.n_observed < FEWEST_FOR_A_TREND:
        return short
    blocking = _present(
        obstacles.trend(case),
        obstacles.level_shift(case),
        obstacles.seasonal(case),
        shapes.ruled_out_season(case),
    )
    if case.level.doubtful:
        blocking.reverse()
    logs = obstacles.logs(case)
    if blocking:
        # These swamp the correlogram, so nothing else can be read from it until they are gone.
        return blocking + _present(logs or cautions.outliers(case)) + short
    if case.series.n_observed < FEWEST_FOR_A_SHAPE:
        return short
    return short + _stationary_findings(case, logs)


def _stationary_findings(case: Case, logs: Finding | None) -> list[Finding]:
    outliers = cautions.outliers(case)
    if cautions.hides_correlation(case):
        return _present(outliers, logs)
    verdict, *remarks = shapes.shape(case)
    cycle = shapes.cycle(case) if verdict.kind != "white-noise" else None
    return _present(
        outliers,
        obstacles.overdifferenced(case),
        cycle,
        verdict,
        logs or cautions.changing_variance(case),
        obstacles.borderline_trend(case),
        *remarks,
    )


def _present(*findings: Finding | None) -> list[Finding]:
    return [finding for finding in findings if finding]


def _of_scores(finding: Finding) -> Finding:
    """Transforms act on the values, so the scores cannot tell where they would lead."""
    return replace(finding, advice=tuple(step for step in finding.advice if "se" in dict(step.changes)))


def _with_scope(case: Case, finding: Finding) -> Finding:
    """Own up to the bound on the work, in the findings that it limits."""
    if not case.is_bounded or finding.kind not in _SHAPE_KINDS:
        return finding
    scope = f"To bound the work, this rests on {case.plot.extent} and a run of {len(case.recent):,} values."
    return replace(finding, evidence=f"{finding.evidence} {scope}")
