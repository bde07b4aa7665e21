"""The wind field of a moving storm, and the largest reference gust that its passage brings to a point.

A map spends most of its time here. Every array is in single precision, and distances stay squared (`_km2`) to spare
square roots. An array has one value per segment, or else a row per point and a column per segment.
"""

import math
from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Array, Floats
from windclimate.common.averaging import REFERENCE_HEIGHT_M, REFERENCE_ROUGHNESS_M, averaging_factor, esdu_gust_factor
from windclimate.common.geography.sphere import KM_PER_DEGREE, wrapped_longitude
from windclimate.common.units import KMH_PER_MS
from windclimate.hazard.cyclones.holland import wind_profile
from windclimate.hazard.cyclones.segments import Segments
from windclimate.hazard.cyclones.tracks import STEP_H

MOTION_SHARE = 0.55  # of the forward speed, added to the rotation (Lin and Chavas 2012)
SEA_ROUGHNESS_M = 0.003  # in hurricane winds
_SHORTEST_KM = np.float32(1e-3)  # a storm that stands still is moved so far east, to give it a heading
_OFF_CENTRE_KM2 = np.float32(1e-6)  # keeps a distance from being zero


def _reference_gust_factor() -> float:
    """From a best track's wind, the 1 min mean at 10 m over the sea, to the reference speed: 1.124.

    1. To the hourly mean at sea, by ESDU's gust factor at the turbulence intensity 1 / ln(z / z0_sea).
    2. To the hourly mean over open land, by the log law: (z0_land / z0_sea) ** 0.07 ln(z / z0_land) / ln(z / z0_sea).
       The first factor is the ratio of the friction velocities.
    3. To the 3 s gust, by Durst's curve.
    """
    log_law_sea = math.log(REFERENCE_HEIGHT_M / SEA_ROUGHNESS_M)
    log_law_land = math.log(REFERENCE_HEIGHT_M / REFERENCE_ROUGHNESS_M)
    to_hourly = 1 / esdu_gust_factor(60, 3600, intensity=1 / log_law_sea)
    to_land = (REFERENCE_ROUGHNESS_M / SEA_ROUGHNESS_M) ** 0.07 * log_law_land / log_law_sea
    to_gust = averaging_factor(3600, 3)
    return float(to_hourly * to_land * to_gust)


GUST_FACTOR = _reference_gust_factor()


class _Approach(NamedTuple):
    """How the storm's centre passes a point while it runs along a segment."""

    travelled_km: Array  # along the segment, when it is nearest
    nearest_km2: Array
    farthest_km2: Array


def peak_gusts(segments: Segments, latitude: Floats, longitude: Floats) -> Array:
    """The largest reference gust in m/s at each point (rows) while the storm runs along each segment (columns).

    gust = GUST_FACTOR x |rotation + motion| x Holland's profile at the distance r from the centre.

    The profile peaks where r comes nearest to the radius of maximum wind, so no time-stepping is needed and a small
    eye cannot slip between two steps. The storm has the intensity of its closest approach, and brings no wind beyond
    its reach. The points must lie close together, within about a degree.
    """
    length_km = np.maximum(segments.length_km, _SHORTEST_KM)
    along_km, right_km = _track_coordinates(segments, length_km, latitude, longitude)
    approach = _approach(along_km, right_km, length_km)

    radius_km2 = segments.radius_km**2
    distance_km2 = np.minimum(np.maximum(approach.nearest_km2, radius_km2), approach.farthest_km2)
    profile = wind_profile(distance_km2, radius_km2, segments.holland_b)

    wind_ms = approach.travelled_km * (segments.wind_change_ms / length_km) + segments.wind_ms
    eyewall_ms = _eyewall_wind_ms(wind_ms, _motion_ms(segments, length_km), right_km, distance_km2, segments.latitude)
    in_reach = approach.nearest_km2 <= segments.reach_km**2
    return np.asarray(np.float32(GUST_FACTOR) * eyewall_ms * profile * in_reach)


def _track_coordinates(
    segments: Segments, length_km: Array, latitude: Floats, longitude: Floats
) -> tuple[Array, Array]:
    """Each point's distance in km ahead of each segment's start, and to the right of its line, on a flat Earth.

    For a point at (x, y) east and north of the start, and a heading with the unit vector (hx, hy):
    along = x hx + y hy, and right = x hy - y hx.
    Both are linear in the point's offset from the first point, so one matrix product gives each for all pairs.
    """
    stands_still = length_km <= _SHORTEST_KM
    hx = np.where(stands_still, segments.east_km + _SHORTEST_KM, segments.east_km) / length_km
    hy = segments.north_km / length_km

    middle_latitude = (segments.latitude + np.float32(latitude.mean())) / 2
    km_per_degree_east = np.float32(KM_PER_DEGREE) * np.cos(np.radians(middle_latitude))
    first_x_km = wrapped_longitude(np.float32(longitude[0]) - segments.longitude) * km_per_degree_east
    first_y_km = (np.float32(latitude[0]) - segments.latitude) * np.float32(KM_PER_DEGREE)
    first_along_km = first_x_km * hx + first_y_km * hy
    first_right_km = first_x_km * hy - first_y_km * hx

    east_of_first_deg = longitude - longitude[0]
    north_of_first_km = (latitude - latitude[0]) * KM_PER_DEGREE
    offsets = np.column_stack([east_of_first_deg, north_of_first_km, np.ones(len(latitude))]).astype(np.float32)
    along_km = offsets @ np.array([km_per_degree_east * hx, hy, first_along_km])
    right_km = offsets @ np.array([km_per_degree_east * hy, -hx, first_right_km])
    return along_km, right_km


def _approach(along_km: Array, right_km: Array, length_km: Array) -> _Approach:
    """The centre is nearest when it is abreast of the point, or as nearly as it gets; and farthest at one end."""
    travelled_km = np.minimum(np.maximum(along_km, 0), length_km)
    right_km2 = right_km * right_km
    return _Approach(
        travelled_km=travelled_km,
        nearest_km2=(along_km - travelled_km) ** 2 + right_km2,
        farthest_km2=(np.abs(along_km - length_km / 2) + length_km / 2) ** 2 + right_km2 + _OFF_CENTRE_KM2,
    )


def _motion_ms(segments: Segments, length_km: Array) -> Array:
    """The wind that the storm's motion adds: 0.55 of its forward speed (Lin and Chavas 2012).

    By the product's own rule it is at most half of the storm's wind, so that it does not outweigh the rotation.
    """
    motion_ms = np.float32(MOTION_SHARE / KMH_PER_MS / STEP_H) * length_km
    return np.asarray(np.minimum(motion_ms, segments.wind_ms / 2))


def _eyewall_wind_ms(wind_ms: Array, motion_ms: Array, right_km: Array, distance_km2: Array, latitude: Array) -> Array:
    """The vector sum of the rotation Vr and the motion Vm on the point's bearing: sqrt(Vr (Vr + 2 Vm cos a) + Vm^2).

    Vr = Vmax - Vm, so that the sum peaks at the best track's wind. The angle a between the two has cos a = right / r
    in the northern hemisphere, and the opposite sign in the southern. There is no inflow angle.
    To spare two large arrays, `wind_ms` and `right_km` are overwritten.
    """
    rotation_ms = np.subtract(wind_ms, motion_ms, out=wind_ms)
    cross_term = np.multiply(right_km, 2 * motion_ms * np.sign(latitude), out=right_km)  # 2 Vm r cos a
    squared = rotation_ms * (rotation_ms + cross_term / np.sqrt(distance_km2)) + motion_ms * motion_ms
    return np.asarray(np.sqrt(np.abs(squared)))  # rounding can leave it just below zero
