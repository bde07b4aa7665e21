"""Statistics of one fast sensor, gathered stretch by stretch in bounded memory."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from windclimate.common.arrays import Bools, Columns, Floats, concatenate
from windclimate.towers.gusts import gust_factors
from windclimate.towers.samples import Stretch
from windclimate.towers.spectra import Spectrum

INTERVALS_S = (60, 600, 3600)
STANDARD_S = 600
_SHORTEST_S = 10
_COMPLETE = 0.99
_MOST_DRIFT = 0.3  # of the mean, along the interval's trend line
_MOST_SPREAD_RATIO = 2.0  # between its halves


class FastStatistics:
    """`main_s` is the interval of the headline figures: 10 min, or the longest stretch if none is that long."""

    def __init__(self, stretches: Iterable[Stretch]) -> None:
        self.main_s: float = STANDARD_S
        self.spectrum = Spectrum()
        self.spikes: list[Columns] = []
        self.bridged = self.samples = 0
        self._intervals: dict[float, list[Columns]] = defaultdict(list)
        self._factors: dict[tuple[float, int], list[Floats]] = defaultdict(list)
        longest = None
        for stretch in stretches:
            self.spikes.append({"time_us": stretch.spike_us, "value_ms": stretch.spike_ms})
            self.bridged += stretch.bridged
            if longest is None or stretch.wind.shape[1] > longest.wind.shape[1]:
                longest = stretch
            for mean_s in INTERVALS_S:
                self._add(stretch, mean_s)
        self.longest = longest
        if STANDARD_S not in self._intervals and longest and longest.wind.shape[1] * longest.sample_s >= _SHORTEST_S:
            self.main_s = round(longest.wind.shape[1] * longest.sample_s, 3)
            self._intervals.pop(self.main_s, None)
            self._add(longest, self.main_s)

    def _add(self, stretch: Stretch, mean_s: float) -> None:
        width, total = round(mean_s / stretch.sample_s), stretch.wind.shape[1]
        count = int(total / width + 1 - _COMPLETE) if width >= 10 else 0
        if not count:
            return
        width = min(width, total // count)
        speed = stretch.speed_ms[: count * width].reshape(count, width)
        mean, std = speed.mean(axis=1), speed.std(axis=1, ddof=1)
        alive = (mean > 0) & (std > 1e-6)
        speed, mean, std, at = speed[alive], mean[alive], std[alive], np.flatnonzero(alive)
        if not len(at):
            return
        factors, steady = gust_factors(speed, stretch.sample_s), is_stationary(speed)
        self._intervals[mean_s].append(
            {
                "start_us": stretch.start_us + np.rint(at * mean_s * 1e6).astype(np.int64),
                "mean_ms": mean,
                "std_ms": std,
                "max_ms": speed.max(axis=1),
                "gust_ms": factors[3][0] * mean if 3 in factors else mean * np.nan,
                "stationary": steady,
            }
        )
        if mean_s >= STANDARD_S or mean_s == self.main_s:
            for gust_s, both in factors.items():
                self._factors[mean_s, gust_s].append(np.vstack([both, mean]))
        if mean_s == self.main_s:
            self.samples += speed.size
            for row in at[steady]:
                self.spectrum.add(_along_wind(stretch.wind[:, row * width : (row + 1) * width]), stretch.sample_s)

    def intervals(self) -> dict[float, Columns]:
        return {mean_s: concatenate(parts) for mean_s, parts in sorted(self._intervals.items())}

    def gust_factors(self) -> dict[tuple[float, int], Floats]:
        """By interval and gust duration: rows of moving factor, block factor and mean speed."""
        return {key: np.hstack(parts) for key, parts in sorted(self._factors.items())}


def is_stationary(speed_ms: Floats) -> Bools:
    """For each row: no strong trend, and a like spread in both halves."""
    position = np.linspace(-0.5, 0.5, speed_ms.shape[1])
    drift = speed_ms @ position / (position @ position)
    early, late = (half.std(axis=1) for half in np.array_split(speed_ms, 2, axis=1))
    alike = np.maximum(early, late) <= _MOST_SPREAD_RATIO * np.minimum(early, late)
    return np.asarray((np.abs(drift) <= _MOST_DRIFT * speed_ms.mean(axis=1)) & alike)


def _along_wind(wind: Floats) -> Floats:
    mean = wind.mean(axis=1)
    return np.asarray(mean @ wind / max(float(np.linalg.norm(mean)), 1e-9))
