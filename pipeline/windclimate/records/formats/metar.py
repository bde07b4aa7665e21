"""What the text of an airport report says of gusts and thunder, and the rows that reports make."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.common.arrays import Array, Bools, Columns, Floats, Times, concatenate, find_bytes
from windclimate.common.units import KMH_PER_MS, KNOT_MS
from windclimate.records.record import NOT_OBSERVED, observations

# The observed wind follows the report's time, with at most "COR AUTO" between. Later groups are forecasts, or aloft.
_TIME_TO_GUST = len("Z COR AUTO 280100")
_PEAK = r"PK ?WND ?(?P<direction>\d{3})(?P<speed>\d{2,3})/(?P<hour>\d\d)??(?P<minute>\d\d)(?:\D|$)"
_THUNDER = r"(?:^|[ +-])(?:VC)?TS(?:RA|SN|GR|GS|PL|B\d|E\d|\s|=|$)"
_FORECAST = r" (?:TEMPO|BECMG|PROB\d\d) .*?( RMK |$)"
_HOUR_MIN = 60
_DAY_MIN = 1440
_CLOCK_AHEAD_MIN = 10  # a peak timed this little after its report is of today, not of yesterday


@dataclass(frozen=True)
class Peaks:
    """Gusts that a report gives apart from its own wind group. `rows` are the reports that they come from."""

    rows: Array
    time: Times
    gust_ms: Floats
    direction_deg: Floats
    code: Array | None = None
    shares_weather: bool = True  # close enough in time to the report to have its thunder


class ReportRows(NamedTuple):
    """Observations, with the index of the report that each came from."""

    report: Array
    columns: Columns


def report_rows(reports: Columns, text: pa.Array, peaks: list[Peaks]) -> ReportRows:
    """One row for each report, and one for each peak.

    The text fills in a gust that the decoded columns lack, and stands witness to those that they have.
    """
    characters = _Characters(text)
    stamps = characters.find_after_digit("Z ")  # where each airport report's time ends, as in 011452Z
    written_ms = _wind_group_gusts_ms(characters, stamps)
    remarked = _remarked_peaks(text, characters, reports["time"])
    remark_ms = written_ms.copy()
    remark_ms[remarked.rows] = np.fmax(written_ms[remarked.rows], remarked.gust_ms)
    reports = reports | {
        "gust_ms": np.where(np.isnan(reports["gust_ms"]), written_ms, reports["gust_ms"]),
        "remark_ms": remark_ms,
        "thunder": np.maximum(reports["thunder"], _written_thunder(text, characters, stamps)),
    }

    parts = [reports]
    report_of_row = [np.arange(len(text))]
    for peak in (remarked, *peaks):
        if len(peak.rows):
            parts.append(_peak_observations(peak, reports))
            report_of_row.append(peak.rows)
    return ReportRows(np.concatenate(report_of_row), concatenate(parts))


def _peak_observations(peaks: Peaks, reports: Columns) -> Columns:
    given: Columns = {"gust_ms": peaks.gust_ms, "direction_deg": peaks.direction_deg}
    if peaks.code is not None:
        given["gust_code"] = peaks.code
    if peaks.shares_weather:
        given["thunder"] = reports["thunder"][peaks.rows]
    return observations(peaks.time, reports["line"][peaks.rows], **given)


def latest_at(report: Times, hour: Floats, minute: Floats) -> Times:
    """The last time, up to the report's, that reads hour:minute. With no hour, the last that reads the minute.

    An impossible time, or one from a clock that runs a little ahead, gives the report's own.
    """
    report_min = report.astype("datetime64[m]").astype(np.int64)
    cycle_min = np.where(np.isnan(hour), _HOUR_MIN, _DAY_MIN)
    earlier_min = (report_min - np.nan_to_num(hour) * _HOUR_MIN - minute) % cycle_min
    is_possible = (minute < 60) & ~(hour > 24)  # a missing hour is possible
    is_before_report = earlier_min < _DAY_MIN - _CLOCK_AHEAD_MIN
    earlier_min = np.where(is_possible & is_before_report, earlier_min, 0)
    return np.asarray(report - earlier_min.astype("timedelta64[m]"))


def thunder_in(text: pa.Array) -> Array:
    """1 where a text reports thunder, at the station or near it, and 0 elsewhere. A forecast does not count."""
    observed = pc.replace_substring_regex(text, _FORECAST, " ")
    return np.asarray(pc.match_substring_regex(observed, _THUNDER).to_numpy(zero_copy_only=False), np.int8)


class _Characters:
    """A column of texts as one run of bytes, which is searched many times faster than by regular expressions."""

    def __init__(self, text: pa.Array) -> None:
        _, offsets, data = text.buffers()
        self.row_count = len(text)
        self._offsets = np.frombuffer(offsets, np.int32, len(text) + 1, offset=np.int32().itemsize * text.offset)
        self._data = np.frombuffer(data or b" ", np.uint8)

    def reads(self, positions: Array, letter: str) -> Bools:
        return np.asarray(self._data.take(positions, mode="clip") == ord(letter))

    def digit(self, positions: Array) -> Floats:
        """NaN where there is none."""
        value = self._data.take(positions, mode="clip") - np.uint8(ord("0"))  # a lower byte wraps round to a high one
        return np.where(value < 10, value, np.nan)

    def is_digit(self, positions: Array) -> Bools:
        return ~np.isnan(self.digit(positions))

    def find(self, word: str) -> Array:
        """Every position at which `word` starts."""
        start = self._offsets[0]
        return np.asarray(find_bytes(self._data[start : self._offsets[-1]], word.encode()) + start)

    def find_after_digit(self, word: str) -> Array:
        found = self.find(word)
        return np.asarray(found[self.is_digit(found - 1)])

    def rows(self, positions: Array) -> Array:
        """The text that each position is in; -1 before the first."""
        return np.asarray(np.searchsorted(self._offsets, positions, side="right") - 1)


def _written_thunder(text: pa.Array, characters: _Characters, stamps: Array) -> Array:
    """Not observed where the text is no airport report. Only the texts that hold "TS" are read closely."""
    thunder = np.full(len(text), NOT_OBSERVED, np.int8)
    thunder[characters.rows(stamps)] = 0
    rows = characters.rows(characters.find("TS"))
    thunder[rows] = np.where(thunder_in(text.take(rows)), 1, thunder[rows])
    return thunder


def _wind_group_gusts_ms(characters: _Characters, stamps: Array) -> Floats:
    """For each report, the gust in its own wind group, as in 28025G39KT; NaN if there is none."""
    marks = _gust_marks(characters, stamps)
    first_digit = np.where(characters.reads(marks + 1, "P"), marks + 2, marks + 1)
    two_digits = characters.digit(first_digit) * 10 + characters.digit(first_digit + 1)
    third_digit = characters.digit(first_digit + 2)
    has_third = ~np.isnan(third_digit)
    speed = np.where(has_third, two_digits * 10 + third_digit, two_digits)
    unit_start = np.where(has_third, first_digit + 3, first_digit + 2)
    gust_ms = np.full(characters.row_count, np.nan)
    gust_ms[characters.rows(marks)] = speed * _ms_per_unit(characters, unit_start)
    return gust_ms


def _gust_marks(characters: _Characters, stamps: Array) -> Array:
    """Each G that follows a digit, precedes a digit or P ("more than"), and lies soon after its own report's time."""
    marks = characters.find_after_digit("G")
    marks = marks[characters.is_digit(marks + 1) | characters.reads(marks + 1, "P")]
    no_stamp = -_TIME_TO_GUST - 1  # too far back for any mark
    last_stamp = np.append(no_stamp, stamps)[np.searchsorted(stamps, marks)]
    is_observed = (marks - last_stamp <= _TIME_TO_GUST) & (characters.rows(marks) == characters.rows(last_stamp))
    return np.asarray(marks[is_observed])


def _ms_per_unit(characters: _Characters, unit_start: Array) -> Floats:
    """Of KMH, KT or MPS; NaN for anything else."""
    starts_with_k = characters.reads(unit_start, "K")
    is_kmh = starts_with_k & characters.reads(unit_start + 1, "M")
    is_mps = characters.reads(unit_start, "M")
    return np.select([is_kmh, starts_with_k, is_mps], [1 / KMH_PER_MS, KNOT_MS, 1], np.nan)


def _remarked_peaks(text: pa.Array, characters: _Characters, report_times: Times) -> Peaks:
    """The peak wind remarks, as in PK WND 29047/1439: from 290 degrees, 47 knots, at 14:39."""
    rows = np.unique(characters.rows(characters.find("PK")))
    remarks = pc.extract_regex(text.take(rows), _PEAK)
    rows = rows[remarks.is_valid().to_numpy(zero_copy_only=False)]
    remarks = remarks.drop_null()
    times = latest_at(report_times[rows], _number(remarks, "hour"), _number(remarks, "minute"))
    return Peaks(rows, times, _number(remarks, "speed") * KNOT_MS, _number(remarks, "direction"))


def _number(remarks: pa.StructArray, name: str) -> Floats:
    digits = remarks.field(name)
    return np.asarray(pc.if_else(pc.equal(digits, ""), None, digits).cast(pa.float64()).to_numpy(zero_copy_only=False))
