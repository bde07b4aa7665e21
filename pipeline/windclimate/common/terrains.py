"""Each code's terrain categories, on one scale, so that a site can be matched to all of them."""

import math
from typing import NamedTuple


class Terrain(NamedTuple):
    roughness_m: float  # the code's own figure where it gives one; otherwise a usual one for its description
    mean_alpha: float | None = None  # of its mean-speed profile, where that is a power law


TERRAINS: dict[str, dict[str, Terrain]] = {
    "cfe-2020": {"1": Terrain(0.001, 0.10), "2": Terrain(0.02, 0.14), "3": Terrain(0.2, 0.19), "4": Terrain(1.0, 0.26)},
    "ntc-2004": {
        "R1": Terrain(0.003, 0.09),
        "R2": Terrain(0.03, 0.14),
        "R3": Terrain(0.3, 0.25),
        "R4": Terrain(1.5, 0.36),
    },
    "asce-7-05": {"D": Terrain(0.005, 1 / 9), "C": Terrain(0.02, 1 / 6.5), "B": Terrain(0.3, 1 / 4)},
    "en-1991": {"0": Terrain(0.003), "I": Terrain(0.01), "II": Terrain(0.05), "III": Terrain(0.3), "IV": Terrain(1.0)},
    "as-nzs-2002": {"1": Terrain(0.002), "2": Terrain(0.02), "3": Terrain(0.2), "4": Terrain(2.0)},
    "aij-2004": {
        "I": Terrain(0.002, 0.10),
        "II": Terrain(0.03, 0.15),
        "III": Terrain(0.2, 0.20),
        "IV": Terrain(0.8, 0.27),
        "V": Terrain(2.0, 0.35),
    },
    "nbcc-1995": {"A": Terrain(0.03, 0.14), "B": Terrain(0.3, 0.25), "C": Terrain(2.0, 0.36)},
    "ansi-1982": {"D": Terrain(0.005), "C": Terrain(0.03), "B": Terrain(0.3), "A": Terrain(2.0)},
}


def nearest_category(code: str, roughness_m: float) -> str:
    return min(TERRAINS[code], key=lambda name: abs(math.log(TERRAINS[code][name].roughness_m / roughness_m)))
