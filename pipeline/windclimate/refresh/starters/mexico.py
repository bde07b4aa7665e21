"""The catalog for Mexico's national map."""

import csv
from importlib.resources import files

_GHCNH = "https://www.ncei.noaa.gov/oa/global-historical-climatology-network/hourly"
_HURDAT = "https://www.nhc.noaa.gov/data/hurdat"
_CATALOG = f"""# Mexico's national map: NOAA's station archive, and both basins' hurricane tracks.
# These addresses have not been tried against NOAA's servers. The first refresh may fetch tens of gigabytes:
# raise the first of `years`, or remove the stations source for a map of cyclones alone.

[analysis]
language = "es"                  # or "en"

[[source]]
id = "hurdat"
format = "hurdat2"
# The National Hurricane Center renames both files with each season: see https://www.nhc.noaa.gov/data/#hurdat
urls = [
    "{_HURDAT}/hurdat2-1851-2024-040425.txt",
    "{_HURDAT}/hurdat2-nepac-1949-2024-031725.txt",
]

[[source]]
id = "stations"
format = "ghcnh"
stations = "{_GHCNH}/doc/ghcnh-station-list.csv"
station_prefix = "MX"
urls = ["{_GHCNH}/access/by-year/{{year}}/psv/GHCNh_{{station}}_{{year}}.psv"]
years = [1990]                   # to the present; a missing station-year is normal
# Heights, terrain and gust durations are unknown. The report lists them as assumptions.

[[map]]
id = "mexico"
bounds = [-118.5, 14.0, -86.0, 33.0]
resolution_deg = 0.1
cyclones = ["hurdat"]

# City centres, to about a kilometre.
"""


def mexico_files() -> dict[str, bytes]:
    entries = [_CATALOG]
    for row in csv.DictReader(
        files(__package__).joinpath("mexico-places.csv").read_text(encoding="utf-8").splitlines()
    ):
        lines = [f'{key} = "{value}"' if key in ("id", "name") else f"{key} = {value}" for key, value in row.items()]
        if row["id"] == "ciudad-de-mexico":
            lines.append('zones = { ntc-2004 = "I" }')
        entries.append("\n".join(["[[place]]", *lines, ""]))
    return {"catalog.toml": "\n".join(entries).encode()}
