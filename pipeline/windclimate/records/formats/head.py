"""A file's first lines: they show its format, and where the format's table starts."""

import re
from functools import cached_property

from windclimate.common.text_file import TextFile
from windclimate.records.tables.header import table_under_names
from windclimate.records.tables.parquet import is_parquet, parquet_table
from windclimate.records.tables.table import Table
from windclimate.records.tables.vocabulary import squash

_LINES_FOR_NAMES = 150  # of those that do not start with a digit


class Head:
    """A Parquet file's one line is its column names."""

    def __init__(self, file: TextFile) -> None:
        self.lines = [",".join(parquet_table(file).names)] if is_parquet(file) else file.head
        self.first_line = next((line for line in self.lines if line.strip()), "")

    @cached_property
    def _names_by_line(self) -> list[set[str]]:
        text_lines = [line for line in self.lines if not line.lstrip('" ')[:1].isdigit()]
        return [{squash(cell) for cell in set(re.split(r"[,;|\t]", line))} for line in text_lines[:_LINES_FOR_NAMES]]

    def has(self, *headers: set[str]) -> bool:
        """Whether some line holds all the (squashed) names of one of `headers`."""
        return any(header <= names for names in self._names_by_line for header in headers)


def table_under(file: TextFile, *headers: set[str], rows_under_names: int = 0) -> Table:
    """The table under the first line that holds all the names of one of `headers`."""
    if is_parquet(file):
        return parquet_table(file)
    return table_under_names(file, headers, rows_under_names)


def lines_above(file: TextFile, table: Table) -> list[str]:
    """The preamble, in which a provider describes the site."""
    return Head(file).lines[: max(table.header_line - 1, 0)]
