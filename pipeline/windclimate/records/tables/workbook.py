"""A workbook's sheets as tab-separated text."""

import csv
import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from windclimate.common.errors import bad_input, suggest
from windclimate.common.text_file import TextFile, too_large, unopenable

_Rows: TypeAlias = Sequence[Sequence[object]]

MAX_WORKBOOK_BYTES = 512 << 20
_MAX_WORKBOOK_CELLS = 50_000_000
_MAGIC = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip, as xlsx is; the older xls
_ROWS_FOR_DATA = 200  # at the top of a sheet, to tell data from prose
_LEAST_DATA_ROWS = 3
_FILLED_CELL = re.compile(rb'c r="([A-Z]{1,3})\d+"[^>/]*>')
_FILLED_ROW = re.compile(rb'row r="(\d{1,9})"[^>/]*>')


def is_workbook(file: TextFile) -> bool:
    return file.magic.startswith(_MAGIC)


def sheet_texts(file: TextFile, sheet_name: str | None) -> dict[str, bytes]:
    """By name, with a line for each row: the named sheet, or else those that hold data; the longest, if none does."""
    sheets = _sheets(file, sheet_name)
    names = [name for name, rows in sheets.items() if _holds_data(rows)]
    if not names:
        names = [max(sheets, key=lambda name: len(sheets[name]), default="")]
    return {name: _as_text(sheets.get(name, [])) for name in names}


def _as_text(rows: _Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows([_cell_text(cell) for cell in row] for row in rows)
    return text.getvalue().encode()


def _sheets(file: TextFile, sheet_name: str | None) -> Mapping[str, _Rows]:
    from python_calamine import CalamineError, CalamineWorkbook

    content = file.read_bytes(MAX_WORKBOOK_BYTES)
    try:
        if content.startswith(b"PK"):
            _refuse_oversized(file.label, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if sheet_name and sheet_name not in book.sheet_names:
            remedy = suggest(sheet_name, book.sheet_names)
            raise bad_input(file.label, None, f"there is no sheet '{sheet_name}'", remedy)
        sheets = {}
        for name in [sheet_name] if sheet_name else book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            for first, last in sheet.merged_cell_ranges or ():
                _expand_merged(rows, first, last)
            sheets[name] = rows
        return sheets
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise unopenable(file.label, error) from None


def _expand_merged(rows: list[list[Any]], first: tuple[int, int], last: tuple[int, int]) -> None:
    """Give every cell of a merged range its value, as the sheet shows it.

    A title, alone in its row, stays one cell. A number does not spread sideways, into other quantities' columns.
    """
    (top, left), (bottom, right) = first, last
    if top >= len(rows) or left >= len(rows[top]):
        return
    value = rows[top][left]
    is_title = right > left and sum(cell != "" for cell in rows[top]) == 1
    if is_title:
        return
    if not isinstance(value, str):
        right = left
    for row in rows[top : bottom + 1]:
        for column in range(left, min(right + 1, len(row))):
            row[column] = value


def _holds_data(rows: _Rows) -> bool:
    """A cover sheet of prose does not."""
    rows_with_numbers = sum(any(map(_is_number, row)) for row in rows[:_ROWS_FOR_DATA])
    return rows_with_numbers >= _LEAST_DATA_ROWS


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and cell[:1].isdigit())


def _refuse_oversized(label: str, content: bytes) -> None:
    """The workbook reader fills a sheet's whole rectangle, so one far cell could take all the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
            raise too_large(label, MAX_WORKBOOK_BYTES)
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and _cells_spanned(archive.read(name)) > _MAX_WORKBOOK_CELLS:
                problem = f"a sheet spans more than the limit of {_MAX_WORKBOOK_CELLS:,} cells"
                raise bad_input(label, None, problem, "Delete its stray far cells, or save it as CSV.")


def _cells_spanned(sheet_xml: bytes) -> int:
    column_letters = {match[1] for match in _FILLED_CELL.finditer(sheet_xml)}
    width = max(map(_column_number, column_letters), default=1)
    height = max((int(match[1]) for match in _FILLED_ROW.finditer(sheet_xml)), default=1)
    return width * height


def _column_number(letters: bytes) -> int:
    """A is 1, Z is 26 and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, dt.datetime):  # spreadsheets keep time as a fraction of a day, a hair off the second
        return (cell + dt.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(cell).split())
