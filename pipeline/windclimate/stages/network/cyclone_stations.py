"""Stations and regions under a cyclone map: their records lose the cyclones, and the track model puts them back."""

from dataclasses import replace

import numpy as np

from windclimate.arrays import Floats
from windclimate.catalog.model import Catalog
from windclimate.extremes.annual import fit_annual
from windclimate.extremes.selection import DEFAULT_MODEL
from windclimate.notes import say, warning
from windclimate.publish.tables import Tables
from windclimate.stages.network.cyclone_field import CycloneField, with_cyclones
from windclimate.stages.network.sites import Site, curve_periods, maxima_by_year
from windclimate.stages.tracks import Tracks


def remove_cyclones(catalog: Catalog, tables: Tables, stations: dict[str, Site]) -> None:
    """Refit, in `stations`, those whose maxima a cyclone has set."""
    maxima, others = tables.table("annual_maxima"), maxima_by_year(tables)
    touched = maxima.station_id[maxima.used.astype(bool) & (maxima.non_cyclone_ms != maxima.gust_ms)]
    for station_id in sorted(set(touched) & set(stations)):
        fit = fit_annual(DEFAULT_MODEL, others[station_id].dropna().to_numpy(), curve_periods(catalog))
        if fit.status == "ok" and fit.levels is not None:
            basis = say("the station's own record, less its cyclones")
            stations[station_id] = replace(stations[station_id], model=fit.model, basis=basis, levels=fit.levels)
        else:
            tables.note(
                station_id,
                [warning("Too few years remain without cyclones, so the record is used whole and they count twice.")],
            )


def add_cyclones(
    catalog: Catalog, tables: Tables, sites: list[Site], tracks: Tracks, fields: dict[str, CycloneField]
) -> list[Site]:
    """A region takes the cyclone hazard of its most exposed station."""
    hazards: dict[str, Floats] = {}
    for map_id, field in fields.items():
        own = [
            s for s in sites if s.kind == "station" and (m := tracks.map_at(s.latitude, s.longitude)) and m.id == map_id
        ]
        if own:
            levels = field.levels(*np.array([(site.latitude, site.longitude) for site in own], float).T)
            hazards |= {site.id: levels[:, at] for at, site in enumerate(own)}
        for site in own:
            field.add_storms(site, tables)
    stations = tables.table("stations")
    for region_id, members in stations[stations.station_id.isin(hazards)].groupby("region_id"):
        hazards[str(region_id)] = np.max([hazards[station_id] for station_id in members.station_id], axis=0)
    periods, published = curve_periods(catalog), catalog.analysis.return_periods
    return [
        with_cyclones(site, hazards[site.id], periods, published, tables) if site.id in hazards else site
        for site in sites
    ]
