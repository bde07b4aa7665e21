"""Airport reports from the Iowa Environmental Mesonet. Speeds are in knots, or mph where a column says so."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Array, Floats, Times
from windclimate.records.formats.head import Head, table_under
from windclimate.records.formats.instruments import report_records
from windclimate.records.formats.metar import thunder_in
from windclimate.records.formats.noaa import station_columns
from windclimate.records.formats.report_text import Peaks
from windclimate.records.formats.reports import report_rows
from windclimate.records.formats.request import Request
from windclimate.records.record import NOT_OBSERVED, Record, observations
from windclimate.records.tables.by_station import RowsByStation
from windclimate.records.tables.cells import Chunk, Speeds
from windclimate.records.tables.dates import DateReader
from windclimate.records.tables.rows import dated_rows
from windclimate.records.tables.table import Table

_HEADERS = [{"station", "valid", wind} for wind in ("sknt", "sped", "gust", "gustmph", "peakwindgust", "metar")]


class _SpeedColumn(NamedTuple):
    position: int | None
    unit: str


def matches(head: Head) -> bool:
    return head.has(*_HEADERS)


def read(request: Request) -> Iterator[Record]:
    table = table_under(request.file, *_HEADERS)
    mean = _speed_column(table, "sknt", "sped")
    gust = _speed_column(table, "gust", "gust_mph")
    peak = _speed_column(table, "peak_wind_gust", "peak_wind_gust_mph")
    direction = table.find("drct")
    peak_direction = table.find("peak_wind_drct")
    peak_time = table.find("peak_wind_time")
    weather = table.find("wxcodes")
    metar = table.find("metar")
    station = table.require("station")
    details = station_columns(table)
    wanted = [station, mean.position, gust.position, peak.position, direction, peak_direction, peak_time]
    wanted += [weather, metar, *details.values()]

    collected = RowsByStation(table, details)
    dates = DateReader()  # the peaks' times are written as the reports' are
    for chunk, times in dated_rows(
        table, request.source, {"date": table.require("valid")}, wanted, dates=dates, station_column=station
    ):
        gusts = chunk.speeds(gust.position, gust.unit)
        means = chunk.speeds(mean.position, mean.unit)
        reports = observations(
            times,
            chunk.lines,
            gust_ms=gusts.speed_ms,
            mean_ms=means.speed_ms,
            gust_code=gusts.code,
            mean_code=means.code,
            direction_deg=chunk.directions(direction),
            thunder=_thunder(chunk, weather),
        )
        peak_speeds = chunk.speeds(peak.position, peak.unit)
        peak_times = times if peak_time is None else dates.times(chunk, peak_time)
        peaks = _peaks(peak_speeds, peak_times, times, chunk.directions(peak_direction))
        instrument = np.zeros(len(chunk), np.uint8)
        rows = report_rows(reports, chunk.texts(metar), [peaks], instrument, table.label, table.notes)
        collected.add(chunk, chunk.station_ids(station).of_rows(rows.report), rows.columns)
    column_of = {"station": station, "time": table.require("valid"), "direction": direction, "report's text": metar}
    column_of |= {"gust": gust.position, "mean": mean.position, "peak": peak.position, "time of peak": peak_time}
    layout = table.layout(column_of | {"direction of peak": peak_direction, "weather": weather} | details)
    unit_of = {"gust": gust.unit, "mean": mean.unit, "peak": peak.unit}
    layout = replace(layout, columns=[column._replace(unit=unit_of.get(column.role)) for column in layout.columns])
    return report_records(collected.stations(), table.notes, table.bad_rows, layout)


def _speed_column(table: Table, name_in_knots: str, name_in_mph: str) -> _SpeedColumn:
    position = table.find(name_in_knots)
    if position is not None:
        return _SpeedColumn(position, "kt")
    return _SpeedColumn(table.find(name_in_mph), "mph")


def _thunder(chunk: Chunk, weather_column: int | None) -> Array:
    if weather_column is None:
        return np.full(len(chunk), NOT_OBSERVED, np.int8)
    return thunder_in(chunk.texts(weather_column))


def _peaks(speeds: Speeds, peak_times: Times, report_times: Times, direction_deg: Floats) -> Peaks:
    """Of the reports that give a peak. One with no time of its own takes its report's."""
    rows = np.flatnonzero(~np.isnan(speeds.speed_ms))
    times = np.where(np.isnat(peak_times), report_times, peak_times)
    return Peaks(rows, times[rows], speeds.speed_ms[rows], direction_deg[rows], speeds.code[rows])
