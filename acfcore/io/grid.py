"""Rows of text cells, whatever the container. Rows may differ in length."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike, NDArray

from acfcore.arrays import BoolArray, IntArray
from acfcore.io.limits import check_cells, check_unpacked

Cells: TypeAlias = pa.StringArray

PREVIEW_ROWS, PREVIEW_COLUMNS, PREVIEW_LETTERS = 30, 30, 80


@dataclass(frozen=True, eq=False)
class Grid:
    """All cells in reading order, trimmed, then one empty cell that stands for any that a row lacks.

    One flat array keeps the work vectorised for tall and for wide files alike. `separator` is None unless the
    cells were split from text, and `has_names` is true where the container itself names the columns.
    `preamble` is the start of a text as it was written, where comments may name them. `note` tells what
    had to be assumed in splitting it.
    """

    cells: Cells
    widths: IntArray
    separator: str | None = None
    has_names: bool = False
    preamble: str = ""
    note: str | None = None

    @classmethod
    def of(
        cls, pieces: Sequence[Cells], widths: ArrayLike, separator: str | None = None, has_names: bool = False
    ) -> "Grid":
        cells = pc.utf8_trim_whitespace(pa.concat_arrays([*pieces, pa.array([""])]))
        return cls(_narrowed(cells), np.asarray(widths, np.int64), separator, has_names)

    def __len__(self) -> int:
        return len(self.widths)

    @cached_property
    def starts(self) -> IntArray:
        return np.cumsum(self.widths) - self.widths

    @cached_property
    def filled(self) -> IntArray:
        """How many cells of each row are not empty."""
        running = np.zeros(len(self.cells) + 1, np.int32)
        np.cumsum(lengths(self.cells) > 0, out=running[1:])
        return np.asarray(running[self.starts + self.widths] - running[self.starts], np.int64)

    @cached_property
    def is_comment(self) -> BoolArray:
        """Rows that open with a comment sign. '#N/A' and '#1' are cells, not comments."""
        offsets, data = buffers(self.cells)
        comments = np.zeros(len(self), bool)
        if len(data):
            rows = np.flatnonzero(np.isin(data.take(offsets[self.starts], mode="clip"), list(b"#/%@")))
            first = self.column(0, rows)
            sign = matches(
                first, r"^(#($|\D)|//|%($|[\s%])|@($|\s|(?i:type|relation|attribute|data|with|target)\b))"
            )
            comments[rows] = sign & ~matches(first, r"^#([A-Z/0]+[!?]|N/[AD]|NV|#+)$")
        return comments

    @cached_property
    def content_rows(self) -> IntArray:
        """The rows that are neither blank nor comments."""
        return np.flatnonzero((self.filled > 0) & ~self.is_comment)

    def at(self, rows: ArrayLike, columns: ArrayLike) -> Cells:
        """The cells at these rows and columns, which broadcast against each other."""
        rows, columns = np.asarray(rows, np.int64), np.asarray(columns, np.int64)
        check_cells(np.broadcast(rows, columns).size)
        positions = self.starts[rows] + columns
        positions = np.where(columns < self.widths[rows], positions, len(self.cells) - 1)
        return self.cells.take(positions.ravel())

    def column(self, column: int, rows: ArrayLike) -> Cells:
        return self.at(rows, column)

    def by_row(self, rows: ArrayLike, columns: ArrayLike) -> Cells:
        return self.at(np.reshape(rows, (-1, 1)), columns)

    def by_column(self, rows: ArrayLike, columns: ArrayLike) -> Cells:
        return self.at(rows, np.reshape(columns, (-1, 1)))

    def row(self, row: int, most: int | None = None) -> list[str]:
        return list(self.cells.slice(self.starts[row], self.widths[row])[:most].to_pylist())

    def line(self, row: int) -> str:
        """The start of a row as text, for a note."""
        return " ".join(filter(None, self.row(row, PREVIEW_COLUMNS)))

    def preview(self) -> pd.DataFrame:
        """The top left corner, with rows and columns numbered from 1."""
        rows = [
            [cell[:PREVIEW_LETTERS] for cell in self.row(row, PREVIEW_COLUMNS)]
            for row in range(min(len(self), PREVIEW_ROWS))
        ]
        width = max(map(len, rows))
        numbers = pd.RangeIndex(1, len(rows) + 1, name="row")
        padded = [row + [""] * (width - len(row)) for row in rows]
        return pd.DataFrame(padded, numbers, [str(n + 1) for n in range(width)], dtype="str")


class Sheet(NamedTuple):
    """One table of a file. The only table of a format that holds just one has no name.

    `period` is a seasonal period that the file states, and `note` tells what its parser had to assume.
    """

    name: str | None
    grid: Grid
    is_hidden: bool = False
    period: int | None = None
    note: str | None = None


def _narrowed(cells: Cells) -> Cells:
    """East Asian keyboards type full-width digits and signs. Cells made of those get the usual ones."""
    if buffers(cells)[1].max(initial=0) < 0xEF:  # the first byte of every full-width character
        return cells
    wide = np.flatnonzero(
        matches(cells, r"^[ -~−！-～年第令和平成昭]*[０-９][ -~−！-～年月日時分第四半期季度]*$")
    )
    order = np.arange(len(cells))
    order[wide] = len(cells) + np.arange(len(wide))
    return pa.concat_arrays([cells, pc.utf8_normalize(cells.take(wide), "NFKC")]).take(order)


def flattened(rows: Iterable[Sequence[str]]) -> Cells:
    return pa.array(list(chain.from_iterable(rows)), pa.string())


def buffers(cells: Cells) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """Where each cell starts, and the bytes of them all, without a copy."""
    _, offset_buffer, data_buffer = cells.buffers()
    offsets = np.frombuffer(offset_buffer, np.int32)[cells.offset : cells.offset + len(cells) + 1]
    data = np.frombuffer(data_buffer or b"", np.uint8)[offsets[0] : offsets[-1]]
    return offsets - offsets[0] if offsets[0] else offsets, data


def lengths(cells: Cells) -> NDArray[np.int32]:
    return np.diff(buffers(cells)[0])


def matches(cells: Cells, pattern: str) -> BoolArray:
    """Which cells hold the pattern. Arrow's RE2 takes linear time whatever the text."""
    return np.asarray(pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False), bool)


def joined(columns: Sequence[Cells], between: str = " ") -> Cells:
    return pc.utf8_trim_whitespace(pc.binary_join_element_wise(*columns, between))


def filled_down(cells: Cells) -> Cells:
    """Each empty cell takes the text before it, as under a merged heading."""
    sources = np.maximum.accumulate(np.where(lengths(cells) > 0, np.arange(len(cells)), 0))
    check_unpacked(int(lengths(cells)[sources].sum(dtype=np.int64)))
    return cells.take(sources)


def is_worded(cells: Cells) -> bool:
    """Whether labels are words, which make better names than codes such as 'AFG' and 'v2001' do."""
    return bool(matches(cells.take(spread(len(cells), 200)), r"\p{Ll}{2}").mean() > 0.5)


def spread(size: int, most: int) -> IntArray:
    """Up to `most` positions from all over a sequence, at uneven strides so as not to follow a cycle."""
    if size <= most:
        return np.arange(size)
    golden = (np.arange(most) * 0.6180339887498949) % 1
    return np.unique(((np.arange(most) + golden) * (size / most)).astype(np.int64))
