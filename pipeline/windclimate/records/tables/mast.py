"""Tables of the wind's structure: interval statistics at several heights, fast samples, and published exponents."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Array, Columns, Floats, Times, concatenate
from windclimate.common.errors import bad_input
from windclimate.common.text_file import MAX_STREAMED_BYTES
from windclimate.records.record import GOOD, Record, bearing
from windclimate.records.tables.channels import Sensor
from windclimate.records.tables.layout import TIME_ROLES
from windclimate.records.tables.rows import corrected_rows, dated_rows
from windclimate.records.tables.sheet import Sheet
from windclimate.records.tables.values import Values
from windclimate.records.tables.vocabulary import words

SLOWEST_SAMPLE_S = 5.0
_ELAPSED = {"time", "elapsed", "t", "s", "seconds", "segundos", "tiempo"}
_CLOCK = re.compile(r"(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)")


def time_roles(found: dict[str, list[int]]) -> dict[str, int]:
    return {role: positions[0] for role, positions in found.items() if role in TIME_ROLES}


def elapsed_column(sheet: Sheet) -> int | None:
    """A column of seconds since the start, which steps as fast samples do."""
    for position, name in enumerate(sheet.names[:3]):
        if words(name) and set(words(name)) <= _ELAPSED:
            try:
                seconds = [float(row[position].replace(",", ".")) for row in sheet.sample]
            except (ValueError, IndexError):
                continue
            if len(seconds) > 2 and seconds[0] < 1700 and 0 < np.median(np.diff(seconds)) <= SLOWEST_SAMPLE_S:
                return position
    return None


def is_fast(sheet: Sheet, source: Source) -> bool:
    if source.sample_s or elapsed_column(sheet) is not None:
        return True
    clocks = filter(None, (_CLOCK.search(" ".join(row)) for row in sheet.sample))
    steps = np.abs(np.diff([int(c[1]) * 3600 + int(c[2]) * 60 + float(c[3].replace(",", ".")) for c in clocks]))
    return bool((steps > 0).sum() > 2 and np.median(steps[steps > 0]) <= SLOWEST_SAMPLE_S)


def _speed(values: Values, position: int | None, unit: str | None) -> Floats:
    speed, code = values.speeds(position, unit)
    return np.where(code == GOOD, speed, np.nan)


def tower_columns(values: Values, time: Times, roles: dict[str, int], unit: str | None = None) -> Columns:
    """The columns of a tower record. Turbulence intensity may come as a share or as a percentage."""
    mean, gust, std = (_speed(values, roles.get(role), unit) for role in ("mean", "gust", "std"))
    if "u" in roles and "v" in roles:
        mean = np.hypot(_speed(values, roles["u"], unit), _speed(values, roles["v"], unit))
    intensity = values.numbers(roles.get("intensity"))
    if (intensity > 0).any():
        std = mean * intensity / (100 if np.median(intensity[intensity > 0]) > 1 else 1)
    direction = bearing(values.directions(roles.get("direction")))
    return {"time": time, "mean_ms": mean, "gust_ms": gust, "std_ms": std, "direction_deg": direction}


def tower_record(station: Station, sheet: Sheet, sensor: Sensor, parts: list[Columns]) -> Record:
    data, notes = concatenate(parts), list(sheet.notes)
    return Record(
        station, "tower", data, height_m=sensor.height_m, sensor=sensor.name, boom_deg=sensor.boom_deg, notes=notes
    )


def read_tower(
    sheet: Sheet, source: Source, station: Station, times: dict[str, int], sensors: list[Sensor]
) -> Iterator[Record]:
    _require_times(sheet, times)
    parts: dict[int, list[Columns]] = defaultdict(list)
    for values, time in dated_rows(sheet, source, times, [at for sensor in sensors for at in sensor.columns.values()]):
        for at, sensor in enumerate(sensors):
            parts[at].append(tower_columns(values, time, sensor.columns))
    return (tower_record(station, sheet, sensors[at], own) for at, own in parts.items())


def read_long_tower(sheet: Sheet, source: Source, station: Station, roles: dict[str, int]) -> Iterator[Record]:
    """One row for each time and height."""
    _require_times(sheet, times := {role: at for role, at in roles.items() if role in TIME_ROLES})
    parts: dict[tuple[str, float], list[Columns]] = defaultdict(list)
    for values, time in dated_rows(sheet, source, times, roles.values()):
        heights = values.numbers(roles["height"])
        codes, ids = values.ids(roles["station"]) if "station" in roles else (np.zeros(len(time), int), [station.id])
        for code, height_m in sorted(set(zip(codes[heights > 0].tolist(), heights[heights > 0].tolist(), strict=True))):
            own = (heights == height_m) & (codes == code)
            parts[ids[code], height_m].append(tower_columns(values.where(own), time[own], roles))
    for (station_id, height_m), pieces in parts.items():
        yield tower_record(Station(id=station_id), sheet, Sensor(f"{height_m:g} m", height_m), pieces)


def _require_times(sheet: Sheet, times: dict[str, int]) -> None:
    if not times.keys() & {"date", "year"}:
        remedy = 'Name it with columns = { time = "..." }; for evenly spaced fast samples, give sample_s.'
        raise bad_input(sheet.label, sheet.header_line, "there is no time column", remedy)


def read_samples(
    sheet: Sheet, source: Source, station: Station, times: dict[str, int], sensors: list[Sensor]
) -> Iterator[Record]:
    """One record for each sensor and block of the file, so that a long file is never in memory at once."""
    sensors = [sensor for sensor in sensors if sensor.measures_speed]
    positions = [at for sensor in sensors for role, at in sensor.columns.items() if role in ("mean", "u", "v")]
    for values, time in _sample_times(sheet, source, times, positions):
        for sensor in sensors if len(time) else ():
            roles = {"speed_ms": "mean"} if "mean" in sensor.columns else {"u_ms": "u", "v_ms": "v"}
            data: Columns = {
                name: np.clip(_speed(values, sensor.columns[role], None), -1e6, 1e6).astype(np.float32)
                for name, role in roles.items()
            }
            yield Record(
                station,
                "samples",
                data | {"time": time},
                height_m=sensor.height_m,
                sensor=sensor.name,
                notes=list(sheet.notes),
            )


def _sample_times(
    sheet: Sheet, source: Source, times: dict[str, int], positions: list[int]
) -> Iterator[tuple[Values, Array]]:
    """Stamps if the file has them; else durations since its start, from a column of seconds or from sample_s."""
    elapsed = elapsed_column(sheet)
    if elapsed is None and times.keys() & {"date", "year"}:
        yield from dated_rows(sheet, source, times, positions, MAX_STREAMED_BYTES)
        return
    if elapsed is None and source.sample_s is None:
        _require_times(sheet, {})
    count = 0
    for values in corrected_rows(sheet, source, [elapsed, *positions], MAX_STREAMED_BYTES):
        rows = len(values.cells.lines)
        seconds = (count + np.arange(rows)) * (source.sample_s or 0) if elapsed is None else values.numbers(elapsed)
        known, count = np.abs(seconds) < 1e9, count + rows
        yield values.where(known), np.rint(seconds[known] * 1e6).astype("timedelta64[us]")


def read_exponents(sheet: Sheet, source: Source, station: Station, height: int, exponent: int) -> Record:
    """Each level's power-law exponent against a base level, which the catalog describes."""
    if source.base_speed_ms is None or source.height_m is None:
        remedy = "Give the base level's `height_m` and `base_speed_ms` in the catalog."
        raise bad_input(sheet.label, sheet.header_line, "exponents need a base level", remedy)
    parts = []
    for chunk in corrected_rows(sheet, source, [height, exponent]):
        values = chunk.where(~np.isnan(chunk.numbers(exponent)))
        heights, exponents = values.numbers(height), values.numbers(exponent)
        for position, wrong in ((height, ~((heights > 0) & (heights < 5000))), (exponent, np.abs(exponents) > 2)):
            if wrong.any():
                raise values.error(position, int(np.argmax(wrong)), "is out of range", "Correct it.")
        parts.append({"height_m": heights, "exponent": exponents})
    if not parts or len(set(concatenate(parts)["height_m"]) - {source.height_m}) < 2:
        raise bad_input(sheet.label, sheet.header_line, "there are fewer than two levels", "A profile needs more.")
    return Record(station, "exponents", concatenate(parts))
