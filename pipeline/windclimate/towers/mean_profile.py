"""The mean profile of many records, some of which lack some levels, with its 95 % intervals."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import BOUNDS, Floats, Ints, Times, seeded
from windclimate.towers.laws import KARMAN
from windclimate.towers.shear import Shear, is_physical, shear_of_complete

_RESAMPLES = 400
_LEAST_BLOCKS = 8  # fewer are too few to resample
_MOST_ITERATIONS = 200
_CONVERGED = 1e-9  # the relative change of the levels' means
_LEAST_LOG_ROUGHNESS = -30  # keeps the lower end of a very wide interval above zero


class Estimate(NamedTuple):
    """A value and the ends of its 95 % interval."""

    value: float
    lower: float
    upper: float


UNKNOWN = Estimate(np.nan, np.nan, np.nan)


@dataclass(frozen=True)
class ProfileFit:
    """Roughness and friction velocity are unknown where the log law gives none that is physical."""

    alpha: Estimate
    roughness_m: Estimate
    friction_ms: Estimate

    @property
    def is_physical(self) -> bool:
        return bool(np.isfinite(self.roughness_m.value))


class LevelMeans(NamedTuple):
    mean_ms: Floats  # of each level
    strength: Floats  # of each record's wind; they average 1


def level_means(speed_ms: Floats) -> LevelMeans:
    """Each level's mean speed as if it had been there for every record. `speed_ms` is shaped (records, levels).

    The model, the product's own, is speed = the record's strength x the level's mean, fitted by alternating ratios.
    A level that is missing in the windy months would drag a plain mean down; here it does not. With no gaps these are
    the plain means.
    """
    present = ~np.isnan(speed_ms)
    speed_or_zero_ms = np.nan_to_num(speed_ms)
    level_sum_ms = speed_or_zero_ms.sum(axis=0)
    record_sum_ms = speed_or_zero_ms.sum(axis=1)
    mean_ms = level_sum_ms / present.sum(axis=0)
    for _ in range(_MOST_ITERATIONS):
        strength = record_sum_ms / (present @ mean_ms)
        strength /= strength.mean()
        previous_ms = mean_ms
        mean_ms = level_sum_ms / (strength @ present)
        if np.allclose(mean_ms, previous_ms, rtol=_CONVERGED):
            break
    return LevelMeans(mean_ms, strength)


def time_blocks(time: Times) -> Ints:
    """Each record's day, or its hour if the days are too few to resample. Records in one block are not independent."""
    days = time.astype("datetime64[D]").astype(np.int64)
    if len(np.unique(days)) >= _LEAST_BLOCKS:
        return days
    return time.astype("datetime64[h]").astype(np.int64)


def mean_profile(height_m: Floats, speed_ms: Floats, block: Ints) -> ProfileFit:
    """The power and log laws through the levels' means. `speed_ms` is shaped (records, levels).

    Intervals come from resampling whole blocks of time. With too few blocks they come from the levels' scatter about
    the law, and two levels then give none. No roughness reaches above the lowest level.
    """
    means = level_means(speed_ms)
    blocks, block_index = np.unique(block, return_inverse=True)
    if len(blocks) >= _LEAST_BLOCKS:
        bounds = _bootstrap_bounds(height_m, speed_ms, means.strength, block_index)
    elif len(height_m) > 2:
        bounds = _regression_bounds(height_m, means.mean_ms)
    else:
        bounds = _no_bounds()

    shear = shear_of_complete(height_m, means.mean_ms)
    alpha = Estimate(*np.append(shear.alpha, bounds.alpha).tolist())
    lowest_m = height_m.min()
    if not is_physical(shear, lowest_m):
        return ProfileFit(alpha, UNKNOWN, UNKNOWN)
    log_roughness = np.append(shear.log_roughness, bounds.log_roughness)
    roughness_m = np.exp(np.clip(log_roughness, _LEAST_LOG_ROUGHNESS, np.log(lowest_m)))
    friction_ms = np.maximum(np.append(shear.friction_ms, bounds.friction_ms), 0)
    return ProfileFit(alpha, Estimate(*roughness_m.tolist()), Estimate(*friction_ms.tolist()))


def _bootstrap_bounds(height_m: Floats, speed_ms: Floats, strength: Floats, block_index: Ints) -> Shear:
    """Each parameter's lower and upper percentile over resamples of the blocks, drawn with replacement.

    In a resample, a level's mean is the sum of its speeds over the sum of the strengths of the records that have it,
    times the mean strength of all records. The strengths are not fitted again.
    """
    blocks = block_index.max() + 1
    times_drawn = seeded("profile").multinomial(blocks, np.full(blocks, 1 / blocks), _RESAMPLES)

    def resampled_sums(columns: Floats) -> Floats:
        """From (records, columns) to (resamples, columns)."""
        block_sums = np.column_stack([np.bincount(block_index, column) for column in columns.T])
        return np.asarray(times_drawn @ block_sums)

    level_speed_ms = resampled_sums(np.nan_to_num(speed_ms))
    level_strength = resampled_sums(strength[:, None] * ~np.isnan(speed_ms))
    total_strength, records = resampled_sums(np.column_stack([strength, np.ones(len(strength))])).T
    with np.errstate(all="ignore"):
        mean_ms = level_speed_ms / level_strength * total_strength[:, None] / records[:, None]
        shear = shear_of_complete(height_m, mean_ms)

    fitted = np.isfinite(shear.alpha) & np.isfinite(shear.log_roughness) & np.isfinite(shear.friction_ms)
    if not fitted.any():
        return _no_bounds()
    return Shear(
        alpha=np.quantile(shear.alpha[fitted], BOUNDS),
        log_roughness=np.quantile(shear.log_roughness[fitted], BOUNDS),
        friction_ms=np.quantile(shear.friction_ms[fitted], BOUNDS),
    )


def _regression_bounds(height_m: Floats, speed_ms: Floats) -> Shear:
    """Each parameter's lower and upper bound by Student's t, from least squares of ln U and of U on ln z.

    For ln z0 = -a / b, the delta method gives the variance g' C g, where C is the covariance of the intercept a and
    the slope b, and g = (-1 / b, a / b^2). It needs three levels or more.
    """
    from statsmodels.regression.linear_model import OLS  # slow to import, and seldom needed

    design = np.column_stack([np.ones(len(height_m)), np.log(height_m)])
    with np.errstate(all="ignore"):
        power_law = OLS(np.log(speed_ms), design).fit()
        log_law = OLS(speed_ms, design).fit()
        intercept_ms, slope_ms = log_law.params
        slope_bounds_ms = log_law.conf_int()[1]
        gradient = np.array([-1 / slope_ms, intercept_ms / slope_ms**2])
        standard_error = np.sqrt(gradient @ log_law.cov_params() @ gradient)
        # Half the slope's interval over its standard error is Student's t.
        margin = standard_error * np.ptp(slope_bounds_ms) / 2 / log_law.bse[1]
        return Shear(
            alpha=power_law.conf_int()[1],
            log_roughness=-intercept_ms / slope_ms + np.array([-margin, margin]),
            friction_ms=KARMAN * slope_bounds_ms,
        )


def _no_bounds() -> Shear:
    unknown = np.full(len(BOUNDS), np.nan)
    return Shear(unknown, unknown, unknown)
