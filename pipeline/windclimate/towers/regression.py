"""The errors of the power and log laws through one profile, and whether its roughness is physical."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.towers.laws import KARMAN

ROUGHNESS_LIMITS_M = (1e-5, 5.0)  # smoother than ice, rougher than any city


@dataclass(frozen=True)
class ProfileFit:
    """Each is a value and the ends of its 95 % interval. Roughness and friction are NaN where not physical."""

    alpha: Floats
    roughness_m: Floats
    friction_ms: Floats


def regression_bounds(height_m: Floats, speed_ms: Floats) -> Floats:
    """Intervals of exponent, ln roughness and friction velocity, by least squares of ln U and of U on ln z."""
    from statsmodels.regression.linear_model import OLS

    design = np.column_stack([np.ones(len(height_m)), np.log(height_m)])
    with np.errstate(all="ignore"):
        power, log = OLS(np.log(speed_ms), design).fit(), OLS(speed_ms, design).fit()
        (intercept, slope), slope_bounds = log.params, log.conf_int()[1]
        gradient = np.array([-1 / slope, intercept / slope**2])  # of ln z0, for the delta method
        margin = np.sqrt(gradient @ log.cov_params() @ gradient) * np.ptp(slope_bounds) / 2 / log.bse[1]
        return np.array([power.conf_int()[1], -intercept / slope + np.array([-margin, margin]), KARMAN * slope_bounds])


def is_physical(log_roughness: Floats, friction_ms: Floats, lowest_m: float) -> Bools:
    least, most = np.log([ROUGHNESS_LIMITS_M[0], min(ROUGHNESS_LIMITS_M[1], lowest_m / 2)])
    return np.asarray((friction_ms > 0) & (log_roughness >= least) & (log_roughness <= most))


def physical(estimates: Floats, lowest_m: float) -> ProfileFit:
    """From rows of exponent, ln roughness and friction velocity."""
    alpha, log_roughness, friction = estimates
    if not is_physical(log_roughness[:1], friction[:1], lowest_m)[0]:
        return ProfileFit(alpha, np.full(3, np.nan), np.full(3, np.nan))
    return ProfileFit(alpha, np.exp(np.clip(log_roughness, -30, np.log(lowest_m))), np.maximum(friction, 0))
