"""Open a file whatever holds it: text, a workbook or Parquet."""

from collections.abc import Sequence
from pathlib import Path

from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile
from windclimate.records.tables.header import table_by_shape
from windclimate.records.tables.parquet import is_parquet, parquet_table
from windclimate.records.tables.table import Table
from windclimate.records.tables.workbook import is_workbook, sheet_texts

_LINES_FOR_BINARY = 20  # a zero byte among them shows that a file is not text


def open_sheets(path: Path, label: str, sheet_name: str | None = None) -> dict[str, TextFile]:
    """By name, a workbook's sheets of data, as tab-separated text, row for line. Any other file is its one sheet."""
    file = TextFile(path, label)
    if is_workbook(file):
        texts = sheet_texts(file, sheet_name)
        labels = {name: label if len(texts) == 1 else f"{label} [{name}]" for name in texts}
        return {name: TextFile(path, labels[name], text, name) for name, text in texts.items()}
    if not is_parquet(file) and any("\0" in line for line in file.head[:_LINES_FOR_BINARY]):
        raise bad_input(label, None, "this is not text, a workbook or Parquet", "Save it as CSV or xlsx.")
    return {"": file}


def open_file(path: Path, label: str) -> TextFile:
    """A file that must be one table."""
    sheets = open_sheets(path, label)
    if len(sheets) > 1:
        problem = f"several sheets hold data ({', '.join(sheets)})"
        raise bad_input(label, None, problem, "Save the one that is meant as a file of its own.")
    return next(iter(sheets.values()))


def open_table(file: TextFile, expected: Sequence[str] = (), *, is_list: bool = False) -> Table:
    """The table in a file of no known format. `expected` names help to find its header."""
    return parquet_table(file) if is_parquet(file) else table_by_shape(file, expected, is_list=is_list)
