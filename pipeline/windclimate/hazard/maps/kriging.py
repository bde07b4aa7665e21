"""Universal kriging in which each value carries its own sampling variance."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.geography.sphere import chord_km

# The grid on which a covariance is sought: ranges, then sills and nuggets as shares of the values' variance.
_RANGES_KM = (50, 100, 200, 400, 800)
_SILLS = (0.03, 0.1, 0.25, 0.5, 1, 2)
_NUGGETS = (0.01, 0.05, 0.15, 0.3, 0.6, 1)


@dataclass(frozen=True)
class Covariance:
    """sill x exp(-distance / range). The nugget is what differs between two sites that are close together."""

    range_km: float
    sill: float
    nugget: float

    def between(self, first: Floats, second: Floats) -> Floats:
        return self.sill * np.exp(chord_km(first, second) / -self.range_km)


class Kriging:
    """`drift` has a column of ones, and one for each covariate."""

    def __init__(self, position: Floats, values: Floats, noise: Floats, drift: Floats, covariance: Covariance) -> None:
        self._position, self._values, self._noise, self._covariance = position, values, noise, covariance
        system = covariance.between(position, position) + np.diag(noise + covariance.nugget)
        # The small ridge keeps a covariate that happens to be constant from making the system singular.
        self._inverse = np.linalg.inv(
            np.block([[system, drift], [drift.T, -1e-6 * np.diag(np.arange(drift.shape[1]) > 0)]])
        )

    @property
    def coefficients(self) -> Floats:
        return self._inverse[len(self._values) :, : len(self._values)] @ self._values

    def weights(self, position: Floats, drift: Floats) -> Floats:
        return self._solve(position, drift)[0][:, : len(self._values)]

    def _solve(self, position: Floats, drift: Floats) -> tuple[Floats, Floats]:
        target = np.hstack([self._covariance.between(position, self._position), drift])
        return target @ self._inverse, target

    def predict(self, position: Floats, drift: Floats) -> Floats:
        """Rows of estimate and variance, for the true value at sites without a station."""
        weights, target = self._solve(position, drift)
        variance = self._covariance.sill + self._covariance.nugget - np.einsum("ij,ij->i", weights, target)
        return np.array([weights[:, : len(self._values)] @ self._values, np.maximum(variance, 0)])

    def leave_one_out(self) -> Floats:
        """The same at each station, from all the others."""
        inverse = self._inverse[: len(self._values), : len(self._values)]
        return np.array(
            [self._values - inverse @ self._values / inverse.diagonal(), 1 / inverse.diagonal() - self._noise]
        )


def choose(position: Floats, values: Floats, noise: Floats, drifts: list[Floats]) -> tuple[int, Covariance]:
    """Each drift's covariance by restricted likelihood; then the drift that predicts left-out values best."""
    variance, distance = max(values.var(), noise.mean() / 4), chord_km(position, position)
    options = [
        Covariance(r, sill * variance, nugget * variance) for r, sill, nugget in product(_RANGES_KM, _SILLS, _NUGGETS)
    ]
    decay = {r: np.exp(-distance / r) for r in _RANGES_KM}
    systems = np.array([c.sill * decay[int(c.range_km)] + np.diag(noise + c.nugget) for c in options])
    inverses, log_determinant = np.linalg.inv(systems), np.linalg.slogdet(systems)[1]
    results = []
    for drift in drifts:
        weighted = inverses @ drift
        normal = drift.T @ weighted + 1e-6 * np.eye(drift.shape[1])
        projected = values @ weighted
        explained = (projected * np.linalg.solve(normal, projected[..., None])[..., 0]).sum(axis=1)
        deviance = log_determinant + np.linalg.slogdet(normal)[1] + inverses @ values @ values - explained
        covariance = options[int(deviance.argmin())]
        error = Kriging(position, values, noise, drift, covariance).leave_one_out()[0] - values
        results.append((np.sqrt(np.mean(error**2)), covariance))
    best = int(np.argmin([score for score, _ in results]))
    return best, results[best][1]
