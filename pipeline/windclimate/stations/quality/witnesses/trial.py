"""The verdict on each large value: the sum of its witnesses' points. The points are the product's own.

Zero or more keeps it. From -1 it is kept in doubt, for a person to decide. From -3 it is rejected, but only if its own
anemometer speaks against it and no cyclone for it: circumstances alone would also condemn the storm of the century.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from windclimate.common.arrays import Bools, Ints
from windclimate.common.notes import say
from windclimate.records.series import Series
from windclimate.stations.quality.finding import Finding, Quantity, leading_quantity
from windclimate.stations.quality.surroundings import Surroundings
from windclimate.stations.quality.witnesses import other_winds, own_record, weather
from windclimate.stations.quality.witnesses.cases import Cases, Testimony

RULE = "witnesses"
VOUCHED, DOUBT, REJECTION = 2, -1, -3
# The witnesses that are the anemometer's own, with the points from which each denies a value. One tie may be chance.
_DENIES_FROM = {"short-mean": -1, "day-mean": -1, "recurrence": -2, "faults": -1}
_INDEPENDENT = ("cyclone", "neighbours")  # an extreme value needs one of these: a fault can raise all of a report


class Statement(NamedTuple):
    witness: str
    points: int
    text: str


class Verdict(NamedTuple):
    row: int
    outcome: Literal["kept", "in doubt", "rejected"]
    statements: list[Statement]


@dataclass(frozen=True)
class Trial:
    quantity: Quantity
    rows: Ints  # all that were judged
    unsupported_rows: Ints  # kept, above the usual maximum, and with too few points to be vouched for
    findings: list[Finding]
    verdicts: list[Verdict]  # on those that some witness spoke against, and on the high ones


def try_large_values(series: Series, fault_rows: Ints, surroundings: Surroundings) -> Trial:
    """`fault_rows` had a value rejected by an earlier rule.

    The impossible values are found first, and the others are then judged by a record that is rid of them.
    """
    quantity = leading_quantity(series)
    every_case = Cases.of(series, quantity)
    passage = weather.cyclone_of(every_case, surroundings.cyclones)
    impossible_rows = every_case.rows[other_winds.is_impossible(every_case) & (passage < 0)]
    cases = every_case
    if len(impossible_rows):
        speed_ms = every_case.every_speed_ms.copy()
        speed_ms[impossible_rows] = np.nan
        cases = Cases.of(series.with_columns({f"{quantity}_ms": speed_ms}), quantity)
        passage = weather.cyclone_of(cases, surroundings.cyclones)

    testimonies = list(_hear(cases, np.union1d(fault_rows, impossible_rows), surroundings, passage))
    score = np.sum([testimony.points for testimony in testimonies], axis=0)
    is_denied_by_own = np.any(
        [it.points <= _DENIES_FROM[it.witness] for it in testimonies if it.witness in _DENIES_FROM], axis=0
    )
    is_rejected = (score <= REJECTION) & is_denied_by_own & (passage < 0)
    is_in_doubt = (score <= DOUBT) & ~is_rejected

    verdicts = list(_verdicts_on_impossible(every_case, impossible_rows))
    for case in np.flatnonzero(_is_contested(testimonies) | _is_highest_of_its_day(cases)).tolist():
        statements = _statements(testimonies, case)
        if is_rejected[case]:
            verdicts.append(Verdict(int(cases.rows[case]), "rejected", statements))
        else:
            verdicts.append(Verdict(int(cases.rows[case]), "in doubt" if is_in_doubt[case] else "kept", statements))
    # Without the day's mean, the short one may be of a channel that failed in the storm.
    has_day_mean = np.isin(impossible_rows, every_case.rows[~np.isnan(every_case.day_mean_ms)])
    too_brief = say("no wind stands so far above the mean of its own minutes")
    findings = [
        Finding(RULE, "rejected", quantity, impossible_rows[has_day_mean], too_brief, certain=True),
        Finding(RULE, "rejected", quantity, impossible_rows[~has_day_mean], too_brief),
        Finding(RULE, "rejected", quantity, cases.rows[is_rejected], say("several witnesses deny it")),
        Finding(RULE, "flagged", quantity, cases.rows[is_in_doubt], say("more speaks against it than for it")),
    ]
    is_confirmed = np.any([it.points > 0 for it in testimonies if it.witness in _INDEPENDENT], axis=0)
    lacks_support = (score < VOUCHED) | (cases.is_extreme & ~is_confirmed)
    is_unsupported = (cases.over_usual > 1) & (score > DOUBT) & lacks_support & (not series.annual)
    return Trial(
        quantity, np.union1d(cases.rows, impossible_rows), cases.rows[is_unsupported], findings, sorted(verdicts)
    )


def _hear(cases: Cases, fault_rows: Ints, surroundings: Surroundings, passage: Ints) -> Iterator[Testimony]:
    yield from other_winds.short_mean(cases)
    yield from other_winds.day_mean(cases)
    yield from other_winds.readings_beside(cases)
    yield from own_record.climate(cases)
    yield from own_record.recurrence(cases)
    yield from own_record.faults(cases, fault_rows)
    yield from own_record.provider(cases)
    yield from weather.thunder(cases)
    yield from weather.cyclone(cases, surroundings.cyclones, passage)
    if cases.is_dated.any():
        yield from weather.neighbours(cases, surroundings.neighbours())


def _is_contested(testimonies: list[Testimony]) -> Bools:
    return np.asarray(np.any([testimony.points < 0 for testimony in testimonies], axis=0))


def _is_highest_of_its_day(cases: Cases) -> Bools:
    """Of the high values; a storm may bring hundreds in a day."""
    high = np.flatnonzero(cases.is_high)
    descending = high[np.argsort(-cases.speed_ms[high], kind="stable")]
    _, first = np.unique(cases.series.data["time"][cases.rows[descending]].astype("datetime64[D]"), return_index=True)
    return np.isin(np.arange(len(cases.rows)), descending[first])


def _statements(testimonies: list[Testimony], case: int) -> list[Statement]:
    """Those against it first."""
    spoken = [Statement(it.witness, int(it.points[case]), it.words(case)) for it in testimonies if it.points[case]]
    return sorted(spoken, key=lambda statement: statement.points)


def _verdicts_on_impossible(cases: Cases, rows: Ints) -> Iterator[Verdict]:
    if len(rows):
        testimonies = [*other_winds.short_mean(cases), *weather.thunder(cases)]
        for case in np.searchsorted(cases.rows, rows).tolist():
            yield Verdict(int(cases.rows[case]), "rejected", _statements(testimonies, case))
