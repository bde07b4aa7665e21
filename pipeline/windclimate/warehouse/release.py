"""Read a release."""

from os import PathLike
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from windclimate.common.errors import InputError, bad_input, suggest
from windclimate.common.units import parse_duration
from windclimate.warehouse.lookup import DesignSpeed, look_up, where_of
from windclimate.warehouse.schema import TABLES, arrow_schema
from windclimate.warehouse.store import Manifest, Store, read_manifest


class Warehouse:
    """One release. It goes on showing that release, whatever is published after it was opened."""

    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.folder = folder
        self.manifest = manifest
        self._tables: dict[str, pa.Table] = {}

    @property
    def language(self) -> str:
        """Of the report and the exports. The tables are always in English."""
        return str(self.manifest["settings"]["analysis"]["language"])

    def table(self, name: str) -> pd.DataFrame:
        """A published table. Tables and columns that are newer than the release come empty."""
        if name not in TABLES:
            raise InputError(f"There is no table '{name}'. {suggest(name, TABLES)}")
        if name not in self._tables:
            self._tables[name] = self._read(name)
        frame: pd.DataFrame = self._tables[name].to_pandas()
        return frame

    def _read(self, name: str) -> pa.Table:
        path, empty = self.folder / f"{name}.parquet", arrow_schema(name).empty_table()
        if path.name not in self.manifest.get("outputs", [path.name]):
            return empty
        try:
            with pq.ParquetFile(path) as parquet:
                return pa.concat_tables([empty, parquet.read()], promote_options="default")
        except (OSError, pa.ArrowException) as error:
            remedy = "Run `windclimate refresh --force`."
            raise bad_input(path, None, f"the table cannot be read ({error})", remedy) from None

    def speed(
        self,
        site: str | None = None,
        *,
        latitude: float | None = None,
        longitude: float | None = None,
        return_period: float = 50,
        averaging: str | float = 3,
    ) -> DesignSpeed:
        """The design speed of a station, region or place, or of a point on a map."""
        return look_up(self, where_of(site, latitude, longitude), return_period, parse_duration(averaging))


def open_warehouse(path: str | PathLike[str] = "warehouse") -> Warehouse:
    """Open a warehouse's current release, or the release whose folder is given."""
    root = Path(path)
    if root.name == "current":
        root = root.parent
    folder = root if (root / "manifest.json").is_file() else Store(root).require_current()
    return Warehouse(folder, read_manifest(folder))
