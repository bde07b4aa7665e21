"""Every code applied to one building."""

from typing import Any

from windclimate.common.errors import InputError
from windclimate.design.calculation import Calculation, calculate
from windclimate.design.codes import CODES
from windclimate.design.terrain import PLAIN, equivalent, roughness_named


def compare(terrain: str | None, **arguments: Any) -> tuple[list[Calculation], dict[str, str]]:
    """The calculations, in equivalent terrains, and the reason of each code that refused."""
    if (roughness_m := roughness_named(terrain or "")) is None:
        raise InputError(
            f"To compare codes, give the terrain as {', '.join(PLAIN)}, as CFE's 1 to 4, or as NTC's R1 to R4."
        )
    done, refused = [], {}
    for code in CODES:
        try:
            done.append(calculate(code, terrain=equivalent(code, roughness_m), **arguments))
        except InputError as error:
            refused[code] = str(error)
    if not done:
        raise InputError(next(iter(refused.values())))
    return done, refused
