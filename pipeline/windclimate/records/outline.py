"""The outline that clips a map, from GeoJSON."""

import json
from pathlib import Path

import numpy as np
import shapely

from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile


def read_outline(path: Path, label: str) -> shapely.Geometry:
    """The union of the file's polygons, in degrees of longitude and latitude."""
    try:
        text = TextFile(path, label).read()
        json.loads(text)  # its errors have a line, and shapely's do not
        polygons = shapely.get_parts(shapely.from_geojson(text))
        outline = shapely.union_all(shapely.make_valid(polygons))
    except (json.JSONDecodeError, shapely.errors.GEOSException) as error:
        line = getattr(error, "lineno", None)
        raise bad_input(label, line, f"this is not GeoJSON ({error})", "Save the outline as GeoJSON.") from None
    if not outline.area or np.abs(outline.bounds).max() > 360:
        raise bad_input(label, None, "the outline has no polygon in degrees", "Save it as polygons in WGS 84.")
    return outline
