"""What is known of the weather around a station: the cyclones that passed it, and its neighbours' winds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Floats, Ints, runs
from windclimate.common.geography.sphere import chord_km, position_km
from windclimate.records.record import WRONG
from windclimate.records.series import DAY_S, Origin, Series
from windclimate.stations.quality.climate import climate_of
from windclimate.stations.quality.finding import leading_quantity
from windclimate.stations.quality.values import is_speed

NEIGHBOUR_REACH_KM = 150  # a gale is several times as wide
SAME_SITE_KM = 2  # so near, it may be the same anemometer under another id
MOST_NEIGHBOURS = 4
_CLOCK_MARGIN_S = 12 * 3600  # a station's clock may not be UTC


class CycloneWindow(NamedTuple):
    """A cyclone's passage by a station, in UTC."""

    start: np.datetime64
    end: np.datetime64
    gust_ms: float  # modelled
    peak: np.datetime64
    name: str

    def stamps_s(self, step_s: int) -> tuple[int, int]:
        """From which stamp, and up to which, rows may lie in it. One that is stamped before it may reach into it."""
        return seconds_of(self.start) - _CLOCK_MARGIN_S - step_s, seconds_of(self.end) + _CLOCK_MARGIN_S


def seconds_of(time: np.datetime64) -> int:
    return int(time.astype("datetime64[s]").astype(np.int64))


@dataclass(frozen=True)
class Neighbour:
    """Each day's largest speed, as a share of the station's usual annual maximum. Shares need no common exposure."""

    id: str
    distance_km: float
    days: Ints  # since 1970, in order
    shares: Floats

    def largest_share_around(self, days: Ints) -> Floats:
        """Of each day and the days on either side, since clocks and storms' arrivals differ. NaN if it was not seen."""
        around = days[:, np.newaxis] + np.array([-1, 0, 1])
        index = np.minimum(np.searchsorted(self.days, around), len(self.days) - 1)
        shares = np.where(self.days[index] == around, self.shares[index], np.nan)
        return np.where(np.isnan(shares[:, 1]), np.nan, np.fmax.reduce(shares, axis=1))


@dataclass(frozen=True)
class Surroundings:
    """The neighbours are loaded only if a value needs them."""

    cyclones: Sequence[CycloneWindow] = ()
    neighbours: Callable[[], Sequence[Neighbour]] = tuple


ALONE = Surroundings()


def nearest_stations(stations: Sequence[Station]) -> dict[str, list[tuple[str, float]]]:
    """For each station that has coordinates, the ids of the nearest others in reach, with their distances in km."""
    located = [station for station in stations if station.latitude is not None and station.longitude is not None]
    latitude, longitude = np.array([[station.latitude, station.longitude] for station in located]).reshape(-1, 2).T
    position = position_km(latitude, longitude)
    nearest = {}
    for index, station in enumerate(located):
        distance_km = chord_km(position[[index]], position)[0].round(1)
        in_reach = np.flatnonzero((distance_km >= SAME_SITE_KM) & (distance_km <= NEIGHBOUR_REACH_KM))
        chosen = in_reach[np.argsort(distance_km[in_reach], kind="stable")][:MOST_NEIGHBOURS]
        nearest[station.id] = [(located[other].id, float(distance_km[other])) for other in chosen]
    return nearest


def as_neighbour(station_id: str, distance_km: float, origins: list[Origin]) -> Neighbour | None:
    """None without a time series that is long enough to have a usual maximum."""
    origins = [origin for origin in origins if origin.record.kind == "series" and len(origin.record.data["time"])]
    if not origins:
        return None
    series = Series.join(origins)
    quantity = leading_quantity(series)
    is_sound = is_speed(series, quantity) & (series.data[f"{quantity}_code"] != WRONG)
    speed_ms = np.where(is_sound, series.data[f"{quantity}_ms"], np.nan)
    usual_ms = climate_of(series, speed_ms).usual_ms
    if not usual_ms > 0:
        return None
    # Where gusts are reported only when large, a mean shows a day that was seen and had none.
    speed_ms = np.where(series.sparse_gusts & np.isnan(speed_ms) & (series.data["mean_ms"] >= 0), 0, speed_ms)
    speed_ms[series.step_s > DAY_S] = np.nan  # a month's maximum tells nothing of its other days
    day_starts, _ = runs(series.seconds // DAY_S)
    daily_ms = np.fmax.reduceat(speed_ms, day_starts)
    return Neighbour(station_id, distance_km, series.seconds[day_starts] // DAY_S, daily_ms / usual_ms)
