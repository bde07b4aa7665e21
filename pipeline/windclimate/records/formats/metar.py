"""What the text of an airport report says of gusts and thunder, and the rows that reports make."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.common.arrays import Array, Columns, Floats, Times, concatenate, find_bytes
from windclimate.common.units import KMH_PER_MS, KNOT_MS
from windclimate.records.record import GOOD, SUSPECT, WRONG, observations

# The observed wind follows the report's time, with at most "COR AUTO" between. Later groups are forecasts, or aloft.
_TIME_TO_GUST = len("Z COR AUTO 280100")
_PEAK = r"PK ?WND ?(?P<direction>\d{3})(?P<speed>\d{2,3})/(?P<hour>\d\d)??(?P<minute>\d\d)(?:\D|$)"
_THUNDER = r"(?:^|[ +-])(?:VC)?TS(?:RA|SN|GR|GS|PL|B\d|E\d|\s|=|$)"
_FORECAST = r" (?:TEMPO|BECMG|PROB\d\d) .*?( RMK |$)"


@dataclass(frozen=True)
class Peaks:
    """Gusts that a report gives apart from its own wind group. `rows` are the reports that they come from."""

    rows: Array
    time: Times
    gust_ms: Floats
    direction_deg: Floats
    code: Array | None = None
    timed: bool = True  # close enough to the report to share its weather


def quality_code(marks: Array) -> Array:
    """NOAA's quality marks, as byte values: 2 and 6 are suspect, 3 and 7 wrong."""
    codes = np.full(256, GOOD, np.int8)
    codes[list(b"26")], codes[list(b"37")] = SUSPECT, WRONG
    return np.asarray(codes[marks])


def latest_at(report: Times, hour: Floats, minute: Floats) -> Times:
    """The last time, up to the report's, that reads hour:minute. With no hour, the last that reads the minute."""
    minutes = report.astype("datetime64[m]").astype(np.int64)
    cycle = np.where(np.isnan(hour), 60, 1440)
    back = (minutes - np.nan_to_num(hour) * 60 - minute) % cycle
    back = np.where((minute < 60) & ~(hour > 24) & (back < 1440 - 10), back, 0)  # a clock may run a little ahead
    return np.asarray(report - back.astype("timedelta64[m]"))


def thunder_in(text: pa.Array) -> Array:
    observed = pc.replace_substring_regex(text, _FORECAST, " ")
    return np.asarray(pc.match_substring_regex(observed, _THUNDER).to_numpy(zero_copy_only=False), np.int8)


class _Characters:
    """A column of texts as one run of bytes, which is searched many times faster than by regular expressions."""

    def __init__(self, text: pa.Array) -> None:
        _, offsets, data = text.buffers()
        self.offsets = np.frombuffer(offsets, np.int32, len(text) + 1, 4 * text.offset)
        self.data = np.frombuffer(data or b" ", np.uint8)

    def at(self, positions: Array) -> Array:
        return np.asarray(self.data.take(positions, mode="clip"))

    def digit(self, positions: Array) -> Floats:
        value = self.at(positions) - np.uint8(48)
        return np.where(value < 10, value, np.nan)

    def find(self, word: str) -> Array:
        return np.asarray(find_bytes(self.data[self.offsets[0] : self.offsets[-1]], word.encode()) + self.offsets[0])

    def after_digit(self, word: str) -> Array:
        found = self.find(word)
        return np.asarray(found[~np.isnan(self.digit(found - 1))])

    def rows(self, positions: Array) -> Array:
        return np.asarray(np.searchsorted(self.offsets, positions, side="right") - 1)


def _written_gusts(characters: _Characters, stamps: Array) -> tuple[Array, Floats]:
    """The reports whose own wind group holds a gust, as in 28025G39KT, and that gust in m/s."""
    at = characters.after_digit("G")
    at = at[~np.isnan(characters.digit(at + 1)) | (characters.at(at + 1) == ord("P"))]
    stamp = np.append(-_TIME_TO_GUST - 1, stamps)[np.searchsorted(stamps, at)]
    at = at[(at - stamp <= _TIME_TO_GUST) & (characters.rows(at) == characters.rows(stamp))]
    at = at + 1 + (characters.at(at + 1) == ord("P"))
    speed, third = characters.digit(at) * 10 + characters.digit(at + 1), characters.digit(at + 2)
    speed, unit = np.where(np.isnan(third), speed, speed * 10 + third), characters.at(at + 3 - np.isnan(third))
    in_kmh = (unit == ord("K")) & (characters.at(at + 4 - np.isnan(third)) == ord("M"))
    return characters.rows(at), speed * np.select(
        [in_kmh, unit == ord("K"), unit == ord("M")], [1 / KMH_PER_MS, KNOT_MS, 1], np.nan
    )


def _number(fields: pa.StructArray, name: str) -> Floats:
    digits = fields.field(name)
    return np.asarray(pc.if_else(pc.equal(digits, ""), None, digits).cast(pa.float64()).to_numpy(zero_copy_only=False))


def report_rows(reports: Columns, text: pa.Array, peaks: list[Peaks]) -> tuple[Array, Columns]:
    """Observations from reports: one row for each report and one for each peak, with the report that each came from.

    The text fills in a gust that the decoded columns lack, and stands witness to those that they have.
    """
    reports, characters = dict(reports), _Characters(text)
    stamps = characters.after_digit("Z ")
    thunder = np.full(len(text), -1, np.int8)  # unknown where the text is no airport report
    thunder[characters.rows(stamps)] = 0
    rows = characters.rows(characters.find("TS"))
    thunder[rows] = np.where(thunder_in(text.take(rows)), 1, thunder[rows])
    reports["thunder"] = np.maximum(reports["thunder"], thunder)

    written = np.full(len(text), np.nan)
    rows, gusts = _written_gusts(characters, stamps)
    written[rows] = gusts
    reports["gust_ms"] = np.where(np.isnan(reports["gust_ms"]), written, reports["gust_ms"])

    rows = np.unique(characters.rows(characters.find("PK")))
    fields = pc.extract_regex(text.take(rows), _PEAK)
    rows, fields = rows[fields.is_valid().to_numpy(zero_copy_only=False)], fields.drop_null()
    time = latest_at(reports["time"][rows], _number(fields, "hour"), _number(fields, "minute"))
    remarked = Peaks(rows, time, _number(fields, "speed") * KNOT_MS, _number(fields, "direction"))
    written[rows] = np.fmax(written[rows], remarked.gust_ms)
    reports["remark_ms"] = written

    parts, origins = [reports], [np.arange(len(written))]
    for peak in [peak for peak in (remarked, *peaks) if len(peak.rows)]:
        given = {"gust_ms": peak.gust_ms, "direction_deg": peak.direction_deg}
        given |= {} if peak.code is None else {"gust_code": peak.code}
        given |= {"thunder": reports["thunder"][peak.rows]} if peak.timed else {}
        parts.append(observations(peak.time, reports["line"][peak.rows], **given))
        origins.append(peak.rows)
    return np.concatenate(origins), concatenate(parts)
