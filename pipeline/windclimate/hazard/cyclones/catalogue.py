"""Thousands of synthetic years: each reliable storm again and again, on shifted tracks and a little stronger or weaker.

A copy follows its parent's intensity only over water. Over land it decays as in Kaplan and DeMaria (1995), at the
rate that the basin's own landfalls show, and back over water it recovers. Where the parent was weakened by land that
the copy misses, that loss is given back.
"""

from dataclasses import dataclass, replace

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints, runs, seeded
from windclimate.common.geography.land import Bounds, is_land
from windclimate.common.geography.sphere import KM_PER_DEGREE
from windclimate.common.units import KNOT_MS
from windclimate.hazard.cyclones.tracks import STEP_H, Storm, reliable_years
from windclimate.hazard.cyclones.wind import Segments, modelled_radius_km, recorded_b

COPIES = 100
SHIFT_KM = 60.0  # standard deviation, north and east: about twice a radius of maximum wind
STRENGTH_SPREAD = 0.08  # about the best tracks' own uncertainty
RADIUS_SPREAD = 0.3  # of a real radius about the modelled one
STRONGEST_MS = 190 * KNOT_MS
BACKGROUND_MS = 26.7 * KNOT_MS
FLAT_DECAY_PER_H = 0.095
RECOVERY_H = 36.0
_EXTRA_STEPS = 9  # for a track that ends on land, so that a copy shifted out to sea can still reach the coast
_LEAST_LANDFALLS = 10
_MARGIN_DEG = 6.0


@dataclass(frozen=True)
class Catalogue:
    segments: Segments
    season: Ints  # of each storm: which year of which basin it copies, counted through `years` in order
    years: dict[str, range]


def touches(storm: Storm, bounds: Bounds, margin_deg: float = _MARGIN_DEG) -> Bools:
    west, south, east, north = bounds
    across = np.abs((storm.longitude - (west + east) / 2 + 180) % 360 - 180) - (east - west) / 2
    return (across < margin_deg) & (storm.latitude > south - margin_deg) & (storm.latitude < north + margin_deg)


def decay_rate(storms: list[Storm], bounds: Bounds) -> float:
    """The median rate in the first 12 h ashore. Mountains make it faster than over flat land, which is the least."""
    rates, steps = [], round(12 / STEP_H)
    for storm in storms:
        ashore, near = is_land(storm.latitude, storm.longitude), touches(storm, bounds)
        for start, end in zip(*runs(ashore), strict=True):
            if (
                start
                and ashore[start]
                and near[start]
                and end - start >= 3
                and storm.wind_ms[start] > 2 * BACKGROUND_MS
            ):
                last = min(start + steps, end - 1)
                left = max(storm.wind_ms[last] - BACKGROUND_MS, 0.5) / (storm.wind_ms[start] - BACKGROUND_MS)
                rates.append(-np.log(left) / ((last - start) * STEP_H))
    return max(float(np.median(rates)), FLAT_DECAY_PER_H) if len(rates) >= _LEAST_LANDFALLS else FLAT_DECAY_PER_H


def over_water(storm: Storm) -> Floats:
    """The intensity that the storm would have had without land."""
    ashore, free, loss = is_land(storm.latitude, storm.longitude), storm.wind_ms.copy(), 0.0
    for at in range(1, len(free)):
        if ashore[at]:
            free[at] = max(free[at - 1], storm.wind_ms[at])
            loss = free[at] - storm.wind_ms[at]
        elif loss > 0:
            # Regained strength uses the loss up, so a storm is not credited twice with it.
            loss = max(min(loss * np.exp(-STEP_H / RECOVERY_H), free[at - 1] - storm.wind_ms[at]), 0)
            free[at] += loss
    return free


def meet_the_coast(free_ms: Floats, ashore: Bools, decay_per_h: float) -> Floats:
    """The intensity of tracks shaped (copies, steps), from what they would have without land."""
    wind, loss = free_ms.copy(), np.zeros(len(free_ms))
    for at in range(1, wind.shape[1]):
        before = wind[:, at - 1]
        decayed = before - np.maximum(before - BACKGROUND_MS, 0) * -np.expm1(-decay_per_h * STEP_H)
        at_sea = np.maximum(free_ms[:, at] - loss * np.exp(-STEP_H / RECOVERY_H), np.minimum(before, free_ms[:, at]))
        wind[:, at] = np.where(ashore[:, at], np.minimum(decayed, free_ms[:, at]), at_sea)
        loss = free_ms[:, at] - wind[:, at]
    return wind


def copies_of(storm: Storm, decay_per_h: float) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Latitude, longitude, wind, radius and Holland's B of the storm's copies, each shaped (copies, steps)."""
    storm = _extended(storm)
    north, east, strength, size = seeded("cyclone", storm.id).normal(size=(4, COPIES // 2, 1))
    # Each copy has a mirror image, so that the copies centre on the parent.
    north, east, strength, size = (np.vstack([draw, -draw]) for draw in (north, east, strength, size))
    latitude = np.clip(storm.latitude + north * SHIFT_KM / KM_PER_DEGREE, -89, 89)
    longitude = storm.longitude + east * SHIFT_KM / KM_PER_DEGREE / np.cos(np.radians(latitude))
    free = np.minimum(over_water(storm) * (1 + STRENGTH_SPREAD * strength), STRONGEST_MS)
    wind = meet_the_coast(free, is_land(latitude, longitude), decay_per_h)
    modelled = modelled_radius_km(wind, latitude) * np.exp(RADIUS_SPREAD * size)
    # A radius or a pressure recorded ashore belongs to the parent's own decay.
    recorded = [storm.radius_km, recorded_b(storm.wind_ms, storm.pressure_hpa)]
    radius, holland_b = np.where(is_land(storm.latitude, storm.longitude), np.nan, recorded)
    return (
        latitude,
        longitude,
        wind,
        np.where(np.isnan(radius), modelled, radius),
        np.broadcast_to(holland_b, wind.shape),
    )


def _extended(storm: Storm) -> Storm:
    if not is_land(storm.latitude[-1:], storm.longitude[-1:])[0]:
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


def make_catalogue(storms: list[Storm], bounds: Bounds) -> Catalogue:
    """The synthetic storms that can reach `bounds`. Event e is a copy of storm e // COPIES."""
    years, (west, south, east, north) = reliable_years(storms), bounds
    storms = [storm for storm in storms if storm.year in years.get(storm.basin, ()) and touches(storm, bounds).any()]
    decay = {basin: decay_rate([storm for storm in storms if storm.basin == basin], bounds) for basin in years}
    seasons = [(basin, year) for basin, span in years.items() for year in span]
    parts = [
        Segments.along(at * COPIES, *copies_of(storm, decay[storm.basin])).near(south, north, west, east)
        for at, storm in enumerate(storms)
    ]
    season = np.array([seasons.index((storm.basin, storm.year)) for storm in storms], np.int64)
    return Catalogue(Segments.joined(parts), season, years)
