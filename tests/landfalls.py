"""Landfalls of real and synthetic storms, counted in the same way."""

import numpy as np

from support import DATA, read
from windclimate.common.geography.land import is_land
from windclimate.hazard.cyclones.catalogue import copies_of
from windclimate.hazard.cyclones.decay import decay_rate_per_h
from windclimate.hazard.cyclones.tracks import reliable_years, storms_from

BOUNDS = (-118.5, 14, -86, 33)


def real_storms():
    return storms_from([read(path)[0].data for path in sorted((DATA / "hurdat2").iterdir())])


def strongest_landfall_kt(tracks):
    """Of each track, the strongest wind on the last step before land within the bounds; 0 if there is none."""
    west, south, east, north = BOUNDS
    latitude, longitude = tracks.latitude, tracks.longitude
    ashore = is_land(latitude, longitude)
    within = (latitude > south) & (latitude < north) & (longitude > west) & (longitude < east)
    lands_next = ~ashore[..., :-1] & (ashore & within)[..., 1:]
    return np.where(lands_next, tracks.wind_ms[..., :-1], 0).max(axis=-1) * 3600 / 1852


def summary(landfall_kt):
    """From a row for each storm and a column for each of its copies."""
    counts = [(landfall_kt >= least_kt).mean(axis=1).sum() for least_kt in (34, 64, 96)]
    return [*counts, landfall_kt[landfall_kt >= 34].mean()]


def landfall_counts(storms):
    """By basin: real and expected synthetic landfalls of at least 34, 64 and 96 kt, and their mean wind from 34 kt."""
    found = {}
    for basin, years in reliable_years(storms).items():
        reliable = [storm for storm in storms if storm.basin == basin and storm.year in years]
        parents = [storm for storm in reliable if storm.is_near(BOUNDS).any()]
        decay_per_h = decay_rate_per_h(parents, BOUNDS)
        real_kt = np.array([[strongest_landfall_kt(storm)] for storm in parents])
        synthetic_kt = np.array([strongest_landfall_kt(copies_of(storm, decay_per_h)) for storm in parents])
        found[basin] = [summary(real_kt), summary(synthetic_kt)]
    return found
