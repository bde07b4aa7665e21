"""The Architectural Institute of Japan's Recommendations for Loads on Buildings of 2004."""

import math

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.terrains import TERRAINS
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed

_LAYERS_M = {"I": (5, 250), "II": (5, 350), "III": (10, 450), "IV": (20, 550), "V": (30, 650)}  # Z_b and Z_G
_FORCE = 1.3


def _alpha(case: Case) -> float:
    alpha = TERRAINS["aij-2004"][case.terrain].mean_alpha
    assert alpha
    return alpha


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    base_m, gradient_m = _LAYERS_M[case.terrain]
    exposure = 1.7 * (np.clip(z, base_m, gradient_m) / gradient_m) ** _alpha(case)
    case.record(E_r=exposure)
    local = exposure * case.speed_up() * speed
    return local, case.pressure(local)


def _peak(frequency_hz: float) -> float:
    return math.sqrt(2 * math.log(max(600 * frequency_hz, 1)) + 1.2)


def _terms(case: Case, speed: float, building: Building) -> Results:
    height, width, n, alpha = case.height_m, building.width_m, building.frequency_hz, _alpha(case)
    base_m, gradient_m = _LAYERS_M[case.terrain]
    roof, pressure = map(float, profile(case, speed, np.array(height)))
    intensity = 0.1 * (min(max(height, base_m), gradient_m) / gradient_m) ** (-alpha - 0.05)
    length = 100 * math.sqrt(max(height, 30) / 30)
    shape = (height / width) ** (0.07 if height >= width else 0.15)
    varying = 2 * intensity * (0.49 - 0.14 * alpha) / (1 + 0.63 * (math.sqrt(width * height) / length) ** 0.56 / shape)
    reduced = n * length / roof
    size = 0.9 / (math.sqrt(1 + 6 * (n * height / roof) ** 2) * (1 + 3 * n * width / roof))
    faces = 0.57 - 0.35 * alpha + 2 * math.sqrt(0.053 - 0.042 * alpha) / (1 + 20 * n * width / roof)
    spectrum = intensity**2 * 4 * reduced / (1 + 71 * reduced**2) ** (5 / 6) * size * faces / varying**2
    resonance = math.pi * spectrum / (4 * building.damping)
    return {
        "U_H": roof,
        "q_H": pressure,
        "I_H": intensity,
        "C_g": 1 / (3 + 3 * alpha) + 1 / 6,
        "C_g_rms": varying,
        "F_D": spectrum,
        "R_D": resonance,
    }


def _reduced_speed(case: Case, building: Building, roof_ms: float, frequency_hz: float) -> float | None:
    """U*, or None outside the range of the across-wind and torsion formulas."""
    side = math.sqrt(building.width_m * building.depth_m)
    if (
        case.height_m / side <= 6.001
        and 0.2 <= building.depth_m / building.width_m <= 5
        and roof_ms <= 10 * frequency_hz * side
    ):
        return roof_ms / (frequency_hz * side)
    case.note("No across-wind or torsional result beyond H / sqrt(B D) = 6, D / B of 0.2 to 5, or U* = 10.")
    return None


def _across(case: Case, building: Building, roof_ms: float, prefix: str) -> tuple[float, float] | None:
    """The force coefficient C'_L and the resonance R_L."""
    if _reduced_speed(case, building, roof_ms, building.frequency_hz) is None:
        return None
    r, shedding = building.depth_m / building.width_m, roof_ms / building.width_m
    first = (r**4 + 2.3 * r**2) / (2.4 * r**4 - 9.2 * r**3 + 18 * r**2 + 9.5 * r - 0.15) + 0.12 / r
    peaks = [
        (0.85, 0.12 * shedding / (1 + 0.38 * r**2) ** 0.89, first),
        (0.02, 0.56 * shedding / r**0.85, 0.28 / r**0.34),
    ]
    spectrum = 0.0
    for weight, centre_hz, band in peaks[: 1 + (r >= 3)]:
        y2 = (building.frequency_hz / centre_hz) ** 2
        spectrum += 4 * weight * (1 + 0.6 * band) * band / math.pi * y2 / ((1 - y2) ** 2 + 4 * band**2 * y2)
    force, resonance = 0.0082 * r**3 - 0.071 * r**2 + 0.22 * r, math.pi * spectrum / (4 * building.damping)
    case.record(prefix, C_L_rms=force, F_L=spectrum, R_L=resonance)
    return force, resonance


def _torsion_spectrum(building: Building, reduced: float) -> float:
    width, depth, r = building.width_m, building.depth_m, building.depth_m / building.width_m
    if 4.5 < reduced < 6:
        slow, fast = _torsion_spectrum(building, 4.5), _torsion_spectrum(building, 6)
        return slow * math.exp(3.5 * math.log(fast / slow) * math.log(reduced / 4.5))
    if reduced <= 4.5:
        k, power = (
            (0.97 - 1.1 * r) / (r**2 + 0.85 * r + 3.3) + 0.17,
            (r + 3.6) / (r**2 - 5.1 * r + 9.1) + 0.14 / r + 0.14,
        )
    else:
        k = (0.077 * r - 0.16) / (r**2 - 0.96 * r + 0.42) + 0.35 / r + 0.095
        power = 0.44 * (r**2 - 0.0064) / (r**4 - 0.26 * r**2 + 0.1) + 0.2
    plan = depth * (width**2 + depth**2) ** 2 / (max(width, depth) ** 2 * width**3)
    return float(0.14 * k**2 * reduced ** (2 * power) / math.pi * plan)


def strength(case: Case, speed: float, building: Building) -> Results:
    t, n = _terms(case, speed, building), building.frequency_hz
    g_d = 1 + _peak(n * math.sqrt(t["R_D"] / (1 + t["R_D"]))) * t["C_g_rms"] / t["C_g"] * math.sqrt(1 + t["R_D"])
    case.record(**t, G_D=g_d)
    results = {"dynamic_factor": g_d, **shared.wall_loads(case, speed, building, profile, g_d)}
    if across := _across(case, building, t["U_H"], ""):
        results |= shared.across_wind(
            3 * t["q_H"] * across[0] * _peak(n) * math.sqrt(1 + across[1]) * building.width_m, case.height_m
        )
    return results


def comfort(case: Case, speed: float, building: Building) -> Results:
    t, width = _terms(case, speed, building), building.width_m
    case.record("service_", **t)
    per_mass = t["q_H"] * width / (building.mass_kg_m / 3)
    peak = _peak(building.frequency_hz)
    results = {"along_acceleration_ms2": per_mass * peak * _FORCE * t["C_g_rms"] * math.sqrt(t["R_D"])}
    if across := _across(case, building, t["U_H"], "service_"):
        results["across_acceleration_ms2"] = per_mass * peak * across[0] * math.sqrt(across[1])
    if building.torsion_hz and (reduced := _reduced_speed(case, building, t["U_H"], building.torsion_hz)):
        torque = (0.0066 + 0.015 * (building.depth_m / width) ** 2) ** 0.78
        resonance = math.pi * _torsion_spectrum(building, reduced) / (4 * building.damping)
        angular = (
            0.6
            * per_mass
            * _peak(building.torsion_hz)
            * width
            * torque
            * math.sqrt(resonance)
            * 12
            / (width**2 + building.depth_m**2)
        )
        case.record("service_", C_T_rms=torque, R_T=resonance, torsion_rad_s2=angular)
        results["torsion_acceleration_ms2"] = angular * shared.corner_m(building)
    return results


CODE = Code(
    "AIJ 2004",
    superseded=True,
    averaging="10 min",
    basic_speed=shared.ten_minute,
    periods={"A": 100, "B": 100, "temporary": 100},
    terrains=tuple(_LAYERS_M),
    profile=profile,
    strength=strength,
    comfort=comfort,
    has_across_wind=True,
    air_kg_m3=1.22,
    caveat=(
        "All formulas are recalled, torsion without any check; 0.35 and "
        "3.6 are read where the source prints 0.3 and 0.36."
    ),
)
