"""A map's grid, the outline that clips it, and its isotachs."""

from collections.abc import Iterator
from dataclasses import dataclass

import contourpy
import numpy as np
import shapely

from windclimate.common.arrays import Bools, Floats

_STEPS_KMH = (1, 2, 5, 10, 20, 50)
_MOST_ISOTACHS = 17


@dataclass(frozen=True)
class Grid:
    """Nodes run from the south-west corner, west to east and then northward."""

    latitudes: Floats
    longitudes: Floats

    @classmethod
    def over(cls, bounds: tuple[float, float, float, float], step: float) -> "Grid":
        west, south, east, north = bounds
        return cls(
            *(
                (low + step * np.arange(int((high - low) / step + 1e-6) + 1)).round(9)
                for low, high in ((south, north), (west, east))
            )
        )

    @property
    def nodes(self) -> tuple[Floats, Floats]:
        return np.repeat(self.latitudes, len(self.longitudes)), np.tile(self.longitudes, len(self.latitudes))

    def isotachs(self, speed_kmh: Floats) -> Iterator[tuple[float, shapely.MultiLineString]]:
        """Lines of equal speed at round values; NaN nodes have none."""
        if np.isnan(speed_kmh).all():
            return
        field = np.ma.masked_invalid(speed_kmh.reshape(len(self.latitudes), -1))
        contours = contourpy.contour_generator(self.longitudes, self.latitudes, field, line_type="Separate")
        for level in round_levels(np.nanmin(speed_kmh), np.nanmax(speed_kmh)):
            if level > 0 and (
                lines := [np.round(np.asarray(line), 5) for line in contours.lines(level) if len(line) > 1]
            ):
                yield float(level), shapely.MultiLineString(lines)


def round_levels(least: float, most: float) -> Floats:
    step = next((step for step in _STEPS_KMH if (most - least) / step <= _MOST_ISOTACHS), 100)
    step = max(step, 5) if most - least >= 10 else step
    return np.arange(np.floor(least / step), np.ceil(most / step) + 1) * float(step)


def inside_outline(outline: shapely.Geometry, latitude: Floats, longitude: Floats) -> Bools:
    shapely.prepare(outline)
    return np.asarray(shapely.intersects_xy(outline, longitude, latitude))
