"""Mexico City's Reglamento de Construcciones of 1976, as Arce León (1985) gives it."""

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.units import KMH_PER_MS
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Results, Speed

# Exponent, and kgf/m2 per (km/h) squared: of the code itself, and of the regional variant in the thesis' furnace.
_PROFILES = {"any": (1 / 3, 0.0055), "regional": (0.14, 0.0048)}
_LEAST_KMH = 80.0
GUST_SENSITIVE = 1.3  # on the speed


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    exponent, constant = _PROFILES[case.terrain]
    base_kmh = np.maximum(speed * KMH_PER_MS, _LEAST_KMH) * case.speed_up() * (1.15 if case.group == "A" else 1)
    case.record(V_0_kmh=base_kmh, exponent=exponent)
    local_kmh = base_kmh * (np.maximum(z, 10) / 10) ** exponent
    return local_kmh / KMH_PER_MS, constant * shared.PA_PER_KGF_M2 * local_kmh**2


def strength(case: Case, speed: float, building: Building) -> Results:
    factor = GUST_SENSITIVE**2 if case.is_flexible(building) else 1.0
    return {"dynamic_factor": factor, **shared.wall_loads(case, speed, building, profile, factor)}


CODE = Code(
    "RCDF 1976, Mexico City",
    superseded=True,
    averaging="not stated",
    basic_speed=shared.gust,
    periods={"A": 50, "B": 50, "temporary": 50},
    terrains=tuple(_PROFILES),
    profile=profile,
    strength=strength,
    caveat=(
        "It states no averaging time or return period: the 50-year gust is used, "
        "at least 80 km/h. NTC's test of flexibility is borrowed. Its one "
        "profile, z^(1/3), is far above the others' at height."
    ),
)
