"""One station's way from records to fits, as table rows."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.check import check
from windclimate.extremes.annual import ANNUAL_MODELS, fit_annual
from windclimate.extremes.fitted import Fitted, levels_at
from windclimate.extremes.selection import DEFAULT_MODEL, select
from windclimate.maxima.annual import AnnualMaxima, annual_maxima
from windclimate.maxima.homogeneity import homogeneity_warnings
from windclimate.maxima.reference import reference_speeds
from windclimate.notes import Note, say, warning
from windclimate.publish.tables import Tables
from windclimate.read.series import Origin, Series
from windclimate.stages.quality import add_maxima, add_quality, used_maxima

CURVE_PERIODS = np.array([1.02, 1.2, 2, 5, 10, 25, 50, 100, 200, 500, 1000])
USUAL_MAXIMUM_MS = (10.0, 50.0)


@dataclass(frozen=True)
class Outcome:
    status: str
    reason: str


def analyse_extremes(station: Station, origins: list[Origin], analysis: Analysis, tables: Tables) -> Outcome:
    records = station_maxima(station, origins, analysis)
    notes = [note for origin in origins for note in origin.record.notes]
    notes += [note for record in records for note in record.reference.notes]
    by_year = used_maxima(records)
    years, maxima = np.array(list(by_year), int), np.array(list(by_year.values()))
    periods = np.array(analysis.return_periods, float)
    fits = {name: fit_annual(name, maxima, periods) for name in ANNUAL_MODELS}
    selected, reason = select(fits, station.model)

    add_maxima(tables, station.id, records)
    notes += add_quality(tables, station, records, selected)
    _add_fits(tables, station.id, fits, selected, analysis.return_periods)
    if selected:
        speed, lower, upper = levels_at(selected, CURVE_PERIODS)
        tables.add(
            "return_curves",
            station_id=station.id,
            return_period_yr=CURVE_PERIODS,
            speed_ms=speed,
            lower_ms=lower,
            upper_ms=upper,
        )
    tables.note(
        station.id, [*notes, *homogeneity_warnings(years, maxima), *_doubts(station, fits, selected, maxima.tolist())]
    )
    if selected:
        return Outcome("ok", reason)
    if not any(np.isfinite(record.reference.speed_ms).any() for record in records):
        return Outcome("no-wind", say("the files hold no usable wind speed"))
    return Outcome(fits[DEFAULT_MODEL].status, reason)


def station_maxima(station: Station, origins: list[Origin], analysis: Analysis) -> list[AnnualMaxima]:
    """The maxima of the station's time series, then those of its tables of maxima, where it has each."""
    records = []
    for kind in ("series", "annual"):
        if own := [origin for origin in origins if origin.record.kind == kind and len(origin.record.data["time"])]:
            checked = check(Series.join(own, analysis.season_start_month), station.review)
            records.append(annual_maxima(reference_speeds(checked, station, analysis), analysis.min_coverage))
    return records


def _add_fits(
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
        **{name: [getattr(fit, name) for fit in fits.values()] for name in ("n", "status", "reason")},
    )
    if good := {name: fit.levels for name, fit in fits.items() if fit.status == "ok" and fit.levels is not None}:
        speed, lower, upper = np.hstack(list(good.values()))
        tables.add(
            "return_levels",
            station_id=station_id,
            model=[name for name in good for _ in periods],
            return_period_yr=periods * len(good),
            speed_ms=speed,
            lower_ms=lower,
            upper_ms=upper,
        )


def _doubts(station: Station, fits: dict[str, Fitted], selected: Fitted | None, maxima_ms: list[float]) -> list[Note]:
    notes = []
    if station.model in fits and (wanted := fits[station.model]).status != "ok":
        notes.append(
            warning("The catalog's model {model} was not used: {reason}.", model=wanted.model, reason=wanted.reason)
        )
    if maxima_ms and selected and not USUAL_MAXIMUM_MS[0] <= np.median(maxima_ms) <= USUAL_MAXIMUM_MS[1]:
        typical = f"{np.median(maxima_ms):.1f}"
        notes.append(
            warning("A usual year's maximum is {speed} m/s, which is rare on Earth. Check the units.", speed=typical)
        )
    return notes
