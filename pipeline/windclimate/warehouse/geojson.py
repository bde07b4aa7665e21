"""The isotachs in the forms that geographic tools open."""

import json
from pathlib import Path

import pandas as pd

# Without a "crs", GeoParquet means longitude and latitude on WGS 84.
GEOPARQUET = json.dumps(
    {
        "version": "1.0.0",
        "primary_column": "geometry",
        "columns": {"geometry": {"encoding": "WKB", "geometry_types": ["MultiLineString"]}},
    }
)


def write_geojson(isotachs: pd.DataFrame, path: Path) -> None:
    import shapely

    features = [
        {"type": "Feature", "geometry": shapely.from_wkb(row.pop("geometry")).__geo_interface__, "properties": row}
        for row in isotachs.to_dict("records")
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
