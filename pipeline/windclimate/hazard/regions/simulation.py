"""Homogeneous regions that are otherwise like a real one, for its tests and its intervals."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from windclimate.common.arrays import Bools, seeded
from windclimate.hazard.regions.kappa import KappaShapes, kappa_growth
from windclimate.hazard.regions.ratios import StationRatios, station_ratios

SIMULATIONS = 500
_MOST_VALUES = 2_000_000  # simulated at once, which bounds memory


@dataclass(frozen=True)
class RegionSimulator:
    """Its regions have the real one's stations, missing years and regional L-CV. Every station's true mean is 1."""

    region_id: str  # seeds the draws, so that every law is given the same ones
    present: Bools  # (years, stations)
    l_cv: float

    def simulate(self, shapes: KappaShapes, correlation: float) -> StationRatios:
        """The station ratios of 500 regions, under one kappa law (Hosking and Wallis 1997).

        A station's normal score in a year is sqrt(rho) a + sqrt(1 - rho) b, where rho is the `correlation`. Of the
        two standard normal variates, a is shared by all stations and b is the station's alone.
        """
        rng = seeded("region", self.region_id)
        year_count, station_count = self.present.shape
        batch_size = max(1, _MOST_VALUES // self.present.size)
        batches = []
        for done in range(0, SIMULATIONS, batch_size):
            count = min(batch_size, SIMULATIONS - done)
            shared = np.sqrt(correlation) * rng.normal(size=(count, year_count, 1))
            score = shared + np.sqrt(1 - correlation) * rng.normal(size=(count, year_count, station_count))
            maxima = kappa_growth(ndtr(score), shapes, self.l_cv)
            batches.append(station_ratios(np.where(self.present, maxima, np.nan)))
        return StationRatios.joined(batches)
