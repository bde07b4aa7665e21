"""What earlier versions stored must open in this one. The fixtures are synthetic, hold no report, and never change."""

import zipfile

import pandas as pd
import pytest

from support import ROOT, publish
from windclimate import open_warehouse
from windclimate.warehouse.store import FORMAT_VERSION


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_stored_release_and_its_catalog_open_whole(tmp_path, cli, version):
    with zipfile.ZipFile(ROOT / "tests" / "fixtures" / f"synthetic-format-{version}.zip") as stored:
        stored.extractall(tmp_path)
    warehouse = tmp_path / "warehouse"
    release = open_warehouse(warehouse)
    tables = {path.stem: pd.read_parquet(path) for path in warehouse.glob("current/*.parquet")}
    assert len(tables) > 30
    for name, table in tables.items():
        pd.testing.assert_frame_equal(release.table(name)[table.columns], table)
    stored_ms = tables["design_speeds"].set_index(["site_id", "return_period_yr", "averaging_s"]).speed_ms
    assert release.speed("synthetic-site").speed_ms == pytest.approx(stored_ms["synthetic-site", 50, 3])
    for arguments in (
        ("status",),
        ("speed", "--lat", 21, "--lon", -100),
        ("explain", "--site", "synthetic-site"),
        ("design", "--code", "cfe-2020", "--site", "synthetic-site", "--terrain", 2, "--height", 10),
        ("export", "--out", tmp_path / "tables"),
    ):
        assert cli(*arguments, "--warehouse", warehouse).status == 0, arguments
    assert len(publish(tmp_path, tmp_path / "raw_data" / "catalog.toml").table("stations")) == len(tables["stations"])
