"""What was read from a file, in short: its format, its columns' roles, and each station's span and largest gusts."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from windclimate.catalog.model import Source
from windclimate.common.arrays import Array, Columns, Floats
from windclimate.common.notes import Note
from windclimate.records.record import HIGHEST_POSSIBLE_MS, SENTINEL, WRONG, ColumnRead, Record

LISTED_GUSTS = 5


@dataclass(frozen=True)
class Gust:
    speed_ms: float
    time: str | None
    direction_deg: float | None
    line: int | None


@dataclass
class StationSpan:
    """Times are ISO text, or None where the rows have none."""

    station_id: str
    kind: str
    rows: int = 0
    first: str | None = None
    last: str | None = None
    largest_gusts: list[Gust] = field(default_factory=list)  # each of another day


@dataclass(frozen=True)
class Inspection:
    format: str
    provider: str | None
    model_output: bool
    columns: list[ColumnRead]
    unread: list[str]
    stations: list[StationSpan]
    notes: list[Note]


def inspect_records(records: Iterable[Record]) -> Inspection | None:
    """None if there are no records. They are taken one at a time, since fast samples may not fit in memory."""
    first, columns, unread, notes = None, dict[ColumnRead, None](), dict[str, None](), dict[Note, None]()
    spans: dict[str, StationSpan] = {}
    rows_by_sensor: dict[tuple[str, str], int] = {}
    for record in records:
        if first is None or record.layout is not first:
            columns |= dict.fromkeys(record.layout.columns)
            unread |= dict.fromkeys(record.layout.unread)
        first = first or record.layout
        notes |= dict.fromkeys(record.notes)
        span = spans.setdefault(record.station.id, StationSpan(record.station.id, record.kind))
        sensor = (record.station.id, record.sensor)
        rows_by_sensor[sensor] = rows_by_sensor.get(sensor, 0) + len(next(iter(record.data.values())))
        span.rows = max(span.rows, rows_by_sensor[sensor])
        _extend(span, record.data)
    if first is None:
        return None
    read_names = {column.name for column in columns}
    left = [name for name in unread if name not in read_names]
    return Inspection(
        first.format, first.provider, first.model_output, list(columns), left, list(spans.values()), list(notes)
    )


def _extend(span: StationSpan, data: Columns) -> None:
    times = data.get("time")
    if times is None or not len(times):
        return
    is_dated = times.dtype.kind == "M" and times.min() > np.datetime64("1000")  # years numbered from 1 are no dates
    if is_dated:
        span.first = min(filter(None, [span.first, _iso(times.min())]))
        span.last = max(filter(None, [span.last, _iso(times.max())]))
    if "gust_ms" in data:
        gusts = [*span.largest_gusts, *_largest_gusts(data, times if is_dated else None)]
        span.largest_gusts = sorted(gusts, key=lambda gust: -gust.speed_ms)[:LISTED_GUSTS]


def _largest_gusts(data: Columns, times: Array | None) -> list[Gust]:
    """As read: quality control has not judged them. Codes for "no data", and what the provider calls wrong, are out."""
    gust_ms: Floats = np.where(data["gust_ms"] <= HIGHEST_POSSIBLE_MS["gust"], data["gust_ms"], 0)
    if "gust_code" in data:
        gust_ms[np.isin(data["gust_code"], (SENTINEL, WRONG))] = 0
    days = np.arange(len(gust_ms)) if times is None else times.astype("datetime64[D]")
    gusts: list[Gust] = []
    while len(gusts) < LISTED_GUSTS and gust_ms[row := int(gust_ms.argmax())] > 0:
        direction_deg = float(data["direction_deg"][row])
        gusts.append(
            Gust(
                speed_ms=float(gust_ms[row]),
                time=None if times is None else _iso(times[row]),
                direction_deg=None if np.isnan(direction_deg) else direction_deg,
                line=int(data["line"][row]) if "line" in data else None,
            )
        )
        gust_ms[days == days[row]] = 0
    return gusts


def _iso(time: np.datetime64) -> str:
    return str(time.astype("datetime64[s]"))


def catalog_entry(path: Path, source: Source, inspection: Inspection) -> str:
    """A [[source]] that reads the file in the same way, with what is left to state as comments."""
    stated = source.model_dump(exclude_defaults=True, exclude={"id", "files"})
    entry = {"id": path.name.split(".")[0] or "records", "files": [path.as_posix()], "format": inspection.format}
    lines = ["[[source]]", *(f"{key} = {_toml(value)}" for key, value in (entry | stated).items())]
    if any(station.kind in ("annual", "series") for station in inspection.stations):
        unstated = {"gust_s": 3, "height_m": 10, "roughness_m": 0.03}
        lines += [f"# {key} = {value}" for key, value in unstated.items() if key not in stated]
    return "\n".join(lines)


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)
