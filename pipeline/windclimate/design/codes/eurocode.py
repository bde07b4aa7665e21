"""EN 1991-1-4:2005, annex B, with its recommended values."""

import math

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.terrains import TERRAINS
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed

_LOWEST_M = {"0": 1, "I": 1, "II": 2, "III": 5, "IV": 10}
_FORCE = 1.3


def _mean_and_intensity(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    roughness_m = TERRAINS["en-1991"][case.terrain].roughness_m
    log = np.log(np.maximum(z, _LOWEST_M[case.terrain]) / roughness_m) * case.speed_up()
    return 0.19 * (roughness_m / 0.05) ** 0.07 * log * speed, 1 / log


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    mean, intensity = _mean_and_intensity(case, speed, z)
    case.record(I_v_roof=intensity)
    return mean, (1 + 7 * intensity) * case.pressure(mean)


def _terms(case: Case, speed: float, building: Building) -> Results:
    roughness_m = TERRAINS["en-1991"][case.terrain].roughness_m
    z_s = max(0.6 * case.height_m, _LOWEST_M[case.terrain])
    mean, intensity = map(float, _mean_and_intensity(case, speed, np.array(z_s)))
    aerodynamic = _FORCE * case.air_kg_m3 * building.width_m * mean / (2 * building.frequency_hz * building.mass_kg_m)
    length, damping = (
        300 * (z_s / 200) ** (0.67 + 0.05 * math.log(roughness_m)),
        building.damping + aerodynamic / (2 * math.pi),
    )
    terms = shared.european_terms(case.height_m, building, mean, length, damping)
    return {"z_s": z_s, "v_m": mean, "I_v": intensity, "delta_a": aerodynamic, **terms}


def strength(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    factor = (1 + 2 * t["k_p"] * t["I_v"] * math.sqrt(t["B2"] + t["R2"])) / (1 + 7 * t["I_v"])
    case.record(**t, cs_cd=factor)
    return {"dynamic_factor": factor, **shared.wall_loads(case, speed, building, profile, factor)}


def comfort(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    case.record("service_", **t, K_x=1.5)
    spread = (
        _FORCE
        * case.air_kg_m3
        * building.width_m
        * t["I_v"]
        * t["v_m"] ** 2
        * math.sqrt(t["R2"])
        * 1.5
        / building.mass_kg_m
    )
    return {"along_acceleration_ms2": max(3, shared.peak_factor(600 * building.frequency_hz, 0.6)) * spread}


CODE = Code(
    "EN 1991-1-4:2005",
    superseded=False,
    averaging="10 min",
    basic_speed=shared.ten_minute,
    periods={"A": 50, "B": 50, "temporary": 50},
    terrains=tuple(_LOWEST_M),
    profile=profile,
    strength=strength,
    comfort=comfort,
    air_kg_m3=1.25,
    tallest_m=200,
    caveat="Importance enters through load factors, not the speed. The acceleration formula is recalled.",
)
