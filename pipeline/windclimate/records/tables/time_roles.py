"""Which columns give a row's time. Names mislead here, so the first cells have their say.

Each rule changes `found`, the columns that could play each role.
"""

import re
from collections.abc import Mapping

from windclimate.records.tables.table import Table
from windclimate.records.tables.vocabulary import is_value, is_year, words

TIME_ROLES = ("date", "year", "month", "day", "clock", "minute")
TIME_REMEDY = 'Name it with columns = { time = "..." }; for evenly spaced fast samples, give sample_s.'

_LEAST_SHARE_OF_YEARS = 0.8  # of a column's first cells; the others may be totals or notes
# Day, month and year; a year and more; or a spreadsheet's count of days.
_HOLDS_DATE = re.compile(r"\d[-/. ]\w+[-/., ]+\d{2,}(?!:)|\d{4}[ -]|^\d{5}")
_IS_DATE = re.compile(r"\d[-/.]\w+[-/.]\d|^\d{8}$")
_MIDNIGHT = re.compile(r"(?<![:\d])0?0:00(:00(\.0+)?)?$")
_TIME_OF_DAY = re.compile(r":\d\d|\d{10}")  # hh:mm, or YYYYMMDDhh


def time_columns_of(column_of: Mapping[str, int]) -> dict[str, int]:
    return {role: position for role, position in column_of.items() if role in TIME_ROLES}


def is_dated(roles: Mapping[str, object]) -> bool:
    """Whether these roles are enough to place a row in time."""
    return "date" in roles or "year" in roles


def require_dated(table: Table, time_columns: Mapping[str, int]) -> None:
    if not is_dated(time_columns):
        raise table.header_error("there is no time column", TIME_REMEDY)


def has_time_of_day(table: Table, position: int) -> bool:
    """Whether a column of dates carries times of day other than midnight."""
    return any(_TIME_OF_DAY.search(_MIDNIGHT.sub("", cell)) for cell in table.first_cells(position))


def settle_time_roles(table: Table, found: dict[str, list[int]]) -> None:
    if "date" not in found:
        _clock_with_dates_is_the_date(table, found)
    elif has_time_of_day(table, found["date"][0]):
        found.pop("clock", None)
    _plainest_clock_comes_first(table, found)
    if "date" not in found:
        _lone_day_or_month_is_the_date(found)
    if not is_dated(found):
        _find_unnamed_time(table, found)


def _clock_with_dates_is_the_date(table: Table, found: dict[str, list[int]]) -> None:
    """A column called "time" may hold whole stamps."""
    for position in found.get("clock", []):
        if any(map(_HOLDS_DATE.search, table.first_cells(position))):
            found["date"] = [position]
            del found["clock"]
            return


def _plainest_clock_comes_first(table: Table, found: dict[str, list[int]]) -> None:
    """The "time of the gust" is a poorer stamp than the row's own "time"."""
    if "clock" in found:
        found["clock"].sort(key=lambda position: len(words(table.names[position])))


def _lone_day_or_month_is_the_date(found: dict[str, list[int]]) -> None:
    """A "day" with no month, or a "month" with no year, must hold more than its name says."""
    if "day" in found and "month" not in found:
        found["date"] = found.pop("day")
    elif "month" in found and "year" not in found:
        found["date"] = found.pop("month")


def _find_unnamed_time(table: Table, found: dict[str, list[int]]) -> None:
    """The first column that holds years or dates, of those with no role or only that of an index or a clock."""
    if len(table.names) == 1:
        return
    taken = {position for role, positions in found.items() if role not in ("index", "clock") for position in positions}
    for position in range(len(table.names)):
        cells = table.first_cells(position)
        if position in taken or not cells:
            continue
        if sum(map(is_year, cells)) > _LEAST_SHARE_OF_YEARS * len(cells):
            found["year"] = [position]
            found.pop("clock", None)
            return
        if is_value(cells[0]) and _IS_DATE.search(cells[0]):
            found["date"] = [position]
            return
