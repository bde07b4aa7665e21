"""A mast's sensors on one time axis: cleaned, with one speed for each level."""

from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Tower
from windclimate.common.arrays import Bools, Floats, Ints, Times, concatenate, run_lengths
from windclimate.common.notes import Note, info
from windclimate.records.record import MOST_MS, Record

_WINDY_MS = 2.0  # at the other sensors, for a zero or a frozen reading to be a fault
_STUCK_READINGS = 36
_QUANTITIES = ("mean_ms", "gust_ms", "std_ms", "direction_deg")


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
    vanes: dict[float, Floats]  # by height
    notes: list[Note]


def assemble(records: list[Record], settings: Tower) -> Mast:
    sensors = sorted({(np.inf if r.height_m is None else r.height_m, r.sensor): r for r in records}.items())
    time = np.unique(np.concatenate([record.data["time"] for record in records]))
    grid = np.full((len(_QUANTITIES), len(time), len(sensors)), np.nan)
    for at, (_, sensor) in enumerate(sensors):
        data = concatenate([r.data for r in records if (r.sensor, r.height_m) == (sensor.sensor, sensor.height_m)])
        rows = np.searchsorted(time, data["time"])
        for quantity, name in zip(grid, _QUANTITIES, strict=True):
            np.fmax.at(quantity[:, at], rows, data[name])  # of two rows for one time, the larger
    mean, gust, _, direction = grid
    notes = _clean(mean, gust, direction, [sensor.sensor for _, sensor in sensors])
    common = mean_direction(direction)
    heights = np.array([height for (height, _), _ in sensors])
    booms = np.array([np.nan if sensor.boom_deg is None else sensor.boom_deg for _, sensor in sensors])
    levels: dict[tuple[float, str], list[int]] = {}
    for at in np.flatnonzero(~np.isnan(mean).all(axis=0)).tolist():
        levels.setdefault((heights[at], "" if np.isfinite(heights[at]) else sensors[at][1].sensor), []).append(at)
    if not isinstance(side := settings.booms, str):
        facing = np.nan_to_num(np.cos(np.radians(booms - side)), nan=-2)
        levels = {key: [own[facing[own].argmax()]] for key, own in levels.items()}
    chosen = np.zeros((3, len(time), len(levels)))
    for level, own in enumerate(levels.values()):
        pick = np.array(own)[_choose_boom(mean[:, own], booms[own], common, settings.booms)]
        chosen[:, :, level] = grid[:3, np.arange(len(time)), pick]
    with_vane = {height for at, height in enumerate(heights) if np.isfinite(height) and (direction[:, at] > 0).any()}
    return Mast(
        time,
        np.array([height if np.isfinite(height) else np.nan for height, _ in levels]),
        [" + ".join(sensors[at][1].sensor for at in own) for own in levels.values()],
        chosen[0],
        chosen[1],
        chosen[2],
        common,
        {height: mean_direction(direction[:, heights == height]) for height in sorted(with_vane)},
        notes,
    )


def mean_direction(direction_deg: Floats) -> Floats:
    total = np.nansum(np.exp(1j * np.radians(direction_deg)), axis=1)
    return np.where(total == 0, np.nan, np.degrees(np.angle(total)) % 360)


def _clean(mean: Floats, gust: Floats, direction: Floats, names: list[str]) -> list[Note]:
    """Blank, in place, what is impossible, and what is dead or frozen while other sensors show wind."""
    impossible = (mean < 0) | (mean > MOST_MS["mean"])
    mean[impossible] = gust[(gust < mean) | (gust > MOST_MS["gust"])] = np.nan
    windy = np.nan_to_num(mean).max(axis=1) > _WINDY_MS
    notes = []
    for at, name in enumerate(names):
        faulty = ((mean[:, at] == 0) | _frozen(mean[:, at])) & windy
        frozen_vane = _frozen(direction[:, at]) & windy
        direction[frozen_vane | (mean[:, at] == 0), at] = mean[faulty, at] = np.nan
        if count := int((faulty | frozen_vane | impossible[:, at]).sum()):
            notes.append(
                info("Sensor {name}: {count} dead, stuck or impossible readings are not used.", name=name, count=count)
            )
    return notes


def _frozen(values: Floats) -> Bools:
    return run_lengths(values) >= _STUCK_READINGS


def _choose_boom(mean_ms: Floats, boom_deg: Floats, direction_deg: Floats, rule: str | float) -> Ints:
    """For each time, which of one level's sensors to believe: the one out of the tower's shadow."""
    facing = np.cos(np.radians(direction_deg[:, None] - boom_deg))
    known = ~np.isnan(facing).any(axis=1, keepdims=True) & (rule == "upwind")
    return np.asarray(np.where(np.isnan(mean_ms), -np.inf, np.where(known, facing, mean_ms)).argmax(axis=1))
