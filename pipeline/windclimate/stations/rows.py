"""A station's maxima and quality findings as table rows."""

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Ints, sector_centres, sector_of
from windclimate.common.notes import Note, warning
from windclimate.extremes.fitted import Fitted
from windclimate.records.series import Series
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.maxima.influence import v50_changes
from windclimate.stations.quality.finding import Finding
from windclimate.warehouse.tables import Tables

ROSE_SECTORS = 12
ROSE_CLASSES_MS = np.array([0.0, 3, 6, 10, 15])
NOTABLE_CHANGE_MS = 0.5


def _standing(records: list[AnnualMaxima]) -> dict[int, tuple[AnnualMaxima, int]]:
    """For each year, the record that speaks for it: one that can be used, and of two the larger."""
    ranked = [
        (int(year), bool(used), float(np.nan_to_num(speed)), -order, at)
        for order, record in enumerate(records)
        for at, (year, used, speed) in enumerate(zip(record.years, record.used, record.speed_ms, strict=True))
    ]
    return {year: (records[-order], at) for year, _, _, order, at in sorted(ranked)}


def used_maxima(records: list[AnnualMaxima]) -> dict[int, float]:
    standing = _standing(records).items()
    return {year: float(r.reference.speed_ms[r.rows[at]]) for year, (r, at) in standing if r.reasons[at] is None}


def add_maxima(tables: Tables, station_id: str, records: list[AnnualMaxima], calmer: list[AnnualMaxima]) -> None:
    """`calmer` holds the same records without their cyclones."""
    standing = _standing(records)
    for record, rest in zip(records, calmer, strict=True):
        own = np.array([at for owner, at in standing.values() if owner is record], int)
        reference, series, rows = record.reference, record.reference.series, record.rows[own]
        time = series.data["time"][rows]
        dated = (rows >= 0) & (not series.undated[rows].all())
        averaging, height, terrain = record.at_rows(reference.factors)[:, own]
        files, lines = _places(series, rows)
        tables.add(
            "annual_maxima",
            station_id=station_id,
            year=record.years[own],
            observed_ms=record.at_rows(reference.observed_ms)[own],
            gust_ms=record.speed_ms[own],
            non_cyclone_ms=rest.speed_ms[own],
            coverage=None if record.coverage is None else record.coverage.annual[own],
            used=record.used[own],
            reason=[record.reasons[at] for at in own],
            time=np.where(dated, time, np.datetime64("NaT")),
            measured=[None if row < 0 else "mean" if reference.from_mean[row] else "gust" for row in rows],
            averaging_factor=averaging,
            height_factor=height,
            terrain_factor=terrain,
            file=[file if row >= 0 else None for file, row in zip(files, rows, strict=True)],
            line=np.where(rows >= 0, lines, np.nan),
        )


def _places(series: Series, rows: Ints) -> tuple[list[str], Ints]:
    return [series.origins[at].file for at in series.data["origin"][rows]], series.data["line"][rows]


def add_quality(tables: Tables, station: Station, records: list[AnnualMaxima], selected: Fitted | None) -> list[Note]:
    """Add flags, monthly coverage and the wind rose. Returns the findings that need a decision."""
    notes, maxima = [], used_maxima(records)
    for record in records:
        for finding in record.reference.checked.findings:
            notes += _add_finding(tables, station.id, record, finding, maxima, selected)
        left_out = ~record.used & (record.speed_ms > (np.quantile(list(maxima.values()), 0.9) if maxima else np.inf))
        for year, speed in zip(record.years[left_out], record.speed_ms[left_out], strict=True):
            notes.append(
                warning(
                    "{year} is left out, but its {speed} m/s is among the largest. If it is real, accept the year.",
                    year=year,
                    speed=f"{speed:.1f}",
                )
            )
        if record.coverage:
            months = (np.arange(12) + record.reference.series.season_start_month - 1) % 12 + 1
            year, month = np.repeat(record.years, 12), np.tile(months, len(record.years))
            tables.add(
                "monthly_coverage",
                station_id=station.id,
                year=year,
                month=month,
                coverage=record.coverage.monthly.ravel(),
            )
            _add_rose(tables, station.id, record.reference.series)
    for span in (*station.review, *station.event):
        series = [record.reference.series for record in records]
        undated = [year for own in series for year in own.years[own.maybe_within(span)]]
        notes += [
            warning(
                "The maximum of {year} has no date, so the entry from {start} is not applied to it. Use `year`.",
                year=year,
                start=span.start,
            )
            for year in undated
        ]
        if not undated and not any(own.within(span).any() for own in series):
            notes.append(warning("The catalog's entry for {when} matches no value.", when=span.year or span.start))
    return notes


def _add_finding(
    tables: Tables,
    station_id: str,
    record: AnnualMaxima,
    finding: Finding,
    maxima: dict[int, float],
    selected: Fitted | None,
) -> list[Note]:
    raw = record.reference.checked.raw
    values, times = raw.data[f"{finding.quantity}_ms"][finding.rows], raw.data["time"][finding.rows]
    changes = v50_changes(record, finding, maxima, selected)
    shown = finding.rows
    if finding.period:
        largest = int(np.nan_to_num(values, nan=-1).argmax())
        shown, values = shown[[largest]], values[[largest]]
    files, lines = _places(raw, shown)
    tables.add(
        "quality_flags",
        station_id=station_id,
        time=times[: len(shown)],
        value_ms=values,
        rule=finding.rule,
        action=finding.action,
        quantity=finding.quantity,
        end_time=times[-1:] if finding.period and len(times) > 1 else None,
        n=len(times) if finding.period else 1,
        reason=finding.detail,
        v50_change_ms=changes,
        file=files,
        line=lines,
    )
    if finding.rule == "unit-change" and finding.action != "accepted":
        start, end = times[[0, -1]].astype("datetime64[D]")
        return [
            warning(
                "From {start} to {end}, {reason}. Check which part has the stated units.",
                start=start,
                end=end,
                reason=finding.detail,
            )
        ]
    notable = np.flatnonzero((np.abs(changes) >= NOTABLE_CHANGE_MS) & (finding.action == "flagged"))
    return [
        warning(
            "{speed} m/s ({file}, line {line}) is flagged and kept: {reason}. "
            "It moves V50 by {change} m/s. Accept or reject it.",
            speed=f"{values[at]:.1f}",
            file=files[at],
            line=lines[at],
            reason=finding.detail,
            change=f"{changes[at]:+.1f}",
        )
        for at in notable
    ]


def _add_rose(tables: Tables, station_id: str, series: Series) -> None:
    direction, mean = series.data["direction_deg"], series.data["mean_ms"]
    speed = series.data["gust_ms"] if np.isnan(mean).all() else mean
    known = ~np.isnan(speed)
    if np.isnan(direction[known]).all():
        return
    classes = np.searchsorted(ROSE_CLASSES_MS, speed[known], side="right") - 1
    cells = (sector_of(direction[known], ROSE_SECTORS) + 1) * len(ROSE_CLASSES_MS) + classes
    centres = np.append(np.nan, sector_centres(ROSE_SECTORS))
    tables.add(
        "wind_roses",
        station_id=station_id,
        sector_deg=np.repeat(centres, len(ROSE_CLASSES_MS)),
        from_ms=np.tile(ROSE_CLASSES_MS, len(centres)),
        share=np.bincount(cells, minlength=len(centres) * len(ROSE_CLASSES_MS)) / known.sum(),
    )
