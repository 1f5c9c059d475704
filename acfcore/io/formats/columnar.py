"""Turn Parquet and Stata files, which name and type their columns, into grids."""

import warnings
from io import BytesIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.io import limits
from acfcore.io.grid import Cells, Grid, Sheet


def parquet(data: bytes) -> list[Sheet]:
    import pyarrow.parquet as pq

    metadata = pq.read_metadata(pa.BufferReader(data))
    limits.check_cells(metadata.num_rows * metadata.num_columns)
    groups = [metadata.row_group(number) for number in range(metadata.num_row_groups)]
    limits.check_unpacked(sum(group.total_byte_size for group in groups))
    schema = metadata.schema.to_arrow_schema()
    flat = [field.name for field in schema if not pa.types.is_nested(field.type)]
    # Text stays in its dictionary until its full size is known.
    file = pq.ParquetFile(pa.BufferReader(data), metadata=metadata, read_dictionary=flat)
    table = file.read(flat, use_threads=False)
    limits.check_unpacked(sum(_unpacked_size(chunk) for column in table.columns for chunk in column.chunks))
    return [Sheet(None, _grid(table))]


def stata(data: bytes) -> list[Sheet]:
    # A Stata file is not compressed, so the limit on its bytes bounds this work.
    with warnings.catch_warnings(action="ignore"):
        with pd.read_stata(BytesIO(data), convert_categoricals=False, iterator=True) as reader:
            width, batches = len(reader.variable_labels()), []
            while True:
                try:
                    batches.append(reader.read(max(1, limits.MOST_CELLS // (10 * width))))
                except StopIteration:
                    break
                limits.check_cells(sum(batch.size for batch in batches))
        table = pa.Table.from_pandas(pd.concat(batches), preserve_index=False)
        return [Sheet(None, _grid(table))]


def _unpacked_size(chunk: pa.Array) -> int:
    if not pa.types.is_dictionary(chunk.type):
        return int(chunk.nbytes)
    return int(pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0)


def _texts(column: pa.ChunkedArray) -> Cells:
    """Arrow writes the shortest text that reads back as the same float, so nothing is lost."""
    values = column.combine_chunks()
    if getattr(values.type, "extension_name", None) == "pandas.period":
        values = pa.array(pd.PeriodIndex(column.to_pandas()).to_timestamp())
    if pa.types.is_timestamp(values.type):
        values = values.cast(pa.timestamp("us", values.type.tz), safe=False)
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_nan(values), None, values)
    try:
        return values.cast(pa.string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.repeat("", len(values))


def _grid(table: pa.Table) -> Grid:
    names, columns = table.column_names, [_texts(column) for column in table.columns]
    if not columns:
        raise limits.no_series("the file has no plain columns")
    height, width = len(columns[0]), len(columns)
    cells = pa.concat_arrays(columns).take(np.arange(height * width).reshape(width, height).T.ravel())
    header = pa.array(["" if name.startswith("__index_level_") else name for name in names], pa.string())
    return Grid.of([header, cells], np.full(height + 1, width), has_names=True)
