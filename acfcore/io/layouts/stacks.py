"""Find the labels under which several series are stacked in the same columns."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from acfcore.arrays import IntArray
from acfcore.io.grid import Cells, filled_down, is_worded, joined, lengths
from acfcore.io.kinds import Kind
from acfcore.io.layouts.body import Body
from acfcore.io.layouts.records import Groups
from acfcore.io.limits import FEWEST_VALUES, check_series
from acfcore.io.trail import Trail, quoted
from acfcore.io.vocabulary import is_time_word, word_set, words_of

_ID_WORDS = word_set(
    "id code key symbol ticker series station site sensor device meter store shop item product country "
    "region geo state city location variable indicator group name subject unit firm company dept "
    "receipt invoice order ticket transaction txn incident customer user monitor poc uuid ref"
)
_MOST_CANDIDATES = 30
_MOST_SOURCES = 12
_LONGEST_LABEL = 200
# Spaces, control signs, and what is left of terminal colours, HTML and Markdown.
_UNSEEN = r"\x1b\[[\d;]*m|</?\w+ ?/?>|&nbsp;|[\pZ\pC*`\x{FFFD}]"


def find_groups(
    body: Body, header: list[str], rows: IntArray, times: IntArray | None, taken: list[int], trail: Trail
) -> tuple[Groups, list[int]] | None:
    """The groups of these rows of the body, and the columns that label them.

    `times` is anything that tells the times of the rows apart. Columns that are `taken` hold dates.
    """
    repeats = 0 if times is None else _repeats(times)
    labels, own = {}, dict[int, Trail]()
    for column in _candidates(body, header, taken, repeats > 0):
        cells = body.grid.column(column, body.rows[rows])
        cells = filled_down(cells) if np.mean(lengths(cells) == 0) > 0.5 and lengths(cells)[0] else cells
        cells = _spelt_alike(cells, times, own.setdefault(column, Trail()))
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
            if is_id(header[n])
            and _in_blocks(codes_of[n])
            and (codes_of[n].max() * 8 < len(rows) or header[n] == "series")
        ]
        keys = blocks[:1] or [n for n in labels if is_id(header[n]) and _take_turns(codes_of[n], times)][:1]
    if not keys:
        return None
    trail.note(*(note for key in keys for note in own[key].notes))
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
    coded = [n for n in numbers[:-1] if is_id(header[n]) or (repeats and n in numbers[:10])]
    worded = [column for column in body.columns_of(Kind.TEXT, Kind.SEASON)[:200] if column not in taken]
    # The hours of a day or the seasons of a year are one series, even where they cannot be read as times.
    labels = [n for n in worded + coded if is_id(header[n]) or (repeats and not is_time_word(header[n]))]
    return labels[:_MOST_CANDIDATES]


def _spelt_alike(cells: Cells, times: IntArray | None, trail: Trail) -> Cells:
    """Labels that differ only in spaces or case get their commonest spelling, unless their times overlap."""
    encoded = pc.utf8_slice_codeunits(cells, 0, _LONGEST_LABEL).dictionary_encode()
    labels, codes = encoded.dictionary, encoded.indices.to_numpy()
    folded = _codes(pc.utf8_lower(pc.replace_substring_regex(labels, _UNSEEN, "")))
    if folded.max() + 1 == len(labels):
        return labels.take(codes)
    if times is not None:
        moments = pd.factorize(times)[0] * len(labels)
        if _repeats(moments + folded[codes]) > _repeats(moments + codes) + 0.02 * len(codes):
            return labels.take(codes)
    usual = pd.Series(np.bincount(codes)).groupby(folded).idxmax().to_numpy()[folded]
    odd = int(np.flatnonzero(usual != np.arange(len(labels)))[0])
    trail.note(
        f"Labels that differ only in spaces or capitals were taken as one, such as {quoted(labels[odd])}."
    )
    return labels.take(usual[codes])


def _take_turns(codes: IntArray, times: IntArray | None) -> bool:
    """Whether a few sources write to one file, each at its own times."""
    return times is not None and bool(codes.max() < _MOST_SOURCES and np.median(np.bincount(codes)) >= 10)


def _codes(cells: Cells) -> IntArray:
    return np.asarray(cells.dictionary_encode().indices.to_numpy(), np.int64)


def _repeats(keys: IntArray) -> int:
    return 0 if (keys[1:] > keys[:-1]).all() else len(keys) - len(pd.unique(keys))


def _in_blocks(codes: IntArray) -> bool:
    return bool(np.count_nonzero(np.diff(codes)) == codes.max())


def _keys(
    codes: dict[int, IntArray], worded: set[int], times: IntArray, body: Body, header: list[str]
) -> list[int]:
    """Add the label that removes most repeats for the groups it makes, until hardly any are left."""
    cells, group = pd.factorize(times)[0], np.zeros(len(times), np.int64)
    first = left = _repeats(cells)
    keys: list[int] = []
    while left and len(keys) < 8:
        worth = {}
        for column, code in codes.items():
            size = int(code.max()) + 1
            still = _repeats(cells * size + code)
            gain = (len(times) - still) / (len(times) - left)
            cost = len(pd.unique(group * size + code)) / (group.max() + 1)
            sure = body.kinds[column] != Kind.NUMBER or is_id(header[column])
            # A measurement of so few values would leave some of the repeats by chance.
            sure = sure or (size <= _MOST_SOURCES and left >= 4 * size and still == 0)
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
    common = first >= 0.1 * len(times) or (first >= 8 and not left) or _in_blocks(group)
    if not (long_enough and common and left < 0.5 * first):
        return []
    # Labels named as such still part the series when a time comes twice within one of them.
    return sorted(keys) if left <= 0.05 * first else [key for key in keys if is_id(header[key])][:1]


def _named(cells: Cells, name: str, kind: int) -> Cells:
    """A bare number says little as a name, so 3 becomes 'store 3'."""
    return joined([name[:_LONGEST_LABEL], cells]) if kind == Kind.NUMBER and name else cells
