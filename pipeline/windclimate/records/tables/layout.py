"""Which column of a table holds what: from the catalog where it says, else from the column names."""

import re
from dataclasses import dataclass, field

from windclimate.catalog.model import Source
from windclimate.common.errors import bad_input
from windclimate.common.notes import assumption
from windclimate.records.tables.sheet import Sheet, is_value
from windclimate.records.tables.vocabulary import (
    MISSING,
    MONTHS,
    names_gust,
    names_largest,
    names_other_quantity,
    plain,
    role_of,
    without_unit,
    words,
)

TIME_ROLES = ("date", "year", "month", "day", "clock", "minute")
WIND_ROLES = ("gust", "mean", "speed")
_YEAR = re.compile(r"(1[7-9]|2[01])\d\d(\.0)?")


@dataclass(frozen=True)
class Layout:
    roles: dict[str, int]
    # A wide table spreads one of these over its columns: position -> station id, month or year.
    stations: dict[int, str] = field(default_factory=dict)
    months: dict[int, int] = field(default_factory=dict)
    years: dict[int, int] = field(default_factory=dict)

    @property
    def spread(self) -> list[int]:
        return [*self.stations, *self.months, *self.years]

    @property
    def positions(self) -> list[int]:
        return [*self.roles.values(), *self.spread]


def stated_names(source: Source) -> list[str]:
    stated = source.columns.model_dump(exclude_none=True)
    return [*stated.pop("time", []), *stated.values()]


def candidates(sheet: Sheet, source: Source) -> dict[str, list[int]]:
    """For each role, the columns that could play it. A role that the catalog fills has just that column."""
    stated = source.columns.model_dump(exclude_none=True)
    times = stated.pop("time", [])
    found = {role: [sheet.require(name)] for role, name in stated.items()}
    time_roles = ("date", "clock") if len(times) < 3 else TIME_ROLES[1:]
    found |= {role: [sheet.require(name)] for role, name in zip(time_roles, times, strict=False)}
    closed = set(found)
    # Columns that the catalog leaves out are not pressed into service beside the ones it names.
    if closed & set(WIND_ROLES):
        closed |= set(WIND_ROLES)
    if times or "year" in stated:
        closed |= set(TIME_ROLES) - (
            {"clock"} if len(times) == 1 and not _has_clock(sheet, found["date"][0]) else set()
        )
    taken = {position for positions in found.values() for position in positions}
    for position, name in enumerate(sheet.names):
        if position not in taken and (role := role_of(name)) and role not in closed:
            found.setdefault(role, []).append(position)
    _settle_times(sheet, found)
    return found


def find_layout(sheet: Sheet, source: Source) -> Layout:
    found = candidates(sheet, source)
    taken = {position for positions in found.values() for position in positions}
    _refuse_side_by_side(sheet, found)
    unknown = [at for at, name in enumerate(sheet.names) if at not in taken and _holds_numbers(sheet, at, bool(name))]
    roles = {role: positions[0] for role, positions in found.items()}
    named_by_catalog = source.columns.gust or source.columns.mean or source.columns.speed

    months = {at: MONTHS[word] for at, name in enumerate(sheet.names) if (word := plain(name).rstrip(".")) in MONTHS}
    if len(months) >= 6 and "year" in roles and not named_by_catalog:
        return Layout({role: roles[role] for role in ("station", "year") if role in roles}, months=months)
    years = {at: int(name[:4]) for at, name in enumerate(sheet.names) if _YEAR.fullmatch(name)}
    if len(years) >= 3 and not roles.keys() & {"year", "date"}:
        return Layout({"station": roles.get("station", roles.get("name", 0))}, years=years)

    # "Mérida (km/h)" names a station, not a quantity.
    places = [at for at in found.get("speed", []) if role_of(without_unit(sheet.names[at])) is None]
    if not named_by_catalog and len(places) > 1 and not roles.keys() & {"gust", "mean"}:
        unknown = sorted(unknown + found.pop("speed"))
        del roles["speed"]
    if roles.keys() & set(WIND_ROLES):
        others = {role: position for role, position in roles.items() if role not in WIND_ROLES}
        wind = _choose_wind(sheet, found)
        if source.mean_s and not source.gust_s and not named_by_catalog and wind.keys() - {"direction"} == {"gust"}:
            name = sheet.names[wind["gust"]]
            if not names_gust(name) and not {"peak", "pico"} & set(words(name)):
                wind["speed"] = wind.pop("gust")
                sheet.notes.append(
                    assumption("'{column}' is taken as a mean over mean_s. For gusts, set gust_s.", column=name)
                )
        return Layout(others | wind)
    if not unknown or any(names_other_quantity(sheet.names[at]) for at in unknown):
        remedy = f'Name it with columns = {{ gust = "..." }}, or --gust-column. The columns are: {_listed(sheet)}.'
        raise bad_input(sheet.label, sheet.header_line, "no column is recognised as a wind speed", remedy)
    if len(unknown) == 1:
        return Layout(roles | {"speed": unknown[0]})
    if "station" in roles or not roles.keys() & {"year", "date"} or not all(sheet.names[at] for at in unknown):
        raise _ambiguous(sheet, "gust", unknown)
    return Layout(roles, stations={at: without_unit(sheet.names[at]) for at in unknown})


def _refuse_side_by_side(sheet: Sheet, found: dict[str, list[int]]) -> None:
    """Two columns of one name, of which one would be read, such as a long table printed in halves."""
    for role in WIND_ROLES:
        for position in found.get(role, []):
            if (name := sheet.names[position]) and list(map(plain, sheet.names)).count(plain(name)) > 1:
                remedy = "If they are parts of one table, put them one under the other. Otherwise rename one."
                raise bad_input(sheet.label, sheet.header_line, f"several columns are named '{name}'", remedy)


def _choose_wind(sheet: Sheet, found: dict[str, list[int]]) -> dict[str, int]:
    gusts, means, speeds = (found.get(role, []) for role in WIND_ROLES)
    if outright := [at for at in gusts if names_gust(sheet.names[at])]:
        # Beside a gust, a "largest speed" is the largest mean.
        means, gusts = means or speeds or [at for at in gusts if at not in outright], outright
    if gusts:
        means, speeds = (means or speeds), []
    chosen = {}
    for role, positions in zip(WIND_ROLES, (gusts, means, speeds), strict=True):
        if len(positions) > 1 and not (role == "mean" and gusts):
            raise _ambiguous(sheet, role, positions)
        if len(positions) == 1:
            chosen[role] = positions[0]
    if directions := found.get("direction"):
        of_gust = [at for at in directions if names_gust(sheet.names[at]) or names_largest(sheet.names[at])]
        chosen["direction"] = (of_gust or directions)[0]
    return chosen


def _settle_times(sheet: Sheet, found: dict[str, list[int]]) -> None:
    """Tell a "time" that is a whole stamp from a time of day, and find a time column that has no known name."""
    if "date" not in found:
        for position in found.get("clock", []):
            if any(
                re.search(r"\d[-/. ]\w+[-/., ]+\d{2,}(?!:)|\d{4}[ -]|^\d{5}", cell)
                for cell in first_cells(sheet, position)
            ):
                found["date"] = [position]
                del found["clock"]
                break
    elif _has_clock(sheet, found["date"][0]):
        found.pop("clock", None)
    if "clock" in found:  # the hour of the gust is a poorer stamp than the row's own
        found["clock"].sort(key=lambda position: len(words(sheet.names[position])))
    if "date" not in found and "day" in found and "month" not in found:
        found["date"] = found.pop("day")
    if "date" not in found and "month" in found and "year" not in found:
        found["date"] = found.pop("month")
    if not found.keys() & {"date", "year"}:
        taken = {
            position for role, positions in found.items() for position in positions if role not in ("index", "clock")
        }
        for position in range(len(sheet.names)):
            cells = first_cells(sheet, position)
            if position in taken or not cells or len(sheet.names) == 1:
                continue
            if sum(bool(_YEAR.fullmatch(cell)) for cell in cells) > 0.8 * len(cells):
                found["year"] = [position]
                found.pop("clock", None)
                break
            if is_value(cells[0]) and re.search(r"\d[-/.]\w+[-/.]\d|^\d{8}$", cells[0]):
                found["date"] = [position]
                break


def first_cells(sheet: Sheet, position: int) -> list[str]:
    return [row[position] for row in sheet.sample if position < len(row) and plain(row[position]) not in MISSING]


def _has_clock(sheet: Sheet, position: int) -> bool:
    """Whether a column of dates carries times of day other than midnight."""
    cells = (re.sub(r"(?<![:\d])0?0:00(:00(\.0+)?)?$", "", cell) for cell in first_cells(sheet, position))
    return any(re.search(r":\d\d|\d{10}", cell) for cell in cells)


def _holds_numbers(sheet: Sheet, position: int, named: bool) -> bool:
    cells = first_cells(sheet, position)
    if not named and any(sheet.names):
        return False  # the row numbers that pandas and R write, or a trailing delimiter
    return sum(map(is_value, cells)) * 2 > len(cells) if cells else named


def _listed(sheet: Sheet, positions: list[int] | None = None) -> str:
    return ", ".join(sheet.names[at][:40] or f"#{at + 1}" for at in (positions or range(len(sheet.names)))[:20])


def _ambiguous(sheet: Sheet, role: str, positions: list[int]) -> Exception:
    remedy = f'Choose one with columns = {{ {role} = "..." }} in the catalog, or --gust-column.'
    problem = f"several columns could hold the {role} ({_listed(sheet, positions)})"
    return bad_input(sheet.label, sheet.header_line, problem, remedy)
