"""Mexico City's Normas Técnicas Complementarias para Diseño por Viento of 2004, as Pérez León (2016) gives them."""

import math
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.errors import InputError
from windclimate.design import shared
from windclimate.design.case import Building, Case, Code, Hill, Results, Speed


class Roughness(NamedTuple):
    alpha: float
    delta_m: float
    r: float
    a_m: float
    exponent: float
    f_tr: tuple[float, ...]  # for the topographies T1 to T5


ROUGHNESSES = {
    "R1": Roughness(0.099, 245, 0.04, 10, 0.18, (1, 1, 1, 1, 1)),
    "R2": Roughness(0.128, 315, 0.08, 10, 0.28, (0.80, 0.90, 1.00, 1.10, 1.20)),
    "R3": Roughness(0.156, 390, 0.16, 20, 0.50, (0.70, 0.79, 0.88, 0.97, 1.06)),
    "R4": Roughness(0.170, 455, 0.34, 33, 0.72, (0.66, 0.74, 0.82, 0.90, 0.98)),
}
_TOPOGRAPHIES = {"T1": 0, "T2": 1, "VALLEY": 1, "T3": 2, "FLAT": 2, "T4": 3, "T5": 4}
_PA_PER_SPEED_SQUARED = 0.048 * shared.PA_PER_KGF_M2


def profile(case: Case, speed: Speed, z: Floats) -> tuple[Floats, Floats]:
    own, site = ROUGHNESSES[case.terrain], case.topography
    if isinstance(site, Hill) or (isinstance(site, str) and site.upper() not in _TOPOGRAPHIES):
        raise InputError(
            "ntc-2004 takes the topography as a class from T1 to T5, or as a factor on that of flat ground."
        )
    f_tr = own.f_tr[_TOPOGRAPHIES[site.upper()]] if isinstance(site, str) else own.f_tr[2] * (site or 1)
    f_alpha = (np.clip(z, 10, own.delta_m) / 10) ** own.alpha
    case.record(F_TR=f_tr, F_alpha=f_alpha)
    return f_tr * f_alpha * speed, _PA_PER_SPEED_SQUARED * (f_tr * f_alpha * speed) ** 2


def amplification(height_m: float, building: Building, roof_ms: float, turbulence: float) -> Results:
    """G and its terms. `turbulence` is R / C_e."""
    terms = shared.canadian_terms(height_m, building, roof_ms)
    g = max(1.48, shared.peak_factor(3600 * terms["nu"], 0.58) / 2.3)
    spread = math.sqrt(turbulence * (terms["B"] + terms["S"] * terms["F"] / building.damping))
    return terms | {"g": g, "G": max(1, 0.43 + g * spread)}


def strength(case: Case, speed: float, building: Building) -> Results:
    own = ROUGHNESSES[case.terrain]
    c_e = (case.height_m / own.a_m) ** own.exponent
    terms = amplification(case.height_m, building, speed * math.sqrt(own.r * c_e), own.r / c_e)
    case.record(C_e=c_e, **terms)
    case.note("The source never states V_H. V_R sqrt(R C_e) is inferred from its ten examples, which are all in R4.")
    if not case.is_flexible(building):
        case.note("G is applied, although the code allows G = 1 at a slenderness up to 5 and a period up to 1 s.")
    return {"dynamic_factor": terms["G"], **shared.wall_loads(case, speed, building, profile, terms["G"], leeward=0.4)}


CODE = Code(
    "NTC-2004, Mexico City",
    superseded=True,
    averaging="3 s",
    basic_speed=shared.gust,
    periods={"A": 200, "B": 50, "temporary": 10},
    terrains=tuple(ROUGHNESSES),
    profile=profile,
    strength=strength,
)
