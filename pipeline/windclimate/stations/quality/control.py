"""Quality control: named rules in a fixed order, then the engineer's own decisions."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from windclimate.catalog.model import Review
from windclimate.common.arrays import Bools, Ints
from windclimate.records.series import Series
from windclimate.stations.quality import sensors, values
from windclimate.stations.quality.finding import QUANTITIES, Finding

# Each rule sees the series without what earlier ones rejected.
RULES: tuple[Callable[[Series], Iterator[Finding]], ...] = (
    values.provider_flags,
    values.against_remarks,
    sensors.stuck,
    sensors.unit_changes,
    values.gust_below_mean,
    values.conflicting_duplicates,
    values.spikes,
    sensors.clipped,
    values.outliers,
)


@dataclass(frozen=True)
class Checked:
    raw: Series
    clean: Series  # the same rows, with NaN for each rejected value
    findings: list[Finding]
    accepted: Bools  # rows that the engineer vouches for


def check(raw: Series, reviews: list[Review]) -> Checked:
    clean = replace(raw, data=raw.data | {f"{name}_ms": raw.data[f"{name}_ms"].copy() for name in QUANTITIES})
    findings = list(_corrections(raw))

    def apply(found: Iterable[Finding]) -> None:
        for finding in [finding for finding in found if len(finding.rows)]:
            findings.append(finding)
            if finding.action == "rejected":
                clean.data[f"{finding.quantity}_ms"][finding.rows] = np.nan

    apply(values.not_speeds(clean))  # not even a review brings these back
    verdict = np.full(len(raw.seconds), -1)  # the last review that covers each row
    for at, review in enumerate(reviews):
        verdict[raw.within(review)] = at
    apply(_reviews(clean, reviews, verdict))
    accepted = np.array([review.action == "accept" for review in reviews] + [False])[verdict]
    for rule in RULES:
        for finding in list(rule(clean)):
            vouched = accepted[finding.rows]
            apply([replace(finding, rows=finding.rows[~vouched])])
            apply([replace(finding, rows=finding.rows[vouched], action="accepted")])
    return Checked(raw, clean, findings, accepted)


def _reviews(series: Series, reviews: list[Review], verdict: Ints) -> Iterator[Finding]:
    for at, review in enumerate(reviews):
        for quantity in QUANTITIES:
            rows = np.flatnonzero((verdict == at) & ~np.isnan(series.data[f"{quantity}_ms"]))
            kept = review.action == "accept"
            yield Finding("review", "accepted" if kept else "rejected", quantity, rows, review.reason, period=True)


def _corrections(series: Series) -> Iterator[Finding]:
    for at, origin in enumerate(series.origins):
        for fix in origin.source.correction:
            rows = np.flatnonzero((series.data["origin"] == at) & (series.data["line"] == fix.line))
            if len(rows):
                yield Finding(
                    "correction", "corrected", "gust", rows, f"{fix.column}: {fix.was} → {fix.value}. {fix.reason}"
                )
