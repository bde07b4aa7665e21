"""Tables in any container: find the header, then hand over chosen columns with their line numbers."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from windclimate.common.arrays import Ints
from windclimate.common.errors import bad_input, suggest
from windclimate.common.notes import Note, warning
from windclimate.common.text_file import MAX_LINE_BYTES, TextFile
from windclimate.common.units import unit_named
from windclimate.records.tables.vocabulary import MISSING, plain, role_of, squash

_DELIMITERS = ("\t", ";", "|", ",", " ")  # in order of preference
_VALUE = re.compile(r"[-+−'\s]*[.,]?\d[\d\s.,:/+\-eETZ]*|\d{1,4}[-/ .](?:de )?[a-zA-Z]{3,10}[-/ .,]+(?:de )?\d.*")
_DECIMAL_COMMA = re.compile(r"[-+]?(\d+,(\d\d?|\d{4,})|0,\d+)")
csv.field_size_limit(MAX_LINE_BYTES)


@dataclass(frozen=True)
class Cells:
    """Some rows of some columns, by column position."""

    columns: dict[int, pa.Array]
    lines: Ints


class Body(Protocol):
    def __call__(self, sheet: "Sheet", wanted: list[int], limit: int | None) -> Iterator[Cells]: ...


@dataclass(frozen=True)
class Sheet:
    label: str
    names: list[str]
    body: Body
    header_line: int = 1
    units: list[str] = field(default_factory=list)  # the row of units under the names, if any
    sample: list[list[str]] = field(default_factory=list)  # the first rows of data
    notes: list[Note] = field(default_factory=list)  # grows as rows are read

    @cached_property
    def decimal_commas(self) -> bool:
        """Whether the first rows hold a comma that cannot be a thousands mark."""
        return any(_DECIMAL_COMMA.fullmatch(cell) for row in self.sample for cell in row)

    def find(self, *names: str) -> int | None:
        """The position of the first of `names` that is a column, whatever its case, spaces and accents."""
        own = [squash(name) for name in self.names]
        for name in names:
            if name in self.names:
                return self.names.index(name)
            if squash(name) in own:
                return own.index(squash(name))
        return None

    def require(self, *names: str) -> int:
        if (position := self.find(*names)) is None:
            remedy = suggest(names[0], filter(None, self.names))
            raise bad_input(self.label, self.header_line, f"there is no column '{names[0]}'", remedy)
        return position

    def chunks(self, wanted: Iterable[int | None], limit: int | None = None) -> Iterator[Cells]:
        return self.body(self, sorted({position for position in wanted if position is not None}), limit)


def cut_short(label: str, line: int) -> Note:
    return warning("{file}, line {line}: the last row is cut short and was not used.", file=label, line=line)


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    """Whether a cell looks like a number or a date, and so unlike a name."""
    return bool(_VALUE.fullmatch(cell.strip()))


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) if '"' in line else None
    return [cell.strip() for cell in cells or line.split(delimiter)]


def delimited_sheet(
    file: TextFile, is_header: Callable[[list[str]], bool] | None = None, skip: int = 0, expected: Sequence[str] = ()
) -> Sheet:
    """The table in a text file.

    A format that knows its header passes `is_header`, and in `skip` the number of rows between it and the data.
    Otherwise the header is found by its shape, with the help of any `expected` names.
    """
    lines = file.head
    if not any(line.strip() for line in lines):
        raise bad_input(file.label, None, "the file is empty", "Replace it, or leave it out.")
    if is_header:
        delimiter, at = _known_header(file, is_header)
        rows = [split(line, delimiter) for line in lines[: at + 60]]
    else:
        delimiter = _delimiter(lines)
        rows = [split(line, delimiter) for line in lines[:120]]
        at = _header_row(rows, {squash(name) for name in expected})
    filled = [index for index in range(at + 1, len(rows)) if any(rows[index]) and not _is_comment(rows[index])]
    names = [name.lstrip("#").strip() for name in rows[at]] if at >= 0 else []
    if not skip and filled and _is_unit_row(rows[filled[0]]):
        skip = 1
    skip = next((at for at, index in enumerate(filled[:skip]) if any(map(is_value, rows[index]))), skip)
    sample = [rows[index] for index in filled[skip : skip + 60]]
    names = names or [""] * max(map(len, sample), default=1)
    if delimiter == " " and sample and (extra := len(names) - max(map(len, sample))) > 0:
        names[: extra + 1] = [" ".join(names[: extra + 1])]  # a first name of several words, such as "Elapsed Time"
    first = filled[skip] if len(filled) > skip else max([at, *filled]) + 1
    body = DelimitedBody(file, delimiter, first + 1)
    return Sheet(file.label, names, body, at + 1, rows[filled[0]] if skip and filled else [], sample)


def _known_header(file: TextFile, is_header: Callable[[list[str]], bool]) -> tuple[str, int]:
    for at, line in enumerate(file.head):
        for delimiter in _DELIMITERS:
            if delimiter in line and is_header([squash(cell) for cell in split(line, delimiter)]):
                return delimiter, at
    raise bad_input(file.label, None, "the format's header row is missing", "Check `format`, or remove that key.")


def _delimiter(lines: list[str]) -> str:
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" ")):
        return declared[1]
    tail = [line for line in lines if line.strip() and not line.startswith("#")][-40:]
    for delimiter in _DELIMITERS[:-1]:
        widths = Counter(len(split(line, delimiter)) > 1 for line in tail if any(map(str.isdigit, line)))
        if widths[True] >= max(widths[False], 1) or (tail and not widths and delimiter in tail[-1]):
            named = [line for line in lines[:200] if line.strip() and not is_value(line)]
            # One column of decimal commas under a name that has none.
            if delimiter == "," and named and not any("," in line for line in named) and _decimal_commas(tail):
                return "\t"
            return delimiter
    spaced = sum(len(cells := line.split()) > 1 and any(map(is_value, cells)) for line in tail)
    return " " if spaced > len(tail) / 2 else "\t"


def _decimal_commas(lines: list[str]) -> bool:
    return all(re.fullmatch(r"\s*\d{1,3}(,\d+)?\s*", line) for line in lines if is_value(line))


def _is_comment(row: list[str]) -> bool:
    return row[0].startswith("#") and plain(row[0]) not in MISSING


def _is_unit_row(row: list[str]) -> bool:
    return any(unit_named(cell.strip("()[]")) for cell in row) and not any(map(is_value, row))


def _header_row(rows: list[list[str]], expected: set[str]) -> int:
    """Of the rows that hold names, the one as wide as the data that names most columns; -1 if there is none."""
    widths = [sum(map(bool, row)) for row in rows if any(map(is_value, row))]
    width = int(np.median(widths[-50:])) if widths else 0
    scores = []
    data_rows = 0
    for at, row in enumerate(rows):
        cells = [cell for cell in row if cell]
        values = sum(map(is_value, cells))
        # Station numbers and years may stand as names, after a name that is known.
        numbered = bool(cells) and role_of(cells[0]) in ("year", "date", "station", "name") and len(cells) >= width
        if values and not numbered:
            data_rows += len(cells) >= width and values * 2 >= len(cells)
            if data_rows > 12:
                break
        elif cells and not _is_unit_row(row) and not all(plain(cell) in MISSING for cell in cells):
            known = sum(2 * (squash(cell) in expected) + (role_of(cell) is not None) for cell in cells)
            scores.append((min(len(cells), max(width - 1, min(width, 2))), known, -data_rows, len(cells), at))
    if not scores:
        return -1
    named, known, rows_above, _, at = max(scores)
    return at if known or (named * 2 > width and (rows_above == 0 or at < len(rows) - 3)) else -1


@dataclass(frozen=True)
class DelimitedBody:
    file: TextFile
    delimiter: str
    first_line: int

    def __call__(self, sheet: Sheet, wanted: list[int], limit: int | None) -> Iterator[Cells]:
        for line, block in self.file.blocks(limit):
            while line < self.first_line and block:
                block, line = block[block.find(b"\n") + 1 or len(block) :], line + 1
            if not block:
                continue
            delimiter = self.delimiter
            if delimiter == " ":
                block, delimiter = _tabbed(block), "\t"
            cells = _parse_regular(block, line, delimiter, len(sheet.names), wanted)
            yield _without_headers(sheet, cells or _parse_ragged(sheet, block, line, delimiter, wanted))


def _tabbed(block: bytes) -> bytes:
    return b"\n".join([b"\t".join(line.split()) for line in block.split(b"\n")])


def _parse_regular(block: bytes, line: int, delimiter: str, width: int, wanted: list[int]) -> Cells | None:
    """Parse in columns, if every line is one row of `width` cells."""
    if block.startswith(b"#") or (b"#" in block and b"\n#" in block) or _spaced(block, delimiter):
        return None
    names = [str(position) for position in range(width)]
    chosen = [names[position] for position in wanted]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(block),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block) + 1),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(
                include_columns=chosen, column_types=dict.fromkeys(chosen, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    if table.num_rows != block.count(b"\n") + (not block.endswith(b"\n")):
        return None
    columns = {position: table[str(position)].combine_chunks() for position in wanted}
    return Cells(columns, np.arange(line, line + table.num_rows))


def _spaced(block: bytes, delimiter: str) -> bool:
    """Whether quoted cells follow a space, which the columnar parser would take for text."""
    return f'{delimiter} "'.encode() in block[:4096]


def _parse_ragged(sheet: Sheet, block: bytes, line: int, delimiter: str, wanted: list[int]) -> Cells:
    """Parse line by line: comments, short rows, trailing delimiters, and cells that span lines."""
    width = len(sheet.names)
    texts = block.decode().removesuffix("\n").split("\n")
    rows, lines = [], []
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    try:
        done = 0
        for row in reader:
            number, spanned, done = line + done, texts[done + 1 : reader.line_num], reader.line_num
            if any(
                text.count(delimiter) >= max(width - 1, 1) and is_value(text.split(delimiter)[0]) for text in spanned
            ):
                raise csv.Error("a quote opens here and swallows the rows below")
            if not row or _is_comment(row):
                continue
            if any(cell.strip() for cell in row[width:]):
                problem = f"the row has {len(row)} cells but the header has {width}"
                remedy = "If decimal commas are the cause, save the file with semicolons between cells."
                raise bad_input(sheet.label, number, problem, remedy)
            if len(row) < width and done == len(texts) and not block.endswith(b"\n") and len(row) > 1:
                sheet.notes.append(cut_short(sheet.label, number))
                continue
            rows.append([row[position] if position < len(row) else "" for position in wanted])
            lines.append(number)
    except csv.Error as error:
        number = lines[-1] + 1 if lines else line
        raise bad_input(sheet.label, number, f"cannot split the row: {error}", "Close or remove the quote.") from None
    columns = {position: pa.array([row[at] for row in rows], pa.string()) for at, position in enumerate(wanted)}
    return Cells(columns, np.array(lines, np.int64))


def _without_headers(sheet: Sheet, cells: Cells) -> Cells:
    """Drop the copies of the header that joining files leaves among the rows."""
    named = [position for position in cells.columns if sheet.names[position] and not is_value(sheet.names[position])]
    if not named:
        return cells
    repeated = pc.equal(cells.columns[named[0]], sheet.names[named[0]])
    if not pc.any(repeated).as_py():
        return cells
    for position in named[1:]:
        repeated = pc.and_(repeated, pc.equal(pc.utf8_trim_whitespace(cells.columns[position]), sheet.names[position]))
    keep = pc.invert(repeated)
    columns = {position: column.filter(keep) for position, column in cells.columns.items()}
    return Cells(columns, cells.lines[keep.to_numpy(zero_copy_only=False)])
