"""A mast's sensors on one time axis: cleaned, with one speed for each level. The thresholds are the product's own."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Review, Tower
from windclimate.common.arrays import Bools, Floats, Ints, Times, concatenate, run_lengths
from windclimate.common.notes import Note, info
from windclimate.records.record import HIGHEST_POSSIBLE_MS, Record
from windclimate.towers.against_levels import Readings, departures
from windclimate.towers.odd_sensors import OddPeriod, odd_sensor_warnings
from windclimate.towers.reviews import is_accepted

_WINDY_MS = 2.0  # at any sensor, for a zero or a frozen reading to be a fault
_STUCK_READINGS = 36  # equal ones in a row: six hours of 10 min means
_FACING_UNKNOWN = -2  # below any cosine, so that a boom of unknown bearing is chosen last


@dataclass(frozen=True)
class Mast:
    """Arrays are shaped (times, levels). A sensor of unknown height is a level of its own, at NaN."""

    time: Times
    height_m: Floats
    names: list[str]
    mean_ms: Floats
    gust_ms: Floats
    std_ms: Floats
    direction_deg: Floats  # one for each time, from all vanes
    vanes_deg: dict[float, Floats]  # by height in m
    odd_periods: list[OddPeriod]  # in which a sensor departs from the other levels
    notes: list[Note]


@dataclass(frozen=True)
class _Sensors:
    """All sensors side by side, from the lowest up. Readings are shaped (times, sensors), and are cleaned in place."""

    time: Times
    names: list[str]
    height_m: Floats  # NaN if unknown
    boom_deg: Floats  # NaN if unknown
    mean_ms: Floats
    gust_ms: Floats
    std_ms: Floats
    direction_deg: Floats


def assemble(records: list[Record], settings: Tower, reviews: Sequence[Review]) -> Mast:
    """Join the records of single sensors, drop their faults, and choose between the booms of each level."""
    sensors = _side_by_side(records)
    notes = _blank_faults(sensors)
    direction_deg = mean_direction(sensors.direction_deg)
    odd_periods = _blank_odd_sensors(sensors, direction_deg, settings.displacement_m, reviews)
    notes += odd_sensor_warnings(odd_periods)

    levels = _sensors_by_level(sensors, odd_periods)
    if not isinstance(settings.booms, str):
        levels = [_boom_nearest(settings.booms, level, sensors.boom_deg) for level in levels]
    believed = np.zeros((len(sensors.time), len(levels)), np.int64)  # the sensor to read, by time and level
    for index, level in enumerate(levels):
        choice = _choose_boom(sensors.mean_ms[:, level], sensors.boom_deg[level], direction_deg, settings.booms)
        believed[:, index] = np.array(level)[choice]

    return Mast(
        time=sensors.time,
        height_m=np.array([sensors.height_m[level[0]] for level in levels]),
        names=[" + ".join(sensors.names[sensor] for sensor in level) for level in levels],
        mean_ms=np.take_along_axis(sensors.mean_ms, believed, axis=1),
        gust_ms=np.take_along_axis(sensors.gust_ms, believed, axis=1),
        std_ms=np.take_along_axis(sensors.std_ms, believed, axis=1),
        direction_deg=direction_deg,
        vanes_deg=_vanes_by_height(sensors),
        odd_periods=odd_periods,
        notes=notes,
    )


def mean_direction(direction_deg: Floats) -> Floats:
    """For each row, the bearing of the sum of its unit vectors; NaN if it has no direction."""
    resultant = np.nansum(np.exp(1j * np.radians(direction_deg)), axis=1)
    return np.where(resultant == 0, np.nan, np.degrees(np.angle(resultant)) % 360)


def unused_readings_note(sensor: str, count: int) -> Note:
    return info("Sensor {name}: {count} dead, stuck or impossible readings are not used.", name=sensor, count=count)


def _side_by_side(records: list[Record]) -> _Sensors:
    """Of two rows for one time, the larger value counts. A sensor's last record says where its boom points."""
    by_sensor: dict[tuple[float, str], list[Record]] = defaultdict(list)
    for record in records:
        by_sensor[np.inf if record.height_m is None else record.height_m, record.sensor].append(record)
    records_of_sensors = [by_sensor[key] for key in sorted(by_sensor)]

    time = np.unique(np.concatenate([record.data["time"] for record in records]))
    quantities = ("mean_ms", "gust_ms", "std_ms", "direction_deg")
    readings = {quantity: np.full((len(time), len(by_sensor)), np.nan) for quantity in quantities}
    for sensor, sensor_records in enumerate(records_of_sensors):
        data = concatenate([record.data for record in sensor_records])
        rows = np.searchsorted(time, data["time"])
        for quantity in quantities:
            np.fmax.at(readings[quantity][:, sensor], rows, data[quantity])

    last_records = [sensor_records[-1] for sensor_records in records_of_sensors]
    return _Sensors(
        time=time,
        names=[record.sensor for record in last_records],
        height_m=np.array([record.height_m for record in last_records], float),
        boom_deg=np.array([record.boom_deg for record in last_records], float),
        **readings,
    )


def _blank_faults(sensors: _Sensors) -> list[Note]:
    """Blank, in place, what is impossible, and what is dead or frozen while the mast shows wind."""
    impossible_mean = (sensors.mean_ms < 0) | (sensors.mean_ms > HIGHEST_POSSIBLE_MS["mean"])
    sensors.mean_ms[impossible_mean] = np.nan
    impossible_gust = (sensors.gust_ms < sensors.mean_ms) | (sensors.gust_ms > HIGHEST_POSSIBLE_MS["gust"])
    sensors.gust_ms[impossible_gust] = np.nan

    windy = np.nan_to_num(sensors.mean_ms).max(axis=1) > _WINDY_MS
    notes = []
    for sensor, name in enumerate(sensors.names):
        reads_calm = sensors.mean_ms[:, sensor] == 0
        faulty_cup = (reads_calm | _is_stuck(sensors.mean_ms[:, sensor])) & windy
        faulty_vane = _is_stuck(sensors.direction_deg[:, sensor]) & windy
        sensors.mean_ms[faulty_cup, sensor] = np.nan
        sensors.direction_deg[faulty_vane | reads_calm, sensor] = np.nan  # a calm has no direction
        count = int((faulty_cup | faulty_vane | impossible_mean[:, sensor]).sum())
        if count:
            notes.append(unused_readings_note(name, count))
    return notes


def _blank_odd_sensors(
    sensors: _Sensors, direction_deg: Floats, displacement_m: float, reviews: Sequence[Review]
) -> list[OddPeriod]:
    """Judge each sensor by the other levels, and blank, in place, the speeds of the periods that are rejected."""
    readings = Readings(sensors.time, sensors.height_m - displacement_m, sensors.mean_ms, direction_deg)
    found = departures(readings, is_accepted(sensors.time, reviews))
    periods = []
    for departure in found:
        rows, sensor = departure.rows, departure.sensor
        periods.append(
            OddPeriod(
                sensor=sensors.names[sensor],
                height_m=float(sensors.height_m[sensor]),
                time=sensors.time[rows],
                mean_ms=sensors.mean_ms[rows, sensor],
                ratio=departure.ratio,
                action=departure.action,
            )
        )
    for departure in found:
        if departure.action == "rejected":
            for speed_ms in (sensors.mean_ms, sensors.gust_ms, sensors.std_ms):
                speed_ms[departure.rows, departure.sensor] = np.nan
    return periods


def _is_stuck(readings: Floats) -> Bools:
    return run_lengths(readings) >= _STUCK_READINGS


def _sensors_by_level(sensors: _Sensors, odd_periods: list[OddPeriod]) -> list[list[int]]:
    """The sensors that have any mean speed, with those of one height together.

    A level that was rejected throughout stays, empty, because the catalog may list its height.
    """
    levels: dict[float | str, list[int]] = defaultdict(list)
    has_speed = np.asarray(~np.isnan(sensors.mean_ms).all(axis=0))
    for period in odd_periods:
        at_height = sensors.height_m == period.height_m
        if not has_speed[at_height].any():
            has_speed |= at_height & (np.array(sensors.names) == period.sensor)
    for sensor in np.flatnonzero(has_speed).tolist():
        height_m = sensors.height_m[sensor]
        levels[height_m if np.isfinite(height_m) else sensors.names[sensor]].append(sensor)
    return list(levels.values())


def _boom_nearest(bearing_deg: float, level: list[int], boom_deg: Floats) -> list[int]:
    """The level with only the sensor whose boom points nearest to a bearing."""
    facing = np.nan_to_num(np.cos(np.radians(boom_deg[level] - bearing_deg)), nan=_FACING_UNKNOWN)
    return [level[facing.argmax()]]


def _choose_boom(mean_ms: Floats, boom_deg: Floats, direction_deg: Floats, rule: str | float) -> Ints:
    """For each time, which of one level's sensors to believe: the one out of the tower's shadow.

    By the rule "upwind" it is the one whose boom points most nearly into the wind. By any other, or where a bearing or
    the direction is unknown, it is the faster. A sensor with no reading is passed over.
    """
    merit = mean_ms
    if rule == "upwind":
        facing = np.cos(np.radians(direction_deg[:, None] - boom_deg))
        is_known = ~np.isnan(facing).any(axis=1, keepdims=True)
        merit = np.where(is_known, facing, mean_ms)
    return np.asarray(np.where(np.isnan(mean_ms), -np.inf, merit).argmax(axis=1))


def _vanes_by_height(sensors: _Sensors) -> dict[float, Floats]:
    """The direction at each known height that has a vane, from the lowest up."""
    is_vane = np.isfinite(sensors.height_m) & (sensors.direction_deg > 0).any(axis=0)
    return {
        height_m: mean_direction(sensors.direction_deg[:, sensors.height_m == height_m])
        for height_m in np.unique(sensors.height_m[is_vane]).tolist()
    }
