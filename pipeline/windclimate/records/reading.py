"""Files in, records out. A format is one module with `read`, and `matches` if it can be recognised."""

from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from types import ModuleType

from windclimate.catalog.choices import FORMATS
from windclimate.catalog.model import Source
from windclimate.common.errors import bad_input
from windclimate.common.text_file import TextFile
from windclimate.records.formats.head import Head
from windclimate.records.formats.request import Request
from windclimate.records.record import Record
from windclimate.records.tables.containers import open_file

_MOST_LISTED_STATIONS = 20


def read_file(path: Path, label: str, source: Source, station: str) -> Iterator[Record]:
    """The records in one file. `station` is the id to use if the file names none."""
    file = open_file(path, label, source.sheet)
    name = source.format or detect_format(file)
    records: Iterator[Record] = _module(name).read(Request(file, source, station))
    return _as_one_station(records, source.station, label) if source.station else records


def detect_format(file: TextFile) -> str:
    """The first of the providers' formats that recognises the file, or else a plain table."""
    head = Head(file)
    for name in FORMATS:
        if name != "table" and _module(name).matches(head):
            return name
    return "table"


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
