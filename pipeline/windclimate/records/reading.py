"""Files in, records out. A format is one module with `read`, and `matches` if it can be recognised."""

from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from itertools import chain
from pathlib import Path
from types import ModuleType

from windclimate.catalog.choices import FORMATS
from windclimate.catalog.model import Source
from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile
from windclimate.records.formats.head import Head
from windclimate.records.formats.request import Request
from windclimate.records.future import without_the_future
from windclimate.records.record import ColumnRead, Record
from windclimate.records.sheets import ALL_SHEETS, read_sheets
from windclimate.records.tables.column_names import role_of
from windclimate.records.tables.containers import open_sheets

_MOST_LISTED_STATIONS = 20


def read_file(path: Path, label: str, source: Source, station: str, is_known: bool = False) -> Iterator[Record]:
    """The records in one file. `station` is the id to use if the file names none.

    If the catalog or a list `is_known` to have that id, it also outranks a provider's own id of a file's only station.
    """

    def read(file: TextFile, settings: Source) -> Iterator[Record]:
        name = settings.format or detect_format(file)
        for record in _module(name).read(Request(file, settings, station)):
            record = replace(record, layout=replace(record.layout, format=name))
            yield record if settings.synthetic else without_the_future(record, file.label)

    sheets = open_sheets(path, label, None if source.sheet == ALL_SHEETS else source.sheet)
    if len(sheets) == 1:
        records = read(next(iter(sheets.values())), source)
    else:
        records = iter(read_sheets(label, sheets, source, read))
    if source.station:
        return _as_one_station(records, source.station, label)
    return _under_known_id(records, station) if is_known else records


def _under_known_id(records: Iterator[Record], station_id: str) -> Iterator[Record]:
    first = next(records, None)
    if first is None:
        return
    if first.layout.provider is None or any(map(_is_plain_station_column, first.layout.columns)):
        yield from chain([first], records)
        return
    of_file = [first, *records]
    is_one_station = len({record.station.id for record in of_file}) == 1
    for record in of_file:
        yield (
            replace(record, station=record.station.model_copy(update={"id": station_id})) if is_one_station else record
        )


def detect_format(file: TextFile) -> str:
    """The first of the providers' formats that recognises the file, or else a plain table."""
    head = Head(file)
    for name in FORMATS:
        if name != "table" and _module(name).matches(head):
            return name
    return "table"


def _is_plain_station_column(column: ColumnRead) -> bool:
    """A column called "station" names the station in any table."""
    return column.role == "station" and role_of(column.name) == "station"


def _module(format_name: str) -> ModuleType:
    return import_module(f"windclimate.records.formats.{format_name.replace('-', '_')}")


def _as_one_station(records: Iterator[Record], station_id: str, label: str) -> Iterator[Record]:
    """`station` picks that station out of a file of many, or renames the only one."""
    others = []
    matched = False
    for record in records:
        if record.station.id == station_id:
            matched = True
            yield record
        elif not matched:
            others.append(record)
    if matched:
        return
    ids = sorted({record.station.id for record in others})
    if len(ids) > 1:
        problem = f"the file holds {len(ids)} stations, and none is '{station_id}'"
        remedy = f"Remove `station`, or choose one of: {', '.join(ids[:_MOST_LISTED_STATIONS])}."
        raise bad_input(label, None, problem, remedy)
    for record in others:
        yield replace(record, station=record.station.model_copy(update={"id": station_id}))
