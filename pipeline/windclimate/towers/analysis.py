"""Records of the wind's structure as table rows."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import sector_centres
from windclimate.common.averaging import REFERENCE_GUST_S, REFERENCE_HEIGHT_M
from windclimate.records.series import LazyRecord
from windclimate.towers.exposure import MeasuredExposure
from windclimate.towers.fast import add_samples
from windclimate.towers.gusts import SECTORS
from windclimate.towers.mast import assemble
from windclimate.towers.profiles import add_profiles, add_reconstruction
from windclimate.towers.reviews import reviewed
from windclimate.towers.turbulence import add_mast_turbulence
from windclimate.warehouse.tables import Tables

KINDS = ("tower", "samples", "exponents")


@dataclass(frozen=True)
class TowerResult:
    exposure: MeasuredExposure
    tables: Tables


def analyse_tower(station: Station, records: list[LazyRecord]) -> TowerResult:
    tables = Tables()
    _analyse_structure(station, records, tables)
    measured = tables.table("profiles").set_index("sector_deg").roughness_m
    by_sector = measured.reindex(sector_centres(SECTORS)).to_numpy(float)
    rows = tables.table("gust_factors").dropna(subset="block_gust_factor")
    rows = rows[rows.mean_s >= 600]
    curve: dict[float, float] = {}
    if (rows.gust_s == REFERENCE_GUST_S).any():  # of the longest interval, at the level nearest 10 m
        rows = rows[rows.mean_s == rows.mean_s.max()]
        distance = (rows.height_m - REFERENCE_HEIGHT_M).abs().fillna(0)
        factors = rows[distance == distance.min()].groupby("gust_s").gust_factor.mean().cummin()
        curve = dict(zip(factors.index.tolist(), factors.tolist(), strict=True)) | {float(rows.mean_s.max()): 1.0}
    overall = float(measured[measured.index.isna()].mean())
    return TowerResult(
        MeasuredExposure(overall, by_sector, np.array(list(curve)), np.array(list(curve.values()))), tables
    )


def _analyse_structure(station: Station, parts: list[LazyRecord], tables: Tables) -> None:
    """A station gets one profile: from the logger's statistics, else from fast samples, else from exponents."""
    logged = [part for part in parts if part.kind == "tower"]
    records = [record for part in logged if len((record := reviewed(part, station, tables)).data["time"])]
    tables.note(station.id, [note for record in records for note in record.notes])
    sampled = add_samples(station, [part for part in parts if part.kind == "samples"], tables)
    if records or sampled:
        mast = assemble(records or sampled, station.tower)
        if records:
            add_mast_turbulence(station, mast, logged[0].source, records[0].mean_s, tables)
        tables.note(station.id, mast.notes)
        add_profiles(station, mast, tables)
    elif exponents := [part for part in parts if part.kind == "exponents"]:
        add_reconstruction(station.id, exponents[-1], tables)
