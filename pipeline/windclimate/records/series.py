"""One station's records from many files, joined in time order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windclimate.catalog.model import Source, Span
from windclimate.common.arrays import Array, Bools, Columns, Ints, Times, concatenate, runs, take
from windclimate.records.record import Record

DAY_S = 86_400
MONTH_S = 31 * DAY_S
_STEPS_S = np.array([1, 60, 120, 300, 600, 900, 1200, 1800, 3600, 10_800, 21_600, 43_200])


@dataclass(frozen=True)
class Origin:
    """A record, with the file and the source that it came from."""

    record: Record
    file: str
    source: Source


@dataclass(frozen=True)
class LazyRecord:
    """A record that is loaded only when it is needed: a month of fast samples does not fit in memory at once."""

    kind: str
    sensor: str
    height_m: float | None
    start: str | None  # of dated fast samples
    file: str
    source: Source
    load: Callable[[], Record]


@dataclass(frozen=True)
class Series:
    """`data` has the records' columns, and `origin`, which indexes `origins`."""

    origins: list[Origin]
    data: Columns
    season_start_month: int = 1

    @classmethod
    def join(cls, origins: list[Origin], season_start_month: int = 1) -> "Series":
        parts = [o.record.data | {"origin": np.full(len(o.record.data["time"]), at)} for at, o in enumerate(origins)]
        data = concatenate(parts)
        if not (np.diff(data["time"].view(np.int64)) >= 0).all():
            data = take(data, np.argsort(data["time"], kind="stable"))
        return cls(origins, data, season_start_month)

    def where(self, rows: Array) -> "Series":
        return replace(self, data=take(self.data, rows))

    @property
    def annual(self) -> bool:
        return self.origins[0].record.kind == "annual"

    def per_row(self, by_origin: list[object] | list[bool] | list[float] | list[str]) -> Array:
        return np.asarray(np.array(by_origin)[self.data["origin"]])

    @cached_property
    def sparse_gusts(self) -> Bools:
        return self.per_row([origin.record.sparse_gusts for origin in self.origins])

    @cached_property
    def seconds(self) -> Ints:
        return self.data["time"].view(np.int64)

    @cached_property
    def months(self) -> Ints:
        """Months since January 1970."""
        first, last = self.data["time"][[0, -1]].astype("datetime64[M]")
        starts = np.arange(first, last + 2)
        counts = np.diff(np.searchsorted(self.data["time"], starts.astype("datetime64[s]")))
        return np.repeat(starts[:-1].astype(np.int64), counts)

    @cached_property
    def undated(self) -> Bools:
        """The maxima that have only a year."""
        time = self.data["time"]
        return np.asarray(time == time.astype("datetime64[Y]")) if self.annual else np.zeros(len(time), bool)

    @cached_property
    def years(self) -> Ints:
        """The year in which each row's season starts. A bare year stands for itself."""
        shift = np.where(self.undated, 0, self.season_start_month - 1)
        return (self.months - shift) // 12 + 1970

    @cached_property
    def step_s(self) -> Ints:
        """The time that each row stands for: the usual interval of its year, or of its month where that varies."""
        gaps = np.diff(self.seconds)
        if not self.annual and len(gaps) >= 23 and ((np.diff(self.months) > 0) | (gaps == 0)).all():
            return np.full(len(self.seconds), MONTH_S)
        steps = np.full(len(self.seconds), _usual_step(gaps, 1) or DAY_S)
        for start, end in zip(*runs(self.years), strict=True):
            steps[start:end] = step = _usual_step(gaps[start : end - 1], 3) or steps[start]
            if not self.sparse_gusts[start] and (end - start) * step < 0.95 * gaps[start : end - 1].sum():
                for first, last in start + np.transpose(runs(self.months[start:end])):
                    steps[first:last] = _usual_step(gaps[first : last - 1], 20) or step
                # Sparse rows in a file of frequent ones are what is left of it, not maxima of longer intervals.
                own, origin = steps[start:end], self.data["origin"][start:end]
                own[(own > max(step, 3600)) & np.isin(origin, origin[own <= step])] = step
        # Special reports crowd a year of hourly ones without making them more frequent.
        return np.where(self.sparse_gusts, np.maximum(steps, 3600), steps)

    def within(self, span: Span) -> Bools:
        """A maximum without a date is within a span that holds its whole year, or that names just its stamp."""
        if span.start is None:
            return np.asarray(self.years == span.year)
        time: Times = self.data["time"]
        inside = in_span(time, span)
        if self.annual and span.end:
            inside &= ~self.undated | (time.astype("datetime64[Y]") + 1 <= _ends(span)[1])
        return inside

    def maybe_within(self, span: Span) -> Bools:
        """The maxima without a date whose year the span covers only in part."""
        if span.start is None or not self.annual:
            return np.zeros(len(self.years), bool)
        (start, end), year = _ends(span), self.data["time"].astype("datetime64[Y]")
        return np.asarray(self.undated & (year < end) & (year + 1 > start) & ~self.within(span))


def in_span(time: Times, span: Span) -> Bools:
    """By calendar year, for a span that is a year."""
    if span.start is None:
        return np.asarray(time.astype("datetime64[Y]").astype(int) + 1970 == span.year)
    start, end = _ends(span)
    return (time >= start) & (time < end)


def _ends(span: Span) -> tuple[np.datetime64, np.datetime64]:
    """The start, and one unit past the end: a day for a date, a second for a time."""
    return np.datetime64(str(span.start)[:19]), np.datetime64(str(span.end or span.start)[:19]) + 1


def _usual_step(gaps_s: Ints, least: int) -> int | None:
    """The median gap as a round figure, if there are at least so many gaps."""
    if len(gaps_s := gaps_s[gaps_s > 0]) < least:
        return None
    gap_s = int(np.partition(gaps_s, len(gaps_s) // 2)[len(gaps_s) // 2])
    if 28 * DAY_S <= gap_s <= MONTH_S:
        return MONTH_S
    if gap_s >= 0.9 * DAY_S:
        return DAY_S
    return int(_STEPS_S[min(int(np.searchsorted(_STEPS_S, 0.95 * gap_s)), len(_STEPS_S) - 1)])
