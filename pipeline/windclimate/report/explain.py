"""Walk a design speed back to its origin, through the published tables alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from windclimate.common.language import Translator
from windclimate.common.other_winds import CYCLONES_TOO_LOW
from windclimate.common.units import KMH_PER_MS
from windclimate.warehouse.lookup import site_row, subjects_of
from windclimate.warehouse.release import Release
from windclimate.warehouse.summary import design_table, rounded, rows_of

_LARGEST = 5
_MOST_FLAGS = 10


@dataclass(frozen=True)
class Section:
    """Sentences, then a table whose first `left` columns are text."""

    title: str
    lines: Sequence[str] = ()
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[object]] = ()
    left: int = 1


def explain(release: Release, site_id: str) -> list[Section]:
    """A station that has no design speed is explained too, with the reason."""
    t = Translator(release.language)
    stations = release.table("stations")
    is_station = site_id in set(stations.station_id)
    if not is_station:
        site_row(release, site_id)
    sections = [_release(release, site_id, t), *_speeds(release, site_id, t)]
    if is_station:
        sections += [*_model(release, site_id, t), *_record(release, site_id, t), *_flags(release, site_id, t)]
    else:
        sections += [*_members(release, site_id, t), *_weights(release, site_id, t)]
    sections += [*_cyclones(release, site_id, t), *_notes(release, site_id, t), *_files(release, site_id, t)]
    return [section for section in sections if section.lines or section.rows]


def _own(release: Release, name: str, site_id: str, key: str = "station_id") -> pd.DataFrame:
    table = release.table(name)
    return table[table[key] == site_id]


def _release(release: Release, site_id: str, t: Translator) -> Section:
    manifest = release.manifest
    lines = [
        t("Release {release}, windclimate {version}.", release=manifest["release"], version=manifest["product_version"])
    ]
    lines += [f"{t('SYNTHETIC DATA')}. {t('Not for design.')}"] * manifest["synthetic"]
    for station in rows_of(_own(release, "stations", site_id)):
        lines.append(f"{station['name']}. {t('Status')}: {t(station['status'])}; {t(station['reason'])}.")
    return Section(site_id, lines)


def _speeds(release: Release, site_id: str, t: Translator) -> Iterator[Section]:
    design = design_table(release)
    rows = rows_of(design[design.site_id == site_id])
    method = release.manifest["settings"]["analysis"]["averaging_method"]
    lines = list(dict.fromkeys(f"{t('Model')} {row['model']}: {t(row['basis'])}." for row in rows))
    lines += [t("The 10 min and 1 h speeds come from the gust by the {method} curve.", method=method)] * bool(rows)
    lines += [f"* {t(CYCLONES_TOO_LOW)}"] * any(row["other_winds_govern"] for row in rows)
    headers = [t("Return period (years)"), t("3 s gust (m/s)"), "km/h", t("95 % interval (m/s)"), "10 min (m/s)"]
    cells = [
        (
            row["return_period_yr"],
            rounded(row["speed_ms"]) + "*" * row["other_winds_govern"],
            rounded(row["speed_kmh"], 0),
            f"{rounded(row['lower_ms'])} - {rounded(row['upper_ms'])}",
            *(rounded(row[name]) for name in ("ten_minute_ms", "hourly_ms", "legal_ms")),
        )
        for row in rows
    ]
    yield Section(t("Design speeds"), lines, [*headers, "1 h (m/s)", t("Legal speed (m/s)")], cells, 0)


def _model(release: Release, station_id: str, t: Translator) -> Iterator[Section]:
    levels = _own(release, "return_levels", station_id)
    period = levels.return_period_yr.max()
    fits = _own(release, "fits", station_id).merge(levels[levels.return_period_yr == period], "left", "model")
    cells = [
        (
            fit["model"],
            t("selected") if fit["selected"] else t(fit["reason"] or fit["status"]),
            fit["n"],
            *(rounded(fit[name], 3) for name in ("location_ms", "scale_ms", "shape_xi", "p_value")),
            rounded(fit["speed_ms"]),
        )
        for fit in rows_of(fits if len(levels) else fits[:0])
    ]
    headers = [t("Model"), t("Status"), "n", t("Location (m/s)"), t("Scale (m/s)"), "xi", "p", f"V{period} (m/s)"]
    yield Section(t("Models"), (), headers, cells, 2)


def _record(release: Release, station_id: str, t: Translator) -> Iterator[Section]:
    maxima = _own(release, "annual_maxima", station_id)
    used, factors = maxima[maxima.used.astype(bool)], ["averaging_factor", "height_factor", "terrain_factor"]
    names = [t("To 3 s"), t("To 10 m"), t("To open terrain")]
    alike = used.round(dict.fromkeys(factors, 3)).groupby(["measured", *factors], sort=False)
    cells = [(_years(group.year), t(str(key[0])), *(f"{factor:.3f}" for factor in key[1:])) for key, group in alike]
    yield Section(t("Correction factors"), (), [t("Years"), t("Measured"), *names], cells, 2)
    lines = [t("{used} of {all} years are used.", used=len(used), all=len(maxima))] * bool(len(maxima))
    for reason, group in maxima[~maxima.used.astype(bool)].groupby("reason", sort=False):
        lines.append(f"{_years(group.year)} ({t('left out')}): {t(str(reason))}.")
    yield Section(t("Years"), lines)
    largest = [
        (
            f"{row['time']:%Y-%m-%d %H:%M}" if row["time"] else row["year"],
            _origin(row["file"], row["line"], t),
            rounded(row["observed_ms"], 2),
            *(rounded(row[name], 3) for name in factors),
            rounded(row["gust_ms"], 2),
            rounded(row["gust_ms"] * KMH_PER_MS, 0),
        )
        for row in rows_of(used.nlargest(_LARGEST, "gust_ms"))
    ]
    headers = [t("Time"), t("File and line"), t("Observed (m/s)"), *names, t("3 s gust (m/s)"), "km/h"]
    yield Section(t("Largest gusts"), (), headers, largest, 2)


def _flags(release: Release, station_id: str, t: Translator) -> Iterator[Section]:
    flags = _own(release, "quality_flags", station_id)
    weightiest = flags.assign(size=flags.v50_change_ms.abs()).sort_values(["size", "value_ms"], ascending=False)
    cells = [
        (
            _origin(row["file"], row["line"], t),
            t(row["action"]),
            t(row["reason"]),
            rounded(row["value_ms"]),
            rounded(row["v50_change_ms"], 2),
        )
        for row in rows_of(weightiest[:_MOST_FLAGS])
    ]
    lines = [t("Those that matter most are listed; quality_flags holds all.")] * (len(flags) > _MOST_FLAGS)
    headers = [t("File and line"), t("Action"), t("Reason"), t("Value (m/s)"), t("Effect on V50 (m/s)")]
    yield Section(t("Findings"), lines, headers, cells, 3)


def _members(release: Release, region_id: str, t: Translator) -> Iterator[Section]:
    lines = [
        f"{t(region['verdict'])}, H = {rounded(region['heterogeneity'], 2)}. {t('Law')}: {t(region['law'])}."
        for region in rows_of(_own(release, "regions", region_id, "region_id"))
    ]
    members = _own(release, "stations", region_id, "region_id").merge(_own_speeds(release), "left", "station_id")
    cells = [
        (row["station_id"], row["name"], t(row["status"]), rounded(row["speed_ms"]))
        for row in rows_of(members.sort_values("speed_ms", ascending=False))
    ]
    yield Section(t("Stations"), lines, [t("Station"), t("Name"), t("Status"), "V50 (m/s)"], cells, 3)


def _weights(release: Release, place_id: str, t: Translator) -> Iterator[Section]:
    weights = _own(release, "place_weights", place_id, "site_id").merge(release.table("stations"), on="station_id")
    cells = [
        (
            row["station_id"],
            row["name"],
            rounded(row["weight"], 3),
            rounded(row["distance_km"], 0),
            rounded(row["speed_ms"]),
        )
        for row in rows_of(weights.merge(_own_speeds(release), "left", "station_id"))
    ]
    headers = [t("Station"), t("Name"), t("Weight"), t("Distance (km)"), "V50 (m/s)"]
    yield Section(t("Stations that weigh most"), (), headers, cells, 2)


def _own_speeds(release: Release) -> pd.DataFrame:
    curves = release.table("return_curves")
    return curves[curves.return_period_yr == 50].rename(columns={"site_id": "station_id"})


def _cyclones(release: Release, site_id: str, t: Translator) -> Iterator[Section]:
    parts = _own(release, "hazard_parts", site_id, "site_id")
    cells = [(t(str(part)), *map(rounded, group.speed_ms)) for part, group in parts.groupby("part", sort=False)]
    headers = [t("Part"), *(f"V{period} (m/s)" for period in parts.return_period_yr.unique())]
    yield Section(t("Parts of the hazard"), (), headers, cells)
    storms = [
        (t(row["name"]), row["storm_id"], row["year"], rounded(row["gust_ms"]), rounded(row["gust_ms"] * KMH_PER_MS, 0))
        for row in rows_of(_own(release, "site_storms", site_id, "site_id"))
    ]
    headers = [t("Name"), "id", t("Year"), t("3 s gust (m/s)"), "km/h"]
    yield Section(t("Historical storms with the highest modelled gusts"), (), headers, storms, 2)


def _notes(release: Release, site_id: str, t: Translator) -> Iterator[Section]:
    notes = release.table("notes")
    notes = notes[notes.subject_id.isin(subjects_of(release, site_id))]
    titles = {"warning": t("Warnings that need a decision"), "assumption": t("Assumptions"), "info": t("Remarks")}
    for kind, title in titles.items():
        yield Section(title, [f"- {t(text)}" for text in notes.text[notes.kind == kind].unique()])


def _files(release: Release, station_id: str, t: Translator) -> Iterator[Section]:
    names = _own(release, "station_files", station_id).file.unique()
    cells = [(name, release.manifest["inputs"].get(name, t("stale"))) for name in names]
    yield Section(t("Inputs"), (), [t("File"), "SHA-256"], cells, 2)


def _origin(file: str | None, line: float | None, t: Translator) -> str:
    return f"{file}, {t('line')} {line:.0f}" if file and line else file or "-"


def _years(years: "pd.Series[int]") -> str:
    """As in "1941-1959, 1961"."""
    runs = years.groupby((years.diff() != 1).cumsum())
    return ", ".join(f"{run.min()}-{run.max()}" if len(run) > 1 else str(run.min()) for _, run in runs)
