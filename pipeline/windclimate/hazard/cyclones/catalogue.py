"""Thousands of synthetic years: each reliable storm again and again, on shifted tracks and a little stronger or weaker.

A copy follows its parent's intensity only over water. It decays over the land that it meets itself, and where the
parent was weakened by land that the copy misses, that loss is given back. The method and its spreads are the
product's own. It makes no storm that is unlike those on record.
"""

from dataclasses import dataclass, replace

import numpy as np

from windclimate.common.arrays import Floats, Ints, seeded
from windclimate.common.geography.land import is_land
from windclimate.common.geography.sphere import KM_PER_DEGREE, Bounds
from windclimate.common.units import KNOT_MS
from windclimate.hazard.cyclones.decay import decay_rate_per_h, wind_with_land_ms, wind_without_land_ms
from windclimate.hazard.cyclones.holland import modelled_radius_km, recorded_b
from windclimate.hazard.cyclones.segments import Segments, Tracks
from windclimate.hazard.cyclones.tracks import Storm, reliable_years

COPIES = 100
SHIFT_KM = 60.0  # standard deviation, north and east: about twice a radius of maximum wind
STRENGTH_SPREAD = 0.08  # about the best tracks' own uncertainty
RADIUS_SPREAD = 0.3  # of the logarithm of a real radius about the modelled one
STRONGEST_MS = 190 * KNOT_MS  # no copy is made stronger
_HIGHEST_LATITUDE = 89  # at a pole, a shift to the east has no meaning
_EXTRA_STEPS = 9  # for a track that ends on land, so that a copy shifted out to sea can still reach the coast


@dataclass(frozen=True)
class Catalogue:
    """Event e of the segments is a copy of storm e // COPIES."""

    segments: Segments
    season: Ints  # of each storm: which year of which basin it copies, counted through `years` in order
    years: dict[str, range]


def make_catalogue(storms: list[Storm], bounds: Bounds) -> Catalogue:
    """The synthetic storms that can reach `bounds`."""
    years = reliable_years(storms)
    parents = [storm for storm in storms if storm.year in years.get(storm.basin, ()) and storm.is_near(bounds).any()]
    decay_per_h = {
        basin: decay_rate_per_h([storm for storm in parents if storm.basin == basin], bounds) for basin in years
    }
    segments = []
    for index, storm in enumerate(parents):
        copies = copies_of(storm, decay_per_h[storm.basin])
        segments.append(Segments.along(copies, first_event=index * COPIES).near(bounds))
    seasons = [(basin, year) for basin, span in years.items() for year in span]
    season = np.array([seasons.index((storm.basin, storm.year)) for storm in parents], np.int64)
    return Catalogue(Segments.joined(segments), season, years)


def copies_of(storm: Storm, decay_per_h: float) -> Tracks:
    """Each copy has one shift, one factor on its wind and one on its modelled radius, for its whole life."""
    storm = _extended_inland(storm)
    generator = seeded("cyclone", storm.id)
    north_km = _mirrored_normals(generator) * SHIFT_KM
    east_km = _mirrored_normals(generator) * SHIFT_KM
    strength_factor = 1 + STRENGTH_SPREAD * _mirrored_normals(generator)
    radius_factor = np.exp(RADIUS_SPREAD * _mirrored_normals(generator))

    latitude = np.clip(storm.latitude + north_km / KM_PER_DEGREE, -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE)
    longitude = storm.longitude + east_km / KM_PER_DEGREE / np.cos(np.radians(latitude))
    over_water_ms = np.minimum(wind_without_land_ms(storm) * strength_factor, STRONGEST_MS)
    wind_ms = wind_with_land_ms(over_water_ms, is_land(latitude, longitude), decay_per_h)

    # A radius or a pressure recorded ashore belongs to the parent's own decay, and is not copied.
    parent_ashore = is_land(storm.latitude, storm.longitude)
    radius_is_modelled = parent_ashore | np.isnan(storm.radius_km)
    radius_km = np.where(radius_is_modelled, modelled_radius_km(wind_ms, latitude) * radius_factor, storm.radius_km)
    holland_b = np.where(parent_ashore, np.nan, recorded_b(storm.wind_ms, storm.pressure_hpa))
    return Tracks(latitude, longitude, wind_ms, radius_km, np.broadcast_to(holland_b, wind_ms.shape))


def _mirrored_normals(generator: np.random.Generator) -> Floats:
    """A column of standard normal draws, one per copy. Each has a mirror image, so the copies centre on the parent."""
    draws = generator.normal(size=(COPIES // 2, 1))
    return np.vstack([draws, -draws])


def _extended_inland(storm: Storm) -> Storm:
    """A track that ends on land goes on with its last motion and intensity. Its `time` is not extended."""
    ends_on_land = is_land(storm.latitude[-1:], storm.longitude[-1:])[0]
    if not ends_on_land:
        return storm
    steps = np.arange(1, _EXTRA_STEPS + 1)
    return replace(
        storm,
        latitude=np.append(storm.latitude, storm.latitude[-1] + steps * (storm.latitude[-1] - storm.latitude[-2])),
        longitude=np.append(storm.longitude, storm.longitude[-1] + steps * (storm.longitude[-1] - storm.longitude[-2])),
        wind_ms=np.pad(storm.wind_ms, (0, _EXTRA_STEPS), "edge"),
        radius_km=np.pad(storm.radius_km, (0, _EXTRA_STEPS), "edge"),
        pressure_hpa=np.pad(storm.pressure_hpa, (0, _EXTRA_STEPS), "edge"),
    )
