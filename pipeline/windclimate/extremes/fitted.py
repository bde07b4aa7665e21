"""A fitted model, its status, and the checks that decide that status."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from windclimate.common.arrays import BOUNDS, Floats
from windclimate.common.notes import say
from windclimate.extremes.laws import return_level
from windclimate.extremes.likelihood import Likelihood

MOST_SHAPE = 0.5  # beyond +0.5 a law has no variance; beyond -0.5 likelihood theory fails
USUAL_MAXIMUM_MS = (10.0, 50.0)  # a median outside these suggests other units
MOST_OVER_RECORD = 2.0  # V200 against the largest value seen


@dataclass(frozen=True)
class Fitted:
    """`status` is ok, too-short, constant, failed or implausible, and `reason` explains all but the first."""

    model: str
    n: int
    status: str = "ok"
    reason: str | None = None
    law: Floats = field(default_factory=lambda: np.full(3, np.nan))
    levels: Floats | None = None  # speed, lower and upper bound, by return period
    curve: Callable[[Floats], Floats] | None = None  # the same for any return periods
    v200_ms: float = np.nan
    unmixed_v200_ms: float = np.nan  # of a mixed model, had its kinds been fitted as one
    p_value: float | None = None
    threshold_ms: float | None = None


def levels_at(fitted: Fitted, return_periods: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return fitted.curve(return_periods) if fitted.curve else np.full((3, len(return_periods)), np.nan)


def levels_from_draws(law: Floats, draws: Floats, return_periods: Floats) -> Floats:
    if not len(draws):
        return np.full((3, len(return_periods)), np.nan)
    return with_bounds(
        return_level(law, return_periods), np.quantile(return_level(draws, return_periods), BOUNDS, axis=0)
    )


def with_bounds(speed: Floats, bounds: Floats) -> Floats:
    return np.array([speed, np.clip(bounds[0], 0, speed), np.maximum(bounds[1], speed)])


def judged(fitted: Fitted, return_periods: Floats, largest_ms: float) -> Fitted:
    """The fit with its return levels, marked if it failed or cannot be believed."""
    levels = levels_at(fitted, np.append(return_periods, 200))
    fitted = replace(fitted, levels=levels[:, :-1], v200_ms=levels[0, -1])
    if not np.isfinite(levels).all():
        return Fitted(fitted.model, fitted.n, "failed", say("the estimator has no solution for these values"))
    if abs(fitted.law[2]) > MOST_SHAPE:
        reason = say("the shape {shape} is outside ±{limit}", shape=f"{fitted.law[2]:.2f}", limit=MOST_SHAPE)
        return replace(fitted, status="implausible", reason=reason)
    if levels[0, -1] > MOST_OVER_RECORD * largest_ms:
        return replace(fitted, status="implausible", reason=say("V200 is more than twice the largest value on record"))
    return fitted


def by_draws(name: str, n: int, law: Floats, draws: Floats) -> Fitted:
    return Fitted(name, n, law=law, curve=partial(levels_from_draws, law, draws))


def by_profile(name: str, likelihood: Likelihood, estimate: Floats | None = None) -> Fitted:
    """The most likely law of one sample, or `estimate`, with profile-likelihood intervals."""
    best = likelihood.maximise()
    law = likelihood.fitted_law(best)[0] if estimate is None else estimate

    def curve(return_periods: Floats) -> Floats:
        return with_bounds(return_level(law, return_periods), likelihood.profile_bounds(best, return_periods))

    return Fitted(name, likelihood.x.shape[-1], law=law, curve=curve)
