"""A table's cells as numbers, speeds, directions and station ids."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.catalog.model import Source
from windclimate.common.arrays import Array, Bools, Floats, Ints
from windclimate.common.errors import InputError, bad_input
from windclimate.common.units import MS_PER_UNIT
from windclimate.records.record import GOOD, SENTINEL
from windclimate.records.tables.numerals import (
    bare_numeral,
    decimal_mark,
    is_number,
    points_mark_thousands,
    with_decimal_point,
    without_thousands_points,
)
from windclimate.records.tables.table import Cells, Table
from windclimate.records.tables.vocabulary import COMPASS, MISSING, plain, unit_in, unit_of_cell

# Codes for "no data" that no catalog declared. They are kept, so that quality control can list them.
_NEGATIVE_SENTINELS = (-99999, -9999, -9999.9, -7999, -6999, -999, -999.9, -99, -99.9)
_LARGE_SENTINELS = (999, 999.9, 6999, 7999, 9999, 9999.9, 99999)
_SENTINELS_MS = (99, 99.9, 99.99)  # real speeds in other units
_COMMON_MISSING = pa.array(["", "NAN", "NaN", "nan", "NA", "M"])  # those that the fast path knows
_LONGEST_QUOTED_CELL = 60  # characters, in a message
_LONGEST_QUOTED_MARK = 40


class Speeds(NamedTuple):
    speed_ms: Floats
    code: Array  # GOOD, or SENTINEL


class StationIds(NamedTuple):
    """The station of each row: `codes` index `ids`."""

    codes: Ints
    ids: list[str]

    @classmethod
    def single(cls, station_id: str, row_count: int) -> "StationIds":
        return cls(np.zeros(row_count, np.int64), [station_id])

    def of_rows(self, rows: Array) -> "StationIds":
        return StationIds(self.codes[rows], self.ids)


def distinct(column: pa.Array) -> tuple[Ints, list[str]]:
    """A column as codes into its distinct texts, so that slow parsing is done once per text."""
    encoded = column.cast(pa.string()).fill_null("").dictionary_encode()
    return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary.to_pylist()


@dataclass(frozen=True)
class Chunk:
    """Some rows of a table, read under a source's settings. A position of None is a column that the table lacks."""

    table: Table
    cells: Cells
    source: Source

    def __len__(self) -> int:
        return len(self.cells.lines)

    @property
    def lines(self) -> Ints:
        return self.cells.lines

    def texts(self, position: int | None) -> pa.Array:
        """Without outer spaces."""
        if position is None:
            return pa.repeat("", len(self))
        return pc.utf8_trim_whitespace(self.cells.columns[position].cast(pa.string()).fill_null(""))

    def passes(self, position: int, test: Callable[[str], bool]) -> Bools:
        """For each row, whether its text passes a test, which is run once for each distinct text."""
        codes, texts = distinct(self.texts(position))
        return np.array([test(text) for text in texts], bool)[codes]

    def numbers(self, position: int | None, words: dict[str, float] | None = None) -> Floats:
        """NaN where a value is missing. `words` are names for numbers."""
        if position is None:
            return np.full(len(self), np.nan)
        numbers = self._machine_numbers(self.cells.columns[position])
        if numbers is None:
            numbers = self._written_numbers(position, words or {})
        missing_codes = [float(mark) for mark in self.source.missing if is_number(mark.lower())]
        return np.where(np.isin(numbers, missing_codes), np.nan, numbers) if missing_codes else numbers

    def _machine_numbers(self, column: pa.Array) -> Floats | None:
        """The fast path: a column that Arrow can convert as it stands."""
        if pa.types.is_string(column.type):
            if self.source.decimal == "," or self.table.decimal_commas:
                return None
            column = pc.ascii_trim_whitespace(column)
            column = pc.if_else(pc.is_in(column, _COMMON_MISSING), None, column)
        try:
            return np.asarray(column.cast(pa.float64()).to_numpy(zero_copy_only=False))
        except pa.ArrowException:
            return None

    def _written_numbers(self, position: int, words: dict[str, float]) -> Floats:
        codes, originals = distinct(self.cells.columns[position])
        texts = [bare_numeral(text) for text in originals]
        missing = MISSING | {plain(mark) for mark in self.source.missing}
        numerals = [text for text in texts if text not in missing and text not in words]

        decimal: str | None = self.source.decimal
        if decimal is None and self.table.decimal_commas:
            decimal = ","
        if decimal == "," and points_mark_thousands(numerals):
            texts = [without_thousands_points(text) for text in texts]
        decimal = decimal or decimal_mark(numerals)
        if decimal is None:
            ambiguous = texts.index(next(numeral for numeral in numerals if "," in numeral))
            remedy = 'Say which with decimal = "," or decimal = "." in the catalog, or --decimal.'
            problem = "may have a decimal comma or a thousands comma"
            raise self.first_error(position, codes == ambiguous, problem, remedy)

        numbers = np.empty(len(texts))
        for code, text in enumerate(texts):
            if text in words or text in missing:
                numbers[code] = words.get(text, np.nan)
                continue
            numeral = with_decimal_point(text, decimal)
            if not is_number(numeral):
                raise self.first_error(position, codes == code, "is not a number", _remedy_for(text, originals[code]))
            numbers[code] = float(numeral)
        return numbers[codes]

    def speeds(self, position: int | None, unit: str | None = None) -> Speeds:
        """Speeds in m/s, with the sentinels marked. `unit` is for a format that fixes it."""
        written = self.numbers(position)
        code = np.full(len(written), GOOD, np.int8)
        if position is None:
            return Speeds(written, code)
        unit = unit or self._stated_unit(position)
        code[_sentinel_rows(written, unit)] = SENTINEL
        return Speeds(written * MS_PER_UNIT[unit], code)

    def good_speeds_ms(self, position: int | None, unit: str | None = None) -> Floats:
        """Speeds with NaN for the sentinels, for records that carry no quality codes."""
        speeds = self.speeds(position, unit)
        return np.where(speeds.code == GOOD, speeds.speed_ms, np.nan)

    def _stated_unit(self, position: int) -> str:
        """The unit that the file or the catalog states for a column. It is never guessed."""
        in_file = unit_of_cell(self.table.unit_cell(position)) or unit_in(self.table.names[position])
        in_catalog = self.source.units
        name = self._column_name(position)
        if in_file and in_catalog and in_file != in_catalog:
            problem = f"column '{name}' is in {in_file}, but units = \"{in_catalog}\" was given"
            raise self.table.header_error(problem, "Correct one of them.")
        unit = in_file or in_catalog
        if not unit:
            remedy = f'Add units = "..." to the source in the catalog, or give --units ({", ".join(MS_PER_UNIT)}).'
            raise self.table.header_error(f"column '{name}' does not state its units", remedy)
        return unit

    def directions(self, position: int | None) -> Floats:
        """Degrees, from numbers or from points of the compass."""
        return self.numbers(position, COMPASS)

    def station_ids(self, position: int) -> StationIds:
        """Spellings that differ only in case or accents are one station, which takes the first of them."""
        codes, texts = distinct(self.texts(position))
        first_spelling: dict[str, str] = {}
        spellings = [first_spelling.setdefault(plain(name), name) for name in map(clean_id, texts)]
        ids, id_of_text = np.unique(spellings, return_inverse=True)
        codes = id_of_text[codes].astype(np.int64)
        if len(ids) and not ids[0]:  # a blank sorts first
            raise self.first_error(position, codes == 0, "names no station", "Fill it in on every row.")
        return StationIds(codes, ids.tolist())

    def station_ids_or(self, position: int | None, default_id: str) -> StationIds:
        """Without a column of ids, every row is of the default station."""
        return StationIds.single(default_id, len(self)) if position is None else self.station_ids(position)

    def where(self, keep: Array) -> "Chunk":
        if keep.all():
            return self
        mask = pa.array(keep)
        columns = {position: column.filter(mask) for position, column in self.cells.columns.items()}
        return Chunk(self.table, Cells(columns, self.lines[keep]), self.source)

    def error(self, position: int, row: int, problem: str, remedy: str) -> InputError:
        """An error that quotes one cell, with its line and its column."""
        cell = str(self.cells.columns[position][row].as_py()).strip()[:_LONGEST_QUOTED_CELL]
        problem = f"'{cell}' in column '{self._column_name(position)}' {problem}"
        return bad_input(self.table.label, int(self.lines[row]), problem, remedy)

    def first_error(self, position: int, wrong: Bools, problem: str, remedy: str) -> InputError:
        """The error for the first of the rows that are wrong."""
        return self.error(position, int(np.argmax(wrong)), problem, remedy)

    def _column_name(self, position: int) -> str:
        return self.table.names[position] or str(position + 1)


def _sentinel_rows(written: Floats, unit: str) -> Ints:
    """Only the few values that are negative or large are compared with the codes, which is much faster."""
    sentinels: tuple[float, ...] = _NEGATIVE_SENTINELS + _LARGE_SENTINELS
    if unit == "m/s":
        sentinels += _SENTINELS_MS
    rows = np.flatnonzero((written < 0) | (written >= min(_SENTINELS_MS)))
    return rows[np.isin(written[rows], sentinels)]


def _remedy_for(text: str, original: str) -> str:
    """For a cell that is not a number. One without digits may be a mark for "no data"."""
    remedy = "Correct it in a copy, or with a [[source.correction]] in the catalog."
    if not re.search(r"\d", text):
        mark = original.strip()[:_LONGEST_QUOTED_MARK]
        remedy += f' If it means "no data", add missing = ["{mark}"] to the source.'
    return remedy


def clean_id(text: str) -> str:
    """An id without stray spaces, or the ".0" that a spreadsheet adds to a number."""
    return re.sub(r"^(\d+)\.0$", r"\1", " ".join(text.split()))
