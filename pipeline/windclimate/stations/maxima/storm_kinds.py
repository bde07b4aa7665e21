"""Which kind of storm each row belongs to, by the catalog's events and by reports of thunder."""

import numpy as np

from windclimate.catalog.model import Event
from windclimate.common.arrays import Bools, runs
from windclimate.records.series import Series
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.maxima.storms import separation_of

THUNDER_REACH_S = 3600  # a gust front runs ahead of its thunder
_LEAST_THUNDER_WATCH = 0.9  # share of years with weather reports: in the others, thunderstorms pass for other storms


def kinds_of(record: AnnualMaxima, events: list[Event]) -> dict[str, Bools]:
    """Rows by kind of storm; empty if nothing tells kinds apart.

    The first label that a row gets holds: the catalog's events in order, then thunder, then "other".
    """
    series = record.reference.series
    kinds: dict[str, Bools] = {}
    unlabelled = np.ones(len(series.seconds), bool)

    def label(kind: str, rows: Bools) -> None:
        kinds.setdefault(kind, np.zeros(len(rows), bool))
        kinds[kind] |= rows & unlabelled
        unlabelled[rows] = False

    for event in events:
        label(event.kind, _rows_of_event(event, record))
    if _thunder_is_reported(series):
        label("thunderstorm", _near_thunder(series))
        unlabelled[_in_daily_summary(series)] = False
    if kinds:
        label("other", unlabelled.copy())
    return kinds


def _rows_of_event(event: Event, record: AnnualMaxima) -> Bools:
    """In a time series, a year names the storm that brought its maximum: half a separation on either side of it."""
    series = record.reference.series
    if event.year is None or series.annual:
        return series.within(event)
    peak_rows = record.rows[(record.years == event.year) & (record.rows >= 0)]
    if not len(peak_rows):
        return np.zeros(len(series.seconds), bool)
    from_peak_s = np.abs(series.seconds - series.seconds[peak_rows[0]])
    return np.asarray(from_peak_s < separation_of(event.kind) / 2)


def _thunder_is_reported(series: Series) -> bool:
    """Thunder was heard at some time, and 90 % of the years have reports of the weather."""
    thunder = series.data["thunder"]
    if not (thunder == 1).any():
        return False
    years_with_reports = np.unique(series.years[thunder >= 0])
    year_starts, _ = runs(series.years)
    return len(years_with_reports) >= _LEAST_THUNDER_WATCH * len(year_starts)


def _near_thunder(series: Series) -> Bools:
    """The rows within an hour of a report of thunder, before or after."""
    heard_s = series.seconds[series.data["thunder"] == 1]
    heard_before_reach = np.searchsorted(heard_s, series.seconds - THUNDER_REACH_S, side="left")
    heard_by_end_of_reach = np.searchsorted(heard_s, series.seconds + THUNDER_REACH_S, side="right")
    return np.asarray(heard_by_end_of_reach > heard_before_reach)


def _in_daily_summary(series: Series) -> Bools:
    """Rows with no weather and no mean. They repeat a gust at a loose time, so away from thunder they have no kind."""
    return np.asarray((series.data["thunder"] < 0) & np.isnan(series.data["mean_ms"]))
