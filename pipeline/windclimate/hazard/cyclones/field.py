"""The cyclone hazard over one map."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from windclimate.catalog.model import Map
from windclimate.common.arrays import Floats
from windclimate.common.curve import HazardCurve
from windclimate.common.notes import Note, info
from windclimate.hazard.cyclones.catalogue import COPIES, Catalogue, make_catalogue
from windclimate.hazard.cyclones.history import History, Passage
from windclimate.hazard.cyclones.tracks import Storm

STATION_MARGIN_DEG = 1.5  # a map also uses the stations just outside it
_CATALOGUE_MARGIN_DEG = 2  # wider, so that those stations get their storms
_LISTED_STORMS = 10


@dataclass(frozen=True)
class CycloneField:
    settings: Map
    history: History
    curves: Callable[[Floats, Floats], HazardCurve]  # at latitudes and longitudes

    def strongest_storms(self, latitude: float, longitude: float) -> tuple[Passage, ...]:
        """Of the reliable years, strongest first."""
        reliable = [passage for passage in self.history.passages(latitude, longitude) if passage.reliable]
        return tuple(reliable[:_LISTED_STORMS])

    def notes(self) -> list[Note]:
        return [
            info(
                "Cyclones, {basin}: the years {first} to {last}, copied into {years} synthetic years.",
                basin=basin,
                first=years[0],
                last=years[-1],
                years=COPIES * len(years),
            )
            for basin, years in self.history.reliable_years.items()
        ]


def catalogue_for(settings: Map, storms: list[Storm]) -> Catalogue:
    west, south, east, north = settings.bounds
    margin = _CATALOGUE_MARGIN_DEG
    return make_catalogue(storms, (west - margin, south - margin, east + margin, north + margin))


def field_at(fields: Sequence[CycloneField], latitude: float | None, longitude: float | None) -> CycloneField | None:
    """The field that counts a station's cyclones: that of the first map that holds it, or else that nearly does."""
    if latitude is None or longitude is None:
        return None
    for margin_deg in (0, STATION_MARGIN_DEG):
        for field in fields:
            if field.settings.holds(latitude, longitude, margin_deg):
                return field
    return None
