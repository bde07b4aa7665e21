"""The four-parameter kappa law, which stands in for a region's unknown one when its tests are simulated.

See Hosking and Wallis (1997), whose k is -xi.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from windclimate.common.arrays import Floats

GEV_H = 0.0
LOGISTIC_H = -1.0

# l(r + 1) is the integral of x(F) P(r, F) dF, where P(r, F) is a shifted Legendre polynomial.
# Even steps in the logit of F are dense in both tails, and dF = F (1 - F) d logit.
_LOGIT = np.linspace(-30, 30, 601)
_LOGIT_STEP = 0.1
_PROBABILITY = 1 / (1 + np.exp(-_LOGIT))
_LEGENDRE = np.polynomial.legendre.legvander(2 * _PROBABILITY - 1, 3).T
_LMOMENT_WEIGHTS = _LEGENDRE * _PROBABILITY * (1 - _PROBABILITY) * _LOGIT_STEP

_NEARLY_ZERO = 1e-12  # stands in for a shape of zero, which the quantile divides by
_SKEWNESS_WEIGHT = 10  # where no kappa law has both ratios, the L-skewness is kept and the L-kurtosis gives way


class KappaShapes(NamedTuple):
    xi: float
    h: float


class KappaLMoments(NamedTuple):
    mean: float
    l_scale: float
    l_skewness: float
    l_kurtosis: float


# The search for the shapes starts near Gumbel's, and stays where the quadrature above holds the tails.
_FIRST_GUESS = KappaShapes(xi=0.05, h=0.05)
_LOWEST = KappaShapes(xi=-0.95, h=LOGISTIC_H)
_HIGHEST = KappaShapes(xi=0.7, h=2)


def kappa_quantile(probability: Floats, shapes: KappaShapes) -> Floats:
    """x(F) = (((1 - F ** h) / h) ** -xi - 1) / xi, with location 0 and scale 1.

    h = 0 is the GEV, and h = -1 the generalised logistic law.
    """
    xi = shapes.xi or _NEARLY_ZERO
    h = shapes.h or _NEARLY_ZERO
    base = -np.expm1(h * np.log(probability)) / h
    return np.asarray(np.expm1(-xi * np.log(base)) / xi)


def kappa_lmoments(shapes: KappaShapes) -> KappaLMoments:
    """Of the law with location 0 and scale 1, by quadrature."""
    l1, l2, l3, l4 = _LMOMENT_WEIGHTS @ kappa_quantile(_PROBABILITY, shapes)
    return KappaLMoments(l1, l2, l3 / l2, l4 / l2)


def kappa_shapes(l_skewness: float, l_kurtosis: float) -> KappaShapes:
    """The shapes with these L-moment ratios, or the nearest that are no heavier than the logistic law's."""

    def residuals(trial: Floats) -> Floats:
        moments = kappa_lmoments(KappaShapes(*trial))
        return np.array([(moments.l_skewness - l_skewness) * _SKEWNESS_WEIGHT, moments.l_kurtosis - l_kurtosis])

    xi, h = least_squares(residuals, _FIRST_GUESS, bounds=(_LOWEST, _HIGHEST)).x
    return KappaShapes(float(xi), float(h))


def kappa_growth(probability: Floats, shapes: KappaShapes, l_cv: float) -> Floats:
    """The quantiles of the kappa law with a mean of 1 and this L-CV."""
    standard = kappa_lmoments(shapes)
    return np.asarray(1 + (kappa_quantile(probability, shapes) - standard.mean) * l_cv / standard.l_scale)
