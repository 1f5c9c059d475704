"""How results show themselves in a terminal and in a notebook."""

import re
import sys
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from html import escape

import pandas as pd

MOST_ROWS = 60
_SIGNS = {"≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "√": "sqrt ", "∞": "inf", "→": "->", "∇": "D"}
_SPELLED = str.maketrans(_SIGNS) | str.maketrans("−′₀₁₂₃₄₅₆₇₈₉ₜ₋₊", "-'0123456789t-+")
_POWERS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ˢᵏᵀ", "0123456789-skT")


class Displayed(ABC):
    """A result that shows as a heading, any paragraphs, its `table` if it has one, and its notes.

    Declare subclasses with `@dataclass(frozen=True, eq=False, repr=False)`, so that this repr is kept.
    """

    notes: tuple[str, ...]

    @abstractmethod
    def _heading(self) -> str: ...

    def _paragraphs(self) -> Sequence[str]:
        return ()

    def _frame(self) -> pd.DataFrame | None:
        return getattr(self, "table", None)

    def __repr__(self) -> str:
        frame = self._frame()
        table = [] if frame is None else [frame.to_string(max_rows=MOST_ROWS, float_format=_rounded)]
        return printable("\n".join([self._heading(), *self._paragraphs(), *table, *self.notes]))

    def _repr_html_(self) -> str:
        html = f"<p><b>{escape(self._heading())}</b></p>"
        html += "".join(f"<p>{escape(paragraph)}</p>" for paragraph in self._paragraphs())
        if (frame := self._frame()) is not None:
            html += frame.to_html(max_rows=MOST_ROWS, float_format=_rounded, na_rep="", border=0)
        return f"{html}<ul>{''.join(f'<li>{escape(note)}</li>' for note in self.notes)}</ul>"


def printable(text: str) -> str:
    """Text for a `repr`, which must survive an output such as Windows' cp1252.

    Our notation is always spelled out, as the text may be bound for a file. A user's words, Greek ones
    too, are kept unless standard output cannot encode them.

    >>> printable("φ₁ = −0.5 at B¹², σ² ≥ 1")
    'phi1 = -0.5 at B^12, sigma^2 >= 1'
    """
    text = re.sub(r"[Α-ώ]+", lambda word: _letter_name(word[0]), text.translate(_SPELLED))
    text = re.sub(r"[⁰¹²³⁴-⁹⁻ˢᵏᵀ]+", lambda power: "^" + power[0].translate(_POWERS), text)
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def _letter_name(word: str) -> str:
    name = unicodedata.name(word[0], "?").split()[-1].replace("LAMDA", "LAMBDA")
    return word if len(word) > 1 else name.title() if word.isupper() else name.lower()


def _rounded(number: float) -> str:
    return f"{number:.4g}"
