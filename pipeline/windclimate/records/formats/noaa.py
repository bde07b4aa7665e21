"""What NOAA's formats have in common: the columns that describe a station, its id, and the quality marks."""

import numpy as np

from windclimate.common.arrays import Array
from windclimate.records.record import GOOD, SUSPECT, WRONG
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


def with_leading_zeros(stations: StationIds) -> StationIds:
    """A spreadsheet drops them from an id."""
    return StationIds(stations.codes, [station_id.zfill(_ID_DIGITS) for station_id in stations.ids])


def quality_code(marks: Array) -> Array:
    """From NOAA's quality marks, as byte values: 2 and 6 are suspect, 3 and 7 wrong."""
    code_of_byte = np.full(256, GOOD, np.int8)
    code_of_byte[list(b"26")] = SUSPECT
    code_of_byte[list(b"37")] = WRONG
    return np.asarray(code_of_byte[marks])
