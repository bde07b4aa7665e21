"""Goodness of fit: the Anderson-Darling statistic, against samples drawn from the fitted law and refitted."""

from collections.abc import Callable

import numpy as np

from windclimate.common.arrays import Floats, runs, seeded

RESAMPLES = 199


def p_value(
    sample: Floats, speed_at_probability: Callable[[Floats], Floats], fitted_probability: Callable[[Floats], Floats]
) -> float:
    """`fitted_probability` fits each ascending sample of a batch and returns F at its values.

    Rounding makes ties, which would pass for misfit. Each simulated sample is given the same pattern of ties.
    """
    n = len(sample)
    simulated = speed_at_probability(np.sort(seeded("goodness", n).uniform(size=(RESAMPLES, n)), axis=1))
    starts, ends = runs(sample.round(6))
    tied = np.repeat(np.add.reduceat(simulated, starts, axis=1) / (ends - starts), ends - starts, axis=1)
    probability = np.clip(fitted_probability(np.vstack([sample, tied])), 1e-12, 1 - 1e-12)
    terms = (2 * np.arange(n) + 1) * (np.log(probability) + np.log1p(-probability[:, ::-1]))
    statistic = -n - terms.mean(axis=1)
    return float(np.mean(statistic[np.isfinite(statistic)] >= statistic[0]))
