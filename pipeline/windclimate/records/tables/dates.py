"""Columns of text to times.

A stamp counts in the day and year that it reads, on the file's own clock; 24:00 is 00:00 of the next day.
Where stamps carry several UTC offsets, all are put on the smallest, which is standard time.
"""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.common.arrays import Array, Floats, Times
from windclimate.common.errors import InputError
from windclimate.common.notes import assumption
from windclimate.records.tables.values import Values, distinct
from windclimate.records.tables.vocabulary import MISSING, MONTHS, plain

NAT = np.datetime64("NaT", "ms")
FIRST_YEAR, LAST_YEAR = 1700, 2200
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "ms")
_ROWS_A_DAY = 20
_DAY_MS = 86_400_000
_STAMP = r"^(?P<date>.*?)[ ,T_]*(?P<clock>\d{1,2}:\d\d.*)?$"
_CLOCK = re.compile(
    r"(\d{1,2})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.? ?m\.?|h|hrs?\.?)?"
    r"\s*(z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?"
)
_NUMERIC_DATE = re.compile(r"(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4}|\d\d)")
_REMEDY = "Correct it, for instance to the form 2020-12-31 23:00."


def compose(year: Floats, month: Floats | float = 1, day: Floats | float = 1, hours: Floats | float = 0) -> Times:
    """Times from their parts; NaT where the parts are missing or name no real day."""
    year, month, day, hours = np.broadcast_arrays(year, month, day, hours)
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    valid &= (hours >= 0) & (hours <= 24) & (year == np.floor(year)) & (month == np.floor(month))
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(np.int64)
    late = np.flatnonzero(valid & (day > 28))
    valid[late] = days[late].astype("datetime64[M]") == months[late]
    clock = np.rint(np.where(valid, hours, 0) * 3_600_000).astype("timedelta64[ms]")
    return np.where(valid, days.astype("datetime64[ms]") + clock, NAT)


def from_digits(stamp: Floats) -> Times:
    """Times from numbers that read YYYYMMDD, YYYYMMDDhh, YYYYMMDDhhmm or YYYYMMDDhhmmss."""
    for limit in (1e8, 1e10, 1e12):
        stamp = np.where(stamp < limit, stamp * 100, stamp)
    whole = np.where(np.abs(stamp) < 1e14, stamp, 0).astype(np.int64)
    date, clock = np.divmod(whole, 1_000_000)
    minute, second = clock // 100 % 100, clock % 100
    hours = np.where((minute < 60) & (second < 60), clock // 10_000 + minute / 60 + second / 3600, np.nan)
    return compose((date // 10_000).astype(float), (date // 100 % 100).astype(float), (date % 100).astype(float), hours)


@dataclass
class DateReader:
    """Reads one file's stamps, and remembers the order of day and month from chunk to chunk."""

    order: str | None = None
    offset_ms: float | None = None

    def times(self, values: Values, date: int, clock: int | None = None) -> Times:
        """NaT where the stamp is blank. An unreadable stamp is an error."""
        column = values.cells.columns[date]
        if pa.types.is_timestamp(column.type):
            times: Times = column.to_numpy(zero_copy_only=False).astype("datetime64[ms]")
        else:
            times = self._stamps(values, date)
        if clock is not None:
            times = times.astype("datetime64[D]") + self.clocks(values, clock)
        outside = (times < np.datetime64(str(FIRST_YEAR))) | (times >= np.datetime64(str(LAST_YEAR + 1)))
        if outside.any():
            raise values.error(date, int(np.argmax(outside)), "is not a plausible date", _REMEDY)
        return times

    def clocks(self, values: Values, position: int) -> Array:
        """Time since midnight, from a column of hours, hhmm or hh:mm."""
        texts = values.texts(position)
        is_hhmm = bool(pc.any(pc.match_substring_regex(texts, r"^\d{3,4}(\.0)?$")).as_py())
        return self._clocks(values, position, texts, is_hhmm)

    def _stamps(self, values: Values, position: int) -> Times:
        texts = pc.replace_substring(values.texts(position), "\xa0", " ")
        if (times := _machine_stamps(texts)) is not None:
            return times
        parts = pc.extract_regex(pc.utf8_trim(texts, "'\""), _STAMP)
        codes, originals = distinct(parts.field("date"))
        dates = [plain(text) for text in originals]

        def error(code: int, problem: str, remedy: str) -> InputError:
            return values.error(position, int(np.argmax(codes == code)), problem, remedy)

        self.order = values.source.date_order or self.order or _day_order(dates, len(codes), error)
        days = np.full(len(dates), NAT)
        for code, text in enumerate(dates):
            if text not in MISSING:
                try:
                    days[code] = _date(text, self.order)
                except (ValueError, OverflowError):
                    raise error(code, "is not a date", _REMEDY) from None
        note = assumption("Years written with two digits are read as the latest such years that are not in the future.")
        if any(re.fullmatch(r"\d\d?\W\w+\W\d\d", text) for text in dates[:50]) and note not in values.sheet.notes:
            values.sheet.notes.append(note)
        return np.asarray(days[codes] + self._clocks(values, position, parts.field("clock"), False))

    def _clocks(self, values: Values, position: int, texts: pa.Array, is_hhmm: bool) -> Array:
        codes, originals = distinct(texts)
        parsed = np.zeros((len(originals), 2))
        for code, text in enumerate(originals):
            try:
                parsed[code] = _clock(plain(text), is_hhmm)
            except ValueError:
                raise values.error(position, int(np.argmax(codes == code)), "is not a time of day", _REMEDY) from None
        clock_ms, offset_ms = parsed.T
        if not np.isnan(offset_ms).all():
            self.offset_ms = np.nanmin(offset_ms) if self.offset_ms is None else self.offset_ms
            clock_ms = clock_ms - np.nan_to_num(offset_ms - self.offset_ms)
        return np.asarray(np.rint(clock_ms).astype("timedelta64[ms]")[codes])


def _machine_stamps(texts: pa.Array) -> Times | None:
    """The fast path: ISO stamps without an offset, or runs of digits."""
    present = pc.if_else(pc.equal(texts, ""), None, texts)
    first = next((text for text in present[:50].to_pylist() if text), "")
    try:
        if re.fullmatch(r"\d{8,14}(\.0)?", first):
            numbers = present.cast(pa.float64()).to_numpy(zero_copy_only=False)
            times = from_digits(numbers)
            return times if (np.isnat(times) == np.isnan(numbers)).all() else None
        if re.match(r"\d{4}-\d\d-\d\d", first):
            micro = present.cast(pa.timestamp("us")).to_numpy(zero_copy_only=False)
            return np.asarray((micro + np.timedelta64(500, "us")).astype("datetime64[ms]"))
    except pa.ArrowException:
        pass
    return None


def _day_order(dates: list[str], rows: int, error: Callable[[int, str, str], InputError]) -> str | None:
    numeric = {code: match for code, text in enumerate(dates) if (match := _NUMERIC_DATE.fullmatch(text))}
    if any(int(match[1]) > 12 for match in numeric.values()):
        return "dmy"
    if any(int(match[2]) > 12 for match in numeric.values()):
        return "mdy"
    # Many rows a day, on days that follow each other under one reading and lie a month apart under the other.
    if len(numeric) > 1 and rows >= _ROWS_A_DAY * len(numeric):
        first, second, year = (np.sort([int(match[at]) for match in numeric.values()]) for at in (1, 2, 3))
        for order, days, months in (("dmy", first, second), ("mdy", second, first)):
            if (np.diff(days) == 1).all() and np.ptp(months) == np.ptp(year) == 0:
                return order
    for code, match in numeric.items():
        if int(match[1]) != int(match[2]):
            remedy = 'Add date_order = "dmy" or "mdy" to the source in the catalog, or give --date-order.'
            raise error(
                code, "is ambiguous: no date in the file shows whether the day or the month comes first", remedy
            )
    return None


def _date(text: str, order: str | None) -> np.datetime64:
    if re.fullmatch(r"\d{4}", text):
        return np.datetime64(text, "ms")
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):  # a spreadsheet's count of days
        return _SPREADSHEET_EPOCH + np.timedelta64(round(float(text.replace(",", ".")) * 86_400), "s")
    if re.fullmatch(r"\d{8}(\d\d){0,3}", text):
        if np.isnat(time := from_digits(np.array([float(text)]))[0]):
            raise ValueError(text)
        return np.datetime64(time)
    numbers = re.findall(r"\d+", text)
    names = re.findall(r"[a-z]+", text)
    if months := [MONTHS[name] for name in names if name in MONTHS]:
        first, last = numbers if len(numbers) != 1 else ("1", numbers[0].zfill(4))
        year, day = (first, last) if len(first) == 4 or order == "ymd" else (last, first)
        month = str(months[-1])  # "mar" may also be Tuesday, which comes first
    elif names:
        raise ValueError(text)
    elif len(numbers) == 2:
        year, month, day = *sorted(numbers, key=len, reverse=True), "1"
        year = year.zfill(4)
    else:
        a, b, c = numbers
        year, month, day = (a, b, c) if len(a) == 4 or order == "ymd" else (c, a, b) if order == "mdy" else (c, b, a)
    this_year = dt.date.today().year
    full_year = this_year - (this_year - int(year)) % 100 if len(year) == 2 else int(year)
    return np.datetime64(dt.date(full_year, int(month), int(day)), "ms")


def _clock(text: str, is_hhmm: bool) -> tuple[float, float]:
    """Milliseconds since midnight, and the UTC offset in milliseconds if one is written."""
    if text in MISSING:
        return 0, np.nan
    if re.fullmatch(r"0[.,]\d+", text):  # a spreadsheet's fraction of a day
        return round(float(text.replace(",", ".")) * 86_400) * 1000, np.nan
    text = text.removesuffix(".0") if ":" not in text else text
    if is_hhmm and text.isdigit():
        text = f"{text.zfill(4)[:-2]}:{text.zfill(4)[-2:]}"
    if not (match := _CLOCK.fullmatch(text)):
        raise ValueError(text)
    hour, minute, second = int(match[1]), int(match[2] or 0), float((match[3] or "0").replace(",", "."))
    if match[4] and hour <= 12:
        hour = hour % 12 + 12 * (match[4] == "p")
    clock_ms = (hour * 3600 + minute * 60 + second) * 1000
    if minute > 59 or second > 60 or clock_ms > _DAY_MS:
        raise ValueError(text)
    if match[6]:
        return clock_ms, int(match[6] + "1") * (int(match[7]) * 60 + int(match[8] or 0)) * 60_000
    return clock_ms, 0 if match[5] else np.nan
