"""Sites and stations as a map sees them, and the stations that do not represent their surroundings."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from windclimate.common.arrays import Array, Bools, Floats
from windclimate.common.geography.land import inland_km
from windclimate.common.geography.sphere import chord_km, position_km
from windclimate.common.return_periods import reduced_variate
from windclimate.extremes.laws import EULER

_NEIGHBOURS = 8
_SUMMIT_RISE_M = 400.0
_SUMMIT_EXCESS = 1.15
_ODD_RATIO = 1.35
_ODD_DEVIATIONS = 4.0


@dataclass(frozen=True)
class Sites:
    position: Floats
    inland_km: Floats
    elevation_m: Floats  # NaN where unknown

    @classmethod
    def at(cls, latitude: Floats, longitude: Floats, elevation_m: Floats | None = None) -> "Sites":
        heights = np.full(len(latitude), np.nan) if elevation_m is None else elevation_m
        return cls(position_km(latitude, longitude), inland_km(latitude, longitude), heights)

    def __getitem__(self, rows: Array | slice) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[rows] for field in fields(self)})

    def __len__(self) -> int:
        return len(self.position)


@dataclass(frozen=True)
class Network(Sites):
    """Each station's Gumbel law, as its mean annual maximum and its scale over that mean."""

    mean_ms: Floats
    dispersion: Floats
    years: Floats

    @property
    def v50_ms(self) -> Floats:
        return self.mean_ms * (1 + self.dispersion * (reduced_variate(np.array(50.0)) - EULER))


def unrepresentative(network: Network) -> tuple[Bools, Bools]:
    """Summits, which are both higher and windier than their neighbours; and other stations far out of line."""
    distance = chord_km(network.position, network.position)
    np.fill_diagonal(distance, np.inf)

    def of_neighbours(values: Floats, among: Bools) -> Floats:
        count = min(_NEIGHBOURS, among.sum() - 1)
        nearest = np.argpartition(distance[:, among], count - 1, axis=1)[:, :count]
        return np.asarray(np.median(values[among][nearest], axis=1))

    everyone = np.ones(len(network), bool)
    summit = np.zeros(len(network), bool)
    if (known := ~np.isnan(network.elevation_m)).sum() > 3:
        for _ in range(2):  # summits hide each other, so look again without those found
            if (among := known & ~summit).sum() > 3:
                rise = network.elevation_m - of_neighbours(network.elevation_m, among)
                summit = (rise > _SUMMIT_RISE_M) & (
                    network.mean_ms > _SUMMIT_EXCESS * of_neighbours(network.mean_ms, among)
                )
    among = ~summit if (~summit).sum() > 3 else everyone
    excess = np.log(network.mean_ms / of_neighbours(network.mean_ms, among))
    limit = max(_ODD_DEVIATIONS * 1.4826 * np.median(np.abs(excess[among])), np.log(_ODD_RATIO))
    return summit, ~summit & (np.abs(excess) > limit)
