"""The US National Hurricane Center's best tracks: a line for each storm, then a line for each fix.

Winds are the largest 1 min mean at 10 m, in knots. Times are UTC.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array
from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile
from windclimate.common.units import KNOT_MS
from windclimate.records.formats.head import Head
from windclimate.records.formats.request import Request
from windclimate.records.record import Record
from windclimate.records.tables.stamps import from_digits

_STORM = re.compile(r"\s*(?P<id>[A-Z]{2}\d{6})\s*,\s*(?P<name>[^,]*?)\s*,\s*(?P<fixes>\d+)[\s,]*")
# Date, time, two fields that are not read, latitude, longitude, wind, and the fields after the wind.
_FIX = re.compile(
    r"\s*(\d{8}),\s*(\d{1,4}),[^,]*,[^,]*,\s*(\d+\.?\d*)([NS]),\s*(-?\d+\.?\d*)([EW]),\s*(-?\d+)\s*(?:,(.*))?"
)
_FIX_FIELDS = np.dtype(
    [(name, float) for name in ("stamp", "latitude", "longitude", "wind_kt", "pressure_hpa", "radius_nmi")]
)
# The fields after the wind: the pressure, twelve wind radii, then the radius of maximum wind.
_PRESSURE_FIELD = 0
_RADIUS_FIELD = 13
_NAUTICAL_MILE_KM = 1.852
_MOST_KT = 250  # well above any cyclone's wind
_LOWEST_PRESSURE_HPA = 800  # well below any cyclone's pressure
_REMEDY = "Get a fresh copy of the file."


class _Fixes(NamedTuple):
    """A file's fixes, with the line and the storm of each."""

    fields: Array  # of _FIX_FIELDS
    lines: list[int]
    storms: list[tuple[str, str]]  # id and name


def matches(head: Head) -> bool:
    return bool(_STORM.fullmatch(head.first_line))


def read(request: Request) -> Iterator[Record]:
    fixes, lines, storms = _parse(request.file)
    if not lines:
        return
    times = from_digits(fixes["stamp"])
    off_globe = (np.abs(fixes["latitude"]) > 90) | (np.abs(fixes["longitude"]) > 360)
    wrong = np.isnat(times) | off_globe | (fixes["wind_kt"] > _MOST_KT)
    if wrong.any():
        problem = "the fix has an impossible date, position or wind"
        raise bad_input(request.file.label, lines[wrong.argmax()], problem, _REMEDY)
    storm_ids, names = np.array(storms).T
    data = {
        "storm_id": storm_ids,
        "name": names,
        "time": times.astype("datetime64[s]"),
        "latitude": fixes["latitude"],
        "longitude": (fixes["longitude"] + 180) % 360 - 180,
        "wind_ms": np.where(fixes["wind_kt"] > 0, fixes["wind_kt"] * KNOT_MS, np.nan),
        "pressure_hpa": np.where(fixes["pressure_hpa"] > _LOWEST_PRESSURE_HPA, fixes["pressure_hpa"], np.nan),
        "radius_km": np.where(fixes["radius_nmi"] > 0, fixes["radius_nmi"] * _NAUTICAL_MILE_KM, np.nan),
    }
    yield Record(Station(id=request.source.id), "tracks", data)


def _parse(file: TextFile) -> _Fixes:
    fixes = []
    lines = []
    storms = []
    fixes_due = 0  # a storm's first line says how many follow
    for line, text in enumerate(file.read().split("\n"), 1):
        if not text.strip():
            continue
        if fixes_due == 0:
            header = _STORM.fullmatch(text)
            if not header:
                raise bad_input(file.label, line, "this is not the first line of a HURDAT2 storm", _REMEDY)
            storm = (header["id"], header["name"].title())
            fixes_due = int(header["fixes"])
            continue
        fix = _FIX.fullmatch(text)
        if not fix:
            raise bad_input(file.label, line, "this is not a fix of a HURDAT2 storm", _REMEDY)
        fixes.append(_fix_fields(fix))
        lines.append(line)
        storms.append(storm)
        fixes_due -= 1
    if fixes_due:
        problem = f"the file ends {fixes_due} fixes short of its last storm"
        raise bad_input(file.label, lines[-1] if lines else 1, problem, _REMEDY)
    return _Fixes(np.array(fixes, _FIX_FIELDS), lines, storms)


def _fix_fields(fix: re.Match[str]) -> tuple[float, ...]:
    """In the order of _FIX_FIELDS."""
    date, clock, latitude, north_or_south, longitude, east_or_west, wind_kt, after_wind = fix.groups("")
    later_fields = after_wind.split(",")
    return (
        int(date + clock.zfill(4)),
        float(latitude) if north_or_south == "N" else -float(latitude),
        float(longitude) if east_or_west == "E" else -float(longitude),
        int(wind_kt),
        _number_or_zero(later_fields, _PRESSURE_FIELD),
        _number_or_zero(later_fields, _RADIUS_FIELD),
    )


def _number_or_zero(fields: list[str], index: int) -> int:
    """0 stands for a field that is absent, or holds a negative code for "missing"."""
    if index < len(fields) and fields[index].strip().isdecimal():
        return int(fields[index])
    return 0
