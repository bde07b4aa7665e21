"""Campbell Scientific loggers: a line about the logger, then names, units and statistics above an ordinary table."""

import re
from collections.abc import Iterator
from dataclasses import replace

from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.formats.table import read_sheet
from windclimate.records.record import Record
from windclimate.records.tables.rows import Request

_FIRST_LINE = re.compile(r'\s*"?TOA5"?\s*[,;\t]\s*"?([^",;\t]*)', re.I)


def matches(head: Head) -> bool:
    return any(map(_FIRST_LINE.match, head.lines[:10]))


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, {"timestamp"}, {"tmstamp"}, skip=2)
    names = [match[1].strip() for match in map(_FIRST_LINE.match, Head(request.file).lines[:10]) if match]
    return read_sheet(sheet, replace(request, station=next(filter(None, names), request.station)))
