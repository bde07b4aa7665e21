"""The GEV law, which every model is expressed in.

F(v) = exp(-(1 + xi (v - location) / scale) ** (-1 / xi)); xi is positive for a heavy tail and 0 for Gumbel.
An array of laws has (location, scale, xi) on its last axis. A T-year speed has annual probability 1 / T.
"""

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.return_periods import reduced_variate

EULER = 0.5772156649015329
_TINY = 1e-100


def laws(location: Floats | float, scale: Floats | float, shape_xi: Floats | float = 0.0) -> Floats:
    return np.stack(np.broadcast_arrays(location, scale, shape_xi), axis=-1).astype(float)


def nonzero(shape_xi: Floats) -> Floats:
    """A shape that is safe to divide by. With expm1 and log1p this gives the Gumbel limit to full precision."""
    return np.where(shape_xi == 0, _TINY, shape_xi)


def speed_at(law: Floats, variate: Floats) -> Floats:
    """The speed at each Gumbel reduced variate, which runs along the result's last axis."""
    location, scale, xi = law[..., 0:1], law[..., 1:2], nonzero(law[..., 2:3])
    return location + scale * np.expm1(xi * variate) / xi


def variate_of(law: Floats, speed: Floats) -> Floats:
    """The inverse of `speed_at`; infinite beyond the law's bounds."""
    location, scale, xi = law[..., 0:1], law[..., 1:2], nonzero(law[..., 2:3])
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(xi * (speed - location) / scale, -1)) / xi


def return_level(law: Floats, return_period_yr: Floats) -> Floats:
    return speed_at(law, reduced_variate(return_period_yr))


def line_fit(x: Floats, y: Floats, weight: Floats | None = None) -> tuple[Floats, Floats]:
    """Intercept and slope of y on x by least squares, along the last axis."""
    x, y, weight = np.broadcast_arrays(x, y, np.ones(1) if weight is None else weight)
    x_mean, y_mean = (np.average(values, axis=-1, weights=weight) for values in (x, y))
    offset = x - x_mean[..., None]
    slope = (weight * offset * y).sum(axis=-1) / (weight * offset**2).sum(axis=-1)
    return y_mean - slope * x_mean, slope
