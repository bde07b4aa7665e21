"""Tracks cut into straight segments, each with all that the wind field needs."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from windclimate.common.arrays import Array, Floats, Ints
from windclimate.common.geography.sphere import KM_PER_DEGREE, Bounds, wrapped_longitude
from windclimate.hazard.cyclones.holland import B_RANGE, modelled_b, modelled_radius_km, outer_radius_km

# The product's own limits, which bound the work: no wind is followed below this speed or beyond this distance.
WEAKEST_MS = 14.0
FARTHEST_KM = 350.0
_POLEWARD_DEG = 2  # a storm may lie poleward of a box, where a degree of longitude is shorter


@dataclass(frozen=True)
class Tracks:
    """Events of equal length, such as the copies of one storm. Each array has a row per event and a column per step."""

    latitude: Floats
    longitude: Floats
    wind_ms: Floats
    radius_km: Floats  # of maximum wind; NaN where it is to be modelled
    holland_b: Floats  # likewise


@dataclass(frozen=True)
class Segments:
    """Straight pieces of track, one step long, in order of event. Single precision halves the time and the memory."""

    event: Ints
    step: Ints
    latitude: Array  # of the start
    longitude: Array
    east_km: Array  # to the end
    north_km: Array
    wind_ms: Array  # at the start
    wind_change_ms: Array  # to the end
    radius_km: Array
    holland_b: Array
    reach_km: Array  # the wind is not followed farther from the centre

    @classmethod
    def along(cls, tracks: Tracks, first_event: int = 0) -> Self:
        """The steps that have a wind over WEAKEST_MS at either end. Events are numbered from `first_event`."""
        latitude, longitude, wind_ms = tracks.latitude, tracks.longitude, tracks.wind_ms
        event, step = np.nonzero(np.maximum(wind_ms[:, 1:], wind_ms[:, :-1]) > WEAKEST_MS)
        start = (event, step)
        end = (event, step + 1)
        strongest_ms = np.maximum(wind_ms[start], wind_ms[end])

        radius_km = np.where(np.isnan(tracks.radius_km), modelled_radius_km(wind_ms, latitude), tracks.radius_km)
        mean_radius_km = (radius_km[start] + radius_km[end]) / 2
        holland_b = tracks.holland_b[start]
        holland_b = np.where(np.isnan(holland_b), modelled_b(strongest_ms, latitude[start]), holland_b)
        holland_b = np.clip(holland_b, *B_RANGE)
        reach_km = np.minimum(outer_radius_km(WEAKEST_MS, strongest_ms, mean_radius_km, holland_b), FARTHEST_KM)
        return cls(
            event=event + first_event,
            step=step,
            latitude=_single(latitude[start]),
            longitude=_single(wrapped_longitude(longitude[start])),
            east_km=_single((longitude[end] - longitude[start]) * KM_PER_DEGREE * np.cos(np.radians(latitude[start]))),
            north_km=_single((latitude[end] - latitude[start]) * KM_PER_DEGREE),
            wind_ms=_single(wind_ms[start]),
            wind_change_ms=_single(wind_ms[end] - wind_ms[start]),
            radius_km=_single(mean_radius_km),
            holland_b=_single(holland_b),
            reach_km=_single(reach_km),
        )

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        if not parts:
            no_events = np.zeros((0, 2))
            return cls.along(Tracks(no_events, no_events, no_events, no_events, no_events))
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __getitem__(self, rows: Array | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.event)

    @property
    def length_km(self) -> Array:
        return np.asarray(np.sqrt(self.east_km**2 + self.north_km**2))

    def near(self, bounds: Bounds) -> Self:
        """Those whose wind can reach the box: they start within their reach plus their length of it."""
        west, south, east, north = bounds
        from_middle_deg = np.abs(self.longitude - np.float32(wrapped_longitude((west + east) / 2)))
        from_middle_deg = np.minimum(from_middle_deg, 360 - from_middle_deg)
        east_gap_deg = np.maximum(from_middle_deg - np.float32(east - west) / 2, 0)
        highest_latitude = min(max(abs(south), abs(north)) + _POLEWARD_DEG, 90)
        east_gap_deg *= np.float32(np.cos(np.radians(highest_latitude)))  # now in degrees of arc

        from_middle_deg = np.abs(self.latitude - np.float32(south + north) / 2)
        north_gap_deg = np.maximum(from_middle_deg - np.float32(north - south) / 2, 0)

        reach_deg = (self.reach_km + self.length_km) / np.float32(KM_PER_DEGREE)
        return self[np.flatnonzero(north_gap_deg**2 + east_gap_deg**2 < reach_deg**2)]


def _single(values: Floats) -> Array:
    return values.astype(np.float32)
