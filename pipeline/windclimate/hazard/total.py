"""The sum of the two parts of the hazard: the winds that stations record, and the cyclones of the track model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from windclimate.common.arrays import Bools
from windclimate.common.curve import Caveat, HazardCurve
from windclimate.common.notes import say
from windclimate.common.other_winds import CYCLONES_TOO_LOW, below_other_winds
from windclimate.hazard.cyclones.field import CycloneField, field_at
from windclimate.hazard.sites import HazardParts, Site

CYCLONES_ALONE = "cyclones"  # the model of a site that has no other part
OTHER_WINDS_MISSING = "other-winds-missing"  # a caveat's code


def total_curves(stations: HazardCurve, cyclones: HazardCurve) -> HazardCurve:
    """At each of many sites, both parts together; or the cyclones alone, where stations give no speed."""
    with_stations = np.flatnonzero(stations.is_known)
    both = stations.of_sites(with_stations).combined_with(cyclones.of_sites(with_stations))
    return cyclones.with_sites(with_stations, both)


def v50_below_other_winds(cyclones: HazardCurve) -> Bools:
    """Where cyclones alone are too weak to design with at any return period."""
    return below_other_winds(cyclones.speed_at(50), 50)


def other_winds_govern(site: Site) -> Bools:
    """For each of the site's periods, whether its speed is of cyclones alone and too low to design with."""
    curve = site.curve
    if any(caveat.code == OTHER_WINDS_MISSING for caveat in curve.caveats):
        return np.ones(len(curve.return_period_yr), bool)
    return (site.model == CYCLONES_ALONE) & below_other_winds(curve.speed_ms, curve.return_period_yr)


def with_cyclones(site: Site, cyclones: HazardCurve) -> Site:
    """A site that has a curve from stations, with the cyclones added."""
    return replace(
        site,
        model=f"{site.model}+cyclones",
        basis=say("{basis}; with cyclones", basis=site.basis),
        curve=site.curve.combined_with(cyclones),
        parts=HazardParts(site.curve, cyclones),
    )


def with_cyclones_alone(site: Site, cyclones: HazardCurve, map_id: str) -> Site:
    """A site out of the stations' reach."""
    curve = cyclones
    if v50_below_other_winds(cyclones):
        curve = cyclones.with_caveat(Caveat(OTHER_WINDS_MISSING, "low", map_id, CYCLONES_TOO_LOW))
    parts = HazardParts(site.curve, cyclones)
    return replace(site, model=CYCLONES_ALONE, basis=say("cyclone hazard only"), curve=curve, parts=parts)


def stations_with_cyclones(stations: dict[str, Site], fields: Sequence[CycloneField]) -> dict[str, Site]:
    """The stations under a map with tracks get back from its model the cyclones that their records lost."""
    totals = dict(stations)
    for field in fields:
        under = [site for site in stations.values() if field_at(fields, site.latitude, site.longitude) is field]
        if not under:
            continue
        latitude = np.array([site.latitude for site in under], float)
        longitude = np.array([site.longitude for site in under], float)
        cyclones = field.curves(latitude, longitude)
        for index, site in enumerate(under):
            storms = field.strongest_storms(latitude[index], longitude[index])
            totals[site.id] = replace(with_cyclones(site, cyclones.of_sites(index)), storms=storms)
    return totals


def region_with_cyclones(region: Site, members: Sequence[Site]) -> Site:
    """A region takes, at each return period, the cyclone hazard of its most exposed station."""
    exposed = [member.parts.cyclones for member in members if member.parts]
    if not exposed:
        return region
    return with_cyclones(region, HazardCurve.stacked(exposed).apply(lambda speeds: speeds.max(axis=0)))
