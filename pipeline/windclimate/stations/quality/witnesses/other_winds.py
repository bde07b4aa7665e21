"""The witnesses of the same anemometer at the same time: its means, and the readings before and after."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Bools
from windclimate.common.notes import say
from windclimate.records.series import DAY_S, HOUR_S
from windclimate.stations.quality.witnesses.cases import (
    GALE_OVER_DAY,
    STORM_OVER_DAY,
    STRONGEST_DOWNBURST_MS,
    Cases,
    Testimony,
)

# A gust over a mean of 2 min, of 10 min and of an hour that holds it. A downburst lasts minutes, so it lifts a short
# mean with it; but an hour may be calm around it.
IN_DOWNBURSTS = (3.0, 6.0, 1e3)
POSSIBLE = (4.0, 12.0, 1e3)
LEAST_GUST_FACTOR = 1.05  # a strong wind is never steadier
BUILD_UP_SHARE = 0.7  # of the value, in the reading beside it


def is_impossible(cases: Cases) -> Bools:
    """No wind is so brief."""
    means = cases.short_means
    return means.holds_gust & (cases.over_short_mean > means.limit(POSSIBLE))


def short_mean(cases: Cases) -> Iterator[Testimony]:
    """A fault may raise the mean too. So it counts for less on a light day without thunder."""
    means, ratio = cases.short_means, cases.over_short_mean

    def words(case: int) -> str:
        return say(
            "{ratio} times the {minutes} min mean",
            ratio=f"{ratio[case]:.1f}",
            minutes=f"{means.duration_s[case] / 60:.3g}",
        )

    is_too_steady = cases.is_high & (ratio < LEAST_GUST_FACTOR) & (means.duration_s < HOUR_S)
    points = np.select(
        [
            is_impossible(cases),
            means.holds_gust & (ratio > means.limit(IN_DOWNBURSTS)),
            is_too_steady,
            cases.has_its_short_mean & cases.is_squall & ~cases.has_thunder,
            cases.has_its_short_mean,
        ],
        [-5, -2, -1, 1, 2],
    )
    yield Testimony("short-mean", points, words)


def day_mean(cases: Cases) -> Iterator[Testimony]:
    """A gale blows for hours. A light day denies a gust beyond all downbursts, or an extreme one with no thunder."""
    ratio = cases.over_day
    is_no_downburst = (cases.gust_ms > STRONGEST_DOWNBURST_MS) | (cases.is_extreme & cases.lacks_thunder)
    points = np.select([ratio <= GALE_OVER_DAY, ratio <= STORM_OVER_DAY, cases.is_squall & is_no_downburst], [2, 1, -1])

    def words(case: int) -> str:
        if np.isnan(ratio[case]):
            return say("the wind around it was light")
        return say("{ratio} times the day's mean", ratio=f"{ratio[case]:.1f}")

    yield Testimony("day-mean", points, words)


def readings_beside(cases: Cases) -> Iterator[Testimony]:
    """A point for each side on which the storm builds up or dies down. A copy of the value is no witness.

    Nor is the next day, for an extreme value: no storm holds such a wind so long, but a fault does.
    """
    speed_ms = cases.speed_ms
    sides = [
        (beside_ms >= BUILD_UP_SHARE * speed_ms) & (BUILD_UP_SHARE * beside_ms <= speed_ms) & (beside_ms != speed_ms)
        for beside_ms in cases.beside(cases.every_speed_ms)
    ]
    is_daily = cases.series.step_s[cases.rows] >= DAY_S
    points = np.sum(sides, axis=0) * (cases.is_dated & ~(is_daily & cases.is_extreme))
    yield Testimony("readings-beside", points, lambda _: say("a reading beside it is nearly as strong"))
