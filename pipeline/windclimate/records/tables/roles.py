"""Which column of a table of maxima or of a time series holds what, and why."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from windclimate.common.errors import with_setting
from windclimate.common.notes import assumption, warning
from windclimate.records.tables.captions import refuse_other_caption, says_means
from windclimate.records.tables.column_names import (
    names_an_average,
    names_other_quantity,
    names_peak,
    names_spread,
    names_wind,
    role_of,
)
from windclimate.records.tables.evidence import LEAST_TO_COMPARE, Evidence
from windclimate.records.tables.proposals import WIND_ROLES, Proposals, states_wind_column
from windclimate.records.tables.station_roles import LEAST_REPEATS, settle_station
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import TIME_REMEDY, TIME_ROLES, is_dated
from windclimate.records.tables.times_across import Across, times_across
from windclimate.records.tables.unit_names import without_unit
from windclimate.records.tables.vocabulary import is_value, words
from windclimate.records.tables.wide import require_alike, stations_across
from windclimate.records.tables.wind_roles import (
    Choice,
    choose_direction,
    choose_speeds,
    direction_scale,
    fastest_of,
    no_speed,
    unclear,
)

_LEAST_SHARE_LEFT_BLANK = 0.3  # of a column that is written only where it changes
_MOST_MOVES = 0.5  # share of rows on which a station's coordinates change


@dataclass(frozen=True)
class ColumnRoles:
    """`column_of` gives each role's position. A wide table has its speeds `across` many columns."""

    column_of: dict[str, int]
    reasons: dict[str, str] = field(default_factory=dict)  # by role
    across: Across | None = None
    direction_scale: int = 1
    filled_down: tuple[int, ...] = ()  # columns that are written only where they change
    one_row_a_day: bool = False

    @cached_property
    def wide_columns(self) -> list[int]:
        return list(self.across.key_of_column) if self.across else []

    @property
    def positions(self) -> list[int]:
        return [*self.column_of.values(), *self.wide_columns]

    def has_any(self, *roles: str) -> bool:
        return any(role in self.column_of for role in roles)


def find_roles(evidence: Evidence, proposals: Proposals, needs_time: bool = True) -> ColumnRoles:
    table, source = evidence.table, evidence.source
    settle_station(evidence, proposals)
    across, chosen = None, {}
    if source.columns.stations:
        across = stations_across(table, [table.require(name) for name in source.columns.stations])
    elif proposals.settles_wind:
        settled = [role for role in WIND_ROLES if role in proposals.settled]
        chosen = {role: Choice(proposals.columns[role][0], proposals.settled[role]) for role in settled}
    elif not (across := times_across(evidence, proposals.first())):
        across, chosen = _speeds_by_evidence(evidence, proposals)
    if not source.columns.stations and not proposals.settles_wind:
        _check_the_quantity(evidence, across, chosen)

    keys = {role: position for role, position in proposals.first().items() if role not in (*WIND_ROLES, "direction")}
    reasons = {role: proposals.settled.get(role) or _reason_of_key(table.names[keys[role]], role) for role in keys}
    if across and across.kind != "station":
        keys = _keys_beside_times(table, across, keys)
    scale = 1
    if chosen and (direction := _direction(evidence, proposals, next(iter(chosen.values())).position)):
        chosen["direction"] = direction
        scale = direction_scale(evidence, direction.position)
    one_row_a_day = _is_one_row_a_day(evidence, keys)
    if one_row_a_day and "clock" not in proposals.settled:
        keys["clock"] = _clock_of_the_gust(proposals.columns["clock"], chosen)
    column_of = keys | {role: choice.position for role, choice in chosen.items()}
    reasons |= {role: choice.reason for role, choice in chosen.items()}
    _refuse_a_track(evidence, column_of)
    if needs_time and not is_dated(column_of) and not across:
        _refuse_unread_time(evidence, column_of)
    return ColumnRoles(column_of, reasons, across, scale, _filled_down(evidence, keys), one_row_a_day)


def _check_the_quantity(evidence: Evidence, across: Across | None, chosen: dict[str, Choice]) -> None:
    """The fastest column must be of wind, and not of its averages. It is a warning if nothing says that it is."""
    table, source = evidence.table, evidence.source
    position = next(iter(across.key_of_column)) if across else fastest_of(chosen)
    name = table.names[position]
    refuse_other_caption(table, position)
    if names_an_average(name) and not source.mean_s:
        problem = f"'{name}' is of averages, and a design speed needs the largest wind of each period"
        remedy = (
            f"If each is the largest mean of its period, {with_setting('mean_s = 600')}, or its own averaging time."
        )
        raise table.header_error(problem, remedy)
    is_said = table.unit_of(position) or any(map(names_wind, [*table.names, *table.caption]))
    is_stated = source.gust_s or source.mean_s
    if name and not is_said and not is_stated and not (across and across.kind == "station"):
        note = warning(
            "Nothing in the file says that '{column}' is wind. If it is, confirm it with gust_s or mean_s.", column=name
        )
        table.notes.append(note)


def _reason_of_key(name: str, role: str) -> str:
    if role_of(name) != role:
        return "its values"
    return "its name, and it repeats" if role == "station" else "its name"


def _speeds_by_evidence(evidence: Evidence, proposals: Proposals) -> tuple[Across | None, dict[str, Choice]]:
    table = evidence.table
    unclaimed = _unclaimed_numbers(evidence, proposals)
    if stations := _named_for_stations(evidence, proposals):
        if not evidence.table.name_parts:
            stations = sorted(stations + unclaimed)
        return _stations(evidence, proposals, stations), {}
    if any(role in proposals.columns for role in WIND_ROLES):
        rivals = [position for position in unclaimed if not _is_named_as_no_speed(table.names[position])]
        chosen = choose_speeds(evidence, proposals, rivals)
        return None, _largest_speed_may_be_a_mean(evidence, chosen)

    # No name says wind. One column of numbers is then the speed, and several beside a time are stations.
    if not unclaimed or any(names_other_quantity(table.names[position]) for position in unclaimed):
        raise no_speed(evidence)
    if len(unclaimed) > 1:
        return _stations(evidence, proposals, unclaimed), {}
    if evidence.cannot_be_speed(unclaimed[0]) or np.mean([0, *(evidence.known(unclaimed[0]) < 0)]) > LEAST_REPEATS:
        raise no_speed(evidence)
    return None, {"speed": Choice(unclaimed[0], "it is the only other column of numbers")}


def _is_named_as_no_speed(name: str) -> bool:
    return names_other_quantity(name) or (names_spread(name) and not any(map(is_value, words(name))))


def _unclaimed_numbers(evidence: Evidence, proposals: Proposals) -> list[int]:
    """The columns that have no role and hold numbers."""
    table = evidence.table
    taken = {position for positions in proposals.columns.values() for position in positions}
    unclaimed = []
    for position, name in enumerate(table.names):
        if position in taken or role_of(name) in (*TIME_ROLES, "direction"):
            continue
        if not name and (not table.first_cells(position) or (any(table.names) and _counts_rows(evidence, position))):
            continue  # a trailing delimiter, or the row numbers that pandas and R write
        if names_other_quantity(name) or evidence.is_numeric(position):
            unclaimed.append(position)
    return unclaimed


def _counts_rows(evidence: Evidence, position: int) -> bool:
    return position == 0 or bool((np.diff(evidence.known(position)) > 0).all())


def _named_for_stations(evidence: Evidence, proposals: Proposals) -> list[int]:
    """Several columns are speeds only by their unit or their heading: "Mérida (km/h)" names a station."""
    table = evidence.table
    speeds = sorted(position for role in WIND_ROLES for position in proposals.columns.get(role, []))
    headings = {tuple(table.name_parts[position][:-1]) for position in speeds} if table.name_parts else set()
    if len(speeds) < 2 or len(headings) > 1:
        return []
    if not headings and ("gust" in proposals.columns or "mean" in proposals.columns):
        return []
    unnamed = [position for position in speeds if role_of(without_unit(table.lowest_name(position))) is None]
    return speeds if len(unnamed) > 1 else []


def _stations(evidence: Evidence, proposals: Proposals, positions: list[int]) -> Across:
    all_named = all(evidence.table.names[position] for position in positions)
    if "station" in proposals.columns or not is_dated(proposals.columns) or not all_named:
        raise unclear(evidence, "several columns could hold the gust", positions)
    require_alike(evidence, positions)
    return stations_across(evidence.table, positions)


def _largest_speed_may_be_a_mean(evidence: Evidence, chosen: dict[str, Choice]) -> dict[str, Choice]:
    """The only speed is a "maximum" that says neither gust nor peak, and a title or a lone mean_s says means."""
    table, source = evidence.table, evidence.source
    if source.gust_s or states_wind_column(source) or chosen.keys() != {"gust"}:
        return chosen
    name = table.names[chosen["gust"].position]
    if names_peak(name) or not (source.mean_s or says_means(table.caption)):
        return chosen
    if source.mean_s:
        table.notes.append(assumption("'{column}' is taken as a mean over mean_s. For gusts, set gust_s.", column=name))
    return {"speed": chosen["gust"]}


def _keys_beside_times(table: Table, across: Across, keys: dict[str, int]) -> dict[str, int]:
    """What the rows must give where the columns give part of the time. Beside years, they are stations."""
    if across.kind == "year":
        others = [position for position in range(len(table.names)) if position not in across.key_of_column]
        if not others:
            remedy = "Add a first column that names each row's station or month, in a copy."
            raise table.header_error("the columns are years, and nothing says what the rows are", remedy)
        return {"station": keys.get("station", keys.get("name", others[0]))}
    wanted = ("station", "year", "day" if across.kind == "month" else "month")
    return {role: position for role, position in keys.items() if role in wanted}


def _direction(evidence: Evidence, proposals: Proposals, speed: int) -> Choice | None:
    candidates = proposals.columns.get("direction")
    if not candidates:
        return None
    if "direction" in proposals.settled:
        return Choice(candidates[0], proposals.settled["direction"])
    return choose_direction(evidence, candidates, speed)


def _is_one_row_a_day(evidence: Evidence, keys: dict[str, int]) -> bool:
    """Then a column of hours tells when something happened, and is not needed to tell the rows apart."""
    day_roles = ("station", "date") if "date" in keys else ("station", "year", "month", "day", "day_of_year")
    if "clock" not in keys or not is_dated(keys):
        return False
    return evidence.repeat_share(keys[role] for role in day_roles if role in keys) < LEAST_REPEATS


def _clock_of_the_gust(clocks: list[int], chosen: dict[str, Choice]) -> int:
    """Each quantity's hour follows it."""
    following = [clock for clock in clocks if "gust" in chosen and clock > chosen["gust"].position]
    return min(following) if following else clocks[0]


def _filled_down(evidence: Evidence, keys: dict[str, int]) -> tuple[int, ...]:
    """A station or a part of the time that is on the first row, and blank on many rows that have a finer part."""
    coarse_to_fine = [keys[role] for role in ("station", "year", "date", "month", "day", "clock") if role in keys]
    filled_down = []
    for position in coarse_to_fine[:-1]:
        first_rows = evidence.table.first_rows
        if not all(len(row) > position and row[position] for row in first_rows):
            blank = evidence.is_blank(position)[~evidence.is_blank(coarse_to_fine[-1])]
            if len(blank) and not blank[0] and blank.mean() >= _LEAST_SHARE_LEFT_BLANK:
                filled_down.append(position)
    return tuple(filled_down)


def _refuse_a_track(evidence: Evidence, column_of: dict[str, int]) -> None:
    """Coordinates that change from row to row, with no station to tell the rows apart."""
    if "station" in column_of or "latitude" not in column_of or "longitude" not in column_of:
        return
    place = [column_of["latitude"], column_of["longitude"]]
    if len(evidence.known(place[0])) > 2 and evidence.repeat_share(place) < 1 - _MOST_MOVES:
        problem = "the coordinates change from row to row, as those of a storm or a ship do"
        remedy = 'A fixed anemometer\'s record is needed. If the rows are stations, head their column "station".'
        raise evidence.table.header_error(problem, remedy)


def _refuse_unread_time(evidence: Evidence, column_of: dict[str, int]) -> None:
    """Rows without a time pass for years. They must not, if some column says or may say that they are finer."""
    table = evidence.table
    suspects = [position for role, position in column_of.items() if role in TIME_ROLES]
    for position in range(len(table.names)):
        if position not in column_of.values() and _rises_unevenly(evidence, position):
            suspects.append(position)
    if suspects:
        problem = f"there is no year, and {evidence.described(suspects[:1])} may be part of a time"
        raise table.header_error(problem, TIME_REMEDY)


def _rises_unevenly(evidence: Evidence, position: int) -> bool:
    """A count of the rows rises by one from 0 or 1. Dates and clock times count too."""
    cells = evidence.table.first_cells(position)
    if len(cells) >= LEAST_TO_COMPARE and all(
        any(mark in cell[1:] for mark in ":/-") and cell[:1].isdigit() for cell in cells
    ):
        return True
    values = evidence.known(position)
    return len(values) >= LEAST_TO_COMPARE and bool((np.diff(values) > 0).all()) and values[0] > 1
