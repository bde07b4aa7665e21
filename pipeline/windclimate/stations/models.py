"""Every model that a station's records allow, as fits and as table rows."""

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Floats, sector_centres
from windclimate.common.notes import say
from windclimate.extremes.annual import ANNUAL_MODELS, fit_annual
from windclimate.extremes.fitted import Fitted, levels_at
from windclimate.extremes.mixed import fit_mixed, part_from_maxima, part_from_storms
from windclimate.extremes.peaks import fit_peaks, threshold_scan
from windclimate.extremes.risk import CURVE_PERIODS
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.maxima.directions import SECTORS, directional_factors
from windclimate.stations.maxima.storms import has_storms, kinds_of, separation_of, storms_of
from windclimate.warehouse.tables import Tables

PEAK_MODELS = ("gpd-pot", "ximis")


def fit_models(
    station: Station, records: list[AnnualMaxima], maxima_ms: Floats, periods: Floats, tables: Tables
) -> dict[str, Fitted]:
    fits = {name: fit_annual(name, maxima_ms, periods, test=True) for name in ANNUAL_MODELS}
    if records and has_storms(records[0]):
        storms = storms_of(records[0])
        fits |= {name: fit_peaks(name, storms, station.threshold_ms, periods) for name in PEAK_MODELS}
        threshold, n, shape, margin = threshold_scan(storms).T
        bounds = {"shape_lower": shape - margin, "shape_upper": shape + margin}
        tables.add(
            "thresholds", station_id=station.id, threshold_ms=threshold, n=n.astype(int), shape_xi=shape, **bounds
        )
        if (factors := directional_factors(records[0])) is not None:
            tables.add("direction_factors", station_id=station.id, sector_deg=sector_centres(SECTORS), factor=factors)
    else:
        reason = say("it needs a time series with a value a day or more")
        fits |= {name: Fitted(name, 0, "too-short", reason) for name in PEAK_MODELS}
    # Kinds of storm come from one record, which must then hold nearly all of the station's years.
    if records and (longest := max(records, key=lambda record: record.used.sum())).used.sum() >= 0.9 * len(maxima_ms):
        fits |= _fit_kinds(station, longest, periods, tables)
    return fits


def _fit_kinds(station: Station, record: AnnualMaxima, periods: Floats, tables: Tables) -> dict[str, Fitted]:
    blew = record.reference.speed_ms > 0
    kinds = {kind: rows for kind, rows in kinds_of(record, station.event).items() if (rows & blew).any()}
    if len(kinds) < 2:
        return {}
    unmixed = None
    if has_storms(record):
        unmixed = part_from_storms("all", storms_of(record))
        parts = {
            kind: part_from_storms(kind, storms_of(record, rows, separation_of(kind))) for kind, rows in kinds.items()
        }
    else:
        maxima, at = record.speed_ms[record.used], record.rows[record.used]
        parts = {kind: part_from_maxima(kind, maxima, rows[at]) for kind, rows in kinds.items()}
    for kind, part in parts.items():
        location, scale = (None, None) if part.law is None else part.law[:2]
        tables.add("storm_kinds", station_id=station.id, kind=kind, n=part.n, location_ms=location, scale_ms=scale)
    return {"mixed": fit_mixed(parts, periods, float(np.nanmax(record.speed_ms)), unmixed)}


def add_fits(
    tables: Tables, station_id: str, fits: dict[str, Fitted], selected: Fitted | None, periods: list[int]
) -> None:
    location, scale, shape = np.array([fit.law for fit in fits.values()]).T
    tables.add(
        "fits",
        station_id=station_id,
        model=list(fits),
        location_ms=location,
        scale_ms=scale,
        shape_xi=shape,
        selected=[fit is selected for fit in fits.values()],
        **{
            name: [getattr(fit, name) for fit in fits.values()]
            for name in ("n", "status", "reason", "p_value", "threshold_ms")
        },
    )
    if good := {name: fit.levels for name, fit in fits.items() if fit.status == "ok" and fit.levels is not None}:
        models = [name for name in good for _ in periods]
        levels = level_columns(np.hstack(list(good.values())))
        tables.add("return_levels", station_id=station_id, model=models, return_period_yr=periods * len(good), **levels)
    if selected:
        tables.add("return_curves", site_id=station_id, **curve_columns(selected, np.array(periods)))


def curve_columns(fit: Fitted, published: Floats) -> dict[str, Floats]:
    periods = np.union1d(CURVE_PERIODS, published)
    return {"return_period_yr": periods, **level_columns(levels_at(fit, periods))}


def level_columns(levels: Floats) -> dict[str, Floats]:
    return dict(zip(("speed_ms", "lower_ms", "upper_ms"), levels, strict=True))
