"""What a reading is made of."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Advice:
    """A next step: a button's text, and the new value of each setting that it changes.

    The settings are keywords of `transform`, or `se`, `of` and `center` of `correlogram`.

    >>> dict(Advice("Difference once", (("d", 1),)).changes)
    {'d': 1}
    """

    label: str
    changes: tuple[tuple[str, bool | int | str], ...]


@dataclass(frozen=True)
class Finding:
    """One thing that a correlogram shows. `kind` is a stable token; the wording may change.

    >>> Finding("trend", "The series trends.", "The ACF fades slowly.").text
    'The series trends. The ACF fades slowly.'
    """

    kind: str
    headline: str
    evidence: str
    advice: tuple[Advice, ...] = ()

    @property
    def text(self) -> str:
        return f"{self.headline} {self.evidence}"


def advise(label: str, **changes: bool | int | str) -> Advice:
    return Advice(label, tuple(changes.items()))
