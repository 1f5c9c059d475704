"""Find the labels under which several series are stacked in the same columns."""

import numpy as np
import pandas as pd

from acfcore.io.grid import Cells, Integers, filled_down, is_worded, joined, lengths
from acfcore.io.kinds import Kind
from acfcore.io.layouts.body import Body
from acfcore.io.layouts.records import Groups
from acfcore.io.limits import FEWEST_VALUES, check_series
from acfcore.io.words import is_time_word, word_set, words_of

_ID_WORDS = word_set(
    "id code key symbol ticker series station site sensor device meter store shop item product country "
    "region geo state city location variable indicator group name subject unit firm company dept "
    "receipt invoice order ticket transaction txn incident customer user monitor poc uuid ref"
)
_MOST_CANDIDATES = 30


def find_groups(
    body: Body, header: list[str], rows: Integers, times: Integers | None, taken: list[int]
) -> tuple[Groups, list[int]] | None:
    """The groups of these rows of the body, and the columns that label them.

    `times` is anything that tells the times of the rows apart. Columns that are `taken` hold dates.
    """
    repeats = 0 if times is None else _repeats(times)
    labels = {}
    for column in _candidates(body, header, taken, repeats > 0):
        cells = body.grid.column(column, body.rows[rows])
        cells = filled_down(cells) if np.mean(lengths(cells) == 0) > 0.5 and lengths(cells)[0] else cells
        codes = _codes(cells)
        if 0 < codes.max() < len(rows) / (FEWEST_VALUES - 1):
            labels[column] = (cells, codes)
    codes_of = {column: codes for column, (_, codes) in labels.items()}
    worded = {column for column, (cells, _) in labels.items() if is_worded(cells)}
    keys = _keys(codes_of, worded, times, body, header) if repeats and times is not None else []
    if not keys:
        blocks = [
            n
            for n in labels
            if is_id(header[n]) and _in_blocks(codes_of[n]) and codes_of[n].max() * 8 < len(rows)
        ]
        keys = blocks[:1]
    if not keys:
        return None
    names = joined(
        [_named(labels[key][0], header[key], body.kinds[key]) for key in keys], ", "
    ).dictionary_encode()
    check_series(len(names.dictionary))
    texts = [name.strip(", ") for name in names.dictionary.to_pylist()]
    return Groups(names.indices.to_numpy().astype(np.int64), texts), keys


def is_id(name: str) -> bool:
    words = words_of(name)
    return bool(words) and (
        words[-1] in _ID_WORDS or (words[0] in _ID_WORDS and words[-1] in ("no", "nbr", "number"))
    )


def _candidates(body: Body, header: list[str], taken: list[int], repeats: bool) -> list[int]:
    numbers = [column for column in body.columns_of(Kind.NUMBER)[:200] if column not in taken]
    # The last column of numbers is the values, whatever its name.
    coded = [
        column for column in numbers[:-1] if is_id(header[column]) or (repeats and column in numbers[:3])
    ]
    worded = [column for column in body.columns_of(Kind.TEXT, Kind.SEASON)[:200] if column not in taken]
    # The hours of a day or the seasons of a year are one series, even where they cannot be read as times.
    labels = [n for n in worded + coded if is_id(header[n]) or (repeats and not is_time_word(header[n]))]
    return labels[:_MOST_CANDIDATES]


def _codes(cells: Cells) -> Integers:
    return np.asarray(cells.dictionary_encode().indices.to_numpy(), np.int64)


def _repeats(keys: Integers) -> int:
    return 0 if (keys[1:] > keys[:-1]).all() else len(keys) - len(pd.unique(keys))


def _in_blocks(codes: Integers) -> bool:
    return bool(np.count_nonzero(np.diff(codes)) == codes.max())


def _keys(
    codes: dict[int, Integers], worded: set[int], times: Integers, body: Body, header: list[str]
) -> list[int]:
    """Add the label that removes most repeats for the groups it makes, until hardly any are left."""
    cells, group = pd.factorize(times)[0], np.zeros(len(times), np.int64)
    first = left = _repeats(cells)
    keys: list[int] = []
    while left and len(keys) < 8:
        worth = {}
        for column, code in codes.items():
            size = int(code.max()) + 1
            gain = (len(times) - _repeats(cells * size + code)) / (len(times) - left)
            cost = len(pd.unique(group * size + code)) / (group.max() + 1)
            sure = body.kinds[column] != Kind.NUMBER or is_id(header[column])
            # A true label multiplies the groups no faster than it frees rows, unless its series are short.
            if gain > 1 and cost > 1 and np.log(gain) / np.log(cost) > (0.02 if sure else 0.7):
                worth[column] = (sure, round(float(np.log(gain) / np.log(cost)), 1), column in worded, gain)
        if not worth:
            break
        keys.append(max(worth, key=lambda column: worth[column]))
        code = codes[keys[-1]]
        cells, group = (pd.factorize(known * (code.max() + 1) + code)[0] for known in (cells, group))
        left = _repeats(cells)
    long_enough = len(times) >= (FEWEST_VALUES - 1) * (group.max() + 1)
    common = first >= 0.1 * len(times) or _in_blocks(group)
    if not (long_enough and common and left < 0.5 * first):
        return []
    # Labels named as such still part the series when a time comes twice within one of them.
    return sorted(keys) if left <= 0.05 * first else [key for key in keys if is_id(header[key])][:1]


def _named(cells: Cells, name: str, kind: int) -> Cells:
    """A bare number says little as a name, so 3 becomes 'store 3'."""
    return joined([name, cells]) if kind == Kind.NUMBER and name else cells
