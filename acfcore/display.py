"""How results show themselves in a terminal and in a notebook."""

from abc import ABC, abstractmethod
from html import escape

import pandas as pd

MOST_ROWS = 60


class Displayed(ABC):
    """A result that shows as a heading, a table and its notes.

    Declare subclasses with `@dataclass(frozen=True, eq=False, repr=False)`, so that this repr is kept.
    """

    notes: tuple[str, ...]

    @abstractmethod
    def _heading(self) -> str: ...

    @abstractmethod
    def _frame(self) -> pd.DataFrame: ...

    def __repr__(self) -> str:
        table = self._frame().to_string(max_rows=MOST_ROWS, float_format=_rounded)
        return "\n".join([self._heading(), table, *self.notes])

    def _repr_html_(self) -> str:
        table = self._frame().to_html(max_rows=MOST_ROWS, float_format=_rounded, na_rep="", border=0)
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return f"<p><b>{escape(self._heading())}</b></p>{table}<ul>{notes}</ul>"


def _rounded(number: float) -> str:
    return f"{number:.4g}"
