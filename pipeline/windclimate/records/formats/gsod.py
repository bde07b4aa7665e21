"""NOAA's Global Summary of the Day, as CSV or the older `.op`. Speeds are in knots, and days are UTC."""

import re
from collections.abc import Iterator

import numpy as np

from windclimate.common.units import KNOT_MS
from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.record import Record, observations
from windclimate.records.tables.gather import Gatherer, noaa_details
from windclimate.records.tables.rows import Request, dated_rows
from windclimate.records.tables.sheet import DelimitedBody, Sheet

_HEADER = {"station", "date", "mxspd", "gust"}
_OP_HEADER = re.compile(r"STN--- +WBAN +YEARMODA", re.I)
# In an .op file, each of the first six quantities is followed by an unnamed count.
_OP_NAMES = "station wban date temp n1 dewp n2 slp n3 stp n4 visib n5 wdsp n6 mxspd gust max min prcp sndp frshtt"


def matches(head: Head) -> bool:
    return bool(_OP_HEADER.match(head.first)) or head.has(_HEADER)


def read(request: Request) -> Iterator[Record]:
    if _OP_HEADER.match(Head(request.file).first):
        sheet = Sheet(request.file.label, _OP_NAMES.split(), DelimitedBody(request.file, " ", 2))
    else:
        sheet = format_sheet(request.file, _HEADER)
    station, mean, gust = (sheet.require(name) for name in ("station", "mxspd", "gust"))
    wban, weather, details = sheet.find("wban"), sheet.find("frshtt"), noaa_details(sheet)
    gathered = Gatherer(details)
    others = [station, mean, gust, wban, weather, *details.values()]
    for values, time in dated_rows(sheet, request.source, {"date": sheet.require("date")}, others):
        mean_ms, gust_ms = (np.where((kt := values.numbers(at)) == 999.9, np.nan, kt * KNOT_MS) for at in (mean, gust))
        thunder = np.nan_to_num(values.numbers(weather) // 10 % 10, nan=-1)  # fog, rain, snow, hail, thunder, tornado
        codes, ids = values.ids(station)
        if wban is not None:
            wban_codes, wbans = values.ids(wban)
            pairs, codes = np.unique(codes * len(wbans) + wban_codes, return_inverse=True)
            ids = [ids[pair // len(wbans)] + wbans[pair % len(wbans)] for pair in pairs]
        columns = observations(time, values.cells.lines, gust_ms=gust_ms, mean_ms=mean_ms, thunder=thunder)
        gathered.add(values, codes, [name.zfill(11) for name in ids], columns)
    return gathered.records(sheet, peak_means=True, sparse_gusts=True)
