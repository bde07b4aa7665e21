"""Questions put to a hazard curve: any return period, the return period of a speed, the risk over a service life."""

import math
from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.common.errors import InputError
from windclimate.common.units import KMH_PER_MS
from windclimate.extremes.laws import reduced_variate

OTHER_WINDS_V50_KMH = 130  # what thunderstorms and fronts commonly reach
_OTHER_WINDS_SCALE = 0.1  # of their Gumbel law, over that V50
CURVE_PERIODS = np.array([1.02, 1.2, 1.5, 2, 3, 5, 10, 15, 25, 50, 100, 200, 350, 700, 1000, 1700, 3000, 5000, 10_000])


@dataclass(frozen=True)
class Curve:
    """Speeds and their bounds, shaped (3, periods). Between its points it is straight on Gumbel paper."""

    return_period_yr: Floats
    levels_ms: Floats

    def levels(self, return_period_yr: float) -> Floats:
        first, last = self.return_period_yr[[0, -1]]
        if not first <= return_period_yr <= last:
            raise InputError(
                f"Cannot give a return period of {return_period_yr:g} years. Use "
                f"{first:g} to {last:g}, or add it to return_periods in the catalog."
            )
        at, variates = reduced_variate(np.array(return_period_yr)), reduced_variate(self.return_period_yr)
        return np.array([np.interp(at, variates, row) for row in self.levels_ms])

    def return_period(self, speed_ms: float) -> float:
        speeds = self.levels_ms[0]
        if not speeds[0] <= speed_ms <= speeds[-1]:
            raise InputError(
                f"Cannot give the return period of {speed_ms:g} m/s. The curve runs from {speeds[0]:.1f} m/s, exceeded "
                f"nearly every year, to {speeds[-1]:.1f} m/s, exceeded once in {self.return_period_yr[-1]:g} years."
            )
        return period_of_variate(float(np.interp(speed_ms, speeds, reduced_variate(self.return_period_yr))))


def period_of_variate(variate: float) -> float:
    return math.inf if variate > 700 else -1 / math.expm1(-math.exp(min(-variate, 700)))


def exceedance_probability(return_period_yr: float, life_yr: float) -> float:
    """The chance of at least one exceedance in `life_yr` years."""
    if not 0 < life_yr < math.inf:
        raise InputError(f"Cannot use a service life of {life_yr:g} years. Give a number above zero.")
    return float(1 - (1 - 1 / return_period_yr) ** life_yr)


def below_other_winds(cyclone_ms: Floats | float, return_period_yr: Floats | float) -> Bools:
    """Whether a speed of cyclones alone is under what other winds commonly bring. It is judged up to 50 years."""
    variate = reduced_variate(np.asarray(return_period_yr, float)) - reduced_variate(np.array(50.0))
    return np.asarray(
        (variate <= 0) & (cyclone_ms * KMH_PER_MS < OTHER_WINDS_V50_KMH * (1 + _OTHER_WINDS_SCALE * variate))
    )
