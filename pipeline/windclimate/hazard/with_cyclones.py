"""Stations and regions under a cyclone map: their records lose the cyclones, and the track model puts them back."""

from dataclasses import replace

import numpy as np

from windclimate.catalog.model import Catalog
from windclimate.common.arrays import Floats
from windclimate.common.notes import say
from windclimate.hazard.cyclones.field import CycloneField, with_cyclones
from windclimate.hazard.sites import LEVELS, Site, curve_periods
from windclimate.refresh.tracks import Tracks
from windclimate.warehouse.tables import Tables


def without_cyclones(tables: Tables, stations: dict[str, Site]) -> dict[str, Site]:
    basis = say("the station's own record, less its cyclones")
    return stations | {
        str(name): replace(stations[str(name)], model=rows.model.iloc[0], basis=basis, levels=rows[LEVELS].to_numpy().T)
        for name, rows in tables.table("non_cyclone_curves").groupby("station_id")
    }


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
