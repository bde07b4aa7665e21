"""Where a mean stands in for a gust. The rules are the product's own.

A gust converted from a mean misses thunderstorms. So a mean stands in only where a source has no gusts at all, or
where it shows a storm that the year's gusts missed. It never replaces a reported gust, even a rejected one.
"""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Bools, Floats, run_lengths, runs
from windclimate.common.notes import Note, warning
from windclimate.records.record import SENTINEL
from windclimate.records.series import Series
from windclimate.stations.quality.control import Checked
from windclimate.stations.quality.values import ROUNDING_MS

LEAST_GUST_FACTOR = 1.25  # about that of the open sea, so a gust over land was at least this much of its mean
FROZEN_READINGS = 3  # equal means in a row


def rows_from_means(checked: Checked) -> Bools:
    """The rows whose reference speed comes from their mean. Rejected means are among them, and give none."""
    series = checked.clean
    reported = _gust_is_reported(checked)
    from_mean = _in_source_without_gusts(series, reported)
    lacks_gust = ~reported & ~from_mean & ~np.isnan(series.data["mean_ms"]) & ~_unchecked_mean(checked)
    if lacks_gust.any():
        from_mean |= _in_missed_storm(series, lacks_gust & ~_frozen_mean(series))
    return from_mean & ~np.isnan(checked.raw.data["mean_ms"])


def unused_storms(checked: Checked, from_mean: Bools) -> Iterator[Note]:
    """For each year, the largest mean that would have stood in for its gust, were it not an unchecked one."""
    series = checked.clean
    unchecked = _unchecked_mean(checked)
    if not unchecked.any():
        return
    mean_ms = series.data["mean_ms"]
    rows = np.flatnonzero(_in_missed_storm(series, unchecked & ~from_mean & ~_gust_is_reported(checked)))
    for year in np.unique(series.years[rows]):
        row = max(rows[series.years[rows] == year], key=lambda row: mean_ms[row])
        yield warning(
            "A mean of {speed} m/s on {day} ({file}) has no gust, and is not used. "
            "If it is real, that year's maximum is too low: accept that day.",
            speed=f"{mean_ms[row]:.1f}",
            day=series.data["time"][row].astype("datetime64[D]"),
            file=series.origins[series.data["origin"][row]].file,
        )


def _unchecked_mean(checked: Checked) -> Bools:
    """Of a provider that lets false means through, unless the engineer vouches for it."""
    series = checked.clean
    return np.asarray(series.per_row([origin.record.unchecked_means for origin in series.origins]) & ~checked.accepted)


def _gust_is_reported(checked: Checked) -> Bools:
    """A blank, a code for missing data or a negative gust is none.

    Nor is a zero beside a mean over 1 m/s: some files write a blank so.
    """
    raw = checked.raw.data
    zero_for_blank = (checked.clean.data["gust_ms"] == 0) & (checked.clean.data["mean_ms"] > ROUNDING_MS)
    return np.asarray((raw["gust_ms"] >= 0) & (raw["gust_code"] != SENTINEL) & ~zero_for_blank)


def _in_source_without_gusts(series: Series, reported: Bools) -> Bools:
    """Every mean stands in where no file of its source reports a gust at this station."""
    origins_with_gusts = np.flatnonzero(np.bincount(series.data["origin"][reported]))
    sources_with_gusts = {series.origins[index].source.id for index in origins_with_gusts}
    return series.per_row([origin.source.id not in sources_with_gusts for origin in series.origins])


def _frozen_mean(series: Series) -> Bools:
    """Three equal means in a row, from a logger that has lost its gusts, are a fault and no storm.

    Sparse records are exempt: their means are coarsely rounded, and repeat.
    """
    return ~series.sparse_gusts & (run_lengths(series.data["mean_ms"]) >= FROZEN_READINGS)


def _in_missed_storm(series: Series, candidates: Bools) -> Bools:
    """Of the sound means that lack a gust, those that show a stronger wind than any gust of their year."""
    starts, ends = runs(series.years)
    rows_per_year = ends - starts
    largest_gust_ms = np.fmax.reduceat(series.data["gust_ms"], starts)
    least_gust_ms = np.where(candidates, _least_gust_ms(series), np.nan)
    lost_by_logger = _logger_lost_the_storm(least_gust_ms, np.repeat(largest_gust_ms, rows_per_year))
    missed_years = _sparse_gusts_missed_the_year(np.fmax.reduceat(least_gust_ms, starts), largest_gust_ms)
    return candidates & np.where(series.sparse_gusts, np.repeat(missed_years, rows_per_year), lost_by_logger)


def _least_gust_ms(series: Series) -> Floats:
    """The least that a missing gust can have been.

    A sparse gust that is not reported was small, so only its mean is certain. One that a logger lost was not small.
    """
    return np.asarray(series.data["mean_ms"] * np.where(series.sparse_gusts, 1, LEAST_GUST_FACTOR))


def _logger_lost_the_storm(least_gust_ms: Floats, largest_gust_ms: Floats) -> Bools:
    """A logger's mean stands in if 1.25 times it is above the year's largest gust; never in a year without one."""
    return least_gust_ms > largest_gust_ms


def _sparse_gusts_missed_the_year(largest_missing_gust_ms: Floats, largest_gust_ms: Floats) -> Bools:
    """All of a year's sparse means that lack a gust stand in if one is above its largest gust, or if it has no gust.

    That year's gusts were not reported when they should have been, so no blank among them can be taken for a small one.
    """
    return largest_missing_gust_ms > np.nan_to_num(largest_gust_ms)
