import base64
import json
import zlib
from datetime import timedelta, timezone

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from acfcore import SeriesError
from acfcore.export.packing import MOST_VALUES, pack, unpack

# Links of format 1 are in people's mail and notes. This token must open as it is in every release.
FORMAT_1 = (
    "1.eNqNj8EOgjAQRH_FzHnBlgIHjiZ8gifk0OgeSEohtFUD4d-t0RhJPDinzdvNzGyzwOqeUeHYO-3n3SlkQp9B6OyF76gWBNv5uA"
    "8uwnmwz9s6TMPI-wNPprMRvyxsMIbgPI8OVSNLVZRKZuItUuXfY7sSrtoEjkaQaUGUKBKpElvlJDmJAVjp88Y03Nx3-1_VBEmSmw"
    "wVSY61fQBohUpZAA"
)
INDEXES = {
    "undated": lambda n: pd.RangeIndex(n),
    "a range of rows": lambda n: pd.RangeIndex(10, 10 + n),
    "month ends": lambda n: pd.date_range("1999-01-31", periods=n, freq="ME"),
    "years long ago": lambda n: pd.date_range("1209-01-01", periods=n, freq="YS", unit="s"),
    "trading days": lambda n: pd.bdate_range("2021-03-01", periods=n),
    "over a clock change": lambda n: pd.date_range("2021-10-31", periods=n, freq="h", tz="Europe/Berlin"),
    "a fixed offset": lambda n: pd.date_range("2021-01-01T00:00-03:30", periods=n, freq="15min"),
    "uneven": lambda n: pd.to_datetime(
        1_600_000_000_123 + (9770 * np.arange(n) ** 1.3).astype(int), unit="ms"
    ),
}


def token_of(content):
    text = content if isinstance(content, bytes) else json.dumps(content).encode()
    return "1." + base64.urlsafe_b64encode(zlib.compress(text)).decode().rstrip("=")


def entry(**changes):
    return {"name": "a", "index": {"name": None, "steps": [0, 1, 1]}, "values": "1,3,2"} | changes


def dated(**changes):
    return entry(index={"name": None, "steps": [0, 1, 1], "unit": "s", "zone": None} | changes)


def test_a_link_of_format_1_opens_whole():
    columns = unpack(FORMAT_1)
    assert list(columns) == ["Umsatz €", "rows"]
    np.testing.assert_array_equal(columns["Umsatz €"], [1.5, np.nan, -3, 0.1 + 0.2, 1e-200])
    assert columns["Umsatz €"].index.equals(
        pd.date_range("2021-10-31", periods=5, freq="h", tz="Europe/Berlin")
    )
    assert columns["rows"].to_dict() == {0: 3, 1: 1, 2: 4}


@pytest.mark.parametrize("kind", INDEXES)
@given(
    values=st.lists(st.floats(allow_infinity=False), min_size=3, max_size=40),
    name=st.text(min_size=1, max_size=30),
)
def test_nothing_is_lost(kind, values, name):
    series = pd.Series(values, INDEXES[kind](len(values)), name=name)
    token = pack({name: series})
    assert token[-1].isalpha()
    pd.testing.assert_series_equal(unpack(token)[name], series, check_exact=True, check_freq=False)


def test_a_token_cut_anywhere_is_refused():
    for length in range(len(FORMAT_1) - 2):
        with pytest.raises(SeriesError, match="cut short"):
            unpack(FORMAT_1[:length])


def test_an_edited_character_never_gives_other_values():
    whole = unpack(FORMAT_1)
    for place in range(2, len(FORMAT_1)):
        try:
            edited = unpack(f"{FORMAT_1[:place]}Q{FORMAT_1[place + 1 :]}")
        except SeriesError:
            continue
        pd.testing.assert_series_equal(edited["Umsatz €"], whole["Umsatz €"])


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(b" " * 20_000_000 + json.dumps([entry()]).encode(), id="unpacks to 20 MB"),
        pytest.param(b"[" * 100_000, id="deeply nested"),
        pytest.param([entry(values="1," * MOST_VALUES + "1")], id="too many values"),
        [],
        {"name": "a"},
        [entry(values="1,2")],
        [entry(values="1,x,2")],
        [entry(name=5)],
        [entry(name="\ud800")],
        [entry(index=None)],
        [dated(steps=[10**30, 1, 1])],
        [dated(steps=[10**15, 1, 1])],
        [dated(unit="parsec")],
        [dated(zone="../../etc/passwd")],
        [dated(zone="Mars/Olympus")],
        [dated(zone="Europe")],
    ],
)
def test_a_made_up_token_is_refused(content):
    with pytest.raises(SeriesError, match="damaged"):
        unpack(token_of(content))


def test_far_apart_dates_do_not_unpack_into_a_long_calendar():
    assert len(unpack(token_of([dated(steps=[0, 1, 10**10])]))["a"]) == 3


def test_a_newer_format_is_named():
    with pytest.raises(SeriesError, match="newer format"):
        unpack("2" + FORMAT_1[1:])


def test_what_could_not_be_opened_is_not_packed():
    with pytest.raises(SeriesError, match="too long"):
        pack({"a": pd.Series(np.zeros(MOST_VALUES + 1))})


def test_a_zone_with_no_usable_name_is_refused_rather_than_changed():
    index = pd.date_range("2021-01-01", periods=3, tz=timezone(timedelta(hours=2), "our time"))
    with pytest.raises(SeriesError, match="time zone"):
        pack({"a": pd.Series([1.0, 3, 2], index)})
