"""Series with their dates as one token that fits in a URL, without loss.

A token is the format version, a dot, and zlib-compressed JSON in URL-safe base64. Links outlive
releases, so a new format takes a new number and every older one keeps its reader.
"""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from acfcore.errors import SeriesError
from acfcore.series import LOCAL_CLOCK, regularise

VERSION = "1"
MOST_VALUES = 50_000
MOST_SERIES = 100
MOST_UNPACKED_BYTES = 1_000_000
MOST_TOKEN_LENGTH = 100_000
MOST_NAME_LENGTH = 500
_ZONE = re.compile(r"UTC([+-]\d\d:\d\d)?|[A-Z][\w+-]*(/[\w+-]+){0,2}")
_DAMAGE = (
    ValueError,
    TypeError,
    LookupError,
    OverflowError,
    AttributeError,
    RecursionError,
    OSError,
    zlib.error,
)


def pack(columns: Mapping[str, pd.Series]) -> str:
    """Raises SeriesError where `unpack` would refuse the result."""
    too_long = SeriesError(
        "These data are too long to travel in a link. Send the report or the file instead."
    )
    if sum(map(len, columns.values())) > MOST_VALUES or len(columns) > MOST_SERIES:
        raise too_long
    entries = [
        {"name": name, "index": _packed_index(series.index), "values": _packed_values(series)}
        | ({"clock": series.attrs[LOCAL_CLOCK]} if LOCAL_CLOCK in series.attrs else {})
        for name, series in columns.items()
    ]
    text = json.dumps(entries, separators=(",", ":")).encode()
    if len(text) > MOST_UNPACKED_BYTES:
        raise too_long
    # A spare zero makes the last character a letter: chat programs leave a final - or _ out of a link.
    body = base64.urlsafe_b64encode(zlib.compress(text, 9) + b"\0")
    return f"{VERSION}.{body.decode().rstrip('=')}"


def unpack(token: str) -> dict[str, pd.Series]:
    version, _, body = token.partition(".")
    if version != VERSION and version.isdecimal() and body:
        raise SeriesError("The link's data are in a newer format than this dashboard reads. Update it.")
    try:
        entries = json.loads(_inflated(body[:MOST_TOKEN_LENGTH]))
        if (
            version != VERSION
            or len(entries) > MOST_SERIES
            or not 0 < sum(entry["values"].count(",") + 1 for entry in entries) <= MOST_VALUES
        ):
            raise ValueError("unknown version, or too many values")
        columns = [_unpacked_series(entry) for entry in entries]
    except _DAMAGE:
        raise SeriesError(
            "The link's data are damaged, most likely because the link was cut short. Ask for the whole link."
        ) from None
    return {str(series.name): series for series in columns}


def _packed_values(series: pd.Series) -> str:
    """`repr` gives the shortest digits that read back as the same float. A gap is empty."""
    return ",".join("" if np.isnan(value) else repr(value).removesuffix(".0") for value in series.tolist())


def _packed_index(index: pd.Index) -> dict[str, Any]:
    """The first tick and then the steps between ticks, which repeat and so compress to almost nothing."""
    if isinstance(index, pd.DatetimeIndex):
        zone = None if index.tz is None else str(index.tz)
        if zone and not _ZONE.fullmatch(zone):
            raise SeriesError("The time zone of these data has no name that a link can carry.")
        ticks, kind = index.asi8, {"unit": index.unit, "zone": zone}
    else:
        ticks, kind = index.to_numpy(np.int64), {}
    return {**kind, "name": index.name, "steps": np.diff(ticks, prepend=0).tolist()}


def _inflated(body: str) -> bytes:
    inflater = zlib.decompressobj()
    text = inflater.decompress(base64.urlsafe_b64decode(body + "=="), MOST_UNPACKED_BYTES)
    if not inflater.eof:
        raise ValueError("cut short, or past the limit")
    return text


def _unpacked_series(entry: dict[str, Any]) -> pd.Series:
    values = np.array([float(cell or "nan") for cell in entry["values"].split(",")])
    name = entry["name"].encode().decode()  # refuses what is no text, and halves of characters
    if not 0 < len(name) <= MOST_NAME_LENGTH:
        raise ValueError("no usable name")
    series = regularise(pd.Series(values, _unpacked_index(entry["index"]), name=name))[0]
    if "clock" in entry:
        series.attrs[LOCAL_CLOCK] = ZoneInfo(entry["clock"]).key
    return series


def _unpacked_index(packed: dict[str, Any]) -> pd.Index:
    ticks = np.cumsum(np.array(packed["steps"], dtype=np.int64).reshape(len(packed["steps"])))
    name = None if packed["name"] is None else str(packed["name"])
    if "unit" not in packed:
        is_run = len(ticks) and (np.diff(ticks) == 1).all()
        return pd.RangeIndex(ticks[0], ticks[-1] + 1, name=name) if is_run else pd.Index(ticks, name=name)
    unit, zone = packed["unit"], packed["zone"]
    if unit not in ("s", "ms", "us", "ns") or not (zone is None or _ZONE.fullmatch(zone)):
        raise ValueError("unknown unit or zone")
    index = pd.DatetimeIndex(ticks.astype(f"M8[{unit}]"), name=name)
    if not 1 <= index.min().year <= index.max().year <= 9999:
        raise ValueError("dates outside the calendar")
    return index if zone is None else index.tz_localize("UTC").tz_convert(zone)
