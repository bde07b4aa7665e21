"""Chunks of observations, sorted by station and joined."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Columns, concatenate, runs, take
from windclimate.records.record import Layout, Record, located
from windclimate.records.tables.cells import Chunk, StationIds
from windclimate.records.tables.table import Table


def split_by_station(stations: StationIds, columns: Columns) -> Iterator[tuple[str, Columns]]:
    """Each station's id and rows, which keep their order."""
    codes, ids = stations
    if len(ids) == 1:
        yield ids[0], columns
        return
    order = np.argsort(codes, kind="stable")
    for start, end in zip(*runs(codes[order]), strict=True):
        rows = order[start:end]
        yield ids[codes[rows[0]]], take(columns, rows)


class RowsByStation:
    """Collects a table's observations. `details` gives any columns of name, latitude, longitude and elevation."""

    def __init__(self, table: Table, details: Mapping[str, int | None] | None = None) -> None:
        self._table = table
        self._details = details or {}
        self._parts: dict[str, list[Columns]] = defaultdict(list)
        self._stations: dict[str, Station] = {}

    def add(self, chunk: Chunk, stations: StationIds, columns: Columns) -> None:
        """A station is described by its last row in the first chunk that holds it."""
        for station_id, rows in split_by_station(stations, columns):
            self._parts[station_id].append(rows)
            if station_id not in self._stations:
                self._stations[station_id] = self._describe(chunk, station_id, rows["line"].max())

    def _describe(self, chunk: Chunk, station_id: str, line: int) -> Station:
        if self._details.get("latitude") is None or self._details.get("longitude") is None:
            return Station(id=station_id)
        row = chunk.where(np.asarray(chunk.cells.lines_of(self._details.get("gust")) == line))
        if len(row) == 0:
            return Station(id=station_id)
        return located(
            station_id,
            name=row.texts(self._details.get("name"))[0].as_py(),
            latitude=row.numbers(self._details["latitude"], lost="detail")[0],
            longitude=row.numbers(self._details["longitude"], lost="detail")[0],
            elevation_m=row.numbers(self._details.get("elevation"), lost="detail")[0],
        )

    def stations(self) -> Iterator[tuple[Station, Columns]]:
        for station_id, parts in self._parts.items():
            yield self._stations[station_id], concatenate(parts)

    def records(
        self,
        *,
        mean_s: float | None = None,
        peak_means: bool = False,
        sparse_gusts: bool = False,
        layout: Layout | None = None,
    ) -> Iterator[Record]:
        """A series for each station, with the traits that the format fixes."""
        for station, data in self.stations():
            notes = self._table.all_notes(data)
            yield Record(
                station,
                "series",
                data,
                mean_s,
                peak_means,
                sparse_gusts=sparse_gusts,
                notes=notes,
                layout=layout or Layout(),
            )
