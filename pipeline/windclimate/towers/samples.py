"""A stream of fast samples as clean, evenly spaced stretches of at most an hour. Thresholds are the product's own."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windclimate.common.arrays import Bools, Columns, Floats, Ints
from windclimate.towers.sample_faults import is_frozen, is_spike

LONGEST_GAP_S = 1.0  # a gap up to this is bridged, and a longer one ends the stretch
_LONGEST_GAP_STEPS = 2.5  # however slow the sampling, one missing sample is bridged
_LONGEST_USUAL_STEP = 1.5  # times the median step; a longer one has a sample missing
_RATE_TOLERANCE = 0.1  # a step that changes by this share is another sampling rate
_HOUR_US = 3_600_000_000


@dataclass(frozen=True)
class Stretch:
    start_us: int
    sample_s: float
    wind_ms: Floats  # one row of speeds, or two of horizontal components
    spike_us: Ints  # when the spikes were that have been replaced
    spike_ms: Floats  # and what they read
    bridged_samples: int

    @property
    def samples(self) -> int:
        return int(self.wind_ms.shape[1])

    @property
    def duration_s(self) -> float:
        return self.samples * self.sample_s

    @property
    def speed_ms(self) -> Floats:
        return np.asarray(self.wind_ms[0] if len(self.wind_ms) == 1 else np.hypot(*self.wind_ms))


class StretchCutter:
    """Cuts one recording into stretches. From one chunk to the next it holds only the unfinished stretch."""

    def __init__(self, stated_sample_s: float | None) -> None:
        self.frozen_samples = 0  # left out so far
        self._stated_sample_s = stated_sample_s
        self._step_us = np.nan  # until a chunk shows it
        self._latest_us = np.iinfo(np.int64).min
        self._held_us: Ints = np.zeros(0, np.int64)
        self._held_ms: Floats = np.zeros((0, 0))

    def stretches(self, chunks: Iterable[Columns]) -> Iterator[Stretch]:
        """`chunks` come in order of time. A change of sampling rate, or of what is measured, ends a stretch."""
        for chunk in chunks:
            time_us, wind_ms = _in_time_order(chunk, self._stated_sample_s)
            step_us = _sampling_step_us(time_us)
            if step_us is not None and not self._has_step(step_us):
                yield from self._release_all()
                self._step_us = step_us

            usable = self._is_new(time_us) & ~np.isnan(wind_ms).any(axis=0)
            frozen = is_frozen(time_us, wind_ms)
            self.frozen_samples += int((usable & frozen).sum())
            usable &= ~frozen
            if not usable.any() or np.isnan(self._step_us):
                continue

            if len(wind_ms) != len(self._held_ms):
                yield from self._release_all()
            self._hold(time_us, wind_ms, usable)
            yield from self._release_finished()
        yield from self._release_all()

    def _has_step(self, step_us: float) -> bool:
        """False while no step is known."""
        return bool(abs(step_us / self._step_us - 1) < _RATE_TOLERANCE)

    def _is_new(self, time_us: Ints) -> Bools:
        """Samples that repeat an earlier time, as where files overlap, are passed over."""
        advances = np.diff(time_us, prepend=time_us[0] - 1) > 0
        return np.asarray((time_us > self._latest_us) & advances)

    def _hold(self, time_us: Ints, wind_ms: Floats, usable: Bools) -> None:
        if not len(self._held_us):
            self._held_ms = wind_ms[:, :0]  # no samples, in as many rows as the new ones
        self._held_us = np.append(self._held_us, time_us[usable])
        self._held_ms = np.hstack([self._held_ms, wind_ms[:, usable]])
        self._latest_us = self._held_us[-1]

    def _release_finished(self) -> Iterator[Stretch]:
        """All stretches but the last, which the next chunk may continue."""
        pieces = _pieces(self._held_us, self._step_us)
        for piece in pieces[:-1]:
            yield _repaired(self._held_us[piece], self._held_ms[:, piece], self._step_us)
        unfinished_start = pieces[-1].start
        self._held_us = self._held_us[unfinished_start:]
        self._held_ms = self._held_ms[:, unfinished_start:]

    def _release_all(self) -> Iterator[Stretch]:
        if not len(self._held_us):
            return
        for piece in _pieces(self._held_us, self._step_us):
            yield _repaired(self._held_us[piece], self._held_ms[:, piece], self._step_us)
        self._held_us = self._held_us[:0]


def _in_time_order(chunk: Columns, stated_sample_s: float | None) -> tuple[Ints, Floats]:
    """A chunk's times in microseconds, and its wind. Samples that share a coarse stamp follow it at the stated step."""
    is_dated = np.issubdtype(chunk["time"].dtype, np.datetime64)
    time_us: Ints = chunk["time"].astype("datetime64[us]" if is_dated else "timedelta64[us]").astype(np.int64)
    wind_ms = np.array([chunk[name] for name in ("speed_ms", "u_ms", "v_ms") if name in chunk], float)
    if (np.diff(time_us) < 0).any():
        order = np.argsort(time_us, kind="stable")
        time_us = time_us[order]
        wind_ms = wind_ms[:, order]
    if stated_sample_s and len(time_us) > 1 and np.median(np.diff(time_us)) == 0:
        place_in_stamp = np.arange(len(time_us)) - np.searchsorted(time_us, time_us)
        time_us = time_us + (place_in_stamp * stated_sample_s * 1e6).astype(np.int64)
    return time_us, wind_ms


def _sampling_step_us(time_us: Ints) -> float | None:
    """The mean step, without gaps and repeats; None if there are too few times. A mean undoes the stamps' rounding."""
    steps_us = np.diff(time_us)
    if len(time_us) <= 2 or not steps_us.any():
        return None
    steps_us = steps_us[steps_us > 0]
    step_us: float = steps_us[steps_us < _LONGEST_USUAL_STEP * np.median(steps_us)].mean()
    return step_us


def _pieces(time_us: Ints, step_us: float) -> list[slice]:
    """Split at gaps, and then into hours from each run's start, to the nearest sample."""
    longest_gap_us = max(LONGEST_GAP_S * 1e6, _LONGEST_GAP_STEPS * step_us)
    after_gaps = np.flatnonzero(np.diff(time_us) > longest_gap_us) + 1
    edges = [0]
    for start, end in pairwise([0, *after_gaps, len(time_us)]):
        hours_us = np.arange(time_us[start] + _HOUR_US, time_us[end - 1] + step_us / 2, _HOUR_US)
        edges.extend(np.searchsorted(time_us, hours_us - step_us / 2))
        edges.append(end)
    return [slice(int(start), int(end)) for start, end in pairwise(edges) if end > start]


def _repaired(time_us: Ints, wind_ms: Floats, step_us: float) -> Stretch:
    """The samples evenly spaced, with spikes and short gaps filled by straight lines between their neighbours."""
    spike = is_spike(wind_ms, step_us)
    spike_ms = np.sqrt((wind_ms[:, spike] ** 2).sum(axis=0))
    span_us = time_us[-1] - time_us[0]
    expected_samples = round(span_us / step_us) + 1
    if spike.all():
        wind_ms = wind_ms[:, :0]
    elif spike.any() or expected_samples != len(time_us):
        even_us = np.linspace(0, span_us, expected_samples)
        sound_us = (time_us - time_us[0])[~spike]
        wind_ms = np.array([np.interp(even_us, sound_us, series_ms[~spike]) for series_ms in wind_ms])
    return Stretch(
        start_us=int(time_us[0]),
        sample_s=step_us / 1e6,
        wind_ms=wind_ms,
        spike_us=time_us[spike],
        spike_ms=spike_ms,
        bridged_samples=max(expected_samples - len(time_us), 0),
    )
