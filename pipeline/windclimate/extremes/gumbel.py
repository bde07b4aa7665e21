"""Estimators of the Gumbel law. All shift and scale with the data, which makes their intervals exact."""

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.extremes.laws import EULER, laws, line_fit
from windclimate.extremes.lmoments import lmoments


def by_lmoments(samples: Floats) -> Floats:
    mean, spread = lmoments(samples, 2)
    scale = spread / np.log(2)
    return laws(mean - EULER * scale, scale)


def by_likelihood(samples: Floats) -> Floats:
    """Maximum likelihood: Newton's method on scale = mean(v) - sum(v w) / sum(w), with w = exp(-v / scale)."""
    lowest = samples.min(axis=-1)
    excess = samples - lowest[..., None]
    mean = excess.mean(axis=-1)
    scale = by_lmoments(samples)[..., 1]
    for _ in range(50):
        weight = np.exp(-excess / scale[..., None])
        total = weight.sum(axis=-1)
        first = (weight * excess).sum(axis=-1) / total
        variance = (weight * excess**2).sum(axis=-1) / total - first**2
        step = (scale - mean + first) / (1 + variance / scale**2)
        scale = np.maximum(scale - step, scale / 2)
        if not (np.abs(step) > 1e-7 * scale).any():
            break
    return laws(lowest - scale * np.log(np.exp(-excess / scale[..., None]).mean(axis=-1)), scale)


def by_moments(samples: Floats) -> Floats:
    scale = samples.std(axis=-1, ddof=1) * np.sqrt(6) / np.pi
    return laws(samples.mean(axis=-1) - EULER * scale, scale)


def gringorten_variates(n: int) -> Floats:
    """The reduced variates of n ascending values, at the plotting positions (m - 0.44) / (n + 0.12)."""
    return -np.log(-np.log((np.arange(1, n + 1) - 0.44) / (n + 0.12)))


def by_gringorten(samples: Floats) -> Floats:
    """Least squares of speed on reduced variate."""
    return laws(*line_fit(gringorten_variates(samples.shape[-1]), np.sort(samples, axis=-1)))
