"""Best tracks as evenly timed storms, and the years of each basin that can be relied on."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Columns, Floats, Times, runs

STEP_H = 2.0
# Aircraft have watched the Atlantic since 1944. East Pacific intensities are largely guesses before satellite
# analysis began in 1971, and those of other oceans before the mid-1980s.
_BASINS = {"AL": ("Atlantic", 1944), "EP": ("East Pacific", 1971), "CP": ("East Pacific", 1971)}
_OTHERS_RELIABLE_FROM = 1985


@dataclass(frozen=True)
class Storm:
    id: str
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
        return _BASINS.get(self.id[:2], (self.id[:2],))[0]


def storms_from(fixes: list[Columns]) -> list[Storm]:
    """In order of id. Of two files' versions of a storm, the later file's stands."""
    storms = {}
    for data in fixes:
        for start, end in zip(*runs(data["storm_id"]), strict=True):
            rows = start + np.flatnonzero(data["wind_ms"][start:end] > 0)
            rows = rows[np.argsort(data["time"][rows], kind="stable")]
            if len(rows) > 1:
                storms[str(data["storm_id"][start])] = _resampled({name: values[rows] for name, values in data.items()})
    return [storms[storm_id] for storm_id in sorted(storms) if len(storms[storm_id].time) > 1]


def _resampled(fixes: Columns) -> Storm:
    hours = (fixes["time"] - fixes["time"][0]) / np.timedelta64(1, "h")
    steps = np.arange(0, min(hours[-1], 24 * 60) + 0.01, STEP_H)
    longitude = np.unwrap(fixes["longitude"], period=360)
    columns = (
        np.interp(steps, hours, values)
        for values in (fixes["latitude"], longitude, fixes["wind_ms"], fixes["radius_km"], fixes["pressure_hpa"])
    )
    time = fixes["time"][0] + (steps * 3600).astype("timedelta64[s]")
    return Storm(str(fixes["storm_id"][0]), str(fixes["name"][0]), time, *columns)


def reliable_years(storms: list[Storm]) -> dict[str, range]:
    """By basin: from the later of its first reliable year and the record's first, to the record's last."""
    spans = {}
    for basin in sorted({storm.basin for storm in storms}):
        years = [storm.year for storm in storms if storm.basin == basin]
        reliable = dict(_BASINS.values()).get(basin, _OTHERS_RELIABLE_FROM)
        if span := range(max(min(years), reliable), max(years) + 1):
            spans[basin] = span
    return spans
