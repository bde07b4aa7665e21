"""Speed against height and terrain: the log law, the power law, and the way from a site to the reference."""

import numpy as np

from windclimate.common.averaging import REFERENCE_HEIGHT_M, REFERENCE_ROUGHNESS_M, averaging_factor
from windclimate.towers.laws import log_law, power_law

BLENDING_HEIGHT_M = 60.0
# Roughness length, exponent and gradient height of open, suburban and city terrain for hourly means
# (Davenport 1975), and of water, open and suburban terrain for 3 s gusts (ASCE 7-05).
_MEAN_PROFILES = ((0.03, 0.16, 275.0), (0.3, 0.28, 395.0), (2.0, 0.40, 520.0))
_GUST_PROFILES = ((0.003, 1 / 11.5, 213.36), (0.03, 1 / 9.5, 274.32), (0.3, 1 / 7, 365.76))


def by_log_law(height_m: float, roughness_m: float, averaging_s: float) -> tuple[float, float]:
    """The height and terrain factors that take a speed to 10 m over open terrain, by Wieringa's method.

    The mean goes up to the blending height with the site's roughness, and down with the reference one. A gust's excess
    over the 10 min mean comes from eddies that hardly feel the local ground, and is carried across unchanged.
    """
    excess = max(averaging_factor(600, averaging_s) - 1, 0)

    def relative_speed(at_height_m: float) -> float:
        up = log_law(REFERENCE_HEIGHT_M, BLENDING_HEIGHT_M, REFERENCE_ROUGHNESS_M)
        return (up * log_law(BLENDING_HEIGHT_M, at_height_m, roughness_m) + excess) / (1 + excess)

    at_ten = relative_speed(REFERENCE_HEIGHT_M)
    return at_ten / relative_speed(height_m), 1 / at_ten


def by_power_law(height_m: float, roughness_m: float, averaging_s: float) -> tuple[float, float]:
    """The same through the gradient wind, which is equal over all terrains.

    Exponent and gradient height are interpolated in ln z0 and held at the table's ends.
    """
    table = np.array(_GUST_PROFILES if averaging_s < 60 else _MEAN_PROFILES)

    def profile(z0: float) -> tuple[float, float]:
        alpha, gradient_m = (float(np.interp(np.log(z0), np.log(table[:, 0]), table[:, at])) for at in (1, 2))
        return alpha, gradient_m

    (alpha, gradient_m), (open_alpha, open_gradient_m) = profile(roughness_m), profile(REFERENCE_ROUGHNESS_M)
    terrain = power_law(REFERENCE_HEIGHT_M, gradient_m, alpha) * power_law(
        open_gradient_m, REFERENCE_HEIGHT_M, open_alpha
    )
    return power_law(min(height_m, gradient_m), REFERENCE_HEIGHT_M, alpha), terrain


EXPOSURE_METHODS = {"log": by_log_law, "power": by_power_law}
