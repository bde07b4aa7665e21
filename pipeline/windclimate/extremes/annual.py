"""The models that are fitted to annual maxima."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from windclimate.arrays import Floats
from windclimate.extremes import frechet, gumbel
from windclimate.extremes.fitted import Fitted, judged, levels_from_draws, with_bounds
from windclimate.extremes.laws import return_level
from windclimate.extremes.likelihood import Likelihood
from windclimate.extremes.pivots import Estimator, frechet_draws, gumbel_draws
from windclimate.notes import say

MIN_YEARS = 10
MIN_YEARS_FREE_SHAPE = 15


@dataclass(frozen=True)
class AnnualModel:
    """`draws` gives the laws behind the interval. Without it, the interval is by profile likelihood."""

    estimate: Estimator
    draws: Callable[[Floats, Floats], Floats] | None = None
    penalty: Callable[[Floats], Floats] | None = None
    min_years: int = MIN_YEARS


def gev_by_likelihood(samples: Floats, penalty: Callable[[Floats], Floats] | None = None) -> Floats:
    likelihood = Likelihood.of_maxima(samples, penalty)
    return likelihood.fitted_law(likelihood.maximise())


def _pivotal(estimator: Estimator, draws: Callable[[Estimator, Floats, Floats], Floats] = gumbel_draws) -> AnnualModel:
    return AnnualModel(estimator, partial(draws, estimator))


ANNUAL_MODELS = {
    "gumbel-ml": _pivotal(gumbel.by_likelihood),
    "gumbel-lmom": _pivotal(gumbel.by_lmoments),
    "frechet-grouped": _pivotal(frechet.by_classes, frechet_draws),
    "frechet-ls": _pivotal(frechet.by_least_squares, frechet_draws),
    "gev-ml": AnnualModel(gev_by_likelihood, min_years=MIN_YEARS_FREE_SHAPE),
}


def fit_annual(name: str, maxima_ms: Floats, return_periods: Floats) -> Fitted:
    """Fit one model. Whatever the values, the result is a status and never an exception."""
    model, sample, n = ANNUAL_MODELS[name], np.sort(maxima_ms), len(maxima_ms)
    if n < model.min_years:
        reason = say("{model} needs {least} years and the record has {n}", model=name, least=model.min_years, n=n)
        return Fitted(name, n, "too-short", reason)
    if len(np.unique(sample.round(9))) < 3:
        return Fitted(name, n, "constant", say("the maxima are constant, or take only two values"))
    with np.errstate(all="ignore"):
        if model.draws is None:
            fitted = by_profile(name, Likelihood.of_maxima(sample[None], model.penalty))
        else:
            law = model.estimate(sample[None])[0]
            fitted = by_draws(name, n, law, model.draws(sample, law) if np.isfinite(law).all() else np.empty((0, 3)))
        return judged(fitted, return_periods, sample[-1])


def by_draws(name: str, n: int, law: Floats, draws: Floats) -> Fitted:
    return Fitted(name, n, law=law, curve=partial(levels_from_draws, law, draws), draws=draws)


def by_profile(name: str, likelihood: Likelihood) -> Fitted:
    """The most likely law of one sample, with profile-likelihood intervals."""
    best = likelihood.maximise()
    law = likelihood.fitted_law(best)[0]

    def curve(return_periods: Floats) -> Floats:
        return with_bounds(return_level(law, return_periods), likelihood.profile_bounds(best, return_periods))

    return Fitted(name, likelihood.x.shape[-1], law=law, curve=curve)
