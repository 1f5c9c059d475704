"""Group cells by stencil: their text with every digit turned to 0.

A million dates or numbers have only a few stencils. Each stencil is parsed once in Python, which tells where
its digits stand, and NumPy then reads those digits from all its cells at once.
"""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from acfcore.arrays import IntArray
from acfcore.io.grid import Cells, buffers

Bytes = NDArray[np.uint8]
Span = tuple[int, int]

# No date or number is longer, and no column of them is more varied. These bound the work done in Python.
LONGEST_STENCIL = 100
MOST_STENCILS = 20_000
_ZEROED = bytes.maketrans(b"123456789", b"000000000")


def stencils_of(cells: Cells) -> tuple[Cells, IntArray]:
    """The distinct stencils, and for each cell the position of its own among them."""
    offsets, data = buffers(cells)
    zeroed = pa.py_buffer(data.tobytes().translate(_ZEROED))
    encoded = pa.StringArray.from_buffers(len(cells), pa.py_buffer(offsets), zeroed).dictionary_encode()
    return encoded.dictionary, encoded.indices.to_numpy()


def by_stencil(cells: Cells) -> Iterator[tuple[str, IntArray]]:
    """Each of the commonest stencils, with the positions of its cells."""
    stencils, codes = stencils_of(cells)
    counts = np.bincount(codes, minlength=len(stencils))
    # NumPy sorts 16-bit keys in linear time.
    order = np.argsort(codes.astype(np.uint16) if len(stencils) < 2**16 else codes, kind="stable")
    ends = np.cumsum(counts)
    for code in np.argsort(-counts, kind="stable")[:MOST_STENCILS]:
        if len(stencil := stencils[code].as_py()) <= LONGEST_STENCIL:
            yield stencil, order[ends[code] - counts[code] : ends[code]]


def byte_rows(cells: Cells, positions: IntArray) -> Bytes:
    """Cells of one stencil as a matrix of bytes, a row each."""
    return buffers(cells.take(positions))[1].reshape(len(positions), -1)


def byte_span(stencil: str, span: Span) -> Span:
    return len(stencil[: span[0]].encode()), len(stencil[: span[1]].encode())


def whole_numbers(matrix: Bytes, span: Span) -> IntArray:
    """The number that the digits at these bytes spell, in each row."""
    numbers = np.zeros(len(matrix), np.int64)
    for position in range(*span):
        numbers *= 10
        numbers += matrix[:, position] - ord("0")
    return numbers
