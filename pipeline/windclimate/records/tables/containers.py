"""Open a file whatever holds it: text, a workbook or Parquet."""

from collections.abc import Sequence
from pathlib import Path

from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile
from windclimate.records.tables.header import table_by_shape
from windclimate.records.tables.parquet import is_parquet, parquet_table
from windclimate.records.tables.table import Table
from windclimate.records.tables.workbook import is_workbook, workbook_text

_LINES_FOR_BINARY = 20  # a zero byte among them shows that a file is not text


def open_file(path: Path, label: str, sheet_name: str | None = None) -> TextFile:
    """The file, with a workbook's sheet standing in as tab-separated text, row for line."""
    file = TextFile(path, label)
    if is_workbook(file):
        return TextFile(path, label, workbook_text(file, sheet_name))
    if not is_parquet(file) and any("\0" in line for line in file.head[:_LINES_FOR_BINARY]):
        raise bad_input(label, None, "this is not text, a workbook or Parquet", "Save it as CSV or xlsx.")
    return file


def open_table(file: TextFile, expected: Sequence[str] = ()) -> Table:
    """The table in a file of no known format. `expected` names help to find its header."""
    return parquet_table(file) if is_parquet(file) else table_by_shape(file, expected)
