"""What the sources gave: their records, and a row and notes on each."""

from dataclasses import dataclass

from windclimate.catalog.model import Station
from windclimate.notes import warning
from windclimate.publish.tables import Tables
from windclimate.stages.ingest import Part, Reading
from windclimate.stages.plan import Plan
from windclimate.stages.tracks import Tracks


@dataclass(frozen=True)
class Intake:
    listed: list[Station]
    parts: list[Part]
    tracks: Tracks
    tables: Tables


def take_in(plan: Plan, listed: list[Station], readings: list[Reading]) -> Intake:
    tables = Tables()
    for reading in readings:
        if not reading.parts:
            tables.note(reading.job.source.id, [warning("{file} holds no wind.", file=reading.job.file.label)])
    parts = [part for reading in readings for part in reading.parts]
    mapped = {source_id for settings in plan.catalog.map for source_id in settings.cyclones}
    for source_id in sorted({part.source.id for part in parts if part.kind == "tracks"} - mapped):
        tables.note(source_id, [warning("No map lists these tracks under cyclones, so they are not used.")])
    return Intake(listed, [part for part in parts if part.kind != "tracks"], Tracks(plan, parts, set()), tables)
