"""What each source gave when it last worked, to fall back on when it breaks."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from windclimate.catalog.model import Station
from windclimate.common.disk import replacing


class RememberedFile(NamedTuple):
    name: str
    label: str
    records_key: str


@dataclass(frozen=True)
class LastGood:
    files: list[RememberedFile]
    stations: list[Station]  # of its station list
    hashes: dict[str, str]


def save_last_good(entry: Path, state: LastGood) -> None:
    stations = [station.model_dump(exclude_defaults=True) for station in state.stations]
    with replacing(entry) as draft:
        draft.write_text(json.dumps({"files": state.files, "stations": stations, "hashes": state.hashes}))


def load_last_good(entry: Path) -> LastGood:
    stored = json.loads(entry.read_text())
    files = [RememberedFile(*file) for file in stored["files"]]
    return LastGood(files, [Station(**station) for station in stored["stations"]], stored["hashes"])
