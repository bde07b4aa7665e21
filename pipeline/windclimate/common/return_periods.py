"""Return periods, Gumbel paper, and the risk over a service life. A T-year speed has annual probability 1 / T."""

import math

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.errors import InputError

CURVE_PERIODS = np.array([1.02, 1.2, 1.5, 2, 3, 5, 10, 15, 25, 50, 100, 200, 350, 700, 1000, 1700, 3000, 5000, 10_000])
_LARGEST_EXPONENT = 700  # exp() overflows a little above it


def curve_periods(published_yr: list[int]) -> Floats:
    """The return periods of a stored curve: a fixed ladder, and those that the catalog publishes."""
    return np.union1d(CURVE_PERIODS, published_yr)


def reduced_variate(return_period_yr: Floats) -> Floats:
    """The axis of Gumbel paper: y = -ln(-ln(1 - 1 / T)), for T above 1 year (Gumbel 1958).

    exp(-y) is the mean number of exceedances in a year.
    """
    return -np.log(-np.log1p(-1 / return_period_yr))


def period_of_variate(variate: float) -> float:
    """The inverse of `reduced_variate`: T = 1 / (1 - exp(-exp(-y))), in years."""
    if variate > _LARGEST_EXPONENT:
        return math.inf
    annual_rate = math.exp(min(-variate, _LARGEST_EXPONENT))
    return -1 / math.expm1(-annual_rate)


def exceedance_probability(return_period_yr: float, life_yr: float) -> float:
    """The chance of at least one exceedance in a life of L independent years: 1 - (1 - 1 / T) ** L."""
    if not 0 < life_yr < math.inf:
        raise InputError(f"Cannot use a service life of {life_yr:g} years. Give a number above zero.")
    return float(1 - (1 - 1 / return_period_yr) ** life_yr)
