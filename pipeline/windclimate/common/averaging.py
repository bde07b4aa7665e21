"""Conversion between averaging times.

Each method is one decreasing curve G(t): the largest t-second speed over the hourly mean, at 10 m over open terrain.
A conversion is a ratio of two points of that curve, so round trips are exact and a longer average is never faster.
The curves link maxima within large storms. They do not hold in thunderstorms.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping
from functools import partial

from windclimate.common.errors import InputError, suggest
from windclimate.common.units import MS_PER_UNIT, parse_duration, parse_unit

REFERENCE_GUST_S = 3.0
REFERENCE_HEIGHT_M = 10.0
REFERENCE_ROUGHNESS_M = 0.03
OPEN_INTENSITY = 1 / math.log(REFERENCE_HEIGHT_M / REFERENCE_ROUGHNESS_M)

# G by duration in seconds. All are second-hand: the originals were not seen.
_DURST = {1: 1.56, 3: 1.52, 10: 1.43, 60: 1.25, 100: 1.19, 600: 1.065, 3600: 1.0}
# CFE fixes only 3 s against 10 min; the rest of its curve is Durst's.
_CFE = _DURST | {600: 1.52 * 0.702}
_MACKEY = {1: 1.496, 3: 1.430, 5: 1.398, 10: 1.356, 30: 1.290, 60: 1.248, 300: 1.150, 600: 1.108, 3600: 1.0}
# Simiu and Miyata's table starts at 3 s; its 1 s value is Durst's.
_SIMIU = {1: 1.56, 3: 1.52, 5: 1.49, 40: 1.29, 60: 1.25, 600: 1.10, 3600: 1.0}


def interpolate_curve(curve: Mapping[float, float] | Mapping[int, float], averaging_s: float) -> float:
    """A tabulated gust curve at `averaging_s`, linear in the logarithm of time.

    G(t) = g0 + (g1 - g0) ln(t / t0) / ln(t1 / t0), between the table's points (t0, g0) and (t1, g1).
    """
    points = sorted(curve.items())
    after = bisect_right([time_s for time_s, _ in points], averaging_s)
    after = min(max(after, 1), len(points) - 1)  # beyond the ends, the nearest piece carries on
    t0, g0 = points[after - 1]
    t1, g1 = points[after]
    return g0 + (g1 - g0) * math.log(averaging_s / t0) / math.log(t1 / t0)


def esdu_gust_factor(
    gust_s: float, mean_s: float = 3600, intensity: float = OPEN_INTENSITY, height_m: float = REFERENCE_HEIGHT_M
) -> float:
    """Expected largest `gust_s` speed over the `mean_s` mean: ESDU 83045, as WMO/TD-1555 uses it.

    For a gust of t s at height z m in turbulence of intensity I:
      time scale Tu = 3.13 z^0.2, in s
      crossing rate nu = (0.007 + 0.213 (Tu / t)^0.654) / Tu, in Hz
      share of the standard deviation that the averaging keeps, r = 1 - 0.193 (Tu / t + 0.1)^-0.68
      G(t, 3600) = 1 + r (a + 0.577 / a) I, with a = sqrt(2 ln(3600 nu))
      G(t, T) = G(t, 3600) (0.2193 ln(log10 T) + 0.7242), and at least 1.

    It holds in strong, steady wind. The peak-factor formula needs several crossings an hour and never reaches 1, so
    past 10 min the hourly curve runs to 1 linearly in the logarithm of time.
    """
    if gust_s > 600:
        hourly = interpolate_curve({600: esdu_gust_factor(600, 3600, intensity, height_m), 3600: 1.0}, gust_s)
    else:
        time_scale = 3.13 * height_m**0.2
        crossing_rate = (0.007 + 0.213 * (time_scale / gust_s) ** 0.654) / time_scale
        deviation_kept = 1 - 0.193 * (time_scale / gust_s + 0.1) ** -0.68
        peak = math.sqrt(2 * math.log(3600 * crossing_rate))
        hourly = 1 + deviation_kept * (peak + 0.577 / peak) * intensity
    if mean_s >= 3600:
        return hourly
    return max(1.0, float(hourly * (0.2193 * math.log(math.log10(mean_s)) + 0.7242)))


METHODS: dict[str, Callable[[float], float]] = {
    "durst": partial(interpolate_curve, _DURST),
    "cfe": partial(interpolate_curve, _CFE),
    "mackey": partial(interpolate_curve, _MACKEY),
    "simiu": partial(interpolate_curve, _SIMIU),
    "esdu": esdu_gust_factor,
}


def averaging_factor(from_s: float, to_s: float, method: str = "durst") -> float:
    """What multiplies a storm's largest `from_s` speed to give its largest `to_s` speed: G(to_s) / G(from_s).

    Both times lie between 1 s and 1 h.
    """
    if (curve := METHODS.get(method.lower())) is None:
        raise InputError(f"Unknown conversion method '{method}'. {suggest(method, METHODS)}")
    for seconds in (from_s, to_s):
        if not 1 <= seconds <= 3600:
            raise InputError(f"Cannot convert an averaging time of {seconds:g} s. Use one from 1 s to 1 h.")
    return curve(to_s) / curve(from_s)


def convert(
    speed: float, from_s: float | str, to_s: float | str, *, units: str = "m/s", method: str = "durst"
) -> float:
    """Convert a speed at 10 m over open terrain to another averaging time. The result is in m/s.

    Times are seconds, or text such as "3s", "10min" and "1h".
    """
    if not 0 <= speed < math.inf:
        raise InputError(f"Cannot convert the speed {speed}. Give a finite speed of zero or more.")
    factor = averaging_factor(parse_duration(from_s), parse_duration(to_s), method)
    return speed * MS_PER_UNIT[parse_unit(units)] * factor
