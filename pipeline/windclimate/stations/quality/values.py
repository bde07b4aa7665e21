"""Rules that judge single values. Only evidence rejects one; a value that is merely surprising is flagged and kept."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Bools, runs
from windclimate.common.notes import say
from windclimate.records.record import AT_LEAST, HIGHEST_POSSIBLE_MS, SENTINEL, SUSPECT, WRONG
from windclimate.records.series import Series
from windclimate.stations.quality.finding import QUANTITIES, Finding, Quantity

ROUNDING_MS = 1.0  # gusts and means are often rounded differently
SAME_VALUE_MS = 0.05  # two copies of a value differ by this much if one was rounded to 0.1 m/s
REMARK_RATIO = 1.3  # a margin, so that only a plain contradiction rejects
OUTLIER_OVER_MEDIAN = 1.75  # about a 1,000-year speed, where maxima scatter by 15 %
OUTLIER_LEAST_YEARS = 5  # fewer have no usual maximum


def not_speeds(series: Series) -> Iterator[Finding]:
    """Codes for missing data; and speeds that are negative, above any on record, or a year's maximum of zero."""
    for quantity in QUANTITIES:
        speed_ms = series.data[f"{quantity}_ms"]
        sentinel = series.data[f"{quantity}_code"] == SENTINEL
        yield Finding(
            "sentinel", "rejected", quantity, np.flatnonzero(sentinel), say("a code for missing data"), certain=True
        )

        impossible = (speed_ms < 0) | (speed_ms > HIGHEST_POSSIBLE_MS[quantity])
        if series.annual:
            impossible |= speed_ms == 0
        rows = np.flatnonzero(impossible & ~sentinel)
        yield Finding("impossible", "rejected", quantity, rows, say("no wind has this speed"), certain=True)


def is_speed(series: Series, quantity: Quantity) -> Bools:
    """The rows of a time series that have a value, and one that `not_speeds` lets through."""
    speed_ms = series.data[f"{quantity}_ms"]
    is_possible = (speed_ms >= 0) & (speed_ms <= HIGHEST_POSSIBLE_MS[quantity])
    return np.asarray(is_possible & (series.data[f"{quantity}_code"] != SENTINEL))


def provider_flags(series: Series) -> Iterator[Finding]:
    """What the provider marks as wrong is rejected, and what it marks as suspect is flagged."""
    for quantity in QUANTITIES:
        code = series.data[f"{quantity}_code"]
        present = ~np.isnan(series.data[f"{quantity}_ms"])
        wrong = np.flatnonzero(present & (code == WRONG))
        suspect = np.flatnonzero(present & (code == SUSPECT))
        yield Finding("provider-flag", "rejected", quantity, wrong, say("the provider marks it as wrong"), certain=True)
        yield Finding("provider-flag", "flagged", quantity, suspect, say("the provider marks it as suspect"))


def lower_bounds(series: Series) -> Iterator[Finding]:
    """A speed written as "this or more". It is kept, since the wind was at least that strong."""
    for quantity in QUANTITIES:
        is_bound = (series.data[f"{quantity}_code"] == AT_LEAST) & ~np.isnan(series.data[f"{quantity}_ms"])
        detail = say("a lower bound: the true speed was this or more")
        yield Finding("lower-bound", "flagged", quantity, np.flatnonzero(is_bound), detail)


def against_remarks(series: Series) -> Iterator[Finding]:
    """A speed over 1.3 times the peak in the report's own text, plus rounding, was wrongly coded."""
    limit_ms = REMARK_RATIO * series.data["remark_ms"] + ROUNDING_MS
    for quantity in QUANTITIES:
        rows = np.flatnonzero(series.data[f"{quantity}_ms"] > limit_ms)
        detail = say("the report's own text gives a much lower peak")
        yield Finding("against-remark", "rejected", quantity, rows, detail, certain=True)


def gust_below_mean(series: Series) -> Iterator[Finding]:
    """A gust under its mean by more than rounding. One of the two is wrong, and nothing tells which."""
    is_below = series.data["gust_ms"] < series.data["mean_ms"] - ROUNDING_MS
    rows = np.flatnonzero(is_below & (series.data["gust_code"] != AT_LEAST))
    yield Finding("gust-below-mean", "flagged", "gust", rows, say("the gust is lower than the mean beside it"))


def conflicting_duplicates(series: Series) -> Iterator[Finding]:
    """Two values for one time. The larger counts, as it would in any maximum."""
    if series.annual or not (np.diff(series.seconds) == 0).any():
        return
    starts, ends = runs(series.seconds)
    file = series.per_row(np.unique([origin.file for origin in series.origins], return_inverse=True)[1].tolist())
    # An airport file holds several kinds of report, and several gust groups, for one time.
    one_airport_file = series.sparse_gusts[starts] & (file[starts] == file[ends - 1])
    for quantity in QUANTITIES:
        speed_ms = series.data[f"{quantity}_ms"]
        spread_ms = np.fmax.reduceat(speed_ms, starts) - np.fmin.reduceat(speed_ms, starts)
        conflicting = (spread_ms > SAME_VALUE_MS) & ~one_airport_file
        rows = np.flatnonzero(np.repeat(conflicting, ends - starts) & ~np.isnan(speed_ms))
        detail = say("another row gives another value for this time")
        yield Finding("conflicting-duplicate", "flagged", quantity, rows, detail)


def outliers(series: Series) -> Iterator[Finding]:
    """A year's largest gust, or largest mean without one, over 1.75 times the median year's.

    It may well be the design storm, so it is kept.
    """
    starts, ends = runs(series.years)
    for quantity in QUANTITIES:
        speed_ms = series.data[f"{quantity}_ms"]
        maxima_ms = np.fmax.reduceat(speed_ms, starts)
        known_ms = maxima_ms[~np.isnan(maxima_ms)]
        if len(known_ms) < OUTLIER_LEAST_YEARS:
            continue
        outlying = maxima_ms > OUTLIER_OVER_MEDIAN * np.median(known_ms)
        if not outlying.any():
            continue
        outliers_ms = np.where(outlying, maxima_ms, np.nan)
        rows = np.flatnonzero(speed_ms == np.repeat(outliers_ms, ends - starts))
        if quantity == "mean":
            has_gust = series.data["gust_ms"][rows] > 0
            rows = rows[~has_gust]
        yield Finding("outlier", "flagged", quantity, rows, say("far above the maxima of other years"))
