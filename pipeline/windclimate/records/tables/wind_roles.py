"""Which columns hold the gust, the mean and the direction. A name proposes a role, and the values must agree.

Where two readings are plausible, the table is refused, with the candidates and their ranges.
"""

from dataclasses import dataclass

import numpy as np

from windclimate.common.errors import InputError
from windclimate.common.notes import assumption, info
from windclimate.records.tables.column_names import names_gust, names_largest, names_peak
from windclimate.records.tables.evidence import LEAST_TO_COMPARE, Evidence
from windclimate.records.tables.proposals import WIND_ROLES, Proposals
from windclimate.records.tables.unit_names import states_tens_of_degrees

_LEAST_SHARE_FILLED = 0.5  # of the best-filled candidate; an emptier column is a summary, of a day or a month
_LEAST_SHARE_ON_COMPASS = 0.8  # the rest may be codes for calm and variable
_GUST_FACTORS = (1.2, 3.5)  # the usual gust over a mean of ten minutes, and of a day
_MOST_POINTS = 16  # no higher number in a record shows points of the compass or radians, not degrees or tens
_CODES_BESIDE_TENS = (88, 99)  # for "no data" and "variable"


@dataclass(frozen=True)
class Choice:
    position: int
    reason: str


def choose_speeds(evidence: Evidence, proposals: Proposals, unclaimed: list[int]) -> dict[str, Choice]:
    """The gust and its mean; or else a mean or a plain speed. `unclaimed` are the columns of numbers with no role."""
    possible = {role: _possible_speeds(evidence, proposals, role) for role in WIND_ROLES}
    if not possible["gust"] and proposals.columns.get("gust"):
        problem = f"{evidence.described(proposals.columns['gust'])} is named as the gust, but holds no speeds"
        raise unclear(evidence, problem, [*possible["mean"], *possible["speed"], *unclaimed])
    if possible["gust"]:
        chosen = _gust_and_mean(evidence, possible)
    else:
        chosen = {role: _only(evidence, role, possible[role]) for role in ("mean", "speed") if possible[role]}
    if not chosen:
        raise no_speed(evidence)
    if (
        "mean" in chosen
        and "speed" in chosen
        and evidence.is_often_below(chosen["speed"].position, chosen["mean"].position)
    ):
        raise _gust_below_mean(evidence, chosen["speed"].position, chosen["mean"].position)
    read = {choice.position for choice in chosen.values()}
    unread = [position for role in WIND_ROLES for position in possible[role] if position not in read]
    _refuse_rivals(evidence, chosen, sorted(unread + unclaimed))
    return chosen


def _possible_speeds(evidence: Evidence, proposals: Proposals, role: str) -> list[int]:
    """A column that is named as a speed and holds directions becomes a candidate for those."""
    possible = []
    for position in proposals.columns.get(role, []):
        if not evidence.cannot_be_speed(position):
            possible.append(position)
        elif evidence.is_direction(position) and "direction" not in proposals.settled:
            proposals.columns.setdefault("direction", []).append(position)
    return possible


def _gust_and_mean(evidence: Evidence, possible: dict[str, list[int]]) -> dict[str, Choice]:
    """Beside a gust, a plain speed is the mean; failing that, a "largest speed" is the largest mean."""
    names = evidence.table.names
    gusts = [position for position in possible["gust"] if names_peak(names[position])] or possible["gust"]
    gust = _only(evidence, "gust", gusts)
    largest_speeds = [position for position in possible["gust"] if position not in gusts]

    for position in possible["mean"]:
        if evidence.is_often_below(gust.position, position):
            raise _gust_below_mean(evidence, gust.position, position)
    groups = [possible["mean"], possible["speed"], largest_speeds]
    groups = [[mean for mean in group if not evidence.is_often_below(gust.position, mean)] for group in groups]
    well_filled = _well_filled(evidence, [position for group in groups for position in group])
    for group in groups:
        means = [position for position in group if position in well_filled]
        if len(means) == 1:
            return {"gust": gust, "mean": Choice(means[0], "its name, and it is not above the gust")}
        if means:  # such as readings at set hours, none of which is the row's own mean
            break
    return {"gust": gust}


def _well_filled(evidence: Evidence, positions: list[int]) -> list[int]:
    if len(positions) < 2:
        return positions
    counts = [len(evidence.known(position)) for position in positions]
    least = _LEAST_SHARE_FILLED * max(counts)
    return [position for position, count in zip(positions, counts, strict=True) if count >= least]


def _only(evidence: Evidence, role: str, positions: list[int]) -> Choice:
    """Several candidates are refused, unless they are one speed in several units."""
    first, *others = positions
    if not all(evidence.are_one_speed(first, other) for other in others):
        names = [evidence.table.names[position] for position in positions]
        problem = f"several columns could hold the {role}"
        if len(set(names)) < len(names):
            problem = f"several columns are named '{max(names, key=names.count)}'"
            raise unclear(evidence, problem, positions, "If they are parts of one table, put them one under the other.")
        raise unclear(evidence, problem, positions)
    return Choice(first, "its name, and its values can be speeds")


def fastest_of(chosen: dict[str, Choice]) -> int:
    return next(chosen[role].position for role in ("gust", "speed", "mean") if role in chosen)


def _refuse_rivals(evidence: Evidence, chosen: dict[str, Choice], unread: list[int]) -> None:
    """An unread column that behaves as the gust of the fastest one read.

    Beside a column that is called a gust, one that was worked out from it is no rival, unless it is called a maximum.
    """
    fastest = fastest_of(chosen)
    is_called_gust = names_gust(evidence.table.names[fastest])
    for position in unread:
        if is_called_gust:
            is_derived = evidence.is_formula_of(position, fastest) and not names_largest(evidence.table.names[position])
            is_rival = evidence.is_gust_of(position, fastest) and not is_derived
        else:
            is_rival = evidence.is_gust_of(position, fastest) or evidence.is_always_above(
                position, fastest, *_GUST_FACTORS
            )
        if is_rival:
            problem = (
                f"'{evidence.table.reference(position)}' stays above '{evidence.table.reference(fastest)}' "
                "as its gust would"
            )
            raise unclear(evidence, problem, [position, fastest])


def _gust_below_mean(evidence: Evidence, gust: int, mean: int) -> InputError:
    names = evidence.table.reference
    return unclear(
        evidence, f"'{names(gust)}' is often below the mean, '{names(mean)}', so it is no gust", [mean, gust]
    )


def no_speed(evidence: Evidence) -> InputError:
    return unclear(evidence, "no column is recognised as a wind speed", list(range(len(evidence.table.names))))


def unclear(evidence: Evidence, problem: str, candidates: list[int], also: str = "") -> InputError:
    listed = f"The candidates are {evidence.described(candidates)}. " if candidates else ""
    remedy = (
        f'{listed}Name the gust with columns = {{ gust = "..." }} in the catalog, or --gust-column; '
        'name a mean with mean = "..." there, or --mean-column.'
    )
    return evidence.table.header_error(problem, f"{remedy} {also}".strip())


def choose_direction(evidence: Evidence, candidates: list[int], speed: int) -> Choice | None:
    """Of the columns that hold directions wherever the speed has a value, that of the gust, or else the first."""
    possible = [position for position in candidates if _stays_on_compass(evidence, position)]
    if len(possible) > 1:
        has_speed = ~np.isnan(evidence.values(speed))
        counts = {position: (~evidence.is_blank(position) & has_speed).sum() for position in possible}
        possible = [position for position in possible if counts[position] >= _LEAST_SHARE_FILLED * max(counts.values())]
    names = evidence.table.names
    of_gust = [position for position in possible if names_gust(names[position]) or names_largest(names[position])]
    if not possible:
        note = info("'{column}' does not hold directions in degrees, and is not read.", column=names[candidates[0]])
        evidence.table.notes.append(note)
        return None
    return Choice((of_gust or possible)[0], "its name, and it stays on the compass")


def _stays_on_compass(evidence: Evidence, position: int) -> bool:
    if evidence.holds_compass_points(position):
        return True
    if not evidence.is_numeric(position) and not len(evidence.known(position)):
        return False
    values = evidence.known(position)
    if len(values) < LEAST_TO_COMPARE or evidence.source.direction_units:
        return True
    is_numbered_points = len(np.unique(values)) > 2 and values.max() <= _MOST_POINTS
    return bool(((values >= 0) & (values <= 360)).mean() >= _LEAST_SHARE_ON_COMPASS and not is_numbered_points)


def direction_scale(evidence: Evidence, position: int) -> int:
    """10 for tens of degrees: where the catalog or the header says so, or no whole number in the record passes 36."""
    table, stated = evidence.table, evidence.source.direction_units
    if evidence.holds_compass_points(position) or stated == "deg":
        return 1
    if stated == "10 deg" or states_tens_of_degrees(f"{table.names[position]} {table.unit_cell(position)}"):
        return 10
    values = evidence.known(position)
    values = values[~np.isin(values, _CODES_BESIDE_TENS)]
    if len(values) < LEAST_TO_COMPARE or not _MOST_POINTS < values.max() <= 36 or (values % 1).any():
        return 1
    note = assumption(
        "'{column}' never passes 36, and is read as tens of degrees (direction_units).", column=table.names[position]
    )
    table.notes.append(note)
    return 10
