"""Fast samples from a table: one record for each sensor and block, so that a long file is never in memory at once."""

import re
from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Array, Columns
from windclimate.common.text_file import MAX_STREAMED_BYTES
from windclimate.records.record import Record
from windclimate.records.tables.cells import Chunk
from windclimate.records.tables.numerals import to_float
from windclimate.records.tables.rows import dated_rows, lenient_rows
from windclimate.records.tables.sensors import Sensor, sensor_layout
from windclimate.records.tables.stamps import FIRST_YEAR
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import is_dated, require_dated
from windclimate.records.tables.vocabulary import words

SLOWEST_SAMPLE_S = 5.0  # slower rows are interval statistics
_LEAST_TO_JUDGE = 3  # rows or steps, to tell how fast a file is
_LEAST_SHARE_RISING = 0.9
_ELAPSED_WORDS = {"time", "elapsed", "t", "s", "seconds", "segundos", "tiempo"}
_COLUMNS_FOR_ELAPSED = 3  # it is among the first
_LONGEST_ELAPSED_S = 1e9  # some thirty years; more is no duration
_LARGEST_SAMPLE_MS = 1e6  # a wilder value is cut to this, which single precision holds
_CLOCK = re.compile(r"(?P<hour>\d\d?):(?P<minute>\d\d):(?P<second>\d\d(?:[.,]\d+)?)")


def holds_fast_samples(table: Table, source: Source) -> bool:
    """The catalog says so, or the first rows follow each other within seconds."""
    return bool(source.sample_s) or _elapsed_column(table) is not None or _clock_steps_are_fast(table)


def _elapsed_column(table: Table) -> int | None:
    """A column of seconds since the start, which steps as fast samples do."""
    for position, name in enumerate(table.names[:_COLUMNS_FOR_ELAPSED]):
        name_words = set(words(name))
        if not name_words or not name_words <= _ELAPSED_WORDS:
            continue
        try:
            elapsed_s = [to_float(row[position]) for row in table.first_rows]
        except (ValueError, IndexError):
            continue
        may_be_seconds = len(elapsed_s) >= _LEAST_TO_JUDGE and elapsed_s[0] < FIRST_YEAR  # years step by 1 too
        rises = may_be_seconds and np.mean(np.diff(elapsed_s) >= 0) > _LEAST_SHARE_RISING  # a temperature "t" does not
        if rises and 0 < np.median(np.diff(elapsed_s)) <= SLOWEST_SAMPLE_S:
            return position
    return None


def _clock_steps_are_fast(table: Table) -> bool:
    since_midnight_s = []
    for row in table.first_rows:
        if clock := _CLOCK.search(" ".join(row)):
            since_midnight_s.append(int(clock["hour"]) * 3600 + int(clock["minute"]) * 60 + to_float(clock["second"]))
    steps_s = np.abs(np.diff(since_midnight_s))
    steps_s = steps_s[steps_s > 0]
    return len(steps_s) >= _LEAST_TO_JUDGE and bool(np.median(steps_s) <= SLOWEST_SAMPLE_S)


def read_samples(
    table: Table, source: Source, station: Station, time_columns: dict[str, int], sensors: list[Sensor]
) -> Iterator[Record]:
    """The records hold `time`, and either `speed_ms` or `u_ms` and `v_ms`, in single precision."""
    anemometers = [sensor for sensor in sensors if sensor.measures_speed]
    positions = [
        position for sensor in anemometers for role, position in sensor.column_of.items() if role in ("mean", "u", "v")
    ]
    for chunk, times in _timed_chunks(table, source, time_columns, positions):
        if len(chunk) == 0:
            continue
        for sensor in anemometers:
            data = _samples(chunk, sensor) | {"time": times}
            yield Record(
                station,
                "samples",
                data,
                height_m=sensor.height_m,
                sensor=sensor.name,
                notes=table.all_notes(),
                layout=sensor_layout(table, sensor),
            )


def _samples(chunk: Chunk, sensor: Sensor) -> Columns:
    role_by_name = {"speed_ms": "mean"} if "mean" in sensor.column_of else {"u_ms": "u", "v_ms": "v"}
    samples = {}
    for name, role in role_by_name.items():
        speed_ms = chunk.good_speeds_ms(sensor.column_of[role])
        samples[name] = np.clip(speed_ms, -_LARGEST_SAMPLE_MS, _LARGEST_SAMPLE_MS).astype(np.float32)
    return samples


def _timed_chunks(
    table: Table, source: Source, time_columns: dict[str, int], positions: list[int]
) -> Iterator[tuple[Chunk, Array]]:
    """Times are durations from a column of seconds; or else stamps; or else durations counted off by sample_s."""
    elapsed_column = _elapsed_column(table)
    if elapsed_column is not None:
        for chunk in lenient_rows(table, source, [elapsed_column, *positions], MAX_STREAMED_BYTES):
            yield _with_durations(chunk, chunk.numbers(elapsed_column))
    elif source.sample_s and not is_dated(time_columns):
        rows_before = 0
        for chunk in lenient_rows(table, source, positions, MAX_STREAMED_BYTES):
            yield _with_durations(chunk, (rows_before + np.arange(len(chunk))) * source.sample_s)
            rows_before += len(chunk)
    else:
        require_dated(table, time_columns)
        yield from dated_rows(table, source, time_columns, positions, MAX_STREAMED_BYTES)


def _with_durations(chunk: Chunk, elapsed_s: Array) -> tuple[Chunk, Array]:
    """The rows whose time is known, and that time."""
    known = np.abs(elapsed_s) < _LONGEST_ELAPSED_S
    return chunk.where(known), np.rint(elapsed_s[known] * 1e6).astype("timedelta64[us]")
