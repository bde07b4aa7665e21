"""What the sources gave: their records, and a row and notes on each."""

from dataclasses import dataclass

from windclimate.catalog.model import Station
from windclimate.notes import warning
from windclimate.publish.tables import Tables
from windclimate.stages.ingest import Part, Reading
from windclimate.stages.plan import Plan


@dataclass(frozen=True)
class Intake:
    listed: list[Station]
    parts: list[Part]
    tables: Tables


def take_in(plan: Plan, listed: list[Station], readings: list[Reading]) -> Intake:
    tables = Tables()
    for reading in readings:
        if not reading.parts:
            tables.note(reading.job.source.id, [warning("{file} holds no wind.", file=reading.job.file.label)])
    return Intake(listed, [part for reading in readings for part in reading.parts], tables)
