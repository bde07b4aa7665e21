"""The L-moment ratios of a region's stations, their regional averages, and discordancy (Hosking and Wallis 1997)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.extremes.lmoments import lmoments

# Hosking and Wallis' critical values of D, by the number of stations. Larger regions take the last.
_DISCORDANCY_LIMITS = {
    5: 1.333,
    6: 1.648,
    7: 1.917,
    8: 2.140,
    9: 2.329,
    10: 2.491,
    11: 2.632,
    12: 2.757,
    13: 2.869,
    14: 2.971,
    15: 3.0,
}


@dataclass(frozen=True)
class RegionalRatios:
    """The stations' ratios, averaged by record length: one number each, or one for each simulated region."""

    l_cv: Floats
    l_skewness: Floats
    l_kurtosis: Floats


@dataclass(frozen=True)
class StationRatios:
    """Stations lie along the last axis. Simulated regions are rows, with a mean of about 1 in place of m/s."""

    mean: Floats  # l1, the index
    l_cv: Floats  # t = l2 / l1
    l_skewness: Floats  # t3 = l3 / l2
    l_kurtosis: Floats  # t4 = l4 / l2

    @classmethod
    def joined(cls, batches: Sequence["StationRatios"]) -> "StationRatios":
        """Batches of simulated regions, as one."""
        return cls(
            np.concatenate([batch.mean for batch in batches]),
            np.concatenate([batch.l_cv for batch in batches]),
            np.concatenate([batch.l_skewness for batch in batches]),
            np.concatenate([batch.l_kurtosis for batch in batches]),
        )

    def regional(self, years: Floats) -> RegionalRatios:
        """tR = sum(n t) / sum(n), for stations of n years; and likewise for t3 and t4."""
        return RegionalRatios(
            np.average(self.l_cv, axis=-1, weights=years),
            np.average(self.l_skewness, axis=-1, weights=years),
            np.average(self.l_kurtosis, axis=-1, weights=years),
        )


class Discordancy(NamedTuple):
    measure: Floats  # D, by station
    discordant: Bools


def station_ratios(maxima: Floats) -> StationRatios:
    """Of maxima shaped (years, stations) with NaN for a missing year, or of a batch of regions with the same gaps."""
    first_region = maxima if maxima.ndim == 2 else maxima[0]
    present = ~np.isnan(first_region)
    by_station = [lmoments(maxima[..., has_year, station], 4) for station, has_year in enumerate(present.T)]
    l1, l2, l3, l4 = np.stack(by_station, axis=-1)
    return StationRatios(l1, l2 / l1, l3 / l2, l4 / l2)


def discordancy(ratios: StationRatios) -> Discordancy:
    """D = N / 3 u' A^-1 u, for each of N stations. It needs five, and is NaN with fewer.

    u is the station's (t, t3, t4) less the plain mean of all stations, and A = sum(u u').
    """
    count = len(ratios.mean)
    if count < min(_DISCORDANCY_LIMITS):
        return Discordancy(np.full(count, np.nan), np.zeros(count, bool))
    vectors = np.array([ratios.l_cv, ratios.l_skewness, ratios.l_kurtosis]).T
    u = vectors - vectors.mean(axis=0)
    measure = count / 3 * (u @ np.linalg.pinv(u.T @ u) * u).sum(axis=1)
    limit = _DISCORDANCY_LIMITS[min(count, max(_DISCORDANCY_LIMITS))]
    return Discordancy(measure, measure > limit)
