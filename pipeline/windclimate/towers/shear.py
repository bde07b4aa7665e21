"""Profiles from many records, some of which lack some levels."""

import numpy as np

from windclimate.common.arrays import BOUNDS, Floats, Ints, seeded
from windclimate.extremes.laws import line_fit
from windclimate.towers.laws import KARMAN
from windclimate.towers.regression import ProfileFit, physical, regression_bounds

_RESAMPLES = 400
_LEAST_BLOCKS = 8


def shear_per_record(height_m: Floats, speed_ms: Floats) -> Floats:
    """Exponent, ln roughness and friction velocity of each row of speeds, from the levels that it has."""
    present = speed_ms > 0
    weight, x = present.astype(float), np.log(height_m)
    speed, log_speed = np.where(present, speed_ms, 0), np.log(np.where(present, speed_ms, 1))
    count, ones = weight @ np.ones(len(x)), np.ones(len(x))
    with np.errstate(all="ignore"):
        centre = weight @ x / count
        spread = np.where(count >= 2, weight @ x**2 - count * centre**2, np.nan)
        alpha, slope = ((y @ x - centre * (y @ ones)) / spread for y in (log_speed, speed))
        return np.array([alpha, centre - speed @ ones / count / slope, KARMAN * slope])


def level_means(speed_ms: Floats) -> tuple[Floats, Floats]:
    """Each level's mean speed as if it had been there for every record, and each record's strength.

    The model is speed = strength x level, fitted by alternating ratios. A level that is missing in the windy months
    would drag a plain mean down; here it does not. With no gaps these are the plain means.
    """
    present, speed = ~np.isnan(speed_ms), np.nan_to_num(speed_ms)
    by_level, by_record = speed.sum(axis=0), speed.sum(axis=1)
    level = by_level / present.sum(axis=0)
    for _ in range(200):
        strength = by_record / (present @ level)
        strength /= strength.mean()
        level, before = by_level / (strength @ present), level
        if np.allclose(level, before, rtol=1e-9):
            break
    return level, strength


def mean_profile(height_m: Floats, speed_ms: Floats, block: Ints) -> ProfileFit:
    """Both laws through the mean profile.

    Intervals come from resampling whole `block`s of time. With too few blocks they come from the levels' scatter
    about the law.
    """
    level, strength = level_means(speed_ms)
    _, block = np.unique(block, return_inverse=True)
    blocks, bounds = block.max() + 1, np.full((3, 2), np.nan)
    if blocks >= _LEAST_BLOCKS:
        counts = seeded("profile").multinomial(blocks, np.full(blocks, 1 / blocks), _RESAMPLES)
        sums = [
            np.nan_to_num(speed_ms),
            strength[:, None] * ~np.isnan(speed_ms),
            np.column_stack([strength, strength**0]),
        ]
        speeds, strengths, totals = (counts @ np.column_stack([np.bincount(block, c) for c in part.T]) for part in sums)
        with np.errstate(all="ignore"):
            resampled = _laws(height_m, speeds / strengths * totals[:, :1] / totals[:, 1:])
        if (whole := np.isfinite(resampled).all(axis=0)).any():
            bounds = np.quantile(resampled[:, whole], BOUNDS, axis=1).T
    elif len(level) > 2:
        bounds = regression_bounds(height_m, level)
    return physical(np.column_stack([_laws(height_m, level), bounds]), height_m.min())


def _laws(height_m: Floats, speed_ms: Floats) -> Floats:
    intercept, slope = line_fit(np.log(height_m), speed_ms)
    with np.errstate(all="ignore"):
        return np.array([line_fit(np.log(height_m), np.log(speed_ms))[1], -intercept / slope, KARMAN * slope])
