"""Mexico City's Reglamento de Construcciones of 1976, as Arce León (1985) gives it. It has static pressures only."""

from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.units import KMH_PER_MS
from windclimate.design import basic_speeds, loads
from windclimate.design.case import Building, Case, Code, Profile, Results, Speed
from windclimate.design.units import PA_PER_KGF_M2


class Variant(NamedTuple):
    exponent: float
    constant: float  # kgf/m2 per (km/h) squared


_VARIANTS = {
    "any": Variant(1 / 3, 0.0055),  # the code itself
    "regional": Variant(0.14, 0.0048),  # the thesis' example of a furnace
}
_LEAST_KMH = 80.0
_IMPORTANCE = {"A": 1.15, "B": 1, "temporary": 1}  # on the speed
GUST_SENSITIVE = 1.3  # on the speed


def profile(case: Case, basic_ms: Speed, z: Floats) -> Profile:
    """V = V_0 (z / 10)^exponent above 10 m, and p = constant V^2 in kgf/m2 for V in km/h (Arce León 1985).

    V_0 is the basic speed, at least 80 km/h, times the topography factor, and 15 % more for group A.
    """
    variant = _VARIANTS[case.terrain]
    v_0_kmh = np.maximum(basic_ms * KMH_PER_MS, _LEAST_KMH) * case.speed_up() * _IMPORTANCE[case.group]
    case.record(V_0_kmh=v_0_kmh, exponent=variant.exponent)
    speed_kmh = v_0_kmh * (np.maximum(z, 10) / 10) ** variant.exponent
    return Profile(speed_kmh / KMH_PER_MS, variant.constant * PA_PER_KGF_M2 * speed_kmh**2)


def strength(case: Case, basic_ms: float, building: Building) -> Results:
    """Loads under 1.3 times the speed if the building is sensitive to gusts (Arce León 1985), by NTC-2004's test."""
    factor = GUST_SENSITIVE**2 if case.is_flexible(building) else 1.0
    return {"dynamic_factor": factor, **loads.along_wind(case, basic_ms, building, profile, factor)}


CODE = Code(
    "RCDF 1976, Mexico City",
    superseded=True,
    averaging="not stated",
    basic_speed=basic_speeds.gust,
    periods={"A": 50, "B": 50, "temporary": 50},
    terrains=tuple(_VARIANTS),
    profile=profile,
    strength=strength,
    caveat=(
        "It states no averaging time or return period: the 50-year gust is used, "
        "at least 80 km/h. NTC's test of flexibility is borrowed. Its one "
        "profile, z^(1/3), is far above the others' at height."
    ),
)
