"""Interval statistics at several heights, from a table: one record for each sensor."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Bools, Columns, Floats, Times, concatenate
from windclimate.records.record import Record, bearing
from windclimate.records.tables.cells import Chunk, StationIds
from windclimate.records.tables.roles import ColumnRoles
from windclimate.records.tables.rows import dated_rows
from windclimate.records.tables.sensors import Sensor, sensor_layout
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import require_dated, time_columns_of


def read_wide_tower(
    table: Table, source: Source, station: Station, time_columns: dict[str, int], sensors: list[Sensor]
) -> Iterator[Record]:
    """One row for each time, and columns for each sensor."""
    require_dated(table, time_columns)
    positions = [position for sensor in sensors for position in sensor.column_of.values()]
    parts_by_sensor: dict[int, list[Columns]] = defaultdict(list)
    for chunk, times in dated_rows(table, source, time_columns, positions):
        for index, sensor in enumerate(sensors):
            parts_by_sensor[index].append(tower_columns(chunk, times, sensor.column_of))
    for index, parts in parts_by_sensor.items():
        yield tower_record(station, table, sensors[index], parts)


def has_rows_by_height(table: Table, roles: ColumnRoles) -> bool:
    """Whether, among the first rows, some of one station and time differ in height."""
    if not (roles.has_any("height") and roles.has_any("mean", "speed") and roles.has_any("date")):
        return False
    height_column = roles.column_of["height"]
    key_columns = [roles.column_of[role] for role in ("station", "date", "clock") if role in roles.column_of]
    heights_by_key: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for row in table.first_rows:
        if len(row) > max(height_column, *key_columns):
            heights_by_key[tuple(row[position] for position in key_columns)].add(row[height_column])
    return any(len(heights) > 1 for heights in heights_by_key.values())


def read_long_tower(table: Table, source: Source, roles: ColumnRoles, default_id: str) -> Iterator[Record]:
    """One row for each time and height. A plain speed is the mean."""
    column_of = dict(roles.column_of)
    if "speed" in column_of:
        column_of["mean"] = column_of["speed"]
    time_columns = time_columns_of(column_of)
    require_dated(table, time_columns)
    parts_by_level: dict[tuple[str, float], list[Columns]] = defaultdict(list)
    for chunk, times in dated_rows(
        table, source, time_columns, column_of.values(), station_column=column_of.get("station")
    ):
        heights_m = chunk.numbers(column_of["height"])
        stations = chunk.station_ids_or(column_of.get("station"), default_id)
        for station_id, height_m, rows in rows_by_level(stations, heights_m, usable=heights_m > 0):
            parts_by_level[station_id, height_m].append(tower_columns(chunk.where(rows), times[rows], column_of))
    for (station_id, height_m), parts in parts_by_level.items():
        yield tower_record(
            Station(id=station_id), table, Sensor(f"{height_m:g} m", height_m, column_of=column_of), parts
        )


def rows_by_level(stations: StationIds, heights: Floats, usable: Bools) -> Iterator[tuple[str, float, Bools]]:
    """Each station and height, in order, with its usable rows."""
    levels = set(zip(stations.codes[usable].tolist(), heights[usable].tolist(), strict=True))
    for code, height in sorted(levels):
        yield stations.ids[code], height, usable & (stations.codes == code) & (heights == height)


def tower_columns(chunk: Chunk, times: Times, column_of: dict[str, int], unit: str | None = None) -> Columns:
    """The columns of a tower record. Components give the mean as sqrt(u² + v²)."""
    mean_ms = chunk.good_speeds_ms(column_of.get("mean"), unit)
    gust_ms = chunk.good_speeds_ms(column_of.get("gust"), unit)
    std_ms = chunk.good_speeds_ms(column_of.get("std"), unit)
    if "u" in column_of and "v" in column_of:
        mean_ms = np.hypot(chunk.good_speeds_ms(column_of["u"], unit), chunk.good_speeds_ms(column_of["v"], unit))
    intensity = chunk.numbers(column_of.get("intensity"))
    if (intensity > 0).any():
        std_ms = _std_from_intensity(mean_ms, intensity)
    direction_deg = bearing(chunk.directions(column_of.get("direction")))
    return {"time": times, "mean_ms": mean_ms, "gust_ms": gust_ms, "std_ms": std_ms, "direction_deg": direction_deg}


def _std_from_intensity(mean_ms: Floats, intensity: Floats) -> Floats:
    """sigma = U I. A turbulence intensity I whose median is over 1 is a percentage."""
    is_percentage = np.median(intensity[intensity > 0]) > 1
    std_ms = mean_ms * intensity
    return std_ms / 100 if is_percentage else std_ms


def tower_record(station: Station, table: Table, sensor: Sensor, parts: list[Columns]) -> Record:
    return Record(
        station,
        "tower",
        concatenate(parts),
        height_m=sensor.height_m,
        sensor=sensor.name,
        boom_deg=sensor.boom_deg,
        notes=table.all_notes(),
        layout=sensor_layout(table, sensor),
    )
