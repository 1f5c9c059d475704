"""The finding on calendar effects: trading days, Easter, holidays and dates that return."""

from acfcore.diagnosis import Structure
from acfcore.interpretation.case import Case
from acfcore.interpretation.findings import Advice, Finding, Obstacle, advise
from acfcore.phrases import amount, capitalised, listed, roughly
from acfcore.series import EASTER, MONTHLY_TERMS, TRADING_DAYS, CalendarEffect, place_of

MOST_QUOTED = 3
# A holiday is quoted by name if its effect is this many times the usual one.
CLEARLY_MORE = 1.25


def calendar_step(case: Case) -> Obstacle | None:
    """The effects that are a step to take."""
    if not (left := _left(case, case.structure.effects.calendar)):
        return None
    evidence = _worth(case.structure, left)
    if left[0].name in MONTHLY_TERMS:
        evidence += " Left in, that would pass for correlation."
    else:
        evidence += " These are no outliers, as they will come again."
    advice = _remedy(case, left)
    finding = Finding("calendar", _headline(case, left), evidence, advice)
    return Obstacle(finding, dict(advice[0].changes) if advice else {}, case.structure.shares["calendar"])


def slight_calendar(case: Case) -> Finding | None:
    if not (left := _left(case, case.structure.slight_calendar)):
        return None
    headline = f"There is a slight effect of {listed([each.words for each in left])}."
    evidence = f"{_worth(case.structure, left)} It hardly changes the correlogram, so it may stay in."
    return Finding("calendar", headline, evidence, alternatives=_remedy(case, left))


def _left(case: Case, effects: tuple[CalendarEffect, ...]) -> list[CalendarEffect]:
    return [each for each in effects if not each.is_among(case.since.calendar)]


def _remedy(case: Case, effects: list[CalendarEffect]) -> tuple[Advice, ...]:
    names = [each.name for each in effects]
    label = (
        "Remove the holidays" if place_of(names[0]) else f"Remove the calendar effect{'s' * bool(names[1:])}"
    )
    # The differences of a series do not have its calendar.
    return (advise(label, calendar=(*case.done.calendar, *names)),) * case.has_own_times


def _headline(case: Case, effects: list[CalendarEffect]) -> str:
    names, step = [each.name for each in effects], case.structure.series.step
    if names[0] in MONTHLY_TERMS and step:
        causes = {TRADING_DAYS: "its trading days", EASTER: "when Easter falls"}
        return f"Each {step.unit}'s value depends on {' and on '.join(causes[name] for name in names)}."
    rises = {each.values.sum() > 0 for each in effects}
    moves = "is out of line" if len(rises) > 1 else "peaks" if rises.pop() else "dips"
    days = listed([each.words for each in effects], MOST_QUOTED)
    # A country's holidays account for the dips as a whole, and a date only for its own.
    if place_of(names[0]) and moves != "is out of line":
        return f"The {moves} fall on {days}."
    return f"The series {moves} on {days}."


def _worth(structure: Structure, effects: list[CalendarEffect]) -> str:
    """Of trading days and Easter, every kind of day is quoted. Of holidays, the usual one and the largest."""
    quoted: dict[str, float] = {}
    for effect in effects:
        sizes = list(effect.worth.items())
        if sizes and effect.name not in MONTHLY_TERMS:
            usual, largest = sizes[0], max(sizes, key=lambda each: abs(each[1]))
            sizes = [usual, largest] if abs(largest[1]) > CLEARLY_MORE * abs(usual[1]) else [usual]
        quoted |= sizes
    if list(quoted) == [effects[0].words] and effects[0].name != EASTER:
        quoted = {"that day": quoted[effects[0].words]}
    parts = [f"{kind} {_adds(structure, size)}" for kind, size in quoted.items()]
    return capitalised(f"{listed(parts[: MOST_QUOTED + 1])}.")


def _adds(structure: Structure, size: float) -> str:
    usual, moved = structure.typical_move(size).tolist()
    how_much = (
        f"{amount(100 * abs(moved / usual - 1), 2)}%"
        if structure.power == 0
        else roughly(abs(moved - usual), 2)
    )
    return f"{'adds' if size > 0 else 'takes off'} {how_much}"
