"""The `table` format: any rows and columns of maxima or of a time series, long or wide."""

from collections.abc import Iterator

from windclimate.catalog.model import Source, Station
from windclimate.records.formats.request import Request
from windclimate.records.record import Record
from windclimate.records.tables.containers import open_table
from windclimate.records.tables.exponent_records import read_exponents
from windclimate.records.tables.roles import (
    WIND_ROLES,
    candidates,
    find_roles,
    first_candidates,
    stated_names,
    states_wind_column,
)
from windclimate.records.tables.sample_records import holds_fast_samples, read_samples
from windclimate.records.tables.sensors import Sensor, find_sensors
from windclimate.records.tables.station_records import read_stations
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import time_columns_of
from windclimate.records.tables.tower_records import has_rows_by_height, read_long_tower, read_wide_tower


def read(request: Request) -> Iterator[Record]:
    table = open_table(request.file, stated_names(request.source))
    yield from read_table(table, request.source, request.default_id)


def read_table(table: Table, source: Source, default_id: str) -> Iterator[Record]:
    """Maxima or a time series, unless the table holds exponents, fast samples or several heights."""
    station = Station(id=default_id)
    found = candidates(table, source)
    column_of = first_candidates(found)
    if "exponent" in column_of and "height" in column_of:
        yield read_exponents(table, source, station, column_of["height"], column_of["exponent"])
        return

    sensors = [] if states_wind_column(source) else find_sensors(table, source)
    anemometers = [sensor for sensor in sensors if sensor.measures_speed]
    if holds_fast_samples(table, source):
        anemometers = anemometers or [Sensor("", column_of={"mean": _only_speed_column(table, source, found)})]
        yield from read_samples(table, source, station, time_columns_of(column_of), anemometers)
        return
    has_components = any("u" in sensor.column_of for sensor in anemometers)
    if source.level or len(anemometers) > 1 or has_components:
        yield from read_wide_tower(table, source, station, time_columns_of(column_of), sensors)
        return

    roles = find_roles(table, source)
    if source.columns.height or has_rows_by_height(table, roles):
        yield from read_long_tower(table, source, roles, station.id)
    else:
        yield from read_stations(table, source, roles, default_id)


def _only_speed_column(table: Table, source: Source, found: dict[str, list[int]]) -> int:
    """Of fast samples whose names show no sensor."""
    for role in ("speed", "mean"):
        if len(found.get(role, [])) == 1:
            return found[role][0]
    roles = find_roles(table, source)
    if roles.wide_columns:
        raise table.header_error("the samples' heights are unknown", "Describe each with [[source.level]].")
    return next(roles.column_of[role] for role in WIND_ROLES if role in roles.column_of)
