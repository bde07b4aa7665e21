"""Annual maxima without the tropical cyclones, which the track model counts."""

import numpy as np

from windclimate.arrays import Floats
from windclimate.maxima.annual import AnnualMaxima, largest_rows

Window = tuple[np.datetime64, np.datetime64, float]  # start, end, and modelled gust

_MARGIN = np.timedelta64(12, "h")  # the station's clock may not be UTC
_EXPLAINS = 2 / 3


def without_cyclones(record: AnnualMaxima, windows: list[Window]) -> Floats:
    """Each year's largest gust outside the windows; NaN where the record cannot tell.

    A maximum without a date is taken for a cyclone's if one passed that year with a modelled gust of two thirds of it.
    """
    series, speed = record.reference.series, record.reference.speed_ms.copy()
    time = series.data["time"]
    undated = series.annual & (time == time.astype("datetime64[Y]"))
    longest_step = np.timedelta64(int(series.step_s.max()), "s")
    for start, end, gust_ms in windows:
        first, last = np.searchsorted(time, [start - _MARGIN - longest_step, end + _MARGIN])
        speed[first:last][~undated[first:last]] = np.nan
        if series.annual:
            speed[
                undated
                & (time.astype("datetime64[Y]") == start.astype("datetime64[Y]"))
                & (gust_ms >= _EXPLAINS * speed)
            ] = np.nan
    rows = largest_rows(speed, series.years, record.years)
    return np.where(rows >= 0, speed[rows], np.nan)
