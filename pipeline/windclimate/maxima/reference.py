"""A checked series as reference speeds."""

from dataclasses import dataclass

import numpy as np

from windclimate.arrays import Bools, Floats, runs
from windclimate.catalog.model import Analysis, Station
from windclimate.check import Checked
from windclimate.notes import Note, warning
from windclimate.read.series import Series
from windclimate.standardise import GustCurve, reference_factors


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
    watched = ~np.isnan(speed) | (series.sparse_gusts & ~np.isnan(mean))
    for finding in checked.findings:
        if finding.rule == "gust-below-mean" and finding.action == "flagged":
            watched[finding.rows] = False
    return Reference(checked, speed, observed, factors, from_mean, watched, notes)


def _rows_from_means(checked: Checked) -> Bools:
    """Means stand in for gusts only where a source has no gusts at all, or sparse ones that missed a year's storm."""
    series = checked.clean
    gust, mean = series.data["gust_ms"], series.data["mean_ms"]
    reported = ~np.isnan(checked.raw.data["gust_ms"]) & (checked.raw.data["gust_ms"] >= 0)
    with_gusts = {series.origins[at].source.id for at in np.flatnonzero(np.bincount(series.data["origin"][reported]))}
    from_mean = series.per_row([origin.source.id not in with_gusts for origin in series.origins])
    if series.sparse_gusts.any():
        starts, ends = runs(series.years)
        lone_mean = np.where(reported, np.nan, mean)
        missed = np.fmax.reduceat(lone_mean, starts) > np.nan_to_num(np.fmax.reduceat(gust, starts))
        from_mean |= series.sparse_gusts & np.repeat(missed, ends - starts) & ~reported
    return np.asarray(from_mean & ~np.isnan(checked.raw.data["mean_ms"]) & np.isnan(gust))
