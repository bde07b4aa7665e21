"""Automatic stations of Mexico's Servicio Meteorológico Nacional: 10 min means and gusts in km/h, on local time."""

import re
from collections.abc import Iterator
from dataclasses import replace

from windclimate.catalog.model import Columns
from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.formats.table import read_sheet
from windclimate.records.record import Record, located
from windclimate.records.tables.rows import Request
from windclimate.records.tables.values import first_number
from windclimate.records.tables.vocabulary import squash

_GUSTS = ("rapidezderafagakmh", "rapidezderafaga", "raprafaga", "wsmk")
_MEANS = ("rapidezdevientokmh", "rapidezdelvientokmh", "rapidezdeviento", "rapviento", "wsk")
_DIRECTIONS = ("direccionderafagagrados", "direccionderafaga", "dirrafaga", "wsmdir", "direcciondelvientogrados", "dir")
_HEADERS = [{name} for name in _GUSTS]


def matches(head: Head) -> bool:
    return head.has(*_HEADERS)


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, *_HEADERS)

    def named(*names: str) -> str | None:
        return None if (position := sheet.find(*names)) is None else sheet.names[position]

    time = [
        sheet.names[sheet.require("Fecha Local", "Fecha UTC", "fecha", "date")],
        *filter(None, [named("time", "hora")]),
    ]
    columns = Columns(time=time, gust=named(*_GUSTS), mean=named(*_MEANS), direction=named(*_DIRECTIONS))
    source = request.source.model_copy(update={"columns": columns, "units": request.source.units or "km/h"})
    facts = _preamble(Head(request.file).lines[: max(sheet.header_line - 1, 0)])
    station_id = facts.get("estacion", request.station)
    facts["altitud"] = re.sub(r"^(\d),(\d{3})\b", r"\1\2", facts.get("altitud", ""))  # a thousands comma
    place = [first_number(facts.get(key, "")) for key in ("latitud", "longitud", "altitud")]
    place[1] = -abs(place[1])  # all of Mexico is west, whether or not the sign is written
    for record in read_sheet(sheet, replace(request, source=source, station=station_id)):
        station = record.station if record.station.latitude else located(record.station.id, None, *place)
        yield replace(record, station=station, mean_s=request.source.mean_s or 600.0)


def _preamble(lines: list[str]) -> dict[str, str]:
    """The lines above the table that read "Label: value"."""
    pairs = filter(
        None, (re.fullmatch(r'[\s"]*([^:,;\t(]+)[^:,;\t]*[:,;\t][\s",;]*(.*?)[\s",;]*', line) for line in lines)
    )
    return {squash(pair[1]): pair[2] for pair in pairs if pair[2]}
