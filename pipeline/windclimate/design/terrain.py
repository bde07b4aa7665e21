"""A terrain's name in each code."""

import math

from windclimate.common.errors import InputError
from windclimate.common.terrains import TERRAINS, nearest_category
from windclimate.design.codes import CODES

PLAIN = {"sea": 0.003, "open": 0.03, "suburban": 0.3, "city": 1.5}  # roughness lengths


def roughness_named(terrain: str) -> float | None:
    """Of a name that means one thing everywhere: a plain one, or a category of CFE or of NTC."""
    known = PLAIN | {
        name.lower(): own.roughness_m for code in ("cfe-2020", "ntc-2004") for name, own in TERRAINS[code].items()
    }
    return known.get(terrain.strip().lower())


def equivalent(code: str, roughness_m: float) -> str:
    if code == "simiu":  # whose open terrain is 0.05 m
        return "0.05" if 0.02 <= roughness_m <= 0.05 else f"{roughness_m:g}"
    return nearest_category(code, roughness_m) if code in TERRAINS else "any"


def own_terrain(code: str, terrain: str) -> str:
    """The code's own category, from its name or from a plain one."""
    choices, typed = CODES[code].terrains, terrain.strip()
    if own := next((name for name in choices if name.lower() == typed.lower()), None):
        return own
    if code == "simiu":
        try:
            if math.isfinite(float(typed)):
                return typed
        except ValueError:
            pass
    if typed.lower() in PLAIN:
        return equivalent(code, PLAIN[typed.lower()])
    if "any" in choices and (not typed or roughness_named(typed)):
        return "any"
    listed = "a roughness length in metres" if code == "simiu" else ", ".join(choices)
    raise InputError(f"{code} has no terrain '{typed}'. Use {listed}; or {', '.join(PLAIN)}.")
