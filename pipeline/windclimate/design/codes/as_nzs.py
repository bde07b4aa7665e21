"""AS/NZS 1170.2:2002, for regions without cyclones."""

import math

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed, require
from windclimate.towers.spectra import von_karman

_HEIGHTS_M = (3, 5, 10, 15, 20, 30, 40, 50, 75, 100, 150, 200)
_MULTIPLIERS = {
    "1": (0.99, 1.05, 1.12, 1.16, 1.19, 1.22, 1.24, 1.25, 1.27, 1.29, 1.31, 1.32),
    "2": (0.91, 0.91, 1.00, 1.05, 1.08, 1.12, 1.16, 1.18, 1.22, 1.24, 1.27, 1.29),
    "3": (0.83, 0.83, 0.83, 0.89, 0.94, 1.00, 1.04, 1.07, 1.12, 1.16, 1.21, 1.24),
    "4": (0.75, 0.75, 0.75, 0.75, 0.75, 0.80, 0.85, 0.90, 0.98, 1.03, 1.11, 1.16),
}
_INTENSITIES = {
    "1": (0.171, 0.165, 0.157, 0.152, 0.147, 0.140, 0.133, 0.128, 0.118, 0.108, 0.095, 0.085),
    "2": (0.207, 0.196, 0.183, 0.176, 0.171, 0.162, 0.156, 0.151, 0.140, 0.131, 0.117, 0.107),
    "3": (0.271, 0.271, 0.239, 0.225, 0.215, 0.203, 0.195, 0.188, 0.176, 0.166, 0.150, 0.139),
    "4": (0.342, 0.342, 0.342, 0.342, 0.342, 0.305, 0.285, 0.270, 0.248, 0.233, 0.210, 0.196),
}
# log10 of the across-wind force spectrum against reduced speed, by proportions h:b:d and at the intensities 0.12 and
# 0.20: a numerator and a denominator, highest power first.
_SPECTRA = {
    "3:1:1": (((0.000353, -0.0134, 0.15, -0.345, -3.109), (1,)), ((0.00008, -0.0028, 0.0199, 0.13, -2.985), (1,))),
    "6:1:1": (((0.000406, -0.0165, 0.201, -0.603, -2.76), (1,)), ((0.000334, -0.0125, 0.141, -0.384, -2.36), (1,))),
    "6:2:1": (
        ((-0.000394, 0, 0.0683, 0, -3.2), (0.000123, 0, -0.02, 0, 1)),
        ((-0.00037, 0, 0.0637, 0, -3), (0.000124, 0, -0.02, 0, 1)),
    ),
    "6:1:2": (((0.000457, -0.0226, 0.396, -4.093), (1,)), ((0.00038, -0.0197, 0.363, -3.82), (1,))),
}
_G_V = 3.7


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    multiplier = np.interp(z, _HEIGHTS_M, _MULTIPLIERS[case.terrain])
    case.record(M_z_cat=multiplier)
    local = multiplier * case.speed_up() * speed
    return local, case.pressure(local)


def _terms(case: Case, speed: float, building: Building) -> Results:
    require(building.frequency_hz >= 0.2, "as-nzs-2002 covers frequencies of 0.2 Hz or more.")
    height, width, n = case.height_m, building.width_m, building.frequency_hz
    intensity, length = float(np.interp(height, _HEIGHTS_M, _INTENSITIES[case.terrain])), 85 * (height / 10) ** 0.25
    mean = float(profile(case, speed, np.array(height))[0]) / (1 + _G_V * intensity)
    t = {
        "I_h": intensity,
        "U": mean,
        "g_R": math.sqrt(2 * math.log(600 * n)),
        "B_s": 1 / (1 + math.sqrt(0.26 * height**2 + 0.46 * width**2) / length),
        "S": 1 / ((1 + 3.5 * n * height / mean) * (1 + 4 * n * width / mean)),
        "E_t": math.pi / 4 * float(von_karman(np.array(n * length / mean))),
    }
    resonant = t["g_R"] * math.sqrt(t["S"] * t["E_t"] / building.damping)
    total = (1 + 2 * intensity * math.hypot(_G_V * math.sqrt(t["B_s"]), resonant)) / (1 + 2 * _G_V * intensity)
    return t | {"C_res": 2 * intensity * resonant / (1 + 2 * _G_V * intensity), "C_dyn": total if n <= 1 else 1.0}


def _across_load(case: Case, building: Building, t: Results, prefix: str) -> float | None:
    """At the roof, per metre of height; None outside the tabulated shapes and speeds."""
    width, plan = building.width_m, building.width_m / building.depth_m
    slenderness, reduced = case.height_m / min(width, building.depth_m), t["U"] / (building.frequency_hz * width)
    intensity = float(np.interp(2 * case.height_m / 3, _HEIGHTS_M, _INTENSITIES[case.terrain]))
    if not (3 <= slenderness <= 6.5 and 0.5 <= plan <= 2 and 2 <= reduced <= 16 and intensity <= 0.25):
        case.note(
            "No across-wind result where a case leaves the tables: slenderness 3 to 6, width over depth 0.5 to 2, "
            "reduced speed 2 to 16, intensity up to 0.25."
        )
        return None
    case.note("The across-wind spectrum is interpolated between four shapes, two of whose curves are partly recalled.")
    if not 0.12 <= intensity <= 0.2:
        case.note("The across-wind spectrum is extrapolated beyond the tabulated intensities of 0.12 to 0.20.")

    def curve(shape: str) -> float:
        low, high = (np.polyval(top, reduced) / np.polyval(bottom, reduced) for top, bottom in _SPECTRA[shape])
        return float(low + (high - low) * (intensity - 0.12) / 0.08)

    square = float(np.interp(slenderness, (3, 6), (curve("3:1:1"), curve("6:1:1"))))
    spectrum = 10 ** (square + (max(plan, 1 / plan) - 1) * (curve("6:2:1" if plan > 1 else "6:1:2") - curve("6:1:1")))
    case.record(prefix, V_n=reduced, C_fs=spectrum)
    return (
        1.5 * 0.5 * case.air_kg_m3 * t["U"] ** 2 * width * t["g_R"] * math.sqrt(math.pi * spectrum / building.damping)
    )


def strength(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    case.record(**t, screening=case.height_m**1.3 / building.mass_kg_m)
    results = {"dynamic_factor": t["C_dyn"], **shared.wall_loads(case, speed, building, profile, t["C_dyn"])}
    load = _across_load(case, building, t, "")
    return results | (shared.across_wind(load, case.height_m) if load else {})


def comfort(case: Case, speed: float, building: Building) -> Results:
    t = _terms(case, speed, building)
    case.record("service_", **t)
    moment = shared.wall_loads(case.scratch(), speed, building, profile, t["C_res"])["base_moment_nm"]
    load = _across_load(case, building, t, "service_")
    results = {"along_acceleration_ms2": 3 * moment / (building.mass_kg_m * case.height_m**2)}
    return results | ({"across_acceleration_ms2": load / building.mass_kg_m} if load else {})


CODE = Code(
    "AS/NZS 1170.2:2002",
    superseded=True,
    averaging="3 s",
    basic_speed=shared.gust,
    periods={"A": 1000, "B": 500, "temporary": 100},
    terrains=tuple(_MULTIPLIERS),
    profile=profile,
    strength=strength,
    comfort=comfort,
    has_across_wind=True,
    air_kg_m3=1.2,
    tallest_m=200,
    caveat="The multipliers are for regions without cyclones. The return periods and the accelerations are recalled.",
)
