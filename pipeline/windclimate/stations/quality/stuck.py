"""A stuck sensor: one reading for longer than any wind holds still."""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Ints, runs
from windclimate.common.notes import say
from windclimate.records.series import DAY_S, Series
from windclimate.stations.quality.finding import QUANTITIES, Finding

STUCK_READINGS = 12  # fewer rounded values can be equal by chance
STUCK_S = DAY_S
STUCK_CALM_S = 5 * DAY_S  # calms are long and real
CALM_MS = 1.0  # many cups rest on a small offset


def stuck(series: Series) -> Iterator[Finding]:
    """12 equal readings or more that last a day, or five days if they are of a calm.

    The first reading of a wind is kept: a logger may freeze on the peak of a storm.
    """
    if series.annual:
        return
    for quantity in QUANTITIES:
        speed_ms = series.data[f"{quantity}_ms"]
        compared = ~np.isnan(speed_ms)
        if quantity == "gust":  # sparse gusts repeat at the reporting limit, so there a blank breaks a run
            compared |= series.sparse_gusts
        rows = np.flatnonzero(compared)
        starts, ends = runs(speed_ms[rows])
        for run in np.flatnonzero(ends - starts >= STUCK_READINGS):
            stretch = rows[starts[run] : ends[run]]
            limit_s = STUCK_CALM_S if speed_ms[stretch[0]] <= CALM_MS else STUCK_S
            if _observed_s(series, stretch) >= limit_s:
                repeats = stretch if speed_ms[stretch[0]] <= CALM_MS else stretch[1:]
                yield Finding("stuck", "rejected", quantity, repeats, say("the reading does not change"), period=True)


def _observed_s(series: Series, rows: Ints) -> int:
    """The time that the rows stand for. Gaps do not count, and a repeated time counts once."""
    distinct_times, _ = runs(series.seconds[rows])
    return int(len(distinct_times) * series.step_s[rows[0]])
