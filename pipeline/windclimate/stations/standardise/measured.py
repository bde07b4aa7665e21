"""Measured roughness and gust curves, in place of the standard ones."""

import datetime as dt
from collections.abc import Mapping

import numpy as np

from windclimate.catalog.model import Period, Station
from windclimate.common.arrays import Floats
from windclimate.common.averaging import REFERENCE_GUST_S, REFERENCE_HEIGHT_M
from windclimate.common.errors import InputError
from windclimate.records.series import Origin, Series
from windclimate.stations.quality.control import check
from windclimate.stations.standardise.factors import GustCurve
from windclimate.towers.exposure import MeasuredExposure
from windclimate.towers.gusts import SECTORS, roughness_by_sector

OWN_GUSTS = "gusts"  # the value of `roughness_from` that names no tower


def measured_roughness_m(
    station: Station, origins: list[Origin], towers: Mapping[str, MeasuredExposure]
) -> Floats | None:
    """By sector, the roughness that `roughness_from` names. A sector without one takes that of all directions."""
    if station.roughness_from is None:
        return None
    if station.roughness_from == OWN_GUSTS:
        by_sector = _roughness_from_gusts(station, origins)
        measured = by_sector[by_sector > 0]
        overall = float(np.exp(np.log(measured).mean())) if len(measured) else np.nan
    else:
        by_sector = towers[station.roughness_from].sector_roughness_m
        overall = towers[station.roughness_from].roughness_m
    if not overall > 0:
        raise InputError(
            f"Station '{station.id}': roughness_from = "
            f'"{station.roughness_from}" gives no physical roughness. It '
            "needs a tower with a profile, or complete gusts and means with "
            "directions, an hour apart or less. Or remove the key."
        )
    return np.where(by_sector > 0, by_sector, overall)


def with_roughness(station: Station, sector_roughness_m: Floats) -> Station:
    """The station with this roughness through the last period of its history."""
    history = sorted(station.history, key=lambda period: period.start)
    start = history[-1].start if history else dt.date.min
    measured = Period(start=start, roughness_m=sector_roughness_m.tolist())
    return station.model_copy(update={"history": [*history, measured]})


def _roughness_from_gusts(station: Station, origins: list[Origin]) -> Floats:
    """From the station's last period. Sparse gusts cannot serve: only the large ones are reported."""
    history = sorted(station.history, key=lambda period: period.start)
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


def measured_gust_curve(station: Station, towers: Mapping[str, MeasuredExposure]) -> GustCurve | None:
    """The gust factors that `gust_curve_from` names, by duration."""
    if station.gust_curve_from is None:
        return None
    tower = towers[station.gust_curve_from]
    if not len(tower.gust_s):
        raise InputError(
            f"Station '{station.id}': gust_curve_from = "
            f'"{station.gust_curve_from}" gives no curve. It needs at '
            "least 10 min of samples, 3 s apart or less. Or remove the key."
        )
    return dict(zip(tower.gust_s.tolist(), tower.gust_factor.tolist(), strict=True))
