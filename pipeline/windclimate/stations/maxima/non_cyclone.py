"""Annual maxima without the tropical cyclones, which the track model counts."""

from dataclasses import replace

import numpy as np

from windclimate.stations.maxima.annual import AnnualMaxima, largest_rows

Window = tuple[np.datetime64, np.datetime64, float]  # start, end, and modelled gust

_MARGIN = np.timedelta64(12, "h")  # the station's clock may not be UTC
_EXPLAINS = 2 / 3


def without_cyclones(record: AnnualMaxima, windows: list[Window]) -> AnnualMaxima:
    """The record outside the windows. A year is lost where the record cannot tell its largest other gust.

    A maximum without a date is taken for a cyclone's if one passed that year with a modelled gust of two thirds of it.
    """
    series, speed = record.reference.series, record.reference.speed_ms.copy()
    time, undated = series.data["time"], series.undated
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
    reasons = [reason or ("cyclone" if row < 0 else None) for reason, row in zip(record.reasons, rows, strict=True)]
    return replace(record, reference=replace(record.reference, speed_ms=speed), rows=rows, reasons=reasons)
