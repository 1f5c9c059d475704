"""Choose the seasons and events: propose, refit, keep what lowers the score, drop what no longer does."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import normalised
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.calendar import CalendarSearch, is_worth_a_step, off_the_calendar, without_echoes
from acfcore.diagnosis.cycles import beat_height
from acfcore.diagnosis.excursions import block_proposals, slow_spells
from acfcore.diagnosis.proposing import removals
from acfcore.diagnosis.score import Block, Events, Scored, Scorer
from acfcore.diagnosis.seasons import Periods, find_periods
from acfcore.diagnosis.shifts import plateaus_as_spells, settled_as_shift, shift_proposals
from acfcore.diagnosis.structure import Structure, is_intermittent
from acfcore.series import CalendarEffect, Effects, Observations, estimate_effects, rescale

# A new kind of event is one more proposer. Each offers the current model with a little more, or with another
# form of an event that it has.
PROPOSERS = (block_proposals, shift_proposals)
# To bound the work, a search has so many rounds, and a long series as few as three: values × rounds is
# limited.
MOST_ROUNDS = 12
MOST_WORK = 100_000
# A link has room for the labels of so many events.
MOST_EVENTS = 100


def first_look(series: Observations, period: int | None) -> Structure:
    """The seasons and only the grossest events, which is enough to choose a scale by."""
    search = _Search.of(series, None, period)
    return search.structure(*search.improved(Events(), search.seasons(Events()), rounds=2))


def select(seen: Structure, power: float | None, period: int | None) -> Structure:
    """Go on from a first look, on the scale of this Box-Cox `power`. `period` is as the caller gave it."""
    search = _Search.of(seen.series, power, period)
    events, seasons, is_finished = (
        seen.events,
        Periods(seen.effects, seen.echo_period, seen.beat),
        seen.is_finished,
    )
    if power is not None:
        events = seen.events.tidied(search.values)
        seasons, is_finished = search.seasons(events), False
    if not is_finished:
        events, seasons, is_finished = search.improved(events, seasons, search.rounds)
    if slow := search.slow_spells(events, seasons):
        # Their own scale has accepted them, so they are now gaps like any other. The earlier events may have
        # been only pieces of them, so the search starts afresh.
        search = search.with_gaps(Events(tuple(slow)).joined(events.blocks, touching_only=True).blocks)
        events, seasons, is_finished = search.improved(Events(), search.seasons(Events()), search.rounds)
    if calendar := search.calendar_effects(events, seasons):
        # What was set aside on those days is now explained, and smaller events may show.
        found = search.beside(calendar, off_the_calendar(events, calendar))
        if off_the_calendar(found.events, calendar) != found.events:
            # A gross error on a holiday has bent that holiday's effect, which is now estimated without it.
            found = search.beside(found.effects.calendar, found.events)
        if is_worth_a_step(found.effects):
            return found
    return replace(search.structure(events, seasons, is_finished), slight_calendar=calendar)


@dataclass(frozen=True, eq=False)
class _Search:
    """`whole` are the values on one scale, in multiples of `unit`.

    The `settled` blocks stay set aside, and the `calendar` effects stay subtracted.
    """

    series: Observations
    power: float | None
    period: int | None
    whole: FloatArray
    unit: float
    settled: Events
    calendar: tuple[CalendarEffect, ...] = ()

    @classmethod
    def of(cls, series: Observations, power: float | None, period: int | None) -> "_Search":
        """A value that the scale cannot take, such as a zero under a log, is set aside from the start."""
        is_barred = np.zeros(len(series.values), bool)
        if power is not None:
            is_barred = series.values < 0 if power else series.values <= 0
        scaled = rescale(np.where(is_barred, np.nan, series.values), power)
        unit = float(np.nanmax(np.abs(scaled)))
        barred = Events(
            tuple(
                Block(run.start, run.stop - 1) for (run,) in ndimage.find_objects(ndimage.label(is_barred)[0])
            )
        )
        return cls(series, power, period, scaled / unit, unit, barred)

    def with_gaps(self, blocks: tuple[Block, ...]) -> "_Search":
        return replace(self, settled=self.settled.joined(blocks))

    @cached_property
    def values(self) -> FloatArray:
        return self.settled.set_aside(self.whole - sum(each.values for each in self.calendar))

    @property
    def rounds(self) -> int:
        return min(max(MOST_WORK // len(self.whole), 3), MOST_ROUNDS)

    def seasons(self, events: Events) -> Periods:
        """None are kept where the caller has ruled them out, or where the times are uneven."""
        if self._is_seasonless:
            return self._refitted(Periods(estimate_effects(self.series, self.values, []), None), events)
        return self._proposed_seasons(events)

    def improved(self, events: Events, seasons: Periods, rounds: int) -> tuple[Events, Periods, bool]:
        """The last is False if the rounds ran out before the score stopped falling."""
        if not self._may_have_events:
            return events, seasons, True
        events_of_last_season_search, tried = events, {events}
        for _ in range(rounds):
            best = self._one_round(events, seasons)
            # Refitting the seasons can undo a step, so coming back to an earlier model ends the search too.
            is_new, events = best.events not in tried, best.events
            tried.add(events)
            seasons_changed = False
            if is_new:
                seasons = self._refitted(seasons, events)
            elif events != events_of_last_season_search:
                # An event can hide a season or mimic one, so the seasons are sought again beside the events.
                before, seasons, events_of_last_season_search = seasons, self.seasons(events), events
                seasons_changed = (seasons.periods, seasons.echo_period) != (
                    before.periods,
                    before.echo_period,
                )
            if is_finished := not (is_new or seasons_changed):
                break
        named = settled_as_shift(plateaus_as_spells(best), self.values - seasons.effects.seasonal)
        named = named.tidied(self.values)
        return named, seasons if named == events_of_last_season_search else self.seasons(named), is_finished

    def _one_round(self, events: Events, seasons: Periods) -> Scored:
        scorer = self._scorer(seasons)
        current = scorer(events)
        offered = _offers(scorer, current)
        if seasons.periods and not events:
            # A season that was fitted through a spike ripples on both sides of it, which would pass for a
            # spell. So the outliers come first, and are scored with the seasons refitted.
            lone = [each for each in offered if each.are_outliers]
            refits = (self._scorer(self._refitted(seasons, each))(each) for each in lone)
            if (best := min([current, *refits], key=_score)) is not current:
                return best
        return _best_of(scorer, current, offered)

    def slow_spells(self, events: Events, seasons: Periods) -> list[Block]:
        """A fall that takes many steps has no large innovation, so it is scored on means."""
        if not self._may_have_events:
            return []
        scorer = self._scorer(seasons)
        gains = {block: scorer.gain_on_means(events, block) for block in slow_spells(scorer, scorer(events))}
        accepted: list[Block] = []
        for block in sorted(gains, key=lambda block: -gains[block]):
            if gains[block] > 0 and not any(map(block.touches, accepted)):
                accepted.append(block)
        return accepted

    def calendar_effects(self, events: Events, seasons: Periods) -> tuple[CalendarEffect, ...]:
        if not self._may_have_events or not np.nanstd(seasons.effects.remainder):
            return ()

        def scorer_for(effects: Effects) -> Scorer:
            return self._scorer(seasons._replace(effects=effects))

        return CalendarSearch(self.series, self.values, events, seasons.periods, scorer_for).accepted()

    def beside(self, calendar: tuple[CalendarEffect, ...], events: Events) -> Structure:
        """Go on from these events, with these calendar effects subtracted."""
        search = replace(self, calendar=calendar)
        own = replace(events, blocks=tuple(each for each in events.blocks if each not in self.settled.blocks))
        events, seasons, is_finished = search.improved(own, search.seasons(own), search.rounds)
        rest = search.values - seasons.effects.seasonal
        return search.structure(without_echoes(events, calendar, rest), seasons, is_finished)

    def structure(self, events: Events, seasons: Periods, is_finished: bool) -> Structure:
        every = events.joined(self.settled.blocks).tidied(self.whole)
        ignored = self._proposed_seasons(events).periods if self._is_seasonless else []
        effects, echo_period, beat = seasons
        if names := [each.name for each in self.calendar]:
            # As `transform` will estimate them: all together, and beside the final events.
            effects = estimate_effects(
                self.series, every.set_aside(self.whole), seasons.periods, every.shifts, names
            )
        return Structure(
            self.series,
            self.power,
            self.whole,
            self.unit,
            effects,
            echo_period,
            beat,
            every,
            ignored,
            is_finished,
        )

    @cached_property
    def _may_have_events(self) -> bool:
        """Among mostly zeros, every other value would be one."""
        return self.series.n_observed >= thresholds.FEWEST_FOR_EVENTS and not is_intermittent(self.series)

    @property
    def _is_seasonless(self) -> bool:
        return self.series.period(self.period) is None and (self.period is not None or self.series.is_uneven)

    def _proposed_seasons(self, events: Events) -> Periods:
        kept, given = events.set_aside(self.values), self.series.period(self.period)
        return find_periods(
            self.series, kept, given, events.shifts, may_search=not is_intermittent(self.series)
        )

    def _refitted(self, seasons: Periods, events: Events) -> Periods:
        kept = events.set_aside(self.values)
        return seasons._replace(effects=estimate_effects(self.series, kept, seasons.periods, events.shifts))

    def _scorer(self, seasons: Periods) -> Scorer:
        pattern = seasons.effects.seasonal
        reach = float(np.nanmax(self.values) - np.nanmin(self.values)) or 1.0
        rest = (self.values - pattern - seasons.effects.dated - np.nanmean(self.values)) / reach
        shortest = min([*seasons.periods, seasons.echo_period or math.inf])
        period = round(shortest) if shortest < math.inf else 1
        beat = beat_height(rest, seasons.beat) if seasons.beat else 0.0
        return Scorer(rest, period, swing=float(pattern.std()) / reach, grain=self._grain, beat=beat)

    @cached_property
    def _grain(self) -> float:
        """Rounding to a step h hides a variance of h²/12. As a rule of thumb, h is the usual move times the
        share of the steps in which the series stands still.
        """
        changes = np.abs(np.diff(normalised(self.whole[~np.isnan(self.values)])))
        moves = changes[changes > 0]
        if len(moves) < thresholds.FEWEST_FOR_EVENTS:
            return 0.0
        return float(np.median(moves) * (1 - len(moves) / len(changes))) ** 2 / 12


def _offers(scorer: Scorer, current: Scored) -> list[Events]:
    tidy = dict.fromkeys(
        each.tidied(scorer.values) for propose in PROPOSERS for each in propose(scorer, current)
    )
    return [each for each in tidy if each != current.events and len(each) <= MOST_EVENTS]


def _best_of(scorer: Scorer, current: Scored, offered: list[Events]) -> Scored:
    """Take the best offer, if any lowers the score, and then drop the events that no longer do."""
    best = min([current, *map(scorer, offered)], key=_score)
    if best is not current:
        # The noise is fitted only roughly, and a luckier fit is no reason for an event.
        best = min(scorer(current.events, best.noise), best, key=_score)
    while True:
        fewer = (scorer(each.tidied(scorer.values), best.noise) for each in removals(best))
        if (pruned := min([best, *fewer], key=_score)) is best:
            return best
        best = pruned


def _score(model: Scored) -> float:
    return model.score
