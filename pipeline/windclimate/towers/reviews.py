"""The catalog's reviews, applied to the records of a mast or a fast sensor."""

from dataclasses import replace

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import take
from windclimate.common.notes import warning
from windclimate.records.record import Record
from windclimate.records.series import LazyRecord, in_span
from windclimate.warehouse.tables import Tables


def reviewed(part: LazyRecord, station: Station, tables: Tables) -> Record:
    """The part's record without its rejected rows, which get a flag."""
    record = part.load()
    time, verdict = record.data["time"], np.full(len(record.data["time"]), -1)
    if not station.review:
        return record
    if time.dtype.kind != "M":
        tables.note(station.id, [warning("{file} has no dates, so no review applies to it.", file=part.file)])
        return record
    for at, review in enumerate(station.review):
        verdict[in_span(time, review)] = at
    for at, review in enumerate(station.review):
        if review.action == "reject" and len(own := time[verdict == at].astype("datetime64[ms]")):
            tables.add(
                "quality_flags",
                station_id=station.id,
                time=own.min(keepdims=True),
                end_time=own.max(keepdims=True),
                rule="review",
                action="rejected",
                quantity="sample" if part.kind == "samples" else "mean",
                n=len(own),
                reason=review.reason,
                file=part.file,
            )
    kept = np.array([review.action == "accept" for review in station.review] + [True])[verdict]
    return replace(record, data=take(record.data, kept))
