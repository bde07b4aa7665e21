"""One station's way from records to fits, as table rows."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.common.arrays import Floats
from windclimate.common.notes import Note, say, warning
from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.extremes.fitted import USUAL_MAXIMUM_MS, Fitted
from windclimate.extremes.selection import DEFAULT_MODEL, select
from windclimate.records.series import Origin, Series
from windclimate.stations.maxima.annual import AnnualMaxima, annual_maxima
from windclimate.stations.maxima.homogeneity import homogeneity_warnings
from windclimate.stations.maxima.non_cyclone import Window, without_cyclones
from windclimate.stations.models import add_fits, curve_columns, fit_models
from windclimate.stations.quality.control import check
from windclimate.stations.rows import add_maxima, add_quality, used_maxima
from windclimate.stations.standardise.factors import GustCurve
from windclimate.stations.standardise.reference import reference_speeds
from windclimate.warehouse.tables import Tables

POOR_FIT = 0.05


@dataclass(frozen=True)
class Outcome:
    status: str
    reason: str


def analyse_extremes(
    station: Station,
    origins: list[Origin],
    analysis: Analysis,
    tables: Tables,
    gust_curve: GustCurve | None = None,
    cyclones: list[Window] | None = None,
) -> Outcome:
    records = station_maxima(station, origins, analysis, gust_curve)
    notes = [note for origin in origins for note in origin.record.notes]
    notes += [note for record in records for note in record.reference.notes]
    by_year = used_maxima(records)
    years, maxima = np.array(list(by_year), int), np.array(list(by_year.values()))
    periods = np.array(analysis.return_periods, float)
    fits = fit_models(station, records, maxima, periods, tables)
    selected, reason = select(fits, station.model)

    calmer = [without_cyclones(record, cyclones) for record in records] if cyclones else records
    add_maxima(tables, station.id, records, calmer)
    notes += add_quality(tables, station, records, selected)
    add_fits(tables, station.id, fits, selected, analysis.return_periods)
    tables.note(
        station.id, [*notes, *homogeneity_warnings(years, maxima), *_doubts(station, fits, selected, maxima.tolist())]
    )
    if selected and cyclones and (used_maxima(calmer) != by_year or selected.model not in ANNUAL_MODELS):
        _add_non_cyclone_curve(station, calmer, selected, periods, tables)
    if selected:
        return Outcome("ok", reason)
    if not any(np.isfinite(record.reference.speed_ms).any() for record in records):
        return Outcome("no-wind", say("the files hold no usable wind speed"))
    return Outcome(fits[DEFAULT_MODEL].status, reason)


def _add_non_cyclone_curve(
    station: Station, records: list[AnnualMaxima], whole: Fitted, periods: Floats, tables: Tables
) -> None:
    """Fit and select again on `records` without the cyclones, which a map's track model counts."""
    maxima = np.array(list(used_maxima(records).values()))
    fit, _ = select(fit_models(station, records, maxima, periods, Tables()), station.model)
    if fit is None:
        note = warning("Too few years remain without cyclones, so the record is used whole and they count twice.")
        tables.note(station.id, [note])
        return
    if fit.model != whole.model:
        note = warning(
            "Without its cyclones the record takes the model {model}, in place of {whole}.",
            model=fit.model,
            whole=whole.model,
        )
        tables.note(station.id, [note])
    tables.add("non_cyclone_curves", station_id=station.id, model=fit.model, **curve_columns(fit, periods))


def station_maxima(
    station: Station, origins: list[Origin], analysis: Analysis, gust_curve: GustCurve | None = None
) -> list[AnnualMaxima]:
    """The maxima of the station's time series, then those of its tables of maxima, where it has each."""
    records = []
    for kind in ("series", "annual"):
        if own := [origin for origin in origins if origin.record.kind == kind and len(origin.record.data["time"])]:
            checked = check(Series.join(own, analysis.season_start_month), station.review)
            records.append(
                annual_maxima(reference_speeds(checked, station, analysis, gust_curve), analysis.min_coverage)
            )
    return records


def _doubts(station: Station, fits: dict[str, Fitted], selected: Fitted | None, maxima_ms: list[float]) -> list[Note]:
    notes = []
    if station.model not in (None, "regional") and (selected is None or selected.model != station.model):
        reason = fits[station.model].reason if station.model in fits else say("nothing tells kinds of storm apart")
        notes.append(warning("The catalog's model {model} was not used: {reason}.", model=station.model, reason=reason))
    if selected and selected.p_value is not None and selected.p_value < POOR_FIT:
        notes.append(
            warning(
                "{model} fits poorly (p = {p}). Compare the other models, and look for a break or a mix of storms.",
                model=selected.model,
                p=f"{selected.p_value:.3f}",
            )
        )
    if maxima_ms and selected and not USUAL_MAXIMUM_MS[0] <= np.median(maxima_ms) <= USUAL_MAXIMUM_MS[1]:
        typical = f"{np.median(maxima_ms):.1f}"
        notes.append(
            warning("A usual year's maximum is {speed} m/s, which is rare on Earth. Check the units.", speed=typical)
        )
    return notes
