"""What several codes have in common: basic speeds, spectral terms, and loads on a prism with a straight first mode."""

import math
from collections.abc import Callable

import numpy as np
from scipy.integrate import quad

from windclimate.common.arrays import Floats
from windclimate.common.averaging import averaging_factor
from windclimate.common.units import MS_PER_UNIT
from windclimate.design.case import Building, Case, Results, require
from windclimate.towers.spectra import davenport, kaimal

PA_PER_KGF_M2 = 9.80665
PA_PER_PSF = 47.880
MPH = MS_PER_UNIT["mph"]


def gust(reference_ms: float) -> float:
    return reference_ms


def ten_minute(reference_ms: float) -> float:
    return reference_ms * averaging_factor(3, 600, "cfe")


def hourly(reference_ms: float) -> float:
    return reference_ms * averaging_factor(3, 3600)


def fastest_mile(reference_ms: float) -> float:
    """The mean over the time that a mile of wind takes to pass."""
    speed = reference_ms
    for _ in range(8):
        speed = reference_ms * averaging_factor(3, min(max(3600 * MPH / speed, 1), 3600))
    return speed


def admittance(x: float) -> float:
    return 1 / x + math.expm1(-2 * x) / (2 * x * x)


def peak_factor(cycles: float, constant: float) -> float:
    require(cycles > 2, "The building sways too slowly for the peak-factor formula. Check its frequency.")
    root = math.sqrt(2 * math.log(cycles))
    return root + constant / root


def canadian_terms(height_m: float, building: Building, roof_ms: float) -> Results:
    """Background B, size S, gust energy F and crossing rate nu, as the NBCC has them and NTC-2004 after it."""
    width, n = building.width_m, building.frequency_hz

    def integrand(x: float) -> float:
        return float(x / ((1 + x * height_m / 457) * (1 + x * width / 122) * (1 + x * x) ** (4 / 3)))

    background = 4 / 3 * quad(integrand, 0, 914 / height_m)[0]
    size = math.pi / 3 / ((1 + 8 * n * height_m / (3 * roof_ms)) * (1 + 10 * n * width / roof_ms))
    x0 = 1220 * n / roof_ms
    energy = 1.5 * float(davenport(np.array(x0 / 1200)))
    nu = n * math.sqrt(size * energy / (size * energy + building.damping * background))
    return {"V_H": roof_ms, "B": background, "S": size, "x_0": x0, "F": energy, "nu": nu}


def european_terms(height_m: float, building: Building, mean_ms: float, length_m: float, damping: float) -> Results:
    """Background B2, resonance R2 and peak factor k_p, as EN 1991-1-4 has them and CFE after it."""
    width, n = building.width_m, building.frequency_hz
    spectrum = float(kaimal(np.array(n * length_m / mean_ms)))
    background = 1 / (1 + 0.9 * ((width + height_m) / length_m) ** 0.63)
    size = admittance(4.6 * height_m * n / mean_ms) * admittance(4.6 * width * n / mean_ms)
    resonance = math.pi / (4 * damping) * spectrum * size
    nu = max(0.08, n * math.sqrt(resonance / (background + resonance)))
    return {
        "L": length_m,
        "S_L": spectrum,
        "B2": background,
        "R2": resonance,
        "nu": nu,
        "k_p": max(3, peak_factor(600 * nu, 0.6)),
    }


def wall_loads(
    case: Case,
    speed: float,
    building: Building,
    profile: Callable[[Case, float, Floats], tuple[Floats, Floats]],
    factor: float,
    leeward: float = 0.5,
    leeward_at: float = 1.0,
) -> Results:
    """Base shear, base moment and top displacement along the wind.

    The windward wall takes 0.8 of the local pressure; the other, `leeward` of that at `leeward_at` of the height.
    """
    height = case.height_m
    z = (np.arange(1000) + 0.5) * height / 1000
    pressure = profile(case.scratch(), speed, np.append(z, leeward_at * height))[1]
    load = factor * building.width_m * (0.8 * pressure[:-1] + leeward * pressure[-1])
    moment = float((load * z).mean() * height)
    stiffness = building.mass_kg_m * height / 3 * (2 * math.pi * building.frequency_hz) ** 2
    case.record(load_factor=factor, leeward_pa=leeward * pressure[-1], modal_stiffness_n_m=stiffness)
    return {
        "base_shear_n": float(load.mean() * height),
        "base_moment_nm": moment,
        "displacement_m": moment / height / stiffness,
    }


def across_wind(top_n_m: float, height_m: float) -> Results:
    """Base shear and moment of a load that grows linearly to `top_n_m` at the roof."""
    return {"across_shear_n": top_n_m * height_m / 2, "across_moment_nm": top_n_m * height_m**2 / 3}


def corner_m(building: Building) -> float:
    return math.hypot(building.width_m, building.depth_m) / 2
