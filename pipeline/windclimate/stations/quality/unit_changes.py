"""A change of units within a record.

The record is cut into blocks: months, or years in a table of maxima. A block's level is the mean of ln(speed).
"""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Floats, Ints, run_lengths, runs
from windclimate.common.notes import say
from windclimate.records.series import Series
from windclimate.stations.quality.finding import QUANTITIES, Action, Finding, leading_quantity

UNIT_SHIFT = 1.7  # knots against m/s is 1.94, km/h against knots 1.85
CERTAIN_UNIT_SHIFT = 3.0  # km/h against m/s is 3.6; no move or new instrument does that
LEAST_BLOCKS = 8  # fewer have no usual level
LEAST_VALUES_IN_MONTH = 4
LEAST_STRETCH_BLOCKS = 2  # in a stretch and outside it: one block alone may be a storm's
LEAST_SHIFTED_MONTHS = 10  # longer than a windy season
LEAST_SHIFTED_YEARS = 4  # longer than a run of stormy years
SAME_SHIFT = 0.4  # in ln(ratio): gusts and means shifted alike if their ratios are within a factor of 1.5


def unit_changes(series: Series) -> Iterator[Finding]:
    """Months or years whose usual speed is a multiple of the rest of the record's."""
    leading = leading_quantity(series)
    speed_ms = series.data[f"{leading}_ms"]
    rows = np.flatnonzero(speed_ms > 0)
    block_of_row = series.years if series.annual else series.months
    if not series.annual:
        rows = _in_months_with_a_level(series, rows)
    starts, ends = runs(block_of_row[rows])
    if len(starts) < LEAST_BLOCKS:
        return
    levels = np.add.reduceat(np.log(speed_ms[rows]), starts) / (ends - starts)
    for start, end in _shifted_stretches(levels):
        other_levels = np.concatenate([levels[:start], levels[end:]])
        ratio = float(np.exp(np.median(levels[start:end]) - np.median(other_levels)))
        action = _action_on_shift(ratio, end - start, series.annual)
        if action is None:
            continue
        detail = say("speeds are {ratio} times those of the rest of the record", ratio=f"{ratio:.2g}")
        stretch = rows[starts[start] : ends[end - 1]]
        for quantity in QUANTITIES:
            if quantity == leading or _shifted_alike(series.data[f"{quantity}_ms"], stretch, ratio):
                yield Finding("unit-change", action, quantity, stretch, detail, period=True)


def _in_months_with_a_level(series: Series, rows: Ints) -> Ints:
    """A month of a few values has no level, where most have many: they may be just its storms."""
    counts = run_lengths(series.months[rows])
    if not len(rows):
        return rows
    return rows[counts >= min(LEAST_VALUES_IN_MONTH, np.median(counts))]


def _action_on_shift(ratio: float, blocks: int, annual: bool) -> Action | None:
    """A shift of 3 times, up or down, is rejected. One of 1.7 times is flagged if it outlasts any spell of weather."""
    shift = max(ratio, 1 / ratio)
    if shift >= CERTAIN_UNIT_SHIFT:
        return "rejected"
    least_blocks = LEAST_SHIFTED_YEARS if annual else LEAST_SHIFTED_MONTHS
    if shift >= UNIT_SHIFT and blocks >= least_blocks:
        return "flagged"
    return None


def _shifted_stretches(levels: Floats) -> Iterator[tuple[int, int]]:
    """Start and end (exclusive) of the runs of blocks that lie over half a unit shift to one side of the usual."""
    departure = levels - _usual_level(levels)
    side = np.where(np.abs(departure) > np.log(UNIT_SHIFT) / 2, np.sign(departure), 0)
    # One block between two that are shifted to the same side does not end their stretch.
    between = 1 + np.flatnonzero((side[:-2] == side[2:]) & (side[2:] != 0))
    side[between] = side[between + 1]
    for start, end in zip(*runs(side), strict=True):
        if side[start] != 0 and LEAST_STRETCH_BLOCKS <= end - start <= len(levels) - LEAST_STRETCH_BLOCKS:
            yield int(start), int(end)


def _usual_level(levels: Floats) -> float:
    """The median level, taken twice more without the blocks that lie over a unit shift from it."""
    usual = np.sort(levels)[(len(levels) - 1) // 2]  # a block's own level, never one midway between two units
    for _ in range(2):
        distance = np.abs(levels - usual)
        usual = np.median(levels[distance <= max(np.log(UNIT_SHIFT), distance.min())])
    return float(usual)


def _shifted_alike(speed_ms: Floats, stretch: Ints, ratio: float) -> bool:
    """Whether the other quantity's median changes by about `ratio` too, in the same rows."""
    inside = np.zeros(len(speed_ms), bool)
    inside[stretch] = True
    has_wind = speed_ms > 0
    inside_ms = speed_ms[inside & has_wind]
    outside_ms = speed_ms[~inside & has_wind]
    if not len(inside_ms) or not len(outside_ms):
        return False
    other_ratio = np.median(inside_ms) / np.median(outside_ms)
    return bool(abs(np.log(other_ratio / ratio)) < SAME_SHIFT)
