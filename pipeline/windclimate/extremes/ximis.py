"""XIMIS (Harris 2009): the Gumbel law of the annual maximum, from the largest independent storms."""

from functools import lru_cache

import numpy as np

from windclimate.common.arrays import Floats, seeded
from windclimate.extremes.laws import EULER, laws, line_fit, parameters
from windclimate.extremes.pivots import invert

_DRAWS = 2000


def by_ximis(descending_ms: Floats, years: float) -> Floats:
    """Least squares of speed on the mean reduced variate y of each rank m, weighted by 1 / its variance.

    y(1) = 0.5772 + ln years and y(m + 1) = y(m) - 1 / m; var(1) = pi ** 2 / 6 and var(m + 1) = var(m) - 1 / m ** 2.
    It holds for storms that arrive as a Poisson process, with an exponential tail.
    """
    steps = np.append(0, 1 / np.arange(1, descending_ms.shape[-1]))
    mean_variate = EULER + np.log(years) - np.cumsum(steps)
    variance = np.pi**2 / 6 - np.cumsum(steps**2)
    location, scale = line_fit(mean_variate, descending_ms, weight=1 / variance)
    return laws(location, scale)


def ximis_draws(law: Floats, storm_count: int, years: float) -> Floats:
    """The laws behind the interval, by pivots.

    Over more years than one, the standard storms and their plotting positions both rise by ln years. That leaves each
    fitted scale as it is, and moves the location by (1 - scale) ln years.
    """
    location, scale, _ = parameters(_standard_fits_of_one_year(storm_count))
    return invert(law, laws(location + np.log(years) * (1 - scale), scale))


@lru_cache(maxsize=512)
def _standard_fits_of_one_year(storm_count: int) -> Floats:
    """Fits to a year's largest storms under the standard law, whose exp(-y) are the arrivals of a Poisson process."""
    arrivals = seeded("ximis", storm_count).exponential(size=(_DRAWS, storm_count)).cumsum(axis=1)
    return by_ximis(-np.log(arrivals), 1.0)
