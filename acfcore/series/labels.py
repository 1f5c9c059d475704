"""Name the times of a series, and find a time by its name."""

from collections.abc import Hashable, Iterable
from numbers import Integral

import numpy as np
import pandas as pd

from acfcore.errors import SeriesError
from acfcore.series.observations import Observations
from acfcore.series.seasons import wall_times
from acfcore.series.timeline import time_labels

MOST_LABELS = 200


def labels_at(series: Observations, positions: Iterable[int]) -> tuple[Hashable, ...]:
    """The index labels, or the positions where there are none or they repeat."""
    return tuple(_index(series)[list(positions)].tolist())


def label_texts(series: Observations, positions: Iterable[int]) -> tuple[str | int, ...]:
    """The labels as whole numbers or text, which a link or a snippet can carry."""
    midnight = "T00:00:00" if getattr(series.index, "is_normalized", False) else ""
    return tuple(
        label.isoformat().removesuffix(midnight)
        if isinstance(label, pd.Timestamp)
        else label
        if isinstance(label, int)
        else str(label)
        for label in labels_at(series, positions)
    )


def time_words(series: Observations, position: int) -> str:
    """'1899', '2017-03' or '2017-03-05 14:00'. Without dates it is 'step 62', as the plot's axis counts."""
    index = series.index
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return time_labels(wall_times(index[position : position + 1]), series.step)[0]
    (label,) = labels_at(series, [position])
    return f"step {label:,}" if series.step is None and isinstance(label, int) else str(label)


def positions_of(series: Observations, labels: Iterable[Hashable], name: str) -> list[int]:
    """The position of each label, in time order. `name` is the argument that gave them."""
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise SeriesError(f"{name} must be a list of times, such as ['2020-04-01'] or [62], not {labels!r}.")
    if len(labels := list(labels)) > MOST_LABELS:
        raise SeriesError(f"{name} may list up to {MOST_LABELS} times, not {len(labels):,}. Give fewer.")
    index, positions = _index(series), set()
    for label in labels:
        if (position := _find(index, label)) is None:
            first, last = label_texts(series, [0, len(index) - 1])
            raise SeriesError(
                f"{name} lists {str(label)[:40]}, which is no time of this series: it runs from {first} to "
                f"{last}. Correct it, or take it out."
            )
        positions.add(position)
    return sorted(positions)


def _index(series: Observations) -> pd.Index:
    index = series.index
    return index if index is not None and index.is_unique else pd.RangeIndex(len(series.values))


def _find(index: pd.Index, label: Hashable) -> int | None:
    """Text may leave out what the step does not need: '1899' finds that year's one value."""
    if isinstance(label, bool):
        return None
    try:
        if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
            found = index.get_loc(str(label) if isinstance(label, Integral) else label)
        elif isinstance(label, str) and label not in index:
            found = index.astype(str).get_loc(label)
        else:
            found = index.get_loc(label)
    except (KeyError, TypeError, ValueError, OverflowError, pd.errors.InvalidIndexError):
        return None
    matches = [found] if isinstance(found, Integral) else np.arange(len(index))[found]
    return int(matches[0]) if len(matches) == 1 else None
