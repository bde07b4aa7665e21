"""Every model that a station's records allow, and the one that gives its design speeds."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Event, Station
from windclimate.common.arrays import Floats
from windclimate.common.notes import say
from windclimate.extremes.annual import ANNUAL_MODELS, fit_annual
from windclimate.extremes.fitted import Fitted
from windclimate.extremes.mixed import StormKindFit, fit_mixed, kind_from_maxima, kind_from_storms
from windclimate.extremes.peaks import Storms, fit_peaks
from windclimate.extremes.selection import select
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.maxima.joined import used_maxima
from windclimate.stations.maxima.storm_kinds import kinds_of
from windclimate.stations.maxima.storms import has_storms, separation_of, storms_of

PEAK_MODELS = ("gpd-pot", "ximis")
LEAST_SHARE_OF_YEARS = 0.9  # kinds of storm come from one record, which must hold this share of the station's years


@dataclass(frozen=True)
class StationModels:
    maxima_ms: dict[int, float]  # the years that are fitted
    storms: Storms | None  # None without a time series of a value a day or more
    storm_kinds: dict[str, StormKindFit]  # empty if nothing tells two kinds apart
    fits: dict[str, Fitted]
    selected: Fitted | None
    reason: str  # why that one, or why none


def fit_models(station: Station, records: list[AnnualMaxima], return_periods: Floats) -> StationModels:
    """`records` holds the station's time series first, if it has one."""
    maxima_ms = used_maxima(records)
    sample_ms = np.array(list(maxima_ms.values()))
    fits = {name: fit_annual(name, sample_ms, return_periods, with_p_value=True) for name in ANNUAL_MODELS}

    storms = storms_of(records[0]) if records and has_storms(records[0]) else None
    for name in PEAK_MODELS:
        if storms is None:
            fits[name] = Fitted(name, 0, "too-short", say("it needs a time series with a value a day or more"))
        else:
            fits[name] = fit_peaks(name, storms, station.threshold_ms, return_periods)

    storm_kinds: dict[str, StormKindFit] = {}
    longest = max(records, key=lambda record: record.used.sum(), default=None)
    if longest is not None and longest.used.sum() >= LEAST_SHARE_OF_YEARS * len(maxima_ms):
        storm_kinds = _fit_each_kind(longest, station.event)
        if storm_kinds:
            all_as_one = kind_from_storms("all", storms_of(longest)) if has_storms(longest) else None
            largest_ms = float(np.nanmax(longest.speed_ms))
            fits["mixed"] = fit_mixed(storm_kinds, return_periods, largest_ms, all_as_one)

    selected, reason = select(fits, station.model)
    return StationModels(maxima_ms, storms, storm_kinds, fits, selected, reason)


def _fit_each_kind(record: AnnualMaxima, events: list[Event]) -> dict[str, StormKindFit]:
    """From the kind's own storms in a time series, and else from the annual maxima that it brought."""
    has_wind = record.reference.speed_ms > 0
    rows_by_kind = {kind: rows for kind, rows in kinds_of(record, events).items() if (rows & has_wind).any()}
    if len(rows_by_kind) < 2:
        return {}
    parts = {}
    for kind, rows in rows_by_kind.items():
        if has_storms(record):
            parts[kind] = kind_from_storms(kind, storms_of(record, rows, separation_of(kind)))
        else:
            is_of_kind = rows[record.rows[record.used]]
            parts[kind] = kind_from_maxima(kind, record.speed_ms[record.used], is_of_kind)
    return parts
