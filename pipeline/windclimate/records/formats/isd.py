"""NOAA's Integrated Surface Database: fixed width, `global-hourly` CSV, and ISD-Lite. Times are UTC."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array, Columns, Ints, concatenate, find_bytes, take
from windclimate.common.errors import bad_input
from windclimate.common.notes import Note
from windclimate.common.text_file import TextFile
from windclimate.records.formats.head import Head, table_under
from windclimate.records.formats.isd_groups import GUST_GROUPS, WIND_WIDTH, GustGroup, decode_reports, number
from windclimate.records.formats.noaa import station_columns, with_leading_zeros
from windclimate.records.formats.request import Request
from windclimate.records.record import Record, located, observations
from windclimate.records.tables.by_station import RowsByStation, split_by_station
from windclimate.records.tables.cells import Chunk, StationIds, distinct
from windclimate.records.tables.delimited import DelimitedBody, cut_short
from windclimate.records.tables.rows import dated_rows
from windclimate.records.tables.stamps import from_digits
from windclimate.records.tables.table import Table

_FIXED_LINE = re.compile(r"\d{4}\w{6}\w{5}\d{12}\w[-+]\d{5}[-+]\d{6}")
_LITE_LINE = re.compile(r"\d{4}( +\d\d?){3}( +-?\d+){8}\s*")
_CSV_HEADER = {"station", "date", "wnd"}
_REMEDY = "Get a fresh copy of the file."

# The fields of a fixed-width line, counted from 0.
_STATION = slice(4, 15)
_STAMP = slice(15, 27)  # YYYYMMDDhhmm
_LATITUDE = slice(28, 34)  # in thousandths of a degree
_LONGITUDE = slice(34, 41)
_ELEVATION_M = slice(46, 51)
_WIND = slice(60, 70)
_MANDATORY_WIDTH = 105  # characters before the additional groups
_GROUP_NAME_WIDTH = len("OC1")

_LITE_NAMES = "year month day hour temperature dew_point pressure direction speed sky rain_1h rain_6h".split()
_LITE_TIME_COLUMNS = {"year": 0, "month": 1, "day": 2, "clock": 3}
_LITE_MISSING = -9999


def matches(head: Head) -> bool:
    return bool(_FIXED_LINE.match(head.first_line) or _LITE_LINE.fullmatch(head.first_line) or head.has(_CSV_HEADER))


def read(request: Request) -> Iterator[Record]:
    head = Head(request.file)
    if _LITE_LINE.fullmatch(head.first_line):
        yield from _read_lite(request)
    elif head.has(_CSV_HEADER):
        yield from _read_csv(request)
    else:
        yield from _read_fixed(request.file)


def _records(stations: Iterable[tuple[Station, Columns]], notes: list[Note]) -> Iterator[Record]:
    """One record for each station and each averaging time of its means."""
    for station, data in stations:
        mean_s_of_row = data.pop("mean_s")
        row_counts = np.bincount(mean_s_of_row)
        for mean_s in np.flatnonzero(row_counts):
            is_every_row = row_counts[mean_s] == len(mean_s_of_row)  # as is usual, which spares a copy
            rows = data if is_every_row else take(data, mean_s_of_row == mean_s)
            yield Record(station, "series", rows, float(mean_s) or None, sparse_gusts=True, notes=notes)


class _Block(NamedTuple):
    """Fixed-width reports as one run of bytes. They are decoded a field at a time, never a line at a time."""

    data: Array  # padded with newlines, so that no field reads past the end
    starts: Ints  # of each report in `data`
    ends: Ints
    lines: Ints

    def text(self) -> pa.Array:
        """The reports as strings, without a copy."""
        offsets = np.append(self.starts, self.ends[-1]).astype(np.int32)
        return pa.StringArray.from_buffers(len(self.starts), pa.py_buffer(offsets), pa.py_buffer(self.data))

    def leading_fields(self) -> Array:
        """A row of bytes for each report, as far as the end of its wind group."""
        return np.asarray(np.lib.stride_tricks.sliding_window_view(self.data, _WIND.stop)[self.starts])


def _read_fixed(file: TextFile) -> Iterator[Record]:
    notes: list[Note] = []
    stations = {}
    parts: dict[str, list[Columns]] = defaultdict(list)
    for first_line, content in file.blocks():
        block = _split_reports(file.label, content, first_line, notes)
        if len(block.lines) == 0:
            continue
        fields = block.leading_fields()
        times = from_digits(number(fields[:, _STAMP]))
        id_is_not_ascii = fields[:, _STATION].max(axis=1) >= 128
        wrong = np.isnat(times) | id_is_not_ascii
        if wrong.any():
            raise bad_input(file.label, int(block.lines[wrong.argmax()]), "this is no ISD report", _REMEDY)
        text = block.text()
        rows = decode_reports(times, block.lines, fields[:, _WIND], _find_groups(block, text), text)
        for station_id, columns in split_by_station(_station_ids(fields).of_rows(rows.report), rows.columns):
            parts[station_id].append(columns)
            last_report = np.searchsorted(block.lines, columns["line"].max())
            stations[station_id] = _station(station_id, fields[last_report])
    return _records(((stations[station_id], concatenate(parts[station_id])) for station_id in parts), notes)


def _split_reports(label: str, content: bytes, first_line: int, notes: list[Note]) -> _Block:
    """Blank lines are passed over. A short line is an error, unless it ends the file; then it is added to `notes`."""
    data = np.frombuffer(content + b"\n" * _MANDATORY_WIDTH, np.uint8)
    ends = find_bytes(data[: len(content) + 1], b"\n")
    starts = np.append(0, ends[:-1] + 1)
    lines = first_line + np.arange(len(ends))
    is_report = ends - starts >= _MANDATORY_WIDTH
    for row in np.flatnonzero(~is_report & (ends > starts)):
        if ends[row] == len(content):
            notes.append(cut_short(label, lines[row]))
        elif content[starts[row] : ends[row]].strip():
            raise bad_input(label, int(lines[row]), "the line is too short for ISD", _REMEDY)
    return _Block(data, starts[is_report], ends[is_report], lines[is_report])


def _station_ids(fields: Array) -> StationIds:
    ids = np.ascontiguousarray(fields[:, _STATION]).view(f"S{_STATION.stop - _STATION.start}").ravel()
    if (ids == ids[0]).all():  # as is usual, which spares a sort
        return StationIds.single(ids[0].decode(), len(ids))
    distinct_ids, codes = np.unique(ids, return_inverse=True)
    return StationIds(codes, [station_id.decode() for station_id in distinct_ids])


def _station(station_id: str, report: Array) -> Station:
    latitude = _signed_number(report[_LATITUDE]) / 1000
    longitude = _signed_number(report[_LONGITUDE]) / 1000
    return located(station_id, None, latitude, longitude, _signed_number(report[_ELEVATION_M]))


def _signed_number(field: Array) -> float:
    magnitude = float(number(field[np.newaxis, 1:])[0])
    return -magnitude if field[0] == ord("-") else magnitude


def _find_groups(block: _Block, text: pa.Array) -> list[GustGroup]:
    """The gust groups between each line's mandatory part and its remarks or quality section."""
    data = block.data
    name_starts = _group_name_starts(data)
    rows = np.maximum(np.searchsorted(block.starts, name_starts, side="right") - 1, 0)
    offset = name_starts - block.starts[rows] - _MANDATORY_WIDTH  # within the additional part
    room = _additional_width(text.take(rows)) - offset - _GROUP_NAME_WIDTH
    groups = []
    for name, layout in GUST_GROUPS.items():
        is_group = (data[name_starts + 1] == ord(name[1])) & (offset >= 0) & (room >= layout.width)
        characters = data[name_starts[is_group, np.newaxis] + _GROUP_NAME_WIDTH + np.arange(layout.width)]
        groups.append(GustGroup(name, rows[is_group], characters))
    return groups


def _group_name_starts(data: Array) -> Ints:
    """Wherever the bytes read O[A-E][1-3]."""
    starts = find_bytes(data[:-_GROUP_NAME_WIDTH], b"O")
    letter = data[starts + 1]
    starts = starts[(letter >= ord("A")) & (letter <= ord("E"))]
    digit = data[starts + 2]
    return starts[(digit >= ord("1")) & (digit <= ord("3"))]


def _additional_width(reports: pa.Array) -> Array:
    """The characters between the mandatory part and "REM", "EQD" or the end, whichever comes first."""
    after_mandatory = pc.utf8_replace_slice(reports, 0, _MANDATORY_WIDTH, "")
    closed = pc.binary_join_element_wise(after_mandatory, "REM", "")
    return np.asarray(pc.find_substring_regex(closed, "REM|EQD").to_numpy())


def _read_csv(request: Request) -> Iterator[Record]:
    table = table_under(request.file, _CSV_HEADER)
    station = table.require("station")
    wind = table.require("wnd")
    remarks = table.find("rem")
    group_of_column = {
        position: name[:2].upper()
        for position, name in enumerate(table.names)
        if re.fullmatch("O[A-E][1-3]", name.upper())
    }
    details = station_columns(table)
    wanted = [station, wind, remarks, *group_of_column, *details.values()]

    collected = RowsByStation(table, details)
    for chunk, times in dated_rows(table, request.source, {"date": table.require("date")}, wanted):
        every_row = np.arange(len(chunk))
        groups = [
            GustGroup(name, every_row, _as_fixed_width(chunk, position, GUST_GROUPS[name].width))
            for position, name in group_of_column.items()
        ]
        wind_group = _as_fixed_width(chunk, wind, WIND_WIDTH)
        rows = decode_reports(times, chunk.lines, wind_group, groups, chunk.texts(remarks))
        collected.add(chunk, with_leading_zeros(chunk.station_ids(station)).of_rows(rows.report), rows.columns)
    return _records(collected.stations(), list(table.notes))


def _as_fixed_width(chunk: Chunk, position: int, width: int) -> Array:
    """A column of comma-separated groups as they stand in the fixed-width form; a blank reads as missing."""
    codes, texts = distinct(chunk.texts(position))
    packed = [(text.replace(",", "") or "9" * width).encode() for text in texts]
    for code, characters in enumerate(packed):
        if len(characters) < width:
            raise chunk.first_error(position, codes == code, "is no ISD group", _REMEDY)
    return np.asarray(np.array(packed, f"S{width}").view(np.uint8).reshape(-1, width)[codes])


def _read_lite(request: Request) -> Iterator[Record]:
    """Hourly means only, in 0.1 m/s."""
    body = DelimitedBody(request.file, " ", first_line=1)
    table = Table(request.file.label, list(_LITE_NAMES), body, header_line=0)
    direction = table.require("direction")
    speed = table.require("speed")
    station_id = _id_in_lite_name(request.default_id)
    collected = RowsByStation(table)
    for chunk, times in dated_rows(table, request.source, _LITE_TIME_COLUMNS, [direction, speed]):
        tenths = chunk.numbers(speed)
        mean_ms = np.where(tenths == _LITE_MISSING, np.nan, tenths / 10)
        columns = observations(times, chunk.lines, mean_ms=mean_ms, direction_deg=chunk.numbers(direction))
        collected.add(chunk, StationIds.single(station_id, len(chunk)), columns)
    return collected.records(sparse_gusts=True)


def _id_in_lite_name(name: str) -> str:
    """A file named 722430-12960-2018 is of station 72243012960."""
    without_year = re.sub(r"-\d{4}$", "", name)
    return re.sub(r"^(\w{6})-(\d{5})$", r"\1\2", without_year)
