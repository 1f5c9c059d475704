"""R's numbers for the samples. tests/reference/README.md says which call made each."""

import json
from functools import cache
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parent / "reference"
PI = np.array([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 3, 2, 3, 8, 4], dtype=float)


@cache
def reference(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def values(name):
    return np.array(reference(name)["values"], dtype=float)


# The gdp series as a spreadsheet in Europe would save it.
GDP_FILE = b"Quarter;Output\r\n" + b"".join(
    f"{1959 + t // 4}Q{t % 4 + 1};{value}\r\n".replace(".", ",").encode()
    for t, value in enumerate(values("gdp"))
)
