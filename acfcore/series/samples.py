"""The series that ship with the package, and their catalogue."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pandas as pd

from acfcore.errors import one_of
from acfcore.series.timeline import regularise

# A wheel carries the folder inside the package; a checkout has it alongside.
_PACKAGE = Path(__file__).parent.parent
FOLDER = _PACKAGE / "sample_data" if (_PACKAGE / "sample_data").is_dir() else _PACKAGE.parent / "sample_data"


@dataclass(frozen=True)
class Sample:
    title: str
    unit: str
    period: int
    credit: str
    hint: str
    settings: Mapping[str, str]


@cache
def catalogue() -> Mapping[str, Sample]:
    entries = tomllib.loads((FOLDER / "catalogue.toml").read_text(encoding="utf-8"))
    return {name: Sample(**entry) for name, entry in entries.items()}


def load_sample(name: str, column: str | None = None) -> pd.Series:
    """One of the sample series, indexed by its dates if it has any.

    Parameters
    ----------
    name : str
        A key of the catalogue, such as "wine".
    column : str, optional
        For a sample that holds several series: "sales" also has "lead", and "flights" has the likes of
        "ATL: flights" and "ATL: minutes late".

    Returns
    -------
    pandas.Series

    Examples
    --------
    >>> wine = load_sample("wine")
    >>> len(wine), float(wine.iloc[0])
    (176, 15136.0)
    """
    columns = sample_columns(one_of("name", name, catalogue()))
    return columns[next(iter(columns)) if column is None else one_of("column", column, columns)].copy()


@cache
def sample_columns(name: str) -> Mapping[str, pd.Series]:
    frame = pd.read_csv(FOLDER / f"{name}.csv").rename(columns={"value": name})
    if "date" in frame:
        frame.index = pd.DatetimeIndex(frame.pop("date"))
    return {column: regularise(frame[column].astype(float))[0] for column in frame}
