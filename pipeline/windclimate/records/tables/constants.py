"""Facts that a table gives once for all its rows: a year in its title, or one unit down a column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from windclimate.catalog.model import Source
from windclimate.common.notes import assumption
from windclimate.records.tables.cells import distinct
from windclimate.records.tables.column_names import names_unit, role_of
from windclimate.records.tables.rows import lenient_rows
from windclimate.records.tables.table import Body, Cells, Table
from windclimate.records.tables.time_headings import days_across, months_across
from windclimate.records.tables.unit_names import unit_of_cell
from windclimate.records.tables.vocabulary import has_month_and_year, is_time, is_year


def with_unit_of_rows(table: Table, source: Source) -> Table:
    """A column that names the same speed unit on every row counts as a title that names it."""
    for position, name in enumerate(table.names):
        if not names_unit(name) or not any(map(unit_of_cell, table.first_cells(position))):
            continue
        first_unit = None
        for chunk in lenient_rows(table.apart(), source, [position]):
            codes, texts = distinct(chunk.texts(position))
            units = [unit_of_cell(text) for text in texts]
            first_unit = first_unit or next(filter(None, units), None)
            is_other = np.array([unit not in (None, first_unit) for unit in units], bool)[codes]
            if is_other.any():
                remedy = "Put the rows of each unit in a file of their own."
                raise chunk.first_error(position, is_other, f"follows rows in {first_unit}", remedy)
        return table.changed(titles=[*table.titles, f"{name} ({first_unit})"])
    return table


def with_year_of_caption(table: Table, source: Source) -> Table:
    """Rows of months or of days take the year from the sheet's name, or else from a title that holds just one."""
    roles = {role_of(name): position for position, name in enumerate(table.names)}
    if source.columns.time or source.columns.year or "year" in roles or "date" in roles:
        return table
    has_months = "month" in roles or ("day" in roles and bool(months_across(table)))
    if not has_months or (not days_across(table) and any(map(is_time, table.names))):
        return table
    if any(is_time(cell) or has_month_and_year(cell) for cell in (table.first_rows or [[]])[0]):
        return table
    years = _years_in([table.sheet]) or _years_in(table.titles)
    if len(years) != 1:
        return table
    year, width = years.pop(), len(table.names)
    table.notes.append(assumption("The rows give no year, and take {year} from their title or sheet.", year=year))
    return table.changed(
        names=[*table.names, "year"],
        name_parts=[*table.name_parts, ["year"]] if table.name_parts else [],
        first_rows=[[*row[:width], *[""] * (width - len(row)), year] for row in table.first_rows],
        body=_WithLastColumn(table.body, table.names, year),
    )


def _years_in(lines: list[str]) -> set[str]:
    """Those that stand alone: a year in a date is more often that of printing."""
    numbers = {number for line in lines for number in re.findall(r"(?<![\d/.])\d{4}(?![\d/]|[.-]\d\d?\b)", line)}
    return set(filter(is_year, numbers))


@dataclass(frozen=True)
class _WithLastColumn:
    """A body with one more column, which holds `text` on every row."""

    body: Body
    names: list[str]  # of its own columns
    text: str

    def chunks(self, table: Table, wanted: list[int], limit_bytes: int | None) -> Iterator[Cells]:
        as_saved = table.changed(names=self.names)
        for cells in self.body.chunks(as_saved, [at for at in wanted if at < len(self.names)], limit_bytes):
            yield self._extended(cells)

    def sample(self, table: Table) -> Cells:
        return self._extended(self.body.sample(table.changed(names=self.names)))

    def _extended(self, cells: Cells) -> Cells:
        return replace(cells, columns=cells.columns | {len(self.names): pa.repeat(self.text, len(cells.lines))})
