"""A record's annual maxima as a Gumbel law that a few false ones cannot move: it is fitted to their quartiles."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Bools, Floats, runs
from windclimate.records.series import Series

LEAST_YEARS = 5  # fewer have no usual maximum
LEAST_SHARE_WATCHED = 0.5  # of the usual year's; a year with less has too low a maximum
LEAST_DISPERSION = 0.09  # scale over median: about the least that long records show, which a short one may understate
_ERROR_OF_SCALE = 1.2  # over the root of the years: relative, of a scale from quartiles
_MEDIAN_VARIATE, _QUARTILE_SPAN = 0.3665, 1.5725  # of the reduced Gumbel law


@dataclass(frozen=True)
class Climate:
    """NaN, where the record is too short."""

    usual_ms: float  # the median annual maximum
    scale_ms: float
    years: int

    def chance_of(self, speed_ms: Floats) -> Floats:
        """That so many years bring such a speed or more: 1 - exp(-years exp(-y)), where y is its reduced variate.

        The scale is taken one standard error high, since a short record may not have met its storms.
        """
        scale_ms = self.scale_ms * (1 + _ERROR_OF_SCALE / np.sqrt(max(self.years, 1)))
        variate = (speed_ms - self.usual_ms) / scale_ms + _MEDIAN_VARIATE
        return np.asarray(-np.expm1(-self.years * np.exp(-np.maximum(variate, -50))))


def climate_of(series: Series, speed_ms: Floats, of_kind: Bools | None = None) -> Climate:
    """Of one speed for each row; or of the rows `of_kind` alone."""
    starts, _ = runs(series.years)
    is_watched = ~np.isnan(speed_ms) | series.sparse_gusts
    watched_s = np.add.reduceat(is_watched * series.step_s, starts)
    maxima_ms = np.fmax.reduceat(speed_ms if of_kind is None else np.where(of_kind, speed_ms, np.nan), starts)
    has_wind = maxima_ms > 0
    if has_wind.any():
        has_wind &= watched_s >= LEAST_SHARE_WATCHED * np.median(watched_s[has_wind])
    if has_wind.sum() < LEAST_YEARS:
        return Climate(np.nan, np.nan, 0)
    lower_ms, usual_ms, upper_ms = np.quantile(maxima_ms[has_wind], [0.25, 0.5, 0.75]).tolist()
    return Climate(usual_ms, max((upper_ms - lower_ms) / _QUARTILE_SPAN, LEAST_DISPERSION * usual_ms), has_wind.sum())
