"""Rules that judge single values. Only evidence rejects one; a value that is merely surprising is flagged and kept."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Floats, Ints, runs
from windclimate.common.notes import say
from windclimate.records.record import MOST_MS, SENTINEL, SUSPECT, WRONG
from windclimate.records.series import DAY_S, Series
from windclimate.stations.quality.finding import QUANTITIES, Finding

ROUNDING_MS = 1.0  # gusts and means are often rounded differently
REMARK_RATIO = 1.3
SPIKE_LEAST_MS = 20.0
SPIKE_OVER_MEAN = 4.0
SPIKE_OVER_NEIGHBOURS = 1.5
FALSE_SPIKE_LEAST_MS = 30.0
FALSE_SPIKE_OVER_MEAN = 12.0  # downbursts reach about 9 times their hourly mean
FALSE_SPIKE_OVER_NEIGHBOURS = 3.0
LONE_MEAN_OVER_NEIGHBOURS = 2.5
FALSE_MEAN_LEAST_MS = 25.0
FALSE_MEAN_OVER_NEIGHBOURS = 4.0
OUTLIER_OVER_MEDIAN = 1.75


def not_speeds(series: Series) -> Iterator[Finding]:
    for quantity in QUANTITIES:
        speed, sentinel = series.data[f"{quantity}_ms"], series.data[f"{quantity}_code"] == SENTINEL
        yield Finding("sentinel", "rejected", quantity, np.flatnonzero(sentinel), say("a code for missing data"))
        impossible = (speed < 0) | (speed > MOST_MS[quantity]) | (series.annual & (speed == 0))
        rows = np.flatnonzero(impossible & ~sentinel)
        yield Finding("impossible", "rejected", quantity, rows, say("no wind has this speed"))


def provider_flags(series: Series) -> Iterator[Finding]:
    for quantity in QUANTITIES:
        code, present = series.data[f"{quantity}_code"], ~np.isnan(series.data[f"{quantity}_ms"])
        wrong, suspect = (np.flatnonzero(present & (code == mark)) for mark in (WRONG, SUSPECT))
        yield Finding("provider-flag", "rejected", quantity, wrong, say("the provider marks it as wrong"))
        yield Finding("provider-flag", "flagged", quantity, suspect, say("the provider marks it as suspect"))


def against_remarks(series: Series) -> Iterator[Finding]:
    limit = REMARK_RATIO * series.data["remark_ms"] + ROUNDING_MS
    for quantity in QUANTITIES:
        rows = np.flatnonzero(series.data[f"{quantity}_ms"] > limit)
        yield Finding(
            "against-remark", "rejected", quantity, rows, say("the report's own text gives a much lower peak")
        )


def gust_below_mean(series: Series) -> Iterator[Finding]:
    rows = np.flatnonzero(series.data["gust_ms"] < series.data["mean_ms"] - ROUNDING_MS)
    yield Finding("gust-below-mean", "flagged", "gust", rows, say("the gust is lower than the mean beside it"))


def conflicting_duplicates(series: Series) -> Iterator[Finding]:
    """Two values for one time. The larger counts, as it would in any maximum."""
    if series.annual or not (np.diff(series.seconds) == 0).any():
        return
    starts, ends = runs(series.seconds)
    origin = series.data["origin"]
    # An airport file holds several kinds of report, and several gust groups, for one time.
    one_report = series.sparse_gusts[starts] & (origin[starts] == origin[ends - 1])
    for quantity in QUANTITIES:
        speed = series.data[f"{quantity}_ms"]
        spread = np.fmax.reduceat(speed, starts) - np.fmin.reduceat(speed, starts)
        rows = np.flatnonzero(np.repeat((spread > 0.05) & ~one_report, ends - starts) & ~np.isnan(speed))
        yield Finding(
            "conflicting-duplicate", "flagged", quantity, rows, say("another row gives another value for this time")
        )


def spikes(series: Series) -> Iterator[Finding]:
    """Values that stand far above the mean beside them and above the values before and after."""
    if series.annual:
        return
    gust, mean = series.data["gust_ms"], series.data["mean_ms"]
    rows = np.flatnonzero(gust >= SPIKE_LEAST_MS)
    witness = np.fmax(gust, mean)
    unbacked = rows[(gust[rows] > 2 * FALSE_SPIKE_OVER_MEAN * mean[rows]) & (mean[rows] > 0)]
    witness[unbacked] = mean[unbacked]  # values that no storm could give do not vouch for each other
    value, own_mean, around = gust[rows], mean[rows], _neighbours(series, witness, rows)
    hourly = series.step_s[rows] <= 3600
    # A mean backs a rejection only if it covers the gust's own minutes, and its sensor is alive.
    false = hourly & ~series.sparse_gusts[rows] & (value >= FALSE_SPIKE_LEAST_MS) & (own_mean > 0)
    false &= (value > FALSE_SPIKE_OVER_MEAN * own_mean) & (value > FALSE_SPIKE_OVER_NEIGHBOURS * around)
    over_mean = value > SPIKE_OVER_MEAN * np.where(hourly, 1, 2) * own_mean
    lone = over_mean & ~(value < SPIKE_OVER_NEIGHBOURS * around)
    lone |= hourly & (own_mean > 0) & (value > FALSE_SPIKE_OVER_MEAN * own_mean)
    lone |= hourly & np.isnan(own_mean) & (value > FALSE_SPIKE_OVER_NEIGHBOURS * around)
    yield Finding(
        "spike", "rejected", "gust", rows[false], say("neither its mean nor the values around it show any wind")
    )
    yield Finding("spike", "flagged", "gust", rows[lone & ~false], say("a lone peak: a thunderstorm, or a fault"))

    rows = np.flatnonzero((mean >= SPIKE_LEAST_MS) & ~(gust > 0) & (series.step_s < DAY_S))
    value, around = mean[rows], _neighbours(series, witness, rows)
    # A gale does not blow for ten minutes between two light winds, with no gust or thunder reported.
    false = (value >= FALSE_MEAN_LEAST_MS) & (value > FALSE_MEAN_OVER_NEIGHBOURS * around)
    false &= (series.data["thunder"][rows] != 1) & ~(series.data["remark_ms"][rows] > 0)
    lone = value > LONE_MEAN_OVER_NEIGHBOURS * around
    yield Finding("spike", "rejected", "mean", rows[false], say("no gust, and no value around it, shows such a wind"))
    yield Finding("spike", "flagged", "mean", rows[lone & ~false], say("a lone peak: a thunderstorm, or a fault"))


def _neighbours(series: Series, speed: Floats, rows: Ints) -> Floats:
    """The largest of the two values on either side of each row, among those near it in time; NaN if there are none."""
    beside = np.clip(rows[:, None] + np.array([-2, -1, 1, 2]), 0, len(speed) - 1)
    apart = np.abs(series.seconds[beside] - series.seconds[rows, None])
    near = (apart > 0) & (apart <= 3 * series.step_s[rows, None])
    return np.asarray(np.fmax.reduce(np.where(near, speed[beside], np.nan), axis=1))


def outliers(series: Series) -> Iterator[Finding]:
    """A year's largest gust, or largest mean without one, far above the usual. It may well be the design storm."""
    starts, ends = runs(series.years)
    for quantity in QUANTITIES:
        speed = series.data[f"{quantity}_ms"]
        largest = np.fmax.reduceat(speed, starts)
        if (known := ~np.isnan(largest)).sum() >= 5 and (
            high := largest > OUTLIER_OVER_MEDIAN * np.median(largest[known])
        ).any():
            rows = np.flatnonzero(speed == np.repeat(np.where(high, largest, np.nan), ends - starts))
            rows = rows if quantity == "gust" else rows[~(series.data["gust_ms"][rows] > 0)]
            yield Finding("outlier", "flagged", quantity, rows, say("far above the maxima of other years"))
