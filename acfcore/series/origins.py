"""Remember which series a transformed one came from, so that both are read by one diagnosis.

`Series.attrs` would pass the memory on to slices and sums, and into files. Here it lasts as long as the
result's own array, and counts only while the values are unchanged.
"""

import weakref
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.series.observations import Observations


class Origin(NamedTuple):
    """A series, and the keywords of `transform` that were applied to it."""

    series: Observations
    keywords: Mapping[str, Any]


_ORIGINS: dict[int, tuple[Origin, int]] = {}


def remember(result: FloatArray, origin: Origin) -> None:
    owner = _owner(result)
    _ORIGINS[id(owner)] = origin, _checksum(result)
    weakref.finalize(owner, _ORIGINS.pop, id(owner), None)


def origin_of(series: Observations) -> Origin | None:
    origin, checksum = _ORIGINS.get(id(_owner(series.values)), (None, None))
    return origin if origin and checksum == _checksum(series.values) else None


def _owner(values: FloatArray) -> FloatArray:
    return _owner(values.base) if isinstance(values.base, np.ndarray) else values


def _checksum(values: FloatArray) -> int:
    return zlib.crc32(values[~np.isnan(values)].data)
