"""Growth curves: the laws with a mean of 1 that have a region's L-CV t and L-skewness t3 (Hosking and Wallis 1997).

A station's return level is its mean times the growth curve. `law` is "gumbel", "gev" or "logistic".
"""

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.extremes import gev
from windclimate.extremes.laws import EULER, laws, return_level

_NEARLY_ZERO = 1e-9  # stands in for a shape of zero, which the formula divides by


def growth(law: str, l_cv: Floats, l_skewness: Floats, return_periods: Floats) -> Floats:
    """Return levels over the mean, with the periods along the last axis."""
    if law == "logistic":
        return _logistic_growth(l_cv, l_skewness, return_periods)
    return return_level(growth_law(law, l_cv, l_skewness), return_periods)


def growth_law(law: str, l_cv: Floats, l_skewness: Floats) -> Floats:
    """As a GEV; NaN for the logistic law, which is none. Gumbel's has the scale t / ln 2."""
    if law == "gev":
        return gev.from_lmoments(np.ones_like(l_cv), l_cv, l_skewness)
    if law == "gumbel":
        return laws(1 - EULER * l_cv / np.log(2), l_cv / np.log(2))
    unknown = np.full_like(l_cv, np.nan)
    return laws(unknown, unknown, unknown)


def _logistic_growth(l_cv: Floats, l_skewness: Floats, return_periods: Floats) -> Floats:
    """The generalised logistic law: 1 + scale ((T - 1) ** xi - 1 / sinc xi) / xi, for xi between -1 and 1.

    xi = t3, scale = t sinc xi, and sinc xi = sin(pi xi) / (pi xi).
    """
    xi = np.where(l_skewness == 0, _NEARLY_ZERO, l_skewness)[..., None]
    scale = l_cv[..., None] * np.sinc(xi)
    return np.asarray(1 + scale * ((return_periods - 1) ** xi - 1 / np.sinc(xi)) / xi)
