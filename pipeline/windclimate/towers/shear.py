"""The power law and the log law, fitted to speeds U at heights z by least squares.

    power law   ln U = c + alpha ln z
    log law     U = (u* / kappa) ln(z / z0) = a + b ln z,   so that   ln z0 = -a / b   and   u* = kappa b

Both hold for means in strong wind over uniform terrain. Heights are in m above the displacement height.
"""

from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.extremes.laws import line_fit
from windclimate.towers.laws import KARMAN

LEAST_ROUGHNESS_M = 1e-5  # smoother than ice
MOST_ROUGHNESS_M = 5.0  # rougher than any city
_LEAST_HEIGHT_OVER_ROUGHNESS = 2  # the log law says nothing of a level that is hardly above z0


class Shear(NamedTuple):
    alpha: Floats
    log_roughness: Floats  # ln z0, with z0 in m
    friction_ms: Floats  # u*


def shear_of_complete(height_m: Floats, speed_ms: Floats) -> Shear:
    """Both laws through a profile that has every level, or through each row of such profiles."""
    log_height = np.log(height_m)
    intercept_ms, slope_ms = line_fit(log_height, speed_ms)
    with np.errstate(all="ignore"):
        _, alpha = line_fit(log_height, np.log(speed_ms))
        return Shear(alpha, -intercept_ms / slope_ms, KARMAN * slope_ms)


def shear_per_record(height_m: Floats, speed_ms: Floats) -> Shear:
    """Both laws through each row of speeds, from the levels that it has; NaN if it has fewer than two.

    With x = ln z over a row's n levels, the slope of y is (sum x y - mean x sum y) / (sum x^2 - n (mean x)^2).
    A missing level adds zero to each sum, and the sums are matrix products, which fit all rows at once.
    """
    present = speed_ms > 0
    weight = present.astype(float)
    speed_or_zero_ms = np.where(present, speed_ms, 0)
    log_speed_or_zero = np.log(np.where(present, speed_ms, 1))
    x = np.log(height_m)
    ones = np.ones(len(x))
    n = weight @ ones
    with np.errstate(all="ignore"):
        mean_x = weight @ x / n
        sum_of_squares = np.where(n >= 2, weight @ x**2 - n * mean_x**2, np.nan)
        speed_sum_ms = speed_or_zero_ms @ ones
        alpha = (log_speed_or_zero @ x - mean_x * (log_speed_or_zero @ ones)) / sum_of_squares
        slope_ms = (speed_or_zero_ms @ x - mean_x * speed_sum_ms) / sum_of_squares
        return Shear(alpha, mean_x - speed_sum_ms / n / slope_ms, KARMAN * slope_ms)


def is_physical(shear: Shear, lowest_m: float) -> Bools:
    """Whether the wind rises with height, with a roughness that some terrain has. The limits are the product's own."""
    most_roughness_m = min(MOST_ROUGHNESS_M, lowest_m / _LEAST_HEIGHT_OVER_ROUGHNESS)
    in_range = (shear.log_roughness >= np.log(LEAST_ROUGHNESS_M)) & (shear.log_roughness <= np.log(most_roughness_m))
    return np.asarray((shear.friction_ms > 0) & in_range)
