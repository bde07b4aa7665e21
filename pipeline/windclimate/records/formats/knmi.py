"""The Dutch weather service's daily (etmgeg) and hourly (uurgeg) files. Speeds are in 0.1 m/s, and times UTC."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.record import Record, located, observations
from windclimate.records.tables.gather import Gatherer
from windclimate.records.tables.rows import Request, dated_rows

_HEADER = {"stn", "yyyymmdd"}
_PLACE = re.compile(r"#\s*(\d+):?\s+(-?\d+\.\d+)\s+(-?\d+\.\d+)\s+(-?\d+\.\d+)\s+(.*)")  # id, east, north, height, name


def matches(head: Head) -> bool:
    return head.has(_HEADER)


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, _HEADER)
    station, hour, thunder = sheet.require("stn"), sheet.find("hh", "h"), sheet.find("o")
    gust, mean, direction = sheet.find("fxx", "fx"), sheet.find("fhx", "fh"), sheet.find("ddvec", "dd")
    gathered = Gatherer({})
    others = [station, hour, thunder, gust, mean, direction]
    for values, day in dated_rows(sheet, request.source, {"date": sheet.require("yyyymmdd")}, others):
        (gust_ms, gust_code), (mean_ms, mean_code) = values.speeds(gust, "0.1 m/s"), values.speeds(mean, "0.1 m/s")
        bearing = values.numbers(direction)
        columns = observations(
            day
            + (np.clip(np.nan_to_num(values.numbers(hour)), 1, 24) - 1).astype(
                "timedelta64[h]"
            ),  # hour 1 starts at 00:00
            values.cells.lines,
            gust_ms=gust_ms,
            mean_ms=mean_ms,
            gust_code=gust_code,
            mean_code=mean_code,
            direction_deg=np.where(bearing == 0, np.nan, bearing),  # 0 is calm or variable; north is 360
            thunder=np.clip(np.nan_to_num(values.numbers(thunder), nan=-1), -1, 1),
        )
        gathered.add(values, *values.ids(station), columns)
    matches = filter(None, map(_PLACE.fullmatch, Head(request.file).lines))
    places = {m[1]: located(m[1], m[5], float(m[3]), float(m[2]), float(m[4])) for m in matches}
    for record in gathered.records(sheet, mean_s=3600.0, peak_means=True):
        yield replace(record, station=places.get(record.station.id, record.station))
