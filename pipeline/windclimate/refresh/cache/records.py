"""The records of one raw file, as a zip of Arrow tables with a list of contents."""

import json
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, fields
from pathlib import Path

import pyarrow as pa

from windclimate.catalog.model import Source, Station
from windclimate.common.disk import pack, replacing, unpack
from windclimate.common.notes import Note
from windclimate.records.record import Record
from windclimate.records.series import LazyRecord

_TRAITS = [field.name for field in fields(Record) if field.name not in ("station", "data", "layout")]


@dataclass(frozen=True)
class CachedRecord:
    """Where one record is, and what it is of."""

    station: Station
    kind: str
    sensor: str
    height_m: float | None
    start: str | None  # of dated fast samples
    entry: Path
    index: int
    file: str
    source: Source

    def lazy(self) -> LazyRecord:
        return LazyRecord(self.kind, self.sensor, self.height_m, self.start, self.file, self.source, self.load)

    def load(self) -> Record:
        with zipfile.ZipFile(self.entry) as archive:
            traits = json.loads(archive.read(f"{self.index}.json"))
            table = unpack(archive.read(f"{self.index}.arrow"))
        data = {name: table[name].to_numpy() for name in table.column_names}
        notes = [Note(*note) for note in traits.pop("notes")]
        return Record(self.station, data=data, notes=notes, **traits)


def save_records(entry: Path, records: Iterable[Record]) -> None:
    """One at a time, so that a long file of fast samples is never in memory whole."""
    contents = []
    with replacing(entry) as draft, zipfile.ZipFile(draft, "w") as archive:
        for index, record in enumerate(records):
            dated = record.kind == "samples" and record.data["time"].dtype.kind == "M"
            start = str(record.data["time"].min()) if dated else None
            station = record.station.model_dump(exclude_defaults=True)
            contents.append((station, record.kind, record.sensor, record.height_m, start))
            archive.writestr(f"{index}.json", json.dumps({name: getattr(record, name) for name in _TRAITS}))
            archive.writestr(f"{index}.arrow", pack(pa.table(record.data), compress=True))
        archive.writestr("contents.json", json.dumps(contents))


def list_records(entry: Path, file: str, source: Source) -> list[CachedRecord]:
    with zipfile.ZipFile(entry) as archive:
        contents = json.loads(archive.read("contents.json"))
    return [
        CachedRecord(Station(**station), kind, sensor, height_m, start, entry, index, file, source)
        for index, (station, kind, sensor, height_m, start) in enumerate(contents)
    ]
