"""CFE's 2020 wind manual, as INIFED's Volumen 4, Tomo 3 gives it. It covers heights to 200 m and periods to 5 s."""

import math
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.errors import InputError
from windclimate.common.terrains import TERRAINS
from windclimate.common.units import KMH_PER_MS
from windclimate.design import basic_speeds, loads
from windclimate.design.case import Building, Case, Code, Hill, Profile, Results, Speed, require
from windclimate.design.gust_response import EuropeanTerms, european_peak_factor, european_terms


class Category(NamedTuple):
    alpha: float  # exponent of the gust profile
    delta_m: float  # gradient height
    c: float  # the gust at 10 m, over that of category 2
    b_bar: float  # the same for the 10 min mean
    d_bar: float  # turbulence intensity at 10 m
    z_min_m: float  # least reference height
    alpha_bar: float  # exponent of the length scale


class MeanWind(NamedTuple):
    z_s: float  # reference height, m
    V_D_mean: float  # V'_D, the 10 min mean there, m/s
    I_v: float  # turbulence intensity there
    K: float  # factor for the shapes of the mode and the profile


CATEGORIES = {
    "1": Category(0.061, 280, 1.142, 1.17, 0.12, 1, 0.44),
    "2": Category(0.095, 350, 1.000, 1.00, 0.17, 2, 0.52),
    "3": Category(0.140, 410, 0.832, 0.82, 0.25, 5, 0.61),
    "4": Category(0.192, 470, 0.668, 0.61, 0.39, 10, 0.67),
}
# Barometric pressure by altitude: INIFED's table 4.
HIGHEST_M = 3500
_ALTITUDES_M = np.arange(0, HIGHEST_M + 1, 500)
_PRESSURES_MM_HG = (760, 720, 675, 635, 600, 565, 530, 495)
# The product's own assumption, where the temperature is not given.
_SEA_LEVEL_C = 25
_LAPSE_C_PER_M = 0.0065

_TOPOGRAPHY_FACTORS = {"flat": 1.0, "valley": 0.9}
_GENTLE_SLOPE = 0.05  # below it a hill does not count
_STEEP_SLOPE = 0.45  # above it the flow separates behind the crest
_C_A = 1.2  # drag coefficient, for the acceleration
_LEAST_HZ = 0.2


def topography_factor(case: Case) -> float:
    """F_T, on the speed: 1 on flat ground and 0.9 in a closed valley (INIFED); that of a hill; or as it is given."""
    topography = case.topography
    if isinstance(topography, Hill):
        case.note("The hill formulas are recalled: the source has them only in figures that are lost.")
        return _hill_factor(topography, case.height_m)
    if isinstance(topography, str):
        if topography.lower() not in _TOPOGRAPHY_FACTORS:
            raise InputError(f"cfe-2020 has no topography '{topography}'. Use flat, valley, a hill, or a factor.")
        return _TOPOGRAPHY_FACTORS[topography.lower()]
    return topography or 1.0


def _hill_factor(hill: Hill, z_t: float) -> float:
    """F_T for a structure of height z_t at X_t from the crest of a hill of height H_t and half-length L_u, all in m.

        L_1 = max(0.36 L_u, 0.4 H_t),   L_2 = 4 L_1, or 10 L_1 downwind of an escarpment
        F_T = 1                                                at a slope H_t / (2 L_u) under 0.05, or beyond L_2
        F_T = 1 + 0.71 (1 - |X_t| / L_2)                       at a slope over 0.45, from the crest to H_t / 4 downwind
        F_T = 1 + H_t / (3.5 (z_t + L_1)) (1 - |X_t| / L_2)    otherwise

    Recalled. It agrees with an open implementation of AS/NZS 1170.2's hill multiplier.
    """
    slope = hill.height_m / (2 * hill.half_length_m)
    if slope < _GENTLE_SLOPE:
        return 1.0
    l_1 = max(0.36 * hill.half_length_m, 0.4 * hill.height_m)
    is_behind_escarpment = hill.escarpment and hill.distance_m > 0
    l_2 = 10 * l_1 if is_behind_escarpment else 4 * l_1
    nearness = max(1 - abs(hill.distance_m) / l_2, 0)
    if slope > _STEEP_SLOPE and 0 <= hill.distance_m <= hill.height_m / 4:
        return 1 + 0.71 * nearness
    return 1 + hill.height_m / (3.5 * (z_t + l_1)) * nearness


def _density_factor(case: Case) -> Floats:
    """G = 0.392 Omega / (273 + tau), up to an elevation of 3,500 m (INIFED).

    Omega is the barometric pressure in mm Hg, from table 4, and tau the annual mean of the daily minimum in °C.
    An elevation that is unknown or below the sea is taken as 0.
    """
    given_m = case.elevation_m
    if given_m is None:
        case.note("The elevation is not given; sea level is assumed, which gives the densest air.")
        given_m = 0.0
    elevation_m = np.maximum(np.nan_to_num(given_m), 0)
    require(bool(np.all(elevation_m <= HIGHEST_M)), "cfe-2020 tabulates air pressure up to 3,500 m.")
    tau: float | Floats | None = case.temperature_c
    if tau is None:
        case.note(
            "The mean daily minimum temperature is not given; 25 °C at sea level, less 6.5 °C per km, is assumed."
        )
        tau = _SEA_LEVEL_C - _LAPSE_C_PER_M * elevation_m
    omega = np.interp(elevation_m, _ALTITUDES_M, _PRESSURES_MM_HG)
    case.record(Omega=omega, tau=tau)
    return np.asarray(0.392 * omega / (273 + tau))


def profile(case: Case, basic_ms: Speed, z: Floats) -> Profile:
    """V_D = F_T F_rz V_R, and q_z = 0.047 G V_D^2 in Pa for V_D in km/h (INIFED).

    V_R is the basic gust, and F_rz = c (z / 10)^alpha, with z held between 10 m and delta.
    """
    category = CATEGORIES[case.terrain]
    f_t = topography_factor(case)
    g = _density_factor(case)
    f_rz = category.c * (np.clip(z, 10, category.delta_m) / 10) ** category.alpha
    case.record(F_T=f_t, F_rz=f_rz, G=g)
    speed_ms = f_t * f_rz * basic_ms
    return Profile(speed_ms, 0.047 * g * (speed_ms * KMH_PER_MS) ** 2)


def _mean_wind(case: Case, basic_ms: float) -> MeanWind:
    """The wind at the reference height z_s = max(0.6 H, z_min) (INIFED; the constant part of V'_D is its eq. 28).

        V'_D = F_T b_bar (max(z_s, 10) / 10)^alpha' 0.702 V_R
        I_v  = d_bar (z_s / 10)^(-alpha'), or 1 / ln(z_min / z0) at z_min
        K    = 1.67^(2 alpha') 3 / (2 + 2 alpha')

    alpha' is the exponent of the mean profile, and z0 the roughness length.
    """
    category = CATEGORIES[case.terrain]
    terrain = TERRAINS["cfe-2020"][case.terrain]
    alpha = terrain.mean_alpha
    assert alpha
    z_s = max(0.6 * case.height_m, category.z_min_m)
    open_mean_ms = basic_speeds.ten_minute(basic_ms)
    mean_ms = topography_factor(case) * category.b_bar * (max(z_s, 10) / 10) ** alpha * open_mean_ms
    if z_s > category.z_min_m:
        i_v = category.d_bar * (z_s / 10) ** -alpha
    else:
        i_v = 1 / math.log(category.z_min_m / terrain.roughness_m)
    return MeanWind(z_s=z_s, V_D_mean=mean_ms, I_v=i_v, K=1.67 ** (2 * alpha) * 3 / (2 + 2 * alpha))


def _gust_terms(case: Case, wind: MeanWind, building: Building) -> EuropeanTerms:
    """Those of EN 1991-1-4, with L = 300 (z_s / 200)^alpha_bar in m, for periods up to 5 s (INIFED)."""
    require(building.frequency_hz >= _LEAST_HZ, "cfe-2020 covers periods up to 5 s (a frequency of 0.2 Hz or more).")
    length_m = 300 * (wind.z_s / 200) ** CATEGORIES[case.terrain].alpha_bar
    return european_terms(case.height_m, building, wind.V_D_mean, length_m, building.damping)


def strength(case: Case, basic_ms: float, building: Building) -> Results:
    """Loads under the gust pressures; on a flexible building, times F_RR / (1 + 7 I_v) (INIFED).

    F_RR = 1 + 2 k_p I_v sqrt(B2 + R2) is the dynamic response factor.
    """
    if not case.is_flexible(building):
        case.note("The static method applies: slenderness is at most 5 and the period at most 1 s.")
        return {"dynamic_factor": 1.0, **loads.along_wind(case, basic_ms, building, profile, 1.0)}
    wind = _mean_wind(case, basic_ms)
    gusts = _gust_terms(case, wind, building)
    f_rr = 1 + 2 * gusts.k_p * wind.I_v * math.sqrt(gusts.B2 + gusts.R2)
    case.record(**wind._asdict(), **gusts._asdict(), F_RR=f_rr)
    case.note("The dynamic factor is F_RR. The gust pressure is multiplied by F_RR / (1 + 7 I_v), the load_factor.")
    load_factor = f_rr / (1 + 7 * wind.I_v)
    return {"dynamic_factor": f_rr, **loads.along_wind(case, basic_ms, building, profile, load_factor)}


def comfort(case: Case, basic_ms: float, building: Building) -> Results:
    """The peak acceleration at the roof: k_p rho b C_a V'_D^2 I_v sqrt(R2) K / m, in m/s2 (INIFED, eq. 39).

    As printed, it divides by the modal mass, although K already holds the mode's factor of 3. Here it takes the
    total mass, and its undefined g is k_p at nu = n. That rests on derivation, and not on CFE's manual.
    """
    wind = _mean_wind(case, basic_ms)
    gusts = _gust_terms(case, wind, building)
    case.record("service_", **wind._asdict(), **gusts._asdict(), air_kg_m3=case.air_kg_m3)
    case.note("Eq. 39 is read with the total mass, and its g as the peak factor. As printed it gives 3 times as much.")
    rms_load_n_m = case.air_kg_m3 * building.width_m * _C_A * wind.V_D_mean**2 * wind.I_v * math.sqrt(gusts.R2)
    k_p = european_peak_factor(building.frequency_hz)
    return {"along_acceleration_ms2": k_p * rms_load_n_m * wind.K / building.mass_kg_m}


CODE = Code(
    "CFE 2020, through INIFED",
    superseded=False,
    averaging="3 s",
    basic_speed=basic_speeds.gust,
    periods={"A": 200, "B": 50, "temporary": 10},
    terrains=tuple(CATEGORIES),
    profile=profile,
    strength=strength,
    comfort=comfort,
    air_kg_m3=1.2,
    default_group="A",
    tallest_m=200,
    caveat="INIFED asks for 200 years (group A); the periods of the other groups are recalled from CFE's manual.",
)
