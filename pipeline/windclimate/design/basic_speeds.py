"""From the reference speed, a 3 s gust, to the basic speed of a code. Both are in m/s.

The ratios hold only at 10 m over open terrain, in large-scale storms.
"""

from windclimate.common.averaging import REFERENCE_GUST_S, averaging_factor
from windclimate.design.units import MS_PER_MPH

_HOUR_S = 3600
_FASTEST_MILE_ITERATIONS = 8  # the gust curve is so flat that each one gains most of a digit


def gust(reference_ms: float) -> float:
    """The reference speed itself, for the codes that start from a 3 s gust."""
    return reference_ms


def ten_minute(reference_ms: float) -> float:
    """V_10min = 0.702 V_3s (INIFED, eq. 28)."""
    return reference_ms * averaging_factor(REFERENCE_GUST_S, 600, "cfe")


def hourly(reference_ms: float) -> float:
    """V_1h = V_3s / 1.52, from Durst's (1960) curve."""
    return reference_ms * averaging_factor(REFERENCE_GUST_S, _HOUR_S)


def fastest_mile(reference_ms: float) -> float:
    """The mean over the time that a mile of wind takes to pass: t = 3600 / V seconds, for V in mph.

    V depends on t through Durst's (1960) curve, so it is found by iteration. The curve covers 1 s to 1 h.
    """
    speed_ms = reference_ms
    for _ in range(_FASTEST_MILE_ITERATIONS):
        passage_s = _HOUR_S * MS_PER_MPH / speed_ms
        speed_ms = reference_ms * averaging_factor(REFERENCE_GUST_S, min(max(passage_s, 1), _HOUR_S))
    return speed_ms
