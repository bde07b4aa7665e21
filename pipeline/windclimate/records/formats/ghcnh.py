"""NOAA's Global Historical Climatology Network hourly, read by column name. Speeds are in m/s, and times UTC."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Array
from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.formats.metar import quality_code, report_rows
from windclimate.records.record import SUSPECT, Record, observations
from windclimate.records.tables.gather import Gatherer, noaa_details
from windclimate.records.tables.rows import Request, dated_rows
from windclimate.records.tables.values import Values, distinct

_HEADER = {"windspeed", "windspeedqualitycode"}
_TIME_PARTS = {"year": "year", "month": "month", "day": "day", "clock": "hour", "minute": "minute"}


def matches(head: Head) -> bool:
    return head.has(_HEADER)


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, _HEADER)
    if (date := sheet.find("date")) is not None:
        times = {"date": date}
    else:
        times = {role: sheet.require(name) for role, name in _TIME_PARTS.items()}
    station, mean = sheet.require("station_id", "station"), sheet.require("wind_speed")
    gust, direction, text = sheet.find("wind_gust"), sheet.find("wind_direction"), sheet.find("remarks", "rem")
    gust_mark, mean_mark = sheet.find("wind_gust_quality_code"), sheet.find("wind_speed_quality_code")
    details = noaa_details(sheet)
    gathered = Gatherer(details)
    others = [station, mean, gust, direction, text, gust_mark, mean_mark, *details.values()]
    for values, time in dated_rows(sheet, request.source, times, others):
        (gust_ms, gust_code), (mean_ms, mean_code) = values.speeds(gust, "m/s"), values.speeds(mean, "m/s")
        reports = observations(
            time,
            values.cells.lines,
            gust_ms=gust_ms,
            mean_ms=mean_ms,
            gust_code=np.maximum(gust_code, _marks(values, gust_mark)),
            mean_code=np.maximum(mean_code, _marks(values, mean_mark)),
            direction_deg=values.directions(direction),
        )
        origins, columns = report_rows(reports, values.texts(text), [])
        codes, ids = values.ids(station)
        gathered.add(values, codes[origins], ids, columns)
    return gathered.records(sheet, sparse_gusts=True)


def _marks(values: Values, position: int | None) -> Array:
    """Digits are ISD's marks. A letter names a check that the value failed, which makes it suspect."""
    codes, marks = distinct(values.texts(position))
    legacy = quality_code(np.array([(mark or "9").encode()[0] for mark in marks], np.uint8))
    return np.asarray(np.where([mark[:1].isalpha() for mark in marks], SUSPECT, legacy)[codes])
