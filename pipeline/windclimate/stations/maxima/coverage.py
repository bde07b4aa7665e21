"""How much of each year was watched, with the windy months counting for more. The weights are the product's own."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Floats, Ints, runs
from windclimate.records.series import DAY_S, MONTH_S, Series
from windclimate.stations.standardise.reference import Reference

_STORMY_SHARE = 0.02  # of days: about seven a year
_LEAST_STORMY_DAYS = 20
_LEAST_DAYS = 36  # with fewer days or fewer months, a season cannot be told from chance
_LEAST_MONTHS = 24
_HARDLY_WATCHED_MONTHS = 0.5  # of one calendar month, over all years
_EVEN_SHARE = 0.2  # of the weight is spread evenly, since any month can bring the year's storm
_DECIMALS = 9  # so that a complete year has a coverage of exactly 1
_NEVER_S = np.iinfo(np.int64).max // 2  # the time of the row after the last


@dataclass(frozen=True)
class Coverage:
    years: Ints
    monthly: Floats  # watched share, shaped (years, 12), from the season's first month
    weights: Floats  # of the 12 months, adding up to 1

    @property
    def annual(self) -> Floats:
        """By year, the sum over its months of weight times watched share."""
        return np.minimum(self.monthly @ self.weights, 1).round(_DECIMALS)


def coverage_of(reference: Reference) -> Coverage:
    """Of a time series, for every year from its first to its last."""
    series = reference.series
    years = np.arange(series.years[0], series.years[-1] + 1)
    first_month = (years[0] - 1970) * 12 + series.season_start_month - 1  # since January 1970
    month_starts = np.arange(first_month, first_month + 12 * len(years) + 1).astype("datetime64[M]")
    month_s = np.diff(month_starts.astype("datetime64[s]")).astype(float)
    rows = np.flatnonzero(reference.watched)
    watched_s = np.bincount(series.months[rows] - first_month, _durations_s(series, rows), minlength=len(month_s))
    monthly = np.minimum(watched_s / month_s, 1).reshape(-1, 12)
    return Coverage(years, monthly, _month_weights(reference, monthly, first_month))


def _durations_s(series: Series, rows: Ints) -> Ints:
    """A row stands for its usual step, or until the next of these rows if that comes sooner."""
    step_s = series.step_s[rows]
    durations_s: Ints = np.minimum(step_s, np.diff(series.seconds[rows], append=_NEVER_S))
    durations_s[step_s == MONTH_S] = MONTH_S  # a month's maximum may bear any of its days
    return durations_s


def _month_weights(reference: Reference, monthly: Floats, first_month: int) -> Floats:
    """weight = 0.8 r / sum(r) + 0.2 / 12, where r is the month's stormy days per month watched.

    Stormy days are the windiest 2 %, and at least 20. The rates are smoothed 1 : 4 : 1 with the months on either side.
    """
    series = reference.series
    day_starts, _ = runs(series.seconds // DAY_S)
    daily_ms = np.fmax.reduceat(reference.speed_ms, day_starts)
    known_ms = daily_ms[~np.isnan(daily_ms)]
    months_watched = monthly.sum(axis=0)
    if len(known_ms) < _LEAST_DAYS or months_watched.sum() < _LEAST_MONTHS:
        return np.full(12, 1 / 12)

    stormy_share = max(_STORMY_SHARE, _LEAST_STORMY_DAYS / len(known_ms))
    stormy = daily_ms >= np.quantile(known_ms, 1 - stormy_share)
    stormy_days = np.bincount((series.months[day_starts[stormy]] - first_month) % 12, minlength=12)
    # A month that was hardly ever watched may be the windy one, so it takes the rate of the whole record.
    rate = np.full(12, stormy_days.sum() / months_watched.sum())
    well_watched = months_watched >= _HARDLY_WATCHED_MONTHS
    rate[well_watched] = stormy_days[well_watched] / months_watched[well_watched]
    smoothed = (np.roll(rate, 1) + 4 * rate + np.roll(rate, -1)) / 6
    return np.asarray((1 - _EVEN_SHARE) * smoothed / smoothed.sum() + _EVEN_SHARE / 12)
