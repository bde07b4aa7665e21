"""A site's design curve on its way to the tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windclimate.catalog.model import Catalog
from windclimate.common.arrays import Floats
from windclimate.extremes.risk import CURVE_PERIODS
from windclimate.warehouse.tables import Tables

LEVELS = ["speed_ms", "lower_ms", "upper_ms"]


@dataclass(frozen=True)
class Site:
    id: str
    kind: str
    latitude: float | None
    longitude: float | None
    model: str
    basis: str
    levels: Floats  # speed and bounds, at the curve's periods
    other_winds_govern: bool = False


def curve_periods(catalog: Catalog) -> Floats:
    return np.union1d(CURVE_PERIODS, catalog.analysis.return_periods)


def maxima_by_year(tables: Tables, whole: bool = False) -> pd.DataFrame:
    """The years that are used, with one column for each station; unless `whole`, without the cyclones of a map."""
    maxima = tables.table("annual_maxima")
    return maxima[maxima.used.astype(bool)].pivot(
        index="year", columns="station_id", values="gust_ms" if whole else "non_cyclone_ms"
    )
