"""The part of a map that comes from stations: which of them it uses, how far they reach, and how well it predicts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from windclimate.catalog.model import Map
from windclimate.common.arrays import Floats
from windclimate.common.curve import HazardCurve
from windclimate.common.geography.sphere import KM_PER_DEGREE, arc_km
from windclimate.common.notes import Note, info, say, warning
from windclimate.common.return_periods import reduced_variate
from windclimate.extremes.laws import EULER
from windclimate.hazard.maps.network import Network, Sites
from windclimate.hazard.maps.screening import screen
from windclimate.hazard.maps.surface import Surface, choose_recipe
from windclimate.hazard.maps.validation import Validation, validate
from windclimate.hazard.regions.pooling import mean_correlation
from windclimate.hazard.sites import StationWeight

LEAST_STATIONS = 6
MOST_STATIONS = 5000  # the kriging system is dense
LEAST_YEARS = 4
MARGIN_KM = 100.0  # stations this far outside the bounds still count
REACH_OVER_SPACING = 2.5
LEAST_REACH_KM, MOST_REACH_KM = 50.0, 250.0
_SHORE_DEG = 0.05  # a coarser grid cannot show how speeds rise at the shore
_LISTED_WEIGHTS = 8
_CLUSTERS = 50  # about so many neighbourhoods give the correlation between stations


@dataclass(frozen=True)
class MapStation:
    """A station's curve as a Gumbel law: its mean annual maximum, and its scale over that mean."""

    id: str
    latitude: float
    longitude: float
    elevation_m: float | None
    mean_ms: float
    dispersion: float
    years: int


@dataclass(frozen=True)
class NoField:
    reason: str


@dataclass(frozen=True)
class StationField:
    left_out: dict[str, str | None]  # for each station near the map, why it is not used; None if it is
    surface: Surface
    reach_km: float
    shared_years: float  # the record length whose sampling error all stations share, since they see the same storms
    validation: Validation
    notes: list[Note]

    @property
    def used_ids(self) -> list[str]:
        return [station_id for station_id, reason in self.left_out.items() if reason is None]

    def curves(self, sites: Sites, return_periods: Floats) -> HazardCurve:
        """Each site's curve. One out of the stations' reach has no speeds."""
        nearest_km, _ = KDTree(self.surface.network.position_km).query(sites.position_km)
        in_reach = np.asarray(nearest_km <= self.reach_km)
        kriged = self.surface.estimate(sites[in_reach]).curves(return_periods, self.shared_years)
        return HazardCurve.unknown(return_periods, len(sites)).with_sites(in_reach, kriged)

    def heaviest_stations(self, site: Sites) -> tuple[StationWeight, ...]:
        """Those with the largest kriging weights at one site."""
        weight = self.surface.weights(site)[0]
        distance_km = arc_km(site.position_km, self.surface.network.position_km)[0]
        station_ids = self.used_ids
        heaviest = np.argsort(-weight)[:_LISTED_WEIGHTS]
        return tuple(StationWeight(station_ids[index], weight[index], distance_km[index]) for index in heaviest)


def gumbel_through(curve: HazardCurve) -> tuple[float, float]:
    """The mean in m/s, and the scale over that mean, of the Gumbel law through a curve's V10 and V200.

    scale = (V200 - V10) / (y200 - y10) and mean = V10 + scale (0.5772 - y10), where y is the reduced variate.
    It is exact for a Gumbel curve. For any other it holds at those two periods only.
    """
    v10_ms, v200_ms = curve.speed_at(10), curve.speed_at(200)
    y10, y200 = reduced_variate(np.array([10.0, 200.0]))
    scale_ms = (v200_ms - v10_ms) / (y200 - y10)
    mean_ms = v10_ms + scale_ms * (EULER - y10)
    return float(mean_ms), float(scale_ms / mean_ms)


def station_field(settings: Map, candidates: Sequence[MapStation], maxima_ms: pd.DataFrame) -> StationField | NoField:
    """`maxima_ms` has a row for each year and a column for each station."""
    stations = [
        station
        for station in candidates
        if station.years >= LEAST_YEARS and station.dispersion > 0 and _is_near(settings, station)
    ]
    if len(stations) > MOST_STATIONS:
        return NoField(
            say("it has {n} stations, and one map takes at most {most}", n=len(stations), most=MOST_STATIONS)
        )
    if len(stations) < LEAST_STATIONS:
        return _too_few(len(stations))

    network = _network_of(stations)
    screening = screen(network)
    used = screening.representative
    if used.sum() < LEAST_STATIONS:
        return _too_few(int(used.sum()))
    left_out: dict[str, str | None] = dict.fromkeys(station.id for station in stations)
    for index in np.flatnonzero(screening.summit):
        left_out[stations[index].id] = say("a summit: higher and windier than its neighbours")
    for index in np.flatnonzero(screening.out_of_line):
        left_out[stations[index].id] = say("far out of line with its neighbours")

    surface = Surface(network[used], choose_recipe(network[used]))
    used_ids = [stations[index].id for index in np.flatnonzero(used)]
    return StationField(
        left_out=left_out,
        surface=surface,
        reach_km=_reach_km(network[used]),
        shared_years=_shared_years(network[used], maxima_ms[used_ids].to_numpy()),
        validation=validate(network, used),
        notes=_notes(settings, surface, [station_id for station_id, reason in left_out.items() if reason]),
    )


def _is_near(settings: Map, station: MapStation) -> bool:
    west, south, east, north = settings.bounds
    margin_deg = MARGIN_KM / KM_PER_DEGREE
    sideways_deg = margin_deg / max(np.cos(np.radians(station.latitude)), 0.05)
    return bool(
        south - margin_deg <= station.latitude <= north + margin_deg
        and west - sideways_deg <= station.longitude <= east + sideways_deg
    )


def _too_few(count: int) -> NoField:
    return NoField(
        say(
            "it needs {least} representative stations with coordinates and a fit, and has {n}",
            least=LEAST_STATIONS,
            n=count,
        )
    )


def _network_of(stations: Sequence[MapStation]) -> Network:
    sites = Sites.at(
        np.array([station.latitude for station in stations]),
        np.array([station.longitude for station in stations]),
        np.array([station.elevation_m for station in stations], float),
    )
    return Network(
        sites.position_km,
        sites.inland_km,
        sites.elevation_m,
        mean_ms=np.array([station.mean_ms for station in stations]),
        dispersion=np.array([station.dispersion for station in stations]),
        years=np.array([station.years for station in stations], float),
    )


def _reach_km(network: Network) -> float:
    """2.5 times the median distance from a station to its nearest neighbour, held between 50 and 250 km."""
    distance_km, _ = KDTree(network.position_km).query(network.position_km, 2)
    spacing_km = np.median(np.asarray(distance_km)[:, 1])
    return float(np.clip(REACH_OVER_SPACING * spacing_km, LEAST_REACH_KM, MOST_REACH_KM))


def _shared_years(network: Network, maxima_ms: Floats) -> float:
    """n / rho, for records of median length n whose maxima have the correlation rho with their neighbours'.

    However many such stations are averaged, a share rho of one record's sampling variance remains.
    """
    _, nearest = KDTree(network.position_km).query(network.position_km, LEAST_STATIONS)
    clusters = np.asarray(nearest)[:: max(1, len(network) // _CLUSTERS)]
    correlation = float(np.mean([mean_correlation(maxima_ms[:, cluster]) for cluster in clusters]))
    return float(np.median(network.years) / max(correlation, 1e-3))


def _notes(settings: Map, surface: Surface, left_out_ids: list[str]) -> list[Note]:
    notes = []
    if left_out_ids:
        notes.append(
            warning(
                "These stations do not represent their surroundings, and are left out "
                "of the map. It does not hold at such sites: {stations}.",
                stations=", ".join(left_out_ids),
            )
        )
    if "elevation" in surface.recipe.covariates:
        notes.append(
            info(
                "Elevation is a covariate. Grid nodes take that of nearby "
                "stations; give a place its own for a better figure."
            )
        )
    if "distance to the coast" in surface.recipe.covariates and settings.resolution_deg > _SHORE_DEG:
        notes.append(warning("At the shore, speeds rise faster than this grid shows. Enter a coastal site as a place."))
    return notes
