"""Gust factors of evenly spaced samples."""

import numpy as np

from windclimate.arrays import Floats

GUST_DURATIONS_S = (1, 2, 3, 5, 10, 20, 30, 60, 120, 300, 600, 1800)


def gust_factors(speed_ms: Floats, sample_s: float) -> dict[float, tuple[float, float]]:
    """By gust duration, the largest moving mean and the largest block mean, over the mean of all the samples.

    A duration must be a whole number of samples, and at most half the interval.
    """
    running = np.concatenate([[0], np.cumsum(speed_ms)])
    mean = running[-1] / len(speed_ms)
    factors = {}
    for gust_s in GUST_DURATIONS_S:
        width = round(gust_s / sample_s)
        if width >= 1 and abs(width * sample_s - gust_s) <= 0.05 * gust_s and 2 * width <= 1.02 * len(speed_ms):
            sums = running[width:] - running[:-width]
            factors[float(gust_s)] = (sums.max() / width / mean, sums[::width].max() / width / mean)
    return factors
