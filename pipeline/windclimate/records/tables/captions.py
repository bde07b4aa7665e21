"""What a table's titles, and the name of its sheet, say of its numbers. They speak where a column's name does not."""

from collections.abc import Sequence

from windclimate.common.errors import InputError, bad_input
from windclimate.records.tables.column_names import (
    names_an_average,
    names_direction,
    names_gust,
    names_mean,
    names_measurand,
    names_wind,
)
from windclimate.records.tables.table import Table
from windclimate.records.tables.unit_names import has_other_unit, states_degrees, unit_in_titles
from windclimate.records.tables.vocabulary import words

_STATION_WORDS = {"station", "estacion", "observatorio", "airport", "aeropuerto", "site", "sitio"}


def other_quantity_in(lines: Sequence[str]) -> str | None:
    """The title that gives the numbers to something else, such as "Lluvia (mm)", if none gives them to the wind."""
    if unit_in_titles(lines) or any(map(names_gust, lines)):
        return None
    for line in lines:
        if has_other_unit(line) and names_measurand(line):
            return line
        if names_direction(line) and states_degrees(_bare(line)):
            return line
    if any(map(names_wind, lines)):
        return None
    return next((line for line in lines if names_measurand(line)), None)


def says_means(lines: Sequence[str]) -> bool:
    """Some title is of a mean wind, and none is of gusts."""
    return any(names_wind(line) and names_mean(line) for line in lines) and not any(map(names_gust, lines))


def refuse_other_caption(table: Table, position: int) -> None:
    """The column that was taken for the wind has a name, such as "Máxima" or "Enero", that could be of anything."""
    name, caption = table.names[position], table.caption
    other_quantity = other_quantity_in(caption)
    if other_quantity and not names_wind(name) and not table.unit_of(position):
        raise _caption_error(table, other_quantity, "is not of wind speeds")
    of_wind = [line for line in caption if names_wind(line)]
    if len(of_wind) == 1 and names_an_average(of_wind[0]) and not names_gust(name):
        raise _caption_error(table, of_wind[0], "is of averages, and a design speed needs the largest winds")


def _caption_error(table: Table, line: str, problem: str) -> InputError:
    number = table.titles.index(line) + 1 if line in table.titles[: table.header_line - 1] else None
    remedy = "Give the table of the largest winds. If this is it, correct that text in a copy."
    return bad_input(table.label, number, f"'{_bare(line)}' says that the table {problem}", remedy)


def starts_another_table(title: str, table: Table, has_station_column: bool) -> bool:
    """Whether a title over a repeated header is of another quantity, unit or station than the first table."""
    if other_quantity_in([title]) or (names_direction(title) and not any(map(names_direction, table.caption))):
        return True
    unit = unit_in_titles([title])
    header_has_units = any(table.unit_of(position) for position in range(len(table.names)))
    if unit and not header_has_units and unit != unit_in_titles(table.caption):
        return True
    if (says_means([title]) or names_gust(title)) and says_means([title]) != says_means(table.caption):
        return True
    return not has_station_column and _names_another_station(title, table.caption)


def _names_another_station(title: str, caption: Sequence[str]) -> bool:
    """Titles of one station may differ in their numbers, which are years or pages."""
    if not _STATION_WORDS & set(words(title)):
        return False
    known = {word for line in caption for word in words(line)}
    return any(word.isalpha() and word not in known for word in words(title))


def _bare(line: str) -> str:
    return " ".join(line.strip(' \t,;|"#').split())[:80]
