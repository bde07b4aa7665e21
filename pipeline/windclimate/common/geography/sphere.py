"""Distances on a sphere."""

import numpy as np

from windclimate.common.arrays import Floats

EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


def position_km(latitude: Floats, longitude: Floats) -> Floats:
    """Earth-centred coordinates, on the last axis."""
    north, east = np.radians(latitude), np.radians(longitude)
    unit: Floats = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)
    return EARTH_RADIUS_KM * unit


def chord_km(first: Floats, second: Floats) -> Floats:
    """Straight distances between two lists of positions. Up to 1,000 km they are within 0.1 % of the arc."""
    return np.asarray(np.sqrt(np.maximum(2 * EARTH_RADIUS_KM**2 - 2 * first @ second.T, 0)))


def arc_km(first: Floats, second: Floats) -> Floats:
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord_km(first, second) / (2 * EARTH_RADIUS_KM), 1))
