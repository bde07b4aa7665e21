"""One code applied to one site and building."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windclimate.common.errors import InputError, suggest
from windclimate.design.case import (
    GRAVITY,
    GROUPS,
    Building,
    Case,
    Code,
    Hill,
    OutOfRangeError,
    Results,
    require,
    require_positive,
)
from windclimate.design.codes import CODES
from windclimate.design.speeds import SERVICE_PERIOD_YR, Reference, elevations, published
from windclimate.design.terrain import own_terrain
from windclimate.warehouse.lookup import where_of
from windclimate.warehouse.reading import Warehouse

HEIGHTS_M = np.array([5.0, 10, 15, 20, 30, 40, 50, 75, 100, 150, 200])
_MOST_SPEED_MS = 150
_RARE_SPEED_MS = 85
_TALLEST_M = 1000


@dataclass(frozen=True, eq=False)
class Calculation:
    """`design_speed_ms` and `pressure_pa` are at the top, before any pressure coefficient or dynamic factor.

    The speed has the code's own averaging time. `response` holds what the code gives of forces, displacements and
    accelerations; `values` the intermediate ones, in SI units under the code's symbols; `profile` the columns
    height_m, speed_ms and pressure_pa.
    """

    code: str
    terrain: str
    return_period_yr: float | None
    averaging: str
    reference_speed_ms: float
    estimated_speed_ms: float | None
    legal_speed_ms: float | None
    design_speed_ms: float
    pressure_pa: float
    dynamic_factor: float | None
    response: dict[str, float]
    comfort: dict[str, bool]  # by use of the building: whether every acceleration is within CFE's limit
    values: dict[str, float]
    notes: list[str]
    profile: pd.DataFrame


def calculate(
    code: str,
    *,
    height_m: float,
    terrain: str | float | None = None,
    speed_ms: float | None = None,
    service_speed_ms: float | None = None,
    warehouse: Warehouse | None = None,
    site: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    building: Building | None = None,
    group: str | None = None,
    return_period: float | None = None,
    topography: str | float | Hill | None = None,
    elevation_m: float | None = None,
    temperature_c: float | None = None,
    air_kg_m3: float | None = None,
    ignore_legal: bool = False,
) -> Calculation:
    """Apply a code, to a site of a `warehouse` or to a reference speed `speed_ms`.

    Accelerations use the 10-year speed, which beside `speed_ms` is `service_speed_ms`. Raises InputError outside the
    code's range of validity.
    """
    if (rules := CODES.get(code)) is None:
        raise InputError(f"Unknown code '{code}'. {suggest(code, CODES)}")
    group = next((name for name in GROUPS if name.lower() == (group or rules.default_group).lower()), None)
    if group is None:
        raise InputError(f"Unknown importance group. Use {', '.join(GROUPS)}.")
    _check_numbers(height_m, speed_ms, service_speed_ms, topography, temperature_c, air_kg_m3)
    require(
        height_m <= min(rules.tallest_m, _TALLEST_M),
        f"{code} covers heights up to {min(rules.tallest_m, _TALLEST_M):g} m.",
    )

    if return_period is not None and not 1 < return_period <= 1e6:
        raise InputError(f"Cannot use a return period of {return_period:g}. Give more than 1 year.")
    unused = code != "cfe-2020" and (elevation_m, temperature_c) != (None, None)
    period: float | None = return_period or rules.periods[group]
    if speed_ms is not None and (site, latitude, longitude) == (None, None, None):
        typed = f"The speed is taken to be that of the return period the code asks for: {rules.periods[group]} years."
        reference, period = Reference(speed_ms, notes=() if return_period else (typed,)), return_period
    elif speed_ms is None and warehouse is not None and period:
        where = where_of(site, latitude, longitude)
        reference = published(warehouse, where, period, ignore_legal)
        if building and rules.comfort and service_speed_ms is None:
            with suppress(OutOfRangeError):  # a note then asks for the speed
                service_speed_ms = published(warehouse, where, SERVICE_PERIOD_YR, ignore_legal).used_ms
        if elevation_m is None and site:
            known = elevations(warehouse.table("stations"), warehouse.table("places")).dropna()
            elevation_m = float(known[str(site)]) if str(site) in known else None
    else:
        raise InputError("Give one of a site (--site), a point (--lat and --lon) and a speed (--speed).")

    air = air_kg_m3 or rules.air_kg_m3 or 0.0
    case = Case(
        own_terrain(code, "" if terrain is None else str(terrain)),
        height_m,
        group,
        topography,
        air,
        elevation_m,
        temperature_c,
    )
    case.notes += [*reference.notes, *_standing_notes(code, rules, reference, air_kg_m3)]
    case.notes += ["Only cfe-2020 uses the elevation and the temperature."] * unused
    basic, heights = rules.basic_speed(reference.used_ms), np.append(HEIGHTS_M[height_m > HEIGHTS_M], height_m)
    case.record(basic_speed_ms=basic)
    speed, pressure = rules.profile(case, basic, heights)
    response = _response(rules, case, basic, service_speed_ms, building) if building else {}
    return Calculation(
        code,
        case.terrain,
        period,
        rules.averaging,
        reference.used_ms,
        reference.estimated_ms,
        reference.legal_ms,
        float(speed[-1]),
        float(pressure[-1]),
        response.pop("dynamic_factor", None),
        response,
        _comfort(rules, case, building, response) if building else {},
        case.values,
        case.notes,
        pd.DataFrame({"height_m": heights, "speed_ms": speed, "pressure_pa": pressure}),
    )


def _check_numbers(
    height_m: float,
    speed_ms: float | None,
    service_ms: float | None,
    topography: object,
    temperature_c: float | None,
    air_kg_m3: float | None,
) -> None:
    require_positive("height", height_m)
    if isinstance(topography, Hill):
        for name in ("height_m", "half_length_m"):
            require_positive(f"the hill's {name}", getattr(topography, name))
    ranges = {
        "speed": (speed_ms, 1, _MOST_SPEED_MS),
        "service speed": (service_ms, 1, _MOST_SPEED_MS),
        "topography factor": (topography if isinstance(topography, float | int) else None, 0.5, 2.5),
        "temperature": (temperature_c, -60, 50),
        "air density": (air_kg_m3, 0.5, 1.6),
    }
    for name, (value, least, most) in ranges.items():
        if value is not None and not least <= value <= most:
            raise InputError(f"Cannot use a {name} of {value:g}. Give one from {least} to {most}, and check its units.")


def _standing_notes(code: str, rules: Code, reference: Reference, air_kg_m3: float | None) -> list[str]:
    notes = [f"{rules.title} is a superseded edition."] * rules.superseded + [rules.caveat] * bool(rules.caveat)
    if reference.used_ms > _RARE_SPEED_MS:
        notes.append(f"{reference.used_ms:.0f} m/s is above nearly every design speed on Earth. Check the units.")
    if code == "ntc-2004" and reference.legal_ms is None:
        notes.append("NTC-2004 fixes Mexico City's speeds by zone. No zone is known here, so none was checked.")
    if air_kg_m3 and code == "cfe-2020":
        notes.append(
            "Elevation and temperature set the pressures. The air density given is used for accelerations only."
        )
    if air_kg_m3 and rules.air_kg_m3 is None:
        notes.append("This code's constant fixes the air density, so the one given is not used.")
    return notes


def _response(rules: Code, case: Case, basic_ms: float, service_ms: float | None, building: Building) -> Results:
    case.record(density_kg_m3=building.density_kg_m3)
    case.note(
        f"Loads are those of a uniform prism of {building.density_kg_m3:g} kg/m³ with a straight first mode, "
        "unfactored."
    )
    response = rules.strength(case, basic_ms, building)
    if rules.comfort and service_ms is None:
        case.note("Accelerations need the 10-year speed (--service-speed).")
    elif rules.comfort and service_ms:
        service = case.scratch()
        service.record("service_", basic_speed_ms=rules.basic_speed(service_ms))
        response |= rules.comfort(service, rules.basic_speed(service_ms), building)
        case.values |= {name: value for name, value in service.values.items() if name.startswith("service_")}
    return response


def _comfort(rules: Code, case: Case, building: Building, response: Results) -> dict[str, bool]:
    if not (accelerations := [value for name, value in response.items() if "acceleration" in name]):
        return {}
    if not 0.2 <= building.frequency_hz <= 1:
        case.note("CFE's comfort limits cover 0.2 to 1 Hz, so none is checked.")
        return {}
    log = math.log(building.frequency_hz)
    limits = {"offices": (5.5 - 4.35 * log) * GRAVITY / 1000, "dwellings": (3.0 - 2.36 * log) * GRAVITY / 1000}
    case.record(**{f"{use}_limit_ms2": limit for use, limit in limits.items()})
    verdicts = {use: bool(max(accelerations) <= limit) for use, limit in limits.items()}
    if "across_acceleration_ms2" in response:
        return verdicts
    case.note("Comfort is not checked across the wind, which often governs.")
    return {use: met for use, met in verdicts.items() if not (met and rules.has_across_wind)}
