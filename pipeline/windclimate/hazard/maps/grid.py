"""A map's grid, the outline that clips it, and its isotachs."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import contourpy
import numpy as np
import shapely

from windclimate.catalog.model import Map
from windclimate.common.arrays import Bools, Floats
from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile

_STEPS_KMH = (1, 2, 5, 10, 20, 50)
_MOST_ISOTACHS = 17


@dataclass(frozen=True)
class Grid:
    """Nodes run from the south-west corner, west to east and then northward."""

    latitudes: Floats
    longitudes: Floats

    @classmethod
    def of(cls, settings: Map) -> "Grid":
        west, south, east, north = settings.bounds
        step = settings.resolution_deg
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


def inside_outline(path: Path, label: str, latitude: Floats, longitude: Floats) -> Bools:
    try:
        text = TextFile(path, label).read()
        json.loads(text)
        outline = shapely.union_all(shapely.make_valid(shapely.get_parts(shapely.from_geojson(text))))
    except (json.JSONDecodeError, shapely.errors.GEOSException) as error:
        line = getattr(error, "lineno", None)
        raise bad_input(label, line, f"this is not GeoJSON ({error})", "Save the outline as GeoJSON.") from None
    if not outline.area or np.abs(outline.bounds).max() > 360:
        raise bad_input(label, None, "the outline has no polygon in degrees", "Save it as polygons in WGS 84.")
    shapely.prepare(outline)
    return np.asarray(shapely.intersects_xy(outline, longitude, latitude))
