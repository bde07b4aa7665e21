"""The real storms that have passed a point."""

from typing import NamedTuple

import numpy as np

from windclimate.common.arrays import runs
from windclimate.hazard.cyclones.tracks import STEP_H, Storm, reliable_years
from windclimate.hazard.cyclones.wind import Segments, peak_gusts, recorded_b


class Passage(NamedTuple):
    storm_id: str
    name: str
    start: np.datetime64
    end: np.datetime64
    peak: np.datetime64
    gust_ms: float  # modelled
    reliable: bool  # of a year whose intensities can be relied on


class History:
    def __init__(self, storms: list[Storm]) -> None:
        self._storms, self.reliable_years = storms, reliable_years(storms)
        tracks = (
            np.array([s.latitude, s.longitude, s.wind_ms, s.radius_km, recorded_b(s.wind_ms, s.pressure_hpa)])[:, None]
            for s in storms
        )
        self._segments = Segments.joined([Segments.along(at, *track) for at, track in enumerate(tracks)])

    def passages(self, latitude: float, longitude: float) -> list[Passage]:
        """Strongest first, from all years of the record."""
        segments = self._segments.near(latitude, latitude, longitude, longitude)
        gusts = peak_gusts(segments, np.array([latitude]), np.array([longitude]))[0]
        segments, gusts, found = segments[gusts > 0], gusts[gusts > 0], []
        for start, end in zip(*runs(segments.event), strict=True):
            storm, steps, peak = (
                self._storms[segments.event[start]],
                segments.step[start:end],
                gusts[start:end].argmax(),
            )
            last = storm.time[steps[-1]] + np.timedelta64(int(STEP_H), "h")
            found.append(
                Passage(
                    storm.id,
                    storm.name,
                    storm.time[steps[0]],
                    last,
                    storm.time[steps[peak]],
                    float(gusts[start + peak]),
                    storm.year in self.reliable_years.get(storm.basin, ()),
                )
            )
        return sorted(found, key=lambda passage: -passage.gust_ms)
