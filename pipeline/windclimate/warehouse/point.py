"""A point's speeds, from the grid of the first map that covers it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windclimate.common.curve import HazardCurve
from windclimate.common.errors import InputError
from windclimate.common.geography.sphere import arc_km, position_km
from windclimate.warehouse.release import Release, curve_from_rows

_NEAREST = 3


@dataclass(frozen=True)
class NearStation:
    station_id: str
    distance_km: float


def point_curve(release: Release, latitude: float, longitude: float) -> tuple[HazardCurve, pd.DataFrame]:
    """A curve that is bilinear between the nodes around the point, and those nodes' rows."""
    grid, maps = release.table("grid"), release.manifest["settings"].get("map", [])
    for settings in maps:
        (west, south, east, north), step = settings["bounds"], settings["resolution_deg"]
        if not (south <= latitude <= north and west <= longitude <= east):
            continue
        nodes = grid[grid.map_id == settings["id"]]
        along = [
            (1 - (nodes[name] - value).abs() / step).clip(lower=0)
            for name, value in (("latitude", latitude), ("longitude", longitude))
        ]
        weight = along[0] * along[1]
        nodes, weight = nodes[weight > 1e-9], weight[weight > 1e-9]
        if len(nodes):
            sums = nodes[["speed_ms", "lower_ms", "upper_ms"]].mul(weight, axis=0).groupby(nodes.return_period_yr).sum()
            curve = curve_from_rows((sums / (weight.sum() / len(sums))).reset_index())
            return curve, nodes
    where = "; ".join(f"{settings['id']}: west, south, east, north = {settings['bounds']}" for settings in maps)
    remedy = (
        f"It is outside the maps or their outlines, or too far from any station ({where})."
        if maps
        else "Add a [[map]] to the catalog."
    )
    raise InputError(f"No map gives a speed at latitude {latitude:g}, longitude {longitude:g}. {remedy}")


def nearest_stations(release: Release, latitude: float, longitude: float) -> list[NearStation]:
    stations = release.table("stations").query("status == 'ok'").dropna(subset="latitude")
    here = position_km(np.array([latitude]), np.array([longitude]))
    distance = arc_km(here, position_km(stations.latitude.to_numpy(float), stations.longitude.to_numpy(float)))[0]
    return [NearStation(stations.station_id.iloc[at], float(distance[at])) for at in np.argsort(distance)[:_NEAREST]]
