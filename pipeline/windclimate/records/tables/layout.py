"""A table's roles as `inspect` shows them."""

from windclimate.catalog.model import Source
from windclimate.records.record import ColumnRead, Layout
from windclimate.records.tables.cells import stated_unit
from windclimate.records.tables.providers import Provider
from windclimate.records.tables.roles import ColumnRoles
from windclimate.records.tables.table import Table

_SHOWN_ROLES = {"date": "time", "clock": "hour"}
_NOT_READ = ("index", "exponent", "height", "region")
_SPEED_ROLES = ("gust", "mean", "speed", "second_gust")
_MOST_NAMED_COLUMNS = 12


def layout_of(table: Table, source: Source, roles: ColumnRoles, provider: Provider | None, speed_role: str) -> Layout:
    """`speed_role` is what a plain speed was taken for."""
    column_of = {role: position for role, position in roles.column_of.items() if _is_read(role, roles)}
    columns = []
    for role, position in column_of.items():
        reason = roles.reasons.get(role, "its place")
        if role == "direction" and roles.direction_scale == 10:
            reason += "; in tens of degrees"
        unit = stated_unit(table, source, position) if role in _SPEED_ROLES else None
        shown_role = speed_role if role == "speed" else _SHOWN_ROLES.get(role, role)
        columns.append(ColumnRead(shown_role, table.names[position] or f"#{position + 1}", reason, unit))
    if roles.across:
        names = [table.lowest_name(position) for position in roles.wide_columns]
        if len(names) > _MOST_NAMED_COLUMNS:
            names = [*names[:2], "...", names[-1]]
        unit = stated_unit(table, source, roles.wide_columns[0])
        columns.append(ColumnRead(speed_role, ", ".join(names), f"a column for each {roles.across.kind}", unit))
    read = {*column_of.values(), *roles.wide_columns}
    unread = [name for position, name in enumerate(table.names) if name and position not in read]
    return Layout(columns, unread, provider.name if provider else None, provider is not None and provider.model_output)


def _is_read(role: str, roles: ColumnRoles) -> bool:
    """A date makes its separate parts needless, and a name is read only with coordinates."""
    if role in ("year", "month", "day", "day_of_year", "minute"):
        return not roles.has_any("date")
    if role in ("name", "latitude", "longitude", "elevation"):
        return roles.has_any("latitude") and roles.has_any("longitude")
    return role not in _NOT_READ
