"""From the stations' rows to the design speeds of every site."""

import pandas as pd

from windclimate.averaging import REFERENCE_GUST_S, averaging_factor
from windclimate.catalog.model import Catalog
from windclimate.errors import InputError
from windclimate.names import LEGAL_SPEEDS_MS
from windclimate.notes import say, warning
from windclimate.publish.tables import Tables
from windclimate.units import KMH_PER_MS

AVERAGING_TIMES_S = (3, 600, 3600)
LEVELS = ["speed_ms", "lower_ms", "upper_ms"]


def analyse_network(catalog: Catalog, tables: Tables) -> None:
    stations = tables.table("stations")
    if clash := set(stations.station_id) & set(stations.region_id.dropna()):
        raise InputError(f"'{min(clash)}' is the id of a station and of a region. Rename the region.")
    sites = _station_curves(tables, stations)
    sites = pd.concat([sites, _governing_curves(sites)], ignore_index=True)
    tables.replace("return_curves", sites[["site_id", "return_period_yr", *LEVELS]])
    sites = sites[sites.return_period_yr.isin(catalog.analysis.return_periods)]
    _add_design_speeds(tables, sites, catalog.analysis.averaging_method)
    _add_legal_speeds(tables, catalog, sites)


def _station_curves(tables: Tables, stations: pd.DataFrame) -> pd.DataFrame:
    fits = tables.table("fits")
    chosen = fits[fits.selected.astype(bool)][["station_id", "model"]]
    sites = chosen.merge(stations[["station_id", "latitude", "longitude", "region_id"]]).rename(
        columns={"station_id": "site_id"}
    )
    return sites.merge(tables.table("return_curves")).assign(site_kind="station", basis=say("the station's own record"))


def _governing_curves(stations: pd.DataFrame) -> pd.DataFrame:
    rows = stations.loc[stations.groupby(["region_id", "return_period_yr"]).speed_ms.idxmax()]
    basis = [say("governing station {station}; not pooled", station=station_id) for station_id in rows.site_id]
    return rows.assign(site_id=rows.region_id, site_kind="region", basis=basis)


def _add_design_speeds(tables: Tables, sites: pd.DataFrame, method: str) -> None:
    rows = sites.drop(columns="region_id").merge(pd.DataFrame({"averaging_s": AVERAGING_TIMES_S}), how="cross")
    factors = {seconds: averaging_factor(REFERENCE_GUST_S, seconds, method) for seconds in AVERAGING_TIMES_S}
    rows[LEVELS] = rows[LEVELS].mul(rows.averaging_s.map(factors), axis=0)
    tables.replace("design_speeds", rows.assign(speed_kmh=rows.speed_ms * KMH_PER_MS))


def _add_legal_speeds(tables: Tables, catalog: Catalog, sites: pd.DataFrame) -> None:
    for code, zones in LEGAL_SPEEDS_MS.items():
        for zone, speeds in zones.items():
            tables.add(
                "code_speeds", code=code, zone=zone, return_period_yr=list(speeds), speed_ms=list(speeds.values())
            )
    placed = {
        (site_id, code, zone)
        for station in catalog.station
        for site_id in filter(None, (station.id, station.region))
        for code, zone in station.zones.items()
    }
    for site_id, code, zone in sorted(placed):
        tables.add("site_zones", site_id=site_id, code=code, zone=zone)
        own = sites[sites.site_id == site_id]
        if (own.speed_ms < own.return_period_yr.map(LEGAL_SPEEDS_MS[code][zone])).any():
            note = warning(
                "The estimate is below the legal speed of {code}, zone {zone}. The legal speed governs.",
                code=code,
                zone=zone,
            )
            tables.note(site_id, [note])
