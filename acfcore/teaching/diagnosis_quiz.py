"""Numbered quizzes on real samples: what does this series hold, and what does it need?

The questions and their answers are written out, not computed, so that a better diagnosis changes no quiz.
A number picks from the whole list by position: never add to it, take from it or reorder it.
"""

import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from acfcore.correlation import Correlogram, correlogram
from acfcore.series import Settings, catalogue, load_sample, transform
from acfcore.teaching.quiz import QUESTIONS


class Ask(NamedTuple):
    """A question, and the title of each answer on offer."""

    prompt: str
    options: Mapping[str, str]


HOLDS = Ask(
    "What does this series hold, above all?",
    {
        "trend": "A trend, and no season",
        "both": "A trend and a season",
        "season": "One season, and no trend",
        "seasons": "Two seasons",
        "cycle": "A cycle of no fixed length",
        "shift": "A shift in level",
        "outlier": "An outlier",
    },
)
SCALE = Ask("Should you take logs of this series?", {"log": "Yes, take logs", "plain": "No, leave it"})
NEEDS = Ask(
    "What does this series need before you read a model from its ACF?",
    {
        "difference": "One more ordinary difference",
        "fewer": "One difference fewer",
        "season": "Its season removed",
        "shift": "A shift removed",
        "nothing": "None of these",
    },
)


@dataclass(frozen=True)
class Riddle:
    """The sample is shown after `transforms`, which are keywords of `transform`."""

    sample: str
    lags: int
    ask: Ask
    answer: str
    why: str
    transforms: Mapping[str, Any] = field(default_factory=dict)

    @property
    def title(self) -> str:
        """The sample's, without any remark after a comma, such as "not seasonally adjusted"."""
        name = catalogue()[self.sample].title.partition(",")[0]
        return ", ".join([name, *Settings(**self.transforms).transform_steps()])

    def correlogram(self) -> Correlogram:
        """With no period, as lines at the seasonal lags would give the answer away."""
        return correlogram(transform(load_sample(self.sample), **self.transforms), self.lags, period=1)


RETURNS = {"log": True, "d": 1}
RIDDLES = (
    Riddle("gdp", 24, HOLDS, "trend",
        "The series climbs, and its ACF fades slowly and smoothly. Nothing stands out at lags 4, 8 and 12: "
        "these figures are seasonally adjusted."),
    Riddle("airline", 36, HOLDS, "both",
        "The slow fade of the ACF is the trend. The humps on it, at lags 12, 24 and 36, are the year."),
    Riddle("co2", 110, HOLDS, "both",
        "The series climbs, with the same ripple every year. The trend is so strong that the ACF hardly "
        "shows the ripple: look at the series too."),
    Riddle("sunspots", 40, HOLDS, "cycle",
        "The peaks come about 11 years apart, but some sooner and some later, so the wave in the ACF "
        "fades. A season keeps time with the calendar."),
    Riddle("lynx", 40, HOLDS, "cycle",
        "The peaks come every 9 or 10 years. No calendar sets that pace: each rise and fall comes from the "
        "years before it, as in an AR model with complex roots."),
    Riddle("nile", 24, HOLDS, "shift",
        "The flow drops around 1899, and is level before and after. A shift keeps the ACF positive for many "
        "lags, as a trend would, so only the series can tell them apart."),
    Riddle("load", 360, HOLDS, "seasons",
        "The ACF peaks every 48 half-hours: the day. The seventh peak, at lag 336, is higher than those "
        "before it: the week, with its quiet weekends."),
    Riddle("weather", 740, HOLDS, "season",
        "The ACF is one slow wave that peaks near lag 365: the year. With only the first 50 lags drawn, it "
        "could be taken for a trend."),
    Riddle("gold", 24, HOLDS, "outlier",
        "One price is far too high, so its differences jump up and straight back down. That one pair makes "
        "much of the negative spike at lag 1.", {"d": 1}),
    Riddle("airline", 36, SCALE, "log",
        "The yearly swings grow in step with the level. After logs they are all of one size."),
    Riddle("gnp", 24, SCALE, "log",
        "The series grows by a share of itself, and its quarterly swings grow with it. Logs even them out."),
    Riddle("lynx", 40, SCALE, "log",
        "The peaks are sharp and differ widely, while the troughs are pressed against zero. After logs, the "
        "rises and the falls look alike."),
    Riddle("co2", 110, SCALE, "plain",
        "The level rises by only a fifth, and the yearly ripple keeps nearly the same size. Logs would "
        "change almost nothing."),
    Riddle("temperature", 72, SCALE, "plain",
        "The daily swings do not grow with the level. And zero on this scale is arbitrary, so a ratio of two "
        "temperatures means nothing."),
    Riddle("sales", 24, NEEDS, "difference",
        "The series wanders, and its ACF starts near 1 and fades slowly. Its changes keep to one level."),
    Riddle("gdp", 24, NEEDS, "nothing",
        "Growth keeps to one level, and its ACF is inside the band after two lags. That is for a model to "
        "describe, not for another difference.", RETURNS),
    Riddle("gdp", 24, NEEDS, "fewer",
        "The ACF is one spike near −0.5 at lag 1, and the PACF is negative and fades. That is what "
        "differencing leaves in a series that was already stationary.", {"log": True, "d": 2}),
    Riddle("oil", 24, NEEDS, "fewer",
        "The returns were close to noise. Differencing noise puts −0.5 at lag 1 of the ACF, and leaves a "
        "negative PACF that fades slowly.", {"log": True, "d": 2}),
    Riddle("airline", 36, NEEDS, "season",
        "The trend has gone, but the spikes at lags 12, 24 and 36 hardly fade. Take a seasonal difference.",
        RETURNS),
    Riddle("gnp", 24, NEEDS, "season",
        "The trend has gone, but every fourth lag is a large spike, and they hardly fade: the four quarters.",
        RETURNS),
    Riddle("airline", 36, NEEDS, "nothing",
        "The spikes at lags 1 and 12 do not repeat at 24 or 36. They call for an MA term and a seasonal MA "
        "term, not for another difference.", {"log": True, "d": 1, "seasonal_d": 1}),
    Riddle("lynx", 40, NEEDS, "nothing",
        "The series keeps returning to one level, and its wave is a cycle, not a season. The two large "
        "spikes in the PACF point to an AR model.", {"log": True}),
    Riddle("nile", 24, NEEDS, "shift",
        "The ACF stays positive only because the years up to 1898 lie above the rest. With that one step "
        "taken out, little correlation is left."),
)  # fmt: skip


def riddles(quiz: int) -> list[Riddle]:
    """The quiz's questions in order. No sample comes twice running, as one answer could give the next."""
    # Of all random numbers, only Python's `random()` is promised to stay the same in later versions.
    uniform = random.Random(quiz).random
    waiting, chosen = sorted(RIDDLES, key=lambda _: uniform()), list[Riddle]()
    while len(chosen) < QUESTIONS:
        chosen.append(next(each for each in waiting if not chosen or each.sample != chosen[-1].sample))
        waiting.remove(chosen[-1])
    return chosen
