"""Put the findings in order of importance."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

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
from acfcore.diagnosis import Diagnosis, diagnose
from acfcore.errors import SeriesError, flag, one_of, probability, whole_number
from acfcore.interpretation import cautions, events, seasonal, shapes, special, surprises, trend
from acfcore.interpretation.calendar import calendar_step, slight_calendar
from acfcore.interpretation.case import Case
from acfcore.interpretation.conclusion import conclusion
from acfcore.interpretation.findings import Advice, Finding, Obstacle, Reading, advise
from acfcore.interpretation.plot import Plot
from acfcore.interpretation.uneven import irregular
from acfcore.series import (
    Settings,
    Spell,
    checked_names,
    checked_periods,
    checked_power,
    checked_spells,
    observe,
)

OBSTACLES = (
    events.spells,
    events.outliers,
    events.scale,
    seasonal.seasons,
    calendar_step,
    events.shifts,
    trend.trend,
)
MOST_FINDINGS = 4
FEWEST_FOR_A_TREND = 8
FEWEST_FOR_A_SHAPE = 20
_OF_RECENT_VALUES = ("ar", "ma", "mixed", "white-noise", "unexplained", "seasonal-term")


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
    box_cox: float | None = None,
    remove_seasons: Iterable[float] = (),
    outliers: Iterable[Hashable] = (),
    shifts: Iterable[Hashable] = (),
    diagnosis: Diagnosis | None = None,
    spells: Iterable[Spell] = (),
    calendar: Iterable[str] = (),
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
    box_cox, remove_seasons, outliers, shifts, spells, calendar : optional
        Likewise.
    diagnosis : Diagnosis, optional
        That of the series before any transform, which keeps the advice on the diagnosis' course. Without it,
        `x` is diagnosed as it stands.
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
        x = correlogram(x._series, lags, se=se, alpha=alpha, of=of, period=x.period or 1)
    if isinstance(x, Correlogram):
        of, series, subject = x.of, x._series, x._subject
        period = period if period is not None or x.period == series.own_period else x.period
        plot = Plot(subject, x.lags, x.alpha, x.se, x)
    else:
        subject = subject_of(series := observe(x), of)
        n = len(series.values)
        lags, _ = settle_lags(lags, n, default_lags(n, series.period(period)))
        plot = Plot(subject, lags, probability("alpha", alpha), one_of("se", se, STANDARD_ERRORS))
    d, seasonal_d = whole_number("d", d), whole_number("seasonal_d", seasonal_d)
    # Differences at a longer lag are seasonal ones by another name.
    longer = d if whole_number("diff_lag", diff_lag, least=1) > 1 else 0
    checked_power(flag("log", log), box_cox)
    done = Settings(
        log=bool(log),
        detrend=flag("detrend", detrend),
        remove_seasonal_means=flag("remove_seasonal_means", remove_seasonal_means),
        d=d - longer,
        seasonal_d=seasonal_d + longer,
        period=diff_lag if longer and not seasonal_d else series.period(period),
        box_cox=box_cox,
        remove_seasons=tuple(checked_periods(remove_seasons, "remove_seasons")),
        outliers=_labels("outliers", outliers),
        shifts=_labels("shifts", shifts),
        spells=_labels("spells", checked_spells(spells)),
        calendar=checked_names(calendar),
    )
    if diagnosis is not None and not isinstance(diagnosis, Diagnosis):
        raise SeriesError(f"diagnosis must be a result of acfcore.diagnose, not {str(diagnosis)[:40]!r}.")
    if series.is_uneven:
        return Reading([irregular(series)])
    if of == "normal-scores":
        case = Case(subject, plot, diagnose(subject, period=period), done, knows_origin=False)
    else:
        is_untouched = done.for_transform().keys() <= {"period"}
        found = diagnosis or diagnose(series, period=period)
        case = Case(subject, plot, found, done, knows_origin=bool(diagnosis) or is_untouched)
    return _reading(case, of, diff_lag, longer)


def _labels(name: str, labels: Any) -> tuple[Any, ...]:
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise SeriesError(f"{name} must be a list of times, as given to transform, not {labels!r}.")
    return tuple(labels)


def _reading(case: Case, of: str, diff_lag: int, longer: int) -> Reading:
    if unreadable := cautions.no_pairs(case) or cautions.uncentred(case):
        return Reading([unreadable])
    if of == "squares":
        return Reading(_present(cautions.too_short(case), cautions.squares(case)))
    if of == "values" and (
        special_case := special.nearly_constant(case) or special.explosion(case) or special.exact(case)
    ):
        return Reading(_present(special_case, cautions.too_short(case)))
    left = sorted(filter(None, (find(case) for find in OBSTACLES)), key=lambda each: -each.share)
    # Normal scores are the answer to outliers, and have no scale to choose.
    left = [each for each in left if of == "values" or each.finding.kind not in ("outliers", "spell", "logs")]
    findings = _with_scope(case, _findings(case, left))
    if of == "values" and (first := surprises.dominant(case)):
        findings = [first, *(each for each in findings if each.kind != "heavy-tails")][:MOST_FINDINGS]
    findings = [_within(case, finding) for finding in findings]
    changes = {name: value for each in left for name, value in each.changes.items()}
    everything = tuple([advise("Take all the steps", **changes)] * (len(changes.keys() - {"period"}) > 1))

    def adapted(advice: tuple[Advice, ...]) -> tuple[Advice, ...]:
        advice = _for_scores(advice) if of == "normal-scores" else advice
        return _at_lag_one(case, advice, longer) if diff_lag > 1 else advice

    reading = Reading(
        replace(each, advice=adapted(each.advice), alternatives=adapted(each.alternatives))
        for each in findings
    )
    reading.all_steps = next(iter(adapted(everything)), None)
    is_readable = of == "values" and case.series.n_observed >= FEWEST_FOR_A_SHAPE
    reading.is_finished = (
        is_readable
        and all(each.is_optional for each in left)
        and not {"overdifferenced"} & {each.kind for each in findings}
    )
    return reading


def _findings(case: Case, left: list[Obstacle]) -> list[Finding]:
    short = _present(cautions.too_short(case))
    if case.series.n_observed < FEWEST_FOR_A_TREND:
        return short
    # These swamp the correlogram, so nothing else can be read from it until they are gone.
    ruled_out = special.ruled_out_season(case)
    swamping = [each.finding for each in left if each.share >= 0] + _present(ruled_out)
    slight = [each.finding for each in left if each.share < 0]
    if swamping:
        swamping += _present(None if ruled_out else shapes.cycle(case))
        return (_scale_first(swamping + slight) + short)[:MOST_FINDINGS]
    if case.series.n_observed < FEWEST_FOR_A_SHAPE:
        return short + slight
    return (short + _stationary_findings(case, slight, MOST_FINDINGS - len(short)))[:MOST_FINDINGS]


def _scale_first(findings: list[Finding]) -> list[Finding]:
    """The log is the first button after any gross event, as every later step depends on the scale."""
    first, *rest = findings
    scale = next((finding for finding in rest if finding.kind == "logs"), None)
    if scale is None or first.kind in ("outliers", "spell", "level-shift"):
        return findings
    rest = [each for each in rest if each is not scale]
    if first.kind != "trend":
        return [scale, first, *rest]
    evidence = f"{first.evidence} {scale.headline.removesuffix('.')} first. {scale.evidence}"
    return [replace(first, evidence=evidence, advice=scale.advice + first.advice, alternatives=()), *rest]


def _stationary_findings(case: Case, slight: list[Finding], most: int) -> list[Finding]:
    memory = special.long_memory(case)
    named = (memory if special.is_memory_alone(case) else None) or special.smoothed(case)
    (verdict, *qualifiers), remark = ([named], None) if named else shapes.shape(case)
    too_far, sparse = trend.overdifferenced(case), special.intermittent(case)
    main = _present(
        sparse, too_far, shapes.cycle(case) if verdict.kind not in ("white-noise", "ma") else None, verdict
    )
    last = _present(None if slight or too_far else conclusion(case, verdict))
    offer = slight_calendar(case)
    if last and offer:
        # The summing up has room for it, where a finding of its own would crowd out one on the model.
        last, offer = [_with_remark(last[0], offer)], None
    is_settled = not slight and not sparse
    others = _present(
        *qualifiers,
        None if memory is named else memory,
        trend.split_on_differencing(case),
        cautions.changing_variance(case) if is_settled else None,
        surprises.heavy_tails(case) if is_settled else None,
        offer,
        remark,
    )
    # Remedies and the conclusion keep their place, and remarks give way.
    room = max(0, most - len(main + slight + last))
    kept = sorted(others, key=lambda each: _precedence(case, each))[:room]
    return main + slight + [each for each in others if each in kept] + last


def _with_remark(finding: Finding, remark: Finding) -> Finding:
    alternatives = finding.alternatives + remark.alternatives
    return replace(finding, evidence=f"{remark.text} {finding.evidence}", alternatives=alternatives)


def _precedence(case: Case, finding: Finding) -> int:
    """What the model will have comes first, then what has a button, and last a mere remark."""
    searched = case.searched_model
    if finding.kind.startswith("season") or (searched and finding.order == (searched.p, searched.q)):
        return 0
    return 1 if finding.advice or finding.alternatives else 2


def _within(case: Case, finding: Finding) -> Finding:
    """Only stems that are drawn can be marked."""
    return replace(
        finding,
        lags=tuple(int(lag) for lag in finding.lags if lag <= case.plot.acf.drawn),
        pacf_lags=tuple(int(lag) for lag in finding.pacf_lags if lag <= case.plot.pacf.drawn),
    )


def _present(*findings: Finding | None) -> list[Finding]:
    return [finding for finding in findings if finding]


def _for_scores(advice: tuple[Advice, ...]) -> tuple[Advice, ...]:
    """Transforms act on the values, so the scores cannot tell where they would lead."""
    return tuple(step for step in advice if "se" in dict(step.changes))


def _at_lag_one(case: Case, advice: tuple[Advice, ...], longer: int) -> tuple[Advice, ...]:
    """A difference at lag 1 needs `diff_lag` back, so one at the longer lag moves to `seasonal_d`."""
    moved = {"seasonal_d": 1, "period": case.done.period} if longer and case.done.period else {}
    kept = []
    for step in advice:
        changes = dict(step.changes)
        if "d" not in changes:
            kept.append(step)
        elif not longer or case.done.seasonal_d == 1:
            kept.append(advise(step.label, **changes, diff_lag=1, **moved))
    return tuple(kept)


def _with_scope(case: Case, findings: list[Finding]) -> list[Finding]:
    """Own up to the bound on the work, in the first finding that it limits."""
    limited = next((finding for finding in findings if finding.kind in _OF_RECENT_VALUES), None)
    if not limited or not case.is_bounded:
        return findings
    acf = case.plot.acf
    lags = f" and {acf.extent}" if acf.lags < acf.drawn else ""
    scope = f"To bound the work, patterns were sought in a run of {len(case.recent):,} values{lags}."
    owned = replace(limited, evidence=f"{limited.evidence} {scope}")
    return [owned if finding is limited else finding for finding in findings]
