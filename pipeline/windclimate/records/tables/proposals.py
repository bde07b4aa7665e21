"""The roles that the catalog, a provider and the columns' names propose."""

from dataclasses import dataclass, field

from windclimate.catalog.model import Source
from windclimate.records.tables.column_names import role_of
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import (
    TIME_ROLES,
    has_time_of_day,
    is_dated,
    settle_time_roles,
    stated_time_columns,
)

WIND_ROLES = ("gust", "mean", "speed")  # a "speed" says neither gust nor mean


@dataclass
class Proposals:
    """For each role, the columns that could play it. `settled` roles are not put to the test of their values."""

    columns: dict[str, list[int]]
    settled: dict[str, str] = field(default_factory=dict)  # by role, who says so

    def first(self) -> dict[str, int]:
        return {role: positions[0] for role, positions in self.columns.items() if positions}

    @property
    def settles_wind(self) -> bool:
        return any(role in self.settled for role in WIND_ROLES)


def stated_names(source: Source) -> list[str]:
    """Every column that the catalog names."""
    stated = source.columns.model_dump(exclude_none=True)
    return [*stated.pop("time", []), *stated.pop("stations", []), *stated.values()]


def states_wind_column(source: Source) -> bool:
    return bool(source.columns.gust or source.columns.mean or source.columns.speed or source.columns.stations)


def propose(table: Table, source: Source, provided: dict[str, int] | None = None, provider: str = "") -> Proposals:
    """The catalog outranks the columns `provided` by a provider, and both outrank names."""
    stated = _stated_columns(table, source)
    closed = _closed_roles(table, source, stated)
    if states_wind_column(source):
        closed.update(("second_gust", "second_direction"))
    by_provider = {
        role: position
        for role, position in (provided or {}).items()
        if role not in closed and position not in stated.values()
    }
    if "second_gust" not in by_provider:
        by_provider.pop("second_direction", None)
    if by_provider.keys() & set(WIND_ROLES):
        closed.update(WIND_ROLES)
    if is_dated(by_provider):
        closed.update(TIME_ROLES)
    given = stated | by_provider
    taken = {*given.values(), *map(table.require, source.columns.stations or ())}

    columns = {role: [position] for role, position in given.items()}
    for position, name in enumerate(table.names):
        role = role_of(name)
        if role and role not in closed and role not in given and position not in taken:
            columns.setdefault(role, []).append(position)
    settle_time_roles(table, columns, is_given=is_dated(given))
    return Proposals(columns, dict.fromkeys(by_provider, provider) | dict.fromkeys(stated, "the catalog or an option"))


def _stated_columns(table: Table, source: Source) -> dict[str, int]:
    name_of = source.columns.model_dump(exclude_none=True, exclude={"time", "stations"})
    column_of = {role: table.require(name) for role, name in name_of.items()}
    return column_of | stated_time_columns(table, [table.require(name) for name in source.columns.time or ()])


def _closed_roles(table: Table, source: Source, stated: dict[str, int]) -> set[str]:
    """Columns that the catalog leaves out are not pressed into service beside the ones that it names.

    The exception is a clock, beside a single column of dates that has no times of day.
    """
    closed = set(stated)
    if states_wind_column(source):
        closed.update(WIND_ROLES)
    if is_dated(stated):
        closed.update(TIME_ROLES)
        if len(source.columns.time or []) == 1 and "date" in stated and not has_time_of_day(table, stated["date"]):
            closed.remove("clock")
    return closed
