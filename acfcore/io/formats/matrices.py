"""Turn the arrays of NumPy and MATLAB files into grids. Vectors of one length make one table."""

from collections.abc import Iterable, Iterator
from io import BytesIO
from typing import Any

import numpy as np

from acfcore.errors import SeriesError
from acfcore.io import limits
from acfcore.io.formats.assumptions import first_of
from acfcore.io.formats.columnar import grid_of
from acfcore.io.grid import Sheet

Array = np.ndarray[Any, Any]


def numpy(data: bytes) -> list[Sheet]:
    try:
        loaded = np.load(BytesIO(data), allow_pickle=False)
        return sheets_of([("", loaded)] if isinstance(loaded, np.ndarray) else loaded.items())
    except ValueError as error:
        if "pickle" not in str(error):
            raise
        raise SeriesError(
            "The NumPy file holds Python objects, which could run code and are never loaded. Save an array "
            "of numbers, such as x.astype(float)."
        ) from error


def matlab(data: bytes) -> list[Sheet]:
    from scipy.io import loadmat, whosmat

    limits.check_cells(sum(int(np.prod(shape, dtype=float)) for _, shape, _ in whosmat(BytesIO(data))))
    variables = loadmat(BytesIO(data), simplify_cells=True)
    return sheets_of(_within("", {name: value for name, value in variables.items() if name[:2] != "__"}))


def sheets_of(arrays: Iterable[tuple[str, Array]]) -> list[Sheet]:
    """A sheet for each matrix, and for each length of vector. Vectors also stand beside a matrix as long."""
    vectors: dict[int, list[tuple[str, Array]]] = {}
    matrices, cells, has_cubes = [], 0, False
    for name, given in arrays:
        limits.check_cells(cells := cells + given.size)
        array = np.squeeze(given)
        has_cubes |= array.ndim > 2
        if array.size < limits.FEWEST_VALUES or array.ndim > 2:
            continue
        if array.ndim == 1 and array.dtype.names:
            fields = [(field, array[field]) for field in array.dtype.names]
            matrices.append(
                (name, [(field, each) for field, each in fields if _is_plain(each) and each.ndim == 1])
            )
        elif array.ndim == 1 and _is_plain(array):
            vectors.setdefault(len(array), []).append((name, array))
        elif _is_plain(array):
            # Time runs along the longer side.
            sides = array if array.shape[0] < array.shape[1] else array.T
            limits.check_series(len(sides))
            matrices.append((name, [(name and f"{name} {n}", each) for n, each in enumerate(sides, 1)]))
    tables = [(name, vectors.get(len(columns[0][1]), []) + columns) for name, columns in matrices if columns]
    beside = {len(columns[0][1]) for _, columns in tables}
    for length, columns in vectors.items():
        if length not in beside:
            tables.append((", ".join(name for name, _ in columns[:3]), columns))
    if not tables:
        raise limits.no_series(
            "the file's arrays have more than two dimensions"
            if has_cubes
            else "the file has no vector or matrix of real numbers (tables and other objects are not read)"
        )
    return [Sheet(name or None, grid_of(columns)) for name, columns in first_of(tables, "tables")]


def _is_plain(array: Array) -> bool:
    return array.dtype.kind in "iufMmSU"


def _within(path: str, value: object) -> Iterator[tuple[str, Array]]:
    """The arrays in a MATLAB variable, through its structures and cells."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _within(f"{path}.{name}".lstrip("."), inner)
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype.kind == "O"):
        items = list(value) if isinstance(value, list) else value.ravel().tolist()
        if all(isinstance(item, str | float | int) for item in items):
            yield path, np.array(items)
        elif all(isinstance(item, dict) and all(map(np.isscalar, item.values())) for item in items):
            yield from _within(path, {field: [item[field] for item in items] for field in items[0]})
        else:
            for number, item in enumerate(first_of(items, "items in an array"), 1):
                yield from _within(f"{path}{{{number}}}", item)
    elif isinstance(value, np.ndarray) and not value.dtype.names:
        yield path, value
