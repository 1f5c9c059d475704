"""Unpack compressed files and archives, never further than the limit on a file."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from typing import Any, NamedTuple

from acfcore.errors import SeriesError
from acfcore.io import limits

EXTENSIONS = "zip tar tgz gz bz2 xz"
_COMPRESSIONS: dict[bytes, Callable[[BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_MOST_MEMBERS = 10_000
_SYSTEM_FILE = re.compile(r"(^|/)(__MACOSX/|\.[^/.])")
_ABOUT_THE_DATA = re.compile(
    r"(?i)readme|licen[sc]e|meta_?dat|codebook|\.(html?|pdf|md|xml|docx?|png|jpe?g|py|r)$"
)


class Member(NamedTuple):
    """One file in an archive. It is unpacked when `load` is called."""

    name: str
    size: int
    load: Callable[[], bytes]

    @property
    def is_about_the_data(self) -> bool:
        return _ABOUT_THE_DATA.search(self.name.rpartition("/")[2]) is not None


def decompressed(data: bytes) -> bytes:
    """Without its gzip, bzip2 or xz compression. A download may have been compressed a second time."""
    for _ in range(2):
        for signature, opener in _COMPRESSIONS.items():
            if re.match(signature, data):
                data = _drained(partial(opener, BytesIO(data)))
                break
    return data


def zip_listing(data: bytes) -> bytes | None:
    """'PK' and a line for each name, by which the formats that are zip files inside are told apart."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    entries = _zip(data).infolist()
    limits.check_unpacked(sum(entry.file_size for entry in entries))
    return "\n".join(["PK", *(entry.filename[:300] for entry in entries), ""]).encode(errors="replace")


def members_of(data: bytes) -> list[Member] | None:
    """The files in a zip or tar archive, or None if this is neither."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        archive = _zip(data)
        entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
        found = [Member(each.filename, each.file_size, partial(_unzipped, archive, each)) for each in entries]
    elif data[257:262] == b"ustar" and b"\0" in data[:100]:
        with _damage_refused():
            tar, found = tarfile.TarFile(fileobj=BytesIO(data)), []
            for count, entry in enumerate(tar):
                _check_members(count)
                if entry.isfile():
                    found.append(
                        Member(entry.name, entry.size, partial(_drained, partial(tar.extractfile, entry)))
                    )
    else:
        return None
    return [member for member in found if not _SYSTEM_FILE.search(member.name)]


def _zip(data: bytes) -> zipfile.ZipFile:
    _check_members(data.count(b"PK\x01\x02"))
    with _damage_refused():
        return zipfile.ZipFile(BytesIO(data))


def _check_members(count: int) -> None:
    if count > _MOST_MEMBERS:
        raise SeriesError(
            f"The archive holds more than {_MOST_MEMBERS:,} files. Take out the one that you need."
        )


def _unzipped(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    # Python unpacks the rarer methods whole, whatever size the archive declares.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise SeriesError("The zip file is packed by a method other than the usual deflate. Unpack it first.")
    limits.check_unpacked(entry.file_size, limits.MOST_BYTES)
    return _drained(partial(archive.open, entry))


def _drained(opener: Callable[[], Any]) -> bytes:
    whole = BytesIO()
    with _damage_refused(), opener() as file:
        while piece := file.read(2**20):
            whole.write(piece)
            limits.check_unpacked(whole.tell(), limits.MOST_BYTES)
    return whole.getvalue()


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except SeriesError:
        raise
    except Exception as error:  # Damage raises errors of a dozen types.
        raise limits.unreadable("archive or workbook") from error
