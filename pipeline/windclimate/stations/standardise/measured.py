"""Measured roughness and gust curves, in place of the standard ones."""

import datetime as dt
from collections.abc import Mapping

import numpy as np

from windclimate.catalog.model import Period, Station
from windclimate.common.arrays import Floats
from windclimate.common.averaging import REFERENCE_GUST_S, REFERENCE_HEIGHT_M
from windclimate.common.errors import InputError
from windclimate.records.record import Record
from windclimate.records.series import Origin, Series
from windclimate.stations.quality.control import check
from windclimate.stations.standardise.factors import GustCurve
from windclimate.stations.standardise.setting import LONGEST_MEAN_S, Setting, history_of, setting_after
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
        by_sector_m = _roughness_from_gusts(station, origins)
        overall_m = _geometric_mean(by_sector_m[by_sector_m > 0])
    else:
        by_sector_m = towers[station.roughness_from].sector_roughness_m
        overall_m = towers[station.roughness_from].roughness_m
    if not overall_m > 0:
        raise InputError(
            f"Station '{station.id}': roughness_from = "
            f'"{station.roughness_from}" gives no physical roughness. It '
            "needs a tower with a profile, or complete gusts and means with "
            "directions, an hour apart or less. Or remove the key."
        )
    return np.where(by_sector_m > 0, by_sector_m, overall_m)


def _geometric_mean(roughness_m: Floats) -> float:
    return float(np.exp(np.log(roughness_m).mean())) if len(roughness_m) else np.nan


def with_roughness(station: Station, sector_roughness_m: Floats) -> Station:
    """The station with this roughness through the last period of its history."""
    history = history_of(station)
    start = history[-1].start if history else dt.date.min
    measured = Period(start=start, roughness_m=sector_roughness_m.tolist())
    return station.model_copy(update={"history": [*history, measured]})


def _roughness_from_gusts(station: Station, origins: list[Origin]) -> Floats:
    """From the station's last period, and the files that were measured as its newest was."""
    history = history_of(station)
    complete = [origin for origin in origins if _has_gust_factors(origin.record)]
    if not complete:
        return np.full(SECTORS, np.nan)
    latest = max(complete, key=lambda origin: origin.record.data["time"].max())
    setting = setting_after(history, latest)
    height_m = setting.height_m or REFERENCE_HEIGHT_M
    gust_s = setting.gust_s or REFERENCE_GUST_S
    alike = [origin for origin in complete if _same_instrument(setting_after(history, origin), setting)]
    series = check(Series.join(alike), station.review).clean
    step_s = float(np.median(series.step_s))
    mean_s = setting.mean_s or step_s
    mean_matches_gust = latest.record.peak_means or mean_s == step_s  # both are of the same stretch of time
    if not (mean_matches_gust and gust_s < mean_s <= LONGEST_MEAN_S):
        return np.full(SECTORS, np.nan)
    if history:
        series = series.where(series.data["time"] >= np.datetime64(history[-1].start))
    data = series.data
    return roughness_by_sector(data["gust_ms"], data["mean_ms"], data["direction_deg"], height_m, gust_s, mean_s)


def _has_gust_factors(record: Record) -> bool:
    """Sparse gusts cannot serve, since only the large ones are reported; nor can means that may be false."""
    has_rows = record.kind == "series" and len(record.data["time"]) > 0
    return has_rows and not record.sparse_gusts and not record.unchecked_means


def _same_instrument(one: Setting, other: Setting) -> bool:
    return (one.height_m, one.gust_s, one.mean_s) == (other.height_m, other.gust_s, other.mean_s)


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
