"""The real storms that have passed a point."""

from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import Array, Ints, runs
from windclimate.hazard.cyclones.holland import recorded_b
from windclimate.hazard.cyclones.segments import Segments, Tracks
from windclimate.hazard.cyclones.tracks import STEP_H, Storm, reliable_years
from windclimate.hazard.cyclones.wind import peak_gusts


class Passage(NamedTuple):
    """The time for which a point is within the reach of a storm's wind, and the largest gust in it."""

    storm_id: str
    name: str
    start: np.datetime64
    end: np.datetime64
    peak: np.datetime64
    gust_ms: float  # modelled
    reliable: bool  # of a year whose intensities can be relied on


class History:
    """The best tracks as they are, under the same wind field as their copies."""

    def __init__(self, storms: list[Storm]) -> None:
        self.reliable_years = reliable_years(storms)
        self._storms = storms
        self._segments = Segments.joined(
            [Segments.along(_as_recorded(storm), first_event=index) for index, storm in enumerate(storms)]
        )

    def passages(self, latitude: float, longitude: float) -> list[Passage]:
        """Strongest first, from all years of the record."""
        nearby = self._segments.near((longitude, latitude, longitude, latitude))
        gust_ms = peak_gusts(nearby, np.array([latitude]), np.array([longitude]))[0]
        in_reach = gust_ms > 0
        segments = nearby[in_reach]
        gust_ms = gust_ms[in_reach]
        passages = []
        for start, end in zip(*runs(segments.event), strict=True):
            storm = self._storms[segments.event[start]]
            passages.append(self._passage(storm, segments.step[start:end], gust_ms[start:end]))
        return sorted(passages, key=lambda passage: -passage.gust_ms)

    def _passage(self, storm: Storm, steps: Ints, gust_ms: Array) -> Passage:
        strongest = gust_ms.argmax()
        return Passage(
            storm_id=storm.id,
            name=storm.name,
            start=storm.time[steps[0]],
            end=storm.time[steps[-1]] + np.timedelta64(int(STEP_H), "h"),
            peak=storm.time[steps[strongest]],
            gust_ms=float(gust_ms[strongest]),
            reliable=storm.year in self.reliable_years.get(storm.basin, ()),
        )


def _as_recorded(storm: Storm) -> Tracks:
    """The storm as a single event."""
    return Tracks(
        latitude=storm.latitude[np.newaxis],
        longitude=storm.longitude[np.newaxis],
        wind_ms=storm.wind_ms[np.newaxis],
        radius_km=storm.radius_km[np.newaxis],
        holland_b=recorded_b(storm.wind_ms, storm.pressure_hpa)[np.newaxis],
    )
