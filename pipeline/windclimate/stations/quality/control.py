"""Quality control: the engineer's own decisions, then named rules in a fixed order."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from windclimate.catalog.model import Review
from windclimate.common.arrays import Bools, Ints
from windclimate.records.series import Series
from windclimate.stations.quality import values
from windclimate.stations.quality.clipping import clipped
from windclimate.stations.quality.finding import QUANTITIES, Action, Finding
from windclimate.stations.quality.spikes import spikes
from windclimate.stations.quality.stuck import stuck
from windclimate.stations.quality.surroundings import ALONE, Surroundings
from windclimate.stations.quality.unit_changes import unit_changes
from windclimate.stations.quality.witnesses.trial import Trial, try_large_values

Rule = Callable[[Series], Iterator[Finding]]

# Each rule sees the series without what earlier ones rejected.
BEFORE_WITNESSES: tuple[Rule, ...] = (
    values.provider_flags,
    values.lower_bounds,
    values.against_remarks,
    stuck,
    unit_changes,
    values.gust_below_mean,
    values.conflicting_duplicates,
    spikes,
)
AFTER_WITNESSES: tuple[Rule, ...] = (clipped, values.outliers)
_FAULTS = ("impossible", "provider-flag", "against-remark", "spike")  # rules that reject single readings as false
_NOT_REVIEWED = -1


@dataclass(frozen=True)
class Checked:
    raw: Series
    clean: Series  # the same rows, with NaN for each rejected value
    findings: list[Finding]
    accepted: Bools  # rows that the engineer vouches for
    trial: Trial


def check(raw: Series, reviews: list[Review], surroundings: Surroundings = ALONE) -> Checked:
    """Run every rule. A review outranks the rules, and a later review an earlier one."""
    speeds_ms = {"gust_ms": raw.data["gust_ms"].copy(), "mean_ms": raw.data["mean_ms"].copy()}
    clean = replace(raw, data=raw.data | speeds_ms)
    findings = list(_corrections(raw))
    findings += _apply(values.not_speeds(clean), clean)  # not even a review brings these back

    review_index = np.full(len(raw.seconds), _NOT_REVIEWED)
    accepted = np.zeros(len(raw.seconds), bool)
    for index, review in enumerate(reviews):
        reviewed = raw.within(review)
        review_index[reviewed] = index
        accepted[reviewed] = review.action == "accept"
    findings += _apply(_reviews(clean, reviews, review_index), clean)

    for rule in BEFORE_WITNESSES:
        findings += _apply(_unless_accepted(rule(clean), accepted), clean)
    trial = try_large_values(clean, _fault_rows(findings), surroundings)
    findings += _apply(_unless_accepted(trial.findings, accepted), clean)
    for rule in AFTER_WITNESSES:
        findings += _apply(_unless_accepted(rule(clean), accepted), clean)
    return Checked(raw, clean, findings, accepted, trial)


def _fault_rows(findings: list[Finding]) -> Ints:
    rows = [finding.rows for finding in findings if finding.action == "rejected" and finding.rule in _FAULTS]
    return np.concatenate([np.zeros(0, np.int64), *rows])


def _apply(findings: Iterable[Finding], clean: Series) -> list[Finding]:
    """Blank the rejected values in `clean`, once the rule has finished with it. Returns the findings that have rows."""
    with_rows = [finding for finding in findings if len(finding.rows)]
    for finding in with_rows:
        if finding.action == "rejected":
            clean.data[f"{finding.quantity}_ms"][finding.rows] = np.nan
    return with_rows


def _unless_accepted(findings: Iterable[Finding], accepted: Bools) -> Iterator[Finding]:
    """Each finding in two: the rows that keep the rule's action, and those that the engineer accepts."""
    for finding in findings:
        is_accepted = accepted[finding.rows]
        yield replace(finding, rows=finding.rows[~is_accepted])
        yield replace(finding, rows=finding.rows[is_accepted], action="accepted")


def _reviews(series: Series, reviews: list[Review], review_index: Ints) -> Iterator[Finding]:
    """`review_index` is the last review that covers each row."""
    for index, review in enumerate(reviews):
        action: Action = "accepted" if review.action == "accept" else "rejected"
        for quantity in QUANTITIES:
            rows = np.flatnonzero((review_index == index) & ~np.isnan(series.data[f"{quantity}_ms"]))
            yield Finding("review", action, quantity, rows, review.reason, period=True, certain=True)


def _corrections(series: Series) -> Iterator[Finding]:
    """The catalog's corrections, which the readers have already made."""
    for origin_index, origin in enumerate(series.origins):
        for index, correction in enumerate(origin.source.correction):
            corrected = (series.data["origin"] == origin_index) & (series.data["line"] == correction.line)
            if str(index) in origin.record.corrected_times:
                corrected &= np.isin(series.seconds, origin.record.corrected_times[str(index)])
            rows = np.flatnonzero(corrected)
            if len(rows):
                detail = f"{correction.column}: {correction.was} → {correction.value}. {correction.reason}"
                yield Finding("correction", "corrected", "gust", rows, detail)
