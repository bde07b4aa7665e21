"""The part of a map that comes from cyclones, and its sum with the part from stations."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from windclimate.catalog.model import Map
from windclimate.common.arrays import Bools, Floats
from windclimate.common.disk import digest, replacing
from windclimate.common.notes import CYCLONES_TOO_LOW, Note, info, say
from windclimate.extremes.risk import below_other_winds
from windclimate.hazard.cyclones.catalogue import COPIES, Catalogue, make_catalogue
from windclimate.hazard.cyclones.hazard import LONGEST_PERIOD_YR, cyclone_levels, either
from windclimate.hazard.cyclones.tracks import reliable_years
from windclimate.hazard.sites import Site
from windclimate.refresh.plan import product_key
from windclimate.refresh.tracks import Tracks
from windclimate.stations.models import level_columns
from windclimate.warehouse.tables import Tables

_LISTED_STORMS = 10
_CHUNK = 4000


@dataclass(frozen=True)
class CycloneField:
    settings: Map
    tracks: Tracks
    periods: Floats
    cache: Path
    force: bool

    @cached_property
    def catalogue(self) -> Catalogue:
        west, south, east, north = self.settings.bounds
        return make_catalogue(self.tracks.storms[self.settings.id], (west - 2, south - 2, east + 2, north + 2))

    def levels(self, latitude: Floats, longitude: Floats) -> Floats:
        """Shaped (3, points, periods); NaN for periods that are too long. This is slow, so it is cached."""
        key = digest(
            product_key(),
            self.tracks.keys[self.settings.id],
            self.settings.bounds,
            [a.tolist() for a in (latitude, longitude, self.periods)],
        )
        if self.force or not (self.cache / key).exists():
            with replacing(self.cache / key) as draft, draft.open("wb") as stream:
                np.save(stream, cyclone_levels(self.catalogue, latitude, longitude, self.periods))
        (self.cache / key).touch()
        return np.where(self.periods <= LONGEST_PERIOD_YR, np.load(self.cache / key), np.nan)

    def describe(self, tables: Tables) -> None:
        for basin, span in reliable_years(self.tracks.storms[self.settings.id]).items():
            note = info(
                "Cyclones, {basin}: the years {first} to {last}, copied into {years} synthetic years.",
                basin=basin,
                first=span[0],
                last=span[-1],
                years=COPIES * len(span),
            )
            tables.note(self.settings.id, [note])

    def add_storms(self, site: Site, tables: Tables) -> None:
        assert site.latitude is not None and site.longitude is not None
        passages = self.tracks.history[self.settings.id].passages(site.latitude, site.longitude)
        for passage in [passage for passage in passages if passage.reliable][:_LISTED_STORMS]:
            named = {"storm_id": passage.storm_id, "name": passage.name, "year": int(passage.storm_id[-4:])}
            tables.add("site_storms", site_id=site.id, **named, time=passage.peak.item(), gust_ms=passage.gust_ms)


def others_govern(cyclones: Floats, periods: Floats) -> Bools:
    return below_other_winds(cyclones[0, ..., np.flatnonzero(periods == 50)[0]], 50)


def total_levels(stations: Floats, cyclones: Floats, periods: Floats) -> Floats:
    """Both parts together, or the cyclones' alone where there is no other. All are shaped (3, points, periods)."""
    total, short = cyclones.copy(), periods <= LONGEST_PERIOD_YR
    both = np.flatnonzero(~np.isnan(stations[0, :, 0]))
    for points in np.array_split(both, len(both) // _CHUNK + 1):
        first, second = (levels[:, points][..., short] for levels in (stations, cyclones))
        total[:, points, : short.sum()] = either(first, second, periods[short])
    return total


def with_cyclones(site: Site, cyclones: Floats, periods: Floats, published: list[int], tables: Tables) -> Site:
    """The site with the cyclones added. Its own levels are NaN if it has no other wind."""
    total = total_levels(site.levels[:, None], cyclones[:, None], periods)[:, 0]
    for part, levels in (("stations", site.levels), ("cyclones", cyclones), ("total", total)):
        if not np.isnan(levels).all():
            shown = level_columns(levels[:, np.isin(periods, published)])
            tables.add("hazard_parts", site_id=site.id, part=part, return_period_yr=published, **shown)
    if not np.isnan(site.levels).all():
        return replace(
            site, model=f"{site.model}+cyclones", basis=say("{basis}; with cyclones", basis=site.basis), levels=total
        )
    if too_low := bool(others_govern(cyclones, periods)):
        tables.note(site.id, [Note("warning", CYCLONES_TOO_LOW)])
    return replace(site, model="cyclones", basis=say("cyclone hazard only"), levels=total, other_winds_govern=too_low)
