"""Windographer's text export: a preamble about the site, then an ordinary table."""

import re
from collections.abc import Iterator
from dataclasses import replace

from windclimate.common.units import unit_named
from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.formats.table import read_sheet
from windclimate.records.record import Record, located
from windclimate.records.tables.rows import Request
from windclimate.records.tables.values import first_number


def matches(head: Head) -> bool:
    return "by windographer" in head.first.lower()


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, {"datetime"}, {"timestamp"})
    pairs = (line.partition("=") for line in Head(request.file).lines[: sheet.header_line - 1])
    facts = {label.strip('" ').lower(): value.strip('\t ,;"') for label, _, value in pairs}
    place = (
        first_number(text) * (-1 if re.match("[SW]", text) else 1)
        for text in (facts.get(key, "") for key in ("latitude", "longitude", "elevation"))
    )
    station = located(request.station, None, *place)
    units = request.source.units or unit_named(facts.get("calm threshold", "").rpartition(" ")[2])
    source = request.source.model_copy(update={"units": units, "missing": [*request.source.missing, "9999"]})
    return (replace(record, station=station) for record in read_sheet(sheet, replace(request, source=source)))
