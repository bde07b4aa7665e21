"""A synthetic network of known truth, for `init --demo`, the tests and the benchmarks."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import log_ndtr

from windclimate.common.arrays import Floats, seeded
from windclimate.common.geography.land import is_land
from windclimate.extremes.laws import laws, return_level

BOUNDS = (-104.0, 17.5, -96.0, 23.5)
LAST_YEAR = 2020
_SHARED = 0.3  # of a storm's strength that all stations feel
_LABEL = "# SYNTHETIC DATA, made by windclimate. Not for design.\n"
_CATALOG = f"""{_LABEL}
[[source]]
id = "synthetic"
files = ["stations/*.csv"]
stations = "stations.csv"
synthetic = true                 # marks every output
gust_s = 3
height_m = 10
roughness_m = 0.03

[[map]]
id = "synthetic-demo"
bounds = {list(BOUNDS)}   # west, south, east, north
resolution_deg = 0.1

[[place]]
id = "synthetic-site"
latitude = 20.6
longitude = -100.4
elevation_m = 1800
"""


def true_law(latitude: Floats, longitude: Floats) -> Floats:
    """The Gumbel law of annual maxima: it rises eastward, over a broad ridge in the north-west."""
    ridge = np.exp(-((latitude - 22) ** 2 + (longitude + 102.3) ** 2) / 4)
    location = 24 + 0.9 * (longitude + 100) + 6 * ridge
    return laws(location, 0.105 * location)


def true_speed_ms(latitude: Floats, longitude: Floats, return_period_yr: float) -> Floats:
    return return_level(true_law(latitude, longitude), np.array([return_period_yr]))[..., 0]


def network_files(count: int = 40, years: int = 40, daily: bool = False, seed: int = 0) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file: a catalog, a station list with the true V50, and the records."""
    west, south, east, north = BOUNDS
    latitude, longitude = seeded("places", seed).uniform((south, west), (north, east), (4 * count, 2)).round(3).T
    latitude, longitude = (values[is_land(latitude, longitude)][:count] for values in (latitude, longitude))
    ids = [f"synthetic-{number + 1:0{len(str(count))}}" for number in range(count)]
    listed = {"station_id": ids, "latitude": latitude, "longitude": longitude}
    listed |= {"region": np.where(longitude < -100, "synthetic-west", "synthetic-east")}
    listed |= {"true_v50_ms": true_speed_ms(latitude, longitude, 50).round(2)}
    yield "catalog.toml", _CATALOG.encode()
    yield "stations.csv", (_LABEL + pd.DataFrame(listed).to_csv(index=False, lineterminator="\n")).encode()
    first, after = (np.datetime64(str(year)) for year in (LAST_YEAR - years + 1, LAST_YEAR + 1))
    stamps = np.arange(first, after, dtype="datetime64[D]" if daily else "datetime64[Y]").astype(str).tolist()
    storms = seeded("storms", seed).normal(size=len(stamps))
    for station_id, (location, scale, _) in zip(ids, true_law(latitude, longitude), strict=True):
        normal = np.sqrt(_SHARED) * storms + np.sqrt(1 - _SHARED) * seeded(station_id, seed).normal(size=len(stamps))
        gusts = np.maximum(location - scale * np.log(-log_ndtr(normal) * len(stamps) / years), 0.3)
        rows = "".join([f"{stamp},{gust:.1f}\n" for stamp, gust in zip(stamps, gusts.tolist(), strict=True)])
        yield f"stations/{station_id}.csv", f"{_LABEL}{'date' if daily else 'year'},gust_ms\n{rows}".encode()
