"""What a tower can lend to a station near it: the roughness around it, and its gust curve."""

from dataclasses import dataclass

from windclimate.common.arrays import Floats


@dataclass(frozen=True)
class MeasuredExposure:
    """Roughness lengths are NaN where the profile gives no physical one. The gust curve is empty if there is none."""

    roughness_m: float  # of all directions together
    sector_roughness_m: Floats  # clockwise from north
    gust_s: Floats  # ascending, up to the length of the interval
    gust_factor: Floats  # the largest speed over each of those durations, over the interval's mean
