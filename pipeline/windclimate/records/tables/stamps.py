"""Dates and times of day as they are written, and as they are put together from numbers.

The texts are plain: in lower case, without accents. One that cannot be read raises ValueError.
"""

import datetime as dt
import re
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Floats, Times
from windclimate.records.tables.numerals import to_float
from windclimate.records.tables.vocabulary import MISSING, MONTHS

NAT = np.datetime64("NaT", "ms")
FIRST_YEAR, LAST_YEAR = 1700, 2200
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "ms")
_DAY_S = 86_400
_HOUR_MS = 3_600_000
# Days from 1970 to the start of each month. Looking them up is much faster than NumPy's calendar.
_MONTH_STARTS = (
    np.arange(str(FIRST_YEAR), str(LAST_YEAR + 2), dtype="datetime64[M]").astype("datetime64[D]").view(np.int64)
)
_LEAST_ROWS_A_DAY = 20  # about hourly
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half_day>[ap])(?:\.? ?m\.?)?|h|hrs?\.?)?"
    r"\s*(?P<utc>z|utc|gmt)?(?:(?P<sign>[-+])(?P<offset_h>\d\d):?(?P<offset_min>\d\d)?(?: utc)?)?"
)
_NUMERIC_DATE = re.compile(r"(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4}|\d\d)")


def compose(year: Floats, month: Floats | float = 1, day: Floats | float = 1, hours: Floats | float = 0) -> Times:
    """Times from their parts; NaT where the parts are missing or name no real day."""
    year, month, day, hours = np.broadcast_arrays(year, month, day, hours)
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (year == np.floor(year))
    valid &= (month >= 1) & (month <= 12) & (month == np.floor(month))
    valid &= (day >= 1) & (day <= 31) & (hours >= 0) & (hours <= 24)
    month_index = np.where(valid, (year - FIRST_YEAR) * 12 + month - 1, 0).astype(np.int64)
    days = _MONTH_STARTS[month_index] + np.where(valid, day - 1, 0).astype(np.int64)
    valid &= days < _MONTH_STARTS[month_index + 1]  # which 31 April is not
    clock_ms = np.rint(np.where(valid, hours, 0) * _HOUR_MS).astype(np.int64)
    return np.where(valid, (days * 24 * _HOUR_MS + clock_ms).astype("datetime64[ms]"), NAT)


def from_day_of_year(year: Floats, day: Floats) -> Times:
    """1 January is day 1. NaT where the year has no such day."""
    new_year = compose(year)
    times = new_year + (np.clip(np.nan_to_num(day), 0, 400) - 1).astype("timedelta64[D]")
    return np.where(times.astype("datetime64[Y]") == new_year.astype("datetime64[Y]"), times, NAT)


def from_digits(stamp: Floats) -> Times:
    """Times from numbers that read YYYYMMDD, YYYYMMDDhh, YYYYMMDDhhmm or YYYYMMDDhhmmss."""
    for digits in (8, 10, 12):  # pad each with zeros to fourteen
        stamp = np.where(stamp < 10.0**digits, stamp * 100, stamp)
    padded = np.where(np.abs(stamp) < 1e14, stamp, 0).astype(np.int64)
    yyyymmdd, hhmmss = np.divmod(padded, 1_000_000)
    minute = hhmmss // 100 % 100
    second = hhmmss % 100
    return compose(
        year=(yyyymmdd // 10_000).astype(float),
        month=(yyyymmdd // 100 % 100).astype(float),
        day=(yyyymmdd % 100).astype(float),
        hours=np.where((minute < 60) & (second < 60), hhmmss // 10_000 + minute / 60 + second / 3600, np.nan),
    )


def day_order(dates: list[str], row_count: int) -> str | None:
    """Whether the day ("dmy") or the month ("mdy") comes first, if a column's distinct dates show it."""
    numeric = [match for match in map(_NUMERIC_DATE.fullmatch, dates) if match]
    firsts = [int(match[1]) for match in numeric]
    seconds = [int(match[2]) for match in numeric]
    # One misprint must not turn a whole column round, so the dates vote.
    day_first = sum(12 < first <= 31 and second <= 12 for first, second in zip(firsts, seconds, strict=True))
    month_first = sum(12 < second <= 31 and first <= 12 for first, second in zip(firsts, seconds, strict=True))
    if day_first or month_first:
        return "dmy" if day_first >= month_first else "mdy"
    # Many rows a day, on days that follow each other under one reading and lie a month apart under the other.
    if len(numeric) > 1 and row_count >= _LEAST_ROWS_A_DAY * len(numeric):
        years = [int(match[3]) for match in numeric]
        if _is_run_of_days(days=firsts, months=seconds, years=years):
            return "dmy"
        if _is_run_of_days(days=seconds, months=firsts, years=years):
            return "mdy"
    return None


def _is_run_of_days(days: list[int], months: list[int], years: list[int]) -> bool:
    in_one_month = len(set(months)) == 1 and len(set(years)) == 1
    return in_one_month and bool((np.diff(sorted(days)) == 1).all())


def depends_on_order(date: str) -> bool:
    """As 01/02/2020 does, and 02/02/2020 does not."""
    match = _NUMERIC_DATE.fullmatch(date)
    return match is not None and int(match[1]) != int(match[2])


def has_short_year(date: str) -> bool:
    return bool(re.fullmatch(r"\d\d?\W\w+\W\d\d", date))


class _DateParts(NamedTuple):
    year: str  # as written, since its length matters
    month: int
    day: int


def parse_date(text: str, order: str | None) -> np.datetime64:
    """A year, a spreadsheet's count of days, a run of digits, or a date in words or numbers."""
    if re.fullmatch(r"\d{4}", text):
        return np.datetime64(text, "ms")
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + np.timedelta64(round(to_float(text) * _DAY_S), "s")
    if re.fullmatch(r"\d{8}(\d\d){0,3}(\.0)?|\d{8}[:t ]\d{4}(\d\d)?", text):
        time = from_digits(np.array([float(re.sub("[:t ]", "", text))]))[0]
        if np.isnat(time):
            raise ValueError(text)
        return np.datetime64(time)
    numbers = re.findall(r"\d+", text)
    names = re.findall(r"[a-z]+", text)
    parts = _parts_with_month_name(numbers, names, order) if names else _parts_of_numbers(numbers, order)
    return np.datetime64(dt.date(_full_year(parts.year), parts.month, parts.day), "ms")


def _parts_with_month_name(numbers: list[str], names: list[str], order: str | None) -> _DateParts:
    months = [MONTHS[name] for name in names if name in MONTHS]
    if not months:
        raise ValueError(names)
    month = months[-1]  # "mar" may also be Tuesday, which comes first
    if len(numbers) == 1:
        numbers = ["1", numbers[0].zfill(4)]  # a month and its year
    first, last = numbers
    if len(first) == 4 or order == "ymd":
        return _DateParts(year=first, month=month, day=int(last))
    return _DateParts(year=last, month=month, day=int(first))


def _parts_of_numbers(numbers: list[str], order: str | None) -> _DateParts:
    if len(numbers) == 2:
        year, month = sorted(numbers, key=len, reverse=True)
        return _DateParts(year=year.zfill(4), month=int(month), day=1)
    first, middle, last = numbers
    if len(first) == 4 or order == "ymd":
        return _DateParts(year=first, month=int(middle), day=int(last))
    if order == "mdy":
        return _DateParts(year=last, month=int(first), day=int(middle))
    return _DateParts(year=last, month=int(middle), day=int(first))


def _full_year(year: str) -> int:
    """Two digits stand for the latest such year that is not in the future."""
    if len(year) != 2:
        return int(year)
    this_year = dt.date.today().year
    return this_year - (this_year - int(year)) % 100


class Clock(NamedTuple):
    since_midnight_ms: float
    utc_offset_ms: float = np.nan  # where none is written


def parse_clock(text: str, is_hhmm: bool) -> Clock:
    """A time of day; a blank is midnight. Bare digits are hours, unless `is_hhmm`."""
    if text in MISSING:
        return Clock(0)
    if re.fullmatch(r"0[.,]\d+", text):  # a spreadsheet's fraction of a day
        return Clock(round(to_float(text) * _DAY_S) * 1000)
    if ":" not in text:
        text = text.removesuffix(".0")
    if is_hhmm and (digits := re.match(r"\d+(?![:.\d])", text)):
        hhmm = digits[0].zfill(4)
        text = f"{hhmm[:-2]}:{hhmm[-2:]}{text[digits.end() :]}"
    match = _CLOCK.fullmatch(text)
    if not match:
        raise ValueError(text)
    hour = _hour_of_day(int(match["hour"]), match["half_day"])
    minute = int(match["minute"] or 0)
    second = to_float(match["second"] or "0")
    since_midnight_ms = (hour * 3600 + minute * 60 + second) * 1000
    if minute > 59 or second > 60 or since_midnight_ms > _DAY_S * 1000:
        raise ValueError(text)
    return Clock(since_midnight_ms, _utc_offset_ms(match))


def _hour_of_day(hour: int, half_day: str | None) -> int:
    """`half_day` is the "a" of a.m. or the "p" of p.m."""
    if not half_day or hour > 12:
        return hour
    return hour % 12 + 12 if half_day == "p" else hour % 12


def _utc_offset_ms(clock: re.Match[str]) -> float:
    if not clock["sign"]:
        return 0 if clock["utc"] else np.nan
    offset_ms = (int(clock["offset_h"]) * 60 + int(clock["offset_min"] or 0)) * 60_000
    return -offset_ms if clock["sign"] == "-" else offset_ms
