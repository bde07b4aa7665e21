import json
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from support import maxima_csv
from windclimate import InputError, open_warehouse
from windclimate.common.disk import file_hash
from windclimate.warehouse.store import BusyError, Store
from windclimate.warehouse.tables import Tables
from windclimate.warehouse.writer import publish


def put(store, speed, add_files=lambda release: None):
    tables = Tables()
    tables.add("code_speeds", code="made-up", speed_ms=speed)
    with store.writing():
        return publish(store, tables, {"synthetic": True}, add_files)


def speed_in(release):
    return release.table("code_speeds").speed_ms.item()


@pytest.fixture(params=["links", "no links"])
def store(request, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError("symbolic link privilege not held")

    if request.param == "no links":
        monkeypatch.setattr(Path, "symlink_to", refuse)
    return Store(tmp_path)


def test_an_open_release_stays_as_it_was(store):
    put(store, 1.0)
    opened = open_warehouse(store.root)
    put(store, 2.0)
    assert (speed_in(opened), speed_in(open_warehouse(store.root))) == (1, 2)
    assert pq.read_table(store.root / "current" / "code_speeds.parquet")["speed_ms"][0].as_py() == 2


def test_a_failure_while_writing_leaves_current_whole(store):
    def full_disk(release):
        raise OSError(28, "No space left on device")

    first = put(store, 1.0)
    with pytest.raises(OSError, match="No space"):
        put(store, 2.0, full_disk)
    assert speed_in(open_warehouse(store.root)) == 1
    assert [path.name for path in store.releases.iterdir()] == [first]


def test_a_kill_between_the_two_renames_is_mended(store):
    put(store, 1.0)
    (store.root / "current").rename(store.root / ".previous")
    assert speed_in(open_warehouse(store.root)) == 1
    with store.writing():
        assert (store.root / "current" / "manifest.json").exists()


def test_a_second_writer_is_turned_away(tmp_path):
    with Store(tmp_path).writing(), pytest.raises(BusyError):
        put(Store(tmp_path), 1.0)


def test_a_newer_format_is_refused(tmp_path):
    put(Store(tmp_path), 1.0)
    path = tmp_path / "current" / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format_version": 99}))
    with pytest.raises(InputError, match=r"version 99.*Upgrade"):
        open_warehouse(tmp_path)


def test_the_manifest_hashes_every_file_and_columns_describe_themselves(bundled):
    files = {path.relative_to(bundled.folder).as_posix() for path in bundled.folder.rglob("*.*")} - {"manifest.json"}
    assert bundled.manifest["outputs"] == {name: file_hash(bundled.folder / name) for name in files}
    assert len(bundled.manifest["inputs"]) == 4
    assert pq.read_schema(bundled.folder / "design_speeds.parquet").field("speed_kmh").metadata[b"unit"] == b"km/h"


def test_rows_that_do_not_match_the_schema_are_refused():
    with pytest.raises(KeyError, match="speed"):
        Tables().add("code_speeds", speed=3)
    with pytest.raises((TypeError, ValueError)):
        Tables().add("code_speeds", speed_ms=[maxima_csv()])
