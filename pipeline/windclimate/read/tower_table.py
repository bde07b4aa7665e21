"""Tables that describe the wind's structure: published exponents, and fast samples."""

from collections.abc import Iterator

import numpy as np

from windclimate.arrays import concatenate
from windclimate.catalog.model import Station
from windclimate.errors import bad_input
from windclimate.read.layout import Layout
from windclimate.read.record import Record
from windclimate.read.rows import Request, corrected_rows
from windclimate.read.sheet import Sheet


def read_exponents(sheet: Sheet, request: Request, height: int, exponent: int) -> Record:
    """Each level's power-law exponent against a base level, which the catalog describes."""
    source = request.source
    if source.base_speed_ms is None or source.height_m is None:
        remedy = "Give the base level's `height_m` and `base_speed_ms` in the catalog."
        raise bad_input(sheet.label, sheet.header_line, "exponents need a base level", remedy)
    parts = []
    for chunk in corrected_rows(sheet, source, [height, exponent]):
        values = chunk.where(~np.isnan(chunk.numbers(exponent)))
        heights, exponents = values.numbers(height), values.numbers(exponent)
        for position, wrong in ((height, ~((heights > 0) & (heights < 5000))), (exponent, np.abs(exponents) > 2)):
            if wrong.any():
                raise values.error(position, int(np.argmax(wrong)), "is out of range", "Correct it.")
        parts.append({"height_m": heights, "exponent": exponents})
    if not parts or len(set(concatenate(parts)["height_m"]) - {source.height_m}) < 2:
        raise bad_input(sheet.label, sheet.header_line, "there are fewer than two levels", "A profile needs more.")
    return Record(Station(id=request.station), "exponents", concatenate(parts))


def read_samples(sheet: Sheet, request: Request, layout: Layout) -> Iterator[Record]:
    position = layout.roles["speed"]
    parts = [values.speeds(position)[0] for values in corrected_rows(sheet, request.source, [position])]
    yield Record(Station(id=request.station), "samples", {"speed_ms": np.concatenate(parts)})
