"""A region's tests and its growth curve. Maxima come as (years, stations), with NaN for a missing year."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from windclimate.common.arrays import BOUNDS, Bools, Floats, seeded
from windclimate.common.curve import HazardCurve
from windclimate.extremes import gev
from windclimate.extremes.laws import EULER, laws, return_level
from windclimate.extremes.lmoments import lmoments
from windclimate.hazard.regions.kappa import kappa_lmoments, kappa_quantile, kappa_shapes, scaled

SIMULATIONS = 500
Z_LIMIT = 1.645
_DISCORDANCY_LIMITS = (1.333, 1.648, 1.917, 2.140, 2.329, 2.491, 2.632, 2.757, 2.869, 2.971, 3.0)  # from 5 stations


def station_ratios(maxima: Floats) -> Floats:
    """Mean, L-CV, L-skewness and L-kurtosis of each station, shaped (4, ..., stations). Gaps must not vary by batch."""
    present = ~np.isnan(maxima.reshape(-1, *maxima.shape[-2:])[0])
    moments = [lmoments(maxima[..., own, at], 4) for at, own in enumerate(present.T)]
    mean, spread, third, fourth = np.stack(moments, axis=-1)
    return np.array([mean, spread / mean, third / spread, fourth / spread])


def discordancy(ratios: Floats) -> tuple[Floats, Bools]:
    count = ratios.shape[1]
    if count < 5:
        return np.full(count, np.nan), np.zeros(count, bool)
    offset = (ratios[1:] - ratios[1:].mean(axis=1, keepdims=True)).T
    measure = count / 3 * (offset @ np.linalg.pinv(offset.T @ offset) * offset).sum(axis=1)
    return measure, measure > _DISCORDANCY_LIMITS[min(count - 5, 10)]


def mean_correlation(maxima: Floats) -> float:
    """Of the stations' normal scores, over the years that each pair shares."""
    from scipy.special import ndtri
    from scipy.stats import rankdata

    present = ~np.isnan(maxima)
    scores = ndtri(rankdata(maxima, axis=0, nan_policy="omit") / (present.sum(axis=0) + 1))
    scores = np.nan_to_num(scores / np.nanstd(scores, axis=0))
    pairs = (present.sum(axis=1) * (present.sum(axis=1) - 1)).sum()
    return float(np.clip((scores.sum(axis=1) ** 2 - (scores**2).sum(axis=1)).sum() / max(pairs, 1), 0, 0.95))


def growth(law: str, cv: Floats, skew: Floats, return_periods: Floats) -> Floats:
    """The return levels of a law whose mean is 1."""
    if law != "logistic":
        return return_level(growth_law(law, cv, skew), return_periods)
    xi = np.where(skew == 0, 1e-9, skew)[..., None]
    scale = cv[..., None] * np.sinc(xi)
    return np.asarray(1 + scale * ((return_periods - 1) ** xi - 1 / np.sinc(xi)) / xi)


def growth_law(law: str, cv: Floats, skew: Floats) -> Floats:
    """As a GEV; NaN for the logistic law, which is none."""
    if law == "gev":
        return gev.from_lmoments(np.ones_like(cv), cv, skew)
    return laws(1 - EULER * cv / np.log(2), cv / np.log(2)) * (1 if law == "gumbel" else np.nan)


@dataclass(frozen=True)
class Pool:
    years: Floats  # by station
    ratios: Floats
    regional: Floats  # L-CV, L-skewness and L-kurtosis
    correlation: float
    heterogeneity: float  # H
    misfit: dict[str, float]  # Z, by law
    law: str
    simulated: Floats  # station ratios of regions like this one, under that law

    def curve(self, station: int, return_periods: Floats, index_ms: float | None = None) -> HazardCurve:
        """A station's return levels and bounds. The error is that of its mean and of the growth curve together."""
        cv, skew = np.average(self.simulated[1:3], axis=-1, weights=self.years)
        curve = growth(self.law, self.regional[:1], self.regional[1:2], return_periods)[0]
        error = self.simulated[0, :, station, None] * growth(self.law, cv, skew, return_periods) / curve
        speed = (index_ms or self.ratios[0, station]) * curve
        lower, upper = speed / np.quantile(error, BOUNDS[::-1], axis=0)
        return HazardCurve.with_bounds(return_periods, speed, lower, upper)

    def governing(self) -> tuple[int, float]:
        """The windiest station and its mean, drawn toward the region's by as much as chance explains the spread."""
        log_mean = np.log(self.ratios[0])
        noise = np.log(self.simulated[0] / self.simulated[0].mean(axis=1, keepdims=True)).var(axis=0)
        real = max(log_mean.var() - noise.mean(), 0)
        shrunk = log_mean.mean() + (log_mean - log_mean.mean()) * real / (real + noise)
        station = int(np.lexsort((log_mean, shrunk))[-1])
        return station, float(np.exp(shrunk[station]))


def fits(law: str, z: float) -> bool:
    """Data with a lighter tail than Gumbel's do not reject it: a fitted upper bound is no safe thing to design to."""
    return z > -Z_LIMIT if law == "gumbel" else abs(z) < Z_LIMIT


def pool(maxima: Floats, name: str) -> Pool:
    """Gumbel is kept unless the region's L-skewness is too high for it, allowing for shared storms. Then Z chooses."""
    present, ratios = ~np.isnan(maxima), station_ratios(maxima)
    years, correlation = present.sum(axis=0).astype(float), mean_correlation(maxima)
    regional = np.average(ratios[1:], axis=1, weights=years)
    cv, skew, kurtosis = regional.tolist()

    def simulate(shape_xi: float, h: float, shared: float) -> Floats:
        rng, batch, parts = seeded("region", name), max(1, 2_000_000 // maxima.size), []
        for done in range(0, SIMULATIONS, batch):
            count = min(batch, SIMULATIONS - done)
            normal = np.sqrt(shared) * rng.normal(size=(count, len(maxima), 1))
            normal = normal + np.sqrt(1 - shared) * rng.normal(size=(count, *maxima.shape))
            values = scaled(kappa_quantile(ndtr(normal), shape_xi, h), shape_xi, h, cv)
            parts.append(station_ratios(np.where(present, values, np.nan)))
        return np.concatenate(parts, axis=1)

    def spread(station_cv: Floats) -> Floats:
        centre = np.average(station_cv, axis=-1, weights=years, keepdims=True)
        return np.asarray(np.sqrt(np.average((station_cv - centre) ** 2, axis=-1, weights=years)))

    independent = simulate(*kappa_shapes(skew, kurtosis), shared=0)
    heterogeneity = float((spread(ratios[1]) - spread(independent[1]).mean()) / spread(independent[1]).std())
    kurtoses = np.average(independent[3], axis=-1, weights=years)
    shapes = {"gumbel": (0.0, 0.0), "gev": (float(growth_law("gev", *regional[:2])[2]), 0.0), "logistic": (skew, -1.0)}
    bias = kurtoses.mean() - kurtosis
    misfit = {
        law: float((kappa_lmoments(*shapes[law])[3] - kurtosis + bias) / kurtoses.std()) for law in ("gev", "logistic")
    }
    simulated = simulate(0, 0, correlation)
    skews = np.average(simulated[2], axis=-1, weights=years)
    misfit["gumbel"] = float((skews.mean() - skew) / skews.std())
    fitting = (law for law in shapes if fits(law, misfit[law]))
    law = next(fitting, min(("gev", "logistic"), key=lambda law: abs(misfit[law])))
    if law != "gumbel":
        simulated = simulate(*shapes[law], correlation)
    return Pool(years, ratios, regional, correlation, heterogeneity, misfit, law, simulated)
