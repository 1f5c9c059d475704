"""A file that has been read: its series by name, and how it was understood."""

import difflib
import re
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from numbers import Real

import numpy as np
import pandas as pd

from acfcore.display import Displayed
from acfcore.errors import SeriesError
from acfcore.io.layouts import Records
from acfcore.io.options import Options, count
from acfcore.io.selection import Place
from acfcore.io.spacing import build_series, trimmed
from acfcore.io.trail import Choice, Trail, quoted
from acfcore.phrases import counted, listed
from acfcore.series import Step
from acfcore.series.timeline import CHOSEN_PERIOD, LOCAL_CLOCK

_USUAL_PERIODS = (0, 4, 5, 7, 12, 24, 52, 168, 365)
_DAILY = Step("day", 1, 7)
_KEPT_SERIES = 3
Bound = str | int | date | None
_WRITTEN = re.compile(r"(?!0000)\d{4}(-?Q[1-4]|-\d\d(-\d\d([ T]\d\d(:\d\d){1,2})?)?)?", re.ASCII)


@dataclass(frozen=True, eq=False)
class _Built:
    series: pd.Series
    step: Step | None
    trail: Trail


@dataclass(frozen=True, eq=False, repr=False)
class Dataset(Displayed):
    """The series in a file, as `read` returns them.

    Wherever a method takes a name, None stands for the first of `names`, which is the likeliest.

    Attributes
    ----------
    names : tuple of str
        The series, the likeliest first.
    notes : tuple of str
        Every decision behind the first series, in plain sentences.
    choices : dict of str to Choice
        The guesses behind the first series, by the keyword of `read` that overrides each.
    period : int or None
        The seasonal period of the first series.
    preview : pandas.DataFrame
        The first rows of the file, as text.

    Examples
    --------
    >>> from acfcore import read
    >>> data = read(b"year,wheat,oats\\n2001,5,1\\n2002,7,4\\n2003,6,2\\n2004,8,1")
    >>> data.names
    ('wheat', 'oats')
    >>> data.between("2002", "2003").series("oats").tolist()
    [4.0, 2.0]
    """

    _records: Records
    _places: dict[str, Place]
    _options: Options
    _trail: Trail
    _preview: pd.DataFrame
    _window: tuple[Bound, Bound] = (None, None)
    _built: dict[str, _Built] = field(default_factory=dict)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the series, the likeliest first."""
        return tuple(self._places)

    @property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        """Every decision behind the first series, in plain sentences."""
        return self.notes_for(None)

    @property
    def choices(self) -> dict[str, Choice]:
        """The guesses behind the first series, by the keyword of `read` that overrides each."""
        return self.choices_for(None)

    @property
    def period(self) -> int | None:
        """The seasonal period of the first series: the one given to `read`, or else that of its dates."""
        return self._period(self._whole(None).step)

    @property
    def preview(self) -> pd.DataFrame:
        """The first rows of the file as text, numbered as `header_row` counts them."""
        return self._preview.copy()

    @property
    def nbytes(self) -> int:
        """About how much memory this holds, with room for the few series that it keeps built."""
        records = self._records
        dates = records.dates.nbytes if records.dates else 0
        built = min(len(self._places), _KEPT_SERIES) * 16 * len(self._whole(None).series)
        return (
            records.numbers.nbytes + dates + 3 * records.rows.nbytes + 400 * len(self._places) + built + 2**15
        )

    def series(self, name: str | None = None) -> pd.Series:
        """A copy of one series: floats from its first value to its last, NaN at gaps.

        Parameters
        ----------
        name : str or None
            One of `names`, or None for the first.

        Returns
        -------
        pandas.Series
            Indexed by its dates, or by positions from 0 if it has none.

        Examples
        --------
        >>> from acfcore import read
        >>> read(b"wheat,oats\\n5,1\\n7,4\\n6,2").series("oats").tolist()
        [1.0, 4.0, 2.0]
        """
        built = self._whole(name)
        series = self._narrowed(built.series).copy()
        series.index = series.index.copy()
        if self._options.period is not None:
            series.attrs[CHOSEN_PERIOD] = (self._options.period, built.step and built.step.describe())
        if built.trail.local_clock:
            series.attrs[LOCAL_CLOCK] = built.trail.local_clock
        return series

    def notes_for(self, name: str | None) -> tuple[str, ...]:
        """Every decision behind one series.

        Parameters
        ----------
        name : str or None
            One of `names`, or None for the first.

        Returns
        -------
        tuple of str

        Examples
        --------
        >>> from acfcore import read
        >>> read(b"wheat,oats\\n5,1\\n7,4\\n6,2").notes_for("oats")
        ("The file has 2 series to choose from. This is 'oats'.",)
        """
        built = self._whole(name)
        series = self._narrowed(built.series)
        notes = list(built.trail.notes)
        if len(self.names) > 1:
            notes.append(
                f"The file has {len(self.names):,} series to choose from. This is {quoted(series.name)}."
            )
        if len(series) < len(built.series):
            notes.append(
                f"The chosen range keeps {series.count():,} of {counted(built.series.count(), 'value')}."
            )
        period = self._period(built.step)
        if period and len(series) < 2 * period:
            notes.append(
                f"The series covers less than two cycles of {period:,}, too few to show a seasonal pattern."
            )
        if built.step == _DAILY and self._options.period is None and len(series) >= 2 * 365:
            notes.append("Daily data get a period of 7. A season of 365 days is found without changing that.")
        return tuple(notes)

    def choices_for(self, name: str | None) -> dict[str, Choice]:
        """The guesses behind one series. Only keywords that apply to this file are present.

        Parameters
        ----------
        name : str or None
            One of `names`, or None for the first.

        Returns
        -------
        dict of str to Choice

        Examples
        --------
        >>> from acfcore import read
        >>> read(b"wheat;oats\\n5;1\\n7;4\\n6;2").choices_for("oats")["separator"].value
        'semicolon'
        """
        built = self._whole(name)
        trail = built.trail.copy()
        step, periods = built.step, set(_USUAL_PERIODS)
        if step and step.period:
            periods |= {step.period, 7 * step.period} if step.unit in ("hour", "minute") else {step.period}
        trail.choose("period", self._period(step) or 0, sorted(periods))
        return trail.choices

    def between(self, start: Bound = None, end: Bound = None) -> "Dataset":
        """The same file over another range, without reading it again. Both ends are included.

        Parameters
        ----------
        start, end : str, date or int, optional
            Dates, or text such as '1990' or '1990-06'. With no dates they count values from 1.

        Returns
        -------
        Dataset

        Examples
        --------
        >>> from acfcore import read
        >>> read(b"oats\\n1\\n4\\n2\\n5").between(2, 3).series().tolist()
        [4.0, 2.0]
        """
        for keyword, bound in {"start": start, "end": end}.items():
            if not isinstance(bound, str | Real | date | None) or isinstance(bound, bool):
                raise SeriesError(f"{keyword} must be a date, or text such as '1990-06', not {bound!r}.")
        return replace(self, _window=(start, end))

    def _period(self, step: Step | None) -> int | None:
        if self._options.period is None:
            return step.period if step else None
        return self._options.period if self._options.period > 1 else None

    def _whole(self, name: str | None) -> _Built:
        name = self.names[0] if name is None else name
        if not isinstance(name, str) or name not in self._places:
            close = difflib.get_close_matches(str(name)[:200], self.names[:2000], 3) or self.names[:20]
            raise SeriesError(f"There is no series {quoted(name)}. Try {listed([quoted(n) for n in close])}.")
        if (built := self._built.get(name)) is None:
            trail = self._trail.copy()
            series, step = build_series(self._records, self._places[name], self._options, trail)
            built = _Built(series.rename(name), step, trail)
            for stale in list(self._built)[1 : 2 - _KEPT_SERIES or None]:
                self._built.pop(stale, None)
            self._built[name] = built
        return built

    def _narrowed(self, series: pd.Series) -> pd.Series:
        if self._window == (None, None):
            return series
        part = trimmed(_within(series, *self._window))
        if part.empty:
            ends = series.index[[0, -1]]
            first, last = ends.astype(str) if isinstance(ends, pd.DatetimeIndex) else ends + 1
            raise SeriesError(
                f"No values lie in that range. Choose a start and an end from {first} to {last}."
            )
        return part

    def _heading(self) -> str:
        return f"Dataset of {len(self.names):,} series"

    def _frame(self) -> pd.DataFrame:
        return self.series().to_frame()


def _within(series: pd.Series, start: Bound, end: Bound) -> pd.Series:
    """The part from `start` to `end`, both included: an end of '1990' takes in all of that year."""
    if isinstance(series.index, pd.DatetimeIndex):
        wall = series.index.tz_localize(None).as_unit("us").to_numpy()
        first = 0 if start is None else np.searchsorted(wall, _span("start", start)[0])
        last = None if end is None else np.searchsorted(wall, _span("end", end)[1], "right")
    else:
        first = 0 if start is None else np.searchsorted(series.index, _row("start", start) - 1)
        last = None if end is None else np.searchsorted(series.index, _row("end", end))
    return series.iloc[first:last]


def _row(keyword: str, bound: Bound) -> int:
    number = int(bound) if isinstance(bound, str) and re.fullmatch("[0-9]{1,9}", bound) else bound
    return count(f"With no dates, {keyword} counts values from 1, and", number, least=1)


def _span(keyword: str, bound: Bound) -> tuple[np.datetime64, np.datetime64]:
    """The first and last moments that a bound covers."""
    if isinstance(bound, datetime) and not pd.isna(bound):
        moment = np.datetime64(bound.replace(tzinfo=None), "us")
        return moment, moment
    try:
        if _WRITTEN.fullmatch(str(bound)):
            period = pd.Period(str(bound))
            return np.datetime64(period.start_time, "us"), np.datetime64(period.end_time, "us")
    except ValueError:
        pass
    raise SeriesError(f"{keyword} must be a date such as '1990', '1990-06' or '1990-06-30', not {bound!r}.")
