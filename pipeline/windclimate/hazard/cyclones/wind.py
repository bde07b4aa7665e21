"""The wind field of a moving storm, and the largest reference gust that its passage brings to a point.

Profile: Holland (1980), scaled to the best track's wind. B comes from that wind and the central pressure, or where no
pressure is recorded from Willoughby and Rahn (2004).
Radius of maximum wind, where none is recorded: Willoughby, Darling and Rahn (2006).
Forward motion: 0.55 of it is added to the rotation (Lin and Chavas 2012), so that their sum peaks at the best
track's wind, on the right of the track in the northern hemisphere.
"""

import math
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from windclimate.common.arrays import Array, Floats, Ints
from windclimate.common.averaging import REFERENCE_HEIGHT_M, REFERENCE_ROUGHNESS_M, averaging_factor, esdu_gust_factor
from windclimate.common.geography.sphere import KM_PER_DEGREE
from windclimate.hazard.cyclones.tracks import STEP_H

MOTION_SHARE = 0.55
SEA_ROUGHNESS_M = 0.003  # in hurricane winds
WEAKEST_MS = 14.0  # weaker winds are not followed
FARTHEST_KM = 350.0
_OUTER_HPA = 1010.0
_AIR_KG_M3 = 1.15


def _reference_gust_factor() -> float:
    """Marine 1 min wind, to marine hourly mean (ESDU), to open-land hourly mean (log law), to 3 s gust (Durst)."""
    sea, land = (math.log(REFERENCE_HEIGHT_M / roughness_m) for roughness_m in (SEA_ROUGHNESS_M, REFERENCE_ROUGHNESS_M))
    to_hourly = 1 / esdu_gust_factor(60, 3600, intensity=1 / sea)
    to_land = (REFERENCE_ROUGHNESS_M / SEA_ROUGHNESS_M) ** 0.07 * land / sea
    return float(to_hourly * to_land * averaging_factor(3600, 3))


GUST_FACTOR = _reference_gust_factor()


def modelled_radius_km(wind_ms: Floats, latitude: Floats) -> Floats:
    return 46.4 * np.exp(-0.0155 * wind_ms + 0.0169 * np.abs(latitude))


def recorded_b(wind_ms: Floats, pressure_hpa: Floats) -> Floats:
    """Holland's B = air density x e x wind squared / pressure drop; NaN where the drop is unknown or slight."""
    drop_pa = 100 * (_OUTER_HPA - pressure_hpa)
    return np.asarray(_AIR_KG_M3 * np.e * wind_ms**2 / np.where(drop_pa >= 1000, drop_pa, np.nan))


@dataclass(frozen=True)
class Segments:
    """Straight pieces of track, one step long, in order of event. Single precision halves the time and the memory."""

    event: Ints
    step: Ints
    latitude: Array  # of the start
    longitude: Array
    east_km: Array  # to the end
    north_km: Array
    wind_ms: Array
    wind_change_ms: Array
    radius_km: Array
    holland_b: Array
    reach_km: Array

    @classmethod
    def along(
        cls,
        first_event: int,
        latitude: Floats,
        longitude: Floats,
        wind_ms: Floats,
        radius_km: Floats,
        holland_b: Floats,
    ) -> Self:
        """From tracks shaped (events, steps). A radius or a B that is NaN is modelled."""
        radius_km = np.where(np.isnan(radius_km), modelled_radius_km(wind_ms, latitude), radius_km)
        event, step = np.nonzero(np.maximum(wind_ms[:, 1:], wind_ms[:, :-1]) > WEAKEST_MS)
        here, there = (event, step), (event, step + 1)
        strongest, radius = np.maximum(wind_ms[here], wind_ms[there]), (radius_km[here] + radius_km[there]) / 2
        modelled_b = 0.886 + 0.0177 * strongest - 0.0094 * np.abs(latitude[here])
        holland_b = np.clip(np.where(np.isnan(holland_b[here]), modelled_b, holland_b[here]), 1, 2.2)
        values = (
            latitude[here],
            (longitude[here] + 180) % 360 - 180,
            (longitude[there] - longitude[here]) * KM_PER_DEGREE * np.cos(np.radians(latitude[here])),
            (latitude[there] - latitude[here]) * KM_PER_DEGREE,
            wind_ms[here],
            wind_ms[there] - wind_ms[here],
            radius,
            holland_b,
            np.minimum(radius * (np.e * (strongest / WEAKEST_MS) ** 2) ** (1 / holland_b), FARTHEST_KM),
        )
        return cls(event + first_event, step, *(value.astype(np.float32) for value in values))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        empty = cls.along(0, *np.zeros((5, 0, 2)))
        return cls(*(np.concatenate([getattr(part, field.name) for part in (empty, *parts)]) for field in fields(cls)))

    def __getitem__(self, rows: Array | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.event)

    def near(self, south: float, north: float, west: float, east: float) -> Self:
        """Those whose wind can reach the box."""
        across = np.abs(self.longitude - np.float32(((west + east) / 2 + 180) % 360 - 180))
        across = np.maximum(np.minimum(across, 360 - across) - np.float32(east - west) / 2, 0)
        across *= np.float32(np.cos(np.radians(min(max(abs(south), abs(north)) + 2, 90))))
        up = np.maximum(np.abs(self.latitude - np.float32(south + north) / 2) - np.float32(north - south) / 2, 0)
        reach_deg = (self.reach_km + np.sqrt(self.east_km**2 + self.north_km**2)) / np.float32(KM_PER_DEGREE)
        return self[np.flatnonzero(up * up + across * across < reach_deg * reach_deg)]


def peak_gusts(segments: Segments, latitude: Floats, longitude: Floats) -> Array:
    """The largest reference gust at each point while the storm runs along each segment, shaped (points, segments).

    The wind peaks where the point's distance from the centre comes nearest to the radius of maximum wind, so no
    time-stepping is needed and a small eye cannot slip between two steps. The points must lie close together.
    """
    s, single = segments, np.float32
    length = np.maximum(np.sqrt(s.east_km**2 + s.north_km**2), single(1e-3))
    ahead_x, ahead_y = (s.east_km + single(1e-3) * (length <= 1e-3)) / length, s.north_km / length
    # Each point's distance along the track and to its right is linear in the point's offset from the first point.
    km_east = single(KM_PER_DEGREE) * np.cos(np.radians((s.latitude + single(latitude.mean())) / 2))
    x = ((single(longitude[0]) - s.longitude + 180) % 360 - 180) * km_east
    y = (single(latitude[0]) - s.latitude) * single(KM_PER_DEGREE)
    offsets = np.column_stack(
        [longitude - longitude[0], (latitude - latitude[0]) * KM_PER_DEGREE, np.ones(len(latitude))]
    )
    along = offsets.astype(single) @ np.array([km_east * ahead_x, ahead_y, x * ahead_x + y * ahead_y])
    right = offsets.astype(single) @ np.array([km_east * ahead_y, -ahead_x, x * ahead_y - y * ahead_x])

    passed = np.minimum(np.maximum(along, 0), length)
    wind = passed * (s.wind_change_ms / length) + s.wind_ms
    sideways = right * right
    nearest = (along - passed) ** 2 + sideways
    farthest = (np.abs(along - length / 2) + length / 2) ** 2 + sideways + single(1e-6)
    squared = np.minimum(np.maximum(nearest, s.radius_km**2), farthest)
    log_shape = (np.log(s.radius_km**2) - np.log(squared)) * (s.holland_b / 2)
    profile = np.exp((log_shape + 1 - np.exp(np.minimum(log_shape, single(5)))) / 2)

    motion = np.minimum(single(MOTION_SHARE / 3.6 / STEP_H) * length, s.wind_ms / 2)
    wind -= motion
    right *= 2 * motion * np.sign(s.latitude)
    total = np.sqrt(np.abs(wind * (wind + right / np.sqrt(squared)) + motion * motion))
    return np.asarray(single(GUST_FACTOR) * total * profile * (nearest <= s.reach_km**2))
