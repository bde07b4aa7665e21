"""Look a design speed up in a release."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from windclimate.common.averaging import REFERENCE_GUST_S, averaging_factor
from windclimate.common.curve import HazardCurve
from windclimate.common.errors import InputError, suggest
from windclimate.common.notes import say
from windclimate.common.other_winds import CYCLONES_TOO_LOW, below_other_winds
from windclimate.warehouse.point import NearStation, nearest_stations, point_curve
from windclimate.warehouse.release import Release, curve_from_rows

Where = str | tuple[float, float]  # a site's id, or latitude and longitude


@dataclass(frozen=True)
class DesignSpeed:
    """A speed at 10 m over open terrain, with its 95 % interval.

    `legal_ms` holds, by code, the legal speed for the same return period and averaging time.
    """

    speed_ms: float
    lower_ms: float
    upper_ms: float
    return_period_yr: float
    averaging_s: float
    model: str
    basis: str
    legal_ms: dict[str, float]
    nearest_stations: list[NearStation]
    warnings: list[str]
    synthetic: bool


def where_of(site: str | None, latitude: float | None, longitude: float | None) -> Where:
    if site is not None and latitude is None and longitude is None:
        return str(site)
    if site is None and latitude is not None and longitude is not None:
        return latitude, longitude
    raise InputError("Say where, in one way: a site (--site), or a latitude and a longitude (--lat and --lon).")


def curve_at(release: Release, where: Where) -> HazardCurve:
    if not isinstance(where, str):
        return point_curve(release, *where)[0]
    site_row(release, where)
    return site_curve(release.table("return_curves"), where)


def look_up(release: Release, where: Where, return_period_yr: float, averaging_s: float) -> DesignSpeed:
    factor = averaging_factor(
        REFERENCE_GUST_S, averaging_s, release.manifest["settings"]["analysis"]["averaging_method"]
    )
    notes, legal_ms, nearest = release.table("notes"), {}, []
    if isinstance(where, str):
        row, legal, subjects = site_row(release, where), legal_speeds(release, where), subjects_of(release, where)
        curve = site_curve(release.table("return_curves"), where)
        model, basis, speeds = str(row.model), str(row.basis), release.table("design_speeds")
        too_low, only_cyclones = bool(speeds.other_winds_govern[speeds.site_id == where].all()), model == "cyclones"
        by_code = legal[legal.return_period_yr == return_period_yr].groupby("code").speed_ms.max()
        legal_ms = {str(code): float(speed_ms) * factor for code, speed_ms in by_code.items()}
    else:
        curve, nodes = point_curve(release, *where)
        subjects, nearest = subjects_of(release, None, nodes.map_id.iloc[0]), nearest_stations(release, *where)
        model, basis = "map", say("the grid of map {map}", map=nodes.map_id.iloc[0])
        too_low = bool(nodes.groupby(["latitude", "longitude"]).other_winds_govern.all().any())
        only_cyclones = bool(nodes.station_ms.isna().any())
    speed, lower, upper = (factor * speed_ms for speed_ms in curve.level(return_period_yr))
    too_low |= only_cyclones and bool(below_other_winds(speed / factor, return_period_yr))
    warnings = notes.text[notes.subject_id.isin(subjects) & (notes.kind == "warning")].tolist()
    warnings += [CYCLONES_TOO_LOW] * (too_low and CYCLONES_TOO_LOW not in warnings)
    synthetic = release.manifest["synthetic"]
    return DesignSpeed(
        speed, lower, upper, return_period_yr, averaging_s, model, basis, legal_ms, nearest, warnings, synthetic
    )


def subjects_of(release: Release, site_id: str | None, map_id: str | None = None) -> list[str]:
    """Everything whose notes bear on a site, or on a point of a map: itself, the map, and the sources behind them."""
    places, stations, mapped, files = map(release.table, ("places", "stations", "map_stations", "station_files"))
    maps = list(filter(None, [map_id, *places.map_id[places.site_id == site_id].dropna()]))
    members = [
        site_id,
        *stations.station_id[stations.region_id == site_id],
        *mapped.station_id[mapped.map_id.isin(maps)],
    ]
    sources = files.source_id[files.station_id.isin(members)].unique()
    counts_cyclones = site_id in set(release.table("hazard_parts").site_id)
    settings = release.manifest["settings"].get("map", [])
    tracks = [name for own in settings if counts_cyclones or own["id"] in maps for name in own["cyclones"]]
    return list(filter(None, [site_id, *maps, *sources, *tracks]))


def site_curve(curves: pd.DataFrame, site_id: str) -> HazardCurve:
    own = curves[curves.site_id == site_id]
    return curve_from_rows(own)


def site_row(release: Release, site_id: str) -> "pd.Series[Any]":
    """One of a site's rows of design_speeds."""
    speeds, stations = release.table("design_speeds"), release.table("stations").set_index("station_id")
    if len(rows := speeds[speeds.site_id == site_id]):
        return rows.iloc[0]
    if site_id in stations.index:
        raise InputError(f"Station '{site_id}' has no design speed: {stations.reason[site_id]}.")
    if site_id in set(release.table("places").site_id):
        raise InputError(
            f"Place '{site_id}' has no design speed: no map covers it. Check its coordinates, and the maps."
        )
    names = pd.concat([stations["name"], release.table("places").set_index("site_id")["name"]])
    named = names.index[names.str.casefold() == site_id.casefold()]
    remedy = f"That is the name of '{named[0]}'." if len(named) else suggest(site_id, speeds.site_id.unique())
    raise InputError(f"No site '{site_id}' has a design speed. {remedy}")


def legal_speeds(release: Release, site_id: str) -> pd.DataFrame:
    zones = release.table("site_zones")
    return zones[zones.site_id == site_id].merge(release.table("code_speeds"), on=["code", "zone"])
