"""Intervals by pivots: the laws that could have produced an estimate.

If an estimator shifts and scales with the data, its error in units of the fitted scale is the same for every true
Gumbel law. Simulating the standard law once therefore gives intervals that are exact up to simulation noise.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from windclimate.common.arrays import Floats, seeded
from windclimate.extremes.laws import laws, speed_at

Estimator = Callable[[Floats], Floats]
DRAWS = 10_000
_MOST_VALUES = 4_000_000  # simulated at once, which bounds memory for very long samples


def standard_samples(n: int, count: int) -> Floats:
    """Standard Gumbel samples. They depend on `n` alone, so results do not depend on the order of work."""
    return seeded("standard samples", n).gumbel(size=(max(min(count, _MOST_VALUES // n), 200), n))


def invert(law: Floats, standard_fits: Floats) -> Floats:
    """The Gumbel laws under which each simulated sample would have given `law`."""
    scale = law[1] / standard_fits[:, 1]
    return laws(law[0] - scale * standard_fits[:, 0], scale)


@lru_cache(maxsize=256)
def _standard_fits(estimator: Estimator, n: int) -> Floats:
    return estimator(standard_samples(n, DRAWS))


def gumbel_draws(estimator: Estimator, sample: Floats, law: Floats) -> Floats:
    return invert(law, _standard_fits(estimator, len(sample)))


def frechet_draws(estimator: Estimator, sample: Floats, law: Floats) -> Floats:
    """The same on ln v, which is Gumbel. Grouping spoils the scaling, so samples are drawn from the fitted law."""
    fits = estimator(speed_at(law, standard_samples(len(sample), 2000)))
    fits = fits[np.isfinite(fits).all(axis=1)]
    standard = laws(np.log(fits[:, 0] / law[0]) / law[2], fits[:, 2] / law[2])
    log_beta, shape, _ = invert(laws(np.log(law[0]), law[2]), standard).T
    return laws(np.exp(log_beta), np.exp(log_beta) * shape, shape)
