"""Holland's (1980) radial profile of the wind in a tropical cyclone, and its parameters.

Vmax is the best track's wind in m/s, Rmax the radius of maximum wind in km, and B the profile's peakedness.
"""

import numpy as np

from windclimate.common.arrays import Array, Floats

# These four are the product's own choices.
AMBIENT_PRESSURE_HPA = 1010.0
AIR_DENSITY_KG_M3 = 1.15
LEAST_PRESSURE_DROP_PA = 1000  # a slighter drop depends too much on the ambient pressure that is assumed
B_RANGE = (1, 2.2)

_LARGEST_LOG_X = np.float32(5)  # deeper in the eye the profile is zero anyway, and x could overflow


def wind_profile(distance_km2: Array, radius_km2: Array, holland_b: Array) -> Array:
    """V(r) / Vmax = sqrt(x exp(1 - x)), where x = (Rmax / r) ** B (Holland 1980). It takes r and Rmax squared.

    This is the cyclostrophic form. It leaves out the Coriolis term, so it errs high far from the centre.
    It is worked in logarithms, which are faster than powers, and keeps single precision.
    """
    log_x = (np.log(radius_km2) - np.log(distance_km2)) * (holland_b / 2)
    return np.asarray(np.exp((log_x + 1 - np.exp(np.minimum(log_x, _LARGEST_LOG_X))) / 2))


def outer_radius_km(speed_ms: float, wind_ms: Floats, radius_km: Floats, holland_b: Floats) -> Floats:
    """A distance beyond which the profile is under a speed V: Rmax (e (Vmax / V) ** 2) ** (1 / B).

    It solves the profile for r with exp(-x) taken as 1, which errs far.
    """
    return np.asarray(radius_km * (np.e * (wind_ms / speed_ms) ** 2) ** (1 / holland_b))


def recorded_b(wind_ms: Floats, pressure_hpa: Floats) -> Floats:
    """B = rho e Vmax ** 2 / dp, for air of density rho and a central pressure dp below the ambient (Holland 1980).

    It is NaN where the drop is unknown or slight.
    """
    drop_pa = 100 * (AMBIENT_PRESSURE_HPA - pressure_hpa)
    drop_pa = np.where(drop_pa >= LEAST_PRESSURE_DROP_PA, drop_pa, np.nan)
    return np.asarray(AIR_DENSITY_KG_M3 * np.e * wind_ms**2 / drop_pa)


def modelled_b(wind_ms: Floats, latitude: Floats) -> Floats:
    """B = 0.886 + 0.0177 Vmax - 0.0094 |latitude|, where no pressure is recorded (Willoughby and Rahn 2004)."""
    return 0.886 + 0.0177 * wind_ms - 0.0094 * np.abs(latitude)


def modelled_radius_km(wind_ms: Floats, latitude: Floats) -> Floats:
    """Rmax = 46.4 exp(-0.0155 Vmax + 0.0169 |latitude|), where none is recorded (Willoughby, Darling and Rahn 2006)."""
    return 46.4 * np.exp(-0.0155 * wind_ms + 0.0169 * np.abs(latitude))
