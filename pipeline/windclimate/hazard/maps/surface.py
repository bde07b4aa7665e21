"""A Gumbel law at any site, from two kriged fields: ln mean annual maximum, and ln (scale over mean).

A positive scale makes speeds rise with the return period everywhere.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from windclimate.common.arrays import Z95, Floats, seeded
from windclimate.common.curve import HazardCurve
from windclimate.common.geography.sphere import chord_km
from windclimate.common.return_periods import reduced_variate
from windclimate.extremes.laws import EULER
from windclimate.hazard.maps.kriging import Covariance, Kriging, choose
from windclimate.hazard.maps.network import Network, Sites

COVARIATES: dict[str, Callable[[Sites], Floats]] = {
    "distance to the coast": lambda sites: np.log(sites.inland_km + 3),
    "elevation": lambda sites: sites.elevation_m / 1000,
}
_CHOICES = [(), ("distance to the coast",), ("elevation",), ("distance to the coast", "elevation")]
_STATIONS_PER_COVARIATE = 10
_MOST_FOR_CHOOSING = 150
_CHUNK = 4000
# n times the variances of ln mean (over dispersion squared) and of ln dispersion, and their covariance (over
# dispersion), for a Gumbel sample fitted by L-moments. The last two come from simulation.
_MEAN_NOISE, _DISPERSION_NOISE, _JOINT_NOISE = np.pi**2 / 6, 0.69, 0.50


@dataclass(frozen=True)
class Recipe:
    covariates: tuple[str, ...]
    of_mean: Covariance
    of_dispersion: Covariance
    dispersion: float  # pooled; it sets the sampling variances


def _drift(sites: Sites, covariates: tuple[str, ...]) -> Floats:
    return np.column_stack([np.ones(len(sites)), *(COVARIATES[name](sites) for name in covariates)])


def sampling_variances(years: Floats, dispersion: float) -> Floats:
    return np.array([_MEAN_NOISE * dispersion**2 / years, _DISPERSION_NOISE / years])


def choose_recipe(network: Network) -> Recipe:
    dispersion = float(np.average(network.dispersion, weights=network.years))
    if len(network) > _MOST_FOR_CHOOSING:  # a scatter of small clusters shows both short and long distances
        anchors = network.position[seeded("recipe").choice(len(network), _MOST_FOR_CHOOSING // 3, replace=False)]
        network = network[np.unique(np.argsort(chord_km(anchors, network.position), axis=1)[:, :3])]
    varying = {name for name, values in COVARIATES.items() if np.std(values(network)) > 0.02}
    choices = [
        names for names in _CHOICES if set(names) <= varying and len(names) * _STATIONS_PER_COVARIATE <= len(network)
    ]
    mean_noise, dispersion_noise = sampling_variances(network.years, dispersion)
    best, of_mean = choose(
        network.position, np.log(network.mean_ms), mean_noise, [_drift(network, names) for names in choices]
    )
    _, of_dispersion = choose(network.position, np.log(network.dispersion), dispersion_noise, [_drift(network, ())])
    return Recipe(choices[best], of_mean, of_dispersion, dispersion)


@dataclass(frozen=True)
class KrigedLaw:
    """The Gumbel law at each of some sites, with the variances that kriging gives it."""

    log_mean: Floats
    log_mean_variance: Floats
    log_dispersion: Floats
    log_dispersion_variance: Floats

    def without_map_variance(self) -> "KrigedLaw":
        zero = np.zeros_like(self.log_mean)
        return replace(self, log_mean_variance=zero, log_dispersion_variance=zero)

    def curves(self, return_periods: Floats, record_years: Floats | float) -> HazardCurve:
        """Each site's curve. The bounds add the sampling error of `record_years` years."""
        log_mean, mean_variance = self.log_mean[:, None], self.log_mean_variance[:, None]
        dispersion, years = np.exp(self.log_dispersion[:, None]), np.reshape(record_years, (-1, 1))
        lift = np.maximum(dispersion * (reduced_variate(return_periods) - EULER), -0.9)
        share = lift / (1 + lift)
        sampling = (
            _MEAN_NOISE * dispersion**2 + _DISPERSION_NOISE * share**2 + 2 * _JOINT_NOISE * dispersion * share
        ) / years
        margin = Z95 * np.sqrt(mean_variance + share**2 * self.log_dispersion_variance[:, None] + sampling)
        curves = HazardCurve(
            return_periods,
            speed_ms=np.exp(log_mean) * (1 + lift),
            lower_ms=np.exp(log_mean - margin) * (1 + lift),
            upper_ms=np.exp(log_mean + margin) * (1 + lift),
        )
        return curves.apply(lambda speeds: np.maximum.accumulate(speeds, axis=-1))


class Surface:
    def __init__(self, network: Network, recipe: Recipe) -> None:
        self.network, self.recipe = network, recipe
        mean_noise, dispersion_noise = sampling_variances(network.years, recipe.dispersion)
        self._drift = _drift(network, recipe.covariates)
        self._mean = Kriging(network.position, np.log(network.mean_ms), mean_noise, self._drift, recipe.of_mean)
        # The logarithm of an estimate runs low by half its variance.
        log_dispersion = np.log(network.dispersion) + dispersion_noise / 2
        self._dispersion = Kriging(
            network.position, log_dispersion, dispersion_noise, self._drift[:, :1], recipe.of_dispersion
        )

    def estimate(self, sites: Sites) -> KrigedLaw:
        chunks = [self._estimate(sites[start : start + _CHUNK]) for start in range(0, len(sites), _CHUNK)]
        return KrigedLaw(*np.hstack([np.zeros((4, 0)), *chunks]))

    def _estimate(self, sites: Sites) -> Floats:
        drift, doubt = self._drift_at(sites)
        mean = self._mean.predict(sites.position, drift)
        mean[1] += doubt @ self._mean.coefficients**2
        return np.vstack([mean, self._dispersion.predict(sites.position, drift[:, :1])])

    def _drift_at(self, sites: Sites) -> tuple[Floats, Floats]:
        """Covariates, held to the stations' range, and their variance. An unknown one comes from nearby stations."""
        drift = _drift(sites, self.recipe.covariates)
        doubt = np.zeros_like(drift)
        if (unknown := np.isnan(drift)).any():
            weight = (chord_km(sites.position, self.network.position) + 10) ** -3.0
            weight /= weight.sum(axis=1, keepdims=True)
            nearby = weight @ self._drift
            drift, doubt = (
                np.where(unknown, nearby, drift),
                np.maximum(weight @ self._drift**2 - nearby**2, 0) * unknown,
            )
        return np.clip(drift, self._drift.min(axis=0), self._drift.max(axis=0)), doubt

    def weights(self, sites: Sites) -> Floats:
        """Of each station in each site's mean."""
        return self._mean.weights(sites.position, self._drift_at(sites)[0])

    def leave_one_out(self) -> KrigedLaw:
        return KrigedLaw(*self._mean.leave_one_out(), *self._dispersion.leave_one_out())
