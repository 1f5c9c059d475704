"""What was decided about a file: notes for the reader, and choices that a keyword can change."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

Value = str | int | bool
MOST_QUOTED = 60


@dataclass(frozen=True)
class Choice:
    """One guess. `read(source, **{keyword: option})` takes any other of its `options`.

    `value` is what was taken, or None for nothing. `doubt` is None unless the file left the matter open or
    the user should decide; then it is the note that says so, and the likeliest other reading is the first
    of `alternatives`.
    """

    keyword: str
    value: Value | None
    options: tuple[Value, ...]
    doubt: str | None = None

    @property
    def alternatives(self) -> tuple[Value, ...]:
        """The options that were not taken."""
        return tuple(option for option in self.options if option != self.value)


@dataclass
class Trail:
    """The notes and choices made so far, and the zone whose summer time was taken out, if any."""

    notes: list[str] = field(default_factory=list)
    choices: dict[str, Choice] = field(default_factory=dict)
    local_clock: str | None = None

    def note(self, *sentences: str) -> None:
        self.notes += [sentence for sentence in sentences if sentence not in self.notes]

    def choose(
        self, keyword: str, value: Value | None, options: Iterable[Value], doubt: str | None = None
    ) -> None:
        offered = tuple(dict.fromkeys(options))
        if value is not None and value not in offered:
            offered = (value, *offered)
        self.choices[keyword] = Choice(keyword, value, offered, doubt)
        if doubt:
            self.note(doubt)

    def doubt(self, keyword: str, note: str) -> None:
        """Question a choice that has been made, since its outcome looks wrong."""
        choice = self.choices[keyword]
        self.choices[keyword] = replace(choice, doubt=choice.doubt or note)
        self.note(note)

    def extend(self, other: "Trail") -> None:
        self.note(*other.notes)
        self.choices.update(other.choices)
        self.local_clock = self.local_clock or other.local_clock

    def copy(self) -> "Trail":
        return Trail(list(self.notes), dict(self.choices), self.local_clock)


def quoted(text: object) -> str:
    """A piece of the file, cut to fit in a sentence."""
    line = " ".join(str(text)[: 4 * MOST_QUOTED].split())
    return f"'{line}'" if len(line) <= MOST_QUOTED else f"'{line[:MOST_QUOTED]}...'"
