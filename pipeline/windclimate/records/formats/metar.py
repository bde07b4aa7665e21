"""What the text of an airport report says of its wind, its thunder and its station.

`stamps` are the positions of the Z that ends each report's time, as in 011452Z, and `stamp_rows` their reports.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.common.arrays import Array, Floats, Ints, Times, runs
from windclimate.common.units import KMH_PER_MS, KNOT_MS
from windclimate.records.formats.report_text import Characters, Peaks, WrittenSpeeds
from windclimate.records.record import NOT_OBSERVED

# The observed wind follows the report's time, with at most "COR AUTO" between. Later groups are forecasts, or aloft.
_TIME_TO_GUST = len("Z COR AUTO 280100")
_TIME_TO_MEAN = (len("Z 280"), len("Z COR 280"), len("Z AUTO 280"), len("Z COR AUTO 280"))
_CALL_SIGN_TO_Z = len("KATL 011452")
_US_CALL_SIGNS = ("K", "PA", "PH", "PG", "TI", "TJ")  # how they start
_PEAK = r"PK ?WND ?(?P<direction>\d{3})(?P<speed>\d{2,3})/(?P<hour>\d\d)??(?P<minute>\d\d)(?:\D|$)"
_THUNDER = r"(?:^|[ +-])(?:VC)?TS(?:RA|SN|GR|GS|PL|B\d|E\d|\s|=|$)"
_FORECAST = r" (?:TEMPO|BECMG|PROB\d\d) .*?( RMK |$)"
_HOUR_MIN = 60
_DAY_MIN = 1440
_CLOCK_AHEAD_MIN = 10  # a peak timed this little after its report is of today, not of yesterday
_ZONE_STEP_MIN = 15  # every time zone is a multiple of it
_LEAST_ZONE_MIN = 30  # a smaller difference is a rounded stamp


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


def asos_reports(text: pa.Array, characters: Characters, stamps: Array, stamp_rows: Array) -> Ints:
    """Some of those with a US call sign and the remark AO1 or AO2, which an automatic station adds.

    Of a run of reports from one station and day, only the first is looked at.
    """
    run_starts, _ = runs(characters.eight_bytes(stamps - _CALL_SIGN_TO_Z - 1))  # as in " KATL 01"
    call_signs = stamps[run_starts] - _CALL_SIGN_TO_Z
    is_us = np.any([characters.spells(call_signs, start) for start in _US_CALL_SIGNS], axis=0)
    rows = stamp_rows[run_starts[is_us]]
    us_reports = Characters(text.take(rows))
    return np.asarray(rows[us_reports.rows(us_reports.find("RMK AO"))])


def written_thunder(text: pa.Array, characters: Characters, stamp_rows: Array) -> Array:
    """Not observed where the text is no airport report. Only the texts that hold "TS" are read closely."""
    thunder = np.full(len(text), NOT_OBSERVED, np.int8)
    thunder[stamp_rows] = 0
    rows = characters.rows(characters.find("TS"))
    thunder[rows] = np.where(thunder_in(text.take(rows)), 1, thunder[rows])
    return thunder


def wind_group_gusts(characters: Characters, stamps: Array) -> WrittenSpeeds:
    """The gusts in the reports' own wind groups, as in 28025G39KT. GP99KT is "more than 99 kt"."""
    marks = _gust_marks(characters, stamps)
    is_lower_bound = characters.reads(marks + 1, "P")
    speed, unit_start = _speed_at(characters, marks + 1 + is_lower_bound)
    return WrittenSpeeds(characters.rows(marks), speed * _ms_per_unit(characters, unit_start), is_lower_bound)


def means_beyond_range(characters: Characters, stamps: Array, stamp_rows: Array) -> WrittenSpeeds:
    """The means that are written as "more than", as in 280P99KT and 280P99GP99KT."""
    places = stamps[:, np.newaxis] + _TIME_TO_MEAN
    stamp_index, place_index = np.nonzero(characters.reads(places, "P"))
    marks = places[stamp_index, place_index]
    speed, unit_start = _speed_at(characters, marks + 1)
    has_gust = characters.spells(unit_start, "GP")
    unit_start = np.where(has_gust, _speed_at(characters, unit_start + 2)[1], unit_start)
    mean_ms = speed * _ms_per_unit(characters, unit_start)
    is_mean = characters.is_digit(marks - 1) & ~np.isnan(mean_ms)
    return WrittenSpeeds(stamp_rows[stamp_index[is_mean]], mean_ms[is_mean], np.ones(is_mean.sum(), bool))


def _speed_at(characters: Characters, first_digit: Array) -> tuple[Floats, Array]:
    """A number of two or three digits, and the position after it."""
    two_digits = characters.two_digits(first_digit)
    third_digit = characters.digit(first_digit + 2)
    has_third = ~np.isnan(third_digit)
    return np.where(has_third, two_digits * 10 + third_digit, two_digits), first_digit + 2 + has_third


def _gust_marks(characters: Characters, stamps: Array) -> Array:
    """Each G that follows a digit, precedes a digit or P ("more than"), and lies soon after its own report's time."""
    marks = characters.find_after_digit("G")
    marks = marks[characters.is_digit(marks + 1) | characters.reads(marks + 1, "P")]
    no_stamp = -_TIME_TO_GUST - 1  # too far back for any mark
    last_stamp = np.append(no_stamp, stamps)[np.searchsorted(stamps, marks)]
    is_observed = (marks - last_stamp <= _TIME_TO_GUST) & (characters.rows(marks) == characters.rows(last_stamp))
    return np.asarray(marks[is_observed])


def _ms_per_unit(characters: Characters, unit_start: Array) -> Floats:
    """Of KMH, KT or MPS; NaN for anything else."""
    starts_with_k = characters.reads(unit_start, "K")
    is_kmh = starts_with_k & characters.reads(unit_start + 1, "M")
    is_mps = characters.reads(unit_start, "M")
    return np.select([is_kmh, starts_with_k, is_mps], [1 / KMH_PER_MS, KNOT_MS, 1], np.nan)


def remarked_peaks(
    text: pa.Array, characters: Characters, report_times: Times, stamps: Array, stamp_rows: Array
) -> Peaks:
    """The peak wind remarks, as in PK WND 29047/1439: from 290 degrees, 47 knots, at 14:39 UTC."""
    rows = np.unique(characters.rows(characters.find("PK")))
    remarks = pc.extract_regex(text.take(rows), _PEAK)
    rows = rows[remarks.is_valid().to_numpy(zero_copy_only=False)]
    remarks = remarks.drop_null()
    ahead = _clock_ahead_of_utc(characters, stamps, stamp_rows, rows, report_times[rows])
    times = latest_at(report_times[rows] - ahead, _number(remarks, "hour"), _number(remarks, "minute")) + ahead
    return Peaks(rows, times, _number(remarks, "speed") * KNOT_MS, _number(remarks, "direction"))


def _clock_ahead_of_utc(characters: Characters, stamps: Array, stamp_rows: Array, rows: Array, times: Times) -> Array:
    """By how much the file's time of some reports differs from their own ddhhmmZ, within a day; zero without one."""
    if not len(stamps):
        return np.zeros(len(rows), "timedelta64[m]")
    first_stamp = np.minimum(np.searchsorted(stamp_rows, rows), len(stamps) - 1)
    letter_z = stamps[first_stamp]
    utc_min = characters.two_digits(letter_z - 4) * _HOUR_MIN + characters.two_digits(letter_z - 2)
    file_min = times.astype("datetime64[m]").astype(np.int64)
    ahead_min = (file_min - utc_min + _DAY_MIN / 2) % _DAY_MIN - _DAY_MIN / 2
    is_stamp = (stamp_rows[first_stamp] == rows) & characters.is_digit(letter_z - 6)
    ahead_min = np.where(is_stamp & (np.abs(ahead_min) >= _LEAST_ZONE_MIN), ahead_min, 0)
    return np.asarray((np.round(ahead_min / _ZONE_STEP_MIN) * _ZONE_STEP_MIN).astype("timedelta64[m]"))


def _number(remarks: pa.StructArray, name: str) -> Floats:
    digits = remarks.field(name)
    return np.asarray(pc.if_else(pc.equal(digits, ""), None, digits).cast(pa.float64()).to_numpy(zero_copy_only=False))
