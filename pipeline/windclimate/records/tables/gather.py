"""Collect chunks of observations into one record per station."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Columns, Ints, concatenate
from windclimate.records.record import Record, by_station, located
from windclimate.records.tables.sheet import Sheet
from windclimate.records.tables.values import Values


class Gatherer:
    """`details` gives the positions of any columns named name, latitude, longitude and elevation."""

    def __init__(self, details: Mapping[str, int | None]) -> None:
        self._details = details
        self._parts: dict[str, list[Columns]] = defaultdict(list)
        self._stations: dict[str, Station] = {}

    def add(self, values: Values, codes: Ints, ids: list[str], columns: Columns) -> None:
        for station_id, own in by_station(codes, ids, columns):
            self._parts[station_id].append(own)
            if station_id not in self._stations:
                self._stations[station_id] = self._describe(values, station_id, own["line"].max())

    def _describe(self, values: Values, station_id: str, line: int) -> Station:
        if self._details.get("latitude") is None or self._details.get("longitude") is None:
            return Station(id=station_id)
        row = values.where(np.asarray(values.cells.lines == line))
        place = (row.numbers(self._details.get(role))[0] for role in ("latitude", "longitude", "elevation"))
        return located(station_id, row.texts(self._details.get("name"))[0].as_py(), *place)

    def stations(self) -> Iterator[tuple[Station, Columns]]:
        return ((self._stations[station_id], concatenate(parts)) for station_id, parts in self._parts.items())

    def records(self, sheet: Sheet, **traits: Any) -> Iterator[Record]:
        return (Record(station, "series", data, notes=list(sheet.notes), **traits) for station, data in self.stations())


def noaa_details(sheet: Sheet) -> dict[str, int | None]:
    """Where NOAA's and the IEM's files describe the station."""
    names = {"name": "station_name", "latitude": "lat", "longitude": "lon", "elevation": "elev"}
    return {role: sheet.find(role, other) for role, other in names.items()}
