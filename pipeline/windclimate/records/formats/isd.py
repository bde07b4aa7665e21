"""NOAA's Integrated Surface Database: fixed width, `global-hourly` CSV, and ISD-Lite. Times are UTC."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array, Bools, Columns, Ints, Times, concatenate, find_bytes
from windclimate.common.notes import Note
from windclimate.common.text_file import TextFile
from windclimate.records.formats.head import Head, table_under
from windclimate.records.formats.instruments import report_records
from windclimate.records.formats.isd_groups import (
    GUST_GROUPS,
    WIND_WIDTH,
    GustGroup,
    Reports,
    decode_reports,
    has_unreadable_speed,
    number,
)
from windclimate.records.formats.noaa import (
    refuse_corrections,
    skip_lines,
    station_columns,
    time_roles,
    with_leading_zeros,
)
from windclimate.records.formats.report_text import Characters
from windclimate.records.formats.request import Request
from windclimate.records.record import ColumnRead, Layout, Record, located, observations
from windclimate.records.tables.bad_rows import BadRows
from windclimate.records.tables.by_station import RowsByStation, split_by_station
from windclimate.records.tables.cells import Chunk, StationIds, distinct
from windclimate.records.tables.delimited import DelimitedBody, cut_short
from windclimate.records.tables.rows import dated_rows
from windclimate.records.tables.stamps import from_digits
from windclimate.records.tables.table import Table

_FIXED_LINE = re.compile(r"\d{4}\w{6}\w{5}\d{12}\w[-+]\d{5}[-+]\d{6}")
_LITE_LINE = re.compile(r"\d{4}( +\d\d?){3}( +-?\d+){8}\s*")
_CSV_HEADER = {"station", "date", "wnd"}
_LINES_FOR_MATCH = 3  # the first may be a bad one

# The fields of a fixed-width line, counted from 0.
_STATION = slice(4, 15)
_STAMP = slice(15, 27)  # YYYYMMDDhhmm
_LATITUDE = slice(28, 34)  # in thousandths of a degree
_LONGITUDE = slice(34, 41)
_REPORT_KIND = slice(41, 44)
_ELEVATION_M = slice(46, 51)
_WIND = slice(60, 70)
_MANDATORY_WIDTH = 105  # characters before the additional groups
_GROUP_NAME_WIDTH = len("OC1")
_FIXED_LAYOUT = Layout(
    [
        ColumnRead("station", "characters 5-15", "the format"),
        ColumnRead("time", "characters 16-27", "the format"),
        ColumnRead("gust", "groups OA to OE, and the remarks", "the format", "0.1 m/s"),
        ColumnRead("mean", "characters 66-69", "the format", "0.1 m/s"),
        ColumnRead("direction", "characters 61-63", "the format"),
    ]
)

_LITE_NAMES = "year month day hour temperature dew_point pressure direction speed sky rain_1h rain_6h".split()
_LITE_TIME_COLUMNS = {"year": 0, "month": 1, "day": 2, "clock": 3}
_LITE_MISSING = -9999


def matches(head: Head) -> bool:
    is_fixed = any(_FIXED_LINE.match(line) for line in (head.first_line, *head.lines[:_LINES_FOR_MATCH]))
    return is_fixed or _is_lite(head) or head.has(_CSV_HEADER)


def _is_lite(head: Head) -> bool:
    return any(_LITE_LINE.fullmatch(line) for line in (head.first_line, *head.lines[:_LINES_FOR_MATCH]))


def read(request: Request) -> Iterator[Record]:
    head = Head(request.file)
    if _is_lite(head):
        yield from _read_lite(request)
    elif head.has(_CSV_HEADER):
        yield from _read_csv(request)
    else:
        refuse_corrections(request)
        yield from _read_fixed(request.file)


class _Block(NamedTuple):
    """Fixed-width reports as one run of bytes. They are decoded a field at a time, never a line at a time."""

    data: Array  # padded with newlines, so that no field reads past the end
    starts: Ints  # of each report in `data`
    ends: Ints
    lines: Ints

    def where(self, keep: Bools) -> "_Block":
        """A copy of some reports, so that nothing in the other lines is taken for part of them."""
        reports = [self.data[start : end + 1] for start, end in zip(self.starts[keep], self.ends[keep], strict=True)]
        data = np.concatenate([*reports, np.full(_MANDATORY_WIDTH, ord("\n"), np.uint8)])
        widths = (self.ends - self.starts)[keep]
        ends = np.cumsum(widths + 1) - 1
        return _Block(data, ends - widths, ends, self.lines[keep])

    def text(self) -> pa.Array:
        """What follows each report's mandatory part, as strings. Leaving that part out halves every search."""
        offsets = np.append(self.starts, self.ends[-1]).astype(np.int32)
        buffers = [None, pa.py_buffer(offsets), pa.py_buffer(self.data)]
        reports = pa.Array.from_buffers(pa.binary(), len(self.starts), buffers)
        return pc.binary_replace_slice(reports, 0, _MANDATORY_WIDTH, "").view(pa.string())

    def leading_fields(self) -> Array:
        """A row of bytes for each report, as far as the end of its wind group."""
        return np.asarray(np.lib.stride_tricks.sliding_window_view(self.data, _WIND.stop)[self.starts])


def _read_fixed(file: TextFile) -> Iterator[Record]:
    notes: list[Note] = []
    bad_rows = BadRows(file.label)
    line_count = 0
    stations = {}
    parts: dict[str, list[Columns]] = defaultdict(list)
    for first_line, content in file.blocks():
        block = _split_reports(content, first_line)
        line_count += len(block.lines)
        block = _long_enough(block, content, bad_rows, notes)
        fields = block.leading_fields()
        times = from_digits(number(fields[:, _STAMP]))
        is_report = _is_report(fields, times)
        if not is_report.all():
            skip_lines(bad_rows, block.lines[~is_report], "this is no ISD report")
            block, fields, times = block.where(is_report), fields[is_report], times[is_report]
        if len(block.lines) == 0:
            continue
        text = block.text()
        kind = np.ascontiguousarray(fields[:, _REPORT_KIND]).view("S3").ravel()
        reports = Reports(times, block.lines, kind, fields[:, _WIND], _find_groups(text), text)
        rows = decode_reports(reports, file.label, notes)
        for station_id, columns in split_by_station(_station_ids(fields).of_rows(rows.report), rows.columns):
            parts[station_id].append(columns)
            last_report = np.searchsorted(block.lines, columns["line"].max())
            stations[station_id] = _station(station_id, fields[last_report])
    bad_rows.refuse_too_many(line_count)
    joined = ((stations[station_id], concatenate(parts[station_id])) for station_id in parts)
    return report_records(joined, notes, bad_rows, _FIXED_LAYOUT)


def _split_reports(content: bytes, first_line: int) -> _Block:
    """Every line that is not empty."""
    data = np.frombuffer(content + b"\n" * _MANDATORY_WIDTH, np.uint8)
    ends = find_bytes(data[: len(content) + 1], b"\n")
    starts = np.append(0, ends[:-1] + 1)
    is_filled = ends > starts
    return _Block(data, starts[is_filled], ends[is_filled], first_line + np.flatnonzero(is_filled))


def _long_enough(block: _Block, content: bytes, bad_rows: BadRows, notes: list[Note]) -> _Block:
    """Blank lines are passed over. A short line is a bad one, unless it ends the file: that is a broken download."""
    is_short = block.ends - block.starts < _MANDATORY_WIDTH
    if not is_short.any():
        return block
    bad_lines = []
    for row in np.flatnonzero(is_short):
        if block.ends[row] == len(content) and block.lines[row] > 1:
            notes.append(cut_short(bad_rows.label, block.lines[row]))
        elif content[block.starts[row] : block.ends[row]].strip():
            bad_lines.append(block.lines[row])
    skip_lines(bad_rows, np.array(bad_lines, np.int64), "the line is too short for ISD")
    return block.where(~is_short)


def _is_report(fields: Array, times: Times) -> Bools:
    """It has a real time, and every field that is read is in its place."""
    id_is_ascii = fields[:, _STATION].max(axis=1) < 128
    elevation_sign = fields[:, _ELEVATION_M.start]
    is_aligned = (elevation_sign == ord("+")) | (elevation_sign == ord("-"))
    return np.asarray(~np.isnat(times) & id_is_ascii & is_aligned & ~has_unreadable_speed(fields[:, _WIND]))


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


def _find_groups(text: pa.Array) -> list[GustGroup]:
    """The gust groups before each text's remarks or quality section."""
    characters = Characters(text)
    name_starts = _group_name_starts(characters)
    rows = characters.rows(name_starts)
    room = _additional_width(text.take(rows)) - characters.within_row(name_starts) - _GROUP_NAME_WIDTH
    groups = []
    for name, layout in GUST_GROUPS.items():
        is_group = characters.reads(name_starts + 1, name[1]) & (room >= layout.width)
        positions = name_starts[is_group, np.newaxis] + _GROUP_NAME_WIDTH + np.arange(layout.width)
        groups.append(GustGroup(name, rows[is_group], characters.at(positions)))
    return groups


def _group_name_starts(characters: Characters) -> Ints:
    """Wherever the text reads O[A-E][1-3]."""
    starts = characters.find("O")
    letter = characters.at(starts + 1)
    starts = starts[(letter >= ord("A")) & (letter <= ord("E"))]
    digit = characters.digit(starts + 2)
    return np.asarray(starts[(digit >= 1) & (digit <= 3)])


def _additional_width(texts: pa.Array) -> Array:
    """The characters before "REM", "EQD", "QNN" or the end, whichever comes first."""
    closed = pc.binary_join_element_wise(texts, "REM", "")
    return np.asarray(pc.find_substring_regex(closed, "REM|EQD|QNN").to_numpy())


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
    report_type = table.find("report_type")
    details = station_columns(table)
    wanted = [station, wind, remarks, report_type, *group_of_column, *details.values()]

    collected = RowsByStation(table, details)
    for chunk, times in dated_rows(
        table, request.source, {"date": table.require("date")}, wanted, station_column=station
    ):
        every_row = np.arange(len(chunk))
        groups = [
            GustGroup(name, every_row, _as_fixed_width(chunk, position, GUST_GROUPS[name].width))
            for position, name in group_of_column.items()
        ]
        wind_group = _as_fixed_width(chunk, wind, WIND_WIDTH)
        kind_index, kinds = distinct(chunk.texts(report_type))
        kind = np.array([text.encode() for text in kinds], "S3")[kind_index]
        reports = Reports(times, chunk.lines, kind, wind_group, groups, chunk.texts(remarks))
        rows = decode_reports(reports, table.label, table.notes)
        collected.add(chunk, with_leading_zeros(chunk.station_ids(station)).of_rows(rows.report), rows.columns)
    column_of = {"station": station, "time": table.require("date"), "mean": wind, "gust": table.find("oc1")}
    column_of |= {f"peak {table.names[at]}": at for at, name in group_of_column.items() if name != "OC"}
    layout = table.layout(column_of | {"report's type": report_type, "report's text": remarks} | details, "0.1 m/s")
    return report_records(collected.stations(), table.notes, table.bad_rows, layout)


def _as_fixed_width(chunk: Chunk, position: int, width: int) -> Array:
    """A column of comma-separated groups as they stand in the fixed-width form; a blank reads as missing.

    So does a group that is too short, which is listed as bad.
    """
    codes, written = distinct(chunk.cells.columns[position])
    texts = [text.strip() for text in written]
    packed = [(text.replace(",", "") or "9" * width).encode() for text in texts]
    for code, characters in enumerate(packed):
        if len(characters) < width:
            problem = f"'{texts[code]}' in column '{chunk.table.names[position]}' is no ISD group"
            skip_lines(chunk.table.bad_rows, chunk.lines[codes == code], problem)
            packed[code] = b"9" * width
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
    layout = table.layout({**time_roles(_LITE_TIME_COLUMNS), "mean": speed, "direction": direction}, "0.1 m/s")
    return collected.records(sparse_gusts=True, layout=layout)


def _id_in_lite_name(name: str) -> str:
    """A file named 722430-12960-2018 is of station 72243012960."""
    without_year = re.sub(r"-\d{4}$", "", name)
    return re.sub(r"^(\w{6})-(\d{5})$", r"\1\2", without_year)
