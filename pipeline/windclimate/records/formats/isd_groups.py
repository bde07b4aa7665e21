"""The wind groups of an ISD report, decoded. A group is an array of ASCII bytes with one row for each report."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from windclimate.common.arrays import Array, Floats, Ints, Times
from windclimate.records.formats.metar import Peaks, ReportRows, latest_at, report_rows
from windclimate.records.formats.noaa import quality_code
from windclimate.records.record import observations

# The mandatory wind group: direction, its quality, type, speed in 0.1 m/s, its quality.
WIND_WIDTH = 10
_WIND_DIRECTION = slice(0, 3)
_WIND_TYPE = 4
_WIND_SPEED = slice(5, 9)
_WIND_QUALITY = 9
_CALM = ord("C")

_MEAN_S_OF_TYPE = np.zeros(256, np.int64)  # by byte; 0 where the type does not fix an averaging time
_MEAN_S_OF_TYPE[ord("H")] = 300
_MEAN_S_OF_TYPE[ord("R")] = 3600
_MEAN_S_OF_TYPE[ord("T")] = 10_800

_DIGIT_OF_BYTE = np.full(256, np.nan)
_DIGIT_OF_BYTE[list(b"0123456789")] = range(10)


@dataclass(frozen=True)
class GroupLayout:
    """Where an additional group has its fields, not counting its name or commas."""

    width: int
    speed: slice
    counts_per_ms: int
    quality: int
    gust_types: bytes = b""  # the leading type codes that mean a gust, if the group has one
    direction: slice | None = None


GUST_GROUPS = {
    "OA": GroupLayout(width=8, speed=slice(3, 7), counts_per_ms=10, quality=7, gust_types=b"34"),
    "OB": GroupLayout(width=12, speed=slice(3, 7), counts_per_ms=10, quality=7, direction=slice(9, 12)),
    "OC": GroupLayout(width=5, speed=slice(0, 4), counts_per_ms=10, quality=4),
    "OD": GroupLayout(
        width=11, speed=slice(3, 7), counts_per_ms=10, quality=7, gust_types=b"34", direction=slice(8, 11)
    ),
    "OE": GroupLayout(
        width=16, speed=slice(3, 8), counts_per_ms=100, quality=15, gust_types=b"1", direction=slice(8, 11)
    ),
}
_REPORTS_GUST = "OC"  # the others give peaks over a period before the report
_DAYS_PEAK = "OE"
_DAYS_PEAK_HOUR = slice(11, 13)
_DAYS_PEAK_MINUTE = slice(13, 15)


class GustGroup(NamedTuple):
    """One of GUST_GROUPS, in the reports (`rows`) that hold it."""

    name: str
    rows: Ints
    characters: Array


def number(characters: Array) -> Floats:
    """Rows of ASCII digits as numbers; NaN where they are all nines, or not digits.

    It works in place on one contiguous column at a time, for speed.
    """
    value = np.zeros(len(characters))
    for column in np.ascontiguousarray(characters.T):
        value *= 10
        value += _DIGIT_OF_BYTE.take(column)
    all_nines = 10.0 ** characters.shape[1] - 1
    return np.where(value == all_nines, np.nan, value)


def decode_reports(times: Times, lines: Ints, wind: Array, groups: list[GustGroup], text: pa.Array) -> ReportRows:
    """Observations from the mandatory wind group, the gust groups and the text, with a further column, `mean_s`."""
    mean_ms = number(wind[:, _WIND_SPEED]) / 10
    mean_ms[(wind[:, _WIND_TYPE] == _CALM) & np.isnan(mean_ms)] = 0
    reports = observations(
        times,
        lines,
        mean_ms=mean_ms,
        mean_code=quality_code(wind[:, _WIND_QUALITY]),
        direction_deg=number(wind[:, _WIND_DIRECTION]),
    )
    peaks = []
    for group in groups:
        gusts = _gusts(group, reports["time"])
        if group.name == _REPORTS_GUST:
            reports["gust_ms"][gusts.rows] = gusts.gust_ms
            reports["gust_code"][gusts.rows] = gusts.code
        else:
            peaks.append(gusts)
    rows = report_rows(reports, text, peaks)
    mean_s = _MEAN_S_OF_TYPE[wind[rows.report, _WIND_TYPE]]
    return ReportRows(rows.report, rows.columns | {"mean_s": mean_s})


def _gusts(group: GustGroup, report_times: Times) -> Peaks:
    """Of the reports in which the group holds a speed, and is of a type that means a gust."""
    layout = GUST_GROUPS[group.name]
    gust_ms = number(group.characters[:, layout.speed]) / layout.counts_per_ms
    is_gust = ~np.isnan(gust_ms)
    if layout.gust_types:
        is_gust &= np.isin(group.characters[:, 0], list(layout.gust_types))
    rows = group.rows[is_gust]
    characters = group.characters[is_gust]
    times = report_times[rows]
    if group.name == _DAYS_PEAK:
        times = _time_of_days_peak(characters, times)
    direction_deg = number(characters[:, layout.direction]) if layout.direction else np.full(len(rows), np.nan)
    code = quality_code(characters[:, layout.quality])
    return Peaks(rows, times, gust_ms[is_gust], direction_deg, code, shares_weather=False)


def _time_of_days_peak(characters: Array, report_times: Times) -> Times:
    """Its own time if it has one, or else the middle of the day that ends with the report."""
    hour = number(characters[:, _DAYS_PEAK_HOUR])
    minute = np.nan_to_num(number(characters[:, _DAYS_PEAK_MINUTE]))
    return np.where(np.isnan(hour), report_times - np.timedelta64(12, "h"), latest_at(report_times, hour, minute))
