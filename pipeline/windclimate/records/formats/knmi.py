"""The Dutch weather service's daily (etmgeg) and hourly (uurgeg) files. Speeds are in 0.1 m/s, and times UTC."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array, Floats
from windclimate.records.formats.head import Head, table_under
from windclimate.records.formats.request import Request
from windclimate.records.record import NOT_OBSERVED, Record, located, observations
from windclimate.records.tables.by_station import RowsByStation
from windclimate.records.tables.rows import dated_rows

_HEADER = {"stn", "yyyymmdd"}
_STATION_LINE = re.compile(
    r"#\s*(?P<id>\d+):?\s+(?P<longitude>-?\d+\.\d+)\s+(?P<latitude>-?\d+\.\d+)"
    r"\s+(?P<elevation_m>-?\d+\.\d+)\s+(?P<name>.*)"
)
_UNIT = "0.1 m/s"
_MEAN_S = 3600.0
_HEIGHT_M = 10.0  # KNMI reduces the speeds of its higher masts to it
_CALM_OR_VARIABLE = 0  # as a direction; north is 360


def matches(head: Head) -> bool:
    return head.has(_HEADER)


def read(request: Request) -> Iterator[Record]:
    table = table_under(request.file, _HEADER)
    station = table.require("stn")
    hour = table.find("hh", "h")
    thunder = table.find("o")
    gust = table.find("fxx", "fx")
    mean = table.find("fhx", "fh")
    direction = table.find("ddvec", "dd")
    wanted = [station, hour, thunder, gust, mean, direction]

    collected = RowsByStation(table)
    for chunk, days in dated_rows(
        table, request.source, {"date": table.require("yyyymmdd")}, wanted, station_column=station
    ):
        gusts = chunk.speeds(gust, _UNIT)
        means = chunk.speeds(mean, _UNIT)
        direction_deg = chunk.numbers(direction)
        columns = observations(
            days + _start_of_hour(chunk.numbers(hour)),
            chunk.lines,
            gust_ms=gusts.speed_ms,
            mean_ms=means.speed_ms,
            gust_code=gusts.code,
            mean_code=means.code,
            direction_deg=np.where(direction_deg == _CALM_OR_VARIABLE, np.nan, direction_deg),
            thunder=np.clip(np.nan_to_num(chunk.numbers(thunder), nan=NOT_OBSERVED), NOT_OBSERVED, 1),
        )
        collected.add(chunk, chunk.station_ids(station), columns)
    described = _described_stations(Head(request.file).lines)
    column_of = {"station": station, "time": table.require("yyyymmdd"), "hour": hour, "gust": gust, "mean": mean}
    layout = table.layout(column_of | {"direction": direction, "thunder": thunder}, _UNIT)
    for record in collected.records(mean_s=_MEAN_S, peak_means=True, layout=layout):
        yield replace(record, station=described.get(record.station.id, record.station), height_m=_HEIGHT_M)


def _start_of_hour(hour: Floats) -> Array:
    """Hours run from 1 to 24, and hour 1 starts at 00:00. So does a row of a daily file, which has none."""
    return (np.clip(np.nan_to_num(hour), 1, 24) - 1).astype("timedelta64[h]")


def _described_stations(lines: list[str]) -> dict[str, Station]:
    """By id, those that the comments above the table list."""
    stations = {}
    for line in lines:
        if match := _STATION_LINE.fullmatch(line):
            stations[match["id"]] = located(
                match["id"],
                match["name"],
                float(match["latitude"]),
                float(match["longitude"]),
                float(match["elevation_m"]),
            )
    return stations
