"""The gusts in the text of a synoptic report (WMO's FM 12, SYNOP): the groups 910ff and 911ff of its section 333.

The archives cut off the heading that tells knots from m/s. The unit follows from the report's own mean wind, which is
both in the text and, in m/s, in the archive's column.
"""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.common.arrays import Array, Bools, Floats, Ints
from windclimate.common.units import KNOT_MS
from windclimate.records.formats.report_text import WrittenSpeeds

# The station's number, a group of visibility, and Nddff, whose ff is the mean.
_OPENING = r"(?:^|SYN\d{3})(?:AAXX \d{5} )?(?P<station>\d{5}) [\d/]{5} [\d/]{3}(?P<mean>\d\d|//)"
# It ends at "444" or "555". Before and after it, a group that starts with 9 is a time.
_SECTION_333 = r" 333 (?P<groups>(?:[\d/]{5}(?: |=|$))+)"
_IN_NEXT_GROUP = 99  # as ff: the speed is 99 or more, and follows as 00fff
_UNIT_TOLERANCE = 1.25  # of a decoded mean over the written one; the two units are 1.94 apart
_WITNESSES = 5  # reports that vote on a unit, since one mean may be wrong, or from another instrument


class SynopGusts(NamedTuple):
    at_report: WrittenSpeeds  # 910ff: the highest of the last 10 min
    since_last: WrittenSpeeds  # 911ff: the highest of the hours before


def synop_gusts(text: pa.Array, candidates: Ints, mean_ms: Floats) -> SynopGusts | None:
    """Of the `candidates` among a column of reports; None if they hold no gust."""
    sections = pc.extract_regex(text.take(candidates), _SECTION_333).field("groups")
    groups_by_report = pc.split_pattern(pc.replace_substring(sections, "=", ""), " ")
    groups = pc.list_flatten(groups_by_report)
    is_gust = pc.match_substring_regex(groups, r"^91[01]\d\d$").to_numpy(zero_copy_only=False)
    if not is_gust.any():
        return None
    positions = np.flatnonzero(is_gust)
    rows = candidates[pc.list_parent_indices(groups_by_report).to_numpy()]
    kind, written = np.divmod(groups.take(positions).cast(pa.int64()).to_numpy(), 100)
    for index in np.flatnonzero(written == _IN_NEXT_GROUP):
        following = positions[index] + 1
        if following < len(groups) and rows[following] == rows[following - 1]:
            written[index] = _long_speed(groups[following].as_py())
    is_lower_bound = written == _IN_NEXT_GROUP
    rows = rows[positions]
    gust_ms = written * _ms_per_unit(text, mean_ms, rows)
    gusts = WrittenSpeeds(rows, gust_ms, is_lower_bound)
    return SynopGusts(at_report=gusts.where(kind == 910), since_last=gusts.where(kind == 911))


def _long_speed(group: str) -> int:
    """Of 00fff. Any other group leaves the speed at "99 or more"."""
    is_speed = group.startswith("00") and group.isdigit()
    return max(int(group), _IN_NEXT_GROUP) if is_speed else _IN_NEXT_GROUP


def _ms_per_unit(text: pa.Array, mean_ms: Floats, rows: Ints) -> Floats:
    """For each of `rows`, the unit that most of its station's nearest reports show; NaN if they show none."""
    openings = pc.extract_regex(text, _OPENING)
    station = _numbers(openings.field("station"))
    vote = _vote_for_knots(mean_ms, _numbers(openings.field("mean")))
    majority = np.zeros(len(rows))
    for number in np.unique(station[rows]):
        witnesses = np.flatnonzero((station == number) & (vote != 0))
        of_station = station[rows] == number
        majority[of_station] = _nearest_votes(witnesses, vote[witnesses], rows[of_station])
    return np.select([majority > 0, majority < 0], [KNOT_MS, 1], np.nan)


def _vote_for_knots(mean_ms: Floats, written: Floats) -> Array:
    """1 where the written mean is the decoded one in knots, -1 where it is in m/s, and 0 for a calm or a mismatch."""

    def agrees(written_ms: Floats) -> Bools:
        return (written_ms / _UNIT_TOLERANCE < mean_ms) & (mean_ms < written_ms * _UNIT_TOLERANCE)

    return np.select([agrees(written * KNOT_MS), agrees(written)], [1, -1], 0)


def _nearest_votes(witnesses: Ints, votes: Array, rows: Ints) -> Array:
    """The sum of the five votes around each row."""
    first = np.clip(np.searchsorted(witnesses, rows) - _WITNESSES // 2, 0, max(len(witnesses) - _WITNESSES, 0))
    end = np.minimum(first + _WITNESSES, len(witnesses))
    votes_before = np.append(0, np.cumsum(votes))
    return np.asarray(votes_before[end] - votes_before[first])


def _numbers(digits: pa.Array) -> Floats:
    known = pc.if_else(pc.utf8_is_digit(digits), digits, None)
    return np.asarray(known.cast(pa.float64()).to_numpy(zero_copy_only=False))
