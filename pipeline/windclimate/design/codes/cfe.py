"""CFE's 2020 wind manual, as INIFED's Volumen 4, Tomo 3 gives it."""

import math
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.errors import InputError
from windclimate.common.terrains import TERRAINS
from windclimate.common.units import KMH_PER_MS
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Hill, Results, Speed, require


class Category(NamedTuple):
    alpha: float
    delta_m: float
    c: float
    b_bar: float
    d_bar: float
    z_min_m: float
    alpha_bar: float


CATEGORIES = {
    "1": Category(0.061, 280, 1.142, 1.17, 0.12, 1, 0.44),
    "2": Category(0.095, 350, 1.000, 1.00, 0.17, 2, 0.52),
    "3": Category(0.140, 410, 0.832, 0.82, 0.25, 5, 0.61),
    "4": Category(0.192, 470, 0.668, 0.61, 0.39, 10, 0.67),
}
HIGHEST_M = 3500  # of the table of air pressure
_ALTITUDES_M = np.arange(0, HIGHEST_M + 1, 500)
_PRESSURES_MM_HG = (760, 720, 675, 635, 600, 565, 530, 495)
_SITES = {"flat": 1.0, "valley": 0.9}
_DRAG = 1.2


def topography_factor(case: Case) -> float:
    if isinstance(site := case.topography, str):
        if site.lower() not in _SITES:
            raise InputError(f"cfe-2020 has no topography '{site}'. Use flat, valley, a hill, or a factor.")
        return _SITES[site.lower()]
    if not isinstance(site, Hill):
        return site or 1.0
    case.note("The hill formulas are recalled: the source has them only in figures that are lost.")
    slope, near = site.height_m / (2 * site.half_length_m), max(0.36 * site.half_length_m, 0.4 * site.height_m)
    share = max(1 - abs(site.distance_m) / (near * (10 if site.escarpment and site.distance_m > 0 else 4)), 0)
    if slope < 0.05:
        return 1.0
    if slope > 0.45 and 0 <= site.distance_m <= site.height_m / 4:
        return 1 + 0.71 * share
    return 1 + site.height_m / (3.5 * (case.height_m + near)) * share


def _density_factor(case: Case) -> Floats:
    if case.elevation_m is None:
        case.note("The elevation is not given; sea level is assumed, which gives the densest air.")
    elevation = np.maximum(np.nan_to_num(0.0 if case.elevation_m is None else case.elevation_m), 0)
    require(bool(np.all(elevation <= HIGHEST_M)), "cfe-2020 tabulates air pressure up to 3,500 m.")
    if case.temperature_c is None:
        case.note(
            "The mean daily minimum temperature is not given; 25 °C at sea level, less 6.5 °C per km, is assumed."
        )
    temperature = 25 - 0.0065 * elevation if case.temperature_c is None else case.temperature_c
    pressure = np.interp(elevation, _ALTITUDES_M, _PRESSURES_MM_HG)
    case.record(Omega=pressure, tau=temperature)
    return np.asarray(0.392 * pressure / (273 + temperature))


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    own, f_t, density = CATEGORIES[case.terrain], topography_factor(case), _density_factor(case)
    f_rz = own.c * (np.clip(z, 10, own.delta_m) / 10) ** own.alpha
    case.record(F_T=f_t, F_rz=f_rz, G=density)
    return f_t * f_rz * speed, 0.047 * density * (f_t * f_rz * speed * KMH_PER_MS) ** 2


def _terms(case: Case, speed: float, building: Building) -> Results:
    require(building.frequency_hz >= 0.2, "cfe-2020 covers periods up to 5 s (a frequency of 0.2 Hz or more).")
    own, (roughness_m, alpha) = CATEGORIES[case.terrain], TERRAINS["cfe-2020"][case.terrain]
    assert alpha
    z_s = max(0.6 * case.height_m, own.z_min_m)
    mean = topography_factor(case) * own.b_bar * (max(z_s, 10) / 10) ** alpha * shared.ten_minute(speed)
    intensity = own.d_bar * (z_s / 10) ** -alpha if z_s > own.z_min_m else 1 / math.log(own.z_min_m / roughness_m)
    terms = shared.european_terms(case.height_m, building, mean, 300 * (z_s / 200) ** own.alpha_bar, building.damping)
    return {"z_s": z_s, "V_D_mean": mean, "I_v": intensity, "K": 1.67 ** (2 * alpha) * 3 / (2 + 2 * alpha), **terms}


def strength(case: Case, speed: float, building: Building) -> Results:
    if not case.is_flexible(building):
        case.note("The static method applies: slenderness is at most 5 and the period at most 1 s.")
        return {"dynamic_factor": 1.0, **shared.wall_loads(case, speed, building, profile, 1.0)}
    terms = _terms(case, speed, building)
    f_rr = 1 + 2 * terms["k_p"] * terms["I_v"] * math.sqrt(terms["B2"] + terms["R2"])
    case.record(**terms, F_RR=f_rr)
    case.note("The dynamic factor is F_RR. The gust pressure is multiplied by F_RR / (1 + 7 I_v), the load_factor.")
    return {"dynamic_factor": f_rr, **shared.wall_loads(case, speed, building, profile, f_rr / (1 + 7 * terms["I_v"]))}


def comfort(case: Case, speed: float, building: Building) -> Results:
    terms = _terms(case, speed, building)
    case.record("service_", **terms, air_kg_m3=case.air_kg_m3)
    case.note("Eq. 39 is read with the total mass, and its g as the peak factor. As printed it gives 3 times as much.")
    force = case.air_kg_m3 * building.width_m * _DRAG * terms["V_D_mean"] ** 2 * terms["I_v"] * math.sqrt(terms["R2"])
    peak = max(3, shared.peak_factor(600 * building.frequency_hz, 0.6))
    return {"along_acceleration_ms2": peak * force * terms["K"] / building.mass_kg_m}


CODE = Code(
    "CFE 2020, through INIFED",
    superseded=False,
    averaging="3 s",
    basic_speed=shared.gust,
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
