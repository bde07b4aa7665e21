"""A checked series as reference speeds."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.common.arrays import Bools, Floats, run_lengths, runs
from windclimate.common.notes import Note, warning
from windclimate.records.series import Series
from windclimate.stations.quality.control import Checked
from windclimate.stations.quality.values import ROUNDING_MS
from windclimate.stations.standardise.factors import GustCurve, reference_factors

_LEAST_GUST_FACTOR = 1.25
_LEAST_SILENT, _USUALLY = 2, 0.9  # strong means in a month, and the share of such that have a gust
_FROZEN_READINGS = 3


@dataclass(frozen=True)
class Reference:
    """One speed for each row of `checked`; NaN where the row gives none."""

    checked: Checked
    speed_ms: Floats
    observed_ms: Floats
    factors: Floats  # averaging, height and terrain, shaped (3, rows)
    from_mean: Bools
    watched: Bools  # rows during which a strong gust would have been recorded
    notes: list[Note]

    @property
    def series(self) -> Series:
        return self.checked.clean


def reference_speeds(
    checked: Checked, station: Station, analysis: Analysis, gust_curve: GustCurve | None = None
) -> Reference:
    series = checked.clean
    gust, mean = series.data["gust_ms"], series.data["mean_ms"]
    of_gusts = reference_factors(checked.raw, "gust", station, analysis, gust_curve)
    from_mean = _rows_from_means(checked)
    factors, notes = of_gusts.values, list(of_gusts.notes)
    if from_mean.any():
        of_means = reference_factors(checked.raw, "mean", station, analysis, gust_curve)
        factors = np.where(from_mean, of_means.values, factors)
        notes += of_means.notes
    observed = np.where(from_mean, mean, gust)
    speed = observed * factors.prod(axis=0)
    if (from_mean & ~np.isnan(speed)).any():
        notes.append(warning("Gusts were converted from means in some or all years. That misses thunderstorm gusts."))
    watched = ~np.isnan(speed) | (series.sparse_gusts & ~np.isnan(mean) & ~_gust_outage(series))
    for finding in checked.findings:
        if finding.rule == "gust-below-mean" and finding.action == "flagged":
            watched[finding.rows] = False
    return Reference(checked, speed, observed, factors, from_mean, watched, notes)


def _gust_outage(series: Series) -> Bools:
    """The months of a sparse record that have no gust, in winds that usually bring one."""
    gusty, mean = series.data["gust_ms"] > 0, series.data["mean_ms"]
    if not (known := gusty & series.sparse_gusts & (mean > 0)).any():
        return np.zeros(len(mean), bool)
    strong, month = mean >= np.median(mean[known]), series.months - series.months[0]
    silent = (np.bincount(month, gusty) == 0) & (np.bincount(month, strong) >= _LEAST_SILENT)
    return np.asarray(silent[month] & (gusty[strong & ~silent[month]].mean() > _USUALLY))


def _rows_from_means(checked: Checked) -> Bools:
    """Means stand in where a source has no gusts at all, and where they show a storm that the gusts missed."""
    series = checked.clean
    gust, mean = series.data["gust_ms"], series.data["mean_ms"]
    reported = (checked.raw.data["gust_ms"] >= 0) & ~((gust == 0) & (mean > ROUNDING_MS))
    with_gusts = {series.origins[at].source.id for at in np.flatnonzero(np.bincount(series.data["origin"][reported]))}
    from_mean = series.per_row([origin.source.id not in with_gusts for origin in series.origins])
    if (lone := ~reported & ~from_mean & ~np.isnan(mean)).any():
        lone &= series.sparse_gusts | (run_lengths(mean) < _FROZEN_READINGS)
        starts, ends = runs(series.years)
        # A sparse gust that is not reported was small. One that a logger lost was not.
        least = np.where(lone, mean * np.where(series.sparse_gusts, 1, _LEAST_GUST_FACTOR), np.nan)
        largest = np.repeat(np.fmax.reduceat(gust, starts), ends - starts)
        missed = np.repeat(np.fmax.reduceat(least, starts), ends - starts) > np.nan_to_num(largest)
        from_mean |= lone & np.where(series.sparse_gusts, missed, least > largest)
    return np.asarray(from_mean & ~np.isnan(checked.raw.data["mean_ms"]) & ~(reported & ~np.isnan(gust)))
