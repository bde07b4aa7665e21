"""What each source gave when it last worked, to fall back on when it breaks."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from windclimate.catalog.model import Station
from windclimate.common.disk import replacing
from windclimate.records.station_list import ListFault, StationList


class RememberedFile(NamedTuple):
    name: str
    label: str
    records_key: str


@dataclass(frozen=True)
class LastGood:
    files: list[RememberedFile]
    listed: StationList
    hashes: dict[str, str]


def save_last_good(entry: Path, state: LastGood) -> None:
    stations = [station.model_dump(exclude_defaults=True) for station in state.listed.stations]
    listed = {"stations": stations, "list": state.listed.label, "list_faults": state.listed.faults}
    with replacing(entry) as draft:
        draft.write_text(json.dumps({"files": state.files, "hashes": state.hashes, **listed}))


def load_last_good(entry: Path) -> LastGood:
    stored = json.loads(entry.read_text())
    files = [RememberedFile(*file) for file in stored["files"]]
    stations = [Station(**station) for station in stored["stations"]]
    faults = [ListFault(*fault) for fault in stored.get("list_faults", [])]
    return LastGood(files, StationList(stored.get("list", ""), stations, faults), stored["hashes"])
