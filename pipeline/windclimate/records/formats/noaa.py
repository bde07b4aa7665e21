"""What NOAA's formats have in common: the columns that describe a station, its id, and the quality marks."""

from collections.abc import Mapping

import numpy as np

from windclimate.common.arrays import Array, Ints
from windclimate.common.errors import bad_input
from windclimate.records.formats.request import Request
from windclimate.records.record import GOOD, SUSPECT, WRONG
from windclimate.records.tables.bad_rows import MOST_DESCRIBED, BadRows, Fault
from windclimate.records.tables.cells import StationIds
from windclimate.records.tables.table import Table

_ID_DIGITS = 11  # six of the USAF number, then five of the WBAN number


def station_columns(table: Table) -> dict[str, int | None]:
    """Where NOAA's and the IEM's files describe the station."""
    return {
        "name": table.find("name", "station_name"),
        "latitude": table.find("latitude", "lat"),
        "longitude": table.find("longitude", "lon"),
        "elevation": table.find("elevation", "elev"),
    }


def time_roles(time_columns: Mapping[str, int]) -> dict[str, int]:
    """The columns of `dated_rows`, under the roles of a layout."""
    role_of_part = {"date": "time", "year": "time", "clock": "hour"}
    return {role_of_part.get(part, part): position for part, position in time_columns.items()}


def refuse_corrections(request: Request) -> None:
    """A line of fixed width has no named cells, so a correction would be listed and never made."""
    for correction in request.source.correction:
        remedy = "Remove the [[source.correction]], and reject the value with a [[station.review]]."
        raise bad_input(request.file.label, correction.line, "a file of fixed width cannot be corrected", remedy)


def skip_lines(bad_rows: BadRows, lines: Ints, problem: str) -> None:
    """Lines that were damaged after NOAA wrote them."""
    bad_rows.add(Fault(lines, [problem] * min(len(lines), MOST_DESCRIBED), "Get a fresh copy of the file.", "row"))


def with_leading_zeros(stations: StationIds) -> StationIds:
    """A spreadsheet drops them from an id."""
    return StationIds(stations.codes, [station_id.zfill(_ID_DIGITS) for station_id in stations.ids])


def quality_code(marks: Array) -> Array:
    """From NOAA's quality marks, as byte values: 2 and 6 are suspect, 3 and 7 wrong."""
    code_of_byte = np.full(256, GOOD, np.int8)
    code_of_byte[list(b"26")] = SUSPECT
    code_of_byte[list(b"37")] = WRONG
    return np.asarray(code_of_byte[marks])
