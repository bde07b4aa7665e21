"""Campbell Scientific loggers: a line about the logger, then names, units and statistics above an ordinary table."""

import re
from collections.abc import Iterator

from windclimate.records.formats.head import Head, table_under
from windclimate.records.formats.request import Request
from windclimate.records.formats.table import read_table
from windclimate.records.record import Record

_LOGGER_LINE = re.compile(r'\s*"?TOA5"?\s*[,;\t]\s*"?(?P<station>[^",;\t]*)', re.I)
_LINES_FOR_LOGGER = 10  # a title may have been put above it


def matches(head: Head) -> bool:
    return bool(_station_names(head))


def read(request: Request) -> Iterator[Record]:
    table = table_under(request.file, {"timestamp"}, {"tmstamp"}, rows_under_names=2)
    station_id = next((name for name in _station_names(Head(request.file)) if name), request.default_id)
    return read_table(table, request.source, station_id)


def _station_names(head: Head) -> list[str]:
    """One for each line about the logger. It may be blank."""
    logger_lines = map(_LOGGER_LINE.match, head.lines[:_LINES_FOR_LOGGER])
    return [line["station"].strip() for line in logger_lines if line]
