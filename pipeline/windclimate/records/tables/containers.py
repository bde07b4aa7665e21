"""Open a file whatever holds it: text, a workbook or Parquet."""

import csv
import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa

from windclimate.common.errors import InputError, bad_input, suggest
from windclimate.common.text_file import MAX_UNPACKED_BYTES, TextFile, too_large
from windclimate.records.tables.sheet import Cells, Sheet, delimited_sheet

MAX_WORKBOOK_BYTES = 512 << 20
_MAX_WORKBOOK_CELLS = 50_000_000
_WORKBOOK_MAGIC = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BATCH_ROWS = 250_000


def open_file(path: Path, label: str, sheet_name: str | None = None) -> TextFile:
    """The file, with a workbook's sheet standing in as tab-separated text, row for line."""
    file = TextFile(path, label)
    if file.magic.startswith(_WORKBOOK_MAGIC):
        return TextFile(path, label, _workbook_text(file, sheet_name))
    if not is_parquet(file) and any("\0" in line for line in file.head[:20]):
        raise bad_input(label, None, "this is not text, a workbook or Parquet", "Save it as CSV or xlsx.")
    return file


def is_parquet(file: TextFile) -> bool:
    return file.magic.startswith(b"PAR1")


def open_sheet(file: TextFile, expected: Sequence[str] = ()) -> Sheet:
    return _parquet_sheet(file) if is_parquet(file) else delimited_sheet(file, expected=expected)


def _whole(file: TextFile, limit: int) -> bytes:
    file.require_size(limit)
    return b"".join(file.raw_blocks())


def _damaged(file: TextFile, error: BaseException) -> InputError:
    return bad_input(file.label, None, f"the file cannot be opened ({error})", "Save it again, as CSV or xlsx.")


def _workbook_text(file: TextFile, sheet_name: str | None) -> bytes:
    from python_calamine import CalamineError, CalamineWorkbook

    content = _whole(file, MAX_WORKBOOK_BYTES)
    try:
        if content.startswith(b"PK"):
            _check_workbook_size(file.label, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if sheet_name and sheet_name not in book.sheet_names:
            raise bad_input(
                file.label, None, f"there is no sheet '{sheet_name}'", suggest(sheet_name, book.sheet_names)
            )
        names = [sheet_name] if sheet_name else book.sheet_names
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise _damaged(file, error) from None
    # A cover sheet of prose does not count as data.
    filled = [name for name, rows in sheets.items() if sum(any(_is_number(c) for c in row) for row in rows[:200]) > 2]
    if len(filled) > 1:
        remedy = f'Choose one with sheet = "{filled[0]}" in the catalog, or --sheet.'
        raise bad_input(file.label, None, f"several sheets hold data ({', '.join(filled)})", remedy)
    text = io.StringIO()
    rows = sheets[filled[0]] if filled else max(sheets.values(), key=len, default=[])
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows([_cell_text(cell) for cell in row] for row in rows)
    return text.getvalue().encode()


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and cell[:1].isdigit())


def _check_workbook_size(label: str, content: bytes) -> None:
    """The workbook reader fills a sheet's whole rectangle, so one far cell could take all the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
            raise too_large(label, MAX_WORKBOOK_BYTES)
        for name in archive.namelist():
            if not name.startswith("xl/worksheets/"):
                continue
            xml = archive.read(name)
            letters = {match[1] for match in re.finditer(rb'c r="([A-Z]{1,3})\d+"[^>/]*>', xml)}
            width = max((sum((c - 64) * 26**at for at, c in enumerate(reversed(n))) for n in letters), default=1)
            height = max((int(match[1]) for match in re.finditer(rb'row r="(\d{1,9})"[^>/]*>', xml)), default=1)
            if width * height > _MAX_WORKBOOK_CELLS:
                problem = f"a sheet spans more than the limit of {_MAX_WORKBOOK_CELLS:,} cells"
                raise bad_input(label, None, problem, "Delete its stray far cells, or save it as CSV.")


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, dt.datetime):  # spreadsheets keep time as a fraction of a day, a hair off the second
        return (cell + dt.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(cell).split())


def _parquet_sheet(file: TextFile) -> Sheet:
    import pyarrow.parquet as pq

    def opened() -> pq.ParquetFile:
        with file.path.open("rb") as stream:
            packed = stream.read(4) != b"PAR1"
        return pq.ParquetFile(pa.BufferReader(_whole(file, MAX_UNPACKED_BYTES)) if packed else file.path)

    def body(sheet: Sheet, wanted: list[int], limit: int | None) -> Iterator[Cells]:
        limit, row = limit or MAX_UNPACKED_BYTES, 1
        try:
            with opened() as parquet:
                if parquet.metadata.num_rows * len(wanted) * 8 > limit:
                    raise too_large(file.label, limit)
                for batch in parquet.iter_batches(_BATCH_ROWS, columns=[sheet.names[at] for at in wanted]):
                    columns = {at: _decoded(batch.column(sheet.names[at])) for at in wanted}
                    yield Cells(columns, np.arange(row, row + batch.num_rows))
                    row += batch.num_rows
        except (pa.ArrowException, OSError, KeyError) as error:
            raise _damaged(file, error) from None

    try:
        with opened() as parquet:
            names = parquet.schema_arrow.names
            start = next(parquet.iter_batches(50), None)
        cells = [] if start is None else [_decoded(column).cast(pa.string()).to_pylist() for column in start.columns]
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise _damaged(file, error) from None
    return Sheet(file.label, names, body, 0, sample=[[cell or "" for cell in row] for row in zip(*cells, strict=True)])


def _decoded(column: pa.Array) -> pa.Array:
    """Doubles and naive times stay as they are; everything else is read as its text would be."""
    kind = column.type
    if pa.types.is_float64(kind) or (pa.types.is_timestamp(kind) and kind.tz is None):
        return column
    if pa.types.is_nested(kind):
        return pa.array([""] * len(column))
    return column.cast(pa.string()).fill_null("")
