"""Look a design speed up in a release."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from windclimate.averaging import REFERENCE_GUST_S, averaging_factor
from windclimate.errors import InputError, suggest
from windclimate.extremes.risk import Curve

if TYPE_CHECKING:
    from windclimate.publish.warehouse import Warehouse


@dataclass(frozen=True)
class DesignSpeed:
    """A speed at 10 m over open terrain.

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
    warnings: list[str]
    synthetic: bool


def look_up(release: "Warehouse", site_id: str, return_period_yr: float, averaging_s: float) -> DesignSpeed:
    factor = averaging_factor(
        REFERENCE_GUST_S, averaging_s, release.manifest["settings"]["analysis"]["averaging_method"]
    )
    rows = site_rows(release, site_id)
    speed, lower, upper = (
        factor * site_curve(release.table("return_curves"), site_id).levels(return_period_yr)
    ).tolist()
    nearest = rows.iloc[int((rows.return_period_yr - return_period_yr).abs().argmin())]
    notes, legal = release.table("notes"), legal_speeds(release, site_id)
    by_code = legal[legal.return_period_yr == return_period_yr].groupby("code").speed_ms.max()
    return DesignSpeed(
        speed,
        lower,
        upper,
        return_period_yr,
        averaging_s,
        str(nearest.model),
        str(nearest.basis),
        {str(code): float(legal_ms) * factor for code, legal_ms in by_code.items()},
        notes.text[(notes.subject_id == site_id) & (notes.kind == "warning")].tolist(),
        release.manifest["synthetic"],
    )


def site_curve(curves: pd.DataFrame, site_id: str) -> Curve:
    own = curves[curves.site_id == site_id]
    return Curve(own.return_period_yr.to_numpy(float), own[["speed_ms", "lower_ms", "upper_ms"]].to_numpy(float).T)


def site_rows(release: "Warehouse", site_id: str) -> pd.DataFrame:
    """A site's reference speeds, by return period."""
    speeds = release.table("design_speeds")
    rows = speeds[(speeds.site_id == site_id) & (speeds.averaging_s == REFERENCE_GUST_S)]
    if len(rows):
        return rows
    stations = release.table("stations").set_index("station_id")
    if site_id in stations.index:
        raise InputError(f"Station '{site_id}' has no design speed: {stations.reason[site_id]}.")
    raise InputError(f"No site '{site_id}' has a design speed. {suggest(site_id, speeds.site_id.unique())}")


def legal_speeds(release: "Warehouse", site_id: str) -> pd.DataFrame:
    zones = release.table("site_zones")
    return zones[zones.site_id == site_id].merge(release.table("code_speeds"), on=["code", "zone"])
