"""NOAA's Integrated Surface Database: fixed width, `global-hourly` CSV, and ISD-Lite. Times are UTC."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array, Columns, Floats, Ints, Times, concatenate, find_bytes, take
from windclimate.common.errors import bad_input
from windclimate.common.notes import Note
from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.formats.metar import Peaks, latest_at, quality_code, report_rows
from windclimate.records.record import Record, by_station, located, observations
from windclimate.records.tables.dates import from_digits
from windclimate.records.tables.gather import Gatherer, noaa_details
from windclimate.records.tables.rows import Request, dated_rows
from windclimate.records.tables.sheet import DelimitedBody, Sheet, cut_short
from windclimate.records.tables.values import Values, distinct

_FIXED = re.compile(r"\d{4}\w{6}\w{5}\d{12}\w[-+]\d{5}[-+]\d{6}")
_LITE = re.compile(r"\d{4}( +\d\d?){3}( +-?\d+){8}\s*")
_CSV_HEADER = {"station", "date", "wnd"}
_MANDATORY = 105  # characters before the additional groups
_DIGIT = np.array([code - 48 if 48 <= code <= 57 else np.nan for code in range(256)])
_MEAN_S = {ord("H"): 300, ord("R"): 3600, ord("T"): 10_800}  # by the wind's type code


@dataclass(frozen=True)
class Group:
    """The layout of an additional group, without its name or commas."""

    width: int
    speed: slice
    per_ms: int
    quality: int
    gust_types: bytes = b""  # the leading type codes that mean a gust, if the group has one
    direction: slice | None = None


_GROUPS = {
    "OA": Group(8, slice(3, 7), 10, 7, b"34"),
    "OB": Group(12, slice(3, 7), 10, 7, direction=slice(9, 12)),
    "OC": Group(5, slice(0, 4), 10, 4),
    "OD": Group(11, slice(3, 7), 10, 7, b"34", slice(8, 11)),
    "OE": Group(16, slice(3, 8), 100, 15, b"1", slice(8, 11)),
}
Found = list[tuple[str, Ints, Array]]  # a group's name, the reports that hold it, and its characters


def matches(head: Head) -> bool:
    return bool(_FIXED.match(head.first) or _LITE.fullmatch(head.first) or head.has(_CSV_HEADER))


def read(request: Request) -> Iterator[Record]:
    head = Head(request.file)
    if _LITE.fullmatch(head.first):
        yield from _read_lite(request)
        return
    notes: list[Note] = []
    for station, data in _read_csv(request, notes) if head.has(_CSV_HEADER) else _read_fixed(request, notes):
        mean_s = data.pop("mean_s")
        for seconds in np.flatnonzero(counts := np.bincount(mean_s)):
            own = data if counts[seconds] == len(mean_s) else take(data, mean_s == seconds)
            yield Record(station, "series", own, float(seconds) or None, sparse_gusts=True, notes=notes)


def _digits(characters: Array) -> Floats:
    """Rows of ASCII digits as numbers; NaN where they are all nines, or not digits."""
    value = np.zeros(len(characters))
    for column in np.ascontiguousarray(characters.T):
        value *= 10
        value += _DIGIT.take(column)
    return np.where(value == 10.0 ** characters.shape[1] - 1, np.nan, value)


def _observations(time: Times, lines: Ints, wind: Array, found: Found, text: pa.Array) -> tuple[Array, Columns]:
    """`wind` holds the mandatory group's ten characters: direction, its quality, type, speed, its quality."""
    mean = _digits(wind[:, 5:9]) / 10
    mean[(wind[:, 4] == ord("C")) & np.isnan(mean)] = 0
    reports = observations(
        time,
        lines,
        mean_ms=mean,
        mean_code=quality_code(wind[:, 9]),
        direction_deg=_digits(wind[:, :3]),
    )
    peaks = []
    for name, rows, characters in found:
        group = _GROUPS[name]
        keep = ~np.isnan(_digits(characters[:, group.speed]))
        if group.gust_types:
            keep &= np.isin(characters[:, 0], list(group.gust_types))
        rows, characters = rows[keep], characters[keep]
        gust, code = _digits(characters[:, group.speed]) / group.per_ms, quality_code(characters[:, group.quality])
        if name == "OC":
            reports["gust_ms"][rows], reports["gust_code"][rows] = gust, code
            continue
        when = reports["time"][rows]
        if name == "OE":  # a day's peak: at its own time if it has one, else in the middle of that day
            hour, minute = _digits(characters[:, 11:13]), _digits(characters[:, 13:15])
            when = np.where(
                np.isnan(hour), when - np.timedelta64(12, "h"), latest_at(when, hour, np.nan_to_num(minute))
            )
        direction = _digits(characters[:, group.direction]) if group.direction else np.full(len(rows), np.nan)
        peaks.append(Peaks(rows, when, gust, direction, code, timed=False))
    origins, columns = report_rows(reports, text, peaks)
    seconds = np.zeros(256, np.int64)
    seconds[list(_MEAN_S)] = list(_MEAN_S.values())
    return origins, columns | {"mean_s": seconds[wind[origins, 4]]}


def _read_fixed(request: Request, notes: list[Note]) -> Iterator[tuple[Station, Columns]]:
    label, stations = request.file.label, {}
    parts: dict[str, list[Columns]] = defaultdict(list)
    for first_line, block in request.file.blocks():
        data = np.frombuffer(block + b"\n" * _MANDATORY, np.uint8)
        ends = find_bytes(data[: len(block) + 1], b"\n")
        starts, lines = np.append(0, ends[:-1] + 1), first_line + np.arange(len(ends))
        keep = ends - starts >= _MANDATORY
        for row in np.flatnonzero(~keep & (ends > starts)):
            if ends[row] == len(block):
                notes.append(cut_short(label, lines[row]))
            elif block[starts[row] : ends[row]].strip():
                raise bad_input(
                    label, int(lines[row]), "the line is too short for ISD", "Get a fresh copy of the file."
                )
        starts, ends, lines = starts[keep], ends[keep], lines[keep]
        if not len(starts):
            continue
        fixed = np.lib.stride_tricks.sliding_window_view(data, 70)[starts]
        time = from_digits(_digits(fixed[:, 15:27]))
        if (wrong := np.isnat(time) | (fixed[:, 4:15].max(axis=1) >= 128)).any():
            raise bad_input(label, int(lines[wrong.argmax()]), "this is no ISD report", "Get a fresh copy of the file.")
        offsets = pa.py_buffer(np.append(starts, ends[-1]).astype(np.int32))
        text = pa.StringArray.from_buffers(len(starts), offsets, pa.py_buffer(data))  # the lines, without a copy
        found = _find_groups(data, starts, text)
        origins, columns = _observations(time, lines, fixed[:, 60:70], found, text)
        names = np.ascontiguousarray(fixed[:, 4:15]).view("S11").ravel()
        ids, codes = (
            (names[:1], np.zeros(len(names), int))
            if (names == names[0]).all()
            else np.unique(names, return_inverse=True)
        )
        for station_id, own in by_station(codes[origins], [name.decode() for name in ids], columns):
            parts[station_id].append(own)
            last = fixed[np.searchsorted(lines, own["line"].max())][None]
            place = (_signed(last[:, a:b]) / scale for a, b, scale in ((28, 34, 1000), (34, 41, 1000), (46, 51, 1)))
            stations[station_id] = located(station_id, None, *place)
    return ((stations[station_id], concatenate(pieces)) for station_id, pieces in parts.items())


def _signed(characters: Array) -> float:
    return float(_digits(characters[:, 1:])[0]) * (-1 if characters[0, 0] == ord("-") else 1)


def _find_groups(data: Array, starts: Ints, text: pa.Array) -> Found:
    """The gust groups between each line's mandatory part and its remarks or quality section."""
    at = find_bytes(data[: -_MANDATORY // 2], b"O")
    at = at[(data[at + 1] <= ord("E")) & (data[at + 1] >= ord("A"))]
    at = at[(data[at + 2] >= ord("1")) & (data[at + 2] <= ord("3"))]
    rows = np.maximum(np.searchsorted(starts, at, side="right") - 1, 0)
    offset = at - starts[rows] - _MANDATORY
    marked = pc.binary_join_element_wise(pc.utf8_replace_slice(text.take(rows), 0, _MANDATORY, ""), "REM", "")
    room = pc.find_substring_regex(marked, "REM|EQD").to_numpy() - offset - 3
    found = []
    for name, group in _GROUPS.items():
        own = (data[at + 1] == ord(name[1])) & (offset >= 0) & (room >= group.width)
        found.append((name, rows[own], data[at[own, None] + 3 + np.arange(group.width)]))
    return found


def _read_csv(request: Request, notes: list[Note]) -> Iterator[tuple[Station, Columns]]:
    sheet = format_sheet(request.file, _CSV_HEADER)
    station, wind, remark = sheet.require("station"), sheet.require("wnd"), sheet.find("rem")
    groups = {at: name[:2].upper() for at, name in enumerate(sheet.names) if re.fullmatch("O[A-E][1-3]", name.upper())}
    details = noaa_details(sheet)
    gathered = Gatherer(details)
    others = [station, wind, remark, *groups, *details.values()]
    for values, time in dated_rows(sheet, request.source, {"date": sheet.require("date")}, others):
        rows = np.arange(len(time))
        found = [(name, rows, _characters(values, at, _GROUPS[name].width)) for at, name in groups.items()]
        origins, columns = _observations(
            time, values.cells.lines, _characters(values, wind, 10), found, values.texts(remark)
        )
        codes, ids = values.ids(station)
        gathered.add(values, codes[origins], [name.zfill(11) for name in ids], columns)
    notes += sheet.notes
    return gathered.stations()


def _characters(values: Values, position: int, width: int) -> Array:
    """A column of comma-separated groups as they stand in the fixed-width form; a blank reads as missing."""
    codes, texts = distinct(values.texts(position))
    packed = [(text.replace(",", "") or "9" * width).encode() for text in texts]
    for code, characters in enumerate(packed):
        if len(characters) < width:
            raise values.error(
                position, int(np.argmax(codes == code)), "is no ISD group", "Get a fresh copy of the file."
            )
    return np.asarray(np.array(packed, f"S{width}").view(np.uint8).reshape(-1, width)[codes])


def _read_lite(request: Request) -> Iterator[Record]:
    """Hourly means only. The station is in the file's name, before the year."""
    names = "year month day hour temperature dew_point pressure direction speed sky rain_1h rain_6h".split()
    sheet = Sheet(request.file.label, names, DelimitedBody(request.file, " ", 1), 0)
    station = re.sub(r"^(\w{6})-(\d{5})$", r"\1\2", re.sub(r"-\d{4}$", "", request.station))
    gathered = Gatherer({})
    for values, time in dated_rows(sheet, request.source, {"year": 0, "month": 1, "day": 2, "clock": 3}, [7, 8]):
        speed, lines = values.numbers(8), values.cells.lines
        columns = observations(
            time, lines, mean_ms=np.where(speed == -9999, np.nan, speed / 10), direction_deg=values.numbers(7)
        )
        gathered.add(values, lines * 0, [station], columns)
    return gathered.records(sheet, sparse_gusts=True)
