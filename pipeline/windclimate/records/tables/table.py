"""A table in any container: its names and first rows, and its chosen columns with their line numbers."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import pyarrow as pa

from windclimate.common.arrays import Ints
from windclimate.common.errors import InputError, bad_input, suggest
from windclimate.common.notes import Note
from windclimate.records.record import ColumnRead, Layout
from windclimate.records.tables.bad_rows import BadRows
from windclimate.records.tables.vocabulary import is_missing, squash

_DECIMAL_COMMA = re.compile(r"[-+]?(\d+,(\d\d?|\d{4,})|0,\d+)")


@dataclass(frozen=True)
class Cells:
    """Some rows of some columns, by column position."""

    columns: dict[int, pa.Array]
    lines: Ints


class Body(Protocol):
    """Reads the rows under a table's header, a chunk at a time."""

    def __call__(self, table: "Table", wanted: list[int], limit_bytes: int | None) -> Iterator[Cells]: ...


@dataclass(frozen=True)
class Table:
    label: str  # the file, as messages name it
    names: list[str]
    body: Body
    header_line: int = 1  # 0 if there is none
    units: list[str] = field(default_factory=list)  # the row of units under the names, if any
    first_rows: list[list[str]] = field(default_factory=list)  # of data
    notes: list[Note] = field(default_factory=list)  # grows as rows are read

    @cached_property
    def bad_rows(self) -> BadRows:
        """It grows as rows are read."""
        return BadRows(self.label)

    def layout(self, column_of: Mapping[str, int | None], unit: str | None = None) -> Layout:
        """For a format that fixes its columns: by role, their positions. `unit` is that of its speeds."""
        read = {role: position for role, position in column_of.items() if position is not None}
        columns = [
            ColumnRead(role, self.names[position], "the format", unit if role in ("gust", "mean") else None)
            for role, position in read.items()
        ]
        unread = [name for position, name in enumerate(self.names) if name and position not in read.values()]
        return Layout(columns, unread)

    @cached_property
    def decimal_commas(self) -> bool:
        """Whether the first rows hold a comma that cannot be a thousands mark."""
        return any(_DECIMAL_COMMA.fullmatch(cell) for row in self.first_rows for cell in row)

    def find(self, *names: str) -> int | None:
        """The position of the first of `names` that is a column, whatever its case, spaces and accents."""
        squashed_names = [squash(name) for name in self.names]
        for name in names:
            if name in self.names:
                return self.names.index(name)
            if squash(name) in squashed_names:
                return squashed_names.index(squash(name))
        return None

    def require(self, *names: str) -> int:
        """As `find`, but it is an error if there is no such column."""
        position = self.find(*names)
        if position is None:
            raise self.header_error(f"there is no column '{names[0]}'", suggest(names[0], filter(None, self.names)))
        return position

    def unit_cell(self, position: int) -> str:
        """What the row of units says of a column."""
        return self.units[position] if position < len(self.units) else ""

    def first_cells(self, position: int) -> list[str]:
        """A column's cells in the first rows, without the missing ones."""
        return [row[position] for row in self.first_rows if position < len(row) and not is_missing(row[position])]

    def chunks(self, wanted: Iterable[int | None], limit_bytes: int | None = None) -> Iterator[Cells]:
        """The cells of some columns. None stands for a column that the table lacks."""
        return self.body(self, sorted({position for position in wanted if position is not None}), limit_bytes)

    def header_error(self, problem: str, remedy: str) -> InputError:
        return bad_input(self.label, self.header_line, problem, remedy)
