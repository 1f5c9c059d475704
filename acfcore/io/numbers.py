"""Read cells as numbers, and keep a record of those that needed a decision."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from acfcore.io.grid import Cells, Floats, Integers, lengths
from acfcore.io.log import quoted
from acfcore.io.number_forms import NumberForm, is_missing_mark, number_form
from acfcore.io.options import DECIMALS
from acfcore.io.shapes import Bytes, by_shape, byte_rows, byte_span
from acfcore.phrases import counted, listed


class Remark(IntEnum):
    NONE = 0
    MISSING = 1
    GARBLED = 2
    BELOW = 3
    ABOVE = 4
    FLAGGED = 5
    MULTIPLIED = 6
    OTHER_DECIMAL = 7
    PERCENT = 8


_SENTENCES = {
    Remark.MISSING: "Took {cells} marked {examples} as missing.",
    Remark.GARBLED: "Took {cells} with no readable number as missing: {examples}.",
    Remark.BELOW: "Counted {cells} marked {examples} as half the limit, so that '<1' is 0.5.",
    Remark.ABOVE: "Counted {cells} such as {examples} as the limit itself.",
    Remark.FLAGGED: "Kept the number and dropped the flag or unit in {cells}, such as {examples}.",
    Remark.MULTIPLIED: "Read K, M and B as thousands, millions and billions in {cells}, such as {examples}.",
    Remark.OTHER_DECIMAL: "Read {cells} with the other decimal mark, as nothing else fits: {examples}.",
    Remark.PERCENT: "Dropped the percent sign in {cells}, so that '5%' is 5.",
}


@dataclass(frozen=True, eq=False)
class Numbers:
    """The value of each cell, and for the few with a remark, their positions, remarks and text."""

    values: Floats
    remarked: Integers
    remarks: NDArray[np.int8]
    texts: Cells

    @property
    def nbytes(self) -> int:
        return int(self.values.nbytes + self.remarked.nbytes + self.remarks.nbytes + self.texts.nbytes)

    def notes(self, first: int, rows: Integers, inside: slice) -> list[str]:
        """What was decided about these rows of the column at `first`. Missing marks matter only `inside`."""
        if not len(self.remarked):
            return []
        positions = first + rows
        nearest = np.minimum(np.searchsorted(self.remarked, positions), len(self.remarked) - 1)
        matters = self.remarks[nearest] != Remark.MISSING
        matters[inside] = True
        found = nearest[(self.remarked[nearest] == positions) & matters]
        notes = []
        for remark, sentence in _SENTENCES.items():
            if len(which := found[self.remarks[found] == remark]):
                examples = self.texts.take(which[:1000]).unique()[:3].to_pylist()
                words = listed([quoted(text) for text in examples])
                notes.append(sentence.format(cells=counted(len(which), "cell"), examples=words))
        return notes


def parse_numbers(cells: Cells, decimal: str = "point") -> Numbers:
    """The cells as correctly rounded floats, with NaN where there is no number."""
    values = _plain_numbers(cells) if decimal == "point" else None
    remarks = np.zeros(len(cells), np.int8)
    if values is None:
        values, remarks = _any_numbers(cells, decimal)
    remarked = np.flatnonzero(remarks)
    return Numbers(values, remarked, remarks[remarked], cells.take(remarked))


def _plain_numbers(cells: Cells) -> Floats | None:
    """The fast path: every cell is empty or a finite number as a program writes it."""
    present = lengths(cells) > 0
    try:
        # A cast that fails still visits every cell, so try a few first.
        cells[:1000].filter(present[:1000]).cast(pa.float64())
        found = (cells if present.all() else cells.filter(present)).cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    values = np.full(len(cells), np.nan)
    values[present] = found
    return values if np.isfinite(found).all() else None


def _any_numbers(cells: Cells, decimal: str) -> tuple[Floats, NDArray[np.int8]]:
    values = np.full(len(cells), np.nan)
    remarks = np.full(len(cells), Remark.GARBLED, np.int8)
    for shape, positions in by_shape(cells):
        if not shape or is_missing_mark(shape):
            remarks[positions] = Remark.MISSING if shape else Remark.NONE
        elif form := number_form(shape):
            mark = decimal if decimal in form.decimals else form.decimals[0]
            values[positions] = _values(byte_rows(cells, positions), shape, form, DECIMALS[mark])
            remarks[positions] = _remark(form, mark != decimal)
    overflowed = np.isinf(values)
    values[overflowed], remarks[overflowed] = np.nan, Remark.GARBLED
    return values, remarks


def _values(matrix: Bytes, shape: str, form: NumberForm, mark: str) -> Floats:
    """Spell the numbers afresh as a program would, and let Arrow round them."""
    encoded = shape.encode()
    kept = [at for at in range(*byte_span(shape, form.digits)) if encoded[at] in (ord("0"), ord(mark))]
    parts = [np.where(matrix[:, kept] == ord(mark), np.uint8(ord(".")), matrix[:, kept])]
    if form.exponent:
        start, end = byte_span(shape, form.exponent)
        sign = b"e-" if shape[form.exponent[0] + 1] in "-−" else b"e"
        parts += [_repeated(sign, len(matrix)), matrix[:, encoded.index(b"0", start) : end]]
    elif form.power:
        parts.append(_repeated(b"e%d" % form.power, len(matrix)))
    spelt = np.ascontiguousarray(np.hstack(parts))
    offsets = np.arange(len(spelt) + 1, dtype=np.int32) * np.int32(spelt.shape[1])
    texts = pa.StringArray.from_buffers(len(spelt), pa.py_buffer(offsets), pa.py_buffer(spelt))
    values: Floats = pc.cast(texts, pa.float64()).to_numpy()
    if form.negative:
        return -values
    return values / 2 if form.bound == "<" else values


def _repeated(text: bytes, times: int) -> Bytes:
    return np.tile(np.frombuffer(text, np.uint8), (times, 1))


def _remark(form: NumberForm, other_decimal: bool) -> Remark:
    applies = {
        Remark.OTHER_DECIMAL: other_decimal,
        Remark.BELOW: form.bound == "<" and not form.negative,
        Remark.ABOVE: form.bound,
        Remark.MULTIPLIED: form.power,
        Remark.FLAGGED: form.flagged,
        Remark.PERCENT: form.percent,
    }
    return next((remark for remark, holds in applies.items() if holds), Remark.NONE)
