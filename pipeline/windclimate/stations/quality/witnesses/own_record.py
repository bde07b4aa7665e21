"""The witnesses in the rest of the station's record: its climate, its faults, and its provider's marks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windclimate.common.arrays import Floats, Ints
from windclimate.common.notes import say
from windclimate.records.record import SUSPECT
from windclimate.records.series import DAY_S
from windclimate.stations.quality.climate import climate_of
from windclimate.stations.quality.values import OUTLIER_OVER_MEDIAN
from windclimate.stations.quality.witnesses.cases import EXTREME_MS, Cases, Testimony

RARE = 0.005  # chance that a record of its length holds such a value
LEAST_BRIEF_SHARE = 0.4  # of the usual maximum: weaker gusts are no year's largest of their kind
RECURRING_OVER_USUAL = 1.5  # lower values are many, and rounding makes them equal by chance
LIKE_SHARE = 0.1  # other values within this share of a recurring one show that such winds blow here
STORMS_APART_S = 4 * DAY_S
FAULTS_IN_A_BURST, BURST_S = 2, 30 * DAY_S


def climate(cases: Cases) -> Iterator[Testimony]:
    """A brief gust is compared with the station's other brief gusts, which may be weaker than its gales."""
    chance = cases.climate.chance_of(cases.speed_ms)
    if (of_squalls := cases.is_brief & (cases.over_usual > 1)).any():
        chance = np.where(of_squalls, np.fmin(chance, _chance_among_brief_gusts(cases)), chance)
    is_rare = (chance < RARE) | (cases.over_usual > OUTLIER_OVER_MEDIAN)
    points = np.select([cases.is_extreme, is_rare], [-2, -1])

    def words(case: int) -> str:
        ratio = f"{cases.over_usual[case]:.2f}"
        return say("{ratio} times the usual annual maximum, which is rare here for a wind of its kind", ratio=ratio)

    yield Testimony("climate", points, words)


def _chance_among_brief_gusts(cases: Cases) -> Floats:
    speed_ms = cases.every_speed_ms
    windy = replace(cases, rows=np.flatnonzero(speed_ms >= LEAST_BRIEF_SHARE * cases.climate.usual_ms))
    is_brief = np.zeros(len(speed_ms), bool)
    is_brief[windy.rows] = windy.is_brief
    brief = climate_of(cases.series, speed_ms, is_brief)
    # Few years with a brief gust give no law of them. Their scatter is never taken as less than that of all winds.
    if 2 * brief.years < cases.climate.years:
        return np.full(len(cases.rows), np.nan)
    return replace(brief, scale_ms=max(brief.scale_ms, cases.climate.scale_ms)).chance_of(cases.speed_ms)


def recurrence(cases: Cases) -> Iterator[Testimony]:
    """One very high value in separate storms, with few others near it, is a code or a limit of the instrument."""
    storms = np.zeros(len(cases.rows), int)
    is_very_high = (cases.is_high & ~(cases.over_usual < RECURRING_OVER_USUAL)) | (cases.gust_ms >= EXTREME_MS)
    for speed_ms in np.unique(cases.speed_ms[is_very_high]):
        is_same = cases.speed_ms == speed_ms
        is_like = ~is_same & (np.abs(cases.speed_ms - speed_ms) <= LIKE_SHARE * speed_ms)
        count = _storm_count(cases.seconds[is_same])
        if count - 1 > 2 * _storm_count(cases.seconds[is_like]):
            storms[is_same] = count
    points = -np.clip(storms - 1, 0, 2)
    yield Testimony("recurrence", points, lambda case: say("exactly this value comes {n} times", n=storms[case]))


def _storm_count(seconds: Ints) -> int:
    return int((np.diff(seconds) >= STORMS_APART_S).sum()) + 1 if len(seconds) else 0


def faults(cases: Cases, fault_rows: Ints) -> Iterator[Testimony]:
    """`fault_rows` had a value rejected. Later faults do not count: a real storm may have broken the sensor."""
    fault_seconds = np.unique(cases.series.seconds[fault_rows])
    before = np.searchsorted(fault_seconds, cases.seconds) - np.searchsorted(fault_seconds, cases.seconds - BURST_S)
    in_own_report = np.isin(cases.rows, fault_rows)
    yield Testimony(
        "faults",
        -(cases.is_high & (before + in_own_report >= FAULTS_IN_A_BURST)).astype(int),
        lambda case: say("{n} values were rejected in the 30 days up to it", n=before[case] + in_own_report[case]),
    )
    points = -(cases.is_high & in_own_report).astype(int)
    yield Testimony("faults", points, lambda _: say("another wind of the same report was rejected"))


def provider(cases: Cases) -> Iterator[Testimony]:
    is_marked = cases.series.data[f"{cases.quantity}_code"][cases.rows] == SUSPECT
    yield Testimony("provider", -is_marked.astype(int), lambda _: say("the provider marks it as suspect"))
