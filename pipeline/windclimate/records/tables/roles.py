"""Which column of a table holds what: from the catalog where it says, else from the column names."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from windclimate.catalog.model import Source
from windclimate.common.errors import InputError
from windclimate.common.notes import assumption
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import TIME_ROLES, has_time_of_day, is_dated, settle_time_roles
from windclimate.records.tables.vocabulary import (
    MONTHS,
    is_value,
    is_year,
    names_gust,
    names_largest,
    names_other_quantity,
    plain,
    role_of,
    without_unit,
    words,
)

WIND_ROLES = ("gust", "mean", "speed")  # a "speed" says neither gust nor mean
_LEAST_MONTH_COLUMNS = 6  # fewer could be stations, such as "Mar" or "Mayo"
_LEAST_YEAR_COLUMNS = 3
_MOST_LISTED_COLUMNS = 20  # in a message
_LONGEST_LISTED_NAME = 40


@dataclass(frozen=True)
class ColumnRoles:
    """`column_of` gives each role's position. A wide table has a column of speeds for each station, month or year."""

    column_of: dict[str, int]
    station_of_column: dict[int, str] = field(default_factory=dict)
    month_of_column: dict[int, int] = field(default_factory=dict)
    year_of_column: dict[int, int] = field(default_factory=dict)

    @property
    def wide_columns(self) -> list[int]:
        return [*self.station_of_column, *self.month_of_column, *self.year_of_column]

    @property
    def positions(self) -> list[int]:
        return [*self.column_of.values(), *self.wide_columns]

    def has_any(self, *roles: str) -> bool:
        return any(role in self.column_of for role in roles)


def stated_names(source: Source) -> list[str]:
    """Every column that the catalog names."""
    stated = source.columns.model_dump(exclude_none=True)
    time_names = stated.pop("time", [])
    return [*time_names, *stated.values()]


def states_wind_column(source: Source) -> bool:
    return bool(source.columns.gust or source.columns.mean or source.columns.speed)


def candidates(table: Table, source: Source) -> dict[str, list[int]]:
    """For each role, the columns that could play it. A role that the catalog fills has just that column."""
    stated = _stated_columns(table, source)
    closed_roles = _closed_roles(table, source, stated)
    found = {role: [position] for role, position in stated.items()}
    for position, name in enumerate(table.names):
        role = role_of(name)
        if role and role not in closed_roles and position not in stated.values():
            found.setdefault(role, []).append(position)
    settle_time_roles(table, found)
    return found


def first_candidates(found: dict[str, list[int]]) -> dict[str, int]:
    return {role: positions[0] for role, positions in found.items()}


def _stated_columns(table: Table, source: Source) -> dict[str, int]:
    """One or two names under `time` are a date and a clock; more are the year, the month, the day and so on."""
    name_of = source.columns.model_dump(exclude_none=True)
    time_names = name_of.pop("time", [])
    column_of = {role: table.require(name) for role, name in name_of.items()}
    time_roles = ("date", "clock") if len(time_names) <= 2 else ("year", "month", "day", "clock", "minute")
    for role, name in zip(time_roles, time_names, strict=False):
        column_of[role] = table.require(name)
    return column_of


def _closed_roles(table: Table, source: Source, stated: dict[str, int]) -> set[str]:
    """Columns that the catalog leaves out are not pressed into service beside the ones that it names.

    The exception is a clock, beside a single column of dates that has no times of day.
    """
    closed = set(stated)
    if states_wind_column(source):
        closed.update(WIND_ROLES)
    if is_dated(stated):
        closed.update(TIME_ROLES)
        if len(source.columns.time or []) == 1 and not has_time_of_day(table, stated["date"]):
            closed.remove("clock")
    return closed


def find_roles(table: Table, source: Source) -> ColumnRoles:
    """The roles in a table of maxima or of a time series, long or wide."""
    found = candidates(table, source)
    _refuse_side_by_side(table, found)
    wide = _months_across(table, source, first_candidates(found)) or _years_across(table, first_candidates(found))
    if wide:
        return wide
    unclaimed = _unclaimed_numbers(table, found)
    if not states_wind_column(source) and _speeds_are_named_for_stations(table, found):
        unclaimed = sorted(unclaimed + found.pop("speed"))
    others = {role: position for role, position in first_candidates(found).items() if role not in WIND_ROLES}
    if not any(role in found for role in WIND_ROLES):
        return _unnamed_speeds(table, others, unclaimed)
    wind = _choose_speeds(table, found)
    if _gust_is_a_largest_mean(table, source, wind):
        wind["speed"] = wind.pop("gust")
        name = table.names[wind["speed"]]
        table.notes.append(assumption("'{column}' is taken as a mean over mean_s. For gusts, set gust_s.", column=name))
    if "direction" in found:
        wind["direction"] = _choose_direction(table, found["direction"])
    return ColumnRoles(others | wind)


def _refuse_side_by_side(table: Table, found: dict[str, list[int]]) -> None:
    """Two columns of one name, of which one would be read, such as a long table printed in halves."""
    plain_names = [plain(name) for name in table.names]
    for role in WIND_ROLES:
        for position in found.get(role, []):
            name = table.names[position]
            if name and plain_names.count(plain(name)) > 1:
                remedy = "If they are parts of one table, put them one under the other. Otherwise rename one."
                raise table.header_error(f"several columns are named '{name}'", remedy)


def _months_across(table: Table, source: Source, column_of: dict[str, int]) -> ColumnRoles | None:
    """A row for each year, and a column for each month."""
    names = [plain(name).rstrip(".") for name in table.names]
    months = {position: MONTHS[name] for position, name in enumerate(names) if name in MONTHS}
    if len(months) < _LEAST_MONTH_COLUMNS or "year" not in column_of or states_wind_column(source):
        return None
    keys = {role: position for role, position in column_of.items() if role in ("station", "year")}
    return ColumnRoles(keys, month_of_column=months)


def _years_across(table: Table, column_of: dict[str, int]) -> ColumnRoles | None:
    """A row for each station, and a column for each year. If no column is named for the stations, it is the first."""
    years = {position: int(name[:4]) for position, name in enumerate(table.names) if is_year(name)}
    if len(years) < _LEAST_YEAR_COLUMNS or is_dated(column_of):
        return None
    station_column = column_of.get("station", column_of.get("name", 0))
    return ColumnRoles({"station": station_column}, year_of_column=years)


def _unclaimed_numbers(table: Table, found: dict[str, list[int]]) -> list[int]:
    """The columns that have no role and hold numbers."""
    taken = {position for positions in found.values() for position in positions}
    return [position for position in range(len(table.names)) if position not in taken and _is_numeric(table, position)]


def _is_numeric(table: Table, position: int) -> bool:
    """Most of its first cells are numbers; or it has a name, and no cells yet."""
    is_named = bool(table.names[position])
    if not is_named and any(table.names):
        return False  # the row numbers that pandas and R write, or a trailing delimiter
    cells = table.first_cells(position)
    if not cells:
        return is_named
    return 2 * sum(map(is_value, cells)) > len(cells)


def _speeds_are_named_for_stations(table: Table, found: dict[str, list[int]]) -> bool:
    """Several columns are speeds only by their units: "Mérida (km/h)" names a station, not a quantity."""
    if "gust" in found or "mean" in found:
        return False
    names = [without_unit(table.names[position]) for position in found.get("speed", [])]
    return sum(role_of(name) is None for name in names) > 1


def _unnamed_speeds(table: Table, column_of: dict[str, int], unclaimed: list[int]) -> ColumnRoles:
    """No name says wind. One column of numbers is then the speed, and several beside a time are stations."""
    names = [table.names[position] for position in unclaimed]
    if not names or any(map(names_other_quantity, names)):
        listed = _listed(table, range(len(table.names)))
        remedy = f'Name it with columns = {{ gust = "..." }}, or --gust-column. The columns are: {listed}.'
        raise table.header_error("no column is recognised as a wind speed", remedy)
    if len(unclaimed) == 1:
        return ColumnRoles(column_of | {"speed": unclaimed[0]})
    if "station" in column_of or not is_dated(column_of) or not all(names):
        raise _ambiguous(table, "gust", unclaimed)
    stations = {position: without_unit(table.names[position]) for position in unclaimed}
    return ColumnRoles(column_of, station_of_column=stations)


def _choose_speeds(table: Table, found: dict[str, list[int]]) -> dict[str, int]:
    """One column for each wind role. Several are an error, except means beside a gust, which are left unread."""
    if "gust" not in found:
        return {role: _only_column(table, role, found[role]) for role in ("mean", "speed") if role in found}
    named_gusts = [position for position in found["gust"] if names_gust(table.names[position])]
    gusts = named_gusts or found["gust"]
    # Beside a gust, a plain speed is the mean; failing that, a "largest speed" is the largest mean.
    largest_speeds = [position for position in found["gust"] if position not in gusts]
    means = found.get("mean") or found.get("speed") or largest_speeds
    chosen = {"gust": _only_column(table, "gust", gusts)}
    if len(means) == 1:
        chosen["mean"] = means[0]
    return chosen


def _only_column(table: Table, role: str, positions: list[int]) -> int:
    if len(positions) > 1:
        raise _ambiguous(table, role, positions)
    return positions[0]


def _choose_direction(table: Table, positions: list[int]) -> int:
    """That of the gust, if there is one."""
    for position in positions:
        if names_gust(table.names[position]) or names_largest(table.names[position]):
            return position
    return positions[0]


def _gust_is_a_largest_mean(table: Table, source: Source, wind: dict[str, int]) -> bool:
    """The only speed is a "maximum" that says neither gust nor peak, and the catalog gives only mean_s."""
    if not source.mean_s or source.gust_s or states_wind_column(source) or wind.keys() != {"gust"}:
        return False
    name = table.names[wind["gust"]]
    return not names_gust(name) and {"peak", "pico"}.isdisjoint(words(name))


def _listed(table: Table, positions: Sequence[int]) -> str:
    names = [table.names[position][:_LONGEST_LISTED_NAME] or f"#{position + 1}" for position in positions]
    return ", ".join(names[:_MOST_LISTED_COLUMNS])


def _ambiguous(table: Table, role: str, positions: list[int]) -> InputError:
    remedy = f'Choose one with columns = {{ {role} = "..." }} in the catalog, or --gust-column.'
    return table.header_error(f"several columns could hold the {role} ({_listed(table, positions)})", remedy)
