"""GHCN-Daily's own file of fixed width, `.dly`."""

import re
from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array, Columns, Floats, concatenate
from windclimate.common.text_file import TextFile
from windclimate.records.formats.ghcnd_days import ELEMENTS, MISSING, TENTHS, day_records, layout_of, readings
from windclimate.records.formats.noaa import skip_lines
from windclimate.records.record import ColumnRead, Layout, Record
from windclimate.records.tables.bad_rows import BadRows
from windclimate.records.tables.by_station import split_by_station
from windclimate.records.tables.cells import StationIds
from windclimate.records.tables.stamps import compose

# A .dly line is a month of one element: its heading, then for each of 31 days a value and three flags.
_STATION = slice(0, 11)
_YEAR = slice(11, 15)
_MONTH = slice(15, 17)
_ELEMENT = slice(17, 21)
_DAYS = 31
_DAY_WIDTH = 8
VALUE_WIDTH = 5
_QUALITY = 6  # within a day
_DLY_WIDTH = _ELEMENT.stop + _DAYS * _DAY_WIDTH
_SHORTEST_DLY = _DLY_WIDTH - 3  # an editor trims the last day's flags if they are blank
_DLY_HEADING = re.compile(rb"[A-Z]{2}[\w-]{9}\d{6}[A-Z][\w*]{3}")


def read_dly(file: TextFile) -> Iterator[Record]:
    bad_rows = BadRows(file.label)
    line_count = 0
    parts: dict[str, list[Columns]] = {}
    elements_in_file: set[str] = set()
    for first_line, content in file.blocks():
        texts = {line: text.rstrip() for line, text in enumerate(content.split(b"\n"), first_line) if text.strip()}
        line_count += len(texts)
        months = {line: text for line, text in texts.items() if _is_month(text)}
        skip_lines(bad_rows, np.array(sorted(texts.keys() - months.keys()), np.int64), "this is no line of a .dly file")
        elements_in_file.update(text[_ELEMENT].decode() for text in months.values())
        for station_id in dict.fromkeys(text[_STATION].decode() for text in months.values()):
            parts.setdefault(station_id, [])
        wanted = {line: text for line, text in months.items() if text[_ELEMENT].decode() in ELEMENTS}
        if wanted:
            for station_id, columns in split_by_station(*_dly_readings(wanted, bad_rows)):
                parts[station_id].append(columns)
    bad_rows.refuse_too_many(line_count)
    columns_read = [ColumnRead("station", "characters 1-11", "the format")]
    columns_read.append(ColumnRead("time", "characters 12-17", "the format"))
    layout = layout_of(elements_in_file, TENTHS, "the format", Layout(columns_read))
    for station_id, station_parts in parts.items():
        found = concatenate(station_parts) if station_parts else None
        yield from day_records(Station(id=station_id), found, TENTHS, [], bad_rows, layout)


def _is_month(text: bytes) -> bool:
    return _SHORTEST_DLY <= len(text) <= _DLY_WIDTH and _DLY_HEADING.match(text) is not None


def _dly_readings(texts: dict[int, bytes], bad_rows: BadRows) -> tuple[StationIds, Columns]:
    """Every day's value in some lines. A line with a value that is no number, or is of no real day, is skipped."""
    lines = np.array(list(texts))
    characters = np.array(list(texts.values()), f"S{_DLY_WIDTH}").view(np.uint8).reshape(-1, _DLY_WIDTH)
    by_day = characters[:, _ELEMENT.stop :].reshape(-1, _DAYS, _DAY_WIDTH)
    values = _integers(by_day[:, :, :VALUE_WIDTH])
    month, day = np.nonzero(values != MISSING)
    days = compose(
        _integers(characters[:, _YEAR])[month], _integers(characters[:, _MONTH])[month], day.astype(float) + 1
    )
    bad_months = np.unique(month[np.isnan(values[month, day]) | np.isnat(days)])
    skip_lines(bad_rows, lines[bad_months], "a value is not a number, or is of no real day")
    sound = ~np.isin(month, bad_months)
    month, day, days = month[sound], day[sound], days[sound]

    elements = np.array([ELEMENTS.index(text[_ELEMENT].decode()) for text in texts.values()])
    ids, id_index = np.unique([text[_STATION].decode() for text in texts.values()], return_inverse=True)
    columns = readings(days, lines[month], elements[month], values[month, day], by_day[month, day, _QUALITY])
    return StationIds(id_index[month], ids.tolist()), columns


def _integers(characters: Array) -> Floats:
    """Numbers that are aligned to the right along the last axis; NaN for anything else."""
    value = np.zeros(characters.shape[:-1])
    sign = np.ones(value.shape)
    has_begun = np.zeros(value.shape, bool)
    for column in np.moveaxis(characters, -1, 0):
        is_digit = (column >= ord("0")) & (column <= ord("9"))
        is_minus = column == ord("-")
        is_opening = ~has_begun & (is_minus | (column == ord(" ")))
        value = np.where(is_digit, value * 10 + column - ord("0"), np.where(is_opening, 0, np.nan))
        sign[is_minus] = -1
        has_begun |= column != ord(" ")
    return np.where(is_digit, sign * value, np.nan)
