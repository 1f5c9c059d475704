"""Turn files that name and type their columns into grids: Parquet, Feather, Stata, SAS and SPSS."""

import json
from collections.abc import Iterable
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.io import limits
from acfcore.io.formats.assumptions import tell
from acfcore.io.grid import Cells, Grid, Sheet
from acfcore.io.trail import quoted
from acfcore.phrases import listed


def parquet(data: bytes) -> list[Sheet]:
    import pyarrow.parquet as pq

    metadata = pq.read_metadata(pa.BufferReader(data))
    limits.check_cells(metadata.num_rows * metadata.num_columns)
    groups = [metadata.row_group(number) for number in range(metadata.num_row_groups)]
    limits.check_unpacked(sum(group.total_byte_size for group in groups))
    schema = metadata.schema.to_arrow_schema()
    flat = [field.name for field in schema if not pa.types.is_nested(field.type)]
    _tell_unread([field.name for field in schema if pa.types.is_nested(field.type)])
    # Text stays in its dictionary until its full size is known.
    file = pq.ParquetFile(pa.BufferReader(data), metadata=metadata, read_dictionary=flat, pre_buffer=False)
    return _of_arrow(file.read(flat, use_threads=False))


def feather(data: bytes) -> list[Sheet]:
    return _of_arrow(pa.ipc.open_file(data, options=pa.ipc.IpcReadOptions(use_threads=False)).read_all())


def stata(data: bytes) -> list[Sheet]:
    # A Stata file is not compressed, so the limit on its bytes bounds this work.
    return [Sheet(None, grid_of(pd.read_stata(BytesIO(data), convert_categoricals=False).items()))]


def grid_of(columns: Iterable[tuple[str, Any]]) -> Grid:
    """The grid of these named columns, each an array of Arrow, NumPy or pandas."""
    columns = list(columns)
    if not columns:
        raise limits.no_series("the file has no plain columns")
    height, width = len(columns[0][1]), len(columns)
    limits.check_cells(height * width)
    limits.check_series(width)
    arrays = [_as_arrow(values) for _, values in columns]
    limits.check_unpacked(sum(_unpacked_size(chunk) for array in arrays for chunk in array.chunks))
    texts = [_texts(array) for array in arrays]
    _tell_unread([name for (name, _), each in zip(columns, texts, strict=True) if each is None])
    cells = pa.concat_arrays([pa.repeat("", height) if each is None else each for each in texts])
    header = pa.array([str(name)[:1000] for name, _ in columns], pa.string())
    by_row = cells.take(np.arange(height * width, dtype=np.int32).reshape(width, height).T.ravel())
    return Grid.of([header, by_row], np.full(height + 1, width), has_names=True)


def _tell_unread(names: list[str]) -> None:
    if names:
        which = listed([quoted(name) for name in names])
        tell(f"The values in {which} could not be read as numbers, dates or text, and were left out.")


def _of_arrow(table: pa.Table) -> list[Sheet]:
    names = ["" if name.startswith("__index_level_") else name for name in table.column_names]
    return [Sheet(None, grid_of(zip(names, map(_with_periods, table.schema, table.columns), strict=True)))]


def _with_periods(field: pa.Field, column: pa.ChunkedArray) -> Any:
    """pandas saves a period as a count, with its frequency in the field's notes."""
    notes = field.metadata or {}
    if notes.get(b"ARROW:extension:name") != b"pandas.period":
        return column
    frequency = json.loads(notes[b"ARROW:extension:metadata"])["freq"]
    counts = column.fill_null(pd.NaT.value).to_numpy()
    return pd.PeriodIndex.from_ordinals(counts, freq=frequency).to_timestamp()


def readstat(function: str, data: bytes) -> list[Sheet]:
    """For SAS and SPSS, by this function of pyreadstat."""
    import pyreadstat

    def read(**keywords: Any) -> Any:
        try:
            return getattr(pyreadstat, function)(BytesIO(data), **keywords)
        except (pyreadstat.ReadstatError, UnicodeError):  # Older files often misstate their encoding.
            tell(
                "The file could not be read in the encoding it states, so Latin-1 was used. Check the names."
            )
            return getattr(pyreadstat, function)(BytesIO(data), encoding="latin1", **keywords)

    about = read(metadataonly=True)[1]
    limits.check_cells((about.number_rows or 0) * about.number_columns)
    return [Sheet(None, grid_of(read()[0].items()))]


def _as_arrow(values: Any) -> pa.ChunkedArray:
    if isinstance(values, np.ndarray):
        native = values.dtype.newbyteorder("=")
        values = values.astype("M8[us]" if native.kind == "M" else float if native == np.float16 else native)
    array = values if isinstance(values, pa.Array | pa.ChunkedArray) else pa.array(values, from_pandas=True)
    return array if isinstance(array, pa.ChunkedArray) else pa.chunked_array([array])


def _unpacked_size(chunk: pa.Array) -> int:
    if not (
        pa.types.is_dictionary(chunk.type) and chunk.type.value_type in ("string", "large_string", "binary")
    ):
        return int(chunk.nbytes)
    return int(pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0)


def _texts(column: pa.ChunkedArray) -> Cells | None:
    """Arrow writes the shortest text that reads back as the same float, so nothing is lost."""
    values = column.combine_chunks()
    if pa.types.is_timestamp(values.type):
        values = values.cast(pa.timestamp("us", values.type.tz), safe=False)
    if pa.types.is_duration(values.type):
        values = pa.array(column.to_pandas().dt.total_seconds())
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_nan(values), None, values)
    try:
        return values.cast(pa.string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return None
