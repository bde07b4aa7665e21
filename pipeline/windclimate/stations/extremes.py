"""A station's extremes: check its records, standardise them, take their maxima, and fit them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.common.arrays import Floats
from windclimate.common.curve import HazardCurve
from windclimate.common.notes import Note, say, warning
from windclimate.common.return_periods import curve_periods
from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.extremes.selection import DEFAULT_MODEL
from windclimate.records.series import Origin, Series
from windclimate.stations import warnings
from windclimate.stations.flags import Flag, flags_of
from windclimate.stations.maxima.annual import AnnualMaxima, annual_maxima
from windclimate.stations.maxima.directions import directional_factors
from windclimate.stations.maxima.homogeneity import homogeneity_warnings
from windclimate.stations.maxima.joined import used_maxima
from windclimate.stations.maxima.non_cyclone import CycloneWindow, without_cyclones
from windclimate.stations.models import StationModels, fit_models
from windclimate.stations.quality.control import check
from windclimate.stations.standardise.factors import GustCurve
from windclimate.stations.standardise.reference import reference_speeds


@dataclass(frozen=True)
class ModelCurve:
    model: str
    curve: HazardCurve


@dataclass(frozen=True)
class StationExtremes:
    status: str  # ok, no-wind, or the default model's status
    reason: str
    records: list[AnnualMaxima]
    non_cyclone_records: list[AnnualMaxima]  # the same records, without the cyclones that a map counts
    models: StationModels
    selected: ModelCurve | None
    non_cyclone: ModelCurve | None  # None where cyclones change nothing, or leave too few years
    direction_factors: Floats | None
    flags: list[Flag]
    notes: list[Note]


def analyse_extremes(
    station: Station,
    origins: list[Origin],
    analysis: Analysis,
    gust_curve: GustCurve | None = None,
    cyclones: Sequence[CycloneWindow] = (),
) -> StationExtremes:
    """`cyclones` are the passages that a map's track model counts, and that must not be counted twice."""
    published = np.array(analysis.return_periods, float)
    periods = curve_periods(analysis.return_periods)
    records = station_maxima(station, origins, analysis, gust_curve)
    models = fit_models(station, records, published)
    flags_by_record = [flags_of(record, models) for record in records]
    notes = [note for origin in origins for note in origin.record.notes]
    notes += [note for record in records for note in record.reference.notes]
    notes += _warnings(station, records, flags_by_record, models)

    selected = non_cyclone = None
    non_cyclone_records = [without_cyclones(record, list(cyclones)) for record in records] if cyclones else records
    if models.selected:
        selected = ModelCurve(models.selected.model, models.selected.curve_at(periods))
    if selected and cyclones and _cyclones_matter(selected.model, models.maxima_ms, non_cyclone_records):
        if refit := fit_models(station, non_cyclone_records, published).selected:
            non_cyclone = ModelCurve(refit.model, refit.curve_at(periods))
        notes += _non_cyclone_warnings(selected, non_cyclone)

    status, reason = _status(records, models)
    return StationExtremes(
        status=status,
        reason=reason,
        records=records,
        non_cyclone_records=non_cyclone_records,
        models=models,
        selected=selected,
        non_cyclone=non_cyclone,
        direction_factors=directional_factors(records[0]) if models.storms else None,
        flags=[flag for flags in flags_by_record for flag in flags],
        notes=notes,
    )


def station_maxima(
    station: Station, origins: list[Origin], analysis: Analysis, gust_curve: GustCurve | None = None
) -> list[AnnualMaxima]:
    """The maxima of the station's time series, then those of its tables of maxima, where it has each."""
    records = []
    for kind in ("series", "annual"):
        of_kind = [origin for origin in origins if origin.record.kind == kind and len(origin.record.data["time"])]
        if of_kind:
            checked = check(Series.join(of_kind, analysis.season_start_month), station.review)
            reference = reference_speeds(checked, station, analysis, gust_curve)
            records.append(annual_maxima(reference, analysis.min_coverage))
    return records


def _warnings(
    station: Station, records: list[AnnualMaxima], flags_by_record: list[list[Flag]], models: StationModels
) -> list[Note]:
    notes: list[Note] = []
    for record, flags in zip(records, flags_by_record, strict=True):
        for flag in flags:
            notes += warnings.of_flag(flag)
        notes += warnings.maxima_that_are_lower_bounds(record)
        notes += warnings.large_years_left_out(record, models.maxima_ms)
    notes += warnings.entries_without_effect(station, records)
    notes += homogeneity_warnings(np.array(list(models.maxima_ms), int), np.array(list(models.maxima_ms.values())))
    notes += warnings.model_not_used(station, models)
    notes += warnings.poor_fit(models)
    notes += warnings.unlikely_units(models)
    return notes


def _cyclones_matter(model: str, maxima_ms: dict[int, float], non_cyclone_records: list[AnnualMaxima]) -> bool:
    """A model of annual maxima changes only if a cyclone brought one. A model of storms may change with any."""
    return model not in ANNUAL_MODELS or used_maxima(non_cyclone_records) != maxima_ms


def _non_cyclone_warnings(selected: ModelCurve, non_cyclone: ModelCurve | None) -> list[Note]:
    if non_cyclone is None:
        return [warning("Too few years remain without cyclones, so the record is used whole and they count twice.")]
    if non_cyclone.model != selected.model:
        note = warning(
            "Without its cyclones the record takes the model {model}, in place of {whole}.",
            model=non_cyclone.model,
            whole=selected.model,
        )
        return [note]
    return []


def _status(records: list[AnnualMaxima], models: StationModels) -> tuple[str, str]:
    if models.selected:
        return "ok", models.reason
    if not any(np.isfinite(record.reference.speed_ms).any() for record in records):
        return "no-wind", say("the files hold no usable wind speed")
    return models.fits[DEFAULT_MODEL].status, models.reason
