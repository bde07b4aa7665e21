"""Leave-one-out validation. A left-out station has no part in the screening, the pooling or the choice of model."""

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.geography.sphere import chord_km
from windclimate.hazard.maps.network import Network, unrepresentative
from windclimate.hazard.maps.surface import Surface, choose_recipe

_MOST_FOLDS = 60
_LARGE_FOLDS = 4


def leave_one_out(network: Network) -> Floats:
    """Each station's estimate from the others.

    In a large network one recipe serves a whole fold of stations, and is chosen without any of them.
    """
    count = len(network)
    folds = np.arange(count) % (count if count <= _MOST_FOLDS else _LARGE_FOLDS)
    kept, estimate = ~np.logical_or(*unrepresentative(network)), np.zeros((4, count))
    for fold in range(folds.max() + 1):
        out, used = folds == fold, kept.copy()
        used[~out] = ~np.logical_or(*unrepresentative(network[~out]))
        direct = out & (~used | (out.sum() == 1))
        used &= ~direct
        surface = Surface(network[used], choose_recipe(network[used & ~out]))
        estimate[:, out & used] = surface.leave_one_out()[:, out[used]]
        estimate[:, direct] = surface.estimate(network[direct])
    return estimate


def inverse_distance(network: Network) -> Floats:
    """The baseline: each station's V50 from the others', weighted by inverse distance squared."""
    weight = 1 / np.maximum(chord_km(network.position, network.position), 0.1) ** 2
    np.fill_diagonal(weight, 0)
    return np.asarray(weight @ network.v50_ms / weight.sum(axis=1))
