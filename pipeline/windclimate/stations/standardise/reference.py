"""A checked series as reference speeds."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.common.arrays import Bools, Floats
from windclimate.common.notes import Note, warning
from windclimate.records.series import Series
from windclimate.stations.quality.control import Checked
from windclimate.stations.standardise.factors import Factors, GustCurve, conversion_of
from windclimate.stations.standardise.stand_ins import lacks_gusts, rows_from_means, unused_storms
from windclimate.stations.standardise.watched import watched_rows


@dataclass(frozen=True)
class Reference:
    """One speed for each row of `checked`; NaN where the row gives none."""

    checked: Checked
    speed_ms: Floats
    observed_ms: Floats
    factors: Factors
    from_mean: Bools
    watched: Bools  # rows during which a strong gust would have been recorded
    notes: list[Note]

    @property
    def series(self) -> Series:
        return self.checked.clean


def reference_speeds(
    checked: Checked, station: Station, analysis: Analysis, gust_curve: GustCurve | None = None
) -> Reference:
    """Each row's gust, or the mean that stands in for it, times its three factors.

    Rejected values get factors too, so that their effect on V50 can be shown.
    """
    of_gusts = conversion_of(checked.raw, "gust", station, analysis, gust_curve)
    factors = of_gusts.factors
    notes = list(of_gusts.notes)
    from_mean = np.zeros(len(checked.accepted), bool)
    if lacks_gusts(checked):
        of_means = conversion_of(checked.raw, "mean", station, analysis, gust_curve)
        by_gust_ms = checked.clean.data["gust_ms"] * factors.total
        by_mean_ms = checked.raw.data["mean_ms"] * of_means.factors.total
        from_mean = rows_from_means(checked, by_gust_ms, by_mean_ms)
        notes += unused_storms(checked, from_mean, by_gust_ms, by_mean_ms)
        if from_mean.any():
            factors = factors.replaced(from_mean, of_means.factors)
            notes += of_means.notes
    observed_ms = np.where(from_mean, checked.clean.data["mean_ms"], checked.clean.data["gust_ms"])
    speed_ms = observed_ms * factors.total
    if (from_mean & ~np.isnan(speed_ms)).any():
        notes.append(warning("Gusts were converted from means in some or all years. That misses thunderstorm gusts."))
    return Reference(checked, speed_ms, observed_ms, factors, from_mean, watched_rows(checked, speed_ms), notes)
