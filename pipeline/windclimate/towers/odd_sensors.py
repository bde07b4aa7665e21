"""What the rule `against-levels` finds, in words: a flag for each period and file, and a warning for each sensor."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Floats, Times, runs
from windclimate.common.notes import Note, say, warning
from windclimate.towers.against_levels import Action

_MOST_PERIODS_NAMED = 5  # in one warning


@dataclass(frozen=True)
class OddPeriod:
    """The readings of one sensor in a period in which it departs from the other levels."""

    sensor: str
    height_m: float
    time: Times
    mean_ms: Floats
    ratio: float  # to what the other levels imply
    action: Action


@dataclass(frozen=True)
class OddSpan:
    """The part of such a period that one file holds."""

    first_time: np.datetime64
    last_time: np.datetime64
    largest_ms: float
    count: int
    action: Action
    reason: str
    file: str | None


@dataclass(frozen=True)
class SensorFile:
    """The times of one sensor that one file holds."""

    sensor: str
    height_m: float | None
    time: Times
    file: str


def odd_spans(period: OddPeriod, files: Sequence[SensorFile]) -> list[OddSpan]:
    """Readings that none of the files holds, such as the means of fast samples, name no file."""
    file_index = np.full(len(period.time), -1)
    for index, held in enumerate(files):
        if (held.sensor, held.height_m) == (period.sensor, period.height_m):
            file_index[np.isin(period.time, held.time.astype(period.time.dtype))] = index
    reason = say(
        "sensor {name} at {height} m reads {ratio} times what the other levels imply",
        name=period.sensor,
        height=f"{round(period.height_m, 1):g}",
        ratio=f"{period.ratio:.2f}",
    )
    time = period.time.astype("datetime64[ms]")
    return [
        OddSpan(
            first_time=time[start],
            last_time=time[end - 1],
            largest_ms=float(period.mean_ms[start:end].max()),
            count=int(end - start),
            action=period.action,
            reason=reason,
            file=files[file_index[start]].file if file_index[start] >= 0 else None,
        )
        for start, end in zip(*runs(file_index), strict=True)
    ]


def odd_sensor_warnings(periods: Sequence[OddPeriod]) -> list[Note]:
    """One for each sensor, action and sense of error. What a review accepts needs none."""
    alike: dict[tuple[float, str, Action, bool], list[OddPeriod]] = defaultdict(list)
    for period in periods:
        if period.action != "accepted":
            alike[period.height_m, period.sensor, period.action, period.ratio > 1].append(period)
    return [_warning(alike[key]) for key in sorted(alike)]


def _warning(periods: list[OddPeriod]) -> Note:
    longest_first = sorted(periods, key=lambda period: len(period.time), reverse=True)
    longest = longest_first[0]
    named = sorted(f"{_minute(p.time[0])} - {_minute(p.time[-1])}" for p in longest_first[:_MOST_PERIODS_NAMED])
    if len(periods) > len(named):
        named.append(f"+{len(periods) - len(named)} (quality_flags)")
    values = {
        "name": longest.sensor,
        "height": f"{round(longest.height_m, 1):g}",
        "ratio": f"{longest.ratio:.2f}",
        "periods": ", ".join(named),
        "count": sum(len(period.time) for period in periods),
    }
    if longest.action == "rejected":
        return warning(
            "Sensor {name} at {height} m reads {ratio} times what the other levels imply, in {periods}. "
            "Those {count} means are left out. If they are sound, accept the period in a review.",
            **values,
        )
    return warning(
        "Sensor {name} at {height} m reads {ratio} times what the other levels imply, in {periods}. "
        "The mast cannot show that this sensor is at fault, so those {count} means are kept, and the profile may be "
        "wrong. Check the sensors, then review the period or choose the levels in tower.heights_m.",
        **values,
    )


def _minute(time: np.datetime64) -> str:
    return str(time.astype("datetime64[m]")).replace("T", " ")
