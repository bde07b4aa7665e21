"""Annual maxima and time series from a table, long or wide: one record for each station.

What the table does not say of its speeds is judged by rules that are the product's own.
"""

from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Columns, Times
from windclimate.common.notes import Note, assumption, info
from windclimate.records.record import Record, observations
from windclimate.records.series import DAY_S
from windclimate.records.tables.by_station import RowsByStation
from windclimate.records.tables.cells import Chunk, StationIds, clean_id
from windclimate.records.tables.misreadings import (
    header_hints,
    refuse_hidden_stations,
    refuse_repeated_years,
    unused_keys,
)
from windclimate.records.tables.roles import WIND_ROLES, ColumnRoles
from windclimate.records.tables.rows import dated_rows, undated_rows
from windclimate.records.tables.stamps import compose
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import TIME_REMEDY, is_dated, time_columns_of
from windclimate.records.tables.vocabulary import names_largest

_MOST_UNDATED = 200  # more undated values than this cannot be one a year
_SHORTEST_ANNUAL_GAP_S = 200 * DAY_S  # of the median gap; maxima of half years lie closer

# Gusts that are reported only when large.
_LEAST_MEANS_FOR_SPARSE = 300  # so that the strongest hundredth is three rows or more
_STRONG_QUANTILE = 0.99
_MOST_GUSTY_SHARE = 0.5  # of all the means
_LEAST_GUSTY_SHARE_OF_STRONG = 0.7
_MOST_GUSTY_SHARE_OF_WEAK = 0.05


def read_stations(table: Table, source: Source, roles: ColumnRoles, default_id: str) -> Iterator[Record]:
    """`default_id` is the station's id if the table names none."""
    time_columns = time_columns_of(roles.column_of)
    if is_dated(time_columns):
        chunks = dated_rows(table, source, time_columns, roles.positions)
    else:
        chunks = undated_rows(table, source, roles.positions)
    collected = RowsByStation(table, roles.column_of)
    for chunk, times in chunks:
        if len(chunk) == 0:
            continue
        stations = chunk.station_ids_or(roles.column_of.get("station"), default_id)
        if roles.wide_columns:
            for column_stations, columns in _wide_observations(chunk, times, roles, stations):
                collected.add(chunk, column_stations, columns)
        else:
            collected.add(chunk, stations, _long_observations(chunk, times, roles.column_of))
    for station, data in collected.stations():
        yield _record(table, source, roles, station, data)


def _long_observations(chunk: Chunk, times: Times, column_of: dict[str, int]) -> Columns:
    """A plain speed passes as a gust, until the whole record shows what it is."""
    gusts = chunk.speeds(column_of.get("gust", column_of.get("speed")))
    means = chunk.speeds(column_of.get("mean"))
    return observations(
        times,
        chunk.lines,
        gust_ms=gusts.speed_ms,
        gust_code=gusts.code,
        mean_ms=means.speed_ms,
        mean_code=means.code,
        direction_deg=chunk.directions(column_of.get("direction")),
    )


def _wide_observations(
    chunk: Chunk, row_times: Times, roles: ColumnRoles, row_stations: StationIds
) -> Iterator[tuple[StationIds, Columns]]:
    """Column by column. Each gives its speeds their month, their year or their station, and the rows give the rest."""
    for position in roles.wide_columns:
        speeds = chunk.speeds(position)
        times = row_times
        stations = row_stations
        if position in roles.month_of_column:
            years = row_times.astype("datetime64[Y]").astype(float) + 1970
            times = compose(years, roles.month_of_column[position])
        elif position in roles.year_of_column:
            times = compose(np.full(len(chunk), float(roles.year_of_column[position])))
        else:
            stations = StationIds.single(clean_id(roles.station_of_column[position]), len(chunk))
        yield stations, observations(times, chunk.lines, gust_ms=speeds.speed_ms, gust_code=speeds.code)


def _record(table: Table, source: Source, roles: ColumnRoles, station: Station, data: Columns) -> Record:
    notes = list(table.notes)
    refuse_hidden_stations(table, source, roles, data)
    if np.isnat(data["time"]).all():
        data["time"] = _numbered_years(table, len(data["time"]))
        notes.append(assumption("The file gives no years. Each row is taken as one year's maximum, numbered from 1."))
    gap_s = _median_gap_s(data["time"])
    annual = _is_annual(roles, gap_s)
    if annual:
        refuse_repeated_years(table, station.id, data)
    if roles.wide_columns or roles.has_any("speed"):
        notes += _settle_plain_speed(source, data, gap_s)
    if not roles.wide_columns:
        notes.append(_columns_read(table, roles))
    hints = header_hints(table, roles, "gust" if np.isfinite(data["gust_ms"]).any() else "mean")
    notes += unused_keys(source, data)
    sparse_gusts = not annual and _gusts_are_sparse(data)
    if sparse_gusts:
        data["gust_ms"] = np.where(data["gust_ms"] == 0, np.nan, data["gust_ms"])
        notes.append(assumption("Gusts appear only in strong wind, so a missing one is taken to have been small."))
    return Record(
        station,
        "annual" if annual else "series",
        data,
        peak_means=annual or _means_are_peaks(table, source, roles, gap_s),
        sparse_gusts=sparse_gusts,
        hints=hints,
        notes=notes,
    )


def _numbered_years(table: Table, count: int) -> Times:
    if count > _MOST_UNDATED:
        raise table.header_error(f"there are {count} speeds and no year or time column", TIME_REMEDY)
    return (np.arange(1, count + 1) - 1970).astype("datetime64[Y]").astype("datetime64[s]")


def _median_gap_s(times: Times) -> float:
    """Between distinct times; infinite if there is only one."""
    gaps_s = np.diff(np.sort(times)) / np.timedelta64(1, "s")
    gaps_s = gaps_s[gaps_s > 0]
    return float(np.median(gaps_s)) if len(gaps_s) else np.inf


def _is_annual(roles: ColumnRoles, gap_s: float) -> bool:
    """The rows have no time finer than a year, or their dates lie most of a year apart."""
    has_months = roles.has_any("date", "month") or bool(roles.month_of_column)
    return not has_months or _SHORTEST_ANNUAL_GAP_S < gap_s < np.inf


def _settle_plain_speed(source: Source, data: Columns, gap_s: float) -> list[Note]:
    """Decide whether a column called only "speed" holds gusts or means, and move it in `data` if it holds means.

    The catalog's gust_s or mean_s decides. Without either, speeds a day or more apart are gusts, and others means.
    """
    if source.gust_s or not np.isnan(data["mean_ms"]).all():
        return []
    if source.mean_s is None and gap_s >= DAY_S:
        return [
            assumption("The speeds are not called gusts or means, and are taken as peak gusts. Set gust_s or mean_s.")
        ]
    data["gust_ms"], data["mean_ms"] = data["mean_ms"], data["gust_ms"]
    data["gust_code"], data["mean_code"] = data["mean_code"], data["gust_code"]
    if source.mean_s:
        return []
    return [assumption("The speeds are not called gusts or means, and are taken as means. Set gust_s or mean_s.")]


def _columns_read(table: Table, roles: ColumnRoles) -> Note:
    used = [role for role in (*WIND_ROLES, "direction") if role in roles.column_of]
    columns = ", ".join(f"{role} = '{table.names[roles.column_of[role]]}'" for role in used)
    return info("Columns read: {columns}.", columns=columns)


def _means_are_peaks(table: Table, source: Source, roles: ColumnRoles, gap_s: float) -> bool:
    """Each mean is the largest of its interval: its name says so, or it is daily, alone, and has a stated mean_s."""
    names = [table.names[roles.column_of[role]] for role in ("mean", "speed") if role in roles.column_of]
    if any(map(names_largest, names)):
        return True
    return not roles.has_any("gust") and gap_s >= DAY_S and source.mean_s is not None


def _gusts_are_sparse(data: Columns) -> bool:
    """As in airport reports: most of the strongest means have a gust, and hardly any of the weaker half."""
    has_mean = data["mean_ms"] >= 0
    mean_ms = data["mean_ms"][has_mean]
    has_gust = data["gust_ms"][has_mean] > 0
    if len(mean_ms) < _LEAST_MEANS_FOR_SPARSE or not 0 < has_gust.mean() < _MOST_GUSTY_SHARE:
        return False
    median_ms, strong_ms = np.quantile(mean_ms, [0.5, _STRONG_QUANTILE])
    share_of_strong = has_gust[mean_ms >= strong_ms].mean()
    share_of_weak = has_gust[mean_ms <= median_ms].mean()
    return bool(share_of_strong > _LEAST_GUSTY_SHARE_OF_STRONG and share_of_weak < _MOST_GUSTY_SHARE_OF_WEAK)
