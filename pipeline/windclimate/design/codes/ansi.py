"""ANSI A58.1-1982, as Arce León (1985) gives it."""

import math

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.units import FOOT_M
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed

_EXPOSURES = {
    "A": (3, 1500, 0.025),
    "B": (4.5, 1200, 0.010),
    "C": (7, 900, 0.005),
    "D": (10, 700, 0.003),
}  # alpha, z_g in ft, D_0
IMPORTANCE = {"A": 1.11, "B": 1.0, "temporary": 0.95}
_LEAST_MPH = 70.0


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    alpha, gradient_ft, _ = _EXPOSURES[case.terrain]
    k_z = 2.58 * (np.clip(z / FOOT_M, 15, gradient_ft) / gradient_ft) ** (2 / alpha)
    case.record(K_z=k_z, I=IMPORTANCE[case.group])
    local_mph = np.sqrt(k_z) * IMPORTANCE[case.group] * case.speed_up() * np.maximum(speed / shared.MPH, _LEAST_MPH)
    return local_mph * shared.MPH, 0.00256 * shared.PA_PER_PSF * local_mph**2


def strength(case: Case, speed: float, building: Building) -> Results:
    alpha, _, drag = _EXPOSURES[case.terrain]
    g_h = 0.65 + 3.65 * 2.35 * math.sqrt(drag) / (max(case.height_m / FOOT_M, 15) / 30) ** (1 / alpha)
    case.record(G_h=g_h)
    if case.is_flexible(building):
        case.note("G_h is for rigid buildings: it leaves out the resonance of this one.")
    return {"dynamic_factor": g_h, **shared.wall_loads(case, speed, building, profile, g_h)}


CODE = Code(
    "ANSI A58.1-1982",
    superseded=True,
    averaging="fastest mile",
    basic_speed=shared.fastest_mile,
    periods=dict.fromkeys(IMPORTANCE, 50),
    terrains=tuple(_EXPOSURES),
    profile=profile,
    strength=strength,
    caveat=(
        "The speed is at least 70 mph; the least net pressure of 10 psf is yours to check. Most constants are recalled."
    ),
)
