"""Regression terms. Each is a name and some columns, which can be computed for any time, past or future."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.errors import flag
from acfcore.phrases import amount, roughly
from acfcore.series import (
    CalendarEffect,
    Clock,
    Observations,
    Pattern,
    Spell,
    checked_calendar,
    checked_seasons,
    checked_shifts,
    estimate_effects,
    label_texts,
    positions_of,
    seasons_beside,
    span_of_times,
    span_words,
    spans_of,
    time_words,
    without,
    without_spans,
)

KINDS = ("season", "outlier", "spell", "shift", "trend", "calendar")


@dataclass(frozen=True)
class Term:
    """`columns` gives a row for each time. `place` is a season's period or an event's position.

    `when` says the place in words. A spell has no column: its values, up to position `last`, become gaps.
    A calendar term has the `keyword` that names it, and `labels` for its columns.
    """

    kind: str
    place: float
    when: str
    columns: Callable[[Clock], FloatArray] = field(compare=False, repr=False)
    last: int = 0
    keyword: str = ""
    labels: tuple[str, ...] = field(default=(), compare=False)

    @property
    def name(self) -> str:
        joint = {"season": " of ", "trend": "", "spell": " from ", "calendar": " effect of "}.get(
            self.kind, " at "
        )
        return f"{self.kind}{joint}{self.when}"

    def column_name(self, place: int) -> str:
        if self.kind == "season":
            return f"{self.name}, wave {place + 1}"
        return self.labels[place] if self.labels else self.name

    @property
    def is_event(self) -> bool:
        return self.kind in ("outlier", "spell", "shift")


def terms_of(
    series: Observations,
    seasons: Iterable[float] = (),
    outliers: Iterable[Hashable] = (),
    shifts: Iterable[Hashable] = (),
    trend: bool = False,
    spells: Iterable[Spell] = (),
    calendar: Iterable[str] = (),
) -> tuple[Term, ...]:
    """The terms that a caller names, checked. Events are given by labels of the series' index."""
    pulses, spans = positions_of(series, outliers, "outliers"), spans_of(series, spells)
    usual = without_spans(without(series, pulses), spans)
    steps = checked_shifts(usual, shifts)
    periods, names = checked_seasons(series, seasons, "seasons"), checked_calendar(series, calendar)
    patterns, dated = list[Pattern](), tuple[CalendarEffect, ...]()
    if periods or names:
        every = [*periods, *seasons_beside(series, periods, None, names)]
        effects = estimate_effects(usual, usual.values / series.scale, every, steps, names)
        patterns, dated = [each for each in effects.patterns if each.period in periods], effects.calendar

    def event(kind: str, place: int, shape: np.ufunc) -> Term:
        when = time_words(series, place)
        return Term(kind, place, when, lambda times: 1.0 * shape(times.steps, place)[:, np.newaxis])

    def spell(first: int, last: int) -> Term:
        when = span_of_times(series, first, last)
        return Term("spell", first, when, lambda times: np.zeros((len(times.steps), 0)), last)

    return (
        *(spell(first, last) for first, last in spans),
        *[Term("trend", 0, "", lambda times: times.steps[:, np.newaxis])] * flag("trend", trend),
        *(
            Term("season", each.period, span_words(series.step, each.period), each.columns)
            for each in patterns
        ),
        *(
            Term("calendar", 0, each.words, each.columns, keyword=each.name, labels=each.labels)
            for each in dated
        ),
        *(event("outlier", place, np.equal) for place in pulses),
        *(event("shift", place, np.greater_equal) for place in steps),
    )


def spell_spans(terms: Iterable[Term]) -> list[tuple[int, int]]:
    return [(int(term.place), term.last) for term in terms if term.kind == "spell"]


def keywords_of(series: Observations, terms: Sequence[Term]) -> dict[str, Any]:
    """The keywords of `terms_of`, and so of `fit`, that give these terms."""
    places = {kind: [term.place for term in terms if term.kind == kind] for kind in KINDS}
    every = {
        "seasons": tuple(places["season"]),
        "outliers": label_texts(series, map(int, places["outlier"])),
        "shifts": label_texts(series, map(int, places["shift"])),
        "trend": bool(places["trend"]),
        "spells": tuple(label_texts(series, span) for span in spell_spans(terms)),
        "calendar": tuple(term.keyword for term in terms if term.kind == "calendar"),
    }
    return {name: value for name, value in every.items() if value}


@dataclass(frozen=True)
class Effect:
    """What one regression term does to the series.

    `kind` is "season", "outlier", "spell", "shift", "trend" or "calendar". `size` is a season's rise from its
    low point to its high point, the farthest departure of a spell or a calendar effect, or a trend's rise in
    one time step. `when` is a date, two dates, the length of a season, or the name of a calendar effect.
    """

    kind: str
    when: str
    size: float

    def describe(self, power: float | None = None) -> str:
        """The effect in a sentence. `power` is the Box-Cox power that the series was put on; 0 is the log."""
        size, rises = size_in_words(self.size, power), self.size > 0
        side = "above" if rises else "below"
        sentence = {
            "season": f"A fixed season of {self.when}: its high point is {size} above its low point.",
            "outlier": f"An outlier at {self.when}: {size} {side} the usual value.",
            "spell": f"A spell from {self.when} is set aside: up to {size} {side} the usual values.",
            "calendar": f"The effect of {self.when}: up to {size} {side} the usual value.",
            "shift": f"A shift at {self.when}: the level {'rises' if rises else 'falls'} by {size}.",
            "trend": f"A steady trend: the level {'rises' if rises else 'falls'} by {size} a step.",
        }[self.kind]
        return sentence.removesuffix(".") + ", on the model's scale." if power else sentence

    def __str__(self) -> str:
        return self.describe()


def size_in_words(size: float, power: float | None) -> str:
    """A rise or a fall, without its sign. A difference of logs is told as a percentage."""
    if power == 0 and abs(size) < 100:
        share = abs(math.expm1(size))
        return f"{amount(100 * share, 3 if share > 1 else 2)}%"
    return roughly(abs(size))
