"""Windographer's text export: a preamble about the site, then an ordinary table."""

import re
from collections.abc import Iterator
from dataclasses import replace

from windclimate.common.units import unit_named
from windclimate.records.formats.head import Head, degrees_in, lines_above, metres_in, past_preamble, table_under
from windclimate.records.formats.request import Request
from windclimate.records.formats.table import read_table
from windclimate.records.record import Record, located

_HEADER = re.compile(r"\W*(date\W?time|time\W?stamp)[\"\s]*[\t,;]", re.I)
_MISSING = "9999"


def matches(head: Head) -> bool:
    return "by windographer" in head.first_line.lower()


def read(request: Request) -> Iterator[Record]:
    file = past_preamble(request.file, _HEADER)
    table = table_under(file, {"datetime"}, {"timestamp"})
    facts = _facts(lines_above(file, table))
    station = located(
        request.default_id,
        name=None,
        latitude=degrees_in(facts.get("latitude", "")),
        longitude=degrees_in(facts.get("longitude", "")),
        elevation_m=metres_in(facts.get("elevation", "")),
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
