"""Propose calendar effects, and keep each one that lowers the score."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from acfcore.arima import Differencing
from acfcore.arrays import Dates, FloatArray
from acfcore.correlation.filters import autocorrelations, bridged
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.score import Events, Scorer
from acfcore.diagnosis.special_days import days_out_of_line, leading_country, returning_days
from acfcore.series import (
    LAST_DAY,
    MONTHLY_TERMS,
    MOST_TERMS,
    CalendarEffect,
    Effects,
    Observations,
    calendar_name,
    clock,
    countries,
    estimate_effects,
    less_line,
    suits,
    too_large,
)

# A stretch that lasts longer than this is no holiday.
LONGEST_HOLIDAY = np.timedelta64(7, "D")
# The days that may return: those of a month, its last, and the dates of a year.
WAYS_TO_RETURN = 31 + 1 + 366
# To bound the work, the search ends when so many proposals have been refused.
MOST_REFUSALS = 3
# The change in the correlogram is measured over so many lags, which is a year of months.
FIRST_LAGS = 12


class Proposal(NamedTuple):
    """The name of a calendar term, and the number of terms from which the data picked it."""

    name: str
    ways: int = 1

    @property
    def charge(self) -> float:
        """What it must gain beyond the price of its coefficients. Each of the ways was as likely as any."""
        return thresholds.CLEAR_CALENDAR + 2 * math.log(self.ways)


@dataclass(frozen=True, eq=False)
class CalendarSearch:
    """In `values`, on the times of `series`, beside the `events` and the seasons of these `periods`.

    `scorer_for` gives the score of what any effects leave.
    """

    series: Observations
    values: FloatArray
    events: Events
    periods: list[float]
    scorer_for: Callable[[Effects], Scorer]

    def accepted(self) -> tuple[CalendarEffect, ...]:
        if not (self._is_monthly or suits(self.series, LAST_DAY)):
            return ()
        current, refused = self._estimated([], self._lasting), list[str]()
        while len(current.calendar) < MOST_TERMS and len(refused) < MOST_REFUSALS:
            names = [each.name for each in current.calendar]
            untried = (each for each in self._proposals(current) if each.name not in names + refused)
            if (proposal := next(untried, None)) is None:
                break
            wider = self._estimated([*names, proposal.name], self._lasting)
            if self._gain(wider) > proposal.charge:
                current = wider
            else:
                refused.append(proposal.name)
        if not (names := [each.name for each in current.calendar]):
            return ()
        return self._estimated(names, off_the_calendar(self.events, current.calendar)).calendar

    def _proposals(self, current: Effects) -> Iterator[Proposal]:
        if self._is_monthly:
            if self.series.n_observed >= thresholds.YEARS_FOR_TRADING_DAYS * (self.series.own_period or 1):
                yield from map(Proposal, MONTHLY_TERMS)
            return
        away = days_out_of_line(self._by_day(current.remainder))
        if len(too_large(away.to_numpy()).places) < 2:
            return
        returning = returning_days(away)
        # What keeps holidays also keeps the week, or at least Christmas. Rivers and prices are spared the
        # search.
        step = self.series.step
        has_week = (step and step.open_days) or any(
            calendar_name(step, each) == "week" for each in self.periods
        )
        if (has_week or returning) and not current.calendar and (country := leading_country(away)):
            yield Proposal(f"holidays-{country}", len(countries()))
        yield from (Proposal(name, WAYS_TO_RETURN) for name in returning)

    def _gain(self, wider: Effects) -> float:
        """The fall in score from the last of its calendar terms."""
        events = off_the_calendar(self.events, wider.calendar)
        names = [each.name for each in wider.calendar]
        both = self._estimated(names[:-1], events), self._estimated(names, events)
        without, with_it = map(self.scorer_for, both)
        if len(np.unique(self._days)) < len(self._days):
            # From hour to hour a holiday brings no surprise, so it is scored on the means of days.
            without, with_it = (self._of_days(each, events) for each in (without, with_it))
            events = Events()
        after = with_it(events)
        # The noise is fitted only roughly, and a luckier fit is no reason for a term.
        before = min(without(events).score, without(events, after.noise).score)
        fewer, more = (sum(each.degrees for each in effects.calendar) for effects in both)
        return before - after.score - max(more - fewer, 1) * math.log(with_it.n)

    def _of_days(self, scorer: Scorer, events: Events) -> Scorer:
        """The shifts are left to the noise, whose level may wander, and that is the same for both models."""
        return Scorer(self._by_day(events.set_aside(scorer.values)).to_numpy())

    def _estimated(self, names: list[str], events: Events) -> Effects:
        return estimate_effects(
            self.series, events.set_aside(self.values), self.periods, events.shifts, names
        )

    def _by_day(self, values: FloatArray) -> pd.Series:
        return pd.Series(values).groupby(self._days).mean()

    @cached_property
    def _is_monthly(self) -> bool:
        return suits(self.series, MONTHLY_TERMS[0])

    @cached_property
    def _days(self) -> Dates:
        return np.asarray(clock(self.series).dates).astype("M8[D]")

    @cached_property
    def _lasting(self) -> Events:
        """A holiday that was set aside as an outlier or a short spell has to be seen again."""
        if self._is_monthly:
            return self.events
        blocks = (each for each in self.events.blocks if np.ptp(self._days[each.span]) >= LONGEST_HOLIDAY)
        return Events(tuple(blocks), self.events.shifts)


def off_the_calendar(events: Events, calendar: Sequence[CalendarEffect]) -> Events:
    """Without the blocks that lie mostly on the special days of these effects."""
    if not (on_days := [each.values != 0 for each in calendar if each.name not in MONTHLY_TERMS]):
        return events
    is_on = np.any(on_days, axis=0)
    return Events(tuple(block for block in events.blocks if is_on[block.span].mean() < 0.5), events.shifts)


def without_echoes(events: Events, calendar: Sequence[CalendarEffect], rest: FloatArray) -> Events:
    """What the terms misjudge on their own days is no event, unless it goes beyond their largest effect."""
    elsewhere, path = off_the_calendar(events, calendar).blocks, bridged(events.set_aside(rest))
    largest = max(np.abs(each.values).max() for each in calendar)
    blocks = (
        each
        for each in events.blocks
        if each in elsewhere or np.nanmax(np.abs(rest - path)[each.span]) > largest
    )
    return Events(tuple(blocks), events.shifts)


def is_worth_a_step(effects: Effects) -> bool:
    """Whether the calendar effects shape the correlogram. Special days always do, as outliers would."""
    if any(each.name not in MONTHLY_TERMS for each in effects.calendar):
        return True
    period = round(effects.patterns[0].period) if effects.patterns else 1
    differencing, rest = Differencing(1, int(period > 1), period), bridged(effects.remainder)
    without, with_them = (
        autocorrelations(less_line(differencing.apply(each)), FIRST_LAGS)
        for each in (rest, rest + effects.dated)
    )
    return bool(np.abs(with_them - without).max() > thresholds.CALENDAR_THAT_MATTERS)
