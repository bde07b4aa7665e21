"""Sample L-moments (Hosking 1990)."""

from functools import lru_cache
from math import comb

import numpy as np

from windclimate.common.arrays import Floats


def lmoments(samples: Floats, count: int) -> tuple[Floats, ...]:
    """The first `count` L-moments of each sample: the mean l1, the L-scale l2, then l3 and l4, all in its units.

    l(r + 1) = sum over k of (-1) ** (r - k) C(r, k) C(r + k, k) b(k), where the probability-weighted moment b(k) is the
    mean over the ascending values v(j) of v(j) (j - 1) ... (j - k) / ((n - 1) ... (n - k)). It needs n >= `count`.
    """
    moments = np.sort(samples, axis=-1) @ _weights(samples.shape[-1], count)
    return tuple(moments[..., order] for order in range(count))


@lru_cache(maxsize=256)
def _weights(n: int, count: int) -> Floats:
    """The weight of each ascending value (rows) in each L-moment (columns)."""
    values_below = np.arange(n)
    b_weights = [np.full(n, 1 / n)]
    for k in range(1, count):
        b_weights.append(b_weights[-1] * (values_below - k + 1) / (n - k))
    legendre = [[(-1) ** (r - k) * comb(r, k) * comb(r + k, k) for k in range(count)] for r in range(count)]
    return np.asarray((np.array(legendre) @ np.array(b_weights)).T, float)
