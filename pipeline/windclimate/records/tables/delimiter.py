"""What stands between the cells of a text file."""

import re
from collections import Counter

from windclimate.records.tables.column_names import role_of
from windclimate.records.tables.delimited import split
from windclimate.records.tables.vocabulary import is_time, is_value

MARKS = ("\t", ";", "|", ",")  # in order of preference
_LINES_FOR_NAMES = 200
_MOST_DIGITS_IN_NAMES = 0.25  # of a line's characters
_LINES_FOR_WIDTH = 9
_LINES_FOR_DELIMITER = 40  # the last of the head, which lie below any preamble


def delimiter_of(lines: list[str]) -> str:
    """The one that Excel's "sep=" declares; or else the first that splits the data, and a header into as many cells.

    Any mark but a tab may stand inside a cell. A single column gets a tab.
    """
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" ")):
        return declared[1]
    last_lines = [line for line in lines if line.strip() and not line.startswith("#")][-_LINES_FOR_DELIMITER:]
    marks = [mark for mark in MARKS if _splits_most_lines(mark, last_lines)]
    if "\t" in marks:
        return "\t"
    if marks == [","] and _is_one_column_of_decimal_commas(lines, last_lines):
        return "\t"
    for mark in marks:
        if _splits_a_header_alike(mark, lines, last_lines):
            return mark
    spaced = _is_spaced(last_lines)
    if spaced and (not marks or _splits_a_header_alike(" ", lines, last_lines)):
        return " "
    return marks[0] if marks else "\t"


def _splits_a_header_alike(mark: str, lines: list[str], last_lines: list[str]) -> bool:
    """Some line of names has as many cells as most lines of data, give or take a closing delimiter."""
    widths = Counter(len(split(line, mark)) for line in last_lines[-_LINES_FOR_WIDTH:])
    width = widths.most_common(1)[0][0]
    for line in lines[:_LINES_FOR_NAMES]:
        cells = split(line, mark)
        if len(cells) > 1 and abs(len(cells) - width) <= 1 and _reads_as_names(line, cells):
            return True
    return False


def _reads_as_names(line: str, cells: list[str]) -> bool:
    """It has few digits; or it is a name and then years, dates or station numbers."""
    if sum(map(str.isdigit, line)) <= _MOST_DIGITS_IN_NAMES * len(line) and not is_value(cells[0]):
        return True
    return role_of(cells[0]) in ("year", "date", "month", "station") or all(map(is_time, cells[1:]))


def _is_spaced(lines: list[str]) -> bool:
    rows = [line.split() for line in lines]
    return sum(len(row) > 1 and any(map(is_value, row)) for row in rows) > len(rows) / 2


def _splits_most_lines(mark: str, lines: list[str]) -> bool:
    """Half or more of the lines that hold a digit; or, if none does, the last line."""
    if not any(mark in line for line in lines):
        return False
    with_digits = [line for line in lines if any(map(str.isdigit, line))]
    if not with_digits:
        return mark in lines[-1]
    split_lines = sum(len(split(line, mark)) > 1 for line in with_digits)
    return 2 * split_lines >= len(with_digits)


def _is_one_column_of_decimal_commas(lines: list[str], last_lines: list[str]) -> bool:
    """Numbers such as 25,5 under a name that has no comma."""
    text_lines = [line for line in lines[:_LINES_FOR_NAMES] if line.strip() and not is_value(line)]
    if not text_lines or any("," in line for line in text_lines):
        return False
    return all(re.fullmatch(r"\s*\d{1,3}(,\d+)?\s*", line) for line in last_lines if is_value(line))
