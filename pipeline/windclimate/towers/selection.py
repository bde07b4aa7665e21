"""Which of a mast's levels and records make its profile. The thresholds are the product's own."""

import numpy as np

from windclimate.catalog.model import Station, Tower
from windclimate.common.arrays import Bools, Floats, Ints
from windclimate.common.errors import InputError

LEAST_HEIGHT_RATIO = 1.3  # between closer levels, the sensors' errors outweigh the change with height
LOWEST_M = 9.5  # the laws hold above 10 m; lower levels serve only where there are too few others
_HEIGHT_TOLERANCE = 0.01  # the share by which a height in the catalog may differ from the level that it names


def profile_levels(station: Station, height_m: Floats) -> Ints:
    """The indices of the levels that the catalog lists, or else of those from about 10 m up.

    A level of unknown height, or one not above the displacement height, is never used.
    """
    usable = height_m > station.tower.displacement_m
    if station.tower.heights_m:
        return np.flatnonzero(usable & _is_listed(station, height_m, usable))
    high_enough = usable & (height_m >= LOWEST_M)
    return np.flatnonzero(high_enough if high_enough.sum() >= 2 else usable)


def _is_listed(station: Station, height_m: Floats, usable: Bools) -> Bools:
    listed_m = station.tower.heights_m
    matches = np.abs(height_m[:, None] / np.array(listed_m) - 1) < _HEIGHT_TOLERANCE  # shaped (levels, listed)
    is_measured = matches.any(axis=0)
    if not is_measured.all():
        choices = ", ".join(f"{choice_m:g}" for choice_m in height_m[usable])
        raise InputError(
            f"Station '{station.id}': tower.heights_m lists {listed_m[is_measured.argmin()]:g} m, "
            f"where no speed is measured. Choose from: {choices}."
        )
    return np.asarray(matches.any(axis=1))


def profile_records(settings: Tower, height_m: Floats, speed_ms: Floats) -> Bools:
    """The records with enough levels and enough wind. `speed_ms` is shaped (records, levels)."""
    present = ~np.isnan(speed_ms)
    has_a_calm = (speed_ms <= 0).any(axis=1)
    selected = _spans_enough_height(height_m, present) & ~has_a_calm & _is_windy(settings, speed_ms, present)
    if settings.complete:
        selected &= present[:, present.any(axis=0)].all(axis=1)  # but for a level that was rejected throughout
    return np.asarray(selected)


def _spans_enough_height(height_m: Floats, present: Bools) -> Bools:
    present_height_m = np.where(present, height_m, np.nan)
    highest_m = np.fmax.reduce(present_height_m, axis=1)
    lowest_m = np.fmin.reduce(present_height_m, axis=1)
    return np.asarray(highest_m >= LEAST_HEIGHT_RATIO * lowest_m)


def _is_windy(settings: Tower, speed_ms: Floats, present: Bools) -> Bools:
    """Above the least speed: at the record's lowest level, or at all of them."""
    if settings.min_speed_at == "lowest":
        judged_ms = speed_ms[np.arange(len(speed_ms)), present.argmax(axis=1)]
    else:
        judged_ms = np.fmin.reduce(speed_ms, axis=1)
    return np.asarray(judged_ms > settings.min_speed_ms)
