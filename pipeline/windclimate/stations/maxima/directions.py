"""Directional factors: each sector's V50 over the V50 of all directions."""

import numpy as np

from windclimate.common.arrays import Floats, sector_of
from windclimate.extremes.annual import MIN_YEARS
from windclimate.extremes.gumbel import by_lmoments
from windclimate.extremes.laws import return_level
from windclimate.stations.maxima.annual import AnnualMaxima

SECTORS = 12
_LEAST_WITH_DIRECTION = 0.9  # share of the used years, so that those taking part stand for the record


def directional_factors(record: AnnualMaxima) -> Floats | None:
    """min(V50 of the sector / V50 of all directions, 1), from Gumbel laws fitted to annual maxima by L-moments.

    Only years whose own maximum has a direction take part. NaN for a sector that some of them never saw.
    """
    series = record.reference.series
    if series.annual:
        return None
    sector = sector_of(series.data["direction_deg"], SECTORS)
    taking_part = record.used & (sector[record.rows] >= 0)
    if taking_part.sum() < max(MIN_YEARS, _LEAST_WITH_DIRECTION * record.used.sum()):
        return None

    speed_ms = record.reference.speed_ms
    rows = np.flatnonzero((sector >= 0) & ~np.isnan(speed_ms))
    maxima_ms = np.zeros((SECTORS, len(record.years)))
    np.maximum.at(maxima_ms, (sector[rows], series.years[rows] - record.years[0]), speed_ms[rows])
    sector_maxima_ms = maxima_ms[:, taking_part]

    samples_ms = np.vstack([sector_maxima_ms, record.speed_ms[taking_part]])  # one batch, with all directions last
    v50_ms = return_level(by_lmoments(samples_ms), np.array([50.0]))[:, 0]
    factors = np.minimum(v50_ms[:SECTORS] / v50_ms[SECTORS], 1)
    seen_every_year = (sector_maxima_ms > 0).all(axis=1)
    return np.where(seen_every_year, factors, np.nan)
