"""Look a design speed up in a release."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from windclimate.averaging import REFERENCE_GUST_S, averaging_factor
from windclimate.errors import InputError, suggest
from windclimate.extremes.laws import return_level

if TYPE_CHECKING:
    from windclimate.publish.warehouse import Warehouse


@dataclass(frozen=True)
class DesignSpeed:
    """A speed at 10 m over open terrain. The interval is None for a return period that was not published.

    `legal_ms` holds, by code, the legal speed for the same return period and averaging time.
    """

    speed_ms: float
    lower_ms: float | None
    upper_ms: float | None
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
    exact = rows[rows.return_period_yr == return_period_yr]
    if len(exact):
        speed, lower, upper = (float(exact[name].iloc[0]) * factor for name in ("speed_ms", "lower_ms", "upper_ms"))
        levels: tuple[float, float | None, float | None] = (speed, lower, upper)
        basis = str(exact.basis.iloc[0])
    else:
        levels = (_from_fit(release, rows, return_period_yr) * factor, None, None)
        basis = "computed from the published fit, since this return period was not published"
    notes = release.table("notes")
    legal = legal_speeds(release, site_id)
    by_code = legal[legal.return_period_yr == return_period_yr].groupby("code").speed_ms.max()
    return DesignSpeed(
        *levels,
        return_period_yr,
        averaging_s,
        str(rows.model.iloc[0]),
        basis,
        {str(code): float(speed) * factor for code, speed in by_code.items()},
        notes.text[(notes.subject_id == site_id) & (notes.kind == "warning")].tolist(),
        release.manifest["synthetic"],
    )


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


def _from_fit(release: "Warehouse", rows: pd.DataFrame, return_period_yr: float) -> float:
    site, fits = rows.iloc[0], release.table("fits")
    fit = fits[(fits.station_id == site.site_id) & (fits.model == site.model)]
    law = fit[["location_ms", "scale_ms", "shape_xi"]].dropna().to_numpy()
    if not len(law) or not 1 < return_period_yr <= 10_000:
        raise InputError(
            f"The return period of {return_period_yr:g} years was not published for '{site.site_id}' "
            f"(only {', '.join(map(str, rows.return_period_yr))}). Add it "
            "to return_periods in the catalog, and refresh."
        )
    return float(return_level(law[0], np.array([return_period_yr]))[0])
