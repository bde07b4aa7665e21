"""From speeds as measured to the reference speed: the 3 s gust at 10 m over open terrain."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.common.arrays import Floats, sector_of
from windclimate.common.averaging import (
    REFERENCE_GUST_S,
    REFERENCE_HEIGHT_M,
    REFERENCE_ROUGHNESS_M,
    averaging_factor,
    interpolate_curve,
)
from windclimate.common.errors import InputError
from windclimate.common.notes import Note, assumption, warning
from windclimate.records.series import Origin, Series
from windclimate.stations.quality.finding import Quantity
from windclimate.stations.standardise.exposure import EXPOSURE_METHODS

GustCurve = dict[float, float]
_SPARSEST_MEANS_S = 3 * 3600
_LEAST_HEIGHT_OVER_ROUGHNESS = 5


@dataclass(frozen=True)
class Setting:
    """How the wind was measured. None is "not stated"."""

    height_m: float | None
    roughness_m: tuple[float, ...] | None  # by sector, clockwise from north
    gust_s: float | None
    mean_s: float | None


@dataclass(frozen=True)
class Factors:
    """Averaging, height and terrain factors by row, shaped (3, rows); NaN where a value cannot be converted."""

    values: Floats
    notes: list[Note]

    @property
    def total(self) -> Floats:
        return np.asarray(self.values.prod(axis=0))


def reference_factors(
    series: Series, quantity: Quantity, station: Station, analysis: Analysis, gust_curve: GustCurve | None = None
) -> Factors:
    """The factors for each of the series' gusts or means, under the station's dated history."""
    history = sorted(station.history, key=lambda period: period.start)
    starts = np.array([period.start for period in history], "datetime64[s]")
    # A maximum with no date is judged at the middle of its year.
    time = series.data["time"]
    undated = bool(series.undated.all())
    middle = np.timedelta64(round(182 + 30.4 * (series.season_start_month - 1)) * undated, "D")
    periods = np.searchsorted(starts, time + middle, side="right")
    groups = series.data["origin"] * (len(history) + 1) + periods
    present = ~np.isnan(series.data[f"{quantity}_ms"])
    values = np.full((3, len(time)), np.nan)
    notes: list[Note] = []
    for group in np.flatnonzero(np.bincount(groups[present])):
        origin, passed = series.origins[group // (len(history) + 1)], history[: group % (len(history) + 1)]
        setting = _setting_of(origin)
        for period in passed:
            roughness = tuple(period.roughness_m) if period.roughness_m else setting.roughness_m
            setting = Setting(
                period.height_m or setting.height_m, roughness, period.gust_s or setting.gust_s, setting.mean_s
            )
        notes += [
            warning(
                "The column '{column}' seems to state {key}. It is not read: give it in a catalog.",
                column=column,
                key=key,
            )
            for key, column in origin.record.hints.items()
            if getattr(setting, key) is None
        ]
        rows = np.flatnonzero(groups == group)
        step_s = int(np.median(series.step_s[rows]))
        averaging_s = _averaging_s(quantity, setting, origin, step_s, notes)
        if averaging_s is not None:
            values[0, rows] = averaging_factor(averaging_s, REFERENCE_GUST_S, analysis.averaging_method)
            if gust_curve:  # the site's own curve gives the site's gust, which then moves as gusts do
                values[0, rows], averaging_s = _by_measured_curve(gust_curve, averaging_s), REFERENCE_GUST_S
            direction = series.data["direction_deg"][rows]
            values[1:, rows] = _exposure(setting, averaging_s, direction, station, analysis, notes)
    return Factors(values, notes)


def _by_measured_curve(curve: GustCurve, averaging_s: float) -> float:
    """Beyond the measured curve's ends, Durst's carries on."""
    end_s = min(max(averaging_s, min(curve)), max(curve))
    return averaging_factor(averaging_s, end_s) * curve[REFERENCE_GUST_S] / interpolate_curve(curve, end_s)


def _setting_of(origin: Origin) -> Setting:
    source, record = origin.source, origin.record
    roughness = None if source.roughness_m is None else (source.roughness_m,)
    return Setting(source.height_m or record.height_m, roughness, source.gust_s, record.mean_s or source.mean_s)


def _averaging_s(quantity: Quantity, setting: Setting, origin: Origin, step_s: int, notes: list[Note]) -> float | None:
    if quantity == "gust":
        if setting.gust_s is None:
            notes.append(assumption("The gust duration is not stated; 3 s is assumed (gust_s)."))
        return setting.gust_s or REFERENCE_GUST_S
    if (setting.mean_s or 0) > 3600 or not (origin.record.peak_means or step_s <= _SPARSEST_MEANS_S):
        notes.append(warning("The means span more than an hour or lie more than 3 h apart, so they give no gusts."))
        return None
    if setting.mean_s is None:
        mean_s = step_s if 60 <= step_s <= 3600 and not origin.record.sparse_gusts else 600
        notes.append(
            assumption("The means' averaging time is not stated; {seconds} s is assumed (mean_s).", seconds=mean_s)
        )
        return mean_s
    return setting.mean_s


def _exposure(
    setting: Setting, averaging_s: float, direction_deg: Floats, station: Station, analysis: Analysis, notes: list[Note]
) -> Floats:
    if setting.height_m is None:
        notes.append(assumption("The anemometer's height is not stated; 10 m is assumed (height_m)."))
    if setting.roughness_m is None:
        notes.append(assumption("The terrain is not stated; open terrain, 0.03 m, is assumed (roughness_m)."))
    height_m, sectors = setting.height_m or REFERENCE_HEIGHT_M, setting.roughness_m or (REFERENCE_ROUGHNESS_M,)
    if height_m < _LEAST_HEIGHT_OVER_ROUGHNESS * max(sectors):
        raise InputError(
            f"Station '{station.id}': at {height_m:g} m the anemometer is among the obstacles of a {max(sectors):g} m "
            "roughness length, where no profile holds. Check height_m and roughness_m in the catalog."
        )
    method = EXPOSURE_METHODS[analysis.exposure_method]
    by_sector = np.array([method(height_m, roughness_m, averaging_s) for roughness_m in sectors]).round(12)
    if len(sectors) == 1:
        return by_sector.T
    sector = sector_of(direction_deg, len(sectors))
    if (sector < 0).any():
        notes.append(assumption("Speeds without a direction take the sector that raises them most."))
    return np.asarray(by_sector[np.where(sector < 0, by_sector.prod(axis=1).argmax(), sector)].T)
