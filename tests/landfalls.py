"""Landfalls of real and synthetic storms, counted in the same way."""

import numpy as np

from support import DATA, read
from windclimate.common.geography.land import is_land
from windclimate.hazard.cyclones.catalogue import copies_of, decay_rate, touches
from windclimate.hazard.cyclones.tracks import reliable_years, storms_from

BOUNDS = (-118.5, 14, -86, 33)


def real_storms():
    return storms_from([read(path)[0].data for path in sorted((DATA / "hurdat2").iterdir())])


def strongest_landfall_kt(latitude, longitude, wind_ms):
    """Of each track, the strongest wind on the last step before land within the bounds; 0 if there is none."""
    west, south, east, north = BOUNDS
    ashore = is_land(latitude, longitude)
    within = (latitude > south) & (latitude < north) & (longitude > west) & (longitude < east)
    return (wind_ms[..., :-1] * (ashore & within)[..., 1:] * ~ashore[..., :-1]).max(axis=-1) * 3600 / 1852


def landfall_counts(storms):
    """By basin: real and expected synthetic landfalls of at least 34, 64 and 96 kt, and their mean wind from 34 kt."""
    found = {}
    for basin, years in reliable_years(storms).items():
        own = [s for s in storms if s.basin == basin and s.year in years and touches(s, BOUNDS).any()]
        decay = decay_rate(own, BOUNDS)
        real = np.array([strongest_landfall_kt(s.latitude, s.longitude, s.wind_ms) for s in own])[:, None]
        synthetic = np.array([strongest_landfall_kt(*copies_of(s, decay)[:3]) for s in own])
        found[basin] = [
            [*((kt >= least).mean(axis=1).sum() for least in (34, 64, 96)), kt[kt >= 34].mean()]
            for kt in (real, synthetic)
        ]
    return found
