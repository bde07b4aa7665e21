"""docs/data-dictionary.md, from the schema. `make dictionary` writes it."""

from windclimate.warehouse.schema import TABLES

INTRODUCTION = """# Data dictionary

<!-- Written by `make dictionary` from pipeline/windclimate/warehouse/schema/. -->

A release holds one `NAME.parquet` for each table below, with these units and descriptions in its metadata. A table
without rows is published empty. `isotachs.geojson` repeats the isotachs, and `report/` holds the report and its maps.

`manifest.json` has `format_version`, `product_version`, `release`, `created`, `replaces`, `settings`, `synthetic`,
`stale_sources`, and the SHA-256 of each of the `inputs` and `outputs`. To read several tables of one release while
refreshes go on, take `release` from `current/manifest.json`, and read from `releases/` under that name.
"""


def page():
    parts = [INTRODUCTION]
    for name, table in TABLES.items():
        rows = "".join(f"| `{c.name}` | {c.type} | {c.unit} | {c.description} |\n" for c in table.columns)
        parts.append(
            f"## `{name}`\n\n{table.description}\n\n| Column | Type | Unit | Meaning |\n|---|---|---|---|\n{rows}"
        )
    return "\n".join(parts)


if __name__ == "__main__":
    print(page(), end="")
