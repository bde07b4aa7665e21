"""A workbook's sheet as tab-separated text."""

import csv
import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from typing import TypeAlias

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


def workbook_text(file: TextFile, sheet_name: str | None) -> bytes:
    """The named sheet, or else the one that holds data, with a line for each row."""
    rows = _data_sheet(file.label, _sheets(file, sheet_name))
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
        names = [sheet_name] if sheet_name else book.sheet_names
        return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise unopenable(file.label, error) from None


def _data_sheet(label: str, sheets: Mapping[str, _Rows]) -> _Rows:
    """The only sheet that holds data; the longest, if none does."""
    with_data = [name for name, rows in sheets.items() if _holds_data(rows)]
    if len(with_data) > 1:
        remedy = f'Choose one with sheet = "{with_data[0]}" in the catalog, or --sheet.'
        raise bad_input(label, None, f"several sheets hold data ({', '.join(with_data)})", remedy)
    if with_data:
        return sheets[with_data[0]]
    return max(sheets.values(), key=len, default=[])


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
