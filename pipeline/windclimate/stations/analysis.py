"""One station, whatever its records are of: the wind's structure, its extremes, or both."""

from collections.abc import Mapping
from dataclasses import dataclass

from windclimate.catalog.model import Analysis, Station
from windclimate.common.arrays import Floats
from windclimate.common.notes import Note, assumption, info, say, warning
from windclimate.records.series import LazyRecord, Origin
from windclimate.stations.extremes import StationExtremes, analyse_extremes
from windclimate.stations.quality.surroundings import Surroundings
from windclimate.stations.standardise.measured import measured_gust_curve, measured_roughness_m, with_roughness
from windclimate.towers.analysis import STRUCTURE_KINDS, TowerResult, analyse_tower
from windclimate.towers.exposure import MeasuredExposure


@dataclass(frozen=True)
class StationResult:
    station: Station
    status: str
    reason: str
    notes: list[Note]
    extremes: StationExtremes | None = None
    tower: TowerResult | None = None
    sector_roughness_m: Floats | None = None  # where it is measured


def analyse_station(
    station: Station,
    records: list[LazyRecord],
    analysis: Analysis,
    towers: Mapping[str, MeasuredExposure],
    surroundings: Surroundings,
) -> StationResult:
    """`towers` are those whose measurements the station borrows."""
    if not records:
        note = warning("The catalog describes this station, but no file holds it. Check its id.")
        return StationResult(station, "no-wind", say("no file holds wind for this station"), [note])

    of_structure = [record for record in records if record.kind in STRUCTURE_KINDS]
    tower = analyse_tower(station, of_structure) if of_structure else None
    origins = [
        Origin(record.load(), record.file, record.source) for record in records if record.kind not in STRUCTURE_KINDS
    ]
    if not origins:
        reason = say("a record of the wind's structure, not of its extremes")
        return StationResult(station, "tower", reason, _stated_assumptions(records), tower=tower)

    notes = []
    roughness_m = measured_roughness_m(station, origins, towers)
    if roughness_m is not None:
        station = with_roughness(station, roughness_m)
        span = f"{roughness_m.min():.2g} – {roughness_m.max():.2g}"
        origin = station.roughness_from
        notes.append(info("The roughness is measured, from {origin}: {span} m by sector.", origin=origin, span=span))
    gust_curve = measured_gust_curve(station, towers)
    if gust_curve is not None:
        origin = station.gust_curve_from
        notes.append(info("Averaging times are converted with the gust curve measured at {origin}.", origin=origin))
    extremes = analyse_extremes(station, origins, analysis, gust_curve, surroundings)
    notes += extremes.notes + _stated_assumptions(records)
    return StationResult(station, extremes.status, extremes.reason, notes, extremes, tower, roughness_m)


def _stated_assumptions(records: list[LazyRecord]) -> list[Note]:
    """The keys that the catalog itself marks as assumed."""
    assumed = {(key, getattr(record.source, key)) for record in records for key in record.source.assumed}
    return [
        assumption("{key} = {value} is assumed, not known.", key=key, value=f"{value:g}")
        for key, value in sorted(assumed)
    ]
