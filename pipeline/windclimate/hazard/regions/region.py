"""Regions as table rows and as sites."""

from dataclasses import replace

import numpy as np

from windclimate.catalog.model import Catalog
from windclimate.common.arrays import Floats
from windclimate.common.notes import say, warning
from windclimate.hazard.regions.pooling import Pool, discordancy, fits, growth_law, pool
from windclimate.hazard.sites import Site, curve_periods, maxima_by_year
from windclimate.stations.models import level_columns
from windclimate.warehouse.tables import Tables

LEAST_STATIONS = 3


def region_sites(catalog: Catalog, tables: Tables, sites: dict[str, Site]) -> list[Site]:
    """A site for each region. Stations that the catalog gives the regional model are replaced in `sites`."""
    stations, maxima, periods = tables.table("stations"), maxima_by_year(tables), curve_periods(catalog)
    wanting = {station.id for station in catalog.station if station.model == "regional"}
    regions, served = [], set()
    for name, members in stations[stations.station_id.isin(sites)].groupby("region_id"):
        region_id, ids = str(name), members.station_id.tolist()
        ids = [station_id for station_id in ids if station_id in maxima and maxima[station_id].nunique() > 3]
        if len(ids) < LEAST_STATIONS:
            regions.append(governing_site(region_id, [sites[station_id] for station_id in members.station_id]))
            continue
        pooled = pool(maxima[ids].dropna(how="all").to_numpy(), region_id)
        _add_tests(tables, region_id, ids, pooled)
        own_levels = [pooled.levels(at, periods) for at in range(len(ids))]
        _add_station_fits(tables, ids, pooled, own_levels, periods, catalog.analysis.return_periods)
        for station_id, levels in zip(ids, own_levels, strict=True):
            if station_id in wanting:
                basis = say("its own mean, with the growth curve of region {region}", region=region_id)
                sites[station_id] = replace(sites[station_id], model="regional", basis=basis, levels=levels)
                served.add(station_id)
        at, index_ms = pooled.governing()
        basis = say(
            "growth curve of {n} stations, at the mean of the windiest, {station}, less its share of chance",
            n=len(ids),
            station=ids[at],
        )
        place = members.latitude.mean(), members.longitude.mean()
        regions.append(Site(region_id, "region", *place, "regional", basis, pooled.levels(at, periods, index_ms)))
    _mark_selected(tables, served)
    for station_id in sorted(wanting - served):
        reason = say("its region needs {least} stations with a fit", least=LEAST_STATIONS)
        tables.note(
            station_id,
            [warning("The catalog's model {model} was not used: {reason}.", model="regional", reason=reason)],
        )
    return regions


def governing_site(region_id: str, members: list[Site]) -> Site:
    """At each return period, the fastest of the members. It is named for the one that governs at the longest."""
    levels = np.array([member.levels for member in members])
    fastest = levels[:, 0].argmax(axis=0)
    names = ", ".join(dict.fromkeys(members[at].id for at in fastest[::-1]))
    basis = say("governing station {station}; not pooled", station=names)
    envelope = levels[fastest, :, np.arange(len(fastest))].T
    return replace(members[int(fastest[-1])], id=region_id, kind="region", basis=basis, levels=envelope)


def _add_tests(tables: Tables, region_id: str, ids: list[str], pooled: Pool) -> None:
    measure, discordant = discordancy(pooled.ratios)
    mean, cv, skew, kurtosis = pooled.ratios
    ratios = {"mean_ms": mean, "l_cv": cv, "l_skewness": skew, "l_kurtosis": kurtosis}
    tables.add(
        "region_stations",
        region_id=region_id,
        station_id=ids,
        n=pooled.years.astype(int),
        **ratios,
        discordancy=measure,
        discordant=discordant,
    )
    h = pooled.heterogeneity
    verdict = say("heterogeneous") if h > 2 else say("possibly heterogeneous") if h > 1 else say("homogeneous")
    tables.add(
        "regions",
        region_id=region_id,
        n=len(ids),
        heterogeneity=h,
        verdict=verdict,
        law=pooled.law,
        **{f"z_{law}": z for law, z in pooled.misfit.items()},
        **dict(zip(("l_cv", "l_skewness", "l_kurtosis"), pooled.regional, strict=True)),
        correlation=pooled.correlation,
    )
    notes = []
    if h > 1:
        notes.append(
            warning(
                "The region is {verdict} (H = {h}), so one growth curve may "
                "not suit all its stations. Consider splitting it.",
                verdict=verdict,
                h=f"{h:.1f}",
            )
        )
    if not fits(pooled.law, pooled.misfit[pooled.law]):
        notes.append(warning("No law fits the region well. The nearest, {law}, is used.", law=pooled.law))
    if discordant.any():
        notes.append(
            warning(
                "These stations are discordant, and were kept. Check their records: {stations}.",
                stations=", ".join(np.array(ids)[discordant]),
            )
        )
    tables.note(region_id, notes)


def _add_station_fits(
    tables: Tables, ids: list[str], pooled: Pool, levels: list[Floats], periods: Floats, published: list[int]
) -> None:
    location, scale, shape = growth_law(pooled.law, *pooled.regional[:2])
    law = {"location_ms": location * pooled.ratios[0], "scale_ms": scale * pooled.ratios[0], "shape_xi": shape}
    tables.add("fits", station_id=ids, model="regional", n=pooled.years.astype(int), **law, status="ok", selected=False)
    columns = level_columns(np.hstack([own[:, np.isin(periods, published)] for own in levels]))
    stations = [station_id for station_id in ids for _ in published]
    tables.add("return_levels", station_id=stations, model="regional", return_period_yr=published * len(ids), **columns)


def _mark_selected(tables: Tables, served: set[str]) -> None:
    if not served:
        return
    rows, stations = tables.table("fits"), tables.table("stations")
    tables.replace(
        "fits", rows.assign(selected=np.where(rows.station_id.isin(served), rows.model == "regional", rows.selected))
    )
    reason = stations.reason.mask(stations.station_id.isin(served), say("the catalog chooses this model"))
    tables.replace("stations", stations.assign(reason=reason))
