"""The ways in which a number is written, told from the shape of a cell."""

import re
from dataclasses import dataclass

from acfcore.io.words import plain, word_set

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


@dataclass(frozen=True)
class NumberForm:
    """Where a shape's digits stand, and what the signs around them mean."""

    digits: tuple[int, int]
    exponent: tuple[int, int] | None
    decimals: tuple[str, ...]
    negative: bool
    bound: str
    power: int
    percent: bool
    flagged: bool


def is_missing_mark(shape: str) -> bool:
    return plain(shape) in MISSING_WORDS or _NO_VALUE.fullmatch(shape) is not None


def number_form(shape: str) -> NumberForm | None:
    """How to read this shape as a number; `decimals` names the decimal marks under which it is one."""
    match = _NUMBER.fullmatch(shape)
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
