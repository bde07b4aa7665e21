"""Maximum likelihood and profile intervals for laws with a free shape: the GEV, and peaks over a threshold.

Data are rescaled to x in [0, 1]. In place of location and scale the search uses
  span: the difference in Gumbel reduced variate between x = 0 and x = 1, and
  rate: the expected number of exceedances of x = 0 in a year.
Every (xi, span) then describes a law whose support holds the data, so no step can leave it, and the best rate has a
closed form. What remains is a smooth search in two well-scaled numbers, run on all samples at once.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Z95, Floats
from windclimate.common.return_periods import reduced_variate
from windclimate.extremes.laws import laws, nonzero

SHAPE_LIMITS = (-1.0, 1.0)  # below -1 the likelihood is unbounded; above 1 the law has no mean
_LOG_SPAN_LIMITS = (-1.5, 3.5)
_DROP = Z95**2 / 2  # of the log-likelihood, at the edge of a 95 % region
_STEP = 1e-4
_STENCIL = _STEP * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]])
_STEP_SIZES = np.array([1, 0.4, 0.1, 0.01])


@dataclass(frozen=True)
class Likelihood:
    """`x` has one sample per row. `years` is the observed time for peaks over a threshold, None for annual maxima."""

    x: Floats
    origin: Floats
    width: Floats
    years: float | None = None
    penalty: Callable[[Floats], Floats] | None = None

    @classmethod
    def of_maxima(cls, samples: Floats, penalty: Callable[[Floats], Floats] | None = None) -> "Likelihood":
        origin, width = samples.min(axis=-1), np.ptp(samples, axis=-1)
        return cls((samples - origin[:, None]) / width[:, None], origin, width, None, penalty)

    @classmethod
    def of_peaks(cls, peaks: Floats, threshold: float, years: float) -> "Likelihood":
        width = peaks.max(axis=-1) - threshold
        return cls((peaks - threshold) / width[:, None], np.full(len(peaks), threshold), width, years)

    def evaluate(self, points: Floats, x: Floats) -> tuple[Floats, Floats]:
        """Log-likelihood, up to a constant, and best rate at points (samples, k, 2) of (xi, ln span)."""
        xi, n = nonzero(points[..., 0]), x.shape[-1]
        growth = np.expm1(xi * np.exp(points[..., 1]))
        variates = np.log1p(growth[..., None] * x[:, None, :])
        variates /= -xi[..., None]
        total = variates.sum(axis=-1)
        rate = (
            n / np.exp(variates, out=variates).sum(axis=-1) if self.years is None else np.full_like(xi, n / self.years)
        )
        value = n * np.log(rate * growth / xi) + (1 + xi) * total
        if self.penalty:
            value -= self.penalty(xi)
        return np.where(np.isfinite(value), value, -np.inf), rate

    def law(self, points: Floats, rate: Floats) -> Floats:
        xi = nonzero(points[..., 0])
        scale = self.width[:, None] * xi / np.expm1(xi * np.exp(points[..., 1]))
        lift = np.expm1(xi * np.log(rate))
        return laws(self.origin[:, None] + scale * lift / xi, scale * (1 + lift), points[..., 0])

    def fitted_law(self, best: Floats) -> Floats:
        return self.law(best[:, None], self.evaluate(best[:, None], self.x)[1])[:, 0]

    def maximise(self) -> Floats:
        """The best (xi, ln span) of each sample, by damped Newton steps from the best of a few starts."""
        typical = np.log(np.log(self.x.shape[-1]) + (2.0 if self.years is None else 0.6))
        starts = np.array([[xi, typical + shift] for xi in (-0.3, 0.0, 0.3) for shift in (-0.15, 0.15)])
        values, _ = self.evaluate(np.broadcast_to(starts, (len(self.x), *starts.shape)), self.x)
        best: Floats = starts[values.argmax(axis=1)]
        active = np.arange(len(self.x))
        for _ in range(60):
            x, point, rows = self.x[active], best[active], np.arange(len(active))
            around, _ = self.evaluate(point[:, None] + _STENCIL, x)
            trials = _clip(point[:, None] + _STEP_SIZES[:, None] * _newton_step(around, point)[:, None])
            values, _ = self.evaluate(trials, x)
            pick = values.argmax(axis=1)
            gain = values[rows, pick] - around[:, 0]
            best[active[gain > 0]] = trials[rows, pick][gain > 0]
            if not len(active := active[gain > 1e-8]):
                break
        return best

    def profile_bounds(self, best: Floats, return_periods: Floats) -> Floats:
        """Lower and upper 95 % profile-likelihood bounds for a single sample, shaped (2, periods).

        They are the least and greatest return level among the laws whose log-likelihood is within 1.92 of the best.
        A grid over that region finds them all at once, and finer grids polish each.
        """
        floor = self.evaluate(best[:, None], self.x)[0][0, 0] - _DROP
        points, spacing = self._region(best[0], floor)
        variate = np.tile(reduced_variate(return_periods), 2)[:, None]
        side = np.repeat([-1.0, 1.0], len(return_periods))[:, None]
        nearby = _grid(np.array([-1.0, -1.0]), np.array([1.0, 1.0]), 5)
        points = points[None]
        for _ in range(6):
            reach = self._reach(points, floor, variate, side)
            centres = np.broadcast_to(points, (len(side), *points.shape[1:]))[
                np.arange(len(side)), reach.argmax(axis=1)
            ]
            points, spacing = _clip(centres[:, None] + nearby * spacing), spacing * 0.6
        return np.asarray((side[:, 0] * reach.max(axis=1)).reshape(2, -1))

    def _region(self, best: Floats, floor: float) -> tuple[Floats, Floats]:
        """Grid points inside the confidence region, and the grid's spacing."""
        low, high = np.array([SHAPE_LIMITS, _LOG_SPAN_LIMITS]).T
        for _ in range(12):
            points, spacing = np.vstack([_grid(low, high, 19), best]), (high - low) / 18
            inside = points[self.evaluate(points[None], self.x)[0][0] >= floor]
            if len(inside) > 60:
                break
            margin = 1.5 * spacing
            low, high = _clip(inside.min(axis=0) - margin), _clip(inside.max(axis=0) + margin)
        return inside, spacing

    def _reach(self, points: Floats, floor: float, variate: Floats, side: Floats) -> Floats:
        """How far each point can push each bound, by moving the rate until the likelihood falls to `floor`."""
        value, rate = (a.reshape(points.shape[:2]) for a in self.evaluate(points.reshape(1, -1, 2), self.x))
        # Multiplying the rate by exp(r) costs n (exp(r) - 1 - r).
        budget = np.maximum(value - floor, 1e-12) / self.x.shape[-1]
        shift = side * np.sqrt(2 * budget)
        for _ in range(3):
            shift -= (np.expm1(shift) - shift - budget) / np.expm1(shift)
        xi = nonzero(points[..., 0])
        level = np.expm1(xi * (np.log(rate) + shift + variate)) / np.expm1(xi * np.exp(points[..., 1]))
        return np.where(value >= floor, side * (self.origin + self.width * level), -np.inf)


def _clip(points: Floats) -> Floats:
    return np.asarray(np.clip(points, *np.array([SHAPE_LIMITS, _LOG_SPAN_LIMITS]).T))


def _grid(low: Floats, high: Floats, count: int) -> Floats:
    return np.stack(np.meshgrid(*np.linspace(low, high, count).T), axis=-1).reshape(-1, 2)


def _newton_step(around: Floats, point: Floats) -> Floats:
    """An uphill step from values on the stencil. Curvature is raised where the surface is not a hill."""
    centre, east, west, north, south, up, down = around.T
    g0, g1 = (east - west) / (2 * _STEP), (north - south) / (2 * _STEP)
    a, c = (2 * centre - east - west) / _STEP**2, (2 * centre - north - south) / _STEP**2
    b = ((2 * centre - up - down) / _STEP**2 - a - c) / 2
    pinned = ((point[:, 0] <= SHAPE_LIMITS[0]) & (g0 < 0)) | ((point[:, 0] >= SHAPE_LIMITS[1]) & (g0 > 0))
    g0, b = np.where(pinned, 0, g0), np.where(pinned, 0, b)
    least = (a + c) / 2 - np.hypot((a - c) / 2, b)
    lift = np.maximum(0.1 - least, 0)
    a, c = a + lift, c + lift
    step = np.nan_to_num(np.stack([c * g0 - b * g1, a * g1 - b * g0], axis=-1) / (a * c - b * b)[:, None])
    return np.asarray(step / np.maximum(np.abs(step).max(axis=-1, keepdims=True) / 0.4, 1))
