"""From the stations' rows to regions, maps, and the design speeds of every site."""

import numpy as np
import pandas as pd

from windclimate.catalog.legal_speeds import LEGAL_SPEEDS_MS
from windclimate.catalog.model import Catalog
from windclimate.common.averaging import REFERENCE_GUST_S, averaging_factor
from windclimate.common.errors import InputError
from windclimate.common.notes import say, warning
from windclimate.common.units import KMH_PER_MS
from windclimate.design.profiles import design_profiles
from windclimate.extremes.risk import below_other_winds
from windclimate.hazard.cyclones.field import CycloneField
from windclimate.hazard.cyclones.hazard import LONGEST_PERIOD_YR
from windclimate.hazard.maps.mapping import place_sites
from windclimate.hazard.regions.region import region_sites
from windclimate.hazard.sites import LEVELS, Site, curve_periods
from windclimate.hazard.with_cyclones import add_cyclones, without_cyclones
from windclimate.refresh.plan import Plan
from windclimate.refresh.tracks import Tracks
from windclimate.stations.models import level_columns
from windclimate.warehouse.tables import Tables

AVERAGING_TIMES_S = (3, 600, 3600)


def analyse_network(plan: Plan, tracks: Tracks, tables: Tables) -> None:
    _refuse_shared_ids(plan, tables.table("stations"))
    whole = _station_sites(tables)
    cyclones = _cyclone_fields(plan, tracks, tables)
    stations = without_cyclones(tables, whole)
    regions = region_sites(plan.catalog, tables, stations)
    places = place_sites(plan, tables, whole, stations, cyclones)
    for settings in (m for m in plan.catalog.map if m.id in tracks.lacking):
        for site in stations.values():
            if settings.holds(*np.array([site.latitude, site.longitude], float)):
                tables.note(
                    site.id, [warning("The cyclone tracks failed to load, so this speed leaves cyclone hazard out.")]
                )
    recorded = add_cyclones(plan.catalog, tables, [*stations.values(), *regions], tracks, cyclones)
    _add_speeds(plan.catalog, tables, [*recorded, *places])
    _add_legal_speeds(plan.catalog, tables)
    for rows in design_profiles(tables.table):
        tables.add("design_profiles", **rows)


def _cyclone_fields(plan: Plan, tracks: Tracks, tables: Tables) -> dict[str, CycloneField]:
    periods, cache = curve_periods(plan.catalog), plan.store.cache / "cyclones"
    fields = {
        m.id: CycloneField(m, tracks, periods, cache, plan.force) for m in plan.catalog.map if m.id in tracks.storms
    }
    if fields and max(plan.catalog.analysis.return_periods) > LONGEST_PERIOD_YR:
        problem = f"the cyclone catalogue cannot give return periods over {LONGEST_PERIOD_YR} years"
        raise plan.catalog_file.error(("analysis", "return_periods"), problem, "Remove them.")
    for field in fields.values():
        field.describe(tables)
    return fields


def _refuse_shared_ids(plan: Plan, stations: pd.DataFrame) -> None:
    station_ids, region_ids = set(stations.station_id), set(stations.region_id.dropna())
    if shared := station_ids & region_ids:
        raise InputError(
            f"{plan.catalog_file.path}: '{min(shared)}' is the id of a station and of a region. Rename the region."
        )
    for at, place in enumerate(plan.catalog.place):
        if place.id in station_ids | region_ids:
            raise plan.catalog_file.error(
                ("place", at, "id"), f"'{place.id}' is also a station or a region", "Rename the place."
            )


def _station_sites(tables: Tables) -> dict[str, Site]:
    fits, stations = tables.table("fits"), tables.table("stations")
    chosen = stations.merge(fits[fits.selected.astype(bool)][["station_id", "model"]])
    curves = {name: rows[LEVELS].to_numpy().T for name, rows in tables.table("return_curves").groupby("site_id")}
    basis = say("the station's own record")
    rows = zip(chosen.station_id, chosen.latitude, chosen.longitude, chosen.model, strict=True)
    return {name: Site(name, "station", north, east, model, basis, curves[name]) for name, north, east, model in rows}


def _add_speeds(catalog: Catalog, tables: Tables, sites: list[Site]) -> None:
    if not sites:
        return
    columns = ["site_id", "site_kind", "latitude", "longitude", "model", "basis"]
    rows = pd.DataFrame([(s.id, s.kind, s.latitude, s.longitude, s.model, s.basis) for s in sites], columns=columns)
    rows["other_winds_govern"] = [site.other_winds_govern for site in sites]
    rows = rows.merge(pd.DataFrame({"return_period_yr": curve_periods(catalog)}), how="cross")
    rows = rows.assign(**level_columns(np.hstack([site.levels for site in sites]))).dropna(subset="speed_ms")
    too_low = below_other_winds(rows.speed_ms.to_numpy(), rows.return_period_yr.to_numpy())
    rows["other_winds_govern"] |= (rows.model == "cyclones") & too_low
    tables.replace("return_curves", rows[["site_id", "return_period_yr", *LEVELS]])
    rows = rows[rows.return_period_yr.isin(catalog.analysis.return_periods)]
    rows = rows.merge(pd.DataFrame({"averaging_s": AVERAGING_TIMES_S}), how="cross")
    factors = {s: averaging_factor(REFERENCE_GUST_S, s, catalog.analysis.averaging_method) for s in AVERAGING_TIMES_S}
    rows[LEVELS] = rows[LEVELS].mul(rows.averaging_s.map(factors), axis=0)
    tables.replace("design_speeds", rows.assign(speed_kmh=rows.speed_ms * KMH_PER_MS))


def _add_legal_speeds(catalog: Catalog, tables: Tables) -> None:
    for code, zones in LEGAL_SPEEDS_MS.items():
        for zone, speeds in zones.items():
            tables.add(
                "code_speeds", code=code, zone=zone, return_period_yr=list(speeds), speed_ms=list(speeds.values())
            )
    region_of = tables.table("stations").dropna(subset="region_id").set_index("station_id").region_id.to_dict()
    placed = {
        (site_id, code, zone)
        for own_id, zones in [(s.id, s.zones) for s in catalog.station] + [(p.id, p.zones) for p in catalog.place]
        for site_id in filter(None, (own_id, region_of.get(own_id)))
        for code, zone in zones.items()
    }
    speeds_of_sites = tables.table("design_speeds").query("averaging_s == 3")
    for site_id, code, zone in sorted(placed):
        tables.add("site_zones", site_id=site_id, code=code, zone=zone)
        own = speeds_of_sites[speeds_of_sites.site_id == site_id]
        if (own.speed_ms < own.return_period_yr.map(LEGAL_SPEEDS_MS[code][zone])).any():
            note = warning(
                "The estimate is below the legal speed of {code}, zone {zone}. The legal speed governs.",
                code=code,
                zone=zone,
            )
            tables.note(site_id, [note])
