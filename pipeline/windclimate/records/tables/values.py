"""Columns of text to numbers and ids."""

import math
import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.catalog.model import Source
from windclimate.common.arrays import Array, Floats, Ints
from windclimate.common.errors import InputError, bad_input
from windclimate.common.units import MS_PER_UNIT, unit_named
from windclimate.records.record import GOOD, SENTINEL
from windclimate.records.tables.sheet import Cells, Sheet
from windclimate.records.tables.vocabulary import MISSING, plain, unit_in

# Codes for "no data" that no catalog declared. They are kept, so that quality control can list them.
_SENTINELS = (
    -99999,
    -9999,
    -9999.9,
    -7999,
    -6999,
    -999,
    -999.9,
    -99,
    -99.9,
    999,
    999.9,
    6999,
    7999,
    9999,
    9999.9,
    99999,
)
_SENTINELS_MS = (99, 99.9, 99.99)  # real speeds in other units
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_POINT_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?")
_COMMON_MISSING = pa.array(["", "NAN", "NaN", "nan", "NA", "M"])
_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
COMPASS = {name: 22.5 * at for at, point in enumerate(_POINTS) for name in (point, point.replace("w", "o"))}
COMPASS |= dict.fromkeys(("vrb", "var", "variable", "calm", "calma", "c"), np.nan)


def distinct(column: pa.Array) -> tuple[Ints, list[str]]:
    """A column as codes into its distinct texts, so that slow parsing is done once per text."""
    encoded = column.cast(pa.string()).fill_null("").dictionary_encode()
    return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary.to_pylist()


@dataclass(frozen=True)
class Values:
    """Typed access to one chunk of a sheet, under a source's settings."""

    sheet: Sheet
    cells: Cells
    source: Source

    def numbers(self, position: int | None, words: dict[str, float] | None = None) -> Floats:
        """NaN where a value is missing, or where there is no such column. `words` are names for numbers."""
        if position is None:
            return np.full(len(self.cells.lines), np.nan)
        column = self.cells.columns[position]
        numbers = self._plain_numbers(column)
        if numbers is None:
            numbers = self._written_numbers(position, words or {})
        declared = [float(mark) for mark in self.source.missing if _NUMBER.fullmatch(mark.lower())]
        return np.where(np.isin(numbers, declared), np.nan, numbers) if declared else numbers

    def _plain_numbers(self, column: pa.Array) -> Floats | None:
        if pa.types.is_string(column.type):
            if self.source.decimal == "," or self.sheet.decimal_commas:
                return None
            column = pc.ascii_trim_whitespace(column)
            column = pc.if_else(pc.is_in(column, _COMMON_MISSING), None, column)
        try:
            return np.asarray(column.cast(pa.float64()).to_numpy(zero_copy_only=False))
        except pa.ArrowException:
            return None

    def _written_numbers(self, position: int, words: dict[str, float]) -> Floats:
        codes, originals = distinct(self.cells.columns[position])
        missing = MISSING | {plain(mark) for mark in self.source.missing}
        texts = [plain(text).strip("'\"=°º ").replace("−", "-") for text in originals]
        texts = [re.sub(r"(?<=\d) (?=\d{3}\b)", "", text) for text in texts]
        digits = [text for text in texts if text not in missing and text not in words]
        commas = [text for text in digits if "," in text]
        decimal = self.source.decimal or ("," if self.sheet.decimal_commas else ".")
        if decimal == "," and all(_POINT_GROUPED.fullmatch(text) for text in digits if "." in text):
            texts = [text.replace(".", "") if _POINT_GROUPED.fullmatch(text) else text for text in texts]
        if commas and decimal == "." and not self.source.decimal:
            points = any("." in text for text in digits)
            if not all(map(_GROUPED.fullmatch, commas)):
                decimal = ","
            elif not points:
                row = int(np.argmax(codes == texts.index(commas[0])))
                remedy = 'Say which with decimal = "," or decimal = "." in the catalog, or --decimal.'
                raise self.error(position, row, "may have a decimal comma or a thousands comma", remedy)
        numbers = np.empty(len(texts))
        for code, text in enumerate(texts):
            if text in words or text in missing:
                numbers[code] = words.get(text, np.nan)
            elif _NUMBER.fullmatch(number := _with_point(text, decimal)):
                numbers[code] = float(number)
            else:
                remedy = "Correct it in a copy, or with a [[source.correction]] in the catalog."
                if not re.search(r"\d", text):
                    remedy += f' If it means "no data", add missing = ["{originals[code].strip()[:40]}"] to the source.'
                raise self.error(position, int(np.argmax(codes == code)), "is not a number", remedy)
        return numbers[codes]

    def speeds(self, position: int | None, unit: str | None = None) -> tuple[Floats, Array]:
        """Speeds in m/s, and the code that marks the sentinels among them."""
        raw = self.numbers(position)
        if position is None:
            return raw, np.full(len(raw), GOOD, np.int8)
        unit = unit or speed_unit(self.sheet, position, self.source)
        sentinels = _SENTINELS + (_SENTINELS_MS if unit == "m/s" else ())
        codes = np.full(len(raw), GOOD, np.int8)
        odd = np.flatnonzero((raw < 0) | (raw >= 99))
        codes[odd[np.isin(raw[odd], sentinels)]] = SENTINEL
        return raw * MS_PER_UNIT[unit], codes

    def directions(self, position: int | None) -> Floats:
        return self.numbers(position, COMPASS)

    def texts(self, position: int | None) -> pa.Array:
        if position is None:
            return pa.repeat("", len(self.cells.lines))
        return pc.utf8_trim_whitespace(self.cells.columns[position].cast(pa.string()).fill_null(""))

    def ids(self, position: int) -> tuple[Ints, list[str]]:
        codes, texts = distinct(self.texts(position))
        spelling: dict[str, str] = {}  # the first of the spellings that differ only in case or accents
        ids, merged = np.unique(
            [spelling.setdefault(plain(name), name) for name in map(clean_id, texts)], return_inverse=True
        )
        codes = merged[codes].astype(np.int64)
        if len(ids) and not ids[0]:
            raise self.error(position, int(np.argmax(codes == 0)), "names no station", "Fill it in on every row.")
        return codes, ids.tolist()

    def where(self, keep: Array) -> "Values":
        if keep.all():
            return self
        mask = pa.array(keep)
        columns = {position: column.filter(mask) for position, column in self.cells.columns.items()}
        return Values(self.sheet, Cells(columns, self.cells.lines[keep]), self.source)

    def error(self, position: int, row: int, problem: str, remedy: str) -> InputError:
        cell = str(self.cells.columns[position][row].as_py()).strip()[:60]
        name = self.sheet.names[position] or position + 1
        return bad_input(self.sheet.label, int(self.cells.lines[row]), f"'{cell}' in column '{name}' {problem}", remedy)


def _with_point(text: str, decimal: str) -> str:
    if decimal == ",":
        return (text.replace(".", "") if "," in text and _POINT_GROUPED.fullmatch(text) else text).replace(",", ".")
    return text.replace(",", "") if _GROUPED.fullmatch(text) else text


def clean_id(text: str) -> str:
    """An id without stray spaces, or the ".0" that a spreadsheet adds to a number."""
    return re.sub(r"^(\d+)\.0$", r"\1", " ".join(text.split()))


def speed_unit(sheet: Sheet, position: int, source: Source) -> str:
    """The unit that the file or the catalog states for a column. It is never guessed."""
    below = sheet.units[position] if position < len(sheet.units) else ""
    stated = unit_named(below.strip("()[]")) or unit_in(sheet.names[position])
    name = sheet.names[position] or position + 1
    if stated and source.units and stated != source.units:
        problem = f"column '{name}' is in {stated}, but units = \"{source.units}\" was given"
        raise bad_input(sheet.label, sheet.header_line, problem, "Correct one of them.")
    if unit := stated or source.units:
        return unit
    remedy = f'Add units = "..." to the source in the catalog, or give --units ({", ".join(MS_PER_UNIT)}).'
    raise bad_input(sheet.label, sheet.header_line, f"column '{name}' does not state its units", remedy)


def first_number(text: str) -> float:
    """The number in a text; or degrees, minutes and seconds as degrees. NaN if there are several others."""
    numbers = [float(number.replace(",", ".")) for number in re.findall(r"-?\d+(?:[.,]\d+)?", text)]
    if len(numbers) in (2, 3) and re.search(r"\d ?[°º] ?[\d.,]+ ?['\u2019\u2032]", text):
        return math.copysign(sum(abs(part) / 60**at for at, part in enumerate(numbers)), numbers[0])
    return numbers[0] if len(numbers) == 1 else math.nan
