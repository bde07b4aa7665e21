"""Mexico's cyclone map through `refresh`, its landfalls against the record, and its cities against official speeds."""

import tempfile
from importlib.resources import files

import numpy as np
import pandas as pd
from harness import refresh

from landfalls import landfall_counts, real_storms
from support import DATA, MEXICO, places, write
from windclimate import open_warehouse
from windclimate.records.tables.vocabulary import plain

# The official tables' cities within about 50 km of the sea.
COASTAL = (
    "acapulco campeche cancun guaymas la-paz manzanillo mazatlan merida "
    "progreso puerto-vallarta salina-cruz tampico tapachula tepic"
)
cities = pd.read_csv(files("windclimate.refresh.starters") / "mexico-places.csv").set_index("id").loc[COASTAL.split()]
cities = [
    *cities[["latitude", "longitude"]].itertuples(),
    ("puerto-cortes", 24.48, -111.82),
    ("soto-la-marina", 23.77, -98.21),
]

with tempfile.TemporaryDirectory() as folder:
    write(folder, {"raw_data/catalog.toml": MEXICO + places(cities)})
    print("refresh at 0.1 degree: {:.0f} s, {:.0f} MB".format(*refresh(folder)))
    speeds = open_warehouse(f"{folder}/warehouse").table("design_speeds").query("averaging_s == 3")

for basin, counts in landfall_counts(real_storms()).items():
    print(basin, "landfalls of 34, 64, 96 kt, and mean kt; real then synthetic:", np.round(counts, 1).tolist())

official = pd.concat(map(pd.read_csv, sorted((DATA / "mx-official").iterdir())))
official.index = [plain(city).replace(" ", "-") for city in official.city]
table = speeds.pivot(index="site_id", columns="return_period_yr", values="speed_kmh")[[50, 200]].join(
    official[["v50_kmh", "v200_kmh"]]
)
table["V50 %"], table["V200 %"] = 100 * (table[50] / table.v50_kmh - 1), 100 * (table[200] / table.v200_kmh - 1)
print(table.round(0).to_string())
