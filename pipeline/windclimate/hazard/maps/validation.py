"""Leave-one-out validation. A left-out station has no part in the screening, the pooling or the choice of model."""

from dataclasses import astuple, dataclass

import numpy as np

from windclimate.common.arrays import Z95, Bools, Floats
from windclimate.common.curve import HazardCurve
from windclimate.common.geography.sphere import chord_km
from windclimate.hazard.maps.network import Network, unrepresentative
from windclimate.hazard.maps.surface import KrigedLaw, Surface, choose_recipe

_MOST_FOLDS = 60
_LARGE_FOLDS = 4


@dataclass(frozen=True)
class Validation:
    """Each station's own V50 against what the others predict. The scores are over the stations that the map uses."""

    years: Floats
    observed_ms: Floats
    predicted: HazardCurve  # at 50 years; its bounds include the station's own sampling error
    inside: Bools
    rmse_ms: float
    inverse_distance_rmse_ms: float
    noise_ms: float  # the stations' own sampling error, which no map can remove
    coverage: float


def validate(network: Network, used: Bools) -> Validation:
    fifty_years = np.array([50.0])
    estimate = leave_one_out(network)
    predicted = estimate.curves(fifty_years, network.years)
    observed_ms = network.v50_ms
    inside = (predicted.lower_ms[:, 0] <= observed_ms) & (observed_ms <= predicted.upper_ms[:, 0])
    sampling_only = estimate.without_map_variance().curves(fifty_years, network.years)
    noise_ms = sampling_only.speed_ms * np.log(sampling_only.upper_ms / sampling_only.speed_ms) / Z95
    return Validation(
        years=network.years,
        observed_ms=observed_ms,
        predicted=predicted,
        inside=inside,
        rmse_ms=_root_mean_square((predicted.speed_at(50) - observed_ms)[used]),
        inverse_distance_rmse_ms=_root_mean_square(inverse_distance(network[used]) - observed_ms[used]),
        noise_ms=_root_mean_square(noise_ms[used, 0]),
        coverage=float(inside[used].mean()),
    )


def _root_mean_square(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def leave_one_out(network: Network) -> KrigedLaw:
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
        estimate[:, out & used] = np.array(astuple(surface.leave_one_out()))[:, out[used]]
        estimate[:, direct] = astuple(surface.estimate(network[direct]))
    return KrigedLaw(*estimate)


def inverse_distance(network: Network) -> Floats:
    """The baseline: each station's V50 from the others', weighted by inverse distance squared."""
    weight = 1 / np.maximum(chord_km(network.position, network.position), 0.1) ** 2
    np.fill_diagonal(weight, 0)
    return np.asarray(weight @ network.v50_ms / weight.sum(axis=1))
