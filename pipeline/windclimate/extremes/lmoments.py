"""Sample L-moments (Hosking 1990)."""

from functools import lru_cache
from math import comb

import numpy as np

from windclimate.common.arrays import Floats


@lru_cache(maxsize=256)
def _weights(n: int, count: int) -> Floats:
    rank = np.arange(n)
    moments = [np.full(n, 1 / n)]  # weights of the probability-weighted moments b0, b1, ...
    for order in range(1, count):
        moments.append(moments[-1] * (rank - order + 1) / (n - order))
    legendre = [[(-1) ** (r - k) * comb(r, k) * comb(r + k, k) for k in range(count)] for r in range(count)]
    return np.asarray((np.array(legendre) @ np.array(moments)).T, float)


def lmoments(samples: Floats, count: int) -> Floats:
    """The first `count` L-moments of each sample, on the first axis."""
    return np.moveaxis(np.sort(samples, axis=-1) @ _weights(samples.shape[-1], count), -1, 0)
