"""Lines of delimited text to cells: in columns where the lines are regular, and one by one where they are not."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from windclimate.common.notes import Note, warning
from windclimate.common.text_file import MAX_LINE_BYTES, MAX_STREAMED_BYTES, TextFile, count_newlines
from windclimate.records.tables.bad_rows import Fault
from windclimate.records.tables.table import ROWS_IN_A_RUN, SAMPLE_RUNS, Cells, Table
from windclimate.records.tables.vocabulary import is_missing, is_value

_BYTES_FOR_QUOTING = 4096  # the start of a block shows how all of it is quoted
_MOST_LINES_IN_A_ROW = 50  # a quoted remark may run over several
_BYTES_FOR_LINE_LENGTH = 1 << 14
_MOST_RUN_BYTES = 1 << 16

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


@dataclass
class DelimitedBody:
    """The rows of a text file from `first_line` on."""

    file: TextFile
    delimiter: str
    first_line: int
    _begun: Iterator[tuple[int, bytes]] | None = None  # the blocks that `sample` began to read, to be read only once
    _first_cells: Cells | None = None  # of the first block, if `sample` parsed all of it

    def chunks(self, table: Table, wanted: list[int], limit_bytes: int | None) -> Iterator[Cells]:
        blocks = self._blocks(limit_bytes)
        if self._begun is not None:
            self.file.blocks(limit_bytes)  # refuses a file over the limit
            blocks, self._begun = self._begun, None
        for line, block in blocks:
            if parsed := self._first_cells:
                self._first_cells = None
                chosen = {position: parsed.columns[position] for position in wanted}
                yield _without_repeated_headers(table, Cells(chosen, parsed.lines))
                continue
            delimiter = self.delimiter
            if delimiter == " ":
                block = _spaces_to_tabs(block)
                delimiter = "\t"
            cells = _parse_regular(block, line, delimiter, len(table.names), wanted)
            if cells is None:
                cells = _parse_ragged(table, block, line, delimiter, wanted)
            yield _without_repeated_headers(table, cells)

    def sample(self, table: Table) -> Cells:
        """Of the first block, which is the whole of most files."""
        blocks = self._blocks(MAX_STREAMED_BYTES)
        first = list(islice(blocks, 1))
        self._begun = chain(first, blocks)
        line, block = first[0] if first else (1, b"")
        text = _runs_of_lines(block)
        positions = list(range(len(table.names)))
        if self.delimiter != " " and (cells := _parse_regular(text, line, self.delimiter, len(positions), positions)):
            self._first_cells = cells if text is block else None
            return cells
        rows = [split(line, self.delimiter) for line in text.decode().split("\n") if line.strip()]
        rows = [row + [""] * (len(positions) - len(row)) for row in rows if not is_comment(row)]
        columns = {position: pa.array([row[position] for row in rows], pa.string()) for position in positions}
        return Cells(columns, np.arange(len(rows)))

    def _blocks(self, limit_bytes: int | None) -> Iterator[tuple[int, bytes]]:
        for line, block in self.file.blocks(limit_bytes):
            start = 0
            while line < self.first_line and start < len(block):
                start = block.find(b"\n", start) + 1 or len(block)
                line += 1
            if start < len(block):
                yield line, block[start:]


def _runs_of_lines(block: bytes) -> bytes:
    """Runs of lines spread evenly through a block. They are found by their bytes, so that no line is counted."""
    line_bytes = len(block[:_BYTES_FOR_LINE_LENGTH]) // max(block.count(b"\n", 0, _BYTES_FOR_LINE_LENGTH), 1)
    run_bytes = min(ROWS_IN_A_RUN * line_bytes, _MOST_RUN_BYTES)
    if len(block) <= 2 * SAMPLE_RUNS * run_bytes:
        return block
    runs = []
    for offset in np.linspace(0, len(block) - run_bytes, SAMPLE_RUNS).astype(int).tolist():
        start = block.rfind(b"\n", 0, offset) + 1
        runs.append(block[start : block.find(b"\n", offset + run_bytes - 1) + 1 or len(block)])
    return b"".join(runs)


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
    line_count = count_newlines(block)
    if not block.endswith(b"\n"):
        line_count += 1
    if parsed.num_rows != line_count:
        return None
    columns = {position: _as_array(parsed[str(position)]) for position in wanted}
    return Cells(columns, np.arange(first_line, first_line + line_count))


def _as_array(column: pa.ChunkedArray) -> pa.Array:
    """A single chunk need not be copied."""
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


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
    last_line = first_line + len(texts) - 1
    rows, lines, overlong_lines, overlong_problems = [], [], [], []
    for line, row in _split_rows(table, texts, first_line, delimiter):
        if not row or is_comment(row):
            continue
        if any(cell.strip() for cell in row[width:]):
            overlong_lines.append(line)
            overlong_problems.append(f"the row has {len(row)} cells but the header has {width}")
        elif line == last_line and not block.endswith(b"\n") and 1 < len(row) < width:
            table.notes.append(cut_short(table.label, line))
        else:
            rows.append([row[position] if position < len(row) else "" for position in wanted])
            lines.append(line)
    remedy = "If decimal commas are the cause, save the file with semicolons between cells."
    table.bad_rows.add(Fault(np.array(overlong_lines, np.int64), overlong_problems, remedy, "row"))
    columns = {position: pa.array([row[index] for row in rows], pa.string()) for index, position in enumerate(wanted)}
    return Cells(columns, np.array(lines, np.int64))


def _split_rows(table: Table, texts: list[str], first_line: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with its first line. A quote that is never closed spoils its own line, and not those below it."""
    index = 0
    while index < len(texts):
        text, line = texts[index], first_line + index
        if '"' not in text:
            yield line, [cell.lstrip(" ") for cell in text.split(delimiter)] if text else []
            index += 1
            continue
        reader = csv.reader(texts[index : index + _MOST_LINES_IN_A_ROW], delimiter=delimiter, skipinitialspace=True)
        try:
            row = next(reader)
        except csv.Error:  # the cell passed the size limit
            row = None
        continuation = texts[index + 1 : index + reader.line_num]
        never_closes = bool(continuation) and '"' not in continuation[-1]
        if row is None or never_closes or any(_is_data_row(text, delimiter, len(table.names)) for text in continuation):
            problem = "cannot split the row: a quote opens here and swallows the rows below"
            table.bad_rows.add_line(line, problem, "Close or remove the quote.")
            index += 1
        else:
            yield line, row
            index += reader.line_num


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
    is_header = repeated.to_numpy(zero_copy_only=False)
    table.repeated_headers.extend(cells.lines[is_header].tolist())
    return cells.take(np.flatnonzero(~is_header))
