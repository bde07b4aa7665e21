"""Write a whole release out of sight, then show it."""

import json
import shutil
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from windclimate.common.disk import file_hash, flush
from windclimate.common.version import __version__
from windclimate.warehouse.geojson import GEOPARQUET, write_geojson
from windclimate.warehouse.release import Release
from windclimate.warehouse.schema import TABLES, described_schema
from windclimate.warehouse.store import FORMAT_VERSION, Manifest, Store, read_manifest
from windclimate.warehouse.tables import Tables


def publish(store: Store, tables: Tables, facts: Manifest, add_files: Callable[[Release], None]) -> str:
    """Publish `tables` and return the release's id. The caller holds the store's lock.

    `facts` go into the manifest. `add_files` writes what is drawn from the tables, such as the report.
    """
    now = datetime.now(UTC)
    release_id = f"{now:%Y%m%dT%H%M%S.%f}"[:-3] + "Z"
    current = store.current()
    manifest = {
        "format_version": FORMAT_VERSION,
        "product_version": __version__,
        "release": release_id,
        "created": now.isoformat(timespec="seconds"),
        "replaces": read_manifest(current)["release"] if current else None,
        **facts,
    }
    draft = store.releases / f".draft-{release_id}"
    draft.mkdir()
    try:
        for name in TABLES:
            _write_table(draft / f"{name}.parquet", name, tables.arrow(name), facts["synthetic"])
        release = Release(draft, manifest)
        write_geojson(release.table("isotachs"), draft / "isotachs.geojson")
        add_files(release)
        outputs = sorted(path for path in draft.rglob("*") if path.is_file())
        manifest["outputs"] = {path.relative_to(draft).as_posix(): file_hash(path) for path in outputs}
        (draft / "manifest.json").write_text(json.dumps(manifest, indent=1, ensure_ascii=False), encoding="utf-8")
        for path in (*draft.rglob("*"), draft):
            flush(path)
        draft.replace(store.releases / release_id)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    flush(store.releases)
    store.make_current(release_id)
    return release_id


def _write_table(path: Path, name: str, table: pa.Table, synthetic: bool) -> None:
    if "synthetic" in table.column_names:
        table = table.set_column(table.column_names.index("synthetic"), "synthetic", pa.repeat(synthetic, len(table)))
    metadata = {"synthetic": json.dumps(synthetic)}
    if name == "isotachs":
        metadata["geo"] = GEOPARQUET
    schema = described_schema(name, metadata)
    pq.write_table(pa.Table.from_arrays(table.columns, schema=schema), path, compression="zstd")
