"""The host's own data files, and their catalogue. A visitor can only pick a name from the listing."""

import logging
import os
import re
import stat
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from acfcore import SeriesError
from acfcore.io import EXTENSIONS as EXTENSIONS
from acfui import SITE

PLACE = "ACF_DATASETS"
OPEN_FIRST = "ACF_OPEN_DATASET"  # set by `acf-dashboard FILE`: the host's data take the place of the sample
CATALOGUE = "catalogue.toml"
FIELDS = ("title", "unit", "credit")
# Hidden files, an office program's lock files, and notes about the data.
NOT_DATA = re.compile(r"[.~]|(readme|licen[cs]e|requirements)\.txt$", re.IGNORECASE)


@dataclass(frozen=True)
class HostFile:
    """`version` changes when the file does. `notes` tell what is wrong with its entry in the catalogue."""

    name: str
    path: Path
    version: tuple[int, int]
    title: str
    unit: str = ""
    credit: str = ""
    notes: tuple[str, ...] = ()


def listing() -> dict[str, HostFile]:
    """By name, with week2 before week10. Looked at anew each time, so a new file needs no restart."""
    place = Path(os.environ.get(PLACE) or SITE / "datasets").expanduser()
    is_one_file = place.is_file()
    catalogue = (place.parent if is_one_file else place) / CATALOGUE
    entries, problem = _catalogue(catalogue, _version(catalogue))
    files = {}
    for path in [place] if is_one_file else _data_files(place):
        if version := _version(path):
            file = HostFile(path.name, path, version, title=path.name, notes=problem)
            files[path.name] = _described(file, entries)
    return files


def named(name: str) -> HostFile:
    if file := listing().get(name):
        return file
    raise SeriesError(
        f"This dashboard has no data file called {name}. Choose one from the Data menu, or ask whoever "
        "gave you the link."
    )


def opens_first() -> bool:
    return bool(os.environ.get(OPEN_FIRST))


def _data_files(folder: Path) -> list[Path]:
    """Subfolders are not searched, and a symbolic link may not lead out of the folder."""
    try:
        with os.scandir(folder) as entries:
            paths = [
                Path(entry.path)
                for entry in entries
                if entry.name.rpartition(".")[2].lower() in EXTENSIONS
                and entry.name.isprintable()
                and not NOT_DATA.match(entry.name)
                and (not entry.is_symlink() or Path(os.path.realpath(entry)).is_relative_to(folder.resolve()))
            ]
    except OSError as error:
        # The usual folder need not exist, but one that the host has named should.
        if os.environ.get(PLACE) or not isinstance(error, FileNotFoundError):
            _tell_host(folder, error.strerror)
        return []
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda run: run[0].zfill(20), path.name.lower()))


def _version(path: Path) -> tuple[int, int] | None:
    """None for anything but a plain file that is there."""
    try:
        status = path.stat()
    except OSError as error:
        if not isinstance(error, FileNotFoundError):
            _tell_host(path, error.strerror)
        return None
    return (status.st_mtime_ns, status.st_size) if stat.S_ISREG(status.st_mode) else None


@lru_cache(maxsize=1000)
def _tell_host(path: Path, cause: str | None) -> None:
    """Each problem is logged once, since the folder is looked at in every run."""
    logging.getLogger(__name__).warning("%s could not be read (%s), so it is left out.", path, cause)


@lru_cache(maxsize=1)
def _catalogue(path: Path, version: tuple[int, int] | None) -> tuple[Mapping[str, Any], tuple[str, ...]]:
    try:
        return _flattened(tomllib.loads(path.read_text(encoding="utf-8-sig")) if version else {}), ()
    except tomllib.TOMLDecodeError as error:
        cause = str(error)
    except (OSError, UnicodeDecodeError):
        cause = "it must be a readable file in UTF-8"
    return {}, (f"The host's {CATALOGUE} could not be read, so titles and credits are missing: {cause}.",)


def _flattened(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Without its quotes, [week3.csv] is a table csv inside a table week3."""
    entries = {}
    for name, entry in table.items():
        if isinstance(entry, dict):
            entries[prefix + name] = {key: each for key, each in entry.items() if not isinstance(each, dict)}
            entries |= _flattened(entry, f"{prefix}{name}.")
    return entries


def _described(file: HostFile, entries: Mapping[str, Any]) -> HostFile:
    entry = entries.get(file.name) or entries.get(file.path.stem) or {}
    usable: dict[str, Any] = {key: entry[key] for key in FIELDS if isinstance(entry.get(key), str)}
    notes = tuple(
        f"In the host's {CATALOGUE}, {key} was left out. An entry takes a title, a unit and a credit, "
        "each in quotes."
        for key in entry
        if key not in usable
    )
    return replace(file, **{key: text for key, text in usable.items() if text}, notes=file.notes + notes)
