"""Power and log laws through one profile, with the errors of the regression."""

from dataclasses import dataclass

import numpy as np

from windclimate.arrays import Floats
from windclimate.standardise.exposure import KARMAN

ROUGHNESS_LIMITS_M = (1e-5, 5.0)  # smoother than ice, rougher than any city

Estimate = tuple[float, float, float]  # value, then the ends of its 95 % interval


@dataclass(frozen=True)
class ProfileFit:
    """Roughness and friction are NaN where the log law gives no physical roughness."""

    alpha: Estimate
    roughness_m: Estimate
    friction_ms: Estimate


def fit_profile(height_m: Floats, speed_ms: Floats) -> ProfileFit:
    """Least squares of ln U on ln z, and of U on ln z. The interval of ln z0 is by the delta method."""
    from statsmodels.regression.linear_model import OLS

    design = np.column_stack([np.ones(len(height_m)), np.log(height_m)])
    power, log = OLS(np.log(speed_ms), design).fit(), OLS(speed_ms, design).fit()
    intercept, slope = log.params
    with np.errstate(all="ignore"):
        log_roughness = -intercept / slope
        gradient = np.array([[-1 / slope, intercept / slope**2]])
        margin = np.ptp(log.t_test(gradient).conf_int()) / 2
        roughness = np.exp(log_roughness + np.array([0, -margin, margin]))
    friction = KARMAN * np.array([slope, *log.conf_int()[1]])
    return physical(np.array([power.params[1], *power.conf_int()[1]]), roughness, friction, height_m.min())


def physical(alpha: Floats, roughness_m: Floats, friction_ms: Floats, lowest_m: float) -> ProfileFit:
    if not (friction_ms[0] > 0 and ROUGHNESS_LIMITS_M[0] <= roughness_m[0] <= min(ROUGHNESS_LIMITS_M[1], lowest_m / 2)):
        roughness_m = friction_ms = np.full(3, np.nan)
    return ProfileFit(*((float(a), float(b), float(c)) for a, b, c in (alpha, roughness_m, friction_ms)))
