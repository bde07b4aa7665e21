"""The models that are fitted to annual maxima."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.notes import say
from windclimate.extremes import frechet, gev, gumbel
from windclimate.extremes.blue import by_blue
from windclimate.extremes.fitted import Fitted, by_draws, by_profile, judged
from windclimate.extremes.goodness import p_value
from windclimate.extremes.laws import speed_at, variate_of
from windclimate.extremes.likelihood import Likelihood
from windclimate.extremes.pivots import Estimator, frechet_draws, gumbel_draws

MIN_YEARS = 10
MIN_YEARS_FREE_SHAPE = 15


@dataclass(frozen=True)
class AnnualModel:
    """`draws` gives the laws behind the interval. Without it the interval is by profile likelihood, less `penalty`."""

    estimate: Estimator
    draws: Callable[[Floats, Floats], Floats] | None = None
    penalty: Callable[[Floats], Floats] | None = None
    min_years: int = MIN_YEARS


def _pivotal(estimator: Estimator, draws: Callable[[Estimator, Floats, Floats], Floats] = gumbel_draws) -> AnnualModel:
    return AnnualModel(estimator, partial(draws, estimator))


ANNUAL_MODELS = {
    "gumbel-ml": _pivotal(gumbel.by_likelihood),
    "gumbel-lmom": _pivotal(gumbel.by_lmoments),
    "gumbel-moments": _pivotal(gumbel.by_moments),
    "gumbel-gringorten": _pivotal(gumbel.by_gringorten),
    "gumbel-blue": _pivotal(by_blue),
    "frechet-grouped": _pivotal(frechet.by_classes, frechet_draws),
    "frechet-ls": _pivotal(frechet.by_least_squares, frechet_draws),
    "gev-ml": AnnualModel(gev.by_likelihood, min_years=MIN_YEARS_FREE_SHAPE),
    "gev-lmom": AnnualModel(gev.by_lmoments, gev.lmoment_draws, min_years=MIN_YEARS_FREE_SHAPE),
    "gev-penalised": AnnualModel(partial(gev.by_likelihood, penalty=gev.shape_penalty), penalty=gev.interval_penalty),
}


def fit_annual(name: str, maxima_ms: Floats, return_periods: Floats, test: bool = False) -> Fitted:
    """Fit one model, and with `test` judge its goodness of fit. Whatever the values, the result has a status."""
    model, sample, n = ANNUAL_MODELS[name], np.sort(maxima_ms), len(maxima_ms)
    if n < model.min_years:
        reason = say("{model} needs {least} years and the record has {n}", model=name, least=model.min_years, n=n)
        return Fitted(name, n, "too-short", reason)
    if len(np.unique(sample.round(9))) < 3:
        return Fitted(name, n, "constant", say("the maxima are constant, or take only two values"))
    with np.errstate(all="ignore"):
        if model.draws is None:
            own_law = model.estimate(sample[None])[0] if model.penalty else None
            fitted = by_profile(name, Likelihood.of_maxima(sample[None], model.penalty), own_law)
        else:
            law = model.estimate(sample[None])[0]
            fitted = by_draws(name, n, law, model.draws(sample, law) if np.isfinite(law).all() else np.empty((0, 3)))
        fitted = judged(fitted, return_periods, sample[-1])
        if test and fitted.status == "ok":
            fitted = replace(fitted, p_value=_p_value(model.estimate, sample, fitted.law))
        return fitted


def _p_value(estimate: Estimator, sample: Floats, law: Floats) -> float:
    def fitted_probability(samples: Floats) -> Floats:
        return np.exp(-np.exp(-variate_of(estimate(samples), samples)))

    return p_value(sample, lambda probability: speed_at(law, -np.log(-np.log(probability))), fitted_probability)
