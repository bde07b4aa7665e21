"""Rules that judge stretches of time: a stuck sensor, a clipped one, a change of units."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Floats, Ints, runs
from windclimate.common.notes import say
from windclimate.records.series import DAY_S, Series
from windclimate.stations.quality.finding import QUANTITIES, Finding, Quantity

STUCK_READINGS = 12
STUCK_S = DAY_S
STUCK_CALM_S = 5 * DAY_S  # calms are long and real, and many cups rest on a small offset
CALM_MS = 1.0
CLIP_CHANCE = 2e-5
_TAIL_DAYS = 30
UNIT_SHIFT = 1.7  # knots against m/s is 1.94, km/h against knots 1.85
CERTAIN_UNIT_SHIFT = 3.0  # km/h against m/s is 3.6; no move or new instrument does that


def stuck(series: Series) -> Iterator[Finding]:
    if series.annual:
        return
    for quantity in QUANTITIES:
        speed = series.data[f"{quantity}_ms"]
        # Sparse gusts repeat at the reporting limit, so there a blank breaks a run.
        rows = np.flatnonzero(~np.isnan(speed) | (series.sparse_gusts & (quantity == "gust")))
        starts, ends = runs(speed[rows])
        for run in np.flatnonzero(ends - starts >= STUCK_READINGS):
            stretch = rows[starts[run] : ends[run]]
            observed_s = len(runs(series.seconds[stretch])[0]) * series.step_s[stretch[0]]
            if observed_s >= (STUCK_CALM_S if speed[stretch[0]] <= CALM_MS else STUCK_S):
                yield Finding("stuck", "rejected", quantity, stretch, say("the reading does not change"), period=True)


def clipped(series: Series) -> Iterator[Finding]:
    """A year's maximum reached exactly on more days than its own tail and rounding can explain."""
    if series.annual:
        return
    quantity = _leading_quantity(series)
    speed = series.data[f"{quantity}_ms"]
    day_starts, _ = runs(series.seconds // DAY_S)
    daily, years = np.fmax.reduceat(speed, day_starts), series.years[day_starts]
    daily, years = daily[~np.isnan(daily)], years[~np.isnan(daily)]
    starts, ends = runs(years)
    if not len(starts):
        return
    top = np.maximum.reduceat(daily, starts)
    ties = np.add.reduceat(daily == np.repeat(top, ends - starts), starts, dtype=int)
    proven = np.array(
        [k >= 3 and _chance_of_ties(daily[a:b]) < CLIP_CHANCE for k, a, b in zip(ties, starts, ends, strict=True)]
    )
    for at in np.flatnonzero(ties >= 2):
        beside = slice(max(at - 1, 0), at + 2)
        if (proven[beside] & (top[beside] == top[at])).any():
            rows = np.flatnonzero((series.years == years[starts[at]]) & (speed == top[at]))
            detail = say("the sensor or logger cannot read above this value")
            yield Finding("clipped", "flagged", quantity, rows, detail, period=True)


def _chance_of_ties(daily: Floats) -> float:
    """The chance that an exponential tail puts so many of its largest values within one step of rounding."""
    ordered = np.sort(daily)[::-1]
    ties = int((ordered == ordered[0]).sum())
    tail = ordered[: ties + _TAIL_DAYS]
    if len(levels := np.unique(tail.round(2))) < 3:
        return 1.0
    rounding = min(np.median(np.diff(levels)), np.median(np.diff(np.unique(daily.round(2)))) * 2)
    return float((-np.expm1(-rounding / (tail.mean() - tail[-1]))) ** (ties - 1))


def unit_changes(series: Series) -> Iterator[Finding]:
    """Months or years whose usual speed is a multiple of the rest of the record's."""
    quantity = _leading_quantity(series)
    speed = series.data[f"{quantity}_ms"]
    rows = np.flatnonzero(speed > 0)
    starts, ends = runs((series.years if series.annual else series.months)[rows])
    if len(starts) < 8:
        return
    level = np.add.reduceat(np.log(speed[rows]), starts) / (ends - starts)
    for first, last in _shifted_stretches(level):
        rest = np.concatenate([level[:first], level[last:]])
        ratio = float(np.exp(np.median(level[first:last]) - np.median(rest)))
        size = max(ratio, 1 / ratio)
        # A windy season is shorter than a year, and comes back; a smaller shift must outlast it.
        if size >= CERTAIN_UNIT_SHIFT or (size >= UNIT_SHIFT and last - first >= (4 if series.annual else 10)):
            detail = say("speeds are {ratio} times those of the rest of the record", ratio=f"{ratio:.2g}")
            stretch = rows[starts[first] : ends[last - 1]]
            for each in QUANTITIES:
                if each == quantity or _shifted_too(series.data[f"{each}_ms"], stretch, ratio):
                    certain = size >= CERTAIN_UNIT_SHIFT
                    yield Finding(
                        "unit-change", "rejected" if certain else "flagged", each, stretch, detail, period=True
                    )


def _shifted_stretches(level: Floats) -> Iterator[tuple[int, int]]:
    """Stretches, shorter than the rest, whose level lies on one side of the usual and well away from it."""
    usual = np.sort(level)[(len(level) - 1) // 2]
    for _ in range(2):  # leave the shifted values out of the usual level
        usual = np.median(level[np.abs(level - usual) <= max(np.log(UNIT_SHIFT), np.abs(level - usual).min())])
    side = np.sign(level - usual) * (np.abs(level - usual) > np.log(UNIT_SHIFT) / 2)
    smooth = side.copy()
    smooth[1:-1] = np.where(side[:-2] == side[2:], np.where(side[2:] != 0, side[2:], side[1:-1]), side[1:-1])
    for first, last in zip(*runs(smooth), strict=True):
        if smooth[first] and 2 <= last - first <= len(level) - 2:
            yield int(first), int(last)


def _shifted_too(speed: Floats, stretch: Ints, ratio: float) -> bool:
    inside = np.zeros(len(speed), bool)
    inside[stretch] = True
    during, otherwise = speed[inside & (speed > 0)], speed[~inside & (speed > 0)]
    return bool(len(during) and len(otherwise) and abs(np.log(np.median(during) / np.median(otherwise) / ratio)) < 0.4)


def _leading_quantity(series: Series) -> Quantity:
    """The quantity that the maxima will come from."""
    return "mean" if np.isnan(series.data["gust_ms"]).all() else "gust"
