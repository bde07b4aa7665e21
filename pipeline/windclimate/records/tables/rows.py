"""A sheet's rows under a source's settings: corrected, and dated."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.catalog.model import Correction, Source
from windclimate.common.arrays import Bools, Times
from windclimate.common.errors import InputError, bad_input
from windclimate.common.notes import info
from windclimate.common.text_file import TextFile
from windclimate.common.units import unit_named
from windclimate.records.tables.dates import FIRST_YEAR, LAST_YEAR, DateReader, compose
from windclimate.records.tables.sheet import Cells, Sheet, is_value
from windclimate.records.tables.values import Values, distinct
from windclimate.records.tables.vocabulary import MISSING, MONTHS, plain, squash, unit_in

_SUMMARY = re.compile(r"(total|prom|media|mean|average|max|min|desv|std|suma?)[a-z. ]*:?$")
_MONTH_NUMBERS = {name + dot: float(number) for name, number in MONTHS.items() for dot in ("", ".")}


@dataclass(frozen=True)
class Request:
    """A file to read. `station` is the id to use if the file names none."""

    file: TextFile
    source: Source
    station: str


def corrected_rows(
    sheet: Sheet, source: Source, positions: Iterable[int | None], limit: int | None = None
) -> Iterator[Values]:
    """Chunks of the chosen columns, with the catalog's corrections made."""
    pending = [(sheet.require(fix.column), fix) for fix in source.correction]
    for cells in sheet.chunks([*positions, *(position for position, _ in pending)], limit):
        columns = dict(cells.columns)
        for position, fix in list(pending):
            if (here := cells.lines == fix.line).any():
                texts = columns[position].cast(pa.string())
                found = (texts[int(np.argmax(here))].as_py() or "").strip()
                if not _same_cell(found, fix.was.strip()):
                    raise _stale_correction(sheet, fix, f"it reads '{found}'")
                columns[position] = pc.if_else(pa.array(here), fix.value, texts)
                pending.remove((position, fix))
        yield Values(sheet, Cells(columns, cells.lines), source)
    if pending:
        raise _stale_correction(sheet, pending[0][1], "that line holds no data")


def _same_cell(found: str, expected: str) -> bool:
    try:
        return float(found.replace(",", ".")) == float(expected.replace(",", "."))
    except ValueError:
        return found == expected


def _stale_correction(sheet: Sheet, fix: Correction, found: str) -> InputError:
    problem = f"the catalog corrects '{fix.was}' in column '{fix.column}', but {found}"
    return bad_input(sheet.label, fix.line, problem, "Update `line` or `was` in its [[source.correction]].")


def dated_rows(
    sheet: Sheet,
    source: Source,
    roles: Mapping[str, int],
    others: Iterable[int | None],
    limit: int | None = None,
    dates: DateReader | None = None,
) -> Iterator[tuple[Values, Times]]:
    """Chunks with each row's time. Rows that hold no time and no number, such as footnotes, are passed over."""
    reader = dates or DateReader()
    data = [position for position in others if position is not None]
    stamp = roles["date"] if "date" in roles else roles["year"]
    for chunk in corrected_rows(sheet, source, [*roles.values(), *data], limit):
        values = chunk.where(_data_rows(chunk, stamp, data))
        if not len(values.cells.lines):
            continue
        times = (
            reader.times(values, stamp, roles.get("clock")) if "date" in roles else _from_parts(values, roles, reader)
        )
        if np.isnat(times).any():
            remedy = f"Correct the row; years run from {FIRST_YEAR} to {LAST_YEAR} and are written in full."
            raise values.error(stamp, int(np.argmax(np.isnat(times))), "does not give a real date", remedy)
        yield values, times


def _data_rows(values: Values, stamp: int, data: list[int]) -> Bools:
    column = values.cells.columns[stamp]
    if pa.types.is_string(column.type):
        keep = pc.utf8_is_digit(pc.utf8_slice_codeunits(pc.ascii_ltrim(column, " '\""), 0, 1))
    else:
        keep = pc.invert(column.is_null(nan_is_null=True))
    rows: Bools = keep.to_numpy(zero_copy_only=False).copy()
    if rows.all():
        return rows
    doubtful = values.where(~rows)
    holds_number = np.zeros(len(doubtful.cells.lines), bool)
    for position in {stamp, *data}:
        codes, texts = distinct(doubtful.texts(position))
        holds_number |= np.array([is_value(text) for text in texts], bool)[codes]
    codes, texts = distinct(doubtful.texts(stamp))
    holds_number |= np.array([is_value(text.partition(" ")[2]) for text in texts], bool)[codes]
    holds_number &= ~np.array([bool(_SUMMARY.match(plain(text))) for text in texts], bool)[codes]
    prose = np.array([plain(text) not in MISSING for text in texts], bool)[codes] & ~holds_number
    _refuse_other_header(doubtful, stamp, data)
    for line in doubtful.cells.lines[prose][:5]:
        note = info("{file}, line {line}: a row of text or totals was passed over.", file=values.sheet.label, line=line)
        values.sheet.notes.append(note)
    rows[~rows] = holds_number
    return rows


def _refuse_other_header(rows: Values, stamp: int, data: list[int]) -> None:
    """A header may be repeated, as in joined files, but not with other units or columns."""
    sheet = rows.sheet
    codes, texts = distinct(rows.texts(stamp))
    heads = np.array([squash(text) == squash(sheet.names[stamp]) != "" for text in texts], bool)[codes]
    for position in data:
        name = sheet.names[position]
        own = {unit_in(name), rows.source.units, *(unit_in(unit) for unit in sheet.units[position : position + 1])}
        codes, texts = distinct(rows.texts(position))
        renamed = np.array([squash(text) not in ("", squash(name)) for text in texts], bool)[codes]
        other_unit = np.array([unit_named(text.strip("()[]")) not in (None, *own) for text in texts], bool)[
            codes
        ] & any(own)
        if (wrong := (heads & renamed) | other_unit).any():
            remedy = "Put each part in a file of its own."
            raise rows.error(position, int(wrong.argmax()), "starts a table with another header", remedy)


def _from_parts(values: Values, roles: Mapping[str, int], reader: DateReader) -> Times:
    month = values.numbers(roles["month"], _MONTH_NUMBERS) if "month" in roles else 1.0
    day = values.numbers(roles["day"]) if "day" in roles and "month" in roles else 1.0
    times = compose(values.numbers(roles["year"]), month, day)
    if "day" in roles and "clock" in roles:
        times = times + reader.clocks(values, roles["clock"])
        if "minute" in roles:
            times = times + np.clip(np.nan_to_num(values.numbers(roles["minute"])), 0, 60).astype("timedelta64[m]")
    return times
