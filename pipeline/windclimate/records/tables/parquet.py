"""A Parquet file as a table. Its rows are numbered from 1, in place of lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from windclimate.common.text_file import MAX_UNPACKED_BYTES, TextFile, too_large, unopenable
from windclimate.records.tables.table import Cells, Table, refuse_too_many_columns, sample_rows

if TYPE_CHECKING:
    from pyarrow.parquet import ParquetFile

_MAGIC = b"PAR1"
_FIRST_ROWS = 50  # kept to judge the columns by
_BATCH_ROWS = 250_000
_CELL_BYTES = 8  # as a double


def is_parquet(file: TextFile) -> bool:
    return file.magic.startswith(_MAGIC)


def parquet_table(file: TextFile) -> Table:
    try:
        with _open(file) as parquet:
            names = parquet.schema_arrow.names
            first_batch = next(parquet.iter_batches(_FIRST_ROWS), None)
        refuse_too_many_columns(file.label, len(names))
        first_rows = [] if first_batch is None else _text_rows(first_batch)
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise unopenable(file.label, error) from None
    return Table(file.label, names, _ParquetBody(file), header_line=0, first_rows=first_rows)


def _open(file: TextFile) -> "ParquetFile":
    """From disk, or from memory if it is gzipped."""
    from pyarrow.parquet import ParquetFile

    with file.path.open("rb") as stream:
        is_packed = stream.read(len(_MAGIC)) != _MAGIC
    return ParquetFile(pa.BufferReader(file.read_bytes(MAX_UNPACKED_BYTES)) if is_packed else file.path)


def _text_rows(batch: pa.RecordBatch) -> list[list[str]]:
    columns = [_decoded(column).cast(pa.string()).to_pylist() for column in batch.columns]
    return [[cell or "" for cell in row] for row in zip(*columns, strict=True)]


@dataclass(frozen=True)
class _ParquetBody:
    file: TextFile

    def chunks(self, table: Table, wanted: list[int], limit_bytes: int | None) -> Iterator[Cells]:
        limit_bytes = limit_bytes or MAX_UNPACKED_BYTES
        first_row = 1
        try:
            with _open(self.file) as parquet:
                if parquet.metadata.num_rows * len(wanted) * _CELL_BYTES > limit_bytes:
                    raise too_large(self.file.label, limit_bytes)
                for batch in parquet.iter_batches(_BATCH_ROWS, columns=[table.names[position] for position in wanted]):
                    columns = {position: _decoded(batch.column(table.names[position])) for position in wanted}
                    yield Cells(columns, np.arange(first_row, first_row + batch.num_rows))
                    first_row += batch.num_rows
        except (pa.ArrowException, OSError, KeyError) as error:
            raise unopenable(self.file.label, error) from None

    def sample(self, table: Table) -> Cells:
        """Of the first batch."""
        try:
            with _open(self.file) as parquet:
                batch = next(parquet.iter_batches(_BATCH_ROWS), None)
            if batch is None:
                return Cells(dict.fromkeys(range(len(table.names)), pa.array([], pa.string())), np.zeros(0, np.int64))
            rows = sample_rows(batch.num_rows)
            return Cells(dict(enumerate(map(_decoded, batch.take(rows).columns))), rows + 1)
        except (pa.ArrowException, OSError) as error:
            raise unopenable(self.file.label, error) from None


def _decoded(column: pa.Array) -> pa.Array:
    """Doubles and naive times stay as they are; everything else is read as its text would be."""
    kind = column.type
    if pa.types.is_float64(kind) or (pa.types.is_timestamp(kind) and kind.tz is None):
        return column
    if pa.types.is_nested(kind):
        return pa.array([""] * len(column))
    return column.cast(pa.string()).fill_null("")
