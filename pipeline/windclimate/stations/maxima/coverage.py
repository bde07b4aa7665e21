"""How much of each year was observed, with the windy months counting for more."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Floats, Ints, runs
from windclimate.records.series import DAY_S, MONTH_S
from windclimate.stations.standardise.reference import Reference

_STORMY_SHARE = 0.02  # of days
_EVEN_SHARE = 0.2  # of the weight is spread evenly, since any month can bring the year's storm


@dataclass(frozen=True)
class Coverage:
    years: Ints
    monthly: Floats  # observed share, shaped (years, 12), from the season's first month
    weights: Floats  # of the 12 months, adding up to 1

    @property
    def annual(self) -> Floats:
        return np.minimum(self.monthly @ self.weights, 1).round(9)


def coverage_of(reference: Reference) -> Coverage:
    series = reference.series
    years = np.arange(series.years[0], series.years[-1] + 1)
    first_month = (years[0] - 1970) * 12 + series.season_start_month - 1
    month_starts = np.arange(first_month, first_month + 12 * len(years) + 1).astype("datetime64[M]")
    month_s = np.diff(month_starts.astype("datetime64[s]")).astype(float)
    rows = np.flatnonzero(reference.watched)
    # A row stands for its usual step, or until the next row if that comes sooner.
    stands_s = np.minimum(series.step_s[rows], np.diff(series.seconds[rows], append=np.iinfo(np.int64).max // 2))
    stands_s[series.step_s[rows] == MONTH_S] = MONTH_S  # a month's maximum may bear any of its days
    observed_s = np.bincount(series.months[rows] - first_month, stands_s, minlength=len(month_s))
    monthly = np.minimum(observed_s / month_s, 1).reshape(-1, 12)
    return Coverage(years, monthly, _month_weights(reference, monthly, first_month))


def _month_weights(reference: Reference, monthly: Floats, first_month: int) -> Floats:
    """Each month's share of the stormiest days, per time observed, smoothed with its neighbours."""
    series = reference.series
    day_starts, _ = runs(series.seconds // DAY_S)
    daily = np.fmax.reduceat(reference.speed_ms, day_starts)
    known = ~np.isnan(daily)
    observed = monthly.sum(axis=0)
    if known.sum() < 36 or observed.sum() < 24:  # too little to tell a season from chance
        return np.full(12, 1 / 12)
    stormy = known & (daily >= np.quantile(daily[known], 1 - max(_STORMY_SHARE, 20 / known.sum())))
    counts = np.bincount((series.months[day_starts[stormy]] - first_month) % 12, minlength=12)
    # A month that was hardly ever observed may be the windy one.
    rate = np.where(observed >= 0.5, counts / np.maximum(observed, 0.5), counts.sum() / observed.sum())
    rate = (np.roll(rate, 1) + 4 * rate + np.roll(rate, -1)) / 6
    return np.asarray((1 - _EVEN_SHARE) * rate / rate.sum() + _EVEN_SHARE / 12)
