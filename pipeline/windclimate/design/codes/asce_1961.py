"""The ASCE task committee's report of 1961, as Arce León (1985) gives it."""

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.units import FOOT_M
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed

_EXPONENTS = {"any": 0.143, "coast": 0.3}
GUST_SENSITIVE = 1.3  # on the speed


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    case.record(exponent=_EXPONENTS[case.terrain])
    local = np.maximum(z / (30 * FOOT_M), 1) ** _EXPONENTS[case.terrain] * case.speed_up() * speed
    return local, 0.002558 * shared.PA_PER_PSF * (local / shared.MPH) ** 2


def strength(case: Case, speed: float, building: Building) -> Results:
    factor = GUST_SENSITIVE**2 if case.is_flexible(building) else 1.0
    return {"dynamic_factor": factor, **shared.wall_loads(case, speed, building, profile, factor)}


CODE = Code(
    "ASCE 1961",
    superseded=True,
    averaging="fastest mile",
    basic_speed=shared.fastest_mile,
    periods={"A": 100, "B": 50, "temporary": 50},
    terrains=tuple(_EXPONENTS),
    profile=profile,
    strength=strength,
    caveat="That its speed is a fastest mile is recalled. NTC's test of flexibility is borrowed.",
)
