"""Wide tables: a column of speeds for each station, year, month or day. The thresholds are the product's own."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from typing import Literal

import numpy as np

from windclimate.common.errors import InputError, with_setting
from windclimate.common.notes import warning
from windclimate.common.units import MS_PER_UNIT
from windclimate.records.tables.cells import clean_id
from windclimate.records.tables.evidence import LEAST_TO_COMPARE, Evidence
from windclimate.records.tables.header import LEAST_TIMES_ACROSS
from windclimate.records.tables.proposals import WIND_ROLES
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import is_dated
from windclimate.records.tables.unit_names import without_unit
from windclimate.records.tables.vocabulary import MONTHS, is_year, names_other_quantity, plain, role_of
from windclimate.records.tables.wind_roles import unclear

LEAST_MONTH_COLUMNS = 6  # fewer could be stations, such as "Mar" or "Mayo"
_LEAST_DAY_COLUMNS = 28
_DAY_NAME = re.compile(r"(?:d|dia|day|value)?[ _]?0?(\d\d?)")
_COUNTS_OF_TIME_PARTS = (12, 24)  # of months and hours

# The speeds of neighbouring stations look alike.
MOST_LEVEL_RATIO = 3.0  # of a column's median to the table's: a summit has about twice a lowland's wind
MOST_SHARE_OF_ZEROS = 0.3  # rain has more
MOST_SHARE_NEGATIVE = 0.03  # codes aside; temperature may have more
LEAST_SPREAD = 0.03  # of the quartiles over the median; pressure has less
# Where the columns share no storms: the largest median over the smallest, under names of places and under other words.
MOST_RATIO_OF_PLACES, MOST_RATIO_OF_WORDS = 1.8, 1.3
MOST_RATIO_OF_SPREADS = 2.2  # of the standard deviations of their logarithms, under other words
MOST_COLUMNS_OF_QUANTITIES = 12  # more columns that look like wind are not the quantities of one station
_PROPER_NAME = re.compile(r"[A-ZÀ-Þ]\w*[a-zß-ÿ]{2}|[A-Z]{4}|.*\d")  # such as Mérida, MMMX or 76644
MOST_COLUMNS_PAIRED = 30
CLOSER_THAN_OTHERS = 0.3  # in correlation: a gust and its mean stand apart from the other columns


@dataclass(frozen=True)
class Across:
    """What each column of a wide table is of."""

    kind: Literal["station", "year", "month", "day"]
    key_of_column: dict[int, str | int]

    @cached_property
    def columns_of_key(self) -> dict[str | int, list[int]]:
        columns = defaultdict(list)
        for position, key in self.key_of_column.items():
            columns[key].append(position)
        return columns


def times_across(table: Table, column_of: dict[str, int]) -> Across | None:
    """Columns that are named for months, for the days of a month, or for years."""
    names = [plain(without_unit(table.lowest_name(position))).rstrip(".") for position in range(len(table.names))]
    months: dict[int, str | int] = {position: MONTHS[name] for position, name in enumerate(names) if name in MONTHS}
    if len(months) >= LEAST_MONTH_COLUMNS and "year" in column_of:
        return _checked(table, Across("month", months))
    days: dict[int, str | int] = {}
    for position, name in enumerate(names):
        if (day := _DAY_NAME.fullmatch(name)) and 1 <= int(day[1]) <= 31:
            days[position] = int(day[1])
    if len(days) >= _LEAST_DAY_COLUMNS and "year" in column_of and "month" in column_of and "day" not in column_of:
        return _checked(table, Across("day", days))
    years: dict[int, str | int] = {position: int(name[:4]) for position, name in enumerate(names) if is_year(name)}
    if len(years) >= LEAST_TIMES_ACROSS and not is_dated(column_of):
        return _checked(table, Across("year", years))
    return None


def _checked(table: Table, across: Across) -> Across:
    """The columns must be of one quantity, and that must not be named as another than wind."""
    positions, keys = list(across.key_of_column), list(across.key_of_column.values())
    if len(set(keys)) < len(keys):
        repeated = table.lowest_name(positions[keys.index(max(keys, key=keys.count))])
        remedy = "Keep the columns of one quantity, in a copy."
        raise table.header_error(f"several columns are of '{repeated}'", remedy)
    if names_other_quantity(table.names[positions[0]]):
        remedy = "Give the table of wind speeds, or correct its heading in a copy."
        raise table.header_error(f"'{table.names[positions[0]]}' is not a wind speed", remedy)
    return across


def stations_across(table: Table, positions: list[int]) -> Across:
    return Across("station", {position: clean_id(without_unit(table.lowest_name(position))) for position in positions})


def require_alike(evidence: Evidence, positions: list[int]) -> None:
    """Refuse columns that do not look like one quantity at several stations, unless one of them was asked for."""
    table = evidence.table
    names = [table.lowest_name(position) for position in positions]
    if len(set(map(plain, names))) < len(names):
        raise unclear(evidence, f"several columns are named '{max(names, key=names.count)}'", positions)
    if evidence.source.station in stations_across(table, positions).key_of_column.values():
        return
    numbers = [int(name) for name in names if name.isdigit() and len(name) < 3]
    if len(numbers) == len(names) and len(names) in _COUNTS_OF_TIME_PARTS and max(numbers) <= len(names):
        problem = "the numbered columns could be stations, months or hours"
        raise _not_stations(evidence, problem, positions, " If they are months, head them with their names.")

    filled = [position for position in positions if len(evidence.known(position)) >= LEAST_TO_COMPARE]
    if not filled:
        return
    levels = {position: _level(evidence, position) for position in filled}
    usual = float(np.median(list(levels.values())))
    for position in filled:
        is_level = usual / MOST_LEVEL_RATIO <= levels[position] <= usual * MOST_LEVEL_RATIO
        if not is_level or not _spreads_as_wind(evidence, position):
            raise _unlike(evidence, position, positions)
    if len(filled) <= MOST_COLUMNS_PAIRED:
        _refuse_gust_and_mean(evidence, filled, positions)
        if not _is_said_to_be_wind(table, positions) and not _share_their_storms(evidence, filled):
            _require_close_likeness(evidence, levels, positions)


def _level(evidence: Evidence, position: int) -> float:
    """A column's median, in m/s if its unit is known."""
    _, median, _ = evidence.quartiles(position)
    unit = evidence.unit(position)
    return median * MS_PER_UNIT[unit] if unit else median


def _refuse_gust_and_mean(evidence: Evidence, filled: list[int], positions: list[int]) -> None:
    """In a real network, a summit and its valley are no closer to each other than to the other stations."""
    for upper, lower in permutations(filled, 2):
        others = [position for position in filled if position not in (upper, lower)]
        if len(others) < 2:
            is_pair = evidence.is_gust_of(upper, lower) or evidence.is_always_above(upper, lower, MOST_RATIO_OF_PLACES)
        elif is_pair := evidence.is_gust_of(upper, lower):
            closest_other = max(evidence.correlation(position, upper) for position in others)
            is_pair = evidence.correlation(upper, lower) > closest_other + CLOSER_THAN_OTHERS
        if is_pair:
            first, second = evidence.table.reference(upper), evidence.table.reference(lower)
            problem = f"'{first}' and '{second}' behave as a gust and its mean, not as two stations"
            raise _not_stations(evidence, problem, positions)


def _is_said_to_be_wind(table: Table, positions: list[int]) -> bool:
    return all(role_of(table.names[position]) in WIND_ROLES for position in positions)


def _share_their_storms(evidence: Evidence, filled: list[int]) -> bool:
    """Every column is correlated with another, as neighbours are."""
    return all(
        any(evidence.correlation(position, other) > 0 for other in filled if other != position) for position in filled
    )


def _require_close_likeness(evidence: Evidence, levels: dict[int, float], positions: list[int]) -> None:
    """Nothing but their likeness says that these columns are stations. It must be close, and it is reported."""
    table = evidence.table
    are_proper_names = all(_PROPER_NAME.match(table.lowest_name(position)) for position in positions)
    most_ratio = MOST_RATIO_OF_PLACES if are_proper_names else MOST_RATIO_OF_WORDS
    usual = float(np.median(list(levels.values())))
    if max(levels.values()) > most_ratio * min(levels.values()) and len(levels) <= MOST_COLUMNS_OF_QUANTITIES:
        oddest = max(levels, key=lambda position: abs(np.log(levels[position] / usual)))
        raise _unlike(evidence, oddest, positions)
    spreads = {position: _log_spread(evidence, position) for position in levels}
    if not are_proper_names and max(spreads.values()) > MOST_RATIO_OF_SPREADS * min(spreads.values()):
        raise _unlike(evidence, max(spreads, key=spreads.__getitem__), positions)
    note = warning(
        "Each of these columns is taken as one station's wind, which the file does not say: {columns}. "
        "Confirm it with columns.stations.",
        columns=", ".join(table.lowest_name(position) for position in positions),
    )
    table.notes.append(note)


def _log_spread(evidence: Evidence, position: int) -> float:
    values = evidence.known(position)
    return float(np.log(values[values > 0]).std())


def _unlike(evidence: Evidence, position: int, positions: list[int]) -> InputError:
    problem = f"'{evidence.table.reference(position)}' does not look like the wind of another station"
    return _not_stations(evidence, problem, positions)


def _spreads_as_wind(evidence: Evidence, position: int) -> bool:
    """It is no direction; and unless it states a unit of speed, it is seldom zero or negative, and varies."""
    if evidence.cannot_be_speed(position):
        return False
    if evidence.table.unit_of(position):
        return True
    values = evidence.known(position)
    lower_quartile, median, upper_quartile = evidence.quartiles(position)
    is_blowing = (values <= 0).mean() <= MOST_SHARE_OF_ZEROS and (values < 0).mean() <= MOST_SHARE_NEGATIVE
    return bool(is_blowing and upper_quartile - lower_quartile >= LEAST_SPREAD * median)


def _not_stations(evidence: Evidence, problem: str, positions: list[int], also: str = "") -> InputError:
    if not any(map(evidence.table.unit_of, positions)):
        problem = f"no column is recognised as a wind speed, and {problem}"
    setting = 'columns.stations = ["...", "..."]'
    return unclear(evidence, problem, positions, f"If some are stations, {with_setting(setting)}.{also}")
