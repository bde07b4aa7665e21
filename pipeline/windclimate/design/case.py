"""What a code is given, and what a code is."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.errors import InputError

GRAVITY = 9.81
GROUPS = ("A", "B", "temporary")
Speed = float | Floats


class OutOfRangeError(InputError):
    """The case lies outside a code's range of validity."""


@dataclass(frozen=True)
class Building:
    """A uniform prism. `width_m` is across the wind and `depth_m` along it; `damping` is a share of critical.

    One frequency and damping serve along and across the wind. Torsion needs its own frequency.
    """

    width_m: float
    depth_m: float
    frequency_hz: float
    damping: float
    density_kg_m3: float = 200.0
    torsion_hz: float | None = None

    def __post_init__(self) -> None:
        for name in (entry.name for entry in fields(self)):
            require_positive(name, getattr(self, name))
        if self.damping > 0.2:
            raise InputError(
                f"The damping {self.damping:g} is too high. Give a share of critical, such as 0.02 for 2 %."
            )

    @property
    def mass_kg_m(self) -> float:
        return self.density_kg_m3 * self.width_m * self.depth_m


def require_positive(name: str, value: float | None) -> None:
    if value is not None and not 1e-6 < value < 1e6:
        raise InputError(f"Cannot use {name} = {value:g}. Give a positive number of a real size.")


@dataclass(frozen=True)
class Hill:
    """From the crest, `half_length_m` runs upwind to half the height, and `distance_m` downwind to the site."""

    height_m: float
    half_length_m: float
    distance_m: float
    escarpment: bool = False


@dataclass
class Case:
    """One calculation. A code writes its intermediate `values` and its `notes` here as it goes."""

    terrain: str
    height_m: float
    group: str = "B"
    topography: str | float | Hill | None = None
    air_kg_m3: float = 1.225
    elevation_m: Speed | None = None
    temperature_c: float | None = None
    values: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def record(self, prefix: str = "", /, **values: Speed) -> None:
        self.values |= {prefix + name: float(np.ravel(value)[-1]) for name, value in values.items()}

    def scratch(self) -> "Case":
        """A copy whose values stay off this sheet. It shares the notes."""
        return replace(self, values={})

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def speed_up(self) -> float:
        """The topography as a plain factor on the speed, for the codes that have no classes of their own here."""
        if not isinstance(self.topography, float | int | None):
            raise InputError("This code takes the topography as a factor on the speed, such as 1.15.")
        self.record(topography_factor=self.topography or 1.0)
        return self.topography or 1.0

    def pressure(self, speed_ms: Floats) -> Floats:
        self.record(air_kg_m3=self.air_kg_m3)
        return 0.5 * self.air_kg_m3 * speed_ms**2

    def is_flexible(self, building: Building) -> bool:
        """The Mexican codes' test: slenderness over 5, or a period over 1 s."""
        return self.height_m / min(building.width_m, building.depth_m) > 5 or building.frequency_hz < 1


def require(holds: bool, limit: str) -> None:
    if not holds:
        raise OutOfRangeError(limit)


Results = dict[str, float]


@dataclass(frozen=True)
class Code:
    """`speed` is always the code's own basic speed, in m/s."""

    title: str
    superseded: bool
    averaging: str
    basic_speed: Callable[[float], float]  # from the reference speed
    periods: Mapping[str, int]  # return period by importance group
    terrains: tuple[str, ...]
    profile: Callable[[Case, Speed, Floats], tuple[Floats, Floats]]  # speed and basic pressure by height
    strength: Callable[[Case, float, Building], Results]  # dynamic factor, forces and displacements
    comfort: Callable[[Case, float, Building], Results] | None = None  # accelerations, under the 10-year speed
    air_kg_m3: float | None = None  # None where the code's constant fixes it
    has_across_wind: bool = False
    default_group: str = "B"
    tallest_m: float = math.inf
    caveat: str = ""  # what rests on recall, or on a reading of a misprint
