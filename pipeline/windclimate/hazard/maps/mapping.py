"""Maps as table rows, and the places that they cover as sites."""

import numpy as np
import pandas as pd
import shapely

from windclimate.catalog.model import Map, Place
from windclimate.common.arrays import Floats
from windclimate.common.geography.land import offshore_km
from windclimate.common.geography.sphere import arc_km
from windclimate.common.notes import say, warning
from windclimate.common.units import KMH_PER_MS
from windclimate.extremes.laws import EULER, reduced_variate
from windclimate.extremes.risk import OTHER_WINDS_V50_KMH, below_other_winds
from windclimate.hazard.cyclones.field import CycloneField, others_govern, total_levels, with_cyclones
from windclimate.hazard.maps.grid import Grid, inside_outline
from windclimate.hazard.maps.network import Sites
from windclimate.hazard.maps.station_field import StationField, station_field
from windclimate.hazard.sites import Site, curve_periods, maxima_by_year
from windclimate.refresh.plan import Plan
from windclimate.stations.models import level_columns
from windclimate.warehouse.tables import Tables

_LISTED_WEIGHTS = 8
_OFFSHORE_KM = 50.0  # cyclones are not worked out farther from land, unless the whole map is at sea


def place_sites(
    plan: Plan,
    tables: Tables,
    whole: dict[str, Site],
    less_cyclones: dict[str, Site],
    cyclone_fields: dict[str, CycloneField],
) -> list[Site]:
    """Add every map's rows. A place takes its speeds from the first map that covers it.

    A map that adds no cyclones of its own takes the stations' `whole` records.
    """
    found: dict[str, tuple[Site, str]] = {}
    for settings in plan.catalog.map:
        cyclones = cyclone_fields.get(settings.id)
        stations, maxima = less_cyclones if cyclones else whole, maxima_by_year(tables, whole=not cyclones)
        if not settings.cyclones and any(_overlap(settings, other.settings) for other in cyclone_fields.values()):
            note = warning("This map leaves out the cyclone hazard that another map has here. Give it `cyclones` too.")
            tables.note(settings.id, [note])
        if settings.cyclones and not cyclones:
            field, facts = None, dict[str, object](reason=say("its cyclone tracks failed to load"))
        else:
            field, facts = station_field(
                settings, _station_laws(tables, stations, maxima, curve_periods(plan.catalog)), maxima, tables
            )
        status = "+".join(name for name, part in (("stations", field), ("cyclones", cyclones)) if part) or "no-map"
        tables.add("maps", map_id=settings.id, status=status, **facts)
        if not field and not cyclones:
            tables.note(settings.id, [warning("There is no map: {reason}.", reason=facts["reason"])])
            continue
        _add_grid(plan, settings, field, cyclones, tables)
        places = [p for p in plan.catalog.place if p.id not in found and settings.holds(p.latitude, p.longitude)]
        found |= {site.id: (site, settings.id) for site in _sites(plan, settings, places, field, cyclones, tables)}
    for place in plan.catalog.place:
        details = place.model_dump(include={"latitude", "longitude", "elevation_m"})
        map_id = found[place.id][1] if place.id in found else None
        tables.add("places", site_id=place.id, name=place.name or place.id, map_id=map_id, **details)
        if map_id is None:
            tables.note(place.id, [warning("No map covers this place, so it has no design speed.")])
    if plan.catalog.map:
        _warn_of_unmapped(plan.catalog.map, whole, tables)
    return [site for site, _ in found.values()]


def _overlap(first: Map, second: Map) -> bool:
    return bool(shapely.box(*first.bounds).intersects(shapely.box(*second.bounds)))


def _warn_of_unmapped(maps: list[Map], stations: dict[str, Site], tables: Tables) -> None:
    rows, mapped = tables.table("stations"), tables.table("map_stations").station_id
    rows = rows[rows.station_id.isin(stations) & ~rows.station_id.isin(mapped)]
    for station_id, north, east in zip(rows.station_id, rows.latitude, rows.longitude, strict=True):
        if not any(settings.holds(north, east) for settings in maps):
            note = warning("No map uses this station: it lies outside them, or has no coordinates. Check their signs.")
            tables.note(station_id, [note])


def _station_laws(tables: Tables, stations: dict[str, Site], maxima: pd.DataFrame, periods: Floats) -> pd.DataFrame:
    """Each located station's curve as the Gumbel law through its V10 and V200."""
    rows = tables.table("stations").set_index("station_id").dropna(subset=["latitude", "longitude"])
    rows = rows[rows.index.isin(stations)]
    anchors = np.array([10.0, 200.0])
    v10, v200 = np.array([stations[name].levels[0, np.isin(periods, anchors)] for name in rows.index]).reshape(-1, 2).T
    y10, y200 = reduced_variate(anchors)
    scale = (v200 - v10) / (y200 - y10)
    mean = v10 + scale * (EULER - y10)
    rows = rows.assign(mean_ms=mean, dispersion=scale / mean, years=maxima.count().reindex(rows.index))
    return rows[(rows.years > 3) & (rows.dispersion > 0)]


def _add_grid(
    plan: Plan, settings: Map, field: StationField | None, cyclones: CycloneField | None, tables: Tables
) -> None:
    grid, published = Grid.of(settings), plan.catalog.analysis.return_periods
    (latitude, longitude), periods = grid.nodes, cyclones.periods if cyclones else np.array(published, float)
    nodes = np.arange(len(latitude))
    if outline := plan.outlines.get(settings.id):
        nodes = nodes[inside_outline(outline.path, outline.label, latitude, longitude)]
    if cyclones and (coastal := offshore_km(latitude[nodes], longitude[nodes]) <= _OFFSHORE_KM).any():
        nodes = nodes[coastal]
    north, east = latitude[nodes], longitude[nodes]
    total = own = (
        field.levels(Sites.at(north, east), periods) if field else np.full((3, len(nodes), len(periods)), np.nan)
    )
    storms, doubtful = np.full_like(own, np.nan), np.zeros(len(nodes), bool)
    if cyclones:
        storms, alone = cyclones.levels(north, east), np.isnan(own[0, :, 0])
        total, doubtful = total_levels(own, storms, periods), alone & others_govern(storms, periods)
        if field:  # beside nodes that hold every wind, these would pass for low hazard
            total[:, doubtful] = np.nan
        _warn_of_cyclones_alone(settings.id, bool(field), bool((alone & ~doubtful).any()), tables)
    if not (filled := ~np.isnan(total[0, :, 0])).any():
        tables.note(settings.id, [warning("The grid is empty. Check the map's bounds and outline.")])
    for period, at in zip(published, np.searchsorted(periods, published), strict=True):
        columns = {"latitude": north, "longitude": east, "station_ms": own[0, :, at], "cyclone_ms": storms[0, :, at]}
        rows = {name: values[filled] for name, values in (columns | level_columns(total[..., at])).items()}
        too_low = doubtful | (np.isnan(own[0, :, at]) & below_other_winds(total[0, :, at], period))
        tables.add("grid", map_id=settings.id, return_period_yr=period, **rows, other_winds_govern=too_low[filled])
        speed_kmh = np.full(len(latitude), np.nan)
        speed_kmh[nodes] = total[0, :, at] * KMH_PER_MS
        for level, line in grid.isotachs(speed_kmh):
            tables.add(
                "isotachs", map_id=settings.id, return_period_yr=period, speed_kmh=level, geometry=shapely.to_wkb(line)
            )


def _warn_of_cyclones_alone(map_id: str, has_stations: bool, beyond_them: bool, tables: Tables) -> None:
    if not has_stations:
        note = warning(
            "This map is cyclone hazard only. Where its V50 is under {speed} km/h, other winds would govern.",
            speed=OTHER_WINDS_V50_KMH,
        )
        tables.note(map_id, [note])
    elif beyond_them:
        tables.note(
            map_id, [warning("Out of the stations' reach the map is cyclone hazard only, and empty where that is low.")]
        )


def _sites(
    plan: Plan,
    settings: Map,
    places: list[Place],
    field: StationField | None,
    cyclones: CycloneField | None,
    tables: Tables,
) -> list[Site]:
    periods, found = curve_periods(plan.catalog), []
    north, east, elevation = (
        np.array([(p.latitude, p.longitude, p.elevation_m) for p in places], float).reshape(-1, 3).T
    )
    sites = Sites.at(north, east, elevation)
    own = field.levels(sites, periods) if field else np.full((3, len(places), len(periods)), np.nan)
    storms = cyclones.levels(north, east) if cyclones and places else None
    for at, place in enumerate(places):
        basis = say("map {map}, from stations", map=settings.id)
        site = Site(place.id, "place", place.latitude, place.longitude, "kriging", basis, own[:, at])
        if field and not np.isnan(site.levels).any():
            _add_weights(place.id, sites[at : at + 1], field, tables)
        if cyclones and storms is not None:
            cyclones.add_storms(site, tables)
            site = with_cyclones(site, storms[:, at], periods, plan.catalog.analysis.return_periods, tables)
        if not np.isnan(site.levels).all():
            found.append(site)
    return found


def _add_weights(site_id: str, site: Sites, field: StationField, tables: Tables) -> None:
    weight, distance = field.surface.weights(site)[0], arc_km(site.position, field.surface.network.position)[0]
    heaviest = np.argsort(-weight)[:_LISTED_WEIGHTS]
    stations = [field.ids[at] for at in heaviest]
    tables.add(
        "place_weights", site_id=site_id, station_id=stations, weight=weight[heaviest], distance_km=distance[heaviest]
    )
