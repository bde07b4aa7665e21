"""ASCE 7-05, with the along-wind response of its commentary."""

import math
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.terrains import TERRAINS
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed


class Exposure(NamedTuple):
    alpha: float
    z_g_m: float
    b_hat: float
    b_bar: float
    c: float
    l_m: float
    epsilon: float
    z_min_m: float


EXPOSURES = {
    "B": Exposure(7.0, 365.76, 0.84, 0.45, 0.30, 97.54, 1 / 3, 9.14),
    "C": Exposure(9.5, 274.32, 1.00, 0.65, 0.20, 152.4, 1 / 5, 4.57),
    "D": Exposure(11.5, 213.36, 1.07, 0.80, 0.15, 198.12, 1 / 8, 2.13),
}
IMPORTANCE = {"A": 1.15, "B": 1.0, "temporary": 0.87}
_FORCE = 1.3


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    own = EXPOSURES[case.terrain]
    k_z = 2.01 * (np.clip(z, 4.57, own.z_g_m) / own.z_g_m) ** (2 / own.alpha)
    case.record(K_z=k_z, K_d=1, I=IMPORTANCE[case.group])
    local = np.sqrt(k_z) * case.speed_up() * speed
    return local, IMPORTANCE[case.group] * case.pressure(local)


def _terms(case: Case, speed: float, building: Building) -> Results:
    own, alpha_bar = EXPOSURES[case.terrain], TERRAINS["asce-7-05"][case.terrain].mean_alpha
    assert alpha_bar
    height, n, z = case.height_m, building.frequency_hz, max(0.6 * case.height_m, own.z_min_m)
    length, mean = own.l_m * (z / 10) ** own.epsilon, own.b_bar * (z / 10) ** alpha_bar * case.speed_up() * speed
    reduced = n * length / mean
    size = shared.admittance(4.6 * n * height / mean) * shared.admittance(4.6 * n * building.width_m / mean)
    size *= 0.53 + 0.47 * shared.admittance(15.4 * n * building.depth_m / mean)
    return {
        "I_z": own.c * (10 / z) ** (1 / 6),
        "L": length,
        "V_mean": mean,
        "V_gust": own.b_hat * (z / 10) ** (1 / own.alpha) * case.speed_up() * speed,
        "Q2": 1 / (1 + 0.63 * ((building.width_m + height) / length) ** 0.63),
        "R2": 7.47 * reduced / (1 + 10.3 * reduced) ** (5 / 3) * size / building.damping,
        "g_R": shared.peak_factor(3600 * n, 0.577),
        "K": 1.65 ** (1 / own.alpha) / (1 / own.alpha + 2),
    }


def _drag_per_mass(case: Case, building: Building, k: float) -> float:
    """Air density x area x force coefficient x K, over the modal mass."""
    return case.air_kg_m3 * building.width_m * _FORCE * k / (building.mass_kg_m / 3)


def strength(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    resonance = t["g_R"] ** 2 * t["R2"] if building.frequency_hz < 1 else 0  # from 1 Hz a building is rigid
    g_f = 0.925 * (1 + 1.7 * t["I_z"] * math.sqrt(3.4**2 * t["Q2"] + resonance)) / (1 + 1.7 * 3.4 * t["I_z"])
    case.record(**t, G_f=g_f)
    sway = (
        _drag_per_mass(case, building, t["K"])
        * t["V_gust"] ** 2
        * g_f
        / (2 * (2 * math.pi * building.frequency_hz) ** 2)
    )
    return {"dynamic_factor": g_f, **shared.wall_loads(case, speed, building, profile, g_f), "displacement_m": sway}


def comfort(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    case.record("service_", **t)
    spread = 0.85 * _drag_per_mass(case, building, t["K"]) * t["V_mean"] ** 2 * t["I_z"] * math.sqrt(t["R2"])
    return {"along_acceleration_ms2": t["g_R"] * spread}


CODE = Code(
    "ASCE 7-05",
    superseded=True,
    averaging="3 s",
    basic_speed=shared.gust,
    periods=dict.fromkeys(IMPORTANCE, 50),
    terrains=tuple(EXPOSURES),
    profile=profile,
    strength=strength,
    comfort=comfort,
    air_kg_m3=1.225,
    caveat="K_d is taken as 1. The importance factors, the rigid case, displacement and acceleration are recalled.",
)
