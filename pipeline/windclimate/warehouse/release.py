"""The tables of one release."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from windclimate.common.curve import HazardCurve
from windclimate.common.errors import InputError, bad_input, suggest
from windclimate.warehouse.schema import TABLES, arrow_schema
from windclimate.warehouse.store import Manifest


class Release:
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


def curve_from_rows(rows: pd.DataFrame) -> HazardCurve:
    """One site's rows of a table of speeds, in order of return period."""
    return HazardCurve(
        rows.return_period_yr.to_numpy(float),
        rows.speed_ms.to_numpy(float),
        rows.lower_ms.to_numpy(float),
        rows.upper_ms.to_numpy(float),
    )
