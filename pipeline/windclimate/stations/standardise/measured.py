"""Measured roughness and gust curves, in place of the standard ones."""

import datetime as dt

import numpy as np

from windclimate.catalog.model import Period, Station
from windclimate.common.arrays import Floats, sector_centres
from windclimate.common.averaging import REFERENCE_GUST_S, REFERENCE_HEIGHT_M
from windclimate.common.errors import InputError
from windclimate.common.notes import info
from windclimate.records.series import Origin, Series
from windclimate.stations.quality.control import check
from windclimate.towers.gusts import SECTORS, roughness_by_sector
from windclimate.warehouse.tables import Tables

OWN_GUSTS = "gusts"


def with_measured_roughness(station: Station, origins: list[Origin], donors: Tables, tables: Tables) -> Station:
    """The station, with the roughness that `roughness_from` names added to its history."""
    if station.roughness_from is None:
        return station
    history = sorted(station.history, key=lambda period: period.start)
    start = history[-1].start if history else dt.date.min
    if station.roughness_from == OWN_GUSTS:
        by_sector = _from_gusts(station, origins, history)
        overall = float(np.exp(np.log(by_sector[by_sector > 0]).mean())) if (by_sector > 0).any() else np.nan
    else:
        profiles = donors.table("profiles")
        measured = profiles[profiles.station_id == station.roughness_from].set_index("sector_deg").roughness_m
        by_sector, overall = (
            measured.reindex(sector_centres(SECTORS)).to_numpy(float),
            measured[measured.index.isna()].mean(),
        )
    if not overall > 0:
        raise InputError(
            f"Station '{station.id}': roughness_from = "
            f'"{station.roughness_from}" gives no physical roughness. It '
            "needs a tower with a profile, or complete gusts and means with "
            "directions, an hour apart or less. Or remove the key."
        )
    by_sector = np.where(by_sector > 0, by_sector, overall)
    tables.add("sector_roughness", station_id=station.id, sector_deg=sector_centres(SECTORS), roughness_m=by_sector)
    span = f"{by_sector.min():.2g} – {by_sector.max():.2g}"
    tables.note(
        station.id,
        [
            info(
                "The roughness is measured, from {origin}: {span} m by sector.",
                origin=station.roughness_from,
                span=span,
            )
        ],
    )
    return station.model_copy(update={"history": [*history, Period(start=start, roughness_m=by_sector.tolist())]})


def _from_gusts(station: Station, origins: list[Origin], history: list[Period]) -> Floats:
    """From the station's last period. Sparse gusts cannot serve: only the large ones are reported."""
    complete = [origin for origin in origins if origin.record.kind == "series" and not origin.record.sparse_gusts]
    if not complete:
        return np.full(SECTORS, np.nan)
    series = check(Series.join(complete), station.review).clean
    record, source = complete[-1].record, complete[-1].source
    step_s = float(np.median(series.step_s))
    mean_s = record.mean_s or source.mean_s or step_s
    height_m = next((p.height_m for p in history[::-1] if p.height_m), source.height_m or REFERENCE_HEIGHT_M)
    gust_s = next((p.gust_s for p in history[::-1] if p.gust_s), source.gust_s or REFERENCE_GUST_S)
    if not gust_s < mean_s <= 3600 or not (record.peak_means or mean_s == step_s):
        return np.full(SECTORS, np.nan)
    data = series.where(series.data["time"] >= np.datetime64(history[-1].start)).data if history else series.data
    return roughness_by_sector(data["gust_ms"], data["mean_ms"], data["direction_deg"], height_m, gust_s, mean_s)


def measured_gust_curve(station: Station, donors: Tables, tables: Tables) -> dict[float, float] | None:
    """The gust factors that `gust_curve_from` names: of its longest interval, at the level nearest 10 m."""
    if station.gust_curve_from is None:
        return None
    rows = donors.table("gust_factors").dropna(subset="block_gust_factor")
    rows = rows[(rows.station_id == station.gust_curve_from) & (rows.mean_s >= 600)]
    if not (rows.gust_s == REFERENCE_GUST_S).any():
        raise InputError(
            f"Station '{station.id}': gust_curve_from = "
            f'"{station.gust_curve_from}" gives no curve. It needs at '
            "least 10 min of samples, 3 s apart or less. Or remove the key."
        )
    rows = rows[rows.mean_s == rows.mean_s.max()]
    distance = (rows.height_m - REFERENCE_HEIGHT_M).abs().fillna(0)
    curve = rows[distance == distance.min()].groupby("gust_s").gust_factor.mean().cummin()
    tables.note(
        station.id,
        [
            info(
                "Averaging times are converted with the gust curve measured at {origin}.",
                origin=station.gust_curve_from,
            )
        ],
    )
    return dict(zip(curve.index.tolist(), curve.tolist(), strict=True)) | {float(rows.mean_s.max()): 1.0}
