"""NOAA's Global Historical Climatology Network hourly, read by column name. Speeds are in m/s, and times UTC."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Array
from windclimate.records.formats.head import Head, table_under
from windclimate.records.formats.metar import report_rows
from windclimate.records.formats.noaa import quality_code, station_columns
from windclimate.records.formats.request import Request
from windclimate.records.record import SUSPECT, Record, observations
from windclimate.records.tables.by_station import RowsByStation
from windclimate.records.tables.cells import Chunk, distinct
from windclimate.records.tables.rows import dated_rows
from windclimate.records.tables.table import Table

_HEADER = {"windspeed", "windspeedqualitycode"}
_TIME_PARTS = {"year": "year", "month": "month", "day": "day", "clock": "hour", "minute": "minute"}
_NO_MARK = "9"


def matches(head: Head) -> bool:
    return head.has(_HEADER)


def read(request: Request) -> Iterator[Record]:
    table = table_under(request.file, _HEADER)
    time_columns = _time_columns(table)
    station = table.require("station_id", "station")
    mean = table.require("wind_speed")
    gust = table.find("wind_gust")
    direction = table.find("wind_direction")
    remarks = table.find("remarks", "rem")
    gust_quality = table.find("wind_gust_quality_code")
    mean_quality = table.find("wind_speed_quality_code")
    details = station_columns(table)
    wanted = [station, mean, gust, direction, remarks, gust_quality, mean_quality, *details.values()]

    collected = RowsByStation(table, details)
    for chunk, times in dated_rows(table, request.source, time_columns, wanted):
        gusts = chunk.speeds(gust, "m/s")
        means = chunk.speeds(mean, "m/s")
        reports = observations(
            times,
            chunk.lines,
            gust_ms=gusts.speed_ms,
            mean_ms=means.speed_ms,
            gust_code=np.maximum(gusts.code, _quality_codes(chunk, gust_quality)),
            mean_code=np.maximum(means.code, _quality_codes(chunk, mean_quality)),
            direction_deg=chunk.directions(direction),
        )
        rows = report_rows(reports, chunk.texts(remarks), peaks=[])
        collected.add(chunk, chunk.station_ids(station).of_rows(rows.report), rows.columns)
    return collected.records(sparse_gusts=True)


def _time_columns(table: Table) -> dict[str, int]:
    """One column of stamps, or one for each part, by the version of the format."""
    date = table.find("date")
    if date is not None:
        return {"date": date}
    return {role: table.require(name) for role, name in _TIME_PARTS.items()}


def _quality_codes(chunk: Chunk, position: int | None) -> Array:
    """Digits are ISD's marks. A letter names a check that the value failed, which makes it suspect."""
    codes, marks = distinct(chunk.texts(position))
    first_bytes = np.array([(mark or _NO_MARK).encode()[0] for mark in marks], np.uint8)
    failed_a_check = [mark[:1].isalpha() for mark in marks]
    return np.asarray(np.where(failed_a_check, SUSPECT, quality_code(first_bytes))[codes])
