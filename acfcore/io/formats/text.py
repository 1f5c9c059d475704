"""Find what separates the cells of a text, and split it into a grid."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.arrays import IntArray
from acfcore.io.grid import Cells, Grid, flattened, lengths, matches, spread
from acfcore.io.kinds import Kind, kinds_of
from acfcore.io.limits import check_cells, no_series
from acfcore.io.numbers import parse_numbers
from acfcore.io.options import SEPARATORS
from acfcore.io.trail import Trail, quoted

_SAMPLE = 120
_PREAMBLE = 2**15
_LONGEST_LINE = 3000
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.IGNORECASE)
_PASTED_LIST = re.compile(r"\s*(?:(?:np\.)?array\(\[|c\(|\[)([-+\d\s.,eENAanul]+)(?:\]\)|\)|\])\s*")
_PRINTED = r"^#[#>] "
_QUOTED = r'^"((?:[^"]|"")*)"[,;]*$'
_LOG_LINES = (
    r"^\[?(\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d[\d:.,]*(?:Z| ?[-+]\d\d:?\d\d)?)]?"
    r"[\s:|-]+(\W?\pL{2}.* \pL{2}.*)",
    r"^\S+ \S+ \S+ \[(\d\d/\w{3}/\d{4}:[\d:]+ [-+]\d{4})] (.*)",
)
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|svg))", re.IGNORECASE)
Pieces = tuple[list[Cells], IntArray]

_BATCH = 20_000
_MOST_ALIGNED = 100_000
_STRAY_QUOTE = "A quotation mark is left open or out of place, so each line was read as a row of its own."
_NOT_ALIGNED = (
    "Some rows have fewer cells than the rest, and the table is too large to line them up by position, so "
    "their cells fill the first columns. If blanks stand for missing values, save the file with commas."
)


def text_grid(text: str, separator: str | None, trail: Trail) -> Grid:
    """The cells of a text, split on the separator given, declared in a 'sep=' line, or found."""
    if _MARKUP.match(text[:200]):
        raise no_series("the file is a web page or XML, which needs saving as CSV first")
    if pasted := _PASTED_LIST.fullmatch(text):
        text = "\n".join(pasted[1].replace(",", " ").split(maxsplit=10**7))
    if declared := _DECLARED.match(text):
        separator = separator or next(
            (word for word, mark in SEPARATORS.items() if mark == declared[1]), None
        )
        text = text[declared.end() - 1 :]
    lines = _unwrapped(lines_of(text))
    options, doubt = list(SEPARATORS), None
    if separator is None:
        separator, rival, doubt = _guess(lines)
        options.sort(key=lambda word: word != rival)
        if separator in ("space", "none") and (events := _logged(lines)) is not None:
            trail.note("Each line was read as a time and a message, as in a program's log.")
            lines, separator = events, "tab"
    trail.choose("separator", separator, options, doubt)
    grid = split(lines, separator)
    trail.note(*filter(None, [grid.note]))
    return replace(grid, preamble=text[:_PREAMBLE])


def _unwrapped(lines: Cells) -> Cells:
    """Without the quotes that a spreadsheet puts around whole lines, or the '##' before printed output."""
    sample = lines.take(spread(len(lines), _SAMPLE))
    sample = pc.utf8_slice_codeunits(sample.filter(lengths(sample) > 0), 0, _LONGEST_LINE)
    if not len(sample):
        return lines
    if matches(sample, _PRINTED).mean() > 0.9 and not matches(lines, r"^\s*[-\d]").any():
        return pc.replace_substring_regex(lines, _PRINTED, "")
    if matches(sample, _QUOTED).mean() > 0.9:
        inner = pc.replace_substring_regex(sample, _QUOTED, r"\1")
        if np.mean(kinds_of(inner) == Kind.NUMBER) < 0.5:
            return pc.replace_substring(pc.replace_substring_regex(lines, _QUOTED, r"\1"), '""', '"')
    return lines


def _logged(lines: Cells) -> Cells | None:
    """If the lines are a program's log, each as its time, a tab and its message."""
    sample = pc.utf8_slice_codeunits(lines.take(spread(len(lines), _SAMPLE)), 0, _LONGEST_LINE)
    for pattern in _LOG_LINES:
        found = sample.filter(matches(sample, pattern))
        # Lines that all have one number of words are a table, unless brackets set their times apart.
        if len(found) > len(sample) / 2 and ("[" in found[0].as_py() or not _is_even(found, "space")):
            return pc.replace_substring_regex(pc.replace_substring(lines, "\t", " "), pattern, "\\1\t- \\2")
    return None


def _guess(lines: Cells) -> tuple[str, str | None, str | None]:
    """The separator, with its rival and a note if the matter stays open."""
    sample = _with_digits(lines.take(spread(len(lines), 20 * _SAMPLE)))
    sample = sample.take(spread(len(sample), _SAMPLE))
    if not len(sample):
        return "none", None, None
    scores = {}
    for word, mark in SEPARATORS.items():
        if (
            word == "none"
            or matches(sample, re.escape(mark) if word != "space" else r"\S\s+\S").mean() >= 0.3
        ):
            grid = split(sample, word)
            if word == "none" or np.mean(grid.widths > 1) >= 0.3:
                scores[word] = _score(grid)
    if "comma" in scores and matches(sample, r"^[-\d.]+,\pL").mean() > 0.8:
        scores["none"] = 0  # The word in 12,tea is no unit.
    best = max(scores, key=lambda word: scores[word])
    # Tabs and semicolons are never part of a number, and spaces are in many things.
    margins = {"tab": 0.35, "semicolon": 0.35, "pipe": 0.35, "comma": 0.1, "space": 0.02, "none": 0}
    best = next(
        word
        for word, score in scores.items()
        if score >= scores[best] - margins[word] and (score or word == best)
    )
    # Text that was lined up by hand mixes tabs with spaces.
    if (
        best == "tab"
        and scores.get("space", 0) > scores["tab"]
        and _is_even(sample, "space") > _is_even(sample, "tab")
    ):
        return "space", None, None
    if best in ("comma", "space") and scores["none"] >= max(0.8, scores[best] - 0.02):
        return _one_column_or_two(lines, sample, best)
    return best, None, None


def _is_even(lines: Cells, separator: str) -> bool:
    widths = split(lines, separator).widths
    return bool(np.mean(widths == np.median(widths)) >= 0.9)


def _with_digits(lines: Cells) -> Cells:
    lines = pc.utf8_slice_codeunits(lines, 0, _LONGEST_LINE)
    return lines.filter(
        matches(lines, r"\d") & ~matches(lines, r'^\s*"?(#($|[^\dN])|//|@(\s|(?i:attribute)))')
    )


def _score(grid: Grid) -> float:
    """Half for the share of lines that yield a number, half for the share of text that is understood."""
    kinds, sizes = kinds_of(grid.cells)[:-1], lengths(grid.cells)[:-1]
    numbers = np.add.reduceat(kinds == Kind.NUMBER, grid.starts) > 0
    understood = np.add.reduceat(sizes * (kinds != Kind.TEXT), grid.starts)
    share = understood / np.maximum(np.add.reduceat(sizes, grid.starts), 1)
    # Splitting the words of a label frees its digits too, but seldom into rows of one length.
    even = np.mean(grid.widths == np.median(grid.widths)) if share.mean() < 0.9 else 1
    return float((numbers.mean() + share.mean()) / 2 * (0.7 + 0.3 * even))


def _one_column_or_two(lines: Cells, sample: Cells, separator: str) -> tuple[str, str | None, str | None]:
    """Each line, such as 1,5 or 1 234, is one number and is also two."""
    head = lines[:200].filter(lengths(pc.utf8_trim_whitespace(lines[:200])) > 0)
    head = pc.utf8_slice_codeunits(head, 0, _LONGEST_LINE)
    is_number = kinds_of(split(head, "none").cells)[:-1] == Kind.NUMBER
    first = int((is_number & ~matches(head, "^,0$")).argmax())  # pandas heads an unnamed series so.
    parts = split(sample, separator)
    if np.ptp(parts.widths) or (kinds_of(parts.cells)[:-1] != Kind.NUMBER).mean() > 0.2:
        return "none", None, None
    leading = split(head.filter(is_number), separator)
    texts = leading.column(0, np.arange(len(leading)))
    strides = np.diff(parse_numbers(texts).values)
    counts = len(strides) > 1 and max(np.mean(strides == 1), np.mean(strides == -1)) > 0.9
    header = split(head[first - 1 : first], separator) if first else None
    if header is not None and header.widths[0] == 1 and not counts:
        return "none", None, None
    padded = matches(parts.cells, r"^0\d").any()
    named = header is not None and header.widths[0] == parts.widths[0]
    if named and (counts or not (padded or matches(head[first - 1 : first], ", ").any())):
        return separator, None, None
    apart = counts or (separator == "space" and not padded and not matches(sample, ",").any())
    taken, other = ("separate cells", "one number")[:: 1 if apart else -1]
    doubt = (
        f"Lines such as {quoted(sample[0])} were read as {taken}. If each is {other}, change the separator."
    )
    return (separator, "none", doubt) if apart else ("none", separator, doubt)


def lines_of(text: str) -> Cells:
    check_cells(text.count("\n"))
    return pc.split_pattern(pa.array([text.rstrip("\n")]), "\n").flatten()


def split(lines: Cells, separator: str) -> Grid:
    """The grid that this separator makes. Arrow splits the lines after the last one with intricate quotes."""
    if separator == "none":
        return Grid.of([_unquoted(pc.utf8_trim_whitespace(lines))], np.ones(len(lines)), separator)
    mark = SEPARATORS[separator]
    if separator == "space":
        return _split_on_spaces(lines)
    check_cells(len(lines) + pc.sum(pc.count_substring(lines, mark)).as_py())
    return _grid(lines, mark, separator)


def split_plainly(lines: Cells, mark: str) -> Pieces:
    """The fast path, for lines whose quotes hold no separator and no other quote."""
    rows = pc.split_pattern(lines, mark)
    return [_unquoted(rows.flatten())], rows.value_lengths().to_numpy()


def split_with_quotes(lines: Cells, mark: str) -> tuple[Pieces, str | None]:
    """The general path. A quote left open must not swallow the rows below, so then each line stands alone."""
    try:
        return _collected(csv.reader(_each(lines), delimiter=mark, skipinitialspace=True, strict=True)), None
    except csv.Error:
        return _collected(_alone(line[:-1], mark) for line in _each(lines)), _STRAY_QUOTE


def _grid(lines: Cells, mark: str, separator: str) -> Grid:
    cut = 0
    if _has_quotes(lines):
        cell = f'(?: *"[^"\\{mark}]*"|[^"\\{mark}]*)' if mark != " " else '(?:"[^" ]*"|[^" ]*)'
        intricate = np.flatnonzero(~matches(lines, f"^{cell}(?:\\{mark}{cell})*$"))
        cut = int(intricate[-1]) + 1 if len(intricate) else 0
    (head, head_widths), note = split_with_quotes(lines[:cut], mark)
    tail, tail_widths = split_plainly(lines[cut:], mark)
    return replace(Grid.of(head + tail, np.concatenate([head_widths, tail_widths]), separator), note=note)


def _has_quotes(cells: Cells) -> bool:
    data = cells.buffers()[2]
    return data is not None and b'"' in data.to_pybytes()


def _unquoted(cells: Cells) -> Cells:
    return pc.ascii_trim(cells, '" ') if _has_quotes(cells) else cells


def _each(lines: Cells) -> Iterator[str]:
    for start in range(0, len(lines), _BATCH):
        yield from (line + "\n" for line in lines[start : start + _BATCH].to_pylist())


def _alone(line: str, mark: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    except csv.Error:  # A cell past the csv module's size limit.
        return line.split(mark)


def _collected(rows: Iterator[list[str]]) -> Pieces:
    pieces = []
    widths: list[int] = []
    while batch := [row or [""] for row in islice(rows, _BATCH)]:
        pieces.append(flattened(batch))
        widths += map(len, batch)
    return pieces, np.array(widths, np.int64)


def _split_on_spaces(lines: Cells) -> Grid:
    # In fixed-width text a long negative number leaves no space before it, as in 12.5-999.9.
    trimmed = pc.ascii_trim_whitespace(pc.replace_substring_regex(lines, r"(\d)(-\d*\.)", r"\1 \2"))
    check_cells(len(lines) + pc.sum(pc.count_substring_regex(trimmed, r"\s+")).as_py())
    if _has_quotes(lines):
        return _grid(pc.replace_substring_regex(trimmed, r"\s+", " "), " ", "space")
    rows = pc.ascii_split_whitespace(trimmed)
    grid = Grid.of([rows.flatten()], rows.value_lengths().to_numpy(), "space")
    return _aligned(grid, lines)


def _aligned(grid: Grid, lines: Cells) -> Grid:
    """In fixed-width text a blank leaves no cell, so put the cells of short rows under their own columns."""
    rows = np.flatnonzero(matches(lines, r"^\s*[-+.]?\d") & ~grid.is_comment)
    if len(rows) < 3:
        return grid
    counts = np.bincount(grid.widths[rows])
    width = int(np.flatnonzero(counts >= counts.max() / 4)[-1])
    short, full = rows[grid.widths[rows] < width], rows[grid.widths[rows] == width]
    if not len(short):
        return grid
    if len(rows) > _MOST_ALIGNED or len(grid.cells) > 10 * _MOST_ALIGNED or width > 200:
        # A short last row is only where the numbers ran out.
        return replace(grid, note=_NOT_ALIGNED) if short[0] < rows[-1] else grid
    check_cells(len(grid) * width)
    spans = np.array([s for s in map(_spans, lines.take(full[:200]).to_pylist()) if len(s) == width])
    if not len(spans) or (spans[:, 1:, 0].min(0) < spans[:, :-1, 1].max(0)).any():
        return grid
    edges = (spans[:, 1:, 0].min(0) + spans[:, :-1, 1].max(0)) / 2
    cells = [grid.row(row) for row in range(len(grid))]
    for row, line in zip(short, lines.take(short).to_pylist(), strict=True):
        columns = np.searchsorted(edges, [(start + end) / 2 for start, end in _spans(line)])
        if len(columns) == len(cells[row]) and (np.diff(columns) > 0).all():
            placed = dict(zip(columns.tolist(), cells[row], strict=True))
            cells[row] = [placed.get(column, "") for column in range(columns[-1] + 1)]
    return Grid.of([flattened(cells)], [len(row) for row in cells], "space")


def _spans(line: str) -> list[tuple[int, int]]:
    return [word.span() for word in re.finditer(r"\S+", line.expandtabs(), re.ASCII)]
