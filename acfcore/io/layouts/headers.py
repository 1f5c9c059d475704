"""Name the columns of a table, from the rows above its body or from its comments."""

import re
from collections import Counter

import numpy as np
import pyarrow as pa

from acfcore.io.grid import PREVIEW_ROWS, filled_down
from acfcore.io.kinds import Kind, kinds_in
from acfcore.io.layouts.body import Body
from acfcore.io.trail import Trail
from acfcore.io.vocabulary import is_time_word, names_time
from acfcore.phrases import counted

_MOST_HEADER_ROWS = 40
_LONGEST_NAME = 200
_UNIT = re.compile(
    r"[(\[].*[)\]]|[°º%‰].{0,3}|deg\w{0,8}|\d+[sdn]|\S{1,6}/\S{1,6}|[kmcµunhMG]?(m|g|s|l|L|V|A|W|Wh|Pa|Hz|J|bar)[²³23]?"
    r"|[CFK]|ft|in|mi|nmi|mph|kts?|knots|pp[mb]|cfs|psi|percent|pct|units?|USD|EUR|GBP|yr|mo|dy|hr|mn|sec|min"
)
# Lines that name one column each: by its number from 1, or in turn.
_NUMBERED = re.compile(r"(?im)^[#%/ \t]+(?:col(?:umn)?\.? ?)?[(\[]?(\d{1,3})[)\]]?[ \t:=.-]+([^\W\d].*)$")
_ATTRIBUTE = re.compile(r"""(?im)^@attribute\s+['"]?((?<=['"])[^'"\n]+|\S+)""")
_PLOTTED = re.compile(
    r"""(?m)^[@# \t]*(?:set )?(x|y|s\d{1,3})(?:axis)?[ \t]*(?:label|legend)[ \t:=]+"?([^"\n]+)"""
)
_LISTED = re.compile(r"(?i)^[#%/! \t]+(?:(columns?|fields|format|variables)(?: names)?\b[ \t:=]*)?(.*)")


def column_names(body: Body, header_row: int | None, trail: Trail) -> list[str]:
    """A name for each column, empty where the file gives none."""
    start = int(body.rows[0])
    row = _guess_row(body) if header_row is None else header_row - 1
    if header_row is None and (row < 0 or body.grid.is_comment[row]):
        declared = _from_comments(body)
        if declared and (row < 0 or (declared != _cells(body, row) and not _are_units(declared))):
            trail.choose("header_row", None, range(min(start + 2, PREVIEW_ROWS)))
            trail.note("The names come from the comments above the data.")
            return declared
    note_header(row, start, trail)
    if row < 0:
        return [""] * body.width
    names = _cells(body, row)
    # Under a merged heading, or where names repeat, the rows next to the header tell the columns apart.
    values = body.columns_of(Kind.NUMBER)
    if row + 1 < start and not all(names[column] for column in values[1:]):
        names = _filled_across(names)
    for other in [*range(row + 1, min(start, row + 4)), row - 1]:
        if other >= 0 and len({names[column] for column in values}) < len(values):
            more = _filled_across(_cells(body, other)) if other < row else _cells(body, other)
            pairs = zip(more, names, strict=True) if other < row else zip(names, more, strict=True)
            longer = [" ".join(filter(None, pair)) for pair in pairs]
            if len({longer[column] for column in values}) > len({names[column] for column in values}):
                names = [longer[n] if body.kinds[n] == Kind.NUMBER else name for n, name in enumerate(names)]
    for column, name in enumerate(_cells(body, start - 1) if row + 1 < start else []):
        if names_time(name) and not names_time(names[column]) and (column == 0 or not names[column]):
            names[column] = name
    return names


def note_header(row: int, start: int, trail: Trail) -> None:
    """Record the header row, or -1 for none, and the first row of data. Both count from 0."""
    trail.choose("header_row", row + 1, range(max(min(start + 2, PREVIEW_ROWS), row + 2)))
    if row < 0 and start:
        trail.note(f"Skipped {counted(start, 'row')} above the data; none of them names the columns.")
    elif start > 1:
        trail.note(f"The names come from row {row + 1:,}, and the data start in row {start + 1:,}.")


def distinct_names(names: list[str]) -> list[str]:
    """The names on one line each, with a number added to any that repeats."""
    names = [" ".join(name[:_LONGEST_NAME].split()) for name in names]
    seen, taken = Counter[str](), set(names)
    for position, name in enumerate(names):
        seen[name] += 1
        while seen[name] > 1 and names[position] in taken:
            names[position] = f"{name} ({seen[name]})"
            seen[name] += names[position] in taken
        taken.add(names[position])
    return names


def _guess_row(body: Body) -> int:
    grid, start = body.grid, int(body.rows[0])
    above = np.arange(max(0, start - _MOST_HEADER_ROWS), start)
    above = above[grid.filled[above] > 0]
    if not len(above) or grid.has_names:
        return 0 if grid.has_names else -1
    values = (body.columns_of(Kind.NUMBER) or body.columns_of(Kind.DATE))[:50]
    times = body.columns_of(Kind.DATE)[:1] or [0]
    kinds = kinds_in(grid, above, values[-1] + 1)
    merits = {}
    for row, row_kinds in zip(above.tolist(), kinds, strict=True):
        cells = _cells(body, row)
        named = [cells[column] for column in values if cells[column] and row_kinds[column] != Kind.MISSING]
        if named and _may_be_header(body, row, start):
            over_dates = is_time_word(cells[times[0]]) and body.width > 1
            wordy = bool((row_kinds[values] > Kind.NUMBER).any()) or row == above[-1]
            varied = len(set(named)) * 2 > len(values) or (over_dates and wordy and len(named) == len(values))
            is_whole = all(cells[column] for column in body.columns_of(Kind.TEXT)[:50])
            merits[row] = (
                len(named) * 2 > len(values),
                wordy,
                not _are_units(named),
                varied,
                varied and over_dates,
                is_whole,
            )
    if not merits:
        return int(above[-1]) if len(above) == 1 and _is_short_header(body, int(above[-1])) else -1
    best = [row for row, merit in merits.items() if merit == max(merits.values())]
    # Of equals take the top of the last unbroken stack, as units and codes come under the names.
    if merits[best[-1]][4]:
        return next(row for row in best if best[-1] - row == len(best) - 1 - best.index(row))
    if body.width == 1 or grid.is_comment[best[-1]]:
        return best[-1]
    return next(row for row in best if grid.filled[row : best[-1]].all() and not grid.is_comment[row])


def _are_units(names: list[str]) -> bool:
    return sum(_UNIT.fullmatch(name[:40]) is not None for name in names) * 2 > len(names)


def _may_be_header(body: Body, row: int, start: int) -> bool:
    """Split on spaces or behind a comment sign, a sentence has cells too, but not one for each column."""
    grid = body.grid
    if grid.separator != "space" and not grid.is_comment[row]:
        return True
    width, usual = len(_own_cells(body, row)), int(np.median(grid.widths[body.rows[:100]]))
    if grid.is_comment[row]:
        return width == usual and start - row <= 3 and len(grid.line(row)) < 25 * width
    return usual - 1 - _has_split_dates(body) <= width <= max(usual, body.width) and start - row <= 4


def _is_short_header(body: Body, row: int) -> bool:
    return body.grid.separator != "space" and not body.grid.is_comment[row] and body.width > 1


def _own_cells(body: Body, row: int) -> list[str]:
    cells = body.grid.row(row, body.width + 2)
    if body.grid.is_comment[row]:
        cells[0] = cells[0].lstrip("#/% ")
        return cells[1:] if not cells[0] and body.grid.separator == "space" else cells
    return cells


def _cells(body: Body, row: int) -> list[str]:
    """A row's cells, one for each column. R writes no name over its row names, so those shift right."""
    cells = _own_cells(body, row)
    usual = int(body.grid.widths[body.rows[:20]].max())
    used = int(np.flatnonzero(body.kinds)[-1]) + 1
    if len(cells) == used - 1 == usual - 1 and body.grid.separator:
        if body.kinds[1] == Kind.CLOCK:
            cells.insert(1, "")
        elif _has_row_names(body) and not (names_time(cells[0]) and body.kinds[0] == Kind.DATE):
            cells.insert(0, "")
    elif len(cells) == used - 2 and _has_split_dates(body):
        cells = ["", "", *cells]
    if body.grid.separator == "space":
        cells = [cell.rstrip(",") for cell in cells]
    cells = [cell[:_LONGEST_NAME] for cell in cells]
    return (cells + [""] * body.width)[: body.width]


def _has_split_dates(body: Body) -> bool:
    """Whether rows open with 'Jan 1974' or '1974 Q1', cut in two at the space."""
    return body.grid.separator == "space" and Kind.SEASON in body.kinds[:2]


def _has_row_names(body: Body) -> bool:
    first = body.grid.column(0, body.rows[:20]).to_pylist()
    if body.kinds[0] != Kind.NUMBER:
        return True
    counts = [int(text) for text in first if text.isascii() and text.isdigit() and len(text) < 10]
    return len(counts) > len(first) / 2 and bool((np.diff(counts) > 0).all())


def _filled_across(cells: list[str]) -> list[str]:
    return list(filled_down(pa.array(cells, pa.string())).to_pylist())


def _from_comments(body: Body) -> list[str]:
    """The names that comments or plotting commands above the data give to its columns, if any."""
    lines = [line[:1000] for line in body.grid.preamble.split("\n")[: body.rows[0]]]
    text, width = "\n".join(lines), int(np.flatnonzero(body.kinds)[-1]) + 1
    numbered = {int(number): re.split(r"\s{2,}", name)[0] for number, name in _NUMBERED.findall(text)}
    plotted = dict(_PLOTTED.findall(text))
    legends = [
        plotted.get(f"s{n}", plotted.get("y", "") if width <= 2 else "") for n in range(max(1, width - 1))
    ]
    found = [_ATTRIBUTE.findall(text), [numbered.get(n + 1, "") for n in range(len(numbered))]]
    found.append([plotted.get("x", ""), *legends][-width:] if any(legends) else [])
    for distance, line in enumerate(reversed(lines)):
        if (listed := _LISTED.match(line)) and (listed[1] or distance < 3):
            # A unit in brackets stays with the name before it.
            for between in (r"\s*[,;|\t]\s*", r"\s{2,}", r"\s+(?![(\[])"):
                names = re.split(between, listed[2].strip())
                if listed[1] or (width > 1 and all(re.match(r"[^\W\d].{0,30}$", name) for name in names)):
                    found.append(names)
    return next((names + [""] * (body.width - width) for names in found if len(names) == width), [])
