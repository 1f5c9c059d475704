"""Read time series from files as people have them.

A file passes through stages: bytes to a grid of text cells (`formats`), the grid to records (`layouts`, by
way of `dates` and `numbers`), the choice of a series (`selection`) and a regular series (`spacing`). Each
stage writes what it decided in a `Trail`. `OPTIONS` has the words that the keywords of `read` take, and
`EXTENSIONS` the usual endings of the files that it reads.
"""

from acfcore.io.dataset import Dataset
from acfcore.io.formats import EXTENSIONS
from acfcore.io.options import OPTIONS
from acfcore.io.reader import read
from acfcore.io.trail import Choice

__all__ = ["EXTENSIONS", "OPTIONS", "Choice", "Dataset", "read"]
