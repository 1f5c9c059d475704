"""A known series for the fixtures to write and the reader to give back."""

import numpy as np
import pandas as pd

from acfcore import read

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
ROW = "{d:%Y-%m-%d},{v}"


def values(n=30):
    """Uneven numbers with one decimal, from 10.5 to 46.5."""
    return [10.5 + (7 * k * k + 3 * k) % 37 for k in range(n)]


def dates(frequency="MS", n=30, start="2019-01-01"):
    return pd.date_range(start, periods=n, freq=frequency)


def text(header, row, index=None, *, footer="", reverse=False):
    """A file with a line for each date. In `row`, d is the date, v the value and k the position."""
    index = dates() if index is None else index
    write = row if callable(row) else lambda d, v, k: row.format(d=d, v=v, k=k, q=d.quarter)
    lines = [write(d, v, k) for k, (d, v) in enumerate(zip(index, values(len(index)), strict=True))]
    return "\n".join(filter(None, [header, *(lines[::-1] if reverse else lines), footer])) + "\n"


def line(*cells, between=","):
    return between.join(map(str, cells))


def lines(*rows):
    return "\n".join(rows) + "\n"


def parsed(content, **keywords):
    return read(content.encode() if isinstance(content, str) else content, **keywords)


def assert_gives(data, index, expected=None, name=None):
    """The series has these dates, or none if `index` is a length, and the known values."""
    series = data.series(name)
    if isinstance(index, int):
        assert series.index.equals(pd.RangeIndex(index))
    else:
        assert series.index.tolist() == index.tolist()
    np.testing.assert_array_equal(series, values(len(series)) if expected is None else expected)


def says(data, words):
    return any(words in note for note in data.notes)
