"""The US National Hurricane Center's best tracks: a line for each storm, then a line for each fix.

Winds are the largest 1 min mean at 10 m, in knots. Times are UTC.
"""

import re
from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.errors import bad_input
from windclimate.common.units import KNOT_MS
from windclimate.records.formats.detect import Head
from windclimate.records.record import Record
from windclimate.records.tables.dates import from_digits
from windclimate.records.tables.rows import Request

_STORM = re.compile(r"\s*([A-Z]{2}\d{6})\s*,\s*([^,]*?)\s*,\s*(\d+)[\s,]*")
_FIX = re.compile(
    r"\s*(\d{8}),\s*(\d{1,4}),[^,]*,[^,]*,\s*(\d+\.?\d*)([NS]),\s*(-?\d+\.?\d*)([EW]),\s*(-?\d+)\s*(?:,(.*))?"
)
_NAUTICAL_MILE_KM = 1.852
_RADIUS_FIELD = 13  # of the fields after the wind: the pressure, twelve wind radii, then the radius of maximum wind
_MOST_KT = 250


def matches(head: Head) -> bool:
    return bool(_STORM.fullmatch(head.first))


def _whole(text: str) -> int:
    """0 stands for a missing value."""
    return int(text) if text.strip().isdecimal() else 0


def read(request: Request) -> Iterator[Record]:
    label, remedy = request.file.label, "Get a fresh copy of the file."
    storms, fixes, lines, due = [], [], [], 0
    for line, text in enumerate(request.file.read().split("\n"), 1):
        if not text.strip():
            continue
        if not due and (header := _STORM.fullmatch(text)):
            storm, due = (header[1], header[2].title()), int(header[3])
        elif due and (fix := _FIX.fullmatch(text)):
            rest = (fix[8] or "").split(",")
            pressure, radius = (_whole("".join(rest[at : at + 1])) for at in (0, _RADIUS_FIELD))
            north, east = float(fix[3]) * (1 if fix[4] == "N" else -1), float(fix[5]) * (1 if fix[6] == "E" else -1)
            fixes.append((int(fix[1] + fix[2].zfill(4)), north, east, int(fix[7]), pressure, radius))
            storms.append(storm)
            lines.append(line)
            due -= 1
        else:
            raise bad_input(
                label, line, f"this is not {'a fix' if due else 'the first line'} of a HURDAT2 storm", remedy
            )
    if due:
        raise bad_input(label, lines[-1] if lines else 1, f"the file ends {due} fixes short of its last storm", remedy)
    if not fixes:
        return
    stamp, latitude, longitude, knots, hectopascals, miles = np.array(fixes, float).T
    time = from_digits(stamp)
    if (wrong := np.isnat(time) | (np.abs(latitude) > 90) | (np.abs(longitude) > 360) | (knots > _MOST_KT)).any():
        raise bad_input(label, lines[wrong.argmax()], "the fix has an impossible date, position or wind", remedy)
    storm_id, name = np.array(storms).T
    data = {
        "storm_id": storm_id,
        "name": name,
        "time": time.astype("datetime64[s]"),
        "latitude": latitude,
        "longitude": (longitude + 180) % 360 - 180,
        "wind_ms": np.where(knots > 0, knots * KNOT_MS, np.nan),
        "pressure_hpa": np.where(hectopascals > 800, hectopascals, np.nan),
        "radius_km": np.where(miles > 0, miles * _NAUTICAL_MILE_KM, np.nan),
    }
    yield Record(Station(id=request.source.id), "tracks", data)
