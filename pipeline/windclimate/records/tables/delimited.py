"""Lines of delimited text to cells: in columns where the lines are regular, and one by one where they are not."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from windclimate.common.errors import bad_input
from windclimate.common.notes import Note, warning
from windclimate.common.text_file import MAX_LINE_BYTES, TextFile
from windclimate.records.tables.table import Cells, Table
from windclimate.records.tables.vocabulary import is_missing, is_value

_BYTES_FOR_QUOTING = 4096  # the start of a block shows how all of it is quoted

csv.field_size_limit(MAX_LINE_BYTES)


def split(line: str, delimiter: str) -> list[str]:
    """One line's cells. A space as the delimiter stands for any run of white space."""
    if delimiter == " ":
        return line.split()
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def is_comment(row: list[str]) -> bool:
    """It starts with #, but not as a spreadsheet's #N/A does."""
    return row[0].startswith("#") and not is_missing(row[0])


def cut_short(label: str, line: int) -> Note:
    return warning("{file}, line {line}: the last row is cut short and was not used.", file=label, line=line)


@dataclass(frozen=True)
class DelimitedBody:
    """The rows of a text file from `first_line` on."""

    file: TextFile
    delimiter: str
    first_line: int

    def __call__(self, table: Table, wanted: list[int], limit_bytes: int | None) -> Iterator[Cells]:
        for line, block in self.file.blocks(limit_bytes):
            while line < self.first_line and block:
                block = block.partition(b"\n")[2]
                line += 1
            if not block:
                continue
            delimiter = self.delimiter
            if delimiter == " ":
                block = _spaces_to_tabs(block)
                delimiter = "\t"
            cells = _parse_regular(block, line, delimiter, len(table.names), wanted)
            if cells is None:
                cells = _parse_ragged(table, block, line, delimiter, wanted)
            yield _without_repeated_headers(table, cells)


def _spaces_to_tabs(block: bytes) -> bytes:
    return b"\n".join([b"\t".join(line.split()) for line in block.split(b"\n")])


def _parse_regular(block: bytes, first_line: int, delimiter: str, width: int, wanted: list[int]) -> Cells | None:
    """Parse in columns, if every line is one row of `width` cells."""
    if _has_comments(block) or _has_spaced_quotes(block, delimiter):
        return None
    names = [str(position) for position in range(width)]
    chosen = [names[position] for position in wanted]
    try:
        parsed = arrow_csv.read_csv(
            pa.BufferReader(block),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block) + 1),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(
                include_columns=chosen, column_types=dict.fromkeys(chosen, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    line_count = block.count(b"\n")
    if not block.endswith(b"\n"):
        line_count += 1
    if parsed.num_rows != line_count:
        return None
    columns = {position: parsed[str(position)].combine_chunks() for position in wanted}
    return Cells(columns, np.arange(first_line, first_line + line_count))


def _has_comments(block: bytes) -> bool:
    """The search for one byte is much the faster, and settles most blocks."""
    return b"#" in block and (block.startswith(b"#") or b"\n#" in block)


def _has_spaced_quotes(block: bytes, delimiter: str) -> bool:
    """Whether quoted cells follow a space, which the columnar parser would take for text."""
    return f'{delimiter} "'.encode() in block[:_BYTES_FOR_QUOTING]


def _parse_ragged(table: Table, block: bytes, first_line: int, delimiter: str, wanted: list[int]) -> Cells:
    """Parse line by line: comments, short rows, trailing delimiters, and cells that span lines."""
    width = len(table.names)
    texts = block.decode().removesuffix("\n").split("\n")
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    rows = []
    lines = []
    texts_read = 0
    try:
        for row in reader:
            line = first_line + texts_read
            continuation = texts[texts_read + 1 : reader.line_num]
            texts_read = reader.line_num
            if continuation and any(_is_data_row(text, delimiter, width) for text in continuation):
                raise csv.Error("a quote opens here and swallows the rows below")
            if not row or is_comment(row):
                continue
            if any(cell.strip() for cell in row[width:]):
                problem = f"the row has {len(row)} cells but the header has {width}"
                remedy = "If decimal commas are the cause, save the file with semicolons between cells."
                raise bad_input(table.label, line, problem, remedy)
            ends_without_newline = texts_read == len(texts) and not block.endswith(b"\n")
            if ends_without_newline and 1 < len(row) < width:
                table.notes.append(cut_short(table.label, line))
                continue
            rows.append([row[position] if position < len(row) else "" for position in wanted])
            lines.append(line)
    except csv.Error as error:
        line = lines[-1] + 1 if lines else first_line
        raise bad_input(table.label, line, f"cannot split the row: {error}", "Close or remove the quote.") from None
    columns = {position: pa.array([row[index] for row in rows], pa.string()) for index, position in enumerate(wanted)}
    return Cells(columns, np.array(lines, np.int64))


def _is_data_row(text: str, delimiter: str, width: int) -> bool:
    """It is as wide as the table, and starts with a value."""
    return text.count(delimiter) >= max(width - 1, 1) and is_value(text.split(delimiter)[0])


def _without_repeated_headers(table: Table, cells: Cells) -> Cells:
    """Drop the copies of the header that joining files leaves among the rows."""
    named = [position for position in cells.columns if table.names[position] and not is_value(table.names[position])]
    if not named:
        return cells
    repeated = pc.equal(cells.columns[named[0]], table.names[named[0]])
    if not pc.any(repeated).as_py():
        return cells
    for position in named[1:]:
        repeated = pc.and_(repeated, pc.equal(pc.utf8_trim_whitespace(cells.columns[position]), table.names[position]))
    keep = pc.invert(repeated)
    columns = {position: column.filter(keep) for position, column in cells.columns.items()}
    return Cells(columns, cells.lines[keep.to_numpy(zero_copy_only=False)])
