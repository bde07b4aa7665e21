"""Directional factors: each sector's V50 over the V50 of all directions."""

import numpy as np

from windclimate.common.arrays import Floats, sector_of
from windclimate.extremes.annual import MIN_YEARS
from windclimate.extremes.gumbel import by_lmoments
from windclimate.extremes.laws import return_level
from windclimate.stations.maxima.annual import AnnualMaxima

SECTORS = 12
_LEAST_WITH_DIRECTION = 0.9


def directional_factors(record: AnnualMaxima) -> Floats | None:
    """By sector, from Gumbel fits to the annual maxima within it; NaN for a sector that some years never saw.

    Only years whose own maximum has a direction take part. A factor is at most 1.
    """
    series, speed = record.reference.series, record.reference.speed_ms
    sector = sector_of(series.data["direction_deg"], SECTORS)
    years = record.used & (sector[record.rows] >= 0)
    if years.sum() < max(MIN_YEARS, _LEAST_WITH_DIRECTION * record.used.sum()) or series.annual:
        return None
    rows = np.flatnonzero((sector >= 0) & ~np.isnan(speed))
    maxima = np.zeros((SECTORS, len(record.years)))
    np.maximum.at(maxima, (sector[rows], series.years[rows] - record.years[0]), speed[rows])
    samples = np.vstack([maxima[:, years], record.speed_ms[years]])
    v50 = return_level(by_lmoments(samples), np.array([50.0]))[:, 0]
    return np.where((samples[:-1] > 0).all(axis=1), np.minimum(v50[:-1] / v50[-1], 1), np.nan)
