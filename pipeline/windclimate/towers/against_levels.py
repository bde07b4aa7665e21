"""The rule `against-levels`: a sensor that departs from the profile of a mast's other levels for a period.

The thresholds are the product's own. Weather and the mast's shadow also bend a profile, so a departure is a fault only
if it is larger than they can make it, or outlasts them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints, Times, runs, sector_of
from windclimate.towers.expected_speed import (
    AGREEMENT,
    LEAST_WITNESSES,
    Expected,
    expected_speed,
    log_misfit,
    without_odd_levels,
)
from windclimate.towers.selection import LOWEST_M

RULE = "against-levels"

_WINDY_MS = 3.0  # expected at the sensor; in lighter wind cups stall and levels part ways
_GROSS_HIGH = 1.55  # a shadow of 30 % on all its witnesses makes a sound sensor seem 1.43 times too fast
_GROSS_LOW = 0.55  # for hours, the middle of a lattice tower's wake can take 40 % from a sound sensor
_GROSS_HIGH_SHARE = 0.25  # of a period: an offset is gross only in the lighter winds, and no shadow reads high
_SUSPECT = 1.4  # a departure that is worth a warning, whatever its cause, if it fills much of the record
_SUSPECT_SHARE = 0.25  # of the sensor's readings in wind
_LEAST_GROSS_H = 1.0  # of wind: a gust front or a shower has passed by then
_LEAST_READINGS = 3  # whatever the step, one or two make no period
_LASTING = 1.25  # beyond the few per cent of a calibration, with room for a curved profile
_LEAST_LASTING_H = 12.0  # of wind
_QUARTER_DAY_H = 6
_LEAST_QUARTERS = 3  # of the clock, in a period of a day or more: an inversion or a jet ends with the night
_SHADOW_SECTORS = 8
_LEAST_SECTORS_APART = 3  # the winds are then at least 90 degrees apart, which is wider than a mast's shadow
_LEAST_GROUP_H = 1.0  # of wind, for a quarter of the day or a sector to count
_RECOVERY_H = 6.0  # net agreement that ends a period
_CALM_WEIGHT = 0.25  # of a reading in light wind, which can prolong a period but is no evidence for it
_LONGEST_STEP_H = 1.0  # one reading stands for no longer, however sparse the record
_TWIN_AGREEMENT = 1.1  # of a paired sensor with the other levels, for it to count as a further witness
_SAME_LEVEL = 1.03  # the ratio of heights within which sensors are paired: some loggers tell booms apart by a foot
_MOST_PASSES = 3

Action = Literal["rejected", "flagged", "accepted"]


@dataclass(frozen=True)
class Readings:
    """Mean speeds are shaped (times, sensors). Sensors of one height are paired."""

    time: Times
    height_m: Floats  # above the displacement height; NaN if unknown
    mean_ms: Floats
    direction_deg: Floats  # one for each time


@dataclass(frozen=True)
class Departure:
    """One sensor's period of disagreement."""

    sensor: int
    rows: Ints  # of the times at which it has a reading
    ratio: float  # the median, in wind, of its speed over the middle of the expected range
    action: Action


@dataclass(frozen=True)
class _Comparison:
    """One sensor beside the other levels, for each time."""

    mean_ms: Floats
    expected: Expected
    log_departure: Floats
    is_confirmed: Bools  # enough witnesses agree with each other to tell that this sensor is the odd one
    twin_agrees: Bools  # with the other levels

    @property
    def expected_ms(self) -> Floats:
        """The middle of the expected range."""
        return np.asarray(np.sqrt(self.expected.lower_ms * self.expected.upper_ms))

    @cached_property
    def in_wind(self) -> Bools:
        return (self.expected_ms >= _WINDY_MS) & ~np.isnan(self.mean_ms)


def departures(readings: Readings, accepted: Bools) -> list[Departure]:
    """All periods of disagreement. `accepted` marks the times that a review accepts, which are never rejected.

    What is rejected is then left out and the rest judged again, since one fault can hide another or cast doubt on a
    sound neighbour.
    """
    readings = replace(readings, height_m=_level_heights(readings.height_m), mean_ms=readings.mean_ms.copy())
    faults: list[Departure] = []
    found = list(_find(readings))
    for _ in range(_MOST_PASSES):
        certain = [departure for departure in found if departure.action == "rejected"]
        if not certain:
            break
        for departure in certain:
            readings.mean_ms[departure.rows, departure.sensor] = np.nan
        faults += certain
        found = list(_find(readings))
    return [part for departure in faults + found for part in _split_by_review(departure, accepted)]


def _level_heights(height_m: Floats) -> Floats:
    """For each sensor, the height of the lowest one of its level."""
    level_m = height_m.copy()
    for lower, upper in pairwise(np.argsort(height_m)):
        if height_m[upper] <= _SAME_LEVEL * level_m[lower]:
            level_m[upper] = level_m[lower]
    return level_m


def _split_by_review(departure: Departure, accepted: Bools) -> Iterator[Departure]:
    for start, end in zip(*runs(accepted[departure.rows]), strict=True):
        rows = departure.rows[start:end]
        yield replace(departure, rows=rows, action="accepted" if accepted[rows[0]] else departure.action)


def _find(readings: Readings) -> Iterator[Departure]:
    step_h = _step_h(readings.time)
    for sensor, comparison in _comparisons(readings):
        windy = comparison.in_wind
        has_reading = np.flatnonzero(~np.isnan(comparison.mean_ms))
        compared = np.flatnonzero(~np.isnan(comparison.log_departure))
        weight_h = np.where(windy[compared], step_h, _CALM_WEIGHT * step_h)
        for sign in (1, -1):
            departs = sign * comparison.log_departure[compared] > np.log(AGREEMENT)
            for start, end in _periods(departs, weight_h):
                period = compared[start:end]
                in_wind = period[windy[period]]
                is_whole_record = len(period) == len(compared)
                if not len(in_wind) or not (is_whole_record or _lasts(in_wind, step_h, _LEAST_GROSS_H)):
                    continue
                action = _verdict(readings, sensor, comparison, in_wind, sign, step_h)
                if action:
                    rows = has_reading[(has_reading >= period[0]) & (has_reading <= period[-1])]
                    ratio = np.median(comparison.mean_ms[in_wind] / comparison.expected_ms[in_wind])
                    yield Departure(sensor, rows, float(ratio), action)


def _comparisons(readings: Readings) -> Iterator[tuple[int, _Comparison]]:
    """A level testifies by its faster sensor, the one out of the shadow. Those near the ground do only if needed."""
    mean_ms = np.where(readings.mean_ms > 0, readings.mean_ms, np.nan)
    is_judged = (readings.height_m > 0) & ~np.isnan(mean_ms).all(axis=0)
    height_m = np.unique(readings.height_m[is_judged])
    if len(height_m) < 2:
        return
    if (height_m >= LOWEST_M).sum() >= 2:
        height_m = height_m[height_m >= LOWEST_M]
    level_ms = np.column_stack([np.fmax.reduce(mean_ms[:, readings.height_m == at_m], axis=1) for at_m in height_m])
    witness_ms = without_odd_levels(height_m, level_ms)

    for level_m in np.unique(readings.height_m[is_judged]):
        others_m = height_m[height_m != level_m]
        others_ms = witness_ms[:, height_m != level_m]
        expected = expected_speed(level_m, others_m, others_ms)
        witnesses = (~np.isnan(others_ms)).sum(axis=1)
        witnesses_agree = log_misfit(others_m, others_ms) <= np.log(AGREEMENT)
        sensors = np.flatnonzero(is_judged & (readings.height_m == level_m)).tolist()
        log_departures = {sensor: expected.log_departure(mean_ms[:, sensor]) for sensor in sensors}
        for sensor in sensors:
            twin_agrees = np.zeros(len(mean_ms), bool)
            for twin in sensors:
                if twin != sensor:
                    twin_agrees |= np.abs(log_departures[twin]) <= np.log(_TWIN_AGREEMENT)
            is_confirmed = witnesses_agree & (witnesses + twin_agrees >= LEAST_WITNESSES)
            yield sensor, _Comparison(mean_ms[:, sensor], expected, log_departures[sensor], is_confirmed, twin_agrees)


def _periods(departs: Bools, weight_h: Floats) -> Iterator[tuple[int, int]]:
    """Start and end (exclusive) of each stretch in which departing readings outweigh agreeing ones, as in a CUSUM.

    A period ends where its balance peaked, once that balance is spent or has fallen by the hours of a recovery.
    """
    starts, ends = runs(departs)
    if not len(starts):
        return
    hours = np.add.reduceat(weight_h, starts)
    first = last = 0
    balance_h = peak_h = 0.0
    for start, end, run_h in zip(starts.tolist(), ends.tolist(), hours.tolist(), strict=True):
        if departs[start]:
            if not peak_h:
                first = start
            balance_h += run_h
            if balance_h > peak_h:
                peak_h, last = balance_h, end
        elif peak_h:
            balance_h -= run_h
            if balance_h <= max(0, peak_h - _RECOVERY_H):
                yield first, last
                balance_h = peak_h = 0.0
    if peak_h:
        yield first, last


def _verdict(
    readings: Readings, sensor: int, comparison: _Comparison, rows: Ints, sign: int, step_h: float
) -> Action | None:
    """On a period's windy readings, which are high if `sign` is 1 and low if it is -1. None if they may be sound."""
    size = sign * comparison.log_departure[rows]
    gross_size = np.log(_GROSS_HIGH) if sign > 0 else -np.log(_GROSS_LOW)
    gross = (size > gross_size) & _is_beyond_weather(comparison, rows)
    is_partly_gross = gross.mean() >= _GROSS_HIGH_SHARE and _lasts(rows[gross], step_h, _LEAST_GROSS_H)
    is_gross = _mostly(gross) or (sign > 0 and is_partly_gross)
    is_lasting = _outlasts_weather(readings.time[rows], size, step_h)
    fills_record = len(rows) >= _SUSPECT_SHARE * comparison.in_wind.sum() and _mostly(size > np.log(_SUSPECT))
    if not (is_gross or is_lasting or fills_record):
        return None

    is_lowest = not _mostly(comparison.expected.has_level_below[rows])
    has_sound_twin = _mostly(comparison.twin_agrees[rows])
    may_be_sheltered = sign < 0 and is_lowest and not has_sound_twin
    if sign < 0 and readings.height_m[sensor] < LOWEST_M and is_lowest:
        return None  # so near the ground, each boom has obstacles of its own

    direction_deg = readings.direction_deg[rows]
    is_beyond_shadow = is_gross or _mostly(size > gross_size)
    may_be_shadow = not is_beyond_shadow and not _outlasts_shadow(direction_deg, size, step_h)
    if sign < 0 and may_be_shadow and has_sound_twin:
        return None  # booms are paired for just this
    can_tell = _mostly(comparison.is_confirmed[rows]) and _lasts(rows, step_h, _LEAST_GROSS_H)
    may_be_weather = not (is_gross or is_lasting)
    may_be_sound = may_be_weather or may_be_shadow or may_be_sheltered
    return "rejected" if can_tell and not may_be_sound else "flagged"


def _is_beyond_weather(comparison: _Comparison, rows: Ints) -> Bools:
    mean_ms = comparison.mean_ms[rows]
    expected = comparison.expected
    return (mean_ms < expected.extreme_lower_ms[rows]) | (mean_ms > expected.extreme_upper_ms[rows])


def _outlasts_weather(time: Times, size: Floats, step_h: float) -> bool:
    """Whether a departure holds for a day or more, and round the clock."""
    if len(time) * step_h < _LEAST_LASTING_H or time[-1] - time[0] < np.timedelta64(1, "D"):
        return False
    quarter = time.astype("datetime64[h]").astype(np.int64) % 24 // _QUARTER_DAY_H
    holds = _holds_by_group(quarter, size, step_h)
    return len(holds) >= _LEAST_QUARTERS and all(holds.values())


def _outlasts_shadow(direction_deg: Floats, size: Floats, step_h: float) -> bool:
    """Whether a departure holds in winds from sectors that are far apart."""
    holds = _holds_by_group(sector_of(direction_deg, _SHADOW_SECTORS), size, step_h)
    sectors = np.array([sector for sector, held in holds.items() if held and sector >= 0])
    clockwise = (sectors[:, None] - sectors) % _SHADOW_SECTORS
    return bool((np.minimum(clockwise, _SHADOW_SECTORS - clockwise) >= _LEAST_SECTORS_APART).any())


def _holds_by_group(group: Ints, size: Floats, step_h: float) -> dict[int, bool]:
    """For each group with enough readings, whether most of them depart by the lasting factor."""
    holds = {}
    for label in np.unique(group).tolist():
        rows = np.flatnonzero(group == label)
        if _lasts(rows, step_h, _LEAST_GROUP_H):
            holds[label] = _mostly(size[rows] > np.log(_LASTING))
    return holds


def _lasts(rows: Ints, step_h: float, least_h: float) -> bool:
    return len(rows) >= max(_LEAST_READINGS, round(least_h / step_h))


def _mostly(is_true: Bools) -> bool:
    return bool(2 * is_true.sum() > len(is_true))


def _step_h(time: Times) -> float:
    if len(time) < 2:
        return _LONGEST_STEP_H
    return min(float(np.median(np.diff(time) / np.timedelta64(1, "h"))), _LONGEST_STEP_H)
