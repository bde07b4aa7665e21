"""Mixed climates (Gomes and Vickery): a Gumbel law for each kind of storm, and the product of those laws."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from windclimate.common.arrays import BOUNDS, Bools, Floats, seeded
from windclimate.common.curve import HazardCurve
from windclimate.common.notes import say
from windclimate.common.return_periods import reduced_variate
from windclimate.extremes.fitted import Fitted, judged
from windclimate.extremes.laws import laws, return_level
from windclimate.extremes.peaks import MIN_OBSERVED_YEARS, Storms

MIN_OF_A_KIND = 5
_STORMS_PER_YEAR = 3
_LEAST_IN_TAIL = 10
_DRAWS = 2000


@dataclass(frozen=True)
class Part:
    """One kind of storm. `law` and `draws` are None if there are too few of them."""

    n: int
    law: Floats | None = None
    draws: Floats | None = None


def part_from_storms(kind: str, storms: Storms) -> Part:
    """An exponential tail through three storms a year, and at most the strongest third of a kind of more than 30.

    The weaker ones are no tail: an exponential through them would overshoot.
    """
    count = len(storms.peaks_ms)
    if count < MIN_OF_A_KIND or storms.years < MIN_OBSERVED_YEARS or np.ptp(storms.peaks_ms) == 0:
        return Part(count)
    threshold = storms.threshold_for(min(round(_STORMS_PER_YEAR * storms.years), max(count // 3, _LEAST_IN_TAIL)))
    excess, rng = storms.above(threshold) - threshold, seeded("mixed", kind)
    n, scale = len(excess), excess.sum() / rng.gamma(len(excess), size=_DRAWS)
    draws = laws(threshold + scale * np.log(rng.gamma(n, size=_DRAWS) / storms.years), scale)
    return Part(n, laws(threshold + excess.mean() * np.log(n / storms.years), excess.mean()), draws)


def part_from_maxima(kind: str, maxima_ms: Floats, own: Bools) -> Part:
    """Maximum likelihood from labelled annual maxima: in the other years this kind stayed below the year's maximum."""
    n = int(own.sum())
    if n < MIN_OF_A_KIND or np.ptp(maxima_ms[own]) == 0:
        return Part(n)
    x, rng = maxima_ms - maxima_ms.min(), seeded("mixed", kind)
    scales = x.std() * np.geomspace(0.02, 50, 4000)
    exposure = np.exp(-x / scales[:, None]).sum(axis=1)
    log_likelihood = -n * np.log(scales * exposure) - x[own].sum() / scales
    best = log_likelihood.argmax()
    # With a flat prior on location and ln scale, these draws equal the pivotal ones when no year is censored.
    chance = np.exp(log_likelihood - log_likelihood[best]) * scales
    drawn = rng.choice(len(scales), _DRAWS, p=chance / chance.sum())
    draws = laws(maxima_ms.min() + scales[drawn] * np.log(rng.gamma(n, size=_DRAWS) / exposure[drawn]), scales[drawn])
    return Part(n, laws(maxima_ms.min() + scales[best] * np.log(n / exposure[best]), scales[best]), draws)


def combined_level(parts: Floats, return_periods: Floats) -> Floats:
    """Return levels of the product of Gumbel laws, which lie along the first axis. Newton's method on the log rate."""
    location, scale, variate = parts[..., 0:1], parts[..., 1:2], reduced_variate(return_periods)
    speed: Floats = (location + scale * variate).max(axis=0)
    for _ in range(6):
        rates = np.exp((location - speed) / scale)
        total = rates.sum(axis=0)
        speed = speed + (np.log(total) + variate) * total / (rates / scale).sum(axis=0)
    return speed


def _curve(law: Floats, draws: Floats, return_periods: Floats) -> HazardCurve:
    lower, upper = np.quantile(combined_level(draws, return_periods), BOUNDS, axis=0)
    return HazardCurve.with_bounds(return_periods, combined_level(law, return_periods), lower, upper)


def fit_mixed(parts: dict[str, Part], return_periods: Floats, largest_ms: float, unmixed: Part | None = None) -> Fitted:
    """`unmixed` is the same estimator's fit of all kinds as one."""
    n = sum(part.n for part in parts.values())
    for kind, part in parts.items():
        if part.law is None:
            reason = say(
                "mixed needs {least} storms of each kind in {span} observed years, and '{kind}' has {n}",
                least=MIN_OF_A_KIND,
                span=MIN_OBSERVED_YEARS,
                kind=kind,
                n=part.n,
            )
            return Fitted("mixed", n, "too-short", reason)
    law, draws = np.array([part.law for part in parts.values()]), np.array([part.draws for part in parts.values()])
    v200 = np.nan if unmixed is None or unmixed.law is None else return_level(unmixed.law, np.array([200.0]))[0]
    return judged(
        Fitted("mixed", n, make_curve=partial(_curve, law, draws), unmixed_v200_ms=v200), return_periods, largest_ms
    )
