"""A clipped sensor or logger: one that cannot read above some speed, and so gives it for every stronger wind."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Floats, runs
from windclimate.common.notes import say
from windclimate.records.series import DAY_S, Series
from windclimate.stations.quality.finding import Finding, leading_quantity

CLIP_CHANCE = 2e-5  # so small because every year of every station is tested
TIES_TO_PROVE = 3  # days at the year's maximum
TIES_BESIDE_PROOF = 2  # enough where the year before or after proves the same limit
TAIL_DAYS = 30  # the windiest days under the maximum, which give the tail its scale
LEAST_TAIL_LEVELS = 3  # fewer distinct speeds do not show the step of rounding
DECIMALS = 2  # of m/s: a finer difference is left by converting units


def clipped(series: Series) -> Iterator[Finding]:
    """A year's maximum reached exactly on more days than its own tail and rounding can explain."""
    if series.annual:
        return
    quantity = leading_quantity(series)
    speed_ms = series.data[f"{quantity}_ms"]
    day_starts, _ = runs(series.seconds // DAY_S)
    daily_ms = np.fmax.reduceat(speed_ms, day_starts)
    known = ~np.isnan(daily_ms)
    if not known.any():
        return
    daily_ms = daily_ms[known]
    year_of_day = series.years[day_starts[known]]
    is_new = np.append(True, daily_ms[1:] != daily_ms[:-1])  # days in a row at one value may be a frozen logger's
    daily_ms, year_of_day = daily_ms[is_new], year_of_day[is_new]

    starts, ends = runs(year_of_day)
    maxima_ms = np.maximum.reduceat(daily_ms, starts)
    ties = np.add.reduceat(daily_ms == np.repeat(maxima_ms, ends - starts), starts, dtype=int)
    proven = np.zeros(len(starts), bool)
    for year_index in np.flatnonzero(ties >= TIES_TO_PROVE):
        proven[year_index] = _chance_of_ties(daily_ms[starts[year_index] : ends[year_index]]) < CLIP_CHANCE

    for year_index in np.flatnonzero(ties >= TIES_BESIDE_PROOF):
        limit_ms = maxima_ms[year_index]
        three_years = slice(max(year_index - 1, 0), year_index + 2)
        if (proven[three_years] & (maxima_ms[three_years] == limit_ms)).any():
            year = year_of_day[starts[year_index]]
            rows = np.flatnonzero((series.years == year) & (speed_ms == limit_ms))
            detail = say("the sensor or logger cannot read above this value")
            yield Finding("clipped", "flagged", quantity, rows, detail, period=True)


def _chance_of_ties(daily_ms: Floats) -> float:
    """The chance that an exponential tail puts its k largest values within one step of rounding.

    P = (1 - exp(-step / scale)) ** (k - 1), where the scale is the tail's mean excess over its least value.
    """
    descending_ms = np.sort(daily_ms)[::-1]
    ties = int((descending_ms == descending_ms[0]).sum())
    tail_ms = descending_ms[: ties + TAIL_DAYS]
    tail_levels_ms = np.unique(tail_ms.round(DECIMALS))
    if len(tail_levels_ms) < LEAST_TAIL_LEVELS:
        return 1.0
    # A thin tail skips levels, so its step is held to twice that of the whole year.
    tail_step_ms = np.median(np.diff(tail_levels_ms))
    year_step_ms = np.median(np.diff(np.unique(daily_ms.round(DECIMALS))))
    step_ms = min(tail_step_ms, 2 * year_step_ms)
    scale_ms = tail_ms.mean() - tail_ms[-1]
    chance_of_one_tie = -np.expm1(-step_ms / scale_ms)
    return float(chance_of_one_tie ** (ties - 1))
