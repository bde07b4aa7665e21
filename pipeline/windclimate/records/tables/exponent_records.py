"""A published profile from a table: each level's power-law exponent against a base level."""

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Columns, concatenate
from windclimate.records.record import Record
from windclimate.records.tables.cells import Chunk
from windclimate.records.tables.rows import corrected_rows
from windclimate.records.tables.table import Table

# Limits that catch only misprints. They are the product's own.
_HIGHEST_LEVEL_M = 5000
_LARGEST_EXPONENT = 2


def read_exponents(table: Table, source: Source, station: Station, height_column: int, exponent_column: int) -> Record:
    """The catalog describes the base level."""
    if source.base_speed_ms is None or source.height_m is None:
        remedy = "Give the base level's `height_m` and `base_speed_ms` in the catalog."
        raise table.header_error("exponents need a base level", remedy)
    chunks = corrected_rows(table, source, [height_column, exponent_column])
    parts = [_levels(chunk, height_column, exponent_column) for chunk in chunks]
    heights_m = {height_m for part in parts for height_m in part["height_m"]}
    if len(heights_m - {source.height_m}) < 2:
        raise table.header_error("there are fewer than two levels", "A profile needs more.")
    return Record(
        station,
        "exponents",
        concatenate(parts),
        layout=table.layout({"height": height_column, "exponent": exponent_column}),
    )


def _levels(chunk: Chunk, height_column: int, exponent_column: int) -> Columns:
    """The rows that have an exponent."""
    chunk = chunk.where(~np.isnan(chunk.numbers(exponent_column)))
    heights_m = chunk.numbers(height_column)
    exponents = chunk.numbers(exponent_column)
    wrong_height = ~((heights_m > 0) & (heights_m < _HIGHEST_LEVEL_M))
    wrong_exponent = np.abs(exponents) > _LARGEST_EXPONENT
    for position, wrong in ((height_column, wrong_height), (exponent_column, wrong_exponent)):
        if wrong.any():
            raise chunk.first_error(position, wrong, "is out of range", "Correct it.")
    return {"height_m": heights_m, "exponent": exponents}
