"""Turn the objects in R's .rds and .rda files into grids, with the dates of ts, zoo and xts objects.

The library only parses the file into a tree. Its data are picked out here, and its code is never run.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from acfcore.io import limits
from acfcore.io.formats.assumptions import first_of, tell
from acfcore.io.formats.columnar import grid_of
from acfcore.io.grid import Sheet
from acfcore.io.trail import quoted

SIGNATURE = rb"(RD[XA][23]\n)?(X\n\0\0\0[\2\3]|A\n[23]\n\d{6}\n\d{6}\n)"
_APPROXIMATE = "The dates were counted on from the start of the ts object, so they are only approximate."


def sheets(data: bytes) -> list[Sheet]:
    from rdata.parser import parse_data

    top = parse_data(data, extension=".rda" if data.startswith(b"RD") else ".rds").object
    objects = _pairs(top) if data.startswith(b"RD") else {"": top}
    found = [sheet for name, node in objects.items() for sheet in _sheets_in(name, node)]
    if not found:
        raise limits.no_series("the file has no vector, matrix, time series or data frame")
    return found


def _sheets_in(name: str, node: Any) -> Iterator[Sheet]:
    about = _pairs(node.attributes)
    if node.info.type.name == "VEC":
        names = _values(about.get("names")) or [str(n + 1) for n in range(len(node.value))]
        items = list(zip(names, node.value, strict=True))
        lengths = {
            len(item.value) if _is_vector(item) and "tsp" not in _pairs(item.attributes) else 0
            for _, item in items
        }
        if "data.frame" in _classes(node) or (len(lengths) == 1 and min(lengths) >= limits.FEWEST_VALUES):
            columns = [column for key, item in items for column in _columns(key, item)]
            rows = about.get("row.names")
            if rows is not None and rows.info.type.name == "STR":
                columns.insert(0, ("", _values(rows)))
            # A data frame may hold ts objects, whose dates serve for all of it.
            timed = next((item for _, item in items if "tsp" in _pairs(item.attributes)), node)
            yield from _sheet(name, columns, _pairs(timed.attributes))
        else:
            for key, item in first_of(items, "items in a list"):
                yield from _sheets_in(f"{name}${key}".lstrip("$"), item)
    elif node.info.type.name in ("REAL", "INT"):
        columns = _columns(name, node)
        labels = about["dimnames"].value[0] if "dimnames" in about else about.get("names")
        if "index" in about:
            columns = [*_columns("date" if _classes(about["index"]) else "time", about["index"]), *columns]
        elif "positions" in about and len(about["positions"].value):  # Rmetrics' timeSeries
            columns.insert(0, ("date", _instants(about["positions"].value, "")))
        elif columns and "tsp" not in about and _values(labels):
            columns.insert(0, ("", _values(labels)))
        yield from _sheet(name, columns, about)


def _sheet(name: str, columns: list[tuple[str, Any]], about: dict[str, Any]) -> Iterator[Sheet]:
    if not columns or len(columns[-1][1]) < limits.FEWEST_VALUES:
        return
    columns = [column for column in columns if len(column[1]) == len(columns[-1][1])]
    period = note = None
    if "tsp" in about:
        start, end, frequency = map(float, about["tsp"].value)
        steps = np.arange(len(columns[0][1]))
        are_years = 1000 <= start <= end < 2400
        if are_years and abs(12 / frequency - round(12 / frequency)) < 1e-6:
            columns.insert(0, ("date", _months(start + steps / frequency)))
        elif are_years and (days := {52: 7, 365: 1}.get(int(frequency))):
            first = np.datetime64(str(int(start)), "D") + round(start % 1 * frequency) * days
            columns.insert(0, ("date", first + steps * days))
            note = _APPROXIMATE
        if frequency >= 2 and (columns[0][0] != "date" or note):
            period = round(frequency)
    yield Sheet(name or None, grid_of(columns), period=period, note=note)


def _columns(name: str, node: Any) -> list[tuple[str, Any]]:
    """A vector as one named column, and a matrix as several."""
    if not _is_vector(node):
        return []
    limits.check_cells(len(node.value))
    about, classes = _pairs(node.attributes), _classes(node)
    if node.info.type.name == "STR":
        return [(name, pa.array(_values(node), pa.string()))]
    values = np.ma.filled(np.ma.asarray(node.value).astype(float), np.nan)
    if "factor" in classes:
        codes = pa.array(values - 1, from_pandas=True).cast(pa.int32())
        return [
            (name, pa.DictionaryArray.from_arrays(codes, pa.array(_values(about["levels"]), pa.string())))
        ]
    if {"yearmon", "yearqtr"} & classes:
        return [(name, _months(values))]
    # tsibble's months, quarters and weeks count days as dates do, and xts counts seconds whatever it shows.
    if "POSIXct" in classes or "tclass" in about or "tzone" in about:
        return [(name, _instants(values, [*_values(about.get("tzone")), ""][0]))]
    if {"Date", "yearmonth", "yearquarter", "yearweek"} & classes:
        return [(name, _instants(values * 86_400, ""))]
    shape = [int(size) for size in about["dim"].value] if "dim" in about else [len(values)]
    if len(shape) != 2:
        return [(name, values)] if len(shape) == 1 else []
    limits.check_series(shape[1])
    names = _values(about["dimnames"].value[1]) if "dimnames" in about else []
    names = names or ([name] if shape[1] == 1 else [f"{name or 'column'} {n + 1}" for n in range(shape[1])])
    return list(zip(names, values.reshape(shape[::-1]), strict=True))


def _months(years: Any) -> Any:
    return np.floor((years - 1970) * 12 + 0.01).astype(np.int64).astype("M8[M]")


def _instants(seconds: Any, zone: str) -> pd.DatetimeIndex:
    times = pd.DatetimeIndex(np.rint(seconds * 1e3).astype("M8[ms]"))
    if zone not in ("", "UTC", "GMT"):
        try:
            return times.tz_localize("UTC").tz_convert(zone)
        except (KeyError, ValueError):
            tell(f"The time zone {quoted(zone)} is not known here, so times in it are shown in UTC.")
    return times


def _is_vector(node: Any) -> bool:
    return node.info.type.name in ("REAL", "INT", "STR")


def _classes(node: Any) -> set[str]:
    about = _pairs(node.attributes)
    return set(_values(about.get("class")) + _values(about.get("tclass")))


def _pairs(node: Any) -> dict[str, Any]:
    """The tagged items of a pairlist, which is how R keeps attributes and saved objects."""
    found = {}
    while node is not None and node.info.type.name == "LIST":
        if node.tag is not None:
            found[_text((node.tag.referenced_object or node.tag).value)] = node.value[0]
        node = node.value[1]
    return found


def _values(node: Any) -> list[str]:
    return [_text(item) for item in node.value] if node is not None and node.info.type.name == "STR" else []


def _text(node: Any) -> str:
    raw: bytes = node.value or b""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        tell("Some text in the file is not UTF-8, and was read as Latin-1. Names may look wrong.")
        return raw.decode("latin1")
