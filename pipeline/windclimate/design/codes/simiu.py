"""Simiu and Solari's closed forms. The terrain is a roughness length in metres."""

import math

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed, require

_OPEN_M = 0.05
_WINDWARD, _LEEWARD = 0.8, 0.5
_MOST_REDUCED = 8.0  # vortices lock on near 10


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    roughness_m = float(case.terrain)
    require(1e-4 <= roughness_m <= 3, "simiu covers roughness lengths from 0.0001 to 3 m.")
    friction = (roughness_m / _OPEN_M) ** 0.07 * case.speed_up() * speed / (2.5 * math.log(10 / _OPEN_M))
    case.record(u_star=friction)
    local = 2.5 * friction * np.log(np.maximum(z, 10) / roughness_m)
    return local, case.pressure(local)


def _terms(case: Case, speed: float, building: Building) -> Results:
    height, width, log = case.height_m, building.width_m, math.log(case.height_m / float(case.terrain))
    require(height >= 10, "simiu's response holds for buildings of 10 m or more.")
    roof = float(profile(case, speed, np.array(height))[0])
    friction, q, drag = roof / (2.5 * log), 2 * log - 1, _WINDWARD + _LEEWARD
    reduced = building.frequency_hz * height / (friction * q)
    faces = (
        2 * _WINDWARD * _LEEWARD * shared.admittance(12.32 * reduced * min(height, width, building.depth_m) / height)
    )
    size = (
        (_WINDWARD**2 + faces + _LEEWARD**2)
        / drag**2
        * shared.admittance(3.55 * reduced)
        / (1 + 3.95 * reduced * width / height)
    )
    return {
        "U_H": roof,
        "J": 0.78 * q**2,
        "B": 6.71 * q**2 / (1 + 0.26 * width / height),
        "R": 0.59 * q**2 * reduced ** (-2 / 3) / building.damping * size,
        "W": 0.5 * case.air_kg_m3 * friction**2 * drag * width / (building.mass_kg_m / 3),
    }


def _across_m(case: Case, building: Building, roof_ms: float) -> float | None:
    side = math.sqrt(building.width_m * building.depth_m)
    if (reduced := roof_ms / (building.frequency_hz * side)) > _MOST_REDUCED:
        case.note("No across-wind result near vortex resonance, above a reduced speed of 8.")
        return None
    return float(0.00065 * reduced**3.3 * side * case.air_kg_m3 / building.density_kg_m3 / math.sqrt(building.damping))


def strength(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    peak = t["J"] + 3.75 * math.sqrt(t["B"] + t["R"])
    case.record(**t)
    results = {"dynamic_factor": peak / t["J"], **shared.wall_loads(case, speed, building, profile, peak / t["J"])}
    results["displacement_m"] = t["W"] * peak / (2 * math.pi * building.frequency_hz) ** 2
    return results | ({"across_displacement_m": across} if (across := _across_m(case, building, t["U_H"])) else {})


def comfort(case: Case, speed: float, building: Building) -> Results:
    t, squares = _terms(case, speed, building), building.width_m**2 + building.depth_m**2
    case.record("service_", **t)
    results = {"along_acceleration_ms2": 4 * t["W"] * math.sqrt(t["R"])}
    if across := _across_m(case, building, t["U_H"]):
        results["across_acceleration_ms2"] = (2 * math.pi * building.frequency_hz) ** 2 * across
    if n := building.torsion_hz:
        length = squares / (2 * math.sqrt(building.width_m * building.depth_m))
        torque = (
            0.0017 * case.air_kg_m3 * length**4 * n**2 * (t["U_H"] / (n * length)) ** 2.68 / math.sqrt(building.damping)
        )
        case.record("service_", T_rms=torque * case.height_m)
        results["torsion_acceleration_ms2"] = (
            7.6 * torque * shared.corner_m(building) / (building.mass_kg_m * squares / 12)
        )
    return results


CODE = Code(
    "Simiu and Solari",
    superseded=False,
    averaging="1 h",
    basic_speed=shared.hourly,
    periods={"A": 200, "B": 50, "temporary": 10},
    terrains=("0.003", "0.05", "0.3", "1"),
    profile=profile,
    strength=strength,
    comfort=comfort,
    has_across_wind=True,
    air_kg_m3=1.25,
    caveat=(
        "A method, not a code; the return periods are Mexico's. Its "
        "formulas are recalled, and checked on square plans only."
    ),
)
