"""The wind groups of an ISD report, decoded. A group is an array of ASCII bytes with one row for each report.

Pages are those of NOAA's format document.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from windclimate.common.arrays import Array, Bools, Floats, Ints, Times
from windclimate.common.notes import Note
from windclimate.records.formats.instruments import LOW_MAST, averaging_flags, flag_where
from windclimate.records.formats.metar import latest_at
from windclimate.records.formats.noaa import quality_code
from windclimate.records.formats.report_text import Peaks
from windclimate.records.formats.reports import ReportRows, report_rows
from windclimate.records.record import GOOD, SUSPECT, WRONG, observations

# The mandatory wind group: direction, its quality, type, speed in 0.1 m/s, its quality.
WIND_WIDTH = 10
_WIND_DIRECTION = slice(0, 3)
_DIRECTION_QUALITY = 3
_WIND_TYPE = 4
_WIND_SPEED = slice(5, 9)
_WIND_QUALITY = 9
_CALM = ord("C")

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
_LOW_MASTS_GUST = "OB"  # pp. 99-100
_NETWORKS_MARK = 8  # of OB: 1 to 8 failed one of the network's own checks
_DAYS_PEAK = "OE"
_DAYS_PEAK_HOUR = slice(11, 13)
_DAYS_PEAK_MINUTE = slice(13, 15)


class GustGroup(NamedTuple):
    """One of GUST_GROUPS, in the reports (`rows`) that hold it."""

    name: str
    rows: Ints
    characters: Array


class Reports(NamedTuple):
    """What either form of the file gives of some reports."""

    times: Times
    lines: Ints
    kind: Array  # the first three bytes of the report's type, such as b"SOD"
    wind: Array
    groups: list[GustGroup]
    text: pa.Array


def has_unreadable_speed(wind: Array) -> Bools:
    """The mandatory wind group has something other than digits where its speed should be."""
    return np.asarray(np.isnan(_DIGIT_OF_BYTE[wind[:, _WIND_SPEED]] @ np.ones(4)))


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


def decode_reports(given: Reports, label: str, notes: list[Note]) -> ReportRows:
    """Observations from the mandatory wind group, the gust groups and the text."""
    wind = given.wind
    mean_ms = number(wind[:, _WIND_SPEED]) / 10
    mean_ms[(wind[:, _WIND_TYPE] == _CALM) & np.isnan(mean_ms)] = 0
    direction_deg = number(wind[:, _WIND_DIRECTION])
    direction_deg[quality_code(wind[:, _DIRECTION_QUALITY]) == WRONG] = np.nan
    mean_code = quality_code(wind[:, _WIND_QUALITY])
    reports = observations(given.times, given.lines, mean_ms=mean_ms, mean_code=mean_code, direction_deg=direction_deg)
    is_low_mast = given.kind == b"CRN"
    peaks = []
    for group in given.groups:
        if not len(group.rows):
            continue
        gusts = _gusts(group, reports["time"], given.kind)
        if group.name == _REPORTS_GUST:
            reports["gust_ms"][gusts.rows] = gusts.gust_ms
            reports["gust_code"][group.rows] = quality_code(group.characters[:, GUST_GROUPS[group.name].quality])
        else:
            peaks.append(gusts)
        if group.name == _LOW_MASTS_GUST:
            is_low_mast[gusts.rows] = True
    instrument = averaging_flags(wind[:, _WIND_TYPE]) | flag_where(LOW_MAST, is_low_mast)
    return report_rows(reports, given.text, peaks, instrument, label, notes)


def _gusts(group: GustGroup, report_times: Times, report_kinds: Array) -> Peaks:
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
        times = _time_of_days_peak(characters, times, report_kinds[rows] == b"SOD")
    direction_deg = number(characters[:, layout.direction]) if layout.direction else np.full(len(rows), np.nan)
    code = quality_code(characters[:, layout.quality])
    if group.name == _LOW_MASTS_GUST:
        code[(code == GOOD) & np.isin(characters[:, _NETWORKS_MARK], list(b"12345678"))] = SUSPECT
    return Peaks(rows, times, gust_ms[is_gust], direction_deg, code, shares_weather=False)


def _time_of_days_peak(characters: Array, report_times: Times, is_summary: Bools) -> Times:
    """Its own time if it has one, or else the middle of the day that ends with the report.

    The document (p. 103) calls that time UTC, but real summaries of the day give local standard time. Such a summary
    is stamped with the last minute of the local day, or its end, which shows when that day began.
    """
    hour = number(characters[:, _DAYS_PEAK_HOUR])
    minute = np.nan_to_num(number(characters[:, _DAYS_PEAK_MINUTE]))
    is_last_minute = report_times.astype("datetime64[m]").astype(np.int64) % 60 == 59
    start_of_day = report_times + is_last_minute.astype("timedelta64[m]") - np.timedelta64(1, "D")
    by_local_clock = start_of_day + (np.nan_to_num(hour) * 60 + minute).astype("timedelta64[m]")
    is_local = is_summary | is_last_minute
    times = np.where(is_local, np.minimum(by_local_clock, report_times), latest_at(report_times, hour, minute))
    return np.where(np.isnan(hour), report_times - np.timedelta64(12, "h"), times)
