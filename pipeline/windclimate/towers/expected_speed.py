"""What a mast's other levels say that a sensor should read, record by record. Thresholds are the product's own.

Between two levels, ln U is interpolated in ln z. Above or below them all, the nearest is carried on by the power law,
with a range of exponents about that of the levels. Heights are in m above the displacement height, ascending.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.towers.selection import LEAST_HEIGHT_RATIO
from windclimate.towers.shear import shear_per_record

LEAST_WITNESSES = 3  # levels: any two fit a power law, so only a third can confirm them
AGREEMENT = 1.2  # speeds within this factor agree: calibration, booms and a curved profile explain as much
_USUAL_EXPONENTS = (0.0, 0.45)  # from open sea on a convective day to a city
_MOST_EXPONENT = 0.6  # a steeper profile is not carried on beyond its levels
_EXPONENT_MARGIN = 0.1  # real profiles curve
_EXTREME_EXPONENTS = (-0.7, 1.2)  # above the nose of a low-level jet, and across a night's inversion
_EXTREME_FALL = 0.55  # of the nearest level's speed, which a level above a jet can fall to, however close they are
_EXTREME_BULGE = 1.4  # beyond both neighbours: the nose of a jet, or a boom alone in or out of the shadow
_MOST_SET_ASIDE = 2  # levels in one record
_LEAST_GAIN = 1.1  # a level is set aside only if the others' misfit then falls by this factor


@dataclass(frozen=True)
class Expected:
    """The speed at one height, for each record; NaN where no level speaks."""

    lower_ms: Floats
    upper_ms: Floats
    extreme_lower_ms: Floats  # the range that rare weather can reach
    extreme_upper_ms: Floats
    has_level_below: Bools

    def log_departure(self, speed_ms: Floats) -> Floats:
        """ln of each speed over the nearer end of the expected range; zero within it."""
        with np.errstate(all="ignore"):
            return np.asarray(np.log(speed_ms / np.clip(speed_ms, self.lower_ms, self.upper_ms)))


def expected_speed(at_height_m: float, height_m: Floats, speed_ms: Floats) -> Expected:
    """From other levels' speeds, which are shaped (records, levels) and are positive or NaN."""
    is_below = height_m < at_height_m
    below_m, below_ms = _last_present(height_m[is_below], speed_ms[:, is_below])
    above_m, above_ms = _last_present(height_m[~is_below][::-1], speed_ms[:, ~is_below][:, ::-1])
    has_level_below = ~np.isnan(below_ms)
    is_between = has_level_below & ~np.isnan(above_ms)
    share = np.log(at_height_m / below_m) / np.log(above_m / below_m)
    interpolated_ms = below_ms * (above_ms / below_ms) ** share

    nearest_ms = np.where(has_level_below, below_ms, above_ms)
    height_ratio = at_height_m / np.where(has_level_below, below_m, above_m)
    carried_ms = [nearest_ms * height_ratio**alpha for alpha in _exponent_range(height_m, speed_ms)]
    extreme_ms = [nearest_ms * height_ratio**alpha for alpha in _EXTREME_EXPONENTS]
    least_extreme_ms = np.minimum(np.minimum(*extreme_ms), _EXTREME_FALL * nearest_ms)
    return Expected(
        lower_ms=np.where(is_between, interpolated_ms, np.minimum(*carried_ms)),
        upper_ms=np.where(is_between, interpolated_ms, np.maximum(*carried_ms)),
        extreme_lower_ms=np.where(is_between, np.minimum(below_ms, above_ms) / _EXTREME_BULGE, least_extreme_ms),
        extreme_upper_ms=np.where(is_between, np.maximum(below_ms, above_ms) * _EXTREME_BULGE, np.maximum(*extreme_ms)),
        has_level_below=has_level_below,
    )


def log_misfit(height_m: Floats, speed_ms: Floats) -> Floats:
    """For each record, the largest departure of one of its levels from the rest, as ln of a factor."""
    misfit = np.zeros(len(speed_ms))
    for level, level_m in enumerate(height_m):
        expected = expected_speed(level_m, np.delete(height_m, level), np.delete(speed_ms, level, axis=1))
        misfit = np.fmax(misfit, np.abs(expected.log_departure(speed_ms[:, level])))
    return misfit


def without_odd_levels(height_m: Floats, speed_ms: Floats) -> Floats:
    """The speeds, with NaN for the one or two levels of a record without which its others agree best.

    So a faulty level does not testify against its neighbours. Three levels always remain.
    """
    misfit = log_misfit(height_m, speed_ms)
    levels_present = (~np.isnan(speed_ms)).sum(axis=1)
    best_ms = speed_ms.copy()
    cost = misfit.copy()
    for count in range(1, _MOST_SET_ASIDE + 1):
        rows = np.flatnonzero((misfit > np.log(AGREEMENT)) & (levels_present - count >= LEAST_WITNESSES))
        if not len(rows):
            break
        for set_aside in combinations(range(len(height_m)), count):
            trial_ms = speed_ms[rows]
            trial_ms[:, set_aside] = np.nan
            trial_misfit = log_misfit(np.delete(height_m, set_aside), np.delete(trial_ms, set_aside, axis=1))
            trial_cost = trial_misfit + count * np.log(_LEAST_GAIN)
            is_better = trial_cost < cost[rows]
            best_ms[rows[is_better]] = trial_ms[is_better]
            cost[rows[is_better]] = trial_cost[is_better]
            misfit[rows[is_better]] = trial_misfit[is_better]
    return best_ms


def _last_present(height_m: Floats, speed_ms: Floats) -> tuple[Floats, Floats]:
    """The height and the speed of each record's last level that has a speed; NaN if none has."""
    last_m = np.full(len(speed_ms), np.nan)
    last_ms = np.full(len(speed_ms), np.nan)
    for level_m, level_ms in zip(height_m, speed_ms.T, strict=True):
        present = ~np.isnan(level_ms)
        last_m[present] = level_m
        last_ms[present] = level_ms[present]
    return last_m, last_ms


def _exponent_range(height_m: Floats, speed_ms: Floats) -> tuple[Floats, Floats]:
    """About each record's own exponent, or the usual range where its levels are too close to give one."""
    highest_m, _ = _last_present(height_m, speed_ms)
    lowest_m, _ = _last_present(height_m[::-1], speed_ms[:, ::-1])
    is_known = highest_m >= LEAST_HEIGHT_RATIO * lowest_m
    least_usual, most_usual = _USUAL_EXPONENTS
    alpha = np.clip(shear_per_record(height_m, speed_ms).alpha, least_usual, _MOST_EXPONENT)
    return (
        np.where(is_known, alpha - _EXPONENT_MARGIN, least_usual),
        np.where(is_known, alpha + _EXPONENT_MARGIN, most_usual),
    )
