"""How often the wind blew from each sector, by class of speed."""

import numpy as np

from windclimate.common.arrays import Floats, sector_of
from windclimate.records.series import Series

SECTORS = 12
CLASSES_FROM_MS = np.array([0.0, 3, 6, 10, 15])


def wind_rose(series: Series) -> Floats | None:
    """Shares of all observations, as measured: a row for each sector and a column for each class of speed.

    A first row holds calms and unknown directions. Speeds are the means, or the gusts if there are no means.
    A record without directions has no rose.
    """
    mean_ms = series.data["mean_ms"]
    speed_ms = series.data["gust_ms"] if np.isnan(mean_ms).all() else mean_ms
    observed = ~np.isnan(speed_ms)
    direction_deg = series.data["direction_deg"][observed]
    if np.isnan(direction_deg).all():
        return None
    row = sector_of(direction_deg, SECTORS) + 1
    column = np.searchsorted(CLASSES_FROM_MS, speed_ms[observed], side="right") - 1
    shape = (SECTORS + 1, len(CLASSES_FROM_MS))
    counts = np.bincount(row * shape[1] + column, minlength=shape[0] * shape[1])
    return np.asarray(counts.reshape(shape) / observed.sum())
