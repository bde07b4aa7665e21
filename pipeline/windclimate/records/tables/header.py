"""Where a table starts in a text file: its delimiter, its row of names and its row of units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile
from windclimate.records.tables.delimited import DelimitedBody, is_comment, split
from windclimate.records.tables.table import Table
from windclimate.records.tables.vocabulary import is_missing, is_value, role_of, squash, unit_of_cell

_MARKS = ("\t", ";", "|", ",")  # delimiters, in order of preference
_NO_HEADER = -1  # as the index of its row

# How much of a file's start is looked at.
_FIRST_ROWS = 60  # of data, kept to judge the columns by
_LINES_FOR_HEADER = 120
_LINES_FOR_NAMES = 200
_LINES_FOR_DELIMITER = 40  # the last of the head, which lie below any preamble
_ROWS_FOR_WIDTH = 50
_MOST_DATA_ROWS_ABOVE = 12  # a preamble may hold a few rows that look like data
_LEAST_ROWS_BELOW = 3  # or else a row of unknown names below data is a footnote


def table_under_names(file: TextFile, headers: Sequence[set[str]], rows_under_names: int = 0) -> Table:
    """The table under the first line that holds all the squashed names of one of `headers`.

    `rows_under_names` is the number of rows that the format puts between its names and its data.
    """
    _refuse_empty(file)
    for header_index, line in enumerate(file.head):
        for delimiter in (*_MARKS, " "):
            if delimiter not in line:
                continue
            names = {squash(cell) for cell in split(line, delimiter)}
            if any(header <= names for header in headers):
                rows = [split(text, delimiter) for text in file.head[: header_index + _FIRST_ROWS]]
                return _table(file, delimiter, rows, header_index, rows_under_names)
    raise bad_input(file.label, None, "the format's header row is missing", "Check `format`, or remove that key.")


def table_by_shape(file: TextFile, expected: Sequence[str] = ()) -> Table:
    """The table whose header is found by its shape, with the help of any `expected` names."""
    _refuse_empty(file)
    delimiter = _delimiter(file.head)
    rows = [split(line, delimiter) for line in file.head[:_LINES_FOR_HEADER]]
    header_index = _header_index(rows, {squash(name) for name in expected})
    return _table(file, delimiter, rows, header_index, rows_under_names=0)


def _refuse_empty(file: TextFile) -> None:
    if not any(line.strip() for line in file.head):
        raise bad_input(file.label, None, "the file is empty", "Replace it, or leave it out.")


def _table(file: TextFile, delimiter: str, rows: list[list[str]], header_index: int, rows_under_names: int) -> Table:
    filled = [index for index in range(header_index + 1, len(rows)) if any(rows[index]) and not is_comment(rows[index])]
    skipped = _rows_before_data([rows[index] for index in filled], rows_under_names)
    data_indices = filled[skipped:]
    first_rows = [rows[index] for index in data_indices[:_FIRST_ROWS]]
    first_index = data_indices[0] if data_indices else max([header_index, *filled]) + 1
    header = [] if header_index == _NO_HEADER else rows[header_index]
    return Table(
        file.label,
        _names(header, first_rows, delimiter),
        DelimitedBody(file, delimiter, first_line=first_index + 1),
        header_line=header_index + 1,
        units=rows[filled[0]] if skipped and filled else [],
        first_rows=first_rows,
    )


def _rows_before_data(rows: list[list[str]], expected: int) -> int:
    """Of the rows under the names: as many as the format has, or one of units, but never one that holds a value."""
    if not expected and rows and _is_unit_row(rows[0]):
        return 1
    for count, row in enumerate(rows[:expected]):
        if any(map(is_value, row)):
            return count
    return expected


def _names(header: list[str], first_rows: list[list[str]], delimiter: str) -> list[str]:
    """The columns' names, which are blank if there is no header."""
    data_width = max(map(len, first_rows), default=1)
    if not header:
        return [""] * data_width
    names = [name.lstrip("#").strip() for name in header]
    if delimiter == " " and first_rows and len(names) > data_width:
        first_name_words = len(names) - data_width + 1  # as in "Elapsed Time"
        return [" ".join(names[:first_name_words]), *names[first_name_words:]]
    return names


def _is_unit_row(row: list[str]) -> bool:
    return any(map(unit_of_cell, row)) and not any(map(is_value, row))


def _delimiter(lines: list[str]) -> str:
    """The one that Excel's "sep=" declares, or else the first that splits the data. A single column gets a tab."""
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" ")):
        return declared[1]
    last_lines = [line for line in lines if line.strip() and not line.startswith("#")][-_LINES_FOR_DELIMITER:]
    for mark in _MARKS:
        if _splits_most_lines(mark, last_lines):
            if mark == "," and _is_one_column_of_decimal_commas(lines, last_lines):
                return "\t"
            return mark
    rows = [line.split() for line in last_lines]
    spaced_rows = sum(len(row) > 1 and any(map(is_value, row)) for row in rows)
    return " " if spaced_rows > len(rows) / 2 else "\t"


def _splits_most_lines(mark: str, lines: list[str]) -> bool:
    """Half or more of the lines that hold a digit; or, if none does, the last line."""
    with_digits = [line for line in lines if any(map(str.isdigit, line))]
    if not with_digits:
        return bool(lines) and mark in lines[-1]
    split_lines = sum(len(split(line, mark)) > 1 for line in with_digits)
    return 2 * split_lines >= len(with_digits)


def _is_one_column_of_decimal_commas(lines: list[str], last_lines: list[str]) -> bool:
    """Numbers such as 25,5 under a name that has no comma."""
    text_lines = [line for line in lines[:_LINES_FOR_NAMES] if line.strip() and not is_value(line)]
    if not text_lines or any("," in line for line in text_lines):
        return False
    return all(re.fullmatch(r"\s*\d{1,3}(,\d+)?\s*", line) for line in last_lines if is_value(line))


class _Candidate(NamedTuple):
    """A row that may be the header."""

    row_index: int
    cell_count: int
    covered_columns: int  # how many of the data's columns it has names for
    known_names: int  # a name with a role counts 1, and one that the catalog gives counts 2 more
    data_rows_above: int

    def rank(self) -> tuple[int, ...]:
        """The best covers the data, then has the most known names, then lies above the data."""
        return self.covered_columns, self.known_names, -self.data_rows_above, self.cell_count, self.row_index


def _header_index(rows: list[list[str]], expected: set[str]) -> int:
    """Of the rows that hold names, the one as wide as the data that names most columns."""
    width = _data_width(rows)
    candidates = _header_candidates(rows, width, expected)
    if not candidates:
        return _NO_HEADER
    best = max(candidates, key=_Candidate.rank)
    names_most_columns = 2 * best.covered_columns > width
    is_footnote = best.data_rows_above > 0 and best.row_index >= len(rows) - _LEAST_ROWS_BELOW
    if best.known_names or (names_most_columns and not is_footnote):
        return best.row_index
    return _NO_HEADER


def _data_width(rows: list[list[str]]) -> int:
    """The usual number of filled cells in a row of data."""
    widths = [sum(map(bool, row)) for row in rows if any(map(is_value, row))]
    return int(np.median(widths[-_ROWS_FOR_WIDTH:])) if widths else 0


def _header_candidates(rows: list[list[str]], width: int, expected: set[str]) -> list[_Candidate]:
    full_cover = width - 1 if width > 2 else width  # of three columns or more, one may go unnamed
    candidates = []
    data_rows = 0
    for index, row in enumerate(rows):
        cells = [cell for cell in row if cell]
        value_count = sum(map(is_value, cells))
        if value_count and not _may_head_wide_table(cells, width):
            if len(cells) >= width and 2 * value_count >= len(cells):
                data_rows += 1
            if data_rows > _MOST_DATA_ROWS_ABOVE:
                break
        elif not _is_unit_row(row) and not all(map(is_missing, cells)):
            with_role = sum(role_of(cell) is not None for cell in cells)
            stated = sum(squash(cell) in expected for cell in cells)
            covered = min(len(cells), full_cover)
            candidates.append(_Candidate(index, len(cells), covered, with_role + 2 * stated, data_rows))
    return candidates


def _may_head_wide_table(cells: list[str], width: int) -> bool:
    """Station numbers and years may stand as names, after a name that is known."""
    return role_of(cells[0]) in ("year", "date", "station", "name") and len(cells) >= width
