"""A stream of fast samples as clean, evenly spaced stretches of at most an hour."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windclimate.common.arrays import Bools, Columns, Floats, Ints, runs
from windclimate.records.record import MOST_MS

LONGEST_GAP_S = 1.0  # or two and a half samples, if that is longer; shorter gaps are bridged
_SPIKE_FROM_MEDIAN = 6.0  # robust standard deviations of the stretch
_SPIKE_FROM_NEIGHBOURS = 4.0
_LEAST_SPIKE_MS = 2.0
_BURST_S, _LEAST_BURST_MS = 2.0, 20.0  # no wind rises by so much, and falls again, within that time
_FROZEN_US, _CALM_MS = 60_000_000, 2.0
_COARSE_MS = 0.2  # a steady wind may stay within so large a step of rounding
_HOUR_US = 3_600_000_000


@dataclass(frozen=True)
class Stretch:
    """`wind` has one row of speeds, or two of horizontal components."""

    start_us: int
    sample_s: float
    wind: Floats
    spike_us: Ints
    spike_ms: Floats
    bridged: int

    @property
    def speed_ms(self) -> Floats:
        return np.asarray(self.wind[0] if len(self.wind) == 1 else np.hypot(*self.wind))


def stretches(
    chunks: Iterable[Columns], sample_s: float | None, count_frozen: Callable[[int], None]
) -> Iterator[Stretch]:
    """`chunks` come in order of time. Samples that repeat an earlier time are passed over."""
    time, wind, last = np.zeros(0, np.int64), np.zeros((0, 0)), np.iinfo(np.int64).min
    step_us = np.nan
    for chunk in chunks:
        new_time, new_wind = _unpack(chunk, sample_s)
        if len(new_time) > 2 and (steps := np.diff(new_time)).any():
            usual = np.median(steps[steps > 0])
            own_us = steps[(steps > 0) & (steps < 1.5 * usual)].mean()
            if not abs(own_us / step_us - 1) < 0.1:  # the first chunk, or another rate
                yield from _cut(time, wind, step_us)
                time, step_us = time[:0], own_us
        keep = (new_time > last) & (np.diff(new_time, prepend=new_time[0] - 1) > 0) & ~np.isnan(new_wind).any(axis=0)
        frozen = _frozen(new_time, new_wind)
        count_frozen(int((keep & frozen).sum()))
        keep &= ~frozen
        if not keep.any() or np.isnan(step_us):
            continue
        if len(wind) != len(new_wind) or not len(time):
            yield from _cut(time, wind, step_us)
            time, wind = time[:0], new_wind[:, :0]
        time, wind = np.append(time, new_time[keep]), np.hstack([wind, new_wind[:, keep]])
        *whole, (start, _) = _pieces(time, step_us)
        yield from (_regular(time[a:b], wind[:, a:b], step_us) for a, b in whole)
        time, wind, last = time[start:], wind[:, start:], time[-1]
    yield from _cut(time, wind, step_us)


def _unpack(chunk: Columns, sample_s: float | None) -> tuple[Ints, Floats]:
    time = chunk["time"]
    micro: Ints = time.astype("datetime64[us]" if time.dtype.kind == "M" else "timedelta64[us]").astype(np.int64)
    wind = np.array([chunk[name] for name in ("speed_ms", "u_ms", "v_ms") if name in chunk], float)
    if (np.diff(micro) < 0).any():
        order = np.argsort(micro, kind="stable")
        micro, wind = micro[order], wind[:, order]
    if sample_s and len(micro) > 1 and np.median(np.diff(micro)) == 0:  # stamps coarser than the samples
        micro = micro + ((np.arange(len(micro)) - np.searchsorted(micro, micro)) * sample_s * 1e6).astype(np.int64)
    return micro, wind


def _frozen(time: Ints, wind: Floats) -> Bools:
    """A minute or more of one reading, unless the wind slid into it and it is a calm, or the steps are coarse."""
    starts, ends = runs(wind[0])
    frozen = np.zeros(len(time), bool)
    coarse = len(starts) > 1 and np.fmin.reduce(np.abs(np.diff(wind[0, starts]))) > _COARSE_MS
    long = time[ends - 1] - time[starts] >= _FROZEN_US
    for start, end in zip(starts[long], ends[long], strict=True):
        edged = wind[0, max(start - 1, 0) : end + 1]
        frozen[start:end] = np.ptp(edged) > _CALM_MS or (abs(wind[0, start]) > _CALM_MS and not coarse)
    return frozen


def _pieces(time: Ints, step_us: float) -> list[tuple[int, int]]:
    """Split at gaps, and then into hours from each run's start."""
    breaks = np.flatnonzero(np.diff(time) > max(LONGEST_GAP_S * 1e6, 2.5 * step_us)) + 1
    edges = [0]
    for start, end in zip([0, *breaks], [*breaks, len(time)], strict=True):
        hours = np.arange(time[start] + _HOUR_US, time[end - 1] + step_us / 2, _HOUR_US)
        edges += [*np.searchsorted(time, hours - step_us / 2), end]
    return [(int(a), int(b)) for a, b in pairwise(edges) if b > a]


def _cut(time: Ints, wind: Floats, step_us: float) -> Iterator[Stretch]:
    return (_regular(time[a:b], wind[:, a:b], step_us) for a, b in (_pieces(time, step_us) if len(time) else ()))


def _regular(time: Ints, wind: Floats, step_us: float) -> Stretch:
    spike = (np.abs(wind) > MOST_MS["gust"]).any(axis=0) | ((wind[0] < 0) & (len(wind) == 1))
    for row in wind:
        centre = np.median(row[::7])
        limit = 1.4826 * np.median(np.abs(row[::7] - centre))
        far = np.flatnonzero(np.abs(row - centre) > _SPIKE_FROM_MEDIAN * limit)
        around = np.median(row[np.clip(far[:, None] + np.arange(-3, 4), 0, len(row) - 1)], axis=1)
        spike[far[np.abs(row[far] - around) > max(_SPIKE_FROM_NEIGHBOURS * limit, _LEAST_SPIKE_MS)]] = True
        far, reach = far[np.abs(row[far] - centre) > _LEAST_BURST_MS], round(_BURST_S * 1e6 / step_us)
        around = np.median(row[np.clip(far[:, None] + np.arange(-reach, reach + 1), 0, len(row) - 1)], axis=1)
        spike[far[np.abs(row[far] - around) > _LEAST_BURST_MS]] = True
    count = round((time[-1] - time[0]) / step_us) + 1
    values = np.sqrt((wind[:, spike] ** 2).sum(axis=0))
    if spike.all():
        wind = wind[:, :0]
    elif spike.any() or count != len(time):
        grid = np.linspace(0, time[-1] - time[0], count)
        wind = np.array([np.interp(grid, (time - time[0])[~spike], row[~spike]) for row in wind])
    return Stretch(int(time[0]), step_us / 1e6, wind, time[spike], values, max(count - len(time), 0))
