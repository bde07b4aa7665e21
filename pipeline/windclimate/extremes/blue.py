"""Lieblein's best linear unbiased estimator of the Gumbel law, for any number of values.

The weights follow by generalised least squares from the means and covariances of the order statistics, which are
integrated numerically. Beyond 100 values the estimate is the average over all subsets of 100, as Lieblein proposed.
"""

from functools import lru_cache

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.extremes.laws import laws

_LARGEST_EXACT = 100
# The quadrature: even steps in t, where a node's logit lies 1.3 sinh(t) standard deviations from the centre.
_STEPS = np.linspace(-3.3, 3.3, 37)
_STRETCH = 1.3


def by_blue(samples: Floats) -> Floats:
    """The location and the scale are each a weighted sum of the ascending values."""
    weighted_sums = np.sort(samples, axis=-1) @ weights(samples.shape[-1]).T
    location, scale = np.moveaxis(weighted_sums, -1, 0)
    return laws(location, scale)


@lru_cache(maxsize=256)
def weights(n: int) -> Floats:
    """The matrix that takes n ascending values to (location, scale): (X' C^-1 X)^-1 X' C^-1.

    X has a column of ones and one of the standard order statistics' means, and C holds their covariances.
    """
    if n > _LARGEST_EXACT:
        return _weights_over_subsets(n)
    mean, covariance = _order_moments(n)
    design = np.column_stack([np.ones(n), mean])
    weighted_design = np.linalg.solve(covariance, design).T
    return np.asarray(np.linalg.solve(weighted_design @ design, weighted_design))


def _weights_over_subsets(n: int) -> Floats:
    """A value takes the weight of each rank in a subset, times its chance of being in the subset with that rank."""
    from scipy.stats import hypergeom

    values_below = np.arange(n)
    below_in_subset = np.arange(_LARGEST_EXACT)[:, None]
    chance = hypergeom.pmf(below_in_subset, n - 1, values_below, _LARGEST_EXACT - 1) * _LARGEST_EXACT / n
    return np.asarray(weights(_LARGEST_EXACT) @ chance)


def _order_moments(n: int) -> tuple[Floats, Floats]:
    """Means and covariances of the ascending reduced variates y = -ln(-ln F) of a standard Gumbel sample.

    F of rank j is Beta(j, n + 1 - j), and F of a lower rank i is that times an independent share, Beta(i, j - i).
    """
    rank = np.arange(1.0, n + 1)
    log_probability, weight = _beta_quadrature(rank, n + 1 - rank)
    variate = -np.log(-log_probability)
    mean = (weight * variate).sum(axis=1)
    covariance = np.diag((weight * (variate - mean[:, None]) ** 2).sum(axis=1))
    for j in range(1, n):
        log_share, share_weight = _beta_quadrature(rank[:j], rank[j] - rank[:j])
        # The axes are the lower rank i, the nodes of rank j, and the nodes of the share.
        lower_variate = -np.log(-(log_probability[j][:, None] + log_share[:, None, :]))
        lower_mean_given_j = (lower_variate * share_weight[:, None, :]).sum(axis=2)
        covariance[j, :j] = lower_mean_given_j @ (weight[j] * (variate[j] - mean[j]))
        covariance[:j, j] = covariance[j, :j]
    return mean, covariance


def _beta_quadrature(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Nodes, as logarithms, and weights for each Beta(a, b): the trapezoid rule in a stretched logit."""
    logit_centre = np.log(a / b)[:, None]
    logit_deviation = np.sqrt(1 / a + 1 / b)[:, None]
    logit = logit_centre + _STRETCH * logit_deviation * np.sinh(_STEPS)
    log_node = -np.logaddexp(0, -logit)
    log_complement = log_node - logit
    log_weight = a[:, None] * log_node + b[:, None] * log_complement + np.log(np.cosh(_STEPS))
    weight = np.exp(log_weight - log_weight.max(axis=1, keepdims=True))
    return log_node, weight / weight.sum(axis=1, keepdims=True)
