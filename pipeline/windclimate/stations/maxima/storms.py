"""Independent storms, and the time in which they could have been seen.

As in NIST's practice, thunderstorms are 6 h apart and other storms 4 days, and only observed time counts in their rate.
"""

from bisect import bisect_left, insort

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints, runs
from windclimate.extremes.peaks import Storms
from windclimate.records.series import DAY_S
from windclimate.stations.maxima.annual import AnnualMaxima

SEPARATION_S = 4 * DAY_S
THUNDER_SEPARATION_S = 6 * 3600
_LISTED_PER_YEAR = 20  # more than a fit takes
_LEAST_LISTED_YEARS = 5  # a shorter record lists as many storms as one of this length
_BLOCKS_PER_SEPARATION = 4


def has_storms(record: AnnualMaxima) -> bool:
    """Storms can be told apart only in a time series of a value a day or more."""
    return record.coverage is not None and record.reference.series.step_s.max() <= DAY_S


def separation_of(kind: str) -> int:
    """The least time between two storms of a kind, in seconds."""
    return THUNDER_SEPARATION_S if kind == "thunderstorm" else SEPARATION_S


def storms_of(record: AnnualMaxima, rows: Bools | None = None, separation_s: int = SEPARATION_S) -> Storms:
    """The storms among `rows`. Partial years count for their share; clipped ones not at all."""
    assert record.coverage is not None
    series = record.reference.series
    unclipped = ~record.clipped
    counted = unclipped[series.years - record.years[0]]
    if rows is not None:
        counted &= rows
    watched_years = float(record.coverage.annual[unclipped].sum())
    most = int(_LISTED_PER_YEAR * max(watched_years, _LEAST_LISTED_YEARS))
    speed_ms = np.where(counted, record.reference.speed_ms, np.nan)
    peaks_ms = independent_peaks(series.seconds, speed_ms, separation_s, most)
    floor_ms = float(peaks_ms[-1]) if len(peaks_ms) == most else 0.0
    return Storms(peaks_ms, watched_years, floor_ms)


def independent_peaks(seconds: Ints, speed_ms: Floats, separation_s: int, most: int) -> Floats:
    """The largest value, then the largest that is at least `separation_s` from those taken, and so on up to `most`."""
    rows = _block_maxima(seconds, speed_ms, separation_s // _BLOCKS_PER_SEPARATION)
    rows = rows[np.argsort(-speed_ms[rows], kind="stable")]
    taken_s: list[int] = []  # in order of time
    peaks_ms = []
    for time_s, peak_ms in zip(seconds[rows].tolist(), speed_ms[rows].tolist(), strict=True):
        first_in_reach = bisect_left(taken_s, time_s - separation_s + 1)
        if first_in_reach == len(taken_s) or taken_s[first_in_reach] >= time_s + separation_s:
            insort(taken_s, time_s)
            peaks_ms.append(peak_ms)
            if len(peaks_ms) == most:
                break
    return np.array(peaks_ms)


def _block_maxima(seconds: Ints, speed_ms: Floats, block_s: int) -> Ints:
    """The rows that hold the largest speed of their block of time. Trying only these keeps the search short."""
    rows = np.flatnonzero(speed_ms > 0)
    if not len(rows):
        return rows
    starts, ends = runs(seconds[rows] // block_s)
    known_ms = speed_ms[rows]
    largest_ms = np.repeat(np.maximum.reduceat(known_ms, starts), ends - starts)
    return np.asarray(rows[known_ms == largest_ms])
