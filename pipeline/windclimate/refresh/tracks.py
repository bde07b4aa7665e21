"""The tracks that each map names."""

from windclimate.catalog.model import Map, Station
from windclimate.common.disk import digest
from windclimate.hazard.cyclones.history import History
from windclimate.hazard.cyclones.tracks import Storm, reliable_years, storms_from
from windclimate.refresh.ingest import Part
from windclimate.refresh.plan import Plan
from windclimate.stations.maxima.non_cyclone import Window

LEAST_YEARS = 10
_MARGIN_DEG = 1.5  # a map also uses the stations just outside it


class Tracks:
    def __init__(self, plan: Plan, parts: list[Part], failed: set[str]) -> None:
        """A map whose tracks are in a `failed` source is not made: without them it would be far too low."""
        self.storms: dict[str, list[Storm]] = {}
        self.history: dict[str, History] = {}
        self.keys: dict[str, str] = {}
        self.lacking: set[str] = set()  # the ids of such maps
        self._maps: list[Map] = []
        for at, settings in enumerate(plan.catalog.map):
            if not settings.cyclones:
                continue
            own = [part for part in parts if part.kind == "tracks" and part.source.id in settings.cyclones]
            if lacking := sorted(set(settings.cyclones) - {part.source.id for part in own}):
                if failed.issuperset(lacking):
                    self.lacking.add(settings.id)
                    continue
                problem = f"'{min(set(lacking) - failed)}' gives no cyclone tracks"
                raise plan.catalog_file.error(("map", at, "cyclones"), problem, "List the ids of hurdat2 sources.")
            self._maps.append(settings)
            self.storms[settings.id] = storms = storms_from([part.load().data for part in own])
            if max(map(len, reliable_years(storms).values()), default=0) < LEAST_YEARS:
                problem = f"the tracks cover fewer than {LEAST_YEARS} reliable years"
                raise plan.catalog_file.error(("map", at, "cyclones"), problem, "Give the basin's whole file.")
            self.history[settings.id], self.keys[settings.id] = (
                History(storms),
                digest([part.cached.name for part in own]),
            )

    def map_at(self, latitude: float | None, longitude: float | None) -> Map | None:
        """The first map with tracks that holds the point, or nearly does."""
        if latitude is None or longitude is None:
            return None
        holding = (m for margin in (0, _MARGIN_DEG) for m in self._maps if m.holds(latitude, longitude, margin))
        return next(holding, None)

    def windows(self, station: Station) -> list[Window]:
        """When cyclones blew at the station."""
        if (
            station.latitude is None
            or station.longitude is None
            or not (settings := self.map_at(station.latitude, station.longitude))
        ):
            return []
        passages = self.history[settings.id].passages(station.latitude, station.longitude)
        return [(passage.start, passage.end, passage.gust_ms) for passage in passages]
