"""Find the tables in JSON and JSON Lines, however deep an API has put them.

A list, or an object keyed by dates or numbers, is a run. Runs of records make a table with a row for each
record, and runs of plain values that are equally long make the columns of one. Runs inside records are
gathered into one table, with the words of their own record beside them as labels.
"""

import json
import math
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa

from acfcore.errors import SeriesError
from acfcore.io import limits
from acfcore.io.formats.assumptions import first_of, tell
from acfcore.io.formats.columnar import grid_of
from acfcore.io.grid import Sheet
from acfcore.io.layouts import is_id
from acfcore.io.trail import quoted

# R prints its lists as [[1]] on a line, which is no JSON.
SIGNATURE = (
    rb"(\s*(//|#|/\*|```)[^\n]*\n)*"
    rb'\s*(?!\[\[\d+]]\s*\n)(\{\s*["}]|\[\s*[\[{"\]]|\[[-\d.]+,[^\n\[]*]\s*\n\s*\[[-\d])'
)
# What people leave in JSON: lines of comment, the fence of a code block, and a comma after the last item.
_SLIPS = re.compile(r"(?m)^[ \t]*(?://|#|/\*|```).*|,(?=\s*[\]}])")
_KEY_OF_A_ROW = re.compile(r"[-+]?\d[\d.]*(\W.*|[TQMW]\d.*)?|\w{3,9}[ -]\d{2,4}(\W.*)?")
_NAMES_OF_COLUMNS = ("columns", "column_names", "columnNames", "fields", "header", "headers", "cols")
# Marks the key of a column that the file does not name.
_UNNAMED = "\0"
_BETWEEN = re.compile(r"[\s,\x1e]*")

Path = tuple[str, ...]
Row = dict[Path, Any]


@dataclass
class _Run:
    path: Path
    items: list[Any]
    keys: tuple[str, ...] | None = None
    names: list[str] = field(default_factory=list)


def sheets(data: bytes) -> list[Sheet]:
    limits.check_cells(data.count(b","))
    try:
        document = _parsed(data.decode())
    except SeriesError:
        document = _parsed(_SLIPS.sub("", data.decode()))
        tell("The file is not strict JSON, so it was read without its comments and trailing commas.")
    if isinstance(document, dict) and {"id", "size", "dimension", "value"} <= document.keys():
        return [Sheet(None, grid_of(_of_json_stat(document)))]
    if re.search(rb'"dataSets"\s*:', data) and b'"structure' in data:
        raise limits.no_series("the file is SDMX-JSON, so ask its source for CSV instead")
    tables: dict[Path, list[Row]] = {}
    runs: list[_Run] = []
    _flatten(document, (), {}, runs)
    _gather(runs, {}, [], tables)
    found = [(path, rows) for path, rows in tables.items() if len(rows) >= limits.FEWEST_VALUES]
    if not found:
        raise limits.no_series(
            f"the JSON has no list of {limits.FEWEST_VALUES} or more values{_message(document)}"
        )
    found = first_of(found, "tables")
    return [
        Sheet(".".join(path) or ("top" if found[1:] else None), grid_of(_columns(rows)))
        for path, rows in found
    ]


def _parsed(text: str) -> Any:
    """One document, or a list of those that follow one another."""
    decoder, documents, at = json.JSONDecoder(strict=False), [], 0
    try:
        while (between := _BETWEEN.match(text, at)) and between.end() < len(text):
            document, at = decoder.raw_decode(text, between.end())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise SeriesError(
            f"The JSON is damaged or cut short at line {error.lineno:,}, column {error.colno:,} "
            f"({error.msg.removesuffix(' at')}). Mend it there, or download it again."
        ) from error
    return documents[0] if len(documents) == 1 else documents


def _message(document: Any) -> str:
    """An API that turned a request down says why in place of the data."""
    texts = (
        [value for value in document.values() if isinstance(value, str)] if isinstance(document, dict) else []
    )
    return f", only text such as {quoted(max(texts, key=len))}" if texts else ""


def _flatten(node: Any, path: Path, row: Row, runs: list[_Run], names: Any = None) -> None:
    """Put the plain values under a node into `row`, and its runs into `runs`."""
    if isinstance(node, dict):
        if len(node) >= 2 and all(map(_KEY_OF_A_ROW.fullmatch, node)) and not _are_numbered_names(node):
            runs.append(_Run(path, list(node.values()), tuple(node)))
            return
        names = next((node[key] for key in _NAMES_OF_COLUMNS if isinstance(node.get(key), list)), None)
        for key, value in node.items():
            if not isinstance(value, dict | list):
                row[*path, key] = value
            elif value is not names or not any(_is_matrix(each) for each in node.values()):
                _flatten(value, (*path, key), row, runs, names)
    elif isinstance(node, list):
        kinds = {type(item) for item in node} - {type(None)}
        if kinds >= {dict, list} or (len(node) == 1 and kinds <= {dict, list}):
            for item in node:  # A wrapper, such as a list of a page's details and then its records.
                _flatten(item, path, row, runs)
        elif node:
            titles = [each.get("name", "") if isinstance(each, dict) else each for each in names or []]
            runs.append(_Run(path, node, names=list(map(str, titles))))


def _are_numbered_names(node: dict[str, Any]) -> bool:
    return re.match(r"\d\w?\. \w", next(iter(node))) is not None  # such as '4. close'


def _is_matrix(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def _gather(runs: list[_Run], labels: Row, outer: list[_Run], tables: dict[Path, list[Row]]) -> None:
    """Add these runs to the tables. `outer` has the plain runs one level up, which may be their times."""
    plain = [run for run in runs if not any(isinstance(item, dict | list) for item in run.items)]
    nested = [run for run in runs if not any(run is each for each in plain)] if len(plain) < len(runs) else []
    for run in nested:
        beside = [each for each in plain if len(each.items) == len(run.items) and not each.keys]
        rows = tables.setdefault(run.path, [])
        for number, (key, item) in enumerate(_records(run)):
            row: Row = {} if key is None else {(_title_of(key),): key}
            row |= {each.path[-1:]: each.items[number] for each in beside if number < len(each.items)}
            inner: list[_Run] = []
            _flatten(item if isinstance(item, dict) else {"": item}, (), row, inner)
            rows.append(labels | row)
            if inner:
                words = {at: value for at, value in row.items() if isinstance(value, str) or is_id(at[-1])}
                inner = [replace(each, path=(*run.path, *each.path)) for each in inner]
                _gather(
                    inner, labels | {(*run.path, *at): value for at, value in words.items()}, plain, tables
                )
    together: dict[object, list[_Run]] = {}
    for run in plain:
        together.setdefault(run.path[:-1] if run.keys else len(run.items), []).append(run)
    for first, *others in together.values():
        others += [
            run for run in outer if len(run.items) == len(first.items) and not (run.keys or first.keys)
        ]
        by_key: dict[object, Row] = {}
        for run in [first, *others]:
            for place, item in zip(run.keys or range(len(run.items)), run.items, strict=True):
                start = labels | {(_title_of(place),): place} if isinstance(place, str) else dict(labels)
                by_key.setdefault(place, start)[run.path or ("",)] = item
        tables.setdefault(first.path, []).extend(by_key.values())


def _records(run: _Run) -> list[tuple[str | None, Any]]:
    """The items of a run with their keys. One that is a list becomes a record under the columns' names."""
    items, names = run.items, run.names
    if not run.keys and all(
        isinstance(item, list) and not any(isinstance(x, dict | list) for x in item) for item in items
    ):
        if not names and all(isinstance(cell, str) and not cell[:1].isdigit() for cell in items[0]):
            names, items = items[0], items[1:]
        elif not names and len(items) < min(map(len, items)) / 2:
            items = [list(row) for row in zip(*items, strict=False)]  # A few long lists are columns.
    records = [
        {names[n] if n < len(names) else f"{_UNNAMED}{n}": cell for n, cell in enumerate(item)}
        if isinstance(item, list)
        else item
        for item in items
    ]
    return list(zip(run.keys or [None] * len(records), records, strict=True))


def _title_of(key: str) -> str:
    """Small whole numbers as keys only number the rows."""
    return _UNNAMED if key.isdigit() and len(key) < 4 else "date"


def _columns(rows: list[Row]) -> list[tuple[str, pa.Array]]:
    paths = list(dict.fromkeys(path for row in rows for path in row))
    limits.check_cells(len(paths) * len(rows))
    endings = Counter(path[-1] for path in paths)
    columns, size = [], 0
    for path in paths:
        texts = [
            value if isinstance(value := row.get(path), str) else "" if value is None else repr(value)
            for row in rows
        ]
        limits.check_unpacked(size := size + sum(map(len, texts)))
        name = path[-1] if endings[path[-1]] == 1 or len(path) == 1 else ".".join(path[-2:])
        columns.append(("" if name.startswith(_UNNAMED) else name, pa.array(texts, pa.string())))
    return columns


def _of_json_stat(cube: dict[str, Any]) -> list[tuple[str, Any]]:
    """JSON-stat lists a value for every combination of its dimensions, the last moving fastest."""
    limits.check_cells(math.prod(cube["size"]))
    values = cube["value"] if isinstance(cube["value"], dict) else dict(enumerate(cube["value"]))
    positions = np.unravel_index(np.array(list(map(int, values)), np.int64), cube["size"])
    columns = []
    for name, codes in zip(cube["id"], positions, strict=True):
        category = cube["dimension"][name]["category"]
        words, index = category.get("label", {}), category.get("index") or list(category["label"])
        order = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
        labels = [str(words.get(code, code)) for code in order]
        columns.append((name, pa.DictionaryArray.from_arrays(codes.astype(np.int32), labels)))
    return [*columns, ("value", ["" if value is None else str(value) for value in values.values()])]
