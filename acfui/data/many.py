"""The series of a source taken together: their measures, their totals and their comparison."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from acfcore import Comparison, compare
from acfcore.comparison import SHARED_TRANSFORMS, Collection, collect, measures_of, total_name
from acfcore.export import call, comparison_table
from acfcore.series import Settings
from acfui import links, state
from acfui.data.caching import cached
from acfui.data.sources import Source
from acfui.data.workspace import Takeaway, Workspace


def own_names(source: Source) -> tuple[str, ...]:
    return tuple(name for name in source.names if name not in source.totals)


def measures(source: Source) -> dict[str, list[str]]:
    return measures_of(own_names(source))


def chosen_measure(data: Workspace) -> str | None:
    """The link's, or else that of the series which was open."""
    offered, measure = measures(data.source), state.get(links.MEASURE)
    if measure is not None and measure not in offered:
        state.reject(links.MEASURE, "the name of a measure in the data")
    return measure if measure in offered else own_measure(data)


def own_measure(data: Workspace) -> str | None:
    found = (measure for measure, names in measures(data.source).items() if data.name in names)
    return next(found, data.source.totals.get(data.name))


def names_in_view(data: Workspace) -> tuple[str, ...]:
    measure = chosen_measure(data)
    return tuple(measures(data.source)[measure]) if measure else own_names(data.source)


def with_totals(source: Source) -> Source:
    """If the visitor has asked for totals, each is one more series, on every page."""
    if len(source.names) < 2 or not state.get(links.TOTAL):
        return source
    kinds: list[str | None] = [*measures(source)] or [None]
    totals = {total_name(source.names, measure): measure for measure in kinds}

    def summed(name: str) -> Collection:
        key = (source.key, "total", name)
        return cached(source.store, key, lambda: _collection(source, totals[name]).with_total(name))

    def series(name: str) -> pd.Series:
        return summed(name).series(-1) if name in totals else source.series(name)

    def code(name: str) -> str:
        if name not in totals:
            return source.code(name)
        keywords = _given(measure=totals[name], total=True)
        return f"{_loading(source, totals[name])}\nx = {call('acfcore.compare', 'data', keywords)}.total"

    def notes(name: str) -> tuple[str, ...]:
        if name not in totals:
            return source.notes(name)
        return (f"This is the sum of {len(summed(name).names) - 1:,} series.", *summed(name).notes)

    return replace(
        source, names=(*source.names, *totals), totals=totals, series=series, code=code, notes=notes
    )


def comparison(data: Workspace) -> Comparison:
    source, keywords = data.source, _keywords(data)

    def compute() -> Comparison:
        return compare(_collection(source, keywords.get("measure")), **keywords)

    return cached(source.store, (source.key, "comparison", keywords), compute, "Comparing the series")


def takeaway(data: Workspace, result: Comparison) -> Takeaway:
    analysis = call("acfcore.compare", "data", _keywords(data))
    loading = partial(_loading, data.source, result.measure)
    return Takeaway("Comparison", lambda: comparison_table(result), analysis, Settings(), loading=loading)


def _keywords(data: Workspace) -> dict[str, Any]:
    settings = data.settings
    steps = {name: value for name, value in settings.for_transform().items() if name in SHARED_TRANSFORMS}
    chosen = _given(lags=settings.lags, measure=chosen_measure(data), total=state.get(links.TOTAL))
    return chosen | _given(alpha=settings.alpha, period=settings.period) | steps


def _given(**keywords: Any) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if value}


def _collection(source: Source, measure: str | None) -> Collection:
    def compute() -> Collection:
        return collect(source.dataset or {name: source.series(name) for name in own_names(source)}, measure)

    return cached(source.store, (source.key, "collection", measure), compute, "Reading every series")


def _loading(source: Source, measure: str | None) -> str:
    """Code that sets `data`."""
    if source.code_for_all:
        return source.code_for_all
    names = measures(source)[measure] if measure else own_names(source)
    return "\n".join(["data = {}", *(f"{source.code(name)}\ndata[{name!r}] = x" for name in names)])
