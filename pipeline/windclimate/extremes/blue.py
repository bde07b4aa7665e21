"""Lieblein's best linear unbiased estimator of the Gumbel law, for any number of values.

The weights follow by generalised least squares from the means and covariances of the order statistics, which are
integrated numerically. Beyond 100 values the estimate is the average over all subsets of 100, as Lieblein proposed.
"""

from functools import lru_cache

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.extremes.laws import laws

_LARGEST_EXACT = 100
_NODES = np.linspace(-3.3, 3.3, 37)


def by_blue(samples: Floats) -> Floats:
    location, scale = np.moveaxis(np.sort(samples, axis=-1) @ weights(samples.shape[-1]).T, -1, 0)
    return laws(location, scale)


@lru_cache(maxsize=256)
def weights(n: int) -> Floats:
    """Weights of the ascending values, for the location and for the scale."""
    if n > _LARGEST_EXACT:
        from scipy.stats import hypergeom

        rank, subset_rank = np.arange(n), np.arange(_LARGEST_EXACT)[:, None]
        chance = hypergeom.pmf(subset_rank, n - 1, rank, _LARGEST_EXACT - 1) * _LARGEST_EXACT / n
        return np.asarray(weights(_LARGEST_EXACT) @ chance)
    mean, covariance = _order_moments(n)
    design = np.column_stack([np.ones(n), mean])
    weighted = np.linalg.solve(covariance, design).T
    return np.asarray(np.linalg.solve(weighted @ design, weighted))


def _log_beta_rule(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Quadrature nodes, as logarithms, and weights for Beta(a, b): the trapezoid rule in a stretched logit."""
    logit = np.log(a / b)[:, None] + 1.3 * np.sqrt(1 / a + 1 / b)[:, None] * np.sinh(_NODES)
    log_node = -np.logaddexp(0, -logit)
    log_weight = a[:, None] * log_node + b[:, None] * (log_node - logit) + np.log(np.cosh(_NODES))
    weight = np.exp(log_weight - log_weight.max(axis=1, keepdims=True))
    return log_node, weight / weight.sum(axis=1, keepdims=True)


def _order_moments(n: int) -> tuple[Floats, Floats]:
    """F of rank j is Beta(j, n + 1 - j), and F of a lower rank i is that times an independent Beta(i, j - i)."""
    rank = np.arange(1.0, n + 1)
    log_f, weight = _log_beta_rule(rank, n + 1 - rank)
    variate = -np.log(-log_f)
    mean = (weight * variate).sum(axis=1)
    covariance = np.diag((weight * (variate - mean[:, None]) ** 2).sum(axis=1))
    for j in range(1, n):
        log_share, share_weight = _log_beta_rule(rank[:j], rank[j] - rank[:j])
        lower = -(np.log(-(log_f[j][:, None] + log_share[:, None, :])) * share_weight[:, None, :]).sum(axis=2)
        covariance[j, :j] = covariance[:j, j] = lower @ (weight[j] * (variate[j] - mean[j]))
    return mean, covariance
