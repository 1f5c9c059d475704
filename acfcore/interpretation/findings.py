"""What a reading is made of."""

from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

from acfcore.display import printable
from acfcore.interpretation.claims import Claim


@dataclass(frozen=True)
class Advice:
    """A next step: a button's text, and the new value of each setting that it changes.

    The settings are keywords of `transform`, or `se`, `of` and `center` of `correlogram`.

    >>> dict(Advice("Difference once", (("d", 1),)).changes)
    {'d': 1}
    """

    label: str
    changes: tuple[tuple[str, Any], ...]


@dataclass(frozen=True, repr=False)
class Finding:
    """One thing that a correlogram shows. `kind` is a stable token; the wording may change.

    `advice` is what to do, and `alternatives` are worth a try but are not advised. `lags` and `pacf_lags` are
    the stems that the sentences quote. `claims` are what they say of the correlogram, and `order` is the p
    and the q of a model that they name.

    >>> Finding("trend", "The series trends.", "The ACF fades slowly.").text
    'The series trends. The ACF fades slowly.'
    """

    kind: str
    headline: str
    evidence: str
    advice: tuple[Advice, ...] = ()
    alternatives: tuple[Advice, ...] = ()
    lags: tuple[int, ...] = ()
    pacf_lags: tuple[int, ...] = ()
    claims: tuple[Claim, ...] = ()
    order: tuple[int, int] | None = None

    @property
    def text(self) -> str:
        return f"{self.headline} {self.evidence}"

    def __repr__(self) -> str:
        steps = " or ".join(step.label for step in self.advice)
        return printable(self.text + f" Next: {steps}." * bool(steps))

    def _repr_html_(self) -> str:
        return f"<p><b>{escape(self.headline)}</b> {escape(self.evidence)}</p>"


class Reading(tuple[Finding, ...]):
    """The findings on one correlogram, most important first.

    `all_steps` takes every remedy that is left, where there are several. `is_finished` says that none is
    left, so that a model can be fitted.
    """

    all_steps: Advice | None = None
    is_finished: bool = False

    def __repr__(self) -> str:
        return "\n".join(map(repr, self))

    def _repr_html_(self) -> str:
        return "".join(finding._repr_html_() for finding in self)


def advise(label: str, **changes: Any) -> Advice:
    return Advice(label, tuple(changes.items()))


class Obstacle(NamedTuple):
    """A finding that calls for a step, the keywords of that step, and its share of the variance."""

    finding: Finding
    changes: dict[str, Any]
    share: float
    is_optional: bool = False
