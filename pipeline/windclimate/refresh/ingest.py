"""Read each raw file once, into the cache."""

import json
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from windclimate.catalog.model import Source, Station
from windclimate.common.disk import digest, pack, replacing, unpack
from windclimate.common.errors import InputError
from windclimate.common.notes import Note
from windclimate.records.files import InputFile
from windclimate.records.reading import read_file
from windclimate.records.record import Record
from windclimate.records.series import LazyRecord
from windclimate.records.station_ids import station_from_name
from windclimate.records.tables.vocabulary import plain
from windclimate.refresh.plan import Plan, product_key

_TRAITS = ("hints", "kind", "mean_s", "peak_means", "sparse_gusts", "height_m", "sensor", "boom_deg")


@dataclass(frozen=True)
class ReadJob:
    file: InputFile
    source: Source
    station: str
    cached: Path


@dataclass(frozen=True)
class Part:
    """Where one cached record is, and what it is of."""

    station: Station
    kind: str
    sensor: str
    height_m: float | None
    start: str | None  # of dated fast samples
    cached: Path
    index: int
    file: str
    source: Source

    def lazy(self) -> LazyRecord:
        return LazyRecord(self.kind, self.sensor, self.height_m, self.start, self.file, self.source, self.load)

    def load(self) -> Record:
        with zipfile.ZipFile(self.cached) as archive:
            traits, table = json.loads(archive.read(f"{self.index}.json")), unpack(archive.read(f"{self.index}.arrow"))
        data = {name: table[name].to_numpy() for name in table.column_names}
        notes = [Note(*note) for note in traits.pop("notes")]
        return Record(self.station, data=data, notes=notes, **traits)


@dataclass(frozen=True)
class Reading:
    job: ReadJob
    parts: list[Part]
    error: str | None = None


def read_jobs(plan: Plan, listed: list[Station]) -> list[ReadJob]:
    known = {plain(station.id): station.id for station in (*listed, *plan.catalog.station)}
    jobs = []
    for source in plan.catalog.source:
        for file in plan.sources[source.id].files:
            own = settings_for(source, file)
            station = source.station or file.station or station_from_name(file.path, known)
            key = digest(product_key(), file.sha256, file.label, own.model_dump(), station)
            jobs.append(ReadJob(file, own, station, plan.store.cache / "records" / key))
    return jobs


def settings_for(source: Source, file: InputFile) -> Source:
    """The source's settings that bear on this file. Adding other files to the source leaves them as they are."""
    fixes = [fix for fix in source.correction if file.is_named(fix.file)]
    return source.model_copy(update={"correction": fixes, "files": [], "urls": [], "years": []})


def ingest(job: ReadJob, force: bool = False) -> Reading:
    if force or not zipfile.is_zipfile(job.cached):
        try:
            _save(job.cached, read_file(job.file.path, job.file.label, job.source, job.station))
        except InputError as error:
            return Reading(job, [], str(error))
    return Reading(job, list(cached_parts(job)))


def cached_parts(job: ReadJob) -> Iterator[Part]:
    with zipfile.ZipFile(job.cached) as archive:
        contents = json.loads(archive.read("contents.json"))
    for index, (station, kind, sensor, height_m, start) in enumerate(contents):
        yield Part(Station(**station), kind, sensor, height_m, start, job.cached, index, job.file.label, job.source)


def _save(path: Path, records: Iterable[Record]) -> None:
    contents = []
    with replacing(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        for index, record in enumerate(records):
            dated = record.kind == "samples" and record.data["time"].dtype.kind == "M"
            start = str(record.data["time"].min()) if dated else None
            contents.append(
                (record.station.model_dump(exclude_defaults=True), record.kind, record.sensor, record.height_m, start)
            )
            traits = {name: getattr(record, name) for name in (*_TRAITS, "notes")}
            archive.writestr(f"{index}.json", json.dumps(traits))
            archive.writestr(f"{index}.arrow", pack(pa.table(record.data), compress=True))
        archive.writestr("contents.json", json.dumps(contents))
