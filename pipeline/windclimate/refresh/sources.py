"""What the sources gave. One that breaks falls back on its last good data, and is marked stale."""

import json
from dataclasses import dataclass
from pathlib import Path

from windclimate.catalog.model import Source, Station
from windclimate.common.disk import replacing
from windclimate.common.errors import DownloadError, InputError
from windclimate.common.notes import warning
from windclimate.records.files import InputFile
from windclimate.records.station_list import read_station_list
from windclimate.refresh.ingest import Part, Reading, ReadJob, cached_parts, read_jobs, settings_for
from windclimate.refresh.plan import Plan
from windclimate.refresh.tracks import Tracks
from windclimate.warehouse.tables import Tables


@dataclass(frozen=True)
class Lists:
    """The sources' station lists, and the errors of those that could not be read."""

    stations: dict[str, list[Station]]
    errors: dict[str, str]


@dataclass(frozen=True)
class Intake:
    listed: list[Station]
    parts: list[Part]
    tracks: Tracks
    hashes: dict[str, str]  # of the files that the data came from
    failures: dict[str, str]  # by source
    cached: set[Path]
    last_good: dict[Path, str]  # what to remember of each sound source, once the release is out
    tables: Tables


def prepare(plan: Plan) -> tuple[Lists, list[ReadJob]]:
    lists = Lists({}, {})
    for source in plan.catalog.source:
        if file := plan.sources[source.id].station_list:
            try:
                lists.stations[source.id] = read_station_list(file.path, file.label, source.station_prefix)
            except InputError as error:
                lists.errors[source.id] = str(error)
    return lists, read_jobs(plan, [station for stations in lists.stations.values() for station in stations])


def take_in(plan: Plan, lists: Lists, readings: list[Reading]) -> Intake:
    tables, listed, kept = Tables(), list[Station](), list[Reading]()
    hashes, failures, last_good = dict[str, str](), dict[str, str](), dict[Path, str]()
    for source in plan.catalog.source:
        found, memory = plan.sources[source.id], plan.store.last_good(source.model_dump())
        own = [reading for reading in readings if reading.job.source.id == source.id]
        stations, own_hashes = lists.stations.get(source.id, []), found.hashes
        if error := next(filter(None, [found.error, lists.errors.get(source.id), *(r.error for r in own)]), None):
            own, stations, own_hashes = _recall(memory, source, plan.store.cache, error)
        else:
            last_good[memory] = _memory(own, stations, own_hashes)
        if failure := error or found.download_error:
            failures[source.id] = failure
        _describe(tables, source.id, own, failure)
        listed, kept, hashes = listed + stations, kept + own, hashes | own_hashes
    if failures and not kept:
        raise DownloadError(f"There is no data to publish. {next(iter(failures.values()))}")
    parts = [part for reading in kept for part in reading.parts]
    mapped = {source_id for settings in plan.catalog.map for source_id in settings.cyclones}
    for source_id in sorted({part.source.id for part in parts if part.kind == "tracks"} - mapped):
        tables.note(source_id, [warning("No map lists these tracks under cyclones, so they are not used.")])
    # Tracks with one basin's file missing would give a map that is wrong on one coast.
    partial = {
        s.id
        for s in plan.catalog.source
        if s.id in failures and len(s.urls) > sum(r.job.source.id == s.id for r in kept)
    }
    tracks, cached = (
        Tracks(plan, [part for part in parts if part.source.id not in partial], set(failures)),
        {reading.job.cached for reading in kept},
    )
    return Intake(
        listed, [part for part in parts if part.kind != "tracks"], tracks, hashes, failures, cached, last_good, tables
    )


def _describe(tables: Tables, source_id: str, readings: list[Reading], failure: str | None) -> None:
    status = "ok" if not failure else "stale" if readings else "failed"
    tables.add("sources", source_id=source_id, status=status, n=len(readings), reason=failure)
    notes = [warning("{file} holds no wind.", file=reading.job.file.label) for reading in readings if not reading.parts]
    if status == "stale":
        notes.append(warning("The source is stale: its last good data is used. {error}", error=failure))
    elif status == "failed":
        notes.append(warning("The source failed, and has no data. {error}", error=failure))
    tables.note(source_id, notes)


def _memory(readings: list[Reading], stations: list[Station], hashes: dict[str, str]) -> str:
    files = [(r.job.file.path.name, r.job.file.label, r.job.cached.name) for r in readings]
    return json.dumps(
        {"files": files, "stations": [s.model_dump(exclude_defaults=True) for s in stations], "hashes": hashes}
    )


def _recall(
    memory: Path, source: Source, cache: Path, error: str
) -> tuple[list[Reading], list[Station], dict[str, str]]:
    """The source as it was when it last worked with these settings. If it never did, the error stands."""
    try:
        stored, readings = json.loads(memory.read_text()), []
        for name, label, key in stored["files"]:
            file = InputFile(Path(name), label, stored["hashes"][label])
            job = ReadJob(file, settings_for(source, file), "", cache / "records" / key)
            readings.append(Reading(job, list(cached_parts(job))))
        return readings, [Station(**station) for station in stored["stations"]], stored["hashes"]
    except (OSError, ValueError, KeyError):
        raise InputError(error) from None


def remember(intake: Intake) -> None:
    for path, content in intake.last_good.items():
        with replacing(path) as draft:
            draft.write_text(content)
