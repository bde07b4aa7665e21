"""Annual maxima without the tropical cyclones, which the track model counts. The rules are the product's own."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.records.series import Series
from windclimate.stations.maxima.annual import AnnualMaxima, largest_rows

_CLOCK_MARGIN = np.timedelta64(12, "h")  # the station's clock may not be UTC
_LEAST_MODELLED_SHARE = 2 / 3  # of a measured gust: the wind field errs by about a quarter


class CycloneWindow(NamedTuple):
    """A cyclone's passage by a station, in UTC."""

    start: np.datetime64
    end: np.datetime64
    gust_ms: float  # modelled


def without_cyclones(record: AnnualMaxima, windows: list[CycloneWindow]) -> AnnualMaxima:
    """The record outside the windows. A year is lost where the record cannot tell its largest other gust."""
    series = record.reference.series
    speed_ms = record.reference.speed_ms.copy()
    longest_step = np.timedelta64(int(series.step_s.max()), "s")  # a row stamped before a window may reach into it
    for window in windows:
        widened = [window.start - _CLOCK_MARGIN - longest_step, window.end + _CLOCK_MARGIN]
        first, last = np.searchsorted(series.data["time"], widened)
        dated = ~series.undated[first:last]
        speed_ms[first:last][dated] = np.nan
        if series.annual:
            speed_ms[_undated_maxima_of(window, series, speed_ms)] = np.nan

    rows = largest_rows(speed_ms, series.years, record.years)
    reasons = list(record.reasons)
    for year_index in np.flatnonzero(record.used & (rows < 0)):
        reasons[year_index] = "cyclone"
    return replace(record, reference=replace(record.reference, speed_ms=speed_ms), rows=rows, reasons=reasons)


def _undated_maxima_of(window: CycloneWindow, series: Series, speed_ms: Floats) -> Bools:
    """A maximum without a date is taken for a cyclone's if one passed that year with a modelled gust of 2/3 of it."""
    same_year = series.data["time"].astype("datetime64[Y]") == window.start.astype("datetime64[Y]")
    return np.asarray(series.undated & same_year & (window.gust_ms >= _LEAST_MODELLED_SHARE * speed_ms))
