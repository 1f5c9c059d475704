"""Read time series from files as people have them.

A file passes through stages: bytes (`source`, `decoding`), a grid of cells (`delimited`, `workbooks`,
`columnar`), a layout (`layouts`), dates and numbers (`dates`, `numbers`), the choice of a series (`ranking`)
and a regular series (`spacing`). Each stage writes what it decided in a `Log`.
"""

from acfcore.io.dataset import Dataset
from acfcore.io.log import Choice
from acfcore.io.reader import read

__all__ = ["Choice", "Dataset", "read"]
