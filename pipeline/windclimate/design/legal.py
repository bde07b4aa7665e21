"""The speeds that the law fixes, and the sites that they apply to. An estimate never replaces one."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from windclimate.catalog.legal_speeds import LEGAL_SPEEDS_MS
from windclimate.catalog.model import Catalog
from windclimate.common.curve import HazardCurve


class SiteZone(NamedTuple):
    site_id: str
    code: str
    zone: str

    @property
    def speeds_ms(self) -> dict[int, float]:
        """By return period."""
        return LEGAL_SPEEDS_MS[self.code][self.zone]


def site_zones(catalog: Catalog, region_of: Mapping[str, str | None]) -> list[SiteZone]:
    """The zones of the catalog's stations and places. A region lies in the zones of all its stations."""
    zones_of = [(station.id, station.zones) for station in catalog.station]
    zones_of += [(place.id, place.zones) for place in catalog.place]
    found = set()
    for site_id, zones in zones_of:
        for code, zone in zones.items():
            found.add(SiteZone(site_id, code, zone))
            region_id = region_of.get(site_id)
            if region_id:
                found.add(SiteZone(region_id, code, zone))
    return sorted(found)


def is_below_legal(curve: HazardCurve, zone: SiteZone, published_yr: list[int]) -> bool:
    """Whether the estimate is under the legal speed at any published return period."""
    legal_ms = zone.speeds_ms
    return any(curve.speed_at(period) < legal_ms[period] for period in published_yr if period in legal_ms)


def legal_floor(legal: Iterable[tuple[float, float]], return_period_yr: float) -> float:
    """The legal speed of this return period, or of the next longer one, or of the longest; NaN if there is none.

    `legal` holds pairs of return period and speed in m/s. Where a site lies in several zones, the fastest counts.
    """
    pairs = list(legal)
    next_longer_yr = min((period for period, _ in pairs if period >= return_period_yr), default=np.inf)
    return float(max((speed_ms for period, speed_ms in pairs if period <= next_longer_yr), default=np.nan))
