"""Tests for a break and for a trend in annual maxima. They warn, and change nothing."""

import math

import numpy as np

from windclimate.common.arrays import Floats, Ints
from windclimate.common.notes import Note, warning

LEVEL = 0.05
_LEAST_YEARS = 10


def pettitt(values: Floats) -> tuple[int, float]:
    """The number of values before the likeliest break, and its p-value (Pettitt 1979)."""
    n = len(values)
    statistic = np.abs(np.sign(values[:, None] - values).sum(axis=1).cumsum()[:-1])
    return int(statistic.argmax()) + 1, min(1.0, 2 * math.exp(-6 * statistic.max() ** 2 / (n**3 + n**2)))


def mann_kendall(years: Ints, values: Floats) -> tuple[float, float]:
    """Sen's slope per year, and the two-sided p-value of the Mann-Kendall test, allowing for ties."""
    n = len(values)
    first, second = np.triu_indices(n, 1)
    rise = values[second] - values[first]
    ties = np.unique(values, return_counts=True)[1]
    variance = (n * (n - 1) * (2 * n + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    score = abs(np.sign(rise).sum()) / math.sqrt(variance) if variance else 0.0
    return float(np.median(rise / (years[second] - years[first]))), math.erfc(score / math.sqrt(2))


def homogeneity_warnings(years: Ints, maxima_ms: Floats) -> list[Note]:
    if len(years) < _LEAST_YEARS:
        return []
    notes = []
    before, p_value = pettitt(maxima_ms)
    if p_value < LEVEL:
        shift = maxima_ms[before:].mean() / maxima_ms[:before].mean() - 1
        notes.append(
            warning(
                "The maxima have a break: from {year} they differ by {shift} (Pettitt, p = {p}). "
                "Check for a move, a new height or a new instrument, and state it in the station's history.",
                year=years[before],
                shift=f"{shift * 100:+.0f} %",
                p=f"{p_value:.2g}",
            )
        )
    slope, p_value = mann_kendall(years, maxima_ms)
    if p_value < LEVEL:
        notes.append(
            warning(
                "The maxima have a trend of {slope} m/s per decade (Mann-Kendall, p = {p}). The fits assume none.",
                slope=f"{slope * 10:+.1f}",
                p=f"{p_value:.2g}",
            )
        )
    return notes
