"""Station lists: id, and any of name, coordinates, elevation and region."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow.compute as pc

from windclimate.catalog.model import Source, Station
from windclimate.records.record import located
from windclimate.records.tables.cells import Chunk, clean_id
from windclimate.records.tables.containers import open_file, open_table
from windclimate.records.tables.rows import corrected_rows
from windclimate.records.tables.table import Table
from windclimate.records.tables.vocabulary import role_of

_MISSING_CODES = ["-999", "-9999"]
_UNKNOWN_COORDINATE = 999.9  # NOAA's code, with either sign


def read_station_list(path: Path, label: str, prefix: str = "") -> list[Station]:
    """The stations whose ids start with `prefix`."""
    table = open_table(open_file(path, label))
    column_of = _roles(table)
    id_column = _id_column(table, column_of)
    source = Source(id=label, files=[path.name], missing=_MISSING_CODES)
    stations: dict[str, Station] = {}
    for chunk in corrected_rows(table, source, [id_column, *column_of.values()]):
        wanted = chunk.where(pc.starts_with(chunk.texts(id_column), prefix).to_numpy(zero_copy_only=False))
        for row, station in _stations(wanted, id_column, column_of):
            if stations.setdefault(station.id, station) != station:
                raise wanted.error(id_column, row, "is listed twice, with different details", "Keep one row.")
    return list(stations.values())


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


def _stations(chunk: Chunk, id_column: int, column_of: dict[str, int]) -> Iterator[tuple[int, Station]]:
    """Each station with its row. A row with neither an id nor a place is passed over."""
    ids = chunk.texts(id_column).to_pylist()
    names = chunk.texts(column_of.get("name")).to_pylist()
    regions = chunk.texts(column_of.get("region")).to_pylist()
    latitudes = chunk.numbers(column_of.get("latitude"))
    longitudes = chunk.numbers(column_of.get("longitude"))
    elevations_m = chunk.numbers(column_of.get("elevation"))
    for row in range(len(chunk)):
        for role, degrees, limit in (("latitude", latitudes[row], 90), ("longitude", longitudes[row], 180)):
            if abs(degrees) > limit and abs(degrees) != _UNKNOWN_COORDINATE:
                remedy = "Use decimal degrees, and check that the two columns are not swapped."
                raise chunk.error(column_of[role], row, f"is not a {role}", remedy)
        station_id = clean_id(ids[row])
        if station_id:
            station = located(station_id, names[row], latitudes[row], longitudes[row], elevations_m[row])
            yield row, station.model_copy(update={"region": clean_id(regions[row]) or None})
        elif not np.isnan(latitudes[row]):
            raise chunk.error(id_column, row, "names no station", "Fill it in.")
