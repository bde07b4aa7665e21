"""A table's rows under a source's settings: corrected, and dated."""

import re
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.catalog.model import Correction, Source
from windclimate.common.arrays import Bools, Times
from windclimate.common.errors import InputError, bad_input
from windclimate.common.notes import info
from windclimate.records.tables.cells import Chunk
from windclimate.records.tables.dates import DateReader
from windclimate.records.tables.numerals import to_float
from windclimate.records.tables.stamps import FIRST_YEAR, LAST_YEAR
from windclimate.records.tables.table import Cells, Table
from windclimate.records.tables.vocabulary import is_missing, is_value, plain, squash, unit_in, unit_of_cell

_SUMMARY = re.compile(r"(total|prom|media|mean|average|max|min|desv|std|suma?)[a-z. ]*:?$")
_MOST_NOTED_ROWS = 5  # of those passed over in one chunk


def corrected_rows(
    table: Table, source: Source, positions: Iterable[int | None], limit_bytes: int | None = None
) -> Iterator[Chunk]:
    """Chunks of the chosen columns, with the catalog's corrections made."""
    pending = [(table.require(correction.column), correction) for correction in source.correction]
    corrected_positions = [position for position, _ in pending]
    for cells in table.chunks([*positions, *corrected_positions], limit_bytes):
        columns = dict(cells.columns)
        for position, correction in list(pending):
            on_line = cells.lines == correction.line
            if on_line.any():
                columns[position] = _corrected(table, columns[position], on_line, correction)
                pending.remove((position, correction))
        yield Chunk(table, Cells(columns, cells.lines), source)
    if pending:
        _, correction = pending[0]
        raise _stale_correction(table, correction, "that line holds no data")


def _corrected(table: Table, column: pa.Array, on_line: Bools, correction: Correction) -> pa.Array:
    texts = column.cast(pa.string())
    found = (texts[int(np.argmax(on_line))].as_py() or "").strip()
    if not _same_cell(found, correction.was.strip()):
        raise _stale_correction(table, correction, f"it reads '{found}'")
    return pc.if_else(pa.array(on_line), correction.value, texts)


def _same_cell(found: str, expected: str) -> bool:
    try:
        return to_float(found) == to_float(expected)
    except ValueError:
        return found == expected


def _stale_correction(table: Table, correction: Correction, found: str) -> InputError:
    problem = f"the catalog corrects '{correction.was}' in column '{correction.column}', but {found}"
    return bad_input(table.label, correction.line, problem, "Update `line` or `was` in its [[source.correction]].")


def undated_rows(table: Table, source: Source, positions: list[int]) -> Iterator[tuple[Chunk, Times]]:
    """Chunks of a table that has no times, without their blank rows. Every time is NaT."""
    for chunk in corrected_rows(table, source, positions):
        blank_cells = [chunk.texts(position).to_numpy(zero_copy_only=False) == "" for position in positions]
        filled = chunk.where(~np.all(blank_cells, axis=0))
        yield filled, np.full(len(filled), np.datetime64("NaT", "s"))


def dated_rows(
    table: Table,
    source: Source,
    time_columns: Mapping[str, int],
    other_columns: Iterable[int | None],
    limit_bytes: int | None = None,
    dates: DateReader | None = None,
) -> Iterator[tuple[Chunk, Times]]:
    """Chunks with each row's time. Rows that hold no time and no number, such as footnotes, are passed over."""
    dates = dates or DateReader()
    data_columns = [position for position in other_columns if position is not None]
    stamp_column = time_columns["date"] if "date" in time_columns else time_columns["year"]
    for every_row in corrected_rows(table, source, [*time_columns.values(), *data_columns], limit_bytes):
        chunk = every_row.where(_data_rows(every_row, stamp_column, data_columns))
        if len(chunk) == 0:
            continue
        if "date" in time_columns:
            times = dates.times(chunk, stamp_column, time_columns.get("clock"))
        else:
            times = dates.times_from_parts(chunk, time_columns)
        if np.isnat(times).any():
            remedy = f"Correct the row; years run from {FIRST_YEAR} to {LAST_YEAR} and are written in full."
            raise chunk.first_error(stamp_column, np.isnat(times), "does not give a real date", remedy)
        yield chunk, times


def _data_rows(chunk: Chunk, stamp_column: int, data_columns: list[int]) -> Bools:
    """A row is data if its stamp starts with a digit. The few others are looked at closely."""
    is_data = _starts_with_digit(chunk.cells.columns[stamp_column])
    if is_data.all():
        return is_data
    unstamped = chunk.where(~is_data)
    _refuse_other_header(unstamped, stamp_column, data_columns)
    holds_data = _holds_value(unstamped, stamp_column, data_columns) & ~unstamped.passes(stamp_column, _is_summary)
    is_prose = ~holds_data & ~unstamped.passes(stamp_column, is_missing)
    for line in unstamped.lines[is_prose][:_MOST_NOTED_ROWS]:
        note = info("{file}, line {line}: a row of text or totals was passed over.", file=chunk.table.label, line=line)
        chunk.table.notes.append(note)
    is_data[~is_data] = holds_data
    return is_data


def _starts_with_digit(column: pa.Array) -> Bools:
    """In a column of numbers or times, every cell that is filled does."""
    if pa.types.is_string(column.type):
        starts = pc.utf8_is_digit(pc.utf8_slice_codeunits(pc.ascii_ltrim(column, " '\""), 0, 1))
    else:
        starts = pc.invert(column.is_null(nan_is_null=True))
    return np.array(starts.to_numpy(zero_copy_only=False))


def _holds_value(chunk: Chunk, stamp_column: int, data_columns: list[int]) -> Bools:
    """A number or a date in any cell, or after the stamp's first word, as in "Mon 2020-01-06"."""
    holds_value = chunk.passes(stamp_column, lambda stamp: is_value(stamp.partition(" ")[2]))
    for position in {stamp_column, *data_columns}:
        holds_value |= chunk.passes(position, is_value)
    return holds_value


def _is_summary(stamp: str) -> bool:
    """Such as "Total" or "Promedio", where a time should be."""
    return bool(_SUMMARY.match(plain(stamp)))


def _refuse_other_header(chunk: Chunk, stamp_column: int, data_columns: list[int]) -> None:
    """A header may be repeated, as in joined files, but not with other units or columns."""
    stamp_name = squash(chunk.table.names[stamp_column])
    is_header = chunk.passes(stamp_column, lambda text: stamp_name != "" and squash(text) == stamp_name)
    for position in data_columns:
        wrong = (is_header & _gives_other_name(chunk, position)) | _gives_other_unit(chunk, position)
        if wrong.any():
            remedy = "Put each part in a file of its own."
            raise chunk.first_error(position, wrong, "starts a table with another header", remedy)


def _gives_other_name(chunk: Chunk, position: int) -> Bools:
    name = squash(chunk.table.names[position])
    return chunk.passes(position, lambda text: squash(text) not in ("", name))


def _gives_other_unit(chunk: Chunk, position: int) -> Bools:
    table = chunk.table
    stated_units = {unit_in(table.names[position]), unit_in(table.unit_cell(position)), chunk.source.units}
    if not any(stated_units):
        return np.zeros(len(chunk), bool)
    return chunk.passes(position, lambda text: unit_of_cell(text) not in (None, *stated_units))
