"""Dates that have not come yet are misprints, or a template's rows. They are left out."""

import datetime as dt
from dataclasses import replace

import numpy as np

from windclimate.common.arrays import take
from windclimate.common.notes import warning
from windclimate.records.record import Record
from windclimate.records.tables.bad_rows import as_ranges

_MARGIN = dt.timedelta(days=2)  # a station's clock may be ahead of this one
now = dt.datetime.now


def without_the_future(record: Record, label: str) -> Record:
    if record.kind not in ("annual", "series"):
        return record
    data = record.data
    is_future = data["time"] > np.datetime64(now() + _MARGIN, "s")
    if not is_future.any():
        return record
    speed_ms = np.fmax(data["gust_ms"], data["mean_ms"])
    notes = list(record.notes)
    if (with_speed := is_future & (speed_ms > 0)).any():
        notes.append(
            warning(
                "{file}: dates in the future are left out, with speeds up to {speed} m/s. Check these lines: {lines}.",
                file=label,
                speed=f"{speed_ms[with_speed].max():.1f}",
                lines=as_ranges(set(data["line"][with_speed].tolist())),
            )
        )
    return replace(record, data=take(data, ~is_future), notes=notes)
