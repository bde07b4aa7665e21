"""Look a design speed up in a release."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from windclimate.averaging import REFERENCE_GUST_S, averaging_factor
from windclimate.errors import InputError, suggest
from windclimate.extremes.risk import Curve
from windclimate.notes import CYCLONES_TOO_LOW, say
from windclimate.publish.point import NearStation, nearest_stations, point_curve

if TYPE_CHECKING:
    from windclimate.publish.warehouse import Warehouse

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


def curve_at(release: "Warehouse", where: Where) -> Curve:
    if not isinstance(where, str):
        return point_curve(release, *where)[1]
    site_row(release, where)
    return site_curve(release.table("return_curves"), where)


def look_up(release: "Warehouse", where: Where, return_period_yr: float, averaging_s: float) -> DesignSpeed:
    factor = averaging_factor(
        REFERENCE_GUST_S, averaging_s, release.manifest["settings"]["analysis"]["averaging_method"]
    )
    speed, lower, upper = (factor * curve_at(release, where).levels(return_period_yr)).tolist()
    notes, legal_ms, nearest = release.table("notes"), {}, []
    if isinstance(where, str):
        row, legal, subjects = site_row(release, where), legal_speeds(release, where), subjects_of(release, where)
        model, basis, too_low = str(row.model), str(row.basis), bool(row.other_winds_govern)
        by_code = legal[legal.return_period_yr == return_period_yr].groupby("code").speed_ms.max()
        legal_ms = {str(code): float(speed_ms) * factor for code, speed_ms in by_code.items()}
    else:
        map_id, _, too_low = point_curve(release, *where)
        subjects, nearest = [map_id], nearest_stations(release, *where)
        model, basis = "map", say("the grid of map {map}", map=subjects[0])
    warnings = notes.text[notes.subject_id.isin(subjects) & (notes.kind == "warning")].tolist()
    warnings += [CYCLONES_TOO_LOW] * (too_low and CYCLONES_TOO_LOW not in warnings)
    synthetic = release.manifest["synthetic"]
    return DesignSpeed(
        speed, lower, upper, return_period_yr, averaging_s, model, basis, legal_ms, nearest, warnings, synthetic
    )


def subjects_of(release: "Warehouse", site_id: str) -> list[str]:
    """The site, its map and its sources: everything whose notes bear on it."""
    places, files = release.table("places"), release.table("station_files")
    return [site_id, *places.map_id[places.site_id == site_id], *files.source_id[files.station_id == site_id]]


def site_curve(curves: pd.DataFrame, site_id: str) -> Curve:
    own = curves[curves.site_id == site_id]
    return Curve(own.return_period_yr.to_numpy(float), own[["speed_ms", "lower_ms", "upper_ms"]].to_numpy(float).T)


def site_row(release: "Warehouse", site_id: str) -> "pd.Series[Any]":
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


def legal_speeds(release: "Warehouse", site_id: str) -> pd.DataFrame:
    zones = release.table("site_zones")
    return zones[zones.site_id == site_id].merge(release.table("code_speeds"), on=["code", "zone"])
