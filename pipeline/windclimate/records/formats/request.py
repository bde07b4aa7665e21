"""What every format is given."""

from dataclasses import dataclass

from windclimate.catalog.model import Source
from windclimate.common.text_file import TextFile


@dataclass(frozen=True)
class Request:
    """A file to read. `default_id` is the station's id if the file names none."""

    file: TextFile
    source: Source
    default_id: str
