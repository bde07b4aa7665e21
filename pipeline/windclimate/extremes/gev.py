"""Estimators of the GEV law, and the intervals of the one by L-moments."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.special import gamma

from windclimate.common.arrays import Floats
from windclimate.extremes.laws import laws, speed_at
from windclimate.extremes.likelihood import Likelihood
from windclimate.extremes.lmoments import lmoments
from windclimate.extremes.pivots import standard_samples

SHAPE_SPREAD = 0.1  # of the normal prior on xi, which is centred on Gumbel
FREE_SHAPE = 0.2
_SHAPES = np.linspace(-1.2, 1.2, 25)


def by_likelihood(samples: Floats, penalty: Callable[[Floats], Floats] | None = None) -> Floats:
    likelihood = Likelihood.of_maxima(samples, penalty)
    return likelihood.fitted_law(likelihood.maximise())


def shape_penalty(shape_xi: Floats) -> Floats:
    return (shape_xi / SHAPE_SPREAD) ** 2 / 2


def interval_penalty(shape_xi: Floats) -> Floats:
    """The penalty pulls the estimate toward Gumbel. The interval must not trust that, so ±0.2 costs nothing here."""
    return shape_penalty(np.maximum(np.abs(shape_xi) - FREE_SHAPE, 0))


def skewness(shape_xi: Floats) -> Floats:
    """The law's L-skewness."""
    return np.asarray(2 * np.expm1(shape_xi * np.log(3)) / np.expm1(shape_xi * np.log(2)) - 3)


def from_lmoments(mean: Floats, spread: Floats, skew: Floats) -> Floats:
    """Hosking's approximation of the shape, polished by Newton's method."""
    c = 2 / (3 + skew) - np.log(2) / np.log(3)
    xi = -(7.8590 * c + 2.9554 * c**2) + 1e-9
    for _ in range(4):
        xi = xi - (skewness(xi) - skew) * 1e-6 / (skewness(xi + 1e-6) - skewness(xi))
    scale = spread * xi / (np.expm1(xi * np.log(2)) * gamma(1 - xi))
    return laws(mean - scale * (gamma(1 - xi) - 1) / xi, scale, xi)


def by_lmoments(samples: Floats) -> Floats:
    mean, spread, third = lmoments(samples, 3)
    return from_lmoments(mean, spread, third / spread)


@lru_cache(maxsize=64)
def _standard_lmoments(n: int) -> Floats:
    """Mean, ln spread and L-skewness of the same standard samples under each of the shapes."""
    variates = np.sort(standard_samples(n, 2000), axis=-1)
    mean, spread, third = np.stack([lmoments(speed_at(laws(0, 1, xi), variates), 3) for xi in _SHAPES], axis=-1)
    return np.array([mean, np.log(spread), third / spread])


def lmoment_draws(sample: Floats, law: Floats) -> Floats:
    """A bootstrap calibrated by inversion: for each simulated sample, the law that gives it the observed L-moments."""
    mean, spread, third = lmoments(sample, 3)
    table = _standard_lmoments(len(sample))
    after = np.clip((table[2] < third / spread).sum(axis=1), 1, len(_SHAPES) - 1)
    low, high = (table[:, np.arange(len(after)), at] for at in (after - 1, after))
    share = np.clip((third / spread - low[2]) / (high[2] - low[2]), 0, 1)
    standard_mean, log_spread, _ = low + share * (high - low)
    scale = spread / np.exp(log_spread)
    return laws(mean - scale * standard_mean, scale, _SHAPES[after - 1] + share * (_SHAPES[1] - _SHAPES[0]))
