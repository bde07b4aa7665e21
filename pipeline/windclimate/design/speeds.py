"""The reference speeds of a calculation: typed, or read from a release."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windclimate.common.other_winds import CYCLONES_TOO_LOW
from windclimate.design.case import OutOfRangeError
from windclimate.design.legal import legal_floor
from windclimate.warehouse.lookup import Where, legal_speeds, look_up
from windclimate.warehouse.reading import Warehouse

SERVICE_PERIOD_YR = 10


@dataclass(frozen=True)
class Reference:
    used_ms: float
    estimated_ms: float | None = None
    legal_ms: float | None = None
    notes: tuple[str, ...] = ()


def published(release: Warehouse, where: Where, return_period_yr: float, ignore_legal: bool) -> Reference:
    found = look_up(release, where, return_period_yr, 3)
    table = legal_speeds(release, where) if isinstance(where, str) else release.table("code_speeds")[:0]
    legal = legal_floor(zip(table.return_period_yr, table.speed_ms, strict=True), return_period_yr)
    governs = not ignore_legal and legal > found.speed_ms
    if CYCLONES_TOO_LOW in found.warnings and not governs:
        raise OutOfRangeError(f"V{return_period_yr:g}: {CYCLONES_TOO_LOW} Add stations to the map, or give a speed.")
    notes = ["SYNTHETIC DATA. Not for design."] * found.synthetic + [
        w for w in found.warnings if "legal speed" not in w
    ]
    if len(table) and return_period_yr not in set(table.return_period_yr):
        period = table.return_period_yr[table.speed_ms == legal].min()
        notes.append(f"The law fixes no speed for {return_period_yr:g} years. The legal one here is that of {period}.")
    if legal > found.speed_ms:
        notes.append(
            "The legal speed is above the estimate, and " + ("is used." if governs else "was ignored as asked.")
        )
    return Reference(
        legal if governs else found.speed_ms, found.speed_ms, None if np.isnan(legal) else legal, tuple(notes)
    )


def elevations(stations: pd.DataFrame, places: pd.DataFrame) -> "pd.Series[float]":
    sites = pd.concat([stations.set_index("station_id"), places.set_index("site_id")])
    return sites["elevation_m"].astype(float)
