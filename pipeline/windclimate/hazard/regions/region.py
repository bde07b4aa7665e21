"""A region's design curve, and the curve that its pooled growth gives each of its stations."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from windclimate.common.arrays import Floats
from windclimate.common.curve import HazardCurve
from windclimate.common.notes import Note, say, warning
from windclimate.hazard.regions.pooling import Pool, fits, pool
from windclimate.hazard.regions.ratios import discordancy
from windclimate.hazard.sites import Site

LEAST_STATIONS = 3
LEAST_DISTINCT_MAXIMA = 4  # for a station's fourth L-moment
POSSIBLY_HETEROGENEOUS, HETEROGENEOUS = 1, 2  # limits of H (Hosking and Wallis 1997)


@dataclass(frozen=True)
class Region:
    """A region that is too small to pool has only its `site`."""

    site: Site
    member_ids: list[str]
    pool: Pool | None = None
    pooled_stations: dict[str, Site] = field(default_factory=dict)  # each with its regional curve, in the pool's order
    notes: list[Note] = field(default_factory=list)


def analyse_region(region_id: str, members: Sequence[Site], maxima_ms: pd.DataFrame, return_periods: Floats) -> Region:
    """`maxima_ms` has a row for each year and a column for each station."""
    member_ids = [member.id for member in members]
    poolable = [member for member in members if maxima_ms[member.id].nunique() >= LEAST_DISTINCT_MAXIMA]
    if len(poolable) < LEAST_STATIONS:
        return Region(governing_site(region_id, members), member_ids)

    station_ids = [member.id for member in poolable]
    pooled = pool(maxima_ms[station_ids].dropna(how="all").to_numpy(), region_id)
    station_basis = say("its own mean, with the growth curve of region {region}", region=region_id)
    pooled_stations = {
        member.id: replace(member, model="regional", basis=station_basis, curve=pooled.curve(index, return_periods))
        for index, member in enumerate(poolable)
    }
    windiest, index_ms = pooled.governing()
    site = Site(
        id=region_id,
        kind="region",
        latitude=_mean_of_known([member.latitude for member in members]),
        longitude=_mean_of_known([member.longitude for member in members]),
        model="regional",
        basis=say(
            "growth curve of {n} stations, at the mean of the windiest, {station}, less its share of chance",
            n=len(station_ids),
            station=station_ids[windiest],
        ),
        curve=pooled.curve(windiest, return_periods, index_ms),
    )
    return Region(site, member_ids, pooled, pooled_stations, _warnings(pooled, station_ids))


def governing_site(region_id: str, members: Sequence[Site]) -> Site:
    """At each return period, the fastest of the members. It is named for the one that governs at the longest."""
    curves = HazardCurve.stacked([member.curve for member in members])
    fastest = curves.speed_ms.argmax(axis=0)
    envelope = curves.apply(lambda speeds: speeds[fastest, np.arange(len(fastest))])
    names = ", ".join(dict.fromkeys(members[index].id for index in fastest[::-1]))
    basis = say("governing station {station}; not pooled", station=names)
    return replace(members[int(fastest[-1])], id=region_id, kind="region", basis=basis, curve=envelope)


def verdict(heterogeneity: float) -> str:
    """Hosking and Wallis' words for a value of H."""
    if heterogeneity > HETEROGENEOUS:
        return say("heterogeneous")
    if heterogeneity > POSSIBLY_HETEROGENEOUS:
        return say("possibly heterogeneous")
    return say("homogeneous")


def _mean_of_known(degrees: list[float | None]) -> float | None:
    if all(value is None for value in degrees):
        return None
    return float(np.nanmean(np.array(degrees, float)))


def _warnings(pooled: Pool, station_ids: list[str]) -> list[Note]:
    notes = []
    if pooled.heterogeneity > POSSIBLY_HETEROGENEOUS:
        notes.append(
            warning(
                "The region is {verdict} (H = {h}), so one growth curve may "
                "not suit all its stations. Consider splitting it.",
                verdict=verdict(pooled.heterogeneity),
                h=f"{pooled.heterogeneity:.1f}",
            )
        )
    if not fits(pooled.law, pooled.z_by_law[pooled.law]):
        notes.append(warning("No law fits the region well. The nearest, {law}, is used.", law=pooled.law))
    discordant = discordancy(pooled.ratios).discordant
    if discordant.any():
        notes.append(
            warning(
                "These stations are discordant, and were kept. Check their records: {stations}.",
                stations=", ".join(np.array(station_ids)[discordant]),
            )
        )
    return notes
