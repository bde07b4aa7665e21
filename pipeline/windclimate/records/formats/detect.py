"""What a file's first lines show of its format."""

import re
from functools import cached_property

from windclimate.common.text_file import TextFile
from windclimate.records.tables.containers import is_parquet, open_sheet
from windclimate.records.tables.sheet import Sheet, delimited_sheet
from windclimate.records.tables.vocabulary import squash


class Head:
    def __init__(self, file: TextFile) -> None:
        self.lines = [",".join(open_sheet(file).names)] if is_parquet(file) else file.head
        self.first = next((line for line in self.lines if line.strip()), "")

    @cached_property
    def _names(self) -> list[set[str]]:
        named = [line for line in self.lines if not line.lstrip('" ')[:1].isdigit()]
        return [{squash(cell) for cell in re.split(r"[,;|\t]", line)} for line in named[:150]]

    def has(self, *headers: set[str]) -> bool:
        """Whether some line holds all the (squashed) names of one of `headers`."""
        return any(header <= names for names in self._names for header in headers)


def format_sheet(file: TextFile, *headers: set[str], skip: int = 0) -> Sheet:
    """The table under the first line that holds all the names of one of `headers`."""
    if is_parquet(file):
        return open_sheet(file)
    return delimited_sheet(file, lambda names: any(header <= set(names) for header in headers), skip)
