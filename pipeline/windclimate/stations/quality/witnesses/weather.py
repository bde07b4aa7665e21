"""The witnesses outside the anemometer: thunder, a cyclone's passage, and the neighbouring stations."""

from collections.abc import Iterator, Sequence

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints
from windclimate.common.notes import say
from windclimate.records.series import DAY_S
from windclimate.stations.quality.surroundings import CycloneWindow, Neighbour
from windclimate.stations.quality.witnesses.cases import STRONGEST_DOWNBURST_MS, Cases, Testimony

LEAST_MODELLED_SHARE = 0.5  # of the value: the wind field errs by about a quarter, and more in the eyewall
CYCLONE_POINTS = 5

# Of a neighbour's speed over its own usual annual maximum.
STORM_SHARE = 0.85
LIKE_OWN = 0.65  # of the same share at the station itself
QUIET_AGAINST_OWN = 0.55
LEAST_QUIET_NEIGHBOURS = 2
SHARES_ITS_GALES = 0.7  # median, over the station's large values, of the neighbour's share over its own


def thunder(cases: Cases) -> Iterator[Testimony]:
    """Thunder speaks for a gust that a downburst can reach; its absence, against one that only a squall brings."""
    is_heard = cases.has_thunder & (cases.gust_ms <= STRONGEST_DOWNBURST_MS)
    yield Testimony("thunder", is_heard.astype(int), lambda _: say("thunder was reported"))
    is_denied = cases.is_high & cases.is_squall & cases.lacks_thunder
    yield Testimony("thunder", -is_denied.astype(int), lambda _: say("a brief wind, and no thunder was reported"))


def cyclone_of(cases: Cases, windows: Sequence[CycloneWindow]) -> Ints:
    """The index of a passage that can have brought each value; -1 for none.

    A maximum that is dated only by its year or month takes any passage in that time.
    """
    found = np.full(len(cases.rows), -1)
    span_s = cases.series.step_s[cases.rows]
    if cases.series.annual:
        span_s = np.where(cases.is_dated, DAY_S, 366 * DAY_S)
    for index, window in enumerate(windows):
        is_strong_enough = window.gust_ms >= LEAST_MODELLED_SHARE * cases.gust_ms
        if is_strong_enough.any():
            first_s, last_s = window.stamps_s(0)
            is_in_it = (cases.seconds + span_s >= first_s) & (cases.seconds < last_s)
            found[(found < 0) & is_strong_enough & is_in_it] = index
    return found


def cyclone(cases: Cases, windows: Sequence[CycloneWindow], passage: Ints) -> Iterator[Testimony]:
    """`passage` is from `cyclone_of`. Within their years, the tracks deny a gust that needs a hurricane."""
    if not windows:
        return

    def words(case: int) -> str:
        window = windows[passage[case]]
        return say("{name} passed, with a modelled {speed} m/s", name=window.name, speed=f"{window.gust_ms:.0f}")

    yield Testimony("cyclone", CYCLONE_POINTS * (passage >= 0), words)
    time = cases.series.data["time"][cases.rows]
    is_spanned = (time >= min(window.start for window in windows)) & (time <= max(window.end for window in windows))
    is_denied = (passage < 0) & is_spanned & cases.is_extreme
    yield Testimony("cyclone", -is_denied.astype(int), lambda _: say("the tracks hold no cyclone that could bring it"))


def neighbours(cases: Cases, stations: Sequence[Neighbour]) -> Iterator[Testimony]:
    """A thunderstorm needs no neighbour, but a gale does."""
    if not stations:
        return
    shares = np.array([station.largest_share_around(cases.seconds // DAY_S) for station in stations])
    shares[:, ~cases.is_dated] = np.nan
    windiest = np.nan_to_num(shares, nan=-1).argmax(axis=0)
    largest = np.fmax.reduce(shares, axis=0)
    had_the_storm = (largest >= STORM_SHARE) & (largest >= LIKE_OWN * cases.over_usual)
    are_quiet = (largest < QUIET_AGAINST_OWN * cases.over_usual) & (largest < STORM_SHARE)
    can_deny = _shares_its_gales(cases, shares)[:, np.newaxis] | cases.is_extreme
    are_quiet &= cases.is_high & ((np.isfinite(shares) & can_deny).sum(axis=0) >= LEAST_QUIET_NEIGHBOURS)
    is_no_thunderstorm = cases.lacks_thunder & ~cases.has_its_short_mean
    points = np.select([had_the_storm, are_quiet & cases.is_gale, are_quiet & is_no_thunderstorm], [2, -3, -1])

    def words(case: int) -> str:
        station = stations[windiest[case]]
        return say(
            "the windiest neighbour, {station} at {km} km, had {share} % of its usual annual maximum",
            station=station.id,
            km=f"{station.distance_km:.0f}",
            share=f"{100 * largest[case]:.0f}",
        )

    yield Testimony("neighbours", points, words)


def _shares_its_gales(cases: Cases, shares: Floats) -> Bools:
    """For each neighbour. One across a range, which is often quiet in this station's storms, denies only extremes."""
    ratios = (shares / cases.over_usual)[:, ~cases.is_brief]
    return np.array([2 * (row >= SHARES_ITS_GALES).sum() > np.isfinite(row).sum() for row in ratios])
