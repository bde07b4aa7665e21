"""Sites and stations as a map sees them."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from windclimate.common.arrays import Array, Floats
from windclimate.common.geography.land import inland_km
from windclimate.common.geography.sphere import position_km
from windclimate.common.return_periods import reduced_variate
from windclimate.extremes.laws import EULER


@dataclass(frozen=True)
class Sites:
    position_km: Floats  # Earth-centred, in a row for each site
    inland_km: Floats
    elevation_m: Floats  # NaN where unknown

    @classmethod
    def at(cls, latitude: Floats, longitude: Floats, elevation_m: Floats | None = None) -> "Sites":
        if elevation_m is None:
            elevation_m = np.full(len(latitude), np.nan)
        return cls(position_km(latitude, longitude), inland_km(latitude, longitude), elevation_m)

    def __getitem__(self, rows: Array | slice) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[rows] for field in fields(self)})

    def __len__(self) -> int:
        return len(self.position_km)


@dataclass(frozen=True)
class Network(Sites):
    """Each station's Gumbel law, as its mean annual maximum and its scale over that mean."""

    mean_ms: Floats
    dispersion: Floats
    years: Floats

    @property
    def v50_ms(self) -> Floats:
        """mean (1 + dispersion (y - 0.5772)), where y is the reduced variate of 50 years."""
        return self.mean_ms * (1 + self.dispersion * (reduced_variate(np.array(50.0)) - EULER))
