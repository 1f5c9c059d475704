"""Where the series come from: a sample, the Lab, the visitor's file, or a link that carries them."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pandas as pd

from acfcore import Dataset, load_sample
from acfcore.export import call, series_literal, unpack
from acfcore.series import catalogue, evened, sample_columns
from acfui import links, state
from acfui.data.caching import cached


@dataclass(frozen=True)
class Source:
    """Named series, the likeliest first. `title`, `names` and `notes` may hold a user's words.

    `key` tells these data from all others. `code` gives Python that sets `x` to a named series.
    `period` is 1 for no season, and None to go by the dates.
    """

    key: str
    title: str
    names: tuple[str, ...]
    series: Callable[[str], pd.Series]
    code: Callable[[str], str]
    credit: str = ""
    is_private: bool = False
    unit: str = ""
    period: int | None = None
    notes: Callable[[str], tuple[str, ...]] = lambda name: ()
    # A quicker way to all the series, and Python that sets `data` to it.
    dataset: Dataset | None = None
    code_for_all: str = ""
    # Those of `names` that are sums of the others, each with its measure.
    totals: Mapping[str, str | None] = field(default_factory=dict)

    @property
    def store(self) -> str:
        return "private" if self.is_private else "public"

    def label(self, name: str) -> str:
        if self.names == ("value",):  # which is what the reader calls a series with no name
            return self.unit or self.title
        is_named = self.is_private or len(self.names) > 1 or (self.dataset is not None and not self.unit)
        return ", ".join(filter(None, [name * is_named, self.unit]))


def sample_source(sample: str) -> Source:
    entry, names = catalogue()[sample], tuple(sample_columns(sample))

    def code(name: str) -> str:
        column = "" if name == names[0] else f", {name!r}"
        return f"x = acfcore.load_sample({sample!r}{column})"

    return Source(
        key=f"sample {sample}",
        title=entry.title,
        names=names,
        series=lambda name: load_sample(sample, name),
        code=code,
        code_for_all=f"names = {list(names)!r}\n"
        f"data = {{name: acfcore.load_sample({sample!r}, name) for name in names}}",
        credit=entry.credit,
        unit=entry.unit,
        period=entry.period,
    )


def file_source(whole: Dataset, identity: str, file_name: str, advice: str = "", **fields: Any) -> Source:
    """A file within the link's range of dates. `advice` goes above the code that reads it."""
    keywords = links.overrides() | links.window()
    dataset, key = whole.between(**links.window()), f"{identity} {keywords!r}"
    reading = call("acfcore.read", repr(file_name), keywords)
    store = "private" if fields.get("is_private") else "public"
    return Source(
        key=key,
        names=dataset.names,
        series=cache(lambda name: cached(store, (key, name), lambda: dataset.series(name))),
        code=lambda name: f"{advice}x = {reading}.series({name!r})",
        dataset=dataset,
        code_for_all=f"{advice}data = {reading}",
        notes=dataset.notes_for,
        **fields,
    )


def link_source(token: str, title: str) -> Source:
    key = f"link {hashlib.sha256(token.encode()).hexdigest()}"
    columns, notes = cached("private", key, lambda: unpack(token)), ["These data came inside the link."]
    step, by_rows = state.get(links.OVERRIDES["step"]), state.get(links.OVERRIDES["row_order"])
    if (step or by_rows) and all(isinstance(each.index, pd.DatetimeIndex) for each in columns.values()):
        key, as_sent = f"{key} {step}", columns
        columns = cached("private", key, lambda: {name: evened(each, step) for name, each in as_sent.items()})
        notes.append(f"Took the mean over each {step}." if step else "The rows are taken as equally spaced.")
    return Source(
        key=key,
        title=title,
        names=tuple(columns),
        series=columns.__getitem__,
        code=lambda name: series_literal(columns[name]),
        is_private=True,
        notes=lambda name: tuple(notes),
    )


def simulated_source() -> Source:
    scenario = links.current_scenario()
    series = scenario.series()
    return Source(
        key=repr(scenario),
        title="Simulated series",
        names=(series.name,),
        series=lambda name: series,
        code=lambda name: scenario.python(),
        credit=f"Simulated in the Lab, with n = {scenario.n:,} and seed {scenario.seed}.",
        unit=scenario.name,
        period=scenario.cycle,
    )
