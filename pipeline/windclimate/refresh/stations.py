"""One job per station: gather its records and what is known of it, analyse it, and cache the rows."""

import zipfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from windclimate.catalog.model import Analysis, Station
from windclimate.common.disk import digest
from windclimate.common.errors import suggest
from windclimate.common.notes import assumption, say, warning
from windclimate.records.series import Origin
from windclimate.records.tables.vocabulary import plain
from windclimate.refresh.ingest import Part
from windclimate.refresh.plan import Plan, product_key
from windclimate.refresh.sources import Intake
from windclimate.stations.analysis import Outcome, analyse_extremes
from windclimate.stations.maxima.non_cyclone import Window
from windclimate.stations.standardise.measured import OWN_GUSTS, measured_gust_curve, with_measured_roughness
from windclimate.towers.analysis import KINDS, analyse_structure
from windclimate.warehouse.tables import Tables


@dataclass(frozen=True)
class StationJob:
    station: Station
    parts: list[Part]
    analysis: Analysis
    cached: Path
    donors: list["StationJob"]  # the towers whose measurements it borrows
    cyclones: list[Window]

    def is_done(self) -> bool:
        return zipfile.is_zipfile(self.cached)  # a power cut can leave an empty file


def station_jobs(plan: Plan, intake: Intake) -> list[StationJob]:
    """In order of id. The catalog outranks a station list, which outranks the files."""
    stated: dict[str, list[Station]] = defaultdict(list)
    for station in (*intake.listed, *plan.catalog.station):
        stated[station.id].append(station)
    spellings = {_spelling(station_id): station_id for station_id in stated}
    owned: dict[str, list[Part]] = {station.id: [] for station in plan.catalog.station}
    for part in intake.parts:
        own = part.station.id
        owned.setdefault(own if own in stated else spellings.setdefault(_spelling(own), own), []).append(part)
    stations = {}
    for station_id in sorted(owned):
        known = [*(part.station for part in owned[station_id]), *stated.get(station_id, [])]
        facts = {key: getattr(s, key) for s in known for key in s.model_fields_set if getattr(s, key) is not None}
        stations[station_id] = Station.model_validate(facts | {"id": station_id})

    def job(station: Station, parts: list[Part], donors: list[StationJob]) -> StationJob:
        inputs = [(part.cached.name, part.index) for part in parts] + [(donor.cached.name, 0) for donor in donors]
        cyclones = intake.tracks.windows(station)
        key = digest(product_key(), station.model_dump(), plan.catalog.analysis.model_dump(), inputs, cyclones)
        return StationJob(station, parts, plan.catalog.analysis, plan.store.cache / "stations" / key, donors, cyclones)

    towers = {name: [part for part in parts if part.kind in KINDS] for name, parts in owned.items()}
    towers = {name: parts for name, parts in towers.items() if parts}
    donors: dict[str, list[StationJob]] = defaultdict(list)
    for at, station in enumerate(plan.catalog.station):
        for key in ("roughness_from", "gust_curve_from"):
            if (name := getattr(station, key)) in towers:
                donors[station.id].append(job(stations[name], towers[name], []))
            elif name is not None and (key, name) != ("roughness_from", OWN_GUSTS):
                raise plan.catalog_file.error(
                    ("station", at, key), f"'{name}' is no tower or fast record", suggest(name, towers)
                )
    return [job(station, owned[station_id], donors[station_id]) for station_id, station in stations.items()]


def _spelling(station_id: str) -> str:
    """Ids that differ only in case, accents or the leading zeros that spreadsheets drop are one id."""
    return plain(station_id).lstrip("0")


def analyse_station(job: StationJob) -> None:
    station, tables = job.station, Tables()
    outcome = Outcome("no-wind", say("no file holds wind for this station"))
    if structure := [part.lazy() for part in job.parts if part.kind in KINDS]:
        analyse_structure(station, structure, tables)
        outcome = Outcome("tower", say("a record of the wind's structure, not of its extremes"))
    if origins := [Origin(p.load(), p.file, p.source) for p in job.parts if p.kind in ("annual", "series")]:
        for donor in job.donors:
            if not donor.is_done():
                analyse_station(donor)
        measured = Tables.load(*dict.fromkeys(donor.cached for donor in job.donors))
        station = with_measured_roughness(station, origins, measured, tables)
        outcome = analyse_extremes(
            station, origins, job.analysis, tables, measured_gust_curve(station, measured, tables), job.cyclones
        )
    if not job.parts:
        tables.note(station.id, [warning("The catalog describes this station, but no file holds it. Check its id.")])
    assumed = {(key, getattr(part.source, key)) for part in job.parts for key in part.source.assumed}
    tables.note(
        station.id,
        [
            assumption("{key} = {value} is assumed, not known.", key=key, value=f"{value:g}")
            for key, value in sorted(assumed)
        ],
    )
    tables.add(
        "stations",
        station_id=station.id,
        name=station.name or station.id,
        latitude=station.latitude,
        longitude=station.longitude,
        elevation_m=station.elevation_m,
        region_id=station.region,
        status=outcome.status,
        reason=outcome.reason,
    )
    files = dict.fromkeys((part.source.id, part.file) for part in job.parts)
    tables.add(
        "station_files",
        station_id=station.id,
        source_id=[source for source, _ in files],
        file=[file for _, file in files],
    )
    tables.save(job.cached)
