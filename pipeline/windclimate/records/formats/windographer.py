"""Windographer's text export: a preamble about the site, then an ordinary table."""

from collections.abc import Iterator
from dataclasses import replace

from windclimate.common.units import unit_named
from windclimate.records.formats.head import Head, lines_above, table_under
from windclimate.records.formats.request import Request
from windclimate.records.formats.table import read_table
from windclimate.records.record import Record, located
from windclimate.records.tables.numerals import number_in

_MISSING = "9999"


def matches(head: Head) -> bool:
    return "by windographer" in head.first_line.lower()


def read(request: Request) -> Iterator[Record]:
    table = table_under(request.file, {"datetime"}, {"timestamp"})
    facts = _facts(lines_above(request.file, table))
    station = located(
        request.default_id,
        name=None,
        latitude=_signed_number(facts.get("latitude", "")),
        longitude=_signed_number(facts.get("longitude", "")),
        elevation_m=_signed_number(facts.get("elevation", "")),
    )
    # The columns' names have no units, but "Calm threshold = 0 m/s" shows them.
    units = request.source.units or unit_named(facts.get("calm threshold", "").rpartition(" ")[2])
    source = request.source.model_copy(update={"units": units, "missing": [*request.source.missing, _MISSING]})
    return (replace(record, station=station) for record in read_table(table, source, request.default_id))


def _facts(lines: list[str]) -> dict[str, str]:
    """The "Label = value" lines."""
    facts = {}
    for line in lines:
        label, _, value = line.partition("=")
        facts[label.strip('" ').lower()] = value.strip('\t ,;"')
    return facts


def _signed_number(text: str) -> float:
    """South and west are negative, as in "W 99.1"."""
    return -number_in(text) if text.startswith(("S", "W")) else number_in(text)
