"""Gust factors from samples, and roughness from gust factors."""

import numpy as np

from windclimate.common.arrays import Floats, sector_of
from windclimate.common.averaging import OPEN_INTENSITY, averaging_factor

GUST_DURATIONS_S = (1, 2, 3, 5, 10, 20, 30, 60, 120, 300, 600, 1800)
SECTORS = 12
_STRONG_MS = 5.0  # weaker winds owe their gusts to heat
_LEAST_PER_SECTOR = 30


def gust_factors(speed_ms: Floats, sample_s: float) -> dict[int, Floats]:
    """By gust duration, each row's largest moving mean and largest block mean over its mean, shaped (2, rows).

    A duration must be a whole number of samples, and at most half the row.
    """
    running = np.zeros((len(speed_ms), speed_ms.shape[1] + 1))
    np.cumsum(speed_ms, axis=1, out=running[:, 1:])
    mean, factors = running[:, -1] / speed_ms.shape[1], {}
    for gust_s in GUST_DURATIONS_S:
        width = round(gust_s / sample_s)
        if width >= 1 and abs(width * sample_s - gust_s) <= 0.05 * gust_s and 2 * width <= 1.02 * speed_ms.shape[1]:
            sums = running[:, width:] - running[:, :-width]
            factors[gust_s] = np.array([sums.max(axis=1), sums[:, ::width].max(axis=1)]) / width / mean
    return factors


def roughness_by_sector(
    gust_ms: Floats, mean_ms: Floats, direction_deg: Floats, height_m: float, gust_s: float, mean_s: float
) -> Floats:
    """Roughness from the median gust factor in strong wind; NaN for a sector with too few records.

    G - 1 is proportional to the turbulence intensity 1 / ln(z / z0), and Durst's curve sets the constant.
    """
    strong = (mean_ms >= _STRONG_MS) & (gust_ms >= mean_ms)
    factor, sector = gust_ms[strong] / mean_ms[strong], sector_of(direction_deg[strong], SECTORS)
    groups = [factor[sector == at] for at in range(SECTORS)]
    median = np.array([np.median(group) if len(group) >= _LEAST_PER_SECTOR else np.nan for group in groups])
    intensity = OPEN_INTENSITY * np.maximum(median - 1, 0.01) / (averaging_factor(mean_s, gust_s) - 1)
    return np.asarray(np.clip(height_m * np.exp(-1 / intensity), 2e-4, min(2.0, height_m / 5)))
