"""Spikes: values that stand far above the mean beside them, or above the values before and after.

A downburst looks like a spike, and a plain filter would delete the design events. So a spike is rejected only where
everything around it denies it, and is otherwise flagged and kept. A comparison with a missing value is false.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints
from windclimate.common.notes import say
from windclimate.records.series import DAY_S, HOUR_S, Series
from windclimate.stations.quality.finding import Finding

SPIKE_LEAST_MS = 20.0  # a weaker one hardly moves a design speed
NEIGHBOUR_OFFSETS = np.array([-2, -1, 1, 2])  # in rows
NEIGHBOUR_REACH_STEPS = 3  # a value across a longer gap is of other weather

LONE_GUST_OVER_HOURLY_MEAN = 4.0  # large storms give about 1.5
LONE_GUST_OVER_LONGER_MEAN = 8.0  # a longer mean holds more of the calm around a storm
LONE_GUST_OVER_NEIGHBOURS = 1.5
FALSE_GUST_LEAST_MS = 30.0
FALSE_GUST_OVER_MEAN = 12.0  # downbursts reach about 9 times their hourly mean
FALSE_GUST_OVER_NEIGHBOURS = 3.0
NO_WITNESS_OVER_MEAN = 2 * FALSE_GUST_OVER_MEAN

LONE_MEAN_OVER_NEIGHBOURS = 2.5
FALSE_MEAN_LEAST_MS = 25.0
FALSE_MEAN_OVER_NEIGHBOURS = 4.0


@dataclass(frozen=True)
class _StrongGusts:
    """The gusts of 20 m/s or more, with the evidence on each."""

    gust_ms: Floats
    mean_ms: Floats
    neighbours_ms: Floats
    hourly: Bools  # its row stands for an hour or less
    sparse: Bools  # its source reports gusts only when they are large


@dataclass(frozen=True)
class _StrongMeans:
    """The means of 20 m/s or more that have no gust, in rows of less than a day, with the evidence on each."""

    mean_ms: Floats
    neighbours_ms: Floats
    storm_reported: Bools  # the report tells of thunder, or of a peak in its text


def spikes(series: Series) -> Iterator[Finding]:
    """The spikes among the gusts, then among the means."""
    if series.annual:
        return
    gust_rows = np.flatnonzero(series.data["gust_ms"] >= SPIKE_LEAST_MS)
    witness_ms = _witness_speeds_ms(series, gust_rows)
    yield from _gust_spikes(series, gust_rows, witness_ms)
    yield from _mean_spikes(series, witness_ms)


def _gust_spikes(series: Series, rows: Ints, witness_ms: Floats) -> Iterator[Finding]:
    gusts = _StrongGusts(
        gust_ms=series.data["gust_ms"][rows],
        mean_ms=series.data["mean_ms"][rows],
        neighbours_ms=_largest_neighbour_ms(series, witness_ms, rows),
        hourly=series.step_s[rows] <= HOUR_S,
        sparse=series.sparse_gusts[rows],
    )
    false = _false_gust(gusts)
    lone = _lone_gust(gusts) | _gust_beyond_downbursts(gusts) | _lone_gust_without_mean(gusts)
    detail = say("neither its mean nor the values around it show any wind")
    yield Finding("spike", "rejected", "gust", rows[false], detail)
    yield Finding("spike", "flagged", "gust", rows[lone & ~false], say("a lone peak: a thunderstorm, or a fault"))


def _false_gust(gusts: _StrongGusts) -> Bools:
    """Rejected: 30 m/s or more, over 12 times its mean and over 3 times its neighbours. Both deny any storm.

    A sparse gust is never rejected so, because the mean beside it may not cover the gust's own minutes.
    """
    denied_by_mean = _gust_beyond_downbursts(gusts) & ~gusts.sparse
    denied_by_neighbours = gusts.gust_ms > FALSE_GUST_OVER_NEIGHBOURS * gusts.neighbours_ms
    return (gusts.gust_ms >= FALSE_GUST_LEAST_MS) & denied_by_mean & denied_by_neighbours


def _lone_gust(gusts: _StrongGusts) -> Bools:
    """Flagged: over 4 times its mean (8 in rows of over an hour), unless it is under 1.5 times its neighbours."""
    limit_over_mean = np.where(gusts.hourly, LONE_GUST_OVER_HOURLY_MEAN, LONE_GUST_OVER_LONGER_MEAN)
    backed_by_neighbours = gusts.gust_ms < LONE_GUST_OVER_NEIGHBOURS * gusts.neighbours_ms
    return (gusts.gust_ms > limit_over_mean * gusts.mean_ms) & ~backed_by_neighbours


def _gust_beyond_downbursts(gusts: _StrongGusts) -> Bools:
    """Flagged whatever its neighbours: over 12 times a mean of an hour or less. A mean of zero may be a dead sensor."""
    return gusts.hourly & (gusts.mean_ms > 0) & (gusts.gust_ms > FALSE_GUST_OVER_MEAN * gusts.mean_ms)


def _lone_gust_without_mean(gusts: _StrongGusts) -> Bools:
    """Flagged: over 3 times its neighbours, in rows of an hour or less. With no mean, nothing else can deny it."""
    return gusts.hourly & np.isnan(gusts.mean_ms) & (gusts.gust_ms > FALSE_GUST_OVER_NEIGHBOURS * gusts.neighbours_ms)


def _mean_spikes(series: Series, witness_ms: Floats) -> Iterator[Finding]:
    has_gust = series.data["gust_ms"] > 0
    rows = np.flatnonzero((series.data["mean_ms"] >= SPIKE_LEAST_MS) & ~has_gust & (series.step_s < DAY_S))
    means = _StrongMeans(
        mean_ms=series.data["mean_ms"][rows],
        neighbours_ms=_largest_neighbour_ms(series, witness_ms, rows),
        storm_reported=(series.data["thunder"][rows] == 1) | (series.data["remark_ms"][rows] > 0),
    )
    false = _false_mean(means)
    lone = _lone_mean(means)
    yield Finding("spike", "rejected", "mean", rows[false], say("no gust, and no value around it, shows such a wind"))
    yield Finding("spike", "flagged", "mean", rows[lone & ~false], say("a lone peak: a thunderstorm, or a fault"))


def _false_mean(means: _StrongMeans) -> Bools:
    """Rejected: 25 m/s or more, and over 4 times its neighbours.

    A gale does not blow for ten minutes between two light winds, with no gust or thunder reported.
    """
    denied_by_neighbours = means.mean_ms > FALSE_MEAN_OVER_NEIGHBOURS * means.neighbours_ms
    return (means.mean_ms >= FALSE_MEAN_LEAST_MS) & denied_by_neighbours & ~means.storm_reported


def _lone_mean(means: _StrongMeans) -> Bools:
    """Flagged: over 2.5 times its neighbours. A large storm builds up more slowly."""
    return means.mean_ms > LONE_MEAN_OVER_NEIGHBOURS * means.neighbours_ms


def _witness_speeds_ms(series: Series, strong_rows: Ints) -> Floats:
    """The wind that each row shows to its neighbours: the larger of its gust and its mean.

    A strong gust over 24 times its mean shows only that mean. No storm gives it, and two must not back each other.
    """
    gust_ms = series.data["gust_ms"]
    mean_ms = series.data["mean_ms"]
    witness_ms = np.fmax(gust_ms, mean_ms)
    with_mean = strong_rows[mean_ms[strong_rows] > 0]
    unbelievable = with_mean[gust_ms[with_mean] > NO_WITNESS_OVER_MEAN * mean_ms[with_mean]]
    witness_ms[unbelievable] = mean_ms[unbelievable]
    return witness_ms


def _largest_neighbour_ms(series: Series, witness_ms: Floats, rows: Ints) -> Floats:
    """The largest of the two values on either side of each row, among those near it in time; NaN if there are none."""
    neighbours = np.clip(rows[:, None] + NEIGHBOUR_OFFSETS, 0, len(witness_ms) - 1)
    apart_s = np.abs(series.seconds[neighbours] - series.seconds[rows, None])
    near = (apart_s > 0) & (apart_s <= NEIGHBOUR_REACH_STEPS * series.step_s[rows, None])
    return np.asarray(np.fmax.reduce(np.where(near, witness_ms[neighbours], np.nan), axis=1))
