"""The curves of a station's selected model: of its whole record, and without the cyclones that a map counts."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.common.curve import HazardCurve
from windclimate.common.notes import Note, warning
from windclimate.common.return_periods import curve_periods
from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.maxima.joined import used_maxima
from windclimate.stations.maxima.non_cyclone import without_cyclones
from windclimate.stations.models import StationModels, fit_models
from windclimate.stations.quality.surroundings import CycloneWindow


@dataclass(frozen=True)
class ModelCurve:
    model: str
    curve: HazardCurve


@dataclass(frozen=True)
class Curves:
    records: list[AnnualMaxima]
    non_cyclone_records: list[AnnualMaxima]
    selected: ModelCurve | None
    non_cyclone: ModelCurve | None = None  # None where cyclones change nothing, or leave too few years
    notes: list[Note] = field(default_factory=list)


def curves_of(
    station: Station,
    records: list[AnnualMaxima],
    models: StationModels,
    analysis: Analysis,
    cyclones: Sequence[CycloneWindow],
) -> Curves:
    """`cyclones` are the passages that a map's track model counts, and that must not be counted twice."""
    periods = curve_periods(analysis.return_periods)
    non_cyclone_records = [without_cyclones(record, cyclones) for record in records] if cyclones else records
    if models.selected is None:
        return Curves(records, non_cyclone_records, None)
    selected = ModelCurve(models.selected.model, models.selected.curve_at(periods))
    if not cyclones or not _cyclones_matter(selected.model, models.maxima_ms, non_cyclone_records):
        return Curves(records, non_cyclone_records, selected)
    refit = fit_models(station, non_cyclone_records, np.array(analysis.return_periods, float)).selected
    non_cyclone = ModelCurve(refit.model, refit.curve_at(periods)) if refit else None
    return Curves(records, non_cyclone_records, selected, non_cyclone, _non_cyclone_warnings(selected, non_cyclone))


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
