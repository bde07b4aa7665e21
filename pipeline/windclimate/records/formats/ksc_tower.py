"""Kennedy Space Center's towers: one row for each time, tower, side and height. Feet, knots, month first, UTC."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Columns, take
from windclimate.common.units import FOOT_M
from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.record import Record
from windclimate.records.tables.channels import Sensor
from windclimate.records.tables.mast import tower_columns, tower_record
from windclimate.records.tables.rows import Request, dated_rows
from windclimate.records.tables.values import COMPASS

_HEADERS = ({"towermeasurementlocation", "height"}, {"sitename", "height", "averagewindspeed"})
_LOCATION = re.compile(r"(.*?)(?: ([NSEW]{1,2}))?(?: [NSEW]{1,2})?")  # the first side is the sensor's


def matches(head: Head) -> bool:
    return head.has(*_HEADERS)


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, *_HEADERS)
    times = {"date": sheet.require("Event Date", "Date"), "clock": sheet.require("Event Time", "Time")}
    location, height = sheet.require("Tower Measurement Location", "SiteName"), sheet.require("Height")
    optional = {
        "gust": sheet.find("Peak Wind Speed"),
        "direction": sheet.find("Avg Wind Direction", "Average Wind Direction"),
    }
    roles = {role: at for role, at in optional.items() if at is not None}
    roles["mean"] = sheet.require("Avg Wind Speed", "Average Wind Speed")
    source = request.source.model_copy(update={"date_order": request.source.date_order or "mdy"})
    parts: dict[tuple[str, str, float], list[Columns]] = defaultdict(list)
    for values, time in dated_rows(sheet, source, times, [location, height, *roles.values()]):
        columns, feet = tower_columns(values, time, roles, "kt"), values.numbers(height)
        (codes, places), windy = values.ids(location), ~np.isnan(columns["mean_ms"]) & (feet > 0)
        for code, own_feet in sorted(set(zip(codes[windy].tolist(), feet[windy].tolist(), strict=True))):
            match = _LOCATION.fullmatch(places[code].upper())
            assert match
            tower = match[1].zfill(4) if match[1].isdigit() else match[1]
            parts[tower, match[2] or "", own_feet].append(take(columns, windy & (codes == code) & (feet == own_feet)))
    for (tower, side, own_feet), pieces in parts.items():
        sensor = Sensor(f"{own_feet:g} ft {side}".strip(), round(own_feet * FOOT_M, 4), COMPASS.get(side.lower()))
        yield replace(tower_record(Station(id=tower), sheet, sensor, pieces), mean_s=300.0)
