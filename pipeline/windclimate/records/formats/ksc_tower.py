"""Kennedy Space Center's towers: one row for each time, tower, side and height. Feet, knots, month first, UTC."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Columns, take
from windclimate.common.units import FOOT_M
from windclimate.records.formats.head import Head, table_under
from windclimate.records.formats.request import Request
from windclimate.records.record import Record
from windclimate.records.tables.rows import dated_rows
from windclimate.records.tables.sensors import Sensor
from windclimate.records.tables.table import Table
from windclimate.records.tables.tower_records import rows_by_level, tower_columns, tower_record
from windclimate.records.tables.vocabulary import COMPASS

_HEADERS = ({"towermeasurementlocation", "height"}, {"sitename", "height", "averagewindspeed"})
_LOCATION = re.compile(r"(?P<tower>.*?)(?: (?P<side>[NSEW]{1,2}))?(?: [NSEW]{1,2})?")  # the first side is the sensor's
_TOWER_DIGITS = 4
_MEAN_S = 300.0


class _Mounting(NamedTuple):
    tower: str
    side: str  # a point of the compass, or blank
    height_ft: float

    def sensor(self) -> Sensor:
        name = f"{self.height_ft:g} ft {self.side}".strip()
        return Sensor(name, round(self.height_ft * FOOT_M, 4), COMPASS.get(self.side.lower()))


def matches(head: Head) -> bool:
    return head.has(*_HEADERS)


def read(request: Request) -> Iterator[Record]:
    table = table_under(request.file, *_HEADERS)
    time_columns = {"date": table.require("Event Date", "Date"), "clock": table.require("Event Time", "Time")}
    location = table.require("Tower Measurement Location", "SiteName")
    height = table.require("Height")
    column_of = _wind_columns(table)
    source = request.source.model_copy(update={"date_order": request.source.date_order or "mdy"})

    parts_by_mounting: dict[_Mounting, list[Columns]] = defaultdict(list)
    for chunk, times in dated_rows(
        table, source, time_columns, [location, height, *column_of.values()], station_column=location
    ):
        columns = tower_columns(chunk, times, column_of, "kt")
        heights_ft = chunk.numbers(height)
        has_wind = ~np.isnan(columns["mean_ms"]) & (heights_ft > 0)
        for place, height_ft, rows in rows_by_level(chunk.station_ids(location), heights_ft, has_wind):
            parts_by_mounting[_mounting(place, height_ft)].append(take(columns, rows))
    keys = {"station": location, "time": time_columns["date"], "clock": time_columns["clock"], "height": height}
    layout = table.layout(keys | column_of, "kt")
    for mounting, parts in parts_by_mounting.items():
        record = tower_record(Station(id=mounting.tower), table, mounting.sensor(), parts)
        yield replace(record, mean_s=_MEAN_S, layout=layout)


def _wind_columns(table: Table) -> dict[str, int]:
    column_of = {
        "gust": table.find("Peak Wind Speed"),
        "direction": table.find("Avg Wind Direction", "Average Wind Direction"),
        "mean": table.require("Avg Wind Speed", "Average Wind Speed"),
    }
    return {role: position for role, position in column_of.items() if position is not None}


def _mounting(location: str, height_ft: float) -> _Mounting:
    match = _LOCATION.fullmatch(location.upper())
    assert match  # any text is a tower's name
    tower = match["tower"]
    if tower.isdigit():
        tower = tower.zfill(_TOWER_DIGITS)
    return _Mounting(tower, match["side"] or "", height_ft)
