"""Airport reports from the Iowa Environmental Mesonet. Speeds are in knots, or mph where a column says so."""

from collections.abc import Iterator

import numpy as np

from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.formats.metar import Peaks, report_rows, thunder_in
from windclimate.records.record import Record, observations
from windclimate.records.tables.dates import DateReader
from windclimate.records.tables.gather import Gatherer, noaa_details
from windclimate.records.tables.rows import Request, dated_rows
from windclimate.records.tables.sheet import Sheet

_HEADERS = [{"station", "valid", wind} for wind in ("sknt", "sped", "gust", "gustmph", "peakwindgust", "metar")]


def matches(head: Head) -> bool:
    return head.has(*_HEADERS)


def _speed_column(sheet: Sheet, knots: str, mph: str) -> tuple[int | None, str]:
    return (at, "kt") if (at := sheet.find(knots)) is not None else (sheet.find(mph), "mph")


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, *_HEADERS)
    mean, gust = _speed_column(sheet, "sknt", "sped"), _speed_column(sheet, "gust", "gust_mph")
    peak = _speed_column(sheet, "peak_wind_gust", "peak_wind_gust_mph")
    named = [sheet.find(name) for name in ("drct", "peak_wind_drct", "peak_wind_time", "wxcodes", "metar")]
    direction, peak_direction, peak_time, weather, text = named
    station, details = sheet.require("station"), noaa_details(sheet)
    gathered, dates = Gatherer(details), DateReader()
    others = [station, mean[0], gust[0], peak[0], *named, *details.values()]
    for values, time in dated_rows(sheet, request.source, {"date": sheet.require("valid")}, others, dates=dates):
        (gust_ms, gust_code), (mean_ms, mean_code) = values.speeds(*gust), values.speeds(*mean)
        reports = observations(
            time,
            values.cells.lines,
            gust_ms=gust_ms,
            mean_ms=mean_ms,
            gust_code=gust_code,
            mean_code=mean_code,
            direction_deg=values.directions(direction),
            thunder=thunder_in(values.texts(weather)) - (weather is None),
        )
        peak_ms, peak_code = values.speeds(*peak)
        rows = np.flatnonzero(~np.isnan(peak_ms))
        own_time = time if peak_time is None else dates.times(values, peak_time)
        when = np.where(np.isnat(own_time), time, own_time)
        peaks = Peaks(rows, when[rows], peak_ms[rows], values.directions(peak_direction)[rows], peak_code[rows])
        origins, columns = report_rows(reports, values.texts(text), [peaks])
        codes, ids = values.ids(station)
        gathered.add(values, codes[origins], ids, columns)
    return gathered.records(sheet, sparse_gusts=True)
