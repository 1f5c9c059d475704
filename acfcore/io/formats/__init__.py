"""File formats: from bytes to grids of text cells. A new format is one entry in `registry.FORMATS`."""

from acfcore.io.formats.archives import Member, decompressed, members_of
from acfcore.io.formats.encodings import decode
from acfcore.io.formats.isolation import sheets_in
from acfcore.io.formats.registry import EXTENSIONS, Format, format_of
from acfcore.io.formats.text import text_grid

__all__ = [
    "EXTENSIONS", "Format", "Member", "decode", "decompressed", "format_of", "members_of", "sheets_in",
    "text_grid",
]  # fmt: skip
