"""A table's rows as each station's observations, once its columns have their roles."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Columns, Floats, Times, take
from windclimate.records.record import GOOD, SENTINEL, observations
from windclimate.records.tables.bad_rows import Lost
from windclimate.records.tables.by_station import RowsByStation
from windclimate.records.tables.cells import Chunk, StationIds
from windclimate.records.tables.dates import DateReader
from windclimate.records.tables.roles import ColumnRoles
from windclimate.records.tables.rows import dated_rows, undated_rows
from windclimate.records.tables.stamps import compose
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import is_dated, time_columns_of
from windclimate.records.tables.times_across import Across

_SPEED_ROLES = ("gust", "second_gust", "speed", "mean")


def station_observations(
    table: Table, source: Source, roles: ColumnRoles, default: Station
) -> Iterator[tuple[Station, Columns]]:
    """Those of a wide table also have a column `correction`: the index of the one that was made to the cell, or -1."""
    time_columns = time_columns_of(roles.column_of)
    if is_dated(time_columns):
        chunks = dated_rows(
            table,
            source,
            time_columns,
            roles.positions,
            dates=DateReader(
                months_are_columns=roles.across is not None and roles.across.kind == "month",
                clock_is_optional=roles.one_row_a_day,
            ),
            station_column=roles.column_of.get("station"),
            filled_down=roles.filled_down,
            row_speeds_ms=partial(_fastest_ms, roles),
        )
    else:
        chunks = undated_rows(table, source, roles.positions)
    collected = RowsByStation(table, roles.column_of)
    for chunk, times in chunks:
        if len(chunk) == 0:
            continue
        stations = chunk.station_ids_or(roles.column_of.get("station"), default.id)
        if roles.across:
            for column_stations, columns in _wide_observations(chunk, times, roles.across, stations):
                collected.add(chunk, column_stations, columns)
        else:
            collected.add(chunk, stations, _long_observations(chunk, times, roles))
    for station, data in collected.stations():
        is_undescribed = station.id == default.id and station.latitude is None
        yield default if is_undescribed else station, data


def _fastest_ms(roles: ColumnRoles, chunk: Chunk) -> Floats:
    """Each row's largest speed; infinite if one cannot be read."""
    scratch = replace(chunk, table=chunk.table.apart())
    positions = roles.wide_columns or [roles.column_of[role] for role in _SPEED_ROLES if role in roles.column_of]
    fastest_ms = np.full(len(chunk), np.nan)
    for position in positions:
        speeds = scratch.speeds(position)
        fastest_ms = np.fmax(fastest_ms, np.where(speeds.code == SENTINEL, np.nan, speeds.speed_ms))
    for fault in scratch.table.bad_rows.faults:
        fastest_ms[np.isin(chunk.lines, fault.lines)] = np.inf
    return fastest_ms


def _long_observations(chunk: Chunk, times: Times, roles: ColumnRoles) -> Columns:
    """A plain speed passes as a gust, until the whole record shows what it is."""
    column_of = roles.column_of
    gust_column = column_of.get("gust", column_of.get("speed"))
    gust_ms, gust_code = chunk.speeds(gust_column)
    mean_lost: Lost = "speed" if gust_column is None else "detail"
    means = chunk.speeds(column_of.get("mean"), lost=mean_lost)
    direction_deg = chunk.directions(column_of.get("direction")) * roles.direction_scale
    if "second_gust" in column_of:
        second = chunk.speeds(column_of["second_gust"])
        is_larger = second.speed_ms > np.nan_to_num(gust_ms)
        gust_ms = np.where(is_larger, second.speed_ms, gust_ms)
        gust_code = np.where(is_larger, second.code, gust_code)
        direction_deg = np.where(is_larger, chunk.directions(column_of.get("second_direction")), direction_deg)
    return observations(
        times,
        chunk.cells.lines_of(column_of.get("mean") if gust_column is None else gust_column),
        gust_ms=gust_ms,
        gust_code=gust_code,
        mean_ms=means.speed_ms,
        mean_code=means.code,
        direction_deg=direction_deg,
    )


def _wide_observations(
    chunk: Chunk, row_times: Times, across: Across, row_stations: StationIds
) -> Iterator[tuple[StationIds, Columns]]:
    """Column by column. Each gives its speeds their station or a part of their time, and the rows give the rest."""
    for position, key in across.key_of_column.items():
        speeds = chunk.speeds(position)
        times, stations = row_times, row_stations
        if across.kind == "station":
            stations = StationIds.single(str(key), len(chunk))
        else:
            times = _with_part(row_times, across.kind, int(key))
        columns = observations(times, chunk.cells.lines_of(position), gust_ms=speeds.speed_ms, gust_code=speeds.code)
        columns["correction"] = chunk.cells.corrections.get(position, np.full(len(chunk), -1))
        no_such_day = np.isnat(times) & ~np.isnat(row_times)
        if no_such_day.any():
            has_speed = no_such_day & (speeds.speed_ms > 0) & (speeds.code == GOOD)
            chunk.fault(position, has_speed, "is on a day that its month does not have", "Correct the row.", "speed")
            stations, columns = stations.of_rows(~no_such_day), take(columns, ~no_such_day)
        if len(columns["time"]):
            yield stations, columns


def _with_part(times: Times, part: str, number: int) -> Times:
    if part == "year":
        return compose(np.full(len(times), float(number)))
    months = times.astype("datetime64[M]")
    year = (months.astype(np.int64) // 12 + 1970).astype(float)
    if part == "day":
        return compose(year, (months.astype(np.int64) % 12 + 1).astype(float), number)
    day = (times.astype("datetime64[D]") - months).astype(np.int64) + 1
    return compose(year, number, day.astype(float))
