"""Statistics of one fast sensor, gathered stretch by stretch in bounded memory. Thresholds are the product's own."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints
from windclimate.common.averaging import REFERENCE_GUST_S
from windclimate.towers.gusts import IntervalGustFactors, gust_factors
from windclimate.towers.measured_spectrum import MeasuredSpectrum, SpectrumAverage
from windclimate.towers.samples import Stretch

INTERVALS_S = (60, 600, 3600)
STANDARD_S = 600
_SHORTEST_S = 10  # a shorter record gives no figures at all
_LEAST_SAMPLES = 10  # in an interval
_COMPLETE = 0.99  # a stretch's last interval counts if it has this share of its samples
_LEAST_STD_MS = 1e-6  # a sensor that varies less is not turning
_MOST_DRIFT = 0.3  # of the mean, along the interval's trend line
_MOST_SPREAD_RATIO = 2.0  # between its halves
_LEAST_MEAN_VECTOR_MS = 1e-9  # keeps a calm from dividing by zero


@dataclass(frozen=True)
class Intervals:
    """Statistics of the horizontal speed in intervals of one length, a value for each."""

    start_us: Ints
    mean_ms: Floats
    std_ms: Floats
    max_ms: Floats  # the largest sample
    gust_ms: Floats  # the largest 3 s moving mean; NaN if the sampling gives none
    stationary: Bools

    @classmethod
    def joined(cls, parts: list["Intervals"]) -> "Intervals":
        return cls(
            start_us=np.concatenate([part.start_us for part in parts]),
            mean_ms=np.concatenate([part.mean_ms for part in parts]),
            std_ms=np.concatenate([part.std_ms for part in parts]),
            max_ms=np.concatenate([part.max_ms for part in parts]),
            gust_ms=np.concatenate([part.gust_ms for part in parts]),
            stationary=np.concatenate([part.stationary for part in parts]),
        )


@dataclass(frozen=True)
class FastStatistics:
    main_s: float  # the interval of the headline figures: 10 min, or the longest stretch if none is that long
    main_samples: int  # in all intervals of that length
    intervals: dict[float, Intervals]  # by their length in seconds, ascending
    gust_factors: dict[tuple[float, int], IntervalGustFactors]  # by the interval's length and the gust's
    spectrum: MeasuredSpectrum  # of the stationary main intervals
    longest: Stretch | None
    spike_us: Ints
    spike_ms: Floats
    bridged_samples: int


def fast_statistics(stretches: Iterable[Stretch]) -> FastStatistics:
    """Reads the stretches once, and keeps the samples of none but the longest."""
    gathered = _Gatherer()
    spike_us = [np.zeros(0, np.int64)]
    spike_ms = [np.zeros(0)]
    bridged_samples = 0
    longest = None
    for stretch in stretches:
        spike_us.append(stretch.spike_us)
        spike_ms.append(stretch.spike_ms)
        bridged_samples += stretch.bridged_samples
        if longest is None or stretch.samples > longest.samples:
            longest = stretch
        for mean_s in INTERVALS_S:
            gathered.add(stretch, mean_s, is_main=mean_s == STANDARD_S)

    main_s: float = STANDARD_S
    if STANDARD_S not in gathered.intervals and longest and longest.duration_s >= _SHORTEST_S:
        main_s = round(longest.duration_s, 3)
        gathered.intervals.pop(main_s, None)  # it may happen to be one of the usual lengths
        gathered.add(longest, main_s, is_main=True)

    return FastStatistics(
        main_s=main_s,
        main_samples=gathered.main_samples,
        intervals={mean_s: Intervals.joined(parts) for mean_s, parts in sorted(gathered.intervals.items())},
        gust_factors={key: IntervalGustFactors.joined(parts) for key, parts in sorted(gathered.gust_factors.items())},
        spectrum=gathered.spectrum.result(),
        longest=longest,
        spike_us=np.concatenate(spike_us),
        spike_ms=np.concatenate(spike_ms),
        bridged_samples=bridged_samples,
    )


class _Gatherer:
    """What is kept of the stretches that have gone by."""

    def __init__(self) -> None:
        self.intervals: dict[float, list[Intervals]] = defaultdict(list)
        self.gust_factors: dict[tuple[float, int], list[IntervalGustFactors]] = defaultdict(list)
        self.spectrum = SpectrumAverage()
        self.main_samples = 0

    def add(self, stretch: Stretch, mean_s: float, is_main: bool) -> None:
        """Add the stretch's intervals of one length, but for those in which the sensor stood still."""
        speed_ms = _split_into_intervals(stretch, mean_s)
        if speed_ms is None:
            return
        mean_ms = speed_ms.mean(axis=1)
        std_ms = speed_ms.std(axis=1, ddof=1)
        turning = np.flatnonzero((mean_ms > 0) & (std_ms > _LEAST_STD_MS))
        if not len(turning):
            return
        speed_ms = speed_ms[turning]
        mean_ms = mean_ms[turning]

        factors = gust_factors(speed_ms, mean_ms, stretch.sample_s)
        of_reference_gust = factors.get(int(REFERENCE_GUST_S))
        intervals = Intervals(
            start_us=stretch.start_us + np.rint(turning * mean_s * 1e6).astype(np.int64),
            mean_ms=mean_ms,
            std_ms=std_ms[turning],
            max_ms=speed_ms.max(axis=1),
            gust_ms=of_reference_gust.moving * mean_ms if of_reference_gust else np.full(len(turning), np.nan),
            stationary=is_stationary(speed_ms),
        )
        self.intervals[mean_s].append(intervals)
        if is_main or mean_s >= STANDARD_S:
            for gust_s, of_duration in factors.items():
                self.gust_factors[mean_s, gust_s].append(of_duration)
        if is_main:
            self.main_samples += speed_ms.size
            samples = speed_ms.shape[1]
            for index in turning[intervals.stationary]:
                wind_ms = stretch.wind_ms[:, index * samples : (index + 1) * samples]
                self.spectrum.add(_along_wind_ms(wind_ms), stretch.sample_s)


def _split_into_intervals(stretch: Stretch, mean_s: float) -> Floats | None:
    """The speeds with a row for each interval; None if the stretch is too short or too coarse for one."""
    samples = round(mean_s / stretch.sample_s)
    if samples < _LEAST_SAMPLES:
        return None
    count = int(stretch.samples / samples + 1 - _COMPLETE)
    if not count:
        return None
    samples = min(samples, stretch.samples // count)  # all share what the last one lacks
    return stretch.speed_ms[: count * samples].reshape(count, samples)


def is_stationary(speed_ms: Floats) -> Bools:
    """For each row of samples: no strong trend, and a like spread in both halves.

    The least-squares line changes by at most 30 % of the mean from end to end, and one half's standard deviation is at
    most twice the other's.
    """
    position = np.linspace(-0.5, 0.5, speed_ms.shape[1])
    drift_ms = speed_ms @ position / (position @ position)
    has_steady_mean = np.abs(drift_ms) <= _MOST_DRIFT * speed_ms.mean(axis=1)

    first_half_ms, second_half_ms = np.array_split(speed_ms, 2, axis=1)
    first_std_ms = first_half_ms.std(axis=1)
    second_std_ms = second_half_ms.std(axis=1)
    larger_std_ms = np.maximum(first_std_ms, second_std_ms)
    smaller_std_ms = np.minimum(first_std_ms, second_std_ms)
    return np.asarray(has_steady_mean & (larger_std_ms <= _MOST_SPREAD_RATIO * smaller_std_ms))


def _along_wind_ms(wind_ms: Floats) -> Floats:
    """Each sample's component along the mean wind vector. A cup's speeds are returned as they are."""
    mean_vector_ms = wind_ms.mean(axis=1)
    return np.asarray(mean_vector_ms @ wind_ms / max(float(np.linalg.norm(mean_vector_ms)), _LEAST_MEAN_VECTOR_MS))
