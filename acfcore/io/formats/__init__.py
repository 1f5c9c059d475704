"""File formats: from bytes to grids of text cells. A new format is one entry in `registry.FORMATS`."""

from acfcore.io.formats.encodings import decode
from acfcore.io.formats.registry import EXTENSIONS, format_of
from acfcore.io.formats.source import Source, load
from acfcore.io.formats.text import text_grid

__all__ = ["EXTENSIONS", "Source", "decode", "format_of", "load", "text_grid"]
