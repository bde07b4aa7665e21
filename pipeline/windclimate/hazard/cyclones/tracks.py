"""Best tracks as evenly timed storms, and the years of each basin that can be relied on."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Bools, Columns, Floats, Times, runs, take
from windclimate.common.geography.sphere import Bounds, wrapped_longitude

STEP_H = 2.0
_LONGEST_LIFE_H = 60 * 24  # no storm lasts so long; it keeps a mistyped date from making an endless track
_NEAR_DEG = 6.0  # room for a copy's shift and for the reach of its wind

_BASIN_OF_PREFIX = {"AL": "Atlantic", "EP": "East Pacific", "CP": "East Pacific"}
# Aircraft have watched the Atlantic since 1944. East Pacific intensities are largely guesses before satellite
# analysis began in 1971, and those of other oceans before the mid-1980s.
_RELIABLE_FROM = {"Atlantic": 1944, "East Pacific": 1971}
_OTHERS_RELIABLE_FROM = 1985


@dataclass(frozen=True)
class Storm:
    """A best track, with one value every STEP_H hours."""

    id: str  # basin, number and year, as in AL092004
    name: str
    time: Times
    latitude: Floats
    longitude: Floats  # continuous across the date line
    wind_ms: Floats  # largest 1 min mean at 10 m
    radius_km: Floats  # of maximum wind; NaN where none is recorded
    pressure_hpa: Floats  # central; likewise

    @property
    def year(self) -> int:
        return int(self.id[-4:])

    @property
    def basin(self) -> str:
        prefix = self.id[:2]
        return _BASIN_OF_PREFIX.get(prefix, prefix)

    def is_near(self, bounds: Bounds) -> Bools:
        """At each step, whether the centre is within 6 degrees of `bounds`."""
        west, south, east, north = bounds
        beyond_sides_deg = np.abs(wrapped_longitude(self.longitude - (west + east) / 2)) - (east - west) / 2
        near_in_latitude = (self.latitude > south - _NEAR_DEG) & (self.latitude < north + _NEAR_DEG)
        return np.asarray(near_in_latitude & (beyond_sides_deg < _NEAR_DEG))


def storms_from(fixes_by_file: list[Columns]) -> list[Storm]:
    """In order of id, from the fixes that have a wind. Of two files' versions of a storm, the later file's stands."""
    storms = {}
    for fixes in fixes_by_file:
        for start, end in zip(*runs(fixes["storm_id"]), strict=True):
            rows = start + np.flatnonzero(fixes["wind_ms"][start:end] > 0)
            rows = rows[np.argsort(fixes["time"][rows], kind="stable")]
            if len(rows) > 1:
                storm = _resampled(take(fixes, rows))
                storms[storm.id] = storm
    return [storms[storm_id] for storm_id in sorted(storms) if len(storms[storm_id].time) > 1]


def _resampled(fixes: Columns) -> Storm:
    """One storm's fixes, interpolated linearly in time."""
    fix_h = (fixes["time"] - fixes["time"][0]) / np.timedelta64(1, "h")
    life_h = min(fix_h[-1], _LONGEST_LIFE_H)
    step_h = np.arange(0, life_h + 0.01, STEP_H)  # a step that falls on the last fix is included
    return Storm(
        id=str(fixes["storm_id"][0]),
        name=str(fixes["name"][0]),
        time=fixes["time"][0] + (step_h * 3600).astype("timedelta64[s]"),
        latitude=np.interp(step_h, fix_h, fixes["latitude"]),
        longitude=np.interp(step_h, fix_h, np.unwrap(fixes["longitude"], period=360)),
        wind_ms=np.interp(step_h, fix_h, fixes["wind_ms"]),
        radius_km=np.interp(step_h, fix_h, fixes["radius_km"]),
        pressure_hpa=np.interp(step_h, fix_h, fixes["pressure_hpa"]),
    )


def reliable_years(storms: list[Storm]) -> dict[str, range]:
    """By basin: from the later of its first reliable year and the record's first, to the record's last."""
    spans = {}
    for basin in sorted({storm.basin for storm in storms}):
        years = [storm.year for storm in storms if storm.basin == basin]
        first_year = max(min(years), _RELIABLE_FROM.get(basin, _OTHERS_RELIABLE_FROM))
        last_year = max(years)
        if first_year <= last_year:
            spans[basin] = range(first_year, last_year + 1)
    return spans
