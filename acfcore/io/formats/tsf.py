"""Turn the Monash archive's .tsf files, a series to a line with its labels and its start, into a grid."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.arrays import IntArray
from acfcore.io import limits
from acfcore.io.dates.fields import Times
from acfcore.io.formats.columnar import grid_of
from acfcore.io.grid import Sheet

# ARFF has the same heading, but no colon before its values.
SIGNATURE = rb"(?im)(?=.*^@(frequency|horizon|equallength)\b).*^@data\s*^[^\n,]*:"
_MONTHS = {"yearly": 12, "quarterly": 3, "monthly": 1}
_SECONDS = {"weekly": 604_800, "daily": 86_400, "hourly": 3600, "half_hourly": 1800, "minutely": 60}
_SECONDS |= {"hours": 3600, "minutes": 60, "seconds": 1}
_PERIODS = {"quarterly": 4, "monthly": 12, "weekly": 52, "daily": 7, "hourly": 24, "half_hourly": 48}
_UNDATED = "The file's frequency is missing or unknown, so its start dates were left out."


def sheets(data: bytes) -> list[Sheet]:
    limits.check_cells(3 * data.count(b","))
    head, body = re.split(r"(?im)^@data\s*$", data.decode(), maxsplit=1)
    kinds = re.findall(r"(?im)^@attribute\s+\S+\s+(\w+)", head)
    frequency = "".join(re.findall(r"(?im)^@frequency\s+(\w+)", head)[:1]).lower()
    rows = [line.strip().split(":", len(kinds)) for line in body.splitlines() if line.strip()[:1] not in "#"]
    limits.check_series(len(rows))
    values = pc.split_pattern(pa.array([row[len(kinds)] for row in rows], pa.string()), ",")
    sizes = values.value_lengths().to_numpy()
    which = np.repeat(np.arange(len(rows), dtype=np.int32), sizes)
    labels = [
        ", ".join(cell for cell, kind in zip(row, kinds, strict=False) if kind != "date") for row in rows
    ]
    columns = [("series", pa.DictionaryArray.from_arrays(which, labels)), ("value", values.flatten())]
    times = None
    if "date" in kinds:
        written = [re.sub(r" (\d\d)-(\d\d)-", r"T\1:\2:", row[kinds.index("date")]) for row in rows]
        steps = np.arange(len(which)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        times = _counted_on(np.array(written, "M8[s]")[which], steps, frequency)
    if times is None:
        note = _UNDATED if "date" in kinds else None
        return [Sheet(None, grid_of(columns), period=_PERIODS.get(frequency), note=note)]
    return [Sheet(None, grid_of([("date", times), *columns]))]


def _counted_on(starts: Times, steps: IntArray, frequency: str) -> Times | None:
    if frequency in _MONTHS:
        return np.asarray(starts.astype("M8[M]") + steps * _MONTHS[frequency])
    count, unit = re.findall(r"^(?:(\d{1,4})_)?(.*)", frequency)[0]
    return starts + steps * int(count or 1) * _SECONDS[unit] if unit in _SECONDS else None
