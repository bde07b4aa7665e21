"""The large values of a series, each with the other winds of its time. A comparison with a missing value is false."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints, runs
from windclimate.records.series import DAY_S, HOUR_S, Origin, Series
from windclimate.stations.quality.climate import Climate, climate_of
from windclimate.stations.quality.finding import Quantity

LARGE_MS = 20.0  # a weaker gust hardly moves a design speed, unless it is a usual year's maximum
HIGH_OVER_USUAL = 1.25  # about a 20-year speed. Circumstances count against a value only from here up
HIGH_MS = 30.0  # the same, in a record too short to have a usual maximum
GUST_OVER_MEAN = 1.4  # to judge a record of means by the limits of gusts
STRONGEST_DOWNBURST_MS = 67.0  # that an anemometer has measured
LEAST_SHARE_OF_THUNDER = 1 / 3  # of a usual year's reports: in a year with fewer, silence proves nothing
EXTREME_OVER_USUAL, EXTREME_MS = 2.0, 50.0  # both passed: outside a hurricane, hardly ever
DEAD_MS = 0.5  # a mean so low beside a large gust may be a dead sensor's
_USUAL_MEAN_S = 600
_FASTEST_MILE_S = 60  # at 27 m/s
_LEAST_SHARE_OF_DAY = 0.5  # that means must cover, to give its mean

# A gust over the day's mean. Nine in ten of Germany's annual maxima lie under 6.5, and half under 3.1.
GALE_OVER_DAY, STORM_OVER_DAY, SQUALL_OVER_DAY = 3.3, 4.5, 8.0
# A gust over a shorter mean of its time, by that mean's duration.
_DURATIONS_S = (120, 600, HOUR_S)
_IN_STORMS = (2.0, 2.2, 2.5)


class Testimony(NamedTuple):
    """One statement of a witness. It has points for each case: over zero if it speaks for the value, zero if silent."""

    witness: str
    points: Ints
    words: Callable[[int], str]  # for a case


@dataclass(frozen=True)
class ShortMeans:
    """Means of an hour or less. NaN where there is none."""

    speed_ms: Floats
    duration_s: Floats
    holds_gust: Bools  # the gust's own seconds are part of it, or of one as large. A spot reading may miss them

    def limit(self, by_duration: tuple[float, ...]) -> Floats:
        """A ratio that is given for 2 min, 10 min and an hour; between them, by the logarithm of the duration."""
        return np.asarray(np.interp(np.log(self.duration_s), np.log(_DURATIONS_S), by_duration))


@dataclass(frozen=True)
class Cases:
    series: Series
    quantity: Quantity
    rows: Ints
    climate: Climate

    @classmethod
    def of(cls, series: Series, quantity: Quantity) -> "Cases":
        speed_ms = series.data[f"{quantity}_ms"]
        climate = climate_of(series, speed_ms)
        return cls(series, quantity, np.flatnonzero(speed_ms >= np.fmin(LARGE_MS, climate.usual_ms)), climate)

    @property
    def every_speed_ms(self) -> Floats:
        return self.series.data[f"{self.quantity}_ms"]

    @cached_property
    def speed_ms(self) -> Floats:
        return self.every_speed_ms[self.rows]

    @cached_property
    def gust_ms(self) -> Floats:
        """The value, or the gust that would come with it."""
        return self.speed_ms * (GUST_OVER_MEAN if self.quantity == "mean" else 1)

    @cached_property
    def seconds(self) -> Ints:
        return self.series.seconds[self.rows]

    @cached_property
    def over_usual(self) -> Floats:
        return self.speed_ms / self.climate.usual_ms

    @cached_property
    def is_high(self) -> Bools:
        return np.where(np.isnan(self.over_usual), self.gust_ms >= HIGH_MS, self.over_usual >= HIGH_OVER_USUAL)

    @cached_property
    def is_extreme(self) -> Bools:
        return (self.over_usual > EXTREME_OVER_USUAL) & (self.gust_ms >= EXTREME_MS)

    @cached_property
    def is_dated(self) -> Bools:
        """To its day, at least."""
        if self.series.annual:
            return ~self.series.undated[self.rows]
        return np.asarray(self.series.step_s[self.rows] <= DAY_S)

    @cached_property
    def _durations(self) -> tuple[Floats, Bools]:
        return _durations_of_means(self.series, self.rows)

    @cached_property
    def short_means(self) -> ShortMeans:
        """The row's own, or that of a row beside it under a day apart: a stamp may mark either end of its interval."""
        series, rows = self.series, self.rows
        duration_s, holds_gust = self._durations
        mean_ms = np.where(duration_s <= HOUR_S, series.data["mean_ms"][rows], np.nan)
        for beside_ms in self.beside(series.data["mean_ms"]):
            mean_ms = np.where((series.step_s[rows] < DAY_S) & (beside_ms > mean_ms), beside_ms, mean_ms)
        if "fastest_mile_ms" in series.data:
            mile_ms = series.data["fastest_mile_ms"][rows]
            takes_mile = mile_ms > np.nan_to_num(mean_ms)
            mean_ms = np.where(takes_mile, mile_ms, mean_ms)
            duration_s, holds_gust = np.where(takes_mile, _FASTEST_MILE_S, duration_s), holds_gust | takes_mile
        is_usable = (mean_ms > DEAD_MS) & ~(mean_ms < self.day_mean_ms) & (self.quantity == "gust")
        return ShortMeans(np.where(is_usable, mean_ms, np.nan), duration_s, holds_gust)

    @cached_property
    def day_mean_ms(self) -> Floats:
        """The provider's own; or that of the other means within 12 h."""
        series, rows = self.series, self.rows
        if series.annual:
            return np.full(len(rows), np.nan)
        duration_s, _ = self._durations
        day_mean_ms = np.where(duration_s == DAY_S, series.data["mean_ms"][rows], np.nan)
        if "daily_mean_ms" in series.data:
            day_mean_ms = np.fmax(day_mean_ms, series.data["daily_mean_ms"][rows])
        if (series.step_s[rows] < DAY_S).any():
            day_mean_ms = np.fmax(day_mean_ms, _mean_around(series, rows))
        return np.where(day_mean_ms > 0, day_mean_ms, np.nan)

    @cached_property
    def over_day(self) -> Floats:
        return self.gust_ms / self.day_mean_ms

    @cached_property
    def over_short_mean(self) -> Floats:
        return self.gust_ms / self.short_means.speed_ms

    @cached_property
    def has_its_short_mean(self) -> Bools:
        """The short mean rose with it, as in any storm that lasts that long."""
        return self.over_short_mean <= self.short_means.limit(_IN_STORMS)

    @cached_property
    def is_gale(self) -> Bools:
        """The day's mean shows a long storm; without one, the largest hourly mean does."""
        by_hour = self.has_its_short_mean & (self.short_means.duration_s >= HOUR_S)
        return np.where(np.isnan(self.over_day), by_hour, self.over_day <= STORM_OVER_DAY)

    @cached_property
    def is_brief(self) -> Bools:
        """The means are known, and show no long storm."""
        by_short_mean = self.over_short_mean > self.short_means.limit(_IN_STORMS)
        return np.where(np.isnan(self.over_day), by_short_mean, self.over_day > STORM_OVER_DAY)

    @cached_property
    def is_squall(self) -> Bools:
        """It stands so far above its means that only a thunderstorm could have brought it."""
        by_short_mean = self.over_short_mean > 2 * self.short_means.limit(_IN_STORMS)
        return np.where(np.isnan(self.over_day), by_short_mean, self.over_day > SQUALL_OVER_DAY)

    @cached_property
    def _has_thunder_beside(self) -> Bools:
        return np.asarray(np.any([heard == 1 for heard in self.beside(self.series.data["thunder"])], axis=0))

    @cached_property
    def has_thunder(self) -> Bools:
        """In its row; or in one beside it, under a day apart."""
        is_close_beside = self._has_thunder_beside & (self.series.step_s[self.rows] < DAY_S)
        return np.asarray((self.series.data["thunder"][self.rows] == 1) | is_close_beside)

    @cached_property
    def lacks_thunder(self) -> Bools:
        """Someone listened, and heard none in its row or those beside it: a storm may cross midnight."""
        heard = self.series.data["thunder"]
        is_silent: Bools = (heard[self.rows] == 0) & ~self._has_thunder_beside
        if not is_silent.any():
            return is_silent
        starts, ends = runs(self.series.years)
        reports = np.add.reduceat(heard == 1, starts, dtype=int)
        usual = np.median(reports[reports > 0]) if reports.any() else np.inf
        is_listened_for = np.repeat(reports >= LEAST_SHARE_OF_THUNDER * usual, ends - starts)
        return np.asarray(is_silent & is_listened_for[self.rows])

    def beside(self, values: Floats) -> list[Floats]:
        """Those of the rows before and after each case; NaN across a gap."""
        sides = []
        for offset in (-1, 1):
            rows = np.clip(self.rows + offset, 0, len(values) - 1)
            apart_s = np.abs(self.series.seconds[rows] - self.seconds)
            is_next = (apart_s > 0) & (apart_s <= 1.5 * self.series.step_s[self.rows]) & (not self.series.annual)
            sides.append(np.where(is_next, values[rows], np.nan))
        return sides


def _durations_of_means(series: Series, rows: Ints) -> tuple[Floats, Bools]:
    """Each row's mean's averaging time, and whether it is sure to hold the row's gust.

    A mean of unstated length is taken to span its row, unless it is a report's or the largest of its row.
    """

    def of_rows(trait: Callable[[Origin], float | bool]) -> Floats:
        return np.array([trait(origin) for origin in series.origins], float)[series.data["origin"][rows]]

    stated_s = of_rows(lambda origin: origin.record.mean_s or origin.source.mean_s or np.nan)
    usual_s = of_rows(lambda origin: origin.record.usual_mean_s or _USUAL_MEAN_S)
    is_largest = of_rows(lambda origin: origin.record.peak_means) > 0
    is_spot = of_rows(lambda origin: origin.record.sparse_gusts or origin.record.spot_means) > 0
    step_s = series.step_s[rows]
    is_stated = ~np.isnan(stated_s)
    duration_s = np.select([is_stated, is_largest | series.sparse_gusts[rows]], [stated_s, usual_s], step_s)
    holds_gust = np.where(is_largest, is_stated, duration_s >= step_s) & ~is_spot & (not series.annual)
    return duration_s, holds_gust


def _mean_around(series: Series, rows: Ints) -> Floats:
    """Of the other rows' means within 12 h; NaN if they cover under half of that day."""
    mean_ms = series.data["mean_ms"]
    has_mean = ~np.isnan(mean_ms)
    sums_ms, counts = (np.concatenate([[0], np.cumsum(values)]) for values in (np.nan_to_num(mean_ms), has_mean))
    first = np.searchsorted(series.seconds, series.seconds[rows] - DAY_S // 2)
    last = np.searchsorted(series.seconds, series.seconds[rows] + DAY_S // 2, side="right")
    count = counts[last] - counts[first] - has_mean[rows]
    total_ms = sums_ms[last] - sums_ms[first] - np.nan_to_num(mean_ms[rows])
    is_covered = (count * series.step_s[rows] >= _LEAST_SHARE_OF_DAY * DAY_S) & (series.step_s[rows] < DAY_S)
    return np.where(is_covered, total_ms / np.maximum(count, 1), np.nan)
