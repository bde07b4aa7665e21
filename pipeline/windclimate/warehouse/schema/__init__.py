"""Every published column, defined once. Parquet metadata and docs/data-dictionary.md come from here."""

from functools import cache

import pyarrow as pa

from windclimate.warehouse.schema import hazard, results, stations, towers

TABLES = results.TABLES | stations.TABLES | hazard.TABLES | towers.TABLES


@cache
def arrow_schema(name: str) -> pa.Schema:
    """The table's bare schema. Descriptions are added when it is published."""
    return pa.schema([(column.name, column.type) for column in TABLES[name].columns])


def described_schema(name: str, metadata: dict[str, str]) -> pa.Schema:
    fields = [
        pa.field(column.name, column.type, metadata={"unit": column.unit, "description": column.description})
        for column in TABLES[name].columns
    ]
    return pa.schema(fields, metadata={"description": TABLES[name].description, **metadata})
