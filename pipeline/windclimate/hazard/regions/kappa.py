"""The four-parameter kappa law, which stands in for a region's unknown one when its tests are simulated."""

import numpy as np
from scipy.optimize import least_squares

from windclimate.common.arrays import Floats

# A quadrature over probability, dense in both tails, and the shifted Legendre polynomials on it.
_LOGIT = np.linspace(-30, 30, 601)
_PROBABILITY = 1 / (1 + np.exp(-_LOGIT))
_LMOMENT_WEIGHTS = np.polynomial.legendre.legvander(2 * _PROBABILITY - 1, 3).T * _PROBABILITY * (1 - _PROBABILITY) * 0.1


def kappa_quantile(probability: Floats, shape_xi: float, h: float) -> Floats:
    """With location 0 and scale 1. h = 0 is the GEV, and h = -1 the generalised logistic law."""
    h, shape_xi = h or 1e-12, shape_xi or 1e-12
    return np.asarray(np.expm1(-shape_xi * np.log(-np.expm1(h * np.log(probability)) / h)) / shape_xi)


def kappa_lmoments(shape_xi: float, h: float) -> Floats:
    """Mean, L-scale, L-skewness and L-kurtosis."""
    mean, spread, third, fourth = _LMOMENT_WEIGHTS @ kappa_quantile(_PROBABILITY, shape_xi, h)
    return np.array([mean, spread, third / spread, fourth / spread])


def kappa_shapes(skew: float, kurtosis: float) -> tuple[float, float]:
    """The shapes with these L-moment ratios, or the nearest that are no heavier than the logistic law's."""

    def miss(shapes: Floats) -> Floats:
        return np.asarray((kappa_lmoments(*shapes)[2:] - [skew, kurtosis]) * [10, 1])

    shape_xi, h = least_squares(miss, [0.05, 0.05], bounds=([-0.95, -1], [0.7, 2])).x
    return float(shape_xi), float(h)


def scaled(values: Floats, shape_xi: float, h: float, cv: float) -> Floats:
    """Standard kappa values moved to a mean of 1 and an L-CV of `cv`."""
    mean, spread = kappa_lmoments(shape_xi, h)[:2]
    return np.asarray(1 + (values - mean) * cv / spread)
