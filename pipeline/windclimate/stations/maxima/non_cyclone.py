"""Annual maxima without the tropical cyclones, which the track model counts. The rules are the product's own."""

from collections.abc import Sequence

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.records.series import Series
from windclimate.stations.maxima.annual import AnnualMaxima, without_rows
from windclimate.stations.quality.surroundings import CycloneWindow

_LEAST_MODELLED_SHARE = 2 / 3  # of a measured gust: the wind field errs by about a quarter


def without_cyclones(record: AnnualMaxima, windows: Sequence[CycloneWindow]) -> AnnualMaxima:
    """The record outside the windows. A year is lost where the record cannot tell its largest other gust."""
    series = record.reference.series
    speed_ms = record.reference.speed_ms
    in_cyclone = np.zeros(len(speed_ms), bool)
    longest_step_s = int(series.step_s.max())
    for window in windows:
        first, last = np.searchsorted(series.seconds, window.stamps_s(longest_step_s))
        in_cyclone[first:last] |= ~series.undated[first:last]
        if series.annual:
            in_cyclone |= _undated_maxima_of(window, series, speed_ms)
    return without_rows(record, in_cyclone, "cyclone")


def _undated_maxima_of(window: CycloneWindow, series: Series, speed_ms: Floats) -> Bools:
    """A maximum without a date is taken for a cyclone's if one passed that year with a modelled gust of 2/3 of it."""
    same_year = series.data["time"].astype("datetime64[Y]") == window.start.astype("datetime64[Y]")
    return np.asarray(series.undated & same_year & (window.gust_ms >= _LEAST_MODELLED_SHARE * speed_ms))
