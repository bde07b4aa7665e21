"""Independent storms, of all kinds or by kind, and the time in which they could have been seen."""

from bisect import bisect_left, insort

import numpy as np

from windclimate.catalog.model import Event
from windclimate.common.arrays import Bools, Floats, Ints, runs
from windclimate.extremes.peaks import Storms
from windclimate.records.series import DAY_S
from windclimate.stations.maxima.annual import AnnualMaxima

SEPARATION_S = 4 * DAY_S
THUNDER_SEPARATION_S = 6 * 3600
THUNDER_REACH_S = 3600  # a gust front runs ahead of its thunder
_LISTED_PER_YEAR = 20
_LEAST_THUNDER_WATCH = 0.9  # share of years with weather reports, for kinds to be told apart


def has_storms(record: AnnualMaxima) -> bool:
    return record.coverage is not None and record.reference.series.step_s.max() <= DAY_S


def storms_of(record: AnnualMaxima, rows: Bools | None = None, separation_s: int = SEPARATION_S) -> Storms:
    """The storms among `rows`. Partial years count for their share; clipped ones not at all."""
    assert record.coverage is not None
    series, sound = record.reference.series, ~record.clipped
    keep = sound[series.years - record.years[0]] & (True if rows is None else rows)
    years = float(record.coverage.annual[sound].sum())
    most = int(_LISTED_PER_YEAR * max(years, 5))
    peaks = independent_peaks(series.seconds, np.where(keep, record.reference.speed_ms, np.nan), separation_s, most)
    return Storms(peaks, years, float(peaks[-1]) if len(peaks) == most else 0.0)


def independent_peaks(seconds: Ints, speed_ms: Floats, separation_s: int, most: int) -> Floats:
    """The largest value, then the largest that is at least `separation_s` from those taken, and so on."""
    known = np.flatnonzero(speed_ms > 0)
    if not len(known):
        return np.zeros(0)
    starts, ends = runs(seconds[known] // (separation_s // 4))
    largest = np.repeat(np.maximum.reduceat(speed_ms[known], starts), ends - starts)
    rows = known[speed_ms[known] == largest]
    rows = rows[np.argsort(-speed_ms[rows], kind="stable")]
    taken: list[int] = []
    peaks = []
    for time, speed in zip(seconds[rows].tolist(), speed_ms[rows].tolist(), strict=True):
        at = bisect_left(taken, time - separation_s + 1)
        if at == len(taken) or taken[at] >= time + separation_s:
            insort(taken, time)
            peaks.append(speed)
            if len(peaks) == most:
                break
    return np.array(peaks)


def separation_of(kind: str) -> int:
    return THUNDER_SEPARATION_S if kind == "thunderstorm" else SEPARATION_S


def _rows_of(event: Event, record: AnnualMaxima) -> Bools:
    """A year names the storm that brought its maximum."""
    series = record.reference.series
    if event.year is None or series.annual:
        return series.within(event)
    peak = record.rows[(record.years == event.year) & (record.rows >= 0)]
    return np.asarray(
        (np.abs(series.seconds[:, None] - series.seconds[peak]) < separation_of(event.kind) / 2).any(axis=1)
    )


def kinds_of(record: AnnualMaxima, events: list[Event]) -> dict[str, Bools]:
    """Rows by kind of storm; empty if nothing tells kinds apart. The catalog's events outrank weather reports."""
    series = record.reference.series
    kinds: dict[str, Bools] = {}
    free = np.ones(len(series.seconds), bool)
    for event in events:
        rows = _rows_of(event, record) & free
        kinds[event.kind], free = kinds.get(event.kind, rows) | rows, free & ~rows
    thunder = series.data["thunder"]
    watched_years = len(np.unique(series.years[thunder >= 0]))
    if (thunder == 1).any() and watched_years >= _LEAST_THUNDER_WATCH * len(runs(series.years)[0]):
        heard = series.seconds[thunder == 1]
        before, after = (
            np.searchsorted(heard, series.seconds + shift) for shift in (-THUNDER_REACH_S, THUNDER_REACH_S + 1)
        )
        rows = (after > before) & free
        # Daily summaries repeat a gust at a loose time. With no weather of their own, they belong to neither kind.
        loose = (thunder < 0) & np.isnan(series.data["mean_ms"])
        kinds["thunderstorm"], free = kinds.get("thunderstorm", rows) | rows, free & ~rows & ~loose
    return kinds | {"other": free | kinds.get("other", free)} if kinds else {}
