"""JSON in the shapes that APIs and pandas give."""

import json

import pandas as pd
import pytest

from tests.io.known import assert_gives, dates, parsed, values

DAYS, V = dates("D"), values()
ISO, SECONDS = list(DAYS.strftime("%Y-%m-%d")), [int(day.timestamp()) for day in DAYS]
PAIRS = list(zip(ISO, V, strict=True))
SHAPES = {
    "records": [{"date": d, "level": v} for d, v in PAIRS],
    "numbers as text": {
        "count": 30,
        "observations": [{"vintage": "2024-05-01", "date": d, "value": str(v)} for d, v in PAIRS],
    },
    "after a page's details": [
        {"page": 1},
        [{"country": {"id": "FR", "value": "France"}, "date": d, "value": v} for d, v in PAIRS[::-1]],
    ],
    "columns": {"latitude": 5.2, "units": {"rain": "mm"}, "daily": {"time": ISO, "rain": V}},
    "columns at different depths": {
        "result": [{"timestamp": SECONDS, "quote": [{"open": V[::-1], "close": V}]}]
    },
    "pairs": {"prices": [[1000 * s, v] for s, v in zip(SECONDS, V, strict=True)]},
    "rows under names": {"dataset": {"column_names": ["Date", "Level"], "data": PAIRS}},
    "rows with a header": [["date", "level"], *PAIRS],
    "two long lists": [ISO, V],
    "keyed by date": dict(PAIRS),
    "records keyed by date": {
        "Meta": {"1. About": "x", "2. Zone": "y"},
        "Daily": {d: {"1. open": 1.5 * v, "4. close": v} for d, v in PAIRS},
    },
    "columns keyed by date": {"parameter": {"T2M": {d.replace("-", ""): v for d, v in PAIRS}}},
    "records in records": {
        "series": [
            {"name": name, "data": [{"t": d, "y": k * v} for d, v in PAIRS]}
            for k, name in [(1, "a"), (2, "b")]
        ]
    },
    "lists in records, dates above": {
        "categories": ISO,
        "series": [{"name": "a", "data": V}, {"name": "b", "data": V[::-1]}],
    },
    "features": {
        "features": [
            {"properties": {"size": v, "time": 1000 * s}, "geometry": {"coordinates": [1.5, 2, v]}}
            for s, v in zip(SECONDS, V, strict=True)
        ]
    },
    "JSON-stat": {
        "id": ["geo", "time"],
        "size": [2, 30],
        "dimension": {
            "geo": {"category": {"index": ["FR", "DE"]}},
            "time": {"category": {"index": {d: n for n, d in enumerate(ISO)}}},
        },
        "value": V + V[::-1],
    },
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_shapes_of_apis(shape):
    assert_gives(parsed(json.dumps(SHAPES[shape])), DAYS)


@pytest.mark.parametrize("orient", ["columns", "index", "split", "table", "records", "values"])
def test_the_shapes_of_pandas(orient):
    frame = pd.DataFrame({"date": DAYS, "level": V})
    for each in [frame, frame.set_index("date")][: 1 if orient in ("records", "values") else 2]:
        assert_gives(parsed(each.to_json(orient=orient, date_format="iso")), DAYS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_json_lines_in_any_encoding(encoding):
    content = "\r\n".join(json.dumps({"day": d, "Größe": v}, ensure_ascii=False) for d, v in PAIRS)
    assert_gives(parsed(content.encode(encoding)), DAYS, name="Größe")


def test_null_is_a_gap():
    for content in ("[1.5, null, 4, 2]", '{"x": [1.5, null, 4, 2]}', '[{"x": 1.5}, {}, {"x": 4}, {"x": 2}]'):
        assert_gives(parsed(content), 4, [1.5, float("nan"), 4, 2])


def test_other_tables_are_offered_as_sheets():
    content = json.dumps({"prices": PAIRS, "volumes": [[d, 2 * v] for d, v in PAIRS]})
    assert parsed(content).choices["sheet"].options == ("prices", "volumes")
    assert_gives(parsed(content, sheet="volumes"), DAYS, [2 * v for v in V])


@pytest.mark.parametrize("form", ["```json\n%s]\n```", "// saved by hand\n%s]", "%s,\n]"])
def test_slips_that_leave_no_doubt(form):
    assert_gives(parsed(form % json.dumps(SHAPES["records"])[:-1]), DAYS)
