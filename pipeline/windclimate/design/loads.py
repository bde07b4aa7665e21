"""Unfactored loads on a uniform prism with a straight first mode."""

import math

import numpy as np

from windclimate.design.case import Building, Case, ProfileRule, Results

WINDWARD = 0.8  # pressure coefficient of the windward wall
LEEWARD = 0.5  # suction coefficient of the leeward wall
DRAG = WINDWARD + LEEWARD
_STRIPS = 1000  # of equal height, for the midpoint rule


def along_wind(
    case: Case,
    basic_ms: float,
    building: Building,
    profile: ProfileRule,
    factor: float,
    leeward: float = LEEWARD,
    leeward_level: float = 1.0,
) -> Results:
    """Base shear (N), base moment (N m) and top displacement (m) under a code's pressures q(z).

        w(z)  = factor b (0.8 q(z) + leeward q(leeward_level H))      N/m
        shear = integral of w dz,   moment = integral of w z dz
        displacement = (moment / H) / k,   k = (m H / 3) (2 pi n)^2

    b is the width, H the height, m the mass per metre and n the frequency. This is plain statics, and no code's clause.
    """
    height_m = case.height_m
    z = (np.arange(_STRIPS) + 0.5) * height_m / _STRIPS
    pressure_pa = profile(case.scratch(), basic_ms, np.append(z, leeward_level * height_m)).pressure_pa
    windward_pa = WINDWARD * pressure_pa[:-1]
    leeward_pa = leeward * pressure_pa[-1]
    load_n_m = factor * building.width_m * (windward_pa + leeward_pa)
    moment_nm = float((load_n_m * z).mean() * height_m)
    stiffness_n_m = building.mass_kg_m * height_m / 3 * (2 * math.pi * building.frequency_hz) ** 2
    case.record(load_factor=factor, leeward_pa=leeward_pa, modal_stiffness_n_m=stiffness_n_m)
    return {
        "base_shear_n": float(load_n_m.mean() * height_m),
        "base_moment_nm": moment_nm,
        "displacement_m": moment_nm / height_m / stiffness_n_m,
    }


def across_wind(roof_load_n_m: float, height_m: float) -> Results:
    """Base shear w H / 2 (N) and moment w H^2 / 3 (N m) of a load that grows linearly to w at the roof."""
    return {"across_shear_n": roof_load_n_m * height_m / 2, "across_moment_nm": roof_load_n_m * height_m**2 / 3}


def corner_distance_m(building: Building) -> float:
    """From the centre of the plan to a corner, where torsion is felt most."""
    return math.hypot(building.width_m, building.depth_m) / 2
