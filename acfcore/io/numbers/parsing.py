"""Read cells as numbers: their written forms, their decimal mark, and the few that need a remark."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from acfcore.arrays import FloatArray, IntArray
from acfcore.io.grid import Cells, lengths, matches, spread
from acfcore.io.options import DECIMALS
from acfcore.io.stencils import Bytes, by_stencil, byte_rows, byte_span
from acfcore.io.trail import Trail, quoted
from acfcore.io.vocabulary import unaccented, word_set
from acfcore.phrases import counted, listed

MISSING_WORDS = word_set(
    "na n/a n.a. n.a nan null none nil nd n.d. n/d n.d nc n/e nv missing <na> nat x m (na) (d) (s) (x) "
    "(nd) [x] [c] [z] [u] [..] k.a. s/d #n/a #na #n/d #nv \\n undefined"
) | {"no data", "not available"}
MULTIPLIERS = {"k": 3, "K": 3, "M": 6, "mn": 6, "B": 9, "bn": 9}
_NO_VALUE = re.compile(r"[-–—−.:*?…_/#]+( ?\(?[a-zA-Z]{1,3}\)?)?|#[A-Z/0]+[!?]|\.[a-z]")
_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₩₽₺¢]|(?:USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|INR|Rs\.?|kr\.?|zł|Kč))"
_NUMBER = re.compile(
    rf"""'?(?P<bound>[<>≤≥]=?)?\s?(?:{_CURRENCY}\s*)?(?P<open>\()?\s?(?P<sign>[-+−–‐‑])?\s?(?:{_CURRENCY}\s*)?
    (?P<digits>[.,]?0(?:[0.,'’]|\s(?=000(?!0)|00,))*)
    (?P<exponent>[eEdD][-+−]?0{{1,3}})?
    (?P<multiplier>(?:[kKMB]|\s?[mb]n)\b)?
    \s?(?P<percent>[%‰])?(?:\s?{_CURRENCY})?(?P<close>\))?(?P<minus>-)?(?:\s?[%€])?
    \s*(?P<flag>[*#†‡]{{1,3}}|°?[^\W\d_]{{1,3}}|°|[(\[](?:[^\W\d_]{{1,3}}|0)[)\]])?""",
    re.VERBOSE,
)
_GROUPED = r"0*|0{1,3}(?:G000)+|0{1,2}(?:G00)+G000"
_DIGITS = {
    "point": re.compile(r"(?:" + _GROUPED.replace("G", r"[,'’\s]") + r")(?:\.0*)?"),
    "comma": re.compile(r"(?:" + _GROUPED.replace("G", r"[.'’\s]") + r")(?:,0*)?"),
}
_SAMPLE = 1000
# One mark with three digits after it, as in 1.234, may be either a decimal mark or a thousands separator.
_EITHER = r"^\D*[1-9]\d{0,2}[.,]\d{3}\D*$"


@dataclass(frozen=True)
class NumberForm:
    """Where a stencil's digits stand, and what the signs around them mean."""

    digits: tuple[int, int]
    exponent: tuple[int, int] | None
    decimals: tuple[str, ...]
    negative: bool
    bound: str
    power: int
    percent: bool
    flagged: bool


def is_missing_mark(stencil: str) -> bool:
    return unaccented(stencil) in MISSING_WORDS or _NO_VALUE.fullmatch(stencil) is not None


def number_form(stencil: str) -> NumberForm | None:
    """How to read this stencil as a number; `decimals` names the decimal marks under which it is one."""
    match = _NUMBER.fullmatch(stencil)
    if not match or bool(match["open"]) != bool(match["close"]):
        return None
    decimals = tuple(mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(match["digits"]))
    if match["exponent"] and len(decimals) == 2 and match["digits"].strip("0") in (".", ","):
        decimals = ("point",) if "." in match["digits"] else ("comma",)
    if not decimals:
        return None
    return NumberForm(
        digits=match.span("digits"),
        exponent=match.span("exponent") if match["exponent"] else None,
        decimals=decimals,
        negative=bool(match["open"] or match["minus"] or (match["sign"] or "+") != "+"),
        bound=(match["bound"] or "")[:1].replace("≤", "<").replace("≥", ">"),
        power=MULTIPLIERS.get((match["multiplier"] or "").strip(), 0),
        percent=bool(match["percent"]),
        flagged=bool(match["flag"]),
    )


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

    values: FloatArray
    remarked: IntArray
    remarks: NDArray[np.int8]
    texts: Cells

    @property
    def nbytes(self) -> int:
        return int(self.values.nbytes + self.remarked.nbytes + self.remarks.nbytes + self.texts.nbytes)

    def notes(self, first: int, rows: IntArray, inside: slice) -> list[str]:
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


def _plain_numbers(cells: Cells) -> FloatArray | None:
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


def _any_numbers(cells: Cells, decimal: str) -> tuple[FloatArray, NDArray[np.int8]]:
    values = np.full(len(cells), np.nan)
    remarks = np.full(len(cells), Remark.GARBLED, np.int8)
    for stencil, positions in by_stencil(cells):
        if not stencil or is_missing_mark(stencil):
            remarks[positions] = Remark.MISSING if stencil else Remark.NONE
        elif form := number_form(stencil):
            mark = decimal if decimal in form.decimals else form.decimals[0]
            values[positions] = _values(byte_rows(cells, positions), stencil, form, DECIMALS[mark])
            remarks[positions] = _remark(form, mark != decimal)
    overflowed = np.isinf(values)
    values[overflowed], remarks[overflowed] = np.nan, Remark.GARBLED
    return values, remarks


def _values(matrix: Bytes, stencil: str, form: NumberForm, mark: str) -> FloatArray:
    """Spell the numbers afresh as a program would, and let Arrow round them."""
    encoded = stencil.encode()
    kept = [at for at in range(*byte_span(stencil, form.digits)) if encoded[at] in (ord("0"), ord(mark))]
    parts = [np.where(matrix[:, kept] == ord(mark), np.uint8(ord(".")), matrix[:, kept])]
    if form.exponent:
        start, end = byte_span(stencil, form.exponent)
        sign = b"e-" if stencil[form.exponent[0] + 1] in "-−" else b"e"
        parts += [_repeated(sign, len(matrix)), matrix[:, encoded.index(b"0", start) : end]]
    elif form.power:
        parts.append(_repeated(b"e%d" % form.power, len(matrix)))
    spelt = np.ascontiguousarray(np.hstack(parts))
    offsets = np.arange(len(spelt) + 1, dtype=np.int32) * np.int32(spelt.shape[1])
    texts = pa.StringArray.from_buffers(len(spelt), pa.py_buffer(offsets), pa.py_buffer(spelt))
    values: FloatArray = pc.cast(texts, pa.float64()).to_numpy()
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


def settle_decimal(cells: Cells, n_rows: int, separator: str | None, given: str | None, trail: Trail) -> str:
    """'point' or 'comma', for cells that hold one column of `n_rows` after another."""
    if given:
        trail.choose("decimal", given, DECIMALS)
        return given
    votes = _votes(cells.take(spread(len(cells), _SAMPLE)))
    either = np.array([], np.int64)
    if not votes:
        marked, open_to_both = matches(cells, "[.,]"), matches(cells, _EITHER)
        telling, either = np.flatnonzero(marked & ~open_to_both), np.flatnonzero(open_to_both)
        votes = _votes(cells.take(telling[spread(len(telling), _SAMPLE)]))
    decimal, doubt = "comma" if votes["comma"] > votes["point"] else "point", None
    if not votes and len(either):
        column = cells.slice(either[0] // n_rows * n_rows, n_rows)
        decimal, doubt = _likelier(column, cells[either[0]].as_py(), separator)
    trail.choose("decimal", decimal, DECIMALS, doubt)
    if decimal == "comma" and not doubt:
        trail.note("Numbers were read with a decimal comma.")
    return decimal


def _votes(cells: Cells) -> Counter[str]:
    """How many cells are numbers under one decimal mark alone."""
    votes = Counter(
        {word: int(matches(cells, rf"^[-+−]?0[{mark}]\d{{3}}$").sum()) for word, mark in DECIMALS.items()}
    )
    for stencil, positions in by_stencil(cells):
        if (form := number_form(stencil)) and len(form.decimals) == 1:
            votes[form.decimals[0]] += len(positions)
    return +votes


def _likelier(column: Cells, example: str, separator: str | None) -> tuple[str, str | None]:
    """Choose for a column like 1.234: beside 987 the mark groups thousands, and beside 2 it is decimal."""
    mark = "point" if "." in re.sub(r"^\D*|\D*$", "", example) else "comma"
    if separator == "comma" and mark == "point":
        return "point", None
    hundreds, units = matches(column, r"^\D*\d{3}\D*$").sum(), matches(column, r"^\D*[1-9]\d?\D*$").sum()
    if hundreds or units:
        is_decimal = not hundreds or matches(column, r"^\D*\d{3}[.,]").mean() > 0.5
    else:
        is_decimal = mark == "point" or separator == "semicolon"
    decimal = mark if is_decimal else {"point": "comma", "comma": "point"}[mark]
    taken, other = ("a decimal mark", "a thousands separator")[:: 1 if is_decimal else -1]
    return decimal, (
        f"The {mark} in numbers such as {quoted(example)} was read as {taken}. "
        f"If it is {other}, change the decimal mark."
    )
