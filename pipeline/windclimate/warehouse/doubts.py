"""The values that are left for a person to decide, with what spoke for and against each."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import pandas as pd

from windclimate.common.notes import NOTABLE_CHANGE_MS


class Doubt(NamedTuple):
    station_id: str
    time: pd.Timestamp
    value_ms: float
    v50_change_ms: float
    reason: str
    spoke_for: list[str]
    spoke_against: list[str]


def doubts_of(table: Callable[[str], pd.DataFrame], station_ids: Collection[str] | None = None) -> list[Doubt]:
    """Those that move V50 by 0.5 m/s or more, the largest effect first."""
    flags, witnesses = table("quality_flags"), table("witnesses")
    flags = flags[flags.in_doubt.eq(True) & (flags.v50_change_ms.abs() >= NOTABLE_CHANGE_MS)]
    if station_ids is not None:
        flags = flags[flags.station_id.isin(station_ids)]
    doubts = []
    for flag in flags.sort_values("v50_change_ms", key=abs, ascending=False, kind="stable").to_dict("records"):
        of_value = witnesses.station_id.eq(flag["station_id"]) & witnesses.value_ms.eq(flag["value_ms"])
        spoken = witnesses[of_value & witnesses.time.eq(flag["time"])]
        doubts.append(
            Doubt(
                flag["station_id"],
                flag["time"],
                flag["value_ms"],
                flag["v50_change_ms"],
                flag["reason"],
                spoken.text[spoken.points > 0].tolist(),
                spoken.text[spoken.points < 0].tolist(),
            )
        )
    return doubts
