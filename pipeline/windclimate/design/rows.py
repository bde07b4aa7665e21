"""The rows for design calculators: the legal speeds, and every site under every code, terrain and height."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windclimate.catalog.legal_speeds import LEGAL_SPEEDS_MS
from windclimate.common.arrays import Bools
from windclimate.common.curve import HazardCurve
from windclimate.common.notes import warning
from windclimate.common.other_winds import below_other_winds
from windclimate.common.return_periods import reduced_variate
from windclimate.design.calculation import HEIGHTS_M
from windclimate.design.case import GROUPS, Case
from windclimate.design.codes import CODES, cfe
from windclimate.design.legal import SiteZone, is_below_legal, legal_floor
from windclimate.warehouse.tables import Tables

_CODES_WITH_ALL_GROUPS = ("cfe-2020", "ntc-2004")


@dataclass(frozen=True)
class DesignSite:
    """What the published tables say of a site."""

    id: str
    curve: HazardCurve
    elevation_m: float | None
    cyclones_alone: bool
    other_winds_govern: Bools  # for each of the curve's periods


def add_legal_speeds(
    tables: Tables, sites: Sequence[DesignSite], zones: Sequence[SiteZone], published_yr: list[int]
) -> None:
    for code, speeds_by_zone in LEGAL_SPEEDS_MS.items():
        for name, speeds_ms in speeds_by_zone.items():
            tables.add(
                "code_speeds", code=code, zone=name, return_period_yr=list(speeds_ms), speed_ms=list(speeds_ms.values())
            )
    curves = {site.id: site.curve for site in sites}
    for zone in zones:
        tables.add("site_zones", site_id=zone.site_id, code=zone.code, zone=zone.zone)
        if zone.site_id in curves and is_below_legal(curves[zone.site_id], zone, published_yr):
            note = warning(
                "The estimate is below the legal speed of {code}, zone {zone}. The legal speed governs.",
                code=zone.code,
                zone=zone.zone,
            )
            tables.note(zone.site_id, [note])


def add_design_profiles(
    tables: Tables, sites: Sequence[DesignSite], zones: Sequence[SiteZone], published_yr: list[int]
) -> None:
    """On flat ground, from the higher of the estimate and the legal speed. A site with neither has no rows."""
    if not sites:
        return
    sites = sorted(sites, key=lambda site: site.id)
    legal: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for zone in zones:
        legal[zone.site_id] += zone.speeds_ms.items()
    site_ids = np.array([site.id for site in sites], object)
    elevation_m = np.array([site.elevation_m for site in sites], float)
    periods = sites[0].curve.return_period_yr
    variates, is_published = reduced_variate(periods), np.isin(periods, published_yr)
    always_too_low = np.array([site.other_winds_govern[is_published].all() for site in sites])
    cyclones_alone = np.array([site.cyclones_alone for site in sites])

    for code, rules in CODES.items():
        for group in GROUPS if code in _CODES_WITH_ALL_GROUPS else [rules.default_group]:
            period = rules.periods[group]
            variate = reduced_variate(np.array(period))
            estimate_ms = np.array([np.interp(variate, variates, site.curve.speed_ms) for site in sites])
            too_low = always_too_low | (cyclones_alone & below_other_winds(estimate_ms, period))
            legal_ms = np.array([legal_floor(legal[site.id], period) for site in sites])
            reference_ms = np.fmax(np.where(too_low, np.nan, estimate_ms), legal_ms)
            above_the_code = (code == "cfe-2020") & (elevation_m > cfe.HIGHEST_M)
            served = np.flatnonzero((reference_ms > 0) & ~above_the_code)
            if not len(served):
                continue
            basic_ms = np.array([rules.basic_speed(speed_ms) for speed_ms in reference_ms[served]])
            site_of_row = np.repeat(served, len(HEIGHTS_M))
            for terrain in rules.terrains:
                air_kg_m3 = rules.air_kg_m3 or 0
                case = Case(terrain, HEIGHTS_M[-1], group, air_kg_m3=air_kg_m3, elevation_m=elevation_m[served, None])
                speed_ms, pressure_pa = rules.profile(case, basic_ms[:, None], HEIGHTS_M)
                tables.add(
                    "design_profiles",
                    site_id=site_ids[site_of_row],
                    code=code,
                    terrain=terrain,
                    importance=group,
                    return_period_yr=period,
                    height_m=np.tile(HEIGHTS_M, len(served)),
                    speed_ms=speed_ms.ravel(),
                    pressure_pa=pressure_pa.ravel(),
                    averaging=rules.averaging,
                    reference_ms=reference_ms[site_of_row],
                    legal=(reference_ms == legal_ms)[site_of_row],
                    superseded=rules.superseded,
                )
