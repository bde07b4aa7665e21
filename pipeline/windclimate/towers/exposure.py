"""What a tower can lend to a station near it: the roughness around it, and its gust curve."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windclimate.common.arrays import Floats, sector_centres
from windclimate.common.averaging import REFERENCE_GUST_S, REFERENCE_HEIGHT_M
from windclimate.towers.gusts import SECTORS
from windclimate.towers.intervals import STANDARD_S
from windclimate.towers.profiles import Profiles
from windclimate.towers.turbulence import GustFactor


@dataclass(frozen=True)
class MeasuredExposure:
    """Roughness lengths are NaN where the profile gives no physical one. The gust curve is empty if there is none."""

    roughness_m: float  # of all directions together
    sector_roughness_m: Floats  # clockwise from north
    gust_s: Floats  # ascending, up to the length of the interval
    gust_factor: Floats  # the largest speed over each of those durations, over the interval's mean


def measured_exposure(profiles: Profiles, gust_factors: list[GustFactor]) -> MeasuredExposure:
    roughness_m = {profile.sector_deg: profile.fit.roughness_m.value for profile in profiles.by_sector}
    curve = gust_curve(gust_factors)
    return MeasuredExposure(
        roughness_m=roughness_m.get(None, np.nan),
        sector_roughness_m=np.array([roughness_m.get(centre_deg, np.nan) for centre_deg in sector_centres(SECTORS)]),
        gust_s=np.array(list(curve)),
        gust_factor=np.array(list(curve.values())),
    )


def gust_curve(gust_factors: list[GustFactor]) -> dict[float, float]:
    """The gust factor by duration in seconds: that of the longest interval, at the level nearest 10 m.

    It needs fast samples that give a 3 s gust in intervals of 10 min or more, and is empty without them. Sensors that
    are equally near are averaged. A longer gust is never given a larger factor, and the interval's own factor is 1.
    """
    sampled = [factor for factor in gust_factors if factor.is_from_samples and (factor.mean_s or 0) >= STANDARD_S]
    if not any(factor.gust_s == REFERENCE_GUST_S for factor in sampled):
        return {}
    longest_s = max(factor.mean_s or 0 for factor in sampled)
    of_longest = [factor for factor in sampled if factor.mean_s == longest_s]
    least_distance_m = min(_distance_from_reference_m(factor) for factor in of_longest)
    nearest = [factor for factor in of_longest if _distance_from_reference_m(factor) == least_distance_m]

    durations_s = np.array([factor.gust_s for factor in nearest], float)
    by_duration = pd.Series([factor.gust_factor for factor in nearest]).groupby(durations_s).mean().cummin()
    curve = dict(zip(by_duration.index.tolist(), by_duration.tolist(), strict=True))
    curve[float(longest_s)] = 1.0
    return curve


def _distance_from_reference_m(factor: GustFactor) -> float:
    """A sensor of unknown height is taken to be at the reference height."""
    height_m = factor.level.height_m
    return 0.0 if height_m is None else abs(height_m - REFERENCE_HEIGHT_M)
