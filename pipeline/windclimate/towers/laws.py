"""Speed against height: the log law and the power law."""

import math

KARMAN = 0.4  # von Kármán's constant, kappa in U = (u* / kappa) ln(z / z0)


def log_law(from_height_m: float, to_height_m: float, roughness_m: float) -> float:
    """U2 / U1 = ln(z2 / z0) / ln(z1 / z0), for means in strong wind over uniform terrain."""
    return math.log(to_height_m / roughness_m) / math.log(from_height_m / roughness_m)


def power_law(from_height_m: float, to_height_m: float, alpha: float) -> float:
    """U2 / U1 = (z2 / z1) ** alpha, below the gradient height. Gusts need a smaller alpha than means."""
    return float((to_height_m / from_height_m) ** alpha)
