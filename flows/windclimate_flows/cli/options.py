"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

CATALOG, WAREHOUSE = Path("raw_data/catalog.toml"), Path("warehouse")

CatalogOption = Annotated[Path, Option("--catalog", metavar="FILE", help="The catalog.")]
WarehouseOption = Annotated[Path, Option("--warehouse", metavar="DIR", help="The warehouse.")]
JsonOption = Annotated[bool, Option("--json", help="Print one JSON object.")]
SiteOption = Annotated[str | None, Option("--site", metavar="ID", help="A station, region or place.")]
UnitsOption = Annotated[str, Option("--units", metavar="U", help="m/s, km/h, kt, mph or '0.1 m/s'.")]
ExceedOption = Annotated[
    float | None, Option("--exceed", metavar="M/S", help="Also give this 3 s gust's return period and risk.")
]
LifeOption = Annotated[float, Option("--life", metavar="YEARS", help="The service life for that risk.")]
LatOption = Annotated[float | None, Option("--lat", metavar="Y", help="Degrees north, of a point on a map.")]
LonOption = Annotated[float | None, Option("--lon", metavar="X", help="Degrees east; negative in Mexico.")]
