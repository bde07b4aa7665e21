"""The National Building Code of Canada of 1995, detailed procedure."""

import math
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.design import shared
from windclimate.design.case import GRAVITY, Building, Case, Code, Results, Speed


class Exposure(NamedTuple):
    least: float
    height_m: float
    exponent: float
    k: float


EXPOSURES = {
    "A": Exposure(1.0, 10, 0.28, 0.08),
    "B": Exposure(0.5, 12.7, 0.50, 0.10),
    "C": Exposure(0.4, 30, 0.72, 0.14),
}


def exposure_factor(terrain: str, z: Floats) -> Floats:
    own = EXPOSURES[terrain]
    return np.clip(own.least * (z / own.height_m) ** own.exponent, own.least, 2.5)


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    case.record(C_e=exposure_factor(case.terrain, z))
    local = np.sqrt(exposure_factor(case.terrain, z)) * case.speed_up() * speed
    return local, case.pressure(local)


def _terms(case: Case, speed: float, building: Building) -> Results:
    roof = np.array(case.height_m)
    t = shared.canadian_terms(case.height_m, building, float(profile(case, speed, roof)[0]))
    turbulence = EXPOSURES[case.terrain].k / float(exposure_factor(case.terrain, roof))
    return t | {"K_over_C_e": turbulence, "g_p": shared.peak_factor(3600 * t["nu"], 0.577)}


def strength(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    c_g = 1 + t["g_p"] * math.sqrt(t["K_over_C_e"] * (t["B"] + t["S"] * t["F"] / building.damping))
    case.record(**t, C_g=c_g)
    return {"dynamic_factor": c_g, **shared.wall_loads(case, speed, building, profile, c_g, leeward_at=0.5)}


def comfort(case: Case, speed: float, building: Building) -> Results:
    t, n, side = _terms(case, speed, building), building.frequency_hz, math.sqrt(building.width_m * building.depth_m)
    lift = 0.0785 * (t["V_H"] / (n * side)) ** 3.3
    case.record("service_", **t, a_r=lift)
    mean = (
        3.9
        / (2 + EXPOSURES[case.terrain].exponent)
        * 0.5
        * case.air_kg_m3
        * t["V_H"] ** 2
        / (building.depth_m * building.density_kg_m3)
    )
    return {
        "along_acceleration_ms2": t["g_p"] * math.sqrt(t["K_over_C_e"] * t["S"] * t["F"] / building.damping) * mean,
        "across_acceleration_ms2": n**2
        * t["g_p"]
        * side
        * lift
        / (building.density_kg_m3 * GRAVITY * math.sqrt(building.damping)),
    }


CODE = Code(
    "NBCC 1995",
    superseded=True,
    averaging="1 h",
    basic_speed=shared.hourly,
    periods={"A": 100, "B": 30, "temporary": 10},
    terrains=tuple(EXPOSURES),
    profile=profile,
    strength=strength,
    comfort=comfort,
    has_across_wind=True,
    air_kg_m3=1.29,
    caveat="The return periods, the air density, exposure C, C_g and the accelerations are recalled.",
)
