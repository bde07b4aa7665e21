"""Gust factors from samples, and roughness from gust factors. The thresholds are the product's own."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Floats, sector_of
from windclimate.common.averaging import OPEN_INTENSITY, averaging_factor

GUST_DURATIONS_S = (1, 2, 3, 5, 10, 20, 30, 60, 120, 300, 600, 1800)
SECTORS = 12
_DURATION_TOLERANCE = 0.05  # a whole number of samples must come so near to a gust's duration
_HALF_TOLERANCE = 1.02  # an interval that lacks a few samples still holds a gust of half its nominal length
_STRONG_MS = 5.0  # weaker winds owe their gusts to heat
_LEAST_PER_SECTOR = 30  # records, for a steady median
_LEAST_GUST_EXCESS = 0.01  # of G - 1, which keeps the intensity above zero
_LEAST_ROUGHNESS_M = 2e-4  # open sea
_MOST_ROUGHNESS_M = 2.0  # a city's centre
_LEAST_HEIGHT_OVER_ROUGHNESS = 5  # any lower, the anemometer would stand among the obstacles


@dataclass(frozen=True)
class IntervalGustFactors:
    """Of one gust duration, a value for each interval."""

    moving: Floats  # the largest mean over any window of that duration, over the interval's mean
    block: Floats  # the same, of windows laid end to end
    mean_ms: Floats

    @classmethod
    def joined(cls, parts: list["IntervalGustFactors"]) -> "IntervalGustFactors":
        return cls(
            moving=np.concatenate([part.moving for part in parts]),
            block=np.concatenate([part.block for part in parts]),
            mean_ms=np.concatenate([part.mean_ms for part in parts]),
        )


def gust_factors(speed_ms: Floats, mean_ms: Floats, sample_s: float) -> dict[int, IntervalGustFactors]:
    """G(t, T) = the largest t-second mean over the T-second mean, for each duration t that the samples support.

    `speed_ms` has a row of samples for each interval of T seconds, and `mean_ms` labels the rows with their speeds.
    Every window's sum is a difference of two running sums, so a long gust costs no more than a short one.
    """
    intervals, samples = speed_ms.shape
    running_sum = np.zeros((intervals, samples + 1))
    np.cumsum(speed_ms, axis=1, out=running_sum[:, 1:])
    row_mean_ms = running_sum[:, -1] / samples
    factors = {}
    for gust_s in GUST_DURATIONS_S:
        window = _window_samples(gust_s, sample_s, samples)
        if window is None:
            continue
        window_sum = running_sum[:, window:] - running_sum[:, :-window]
        factors[gust_s] = IntervalGustFactors(
            moving=window_sum.max(axis=1) / window / row_mean_ms,
            block=window_sum[:, ::window].max(axis=1) / window / row_mean_ms,
            mean_ms=mean_ms,
        )
    return factors


def _window_samples(gust_s: float, sample_s: float, interval_samples: int) -> int | None:
    """The samples in a gust; None unless they are a whole number, and at most half the interval."""
    window = round(gust_s / sample_s)
    is_whole = window >= 1 and abs(window * sample_s - gust_s) <= _DURATION_TOLERANCE * gust_s
    fits_twice = 2 * window <= _HALF_TOLERANCE * interval_samples
    return window if is_whole and fits_twice else None


def roughness_by_sector(
    gust_ms: Floats, mean_ms: Floats, direction_deg: Floats, height_m: float, gust_s: float, mean_s: float
) -> Floats:
    """Roughness lengths z0 in m from the median gust factor G in strong wind; NaN for a sector with too few records.

    G - 1 is proportional to the turbulence intensity I = 1 / ln(z / z0), and Durst's curve, which is of open terrain,
    sets the constant: I = I_open (G - 1) / (G_open - 1), and z0 = z exp(-1 / I). It holds where the terrain makes the
    turbulence, and every interval reports its gust.
    """
    strong = (mean_ms >= _STRONG_MS) & (gust_ms >= mean_ms)
    gust_factor = gust_ms[strong] / mean_ms[strong]
    sector = sector_of(direction_deg[strong], SECTORS)
    median_factor = np.full(SECTORS, np.nan)
    for index in range(SECTORS):
        of_sector = gust_factor[sector == index]
        if len(of_sector) >= _LEAST_PER_SECTOR:
            median_factor[index] = np.median(of_sector)
    open_factor = averaging_factor(mean_s, gust_s)
    intensity = OPEN_INTENSITY * np.maximum(median_factor - 1, _LEAST_GUST_EXCESS) / (open_factor - 1)
    most_roughness_m = min(_MOST_ROUGHNESS_M, height_m / _LEAST_HEIGHT_OVER_ROUGHNESS)
    return np.asarray(np.clip(height_m * np.exp(-1 / intensity), _LEAST_ROUGHNESS_M, most_roughness_m))
