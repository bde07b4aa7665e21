"""Station lists: id, and any of name, coordinates, elevation and region. A bad row costs only what it got wrong."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Bools, Floats
from windclimate.common.errors import InputError
from windclimate.common.notes import Note, info, warning
from windclimate.records.record import located
from windclimate.records.station_ids import spelling
from windclimate.records.tables.bad_rows import MOST_DESCRIBED, BadRows
from windclimate.records.tables.cells import Chunk, clean_id
from windclimate.records.tables.column_names import role_of
from windclimate.records.tables.containers import open_file, open_table
from windclimate.records.tables.numerals import bare_numeral, is_number, with_decimal_point
from windclimate.records.tables.rows import lenient_rows
from windclimate.records.tables.table import Table
from windclimate.records.tables.vocabulary import is_missing

_MISSING_CODES = ["-999", "-9999"]
_UNKNOWN_COORDINATE = 999.9  # NOAA's code, with either sign
_MOST_DEGREES = {"latitude": 90, "longitude": 180}
_POSITION = ("latitude", "longitude", "elevation_m")
_FACTS_OF_ROLE = {"latitude": _POSITION, "longitude": _POSITION, "elevation": ("elevation_m",)}


class ListFault(NamedTuple):
    """A bad row, and what its station lost by it."""

    line: int
    problem: str
    station_id: str | None  # None if the row does not show whose it is
    lost: tuple[str, ...]  # fields of Station


@dataclass(frozen=True)
class StationList:
    label: str = ""  # of the file
    stations: list[Station] = field(default_factory=list)
    faults: list[ListFault] = field(default_factory=list)

    def joined_by_name(self, record_ids: Iterable[str]) -> "StationList":
        """A record's id that is no id of the list may be a name in it. A name that two stations share joins neither."""
        listed = {spelling(station.id) for station in self.stations}
        unlisted = {spelling(record_id): record_id for record_id in record_ids if spelling(record_id) not in listed}
        if not unlisted:
            return self
        names = [spelling(station.name or "") for station in self.stations]
        count_of = Counter(names)
        stations, faults = list(self.stations), list(self.faults)
        for station, name in zip(self.stations, names, strict=True):
            if name and name in unlisted and count_of[name] == 1:
                stations.append(station.model_copy(update={"id": unlisted[name]}))
                faults += [
                    fault._replace(station_id=unlisted[name]) for fault in self.faults if fault.station_id == station.id
                ]
        return replace(self, stations=stations, faults=faults)

    def notes(self, used: list[Station]) -> list[Note]:
        """A warning where a station in use still lacks what a bad row should have given. The others are listed."""
        notes = []
        warned_lines = set()
        for fault in self.faults:
            if deprived := [station.id for station in used if _is_deprived(station, fault)]:
                warned_lines.add(fault.line)
                notes.append(self._warning(fault, deprived))
        harmless = [fault for fault in self.faults if fault.line not in warned_lines]
        for fault in harmless[:MOST_DESCRIBED]:
            place = {"file": self.label, "line": fault.line}
            notes.append(info("{file}, line {line}: {problem}. It was skipped.", problem=fault.problem, **place))
        if lines := ", ".join(str(fault.line) for fault in harmless[MOST_DESCRIBED:]):
            notes.append(
                info("{file}: bad cells were skipped on these lines too: {lines}.", file=self.label, lines=lines)
            )
        return notes

    def _warning(self, fault: ListFault, station_ids: list[str]) -> Note:
        return warning(
            "{file}, line {line}: {problem}. This leaves {stations} without {facts}. "
            "Correct the list, or give them in a [[station]] of the catalog.",
            file=self.label,
            line=fault.line,
            problem=fault.problem,
            stations=", ".join(station_ids),
            facts=", ".join(fault.lost),
        )


def _is_deprived(station: Station, fault: ListFault) -> bool:
    """A row that shows no id may be that of any station which has no coordinates."""
    is_its_row = fault.station_id is None or spelling(fault.station_id) == spelling(station.id)
    return is_its_row and bool(fault.lost) and getattr(station, fault.lost[0]) is None


def read_station_list(path: Path, label: str, prefix: str = "") -> StationList:
    """The stations whose ids start with `prefix`."""
    table = open_table(open_file(path, label), is_list=True)
    column_of = _roles(table)
    id_column = _id_column(table, column_of)
    source = Source(id=label, files=[path.name], missing=_MISSING_CODES)
    stations: dict[str, Station] = {}
    faults: list[ListFault] = []
    wanted_count = 1  # the header
    for chunk in lenient_rows(table, source, [id_column, *column_of.values()]):
        chunk = replace(chunk, lenient=False)  # bad cells are judged here, by what each costs its station
        wanted = chunk.where(pc.starts_with(chunk.texts(id_column), prefix).to_numpy(zero_copy_only=False))
        wanted_count += len(wanted)
        for line, station in _stations(wanted, id_column, column_of, faults):
            if stations.setdefault(station.id, station) != station:
                stations[station.id], lost = _agreed(stations[station.id], station)
                faults.append(
                    ListFault(line, f"'{station.id}' is listed twice, with different details", station.id, lost)
                )
    _refuse_too_many(label, faults, wanted_count)
    return StationList(label, list(stations.values()), sorted([*faults, *_unsplit_rows(table)], key=lambda f: f.line))


def _refuse_too_many(label: str, faults: list[ListFault], line_count: int) -> None:
    """Many bad rows cast doubt on the rest: with two columns swapped, some positions would still seem sound."""
    bad_rows = BadRows(label)
    remedy = "Give each station one row, with its id and decimal degrees, and check that no columns are swapped."
    for fault in faults:
        bad_rows.add_line(fault.line, fault.problem, remedy)
    bad_rows.refuse_too_many(line_count)


def _unsplit_rows(table: Table) -> Iterator[ListFault]:
    """The rows that the table could not split into its columns."""
    for fault in table.bad_rows.faults:
        for index, line in enumerate(fault.lines.tolist()):
            problem = fault.problems[index] if index < len(fault.problems) else "the row cannot be read"
            yield ListFault(line, problem, None, _POSITION)


def _agreed(first: Station, second: Station) -> tuple[Station, tuple[str, ...]]:
    """What two rows of one station agree on, and the facts that are lost. The first name stands."""
    lost = tuple(fact for fact in ("elevation_m", "region") if getattr(first, fact) != getattr(second, fact))
    if (first.latitude, first.longitude) != (second.latitude, second.longitude):
        lost = tuple(dict.fromkeys(_POSITION + lost))
    return first.model_copy(update=dict.fromkeys(lost)), lost


def _roles(table: Table) -> dict[str, int]:
    """The first column of each role."""
    column_of: dict[str, int] = {}
    for position, name in enumerate(table.names):
        if role := role_of(name):
            column_of.setdefault(role, position)
    describes_stations = column_of.keys() & {"station", "name", "latitude"}
    lacks_a_coordinate = ("latitude" in column_of) != ("longitude" in column_of)
    if not describes_stations or lacks_a_coordinate:
        remedy = "Give it the columns station_id, name, latitude, longitude, elevation_m."
        raise table.header_error("this is not a station list", remedy)
    return column_of


def _id_column(table: Table, column_of: dict[str, int]) -> int:
    """The column named as ids; or else the names, unless a column with no role comes before them."""
    if "station" in column_of:
        return column_of["station"]
    unclaimed = [position for position, name in enumerate(table.names) if name and position not in column_of.values()]
    names_or_last = column_of.get("name", len(table.names) - 1)
    return min([names_or_last, *unclaimed])


def _stations(
    chunk: Chunk, id_column: int, column_of: dict[str, int], faults: list[ListFault]
) -> Iterator[tuple[int, Station]]:
    """Each station with its line. Bad rows are added to `faults`; one with neither an id nor a place is passed over."""
    ids = [clean_id(text) for text in chunk.texts(id_column).to_pylist()]
    names = chunk.texts(column_of.get("name")).to_pylist()
    regions = chunk.texts(column_of.get("region")).to_pylist()
    lines = chunk.lines.tolist()
    numbers = {}
    for role, lost in _FACTS_OF_ROLE.items():
        numbers[role], is_bad = _numbers(chunk, column_of.get(role), role)
        for row in np.flatnonzero(is_bad).tolist():
            cell = chunk.texts(column_of[role])[row].as_py()
            problem = f"'{cell}' in column '{chunk.table.names[column_of[role]]}' is no {role}"
            faults.append(ListFault(lines[row], problem, ids[row] or None, lost))
    latitudes, longitudes, elevations_m = (numbers[role].tolist() for role in _FACTS_OF_ROLE)
    for row, station_id in enumerate(ids):
        if station_id:
            station = located(station_id, names[row], latitudes[row], longitudes[row], elevations_m[row])
            yield lines[row], station.model_copy(update={"region": clean_id(regions[row]) or None})
        elif not math.isnan(latitudes[row]):
            faults.append(ListFault(lines[row], "the row names no station", None, _POSITION))


def _numbers(chunk: Chunk, position: int | None, role: str) -> tuple[Floats, Bools]:
    """A column, with NaN for the cells that are missing or bad; and which are bad."""
    try:
        numbers = chunk.numbers(position)
        is_bad = np.zeros(len(chunk), bool)
    except InputError:
        cells = chunk.texts(position).to_pylist()
        # Degrees have no thousands, so their comma is a decimal one.
        decimal = "," if role in _MOST_DEGREES or chunk.table.decimal_commas else "."
        numbers = np.array([_number(cell, decimal) for cell in cells])
        is_bad = np.isnan(numbers) & [not (is_missing(cell) or cell in _MISSING_CODES) for cell in cells]
    if role in _MOST_DEGREES:
        is_bad |= (np.abs(numbers) > _MOST_DEGREES[role]) & (np.abs(numbers) != _UNKNOWN_COORDINATE)
    return np.where(is_bad, np.nan, numbers), is_bad


def _number(cell: str, decimal: str) -> float:
    numeral = with_decimal_point(bare_numeral(cell), decimal)
    return float(numeral) if is_number(numeral) and cell not in _MISSING_CODES else math.nan
