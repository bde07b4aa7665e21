"""The catalog's reviews, applied to the records of a mast or a fast sensor."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from windclimate.catalog.model import Review
from windclimate.common.arrays import Bools, Times, take
from windclimate.common.notes import Note, warning
from windclimate.records.record import Record
from windclimate.records.series import LazyRecord, in_span

_NO_REVIEW = -1


@dataclass(frozen=True)
class RejectedSpan:
    """The rows of one record that one review rejects."""

    first_time: np.datetime64
    last_time: np.datetime64
    quantity: str
    count: int
    reason: str
    file: str


@dataclass(frozen=True)
class ReviewedRecord:
    record: Record  # without its rejected rows
    rejected: list[RejectedSpan]
    notes: list[Note]


def is_accepted(time: Times, reviews: Sequence[Review]) -> Bools:
    """The times whose last review accepts them."""
    accepted = np.zeros(len(time), bool)
    for review in reviews:
        accepted[in_span(time, review)] = review.action == "accept"
    return accepted


def reviewed(part: LazyRecord, reviews: Sequence[Review]) -> ReviewedRecord:
    """Load a record and apply the reviews. Where several cover a row, the last one decides."""
    record = part.load()
    if not reviews:
        return ReviewedRecord(record, [], [])
    time = record.data["time"]
    if not np.issubdtype(time.dtype, np.datetime64):
        return ReviewedRecord(record, [], [warning("{file} has no dates, so no review applies to it.", file=part.file)])

    deciding_review = np.full(len(time), _NO_REVIEW)
    for index, review in enumerate(reviews):
        deciding_review[in_span(time, review)] = index

    quantity = "sample" if part.kind == "samples" else "mean"
    kept = np.ones(len(time), bool)
    rejected = []
    for index, review in enumerate(reviews):
        rows = deciding_review == index
        if review.action == "reject" and rows.any():
            kept[rows] = False
            times = time[rows].astype("datetime64[ms]")
            rejected.append(RejectedSpan(times.min(), times.max(), quantity, len(times), review.reason, part.file))
    return ReviewedRecord(replace(record, data=take(record.data, kept)), rejected, [])
