"""Get a file's bytes, and no more than the limit."""

import os
from pathlib import Path
from typing import BinaryIO

from acfcore.errors import SeriesError
from acfcore.io import limits

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO


def load(source: Source) -> bytes:
    """The bytes of a path, a buffer or an open file, read no further than the limit."""
    if isinstance(source, bytes | bytearray | memoryview):
        limits.check_bytes(memoryview(source).nbytes)
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        return _from_path(source)
    if not hasattr(source, "read"):
        raise SeriesError(f"read takes a path, bytes or a binary file, not a {type(source).__name__}.")
    try:
        if getattr(source, "seekable", bool)():
            source.seek(0)
        return _drained(source)
    except (OSError, ValueError) as error:
        if isinstance(error, SeriesError):
            raise
        raise SeriesError(f"The file could not be read ({error}). Open it in binary mode, 'rb'.") from error


def _from_path(source: str | os.PathLike[str]) -> bytes:
    name = os.fspath(source)
    if "://" in name[:12]:
        raise SeriesError("read does not fetch addresses. Download the file, and give its path.")
    if "\n" in name:
        raise SeriesError("A str is taken as a path. To read the text itself, pass text.encode().")
    try:
        path = Path(name).expanduser()
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return _drained(file)
    except SeriesError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise SeriesError(f"{name[:200]!r} could not be opened ({cause}). Check the path.") from error


def _drained(file: BinaryIO) -> bytes:
    pieces: list[bytes] = []
    size = 0
    while piece := file.read(limits.MOST_BYTES + 1 - size):
        pieces.append(piece.encode() if isinstance(piece, str) else piece)
        size += len(pieces[-1])
        limits.check_bytes(size)
    return b"".join(pieces)
