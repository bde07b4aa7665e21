"""The part of a map that comes from stations, with its validation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from windclimate.catalog.model import Map
from windclimate.common.arrays import Z95, Floats
from windclimate.common.geography.sphere import KM_PER_DEGREE
from windclimate.common.notes import info, say, warning
from windclimate.hazard.maps.network import Network, Sites, unrepresentative
from windclimate.hazard.maps.surface import Surface, choose_recipe, levels
from windclimate.hazard.maps.validation import inverse_distance, leave_one_out
from windclimate.hazard.regions.pooling import mean_correlation
from windclimate.warehouse.tables import Tables

LEAST_STATIONS = 6
MOST_STATIONS = 5000  # the kriging system is dense
REACH_KM = (50.0, 250.0)  # within these, 2.5 times the usual distance between stations
_MARGIN_KM = 100.0
_SHORE_DEG = 0.05
_V50 = np.array([50.0])


@dataclass(frozen=True)
class StationField:
    ids: list[str]
    surface: Surface
    reach_km: float
    shared_years: float  # the record length whose sampling error all stations share, since they see the same storms

    def levels(self, sites: Sites, periods: Floats) -> Floats:
        """Shaped (3, sites, periods); NaN out of reach of the stations."""
        near = np.asarray(KDTree(self.surface.network.position).query(sites.position)[0] <= self.reach_km)
        found = np.full((3, len(sites), len(periods)), np.nan)
        found[:, near] = levels(self.surface.estimate(sites[near]), periods, self.shared_years)
        return found


def station_field(
    settings: Map, laws: pd.DataFrame, maxima: pd.DataFrame, tables: Tables
) -> tuple[StationField | None, dict[str, object]]:
    """The field, if there can be one, and its columns of `maps`. `laws` has a row for each fitted, located station."""
    west, south, east, north = settings.bounds
    margin = _MARGIN_KM / KM_PER_DEGREE
    sideways = margin / np.maximum(np.cos(np.radians(laws.latitude)), 0.05)
    laws = laws[
        laws.latitude.between(south - margin, north + margin) & laws.longitude.between(west - sideways, east + sideways)
    ]
    if len(laws) > MOST_STATIONS:
        return None, {
            "reason": say("it has {n} stations, and one map takes at most {most}", n=len(laws), most=MOST_STATIONS)
        }
    too_few = say(
        "it needs {least} representative stations with coordinates and a fit, and has {n}",
        least=LEAST_STATIONS,
        n="{n}",
    )
    if len(laws) < LEAST_STATIONS:
        return None, {"reason": too_few.format(n=len(laws))}
    sites = Sites.at(*(laws[name].to_numpy(float) for name in ("latitude", "longitude", "elevation_m")))
    own = (laws[name].to_numpy(float) for name in ("mean_ms", "dispersion", "years"))
    network = Network(sites.position, sites.inland_km, sites.elevation_m, *own)
    summit, odd = unrepresentative(network)
    used = ~(summit | odd)
    if used.sum() < LEAST_STATIONS:
        return None, {"reason": too_few.format(n=used.sum())}
    surface, ids = Surface(network[used], choose_recipe(network[used])), laws.index[used].tolist()
    distance, nearest = map(np.asarray, KDTree(network.position[used]).query(network.position[used], LEAST_STATIONS))
    clusters = nearest[:: max(1, len(nearest) // 50)]
    correlation = np.mean([mean_correlation(maxima[[ids[at] for at in cluster]].to_numpy()) for cluster in clusters])
    reach_km = float(np.clip(2.5 * np.median(distance[:, 1]), *REACH_KM))
    field = StationField(ids, surface, reach_km, float(np.median(network.years[used]) / max(float(correlation), 1e-3)))
    reasons = [
        say("a summit: higher and windier than its neighbours")
        if high
        else say("far out of line with its neighbours")
        if out
        else None
        for high, out in zip(summit, odd, strict=True)
    ]
    scores = _validate(settings.id, laws.index.tolist(), network, reasons, tables)
    notes = (
        [
            warning(
                "These stations do not represent their surroundings, and are left out "
                "of the map. It does not hold at such sites: {stations}.",
                stations=", ".join(laws.index[~used]),
            )
        ]
        if not used.all()
        else []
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
    tables.note(settings.id, notes)
    return field, {"n": len(ids), "covariates": ", ".join(surface.recipe.covariates), "reach_km": reach_km, **scores}


def _validate(
    map_id: str, ids: list[str], network: Network, reasons: list[str | None], tables: Tables
) -> dict[str, float]:
    estimate, used = leave_one_out(network), np.array([reason is None for reason in reasons])
    predicted, lower, upper = levels(estimate, _V50, network.years)[..., 0]
    observed = network.v50_ms
    inside = (lower <= observed) & (observed <= upper)
    speed, _, noisy = levels(estimate * np.array([[1], [0], [1], [0]]), _V50, network.years)[..., 0]
    noise = speed * np.log(noisy / speed) / Z95
    tables.add(
        "map_stations",
        map_id=map_id,
        station_id=ids,
        used=used,
        reason=reasons,
        n=network.years.astype(int),
        observed_ms=observed,
        predicted_ms=predicted,
        lower_ms=lower,
        upper_ms=upper,
        inside=inside,
    )

    def rms(values: Floats) -> float:
        return float(np.sqrt(np.mean(values**2)))

    return {
        "rmse_ms": rms((predicted - observed)[used]),
        "inverse_distance_rmse_ms": rms(inverse_distance(network[used]) - observed[used]),
        "noise_ms": rms(noise[used]),
        "coverage": float(inside[used].mean()),
    }
