"""Maps as table rows, and the places that they cover as sites."""

import numpy as np
import pandas as pd
import shapely

from windclimate.arrays import Floats
from windclimate.catalog.model import Map, Place
from windclimate.extremes.laws import EULER, reduced_variate
from windclimate.geography.sphere import arc_km
from windclimate.maps.grid import Grid, inside_outline
from windclimate.maps.network import Sites
from windclimate.notes import say, warning
from windclimate.publish.tables import Tables
from windclimate.stages.models import level_columns
from windclimate.stages.network.sites import Site, curve_periods, maxima_by_year
from windclimate.stages.network.station_field import StationField, station_field
from windclimate.stages.plan import Plan
from windclimate.units import KMH_PER_MS

_LISTED_WEIGHTS = 8


def place_sites(plan: Plan, tables: Tables, stations: dict[str, Site]) -> list[Site]:
    """Add every map's rows. A place takes its speeds from the first map that covers it."""
    periods, found = curve_periods(plan.catalog), dict[str, tuple[Site, str]]()
    maxima = maxima_by_year(tables)
    for settings in plan.catalog.map:
        field, facts = station_field(settings, _station_laws(tables, stations, periods), maxima, tables)
        if field is None:
            tables.add("maps", map_id=settings.id, status="no-map", **facts)
            tables.note(settings.id, [warning("There is no map: {reason}.", reason=facts["reason"])])
            continue
        tables.add("maps", map_id=settings.id, status="stations", **facts)
        _add_grid(plan, settings, field, tables)
        for place in plan.catalog.place:
            if place.id not in found and (site := _place_site(settings, place, field, periods, tables)):
                found[place.id] = site, settings.id
    for place in plan.catalog.place:
        details = place.model_dump(include={"latitude", "longitude", "elevation_m"})
        map_id = found[place.id][1] if place.id in found else None
        tables.add("places", site_id=place.id, name=place.name or place.id, map_id=map_id, **details)
        if map_id is None:
            tables.note(place.id, [warning("No map covers this place, so it has no design speed.")])
    return [site for site, _ in found.values()]


def _station_laws(tables: Tables, stations: dict[str, Site], periods: Floats) -> pd.DataFrame:
    """Each located station's design curve as the Gumbel law through its V10 and V200."""
    rows = tables.table("stations").set_index("station_id").dropna(subset=["latitude", "longitude"])
    rows = rows[rows.index.isin(stations)]
    anchors = np.array([10.0, 200.0])
    v10, v200 = np.array([stations[name].levels[0, np.isin(periods, anchors)] for name in rows.index]).reshape(-1, 2).T
    y10, y200 = reduced_variate(anchors)
    scale = (v200 - v10) / (y200 - y10)
    mean = v10 + scale * (EULER - y10)
    rows = rows.assign(mean_ms=mean, dispersion=scale / mean, years=maxima_by_year(tables).count())
    return rows[(rows.years > 3) & (rows.dispersion > 0)]


def _add_grid(plan: Plan, settings: Map, field: StationField, tables: Tables) -> None:
    grid, published = Grid.of(settings), plan.catalog.analysis.return_periods
    latitude, longitude = grid.nodes
    inside = np.ones(len(latitude), bool)
    if outline := plan.outlines.get(settings.id):
        inside = inside_outline(outline.path, outline.label, latitude, longitude)
    levels = np.full((3, len(latitude), len(published)), np.nan)
    levels[:, inside] = field.levels(Sites.at(latitude[inside], longitude[inside]), np.array(published, float))
    if not (filled := ~np.isnan(levels[0, :, 0])).any():
        tables.note(settings.id, [warning("The grid is empty. Check the map's bounds and outline.")])
    for at, period in enumerate(published):
        nodes = {"latitude": latitude[filled], "longitude": longitude[filled]}
        tables.add("grid", map_id=settings.id, return_period_yr=period, **nodes, **level_columns(levels[:, filled, at]))
        for speed_kmh, line in grid.isotachs(levels[0, :, at] * KMH_PER_MS):
            tables.add(
                "isotachs",
                map_id=settings.id,
                return_period_yr=period,
                speed_kmh=speed_kmh,
                geometry=shapely.to_wkb(line),
            )


def _place_site(settings: Map, place: Place, field: StationField, periods: Floats, tables: Tables) -> Site | None:
    sites = Sites.at(*np.array([[place.latitude], [place.longitude], [place.elevation_m]], float))
    levels = field.levels(sites, periods)[:, 0]
    if not settings.holds(place.latitude, place.longitude) or np.isnan(levels).any():
        return None
    weight, distance = field.surface.weights(sites)[0], arc_km(sites.position, field.surface.network.position)[0]
    heaviest = np.argsort(-weight)[:_LISTED_WEIGHTS]
    stations = [field.ids[at] for at in heaviest]
    tables.add(
        "place_weights", site_id=place.id, station_id=stations, weight=weight[heaviest], distance_km=distance[heaviest]
    )
    basis = say("map {map}, from stations", map=settings.id)
    return Site(place.id, "place", place.latitude, place.longitude, "kriging", basis, levels)
