"""The three records of Arce León (1985), end to end. Expected values were recomputed from them with other tools."""

import re
import shutil

import duckdb
import pytest

from support import BUNDLED, ROOT, TACUBAYA_V50_KMH, analyse, notes_of, publish
from windclimate import InputError
from windclimate.warehouse.schema import TABLES


def test_tacubaya_keeps_its_gap_and_its_correction(bundled):
    maxima = bundled.table("annual_maxima").set_index("year")
    assert maxima.index.tolist() == list(range(1941, 1982))
    assert maxima.used.sum() == 40
    assert maxima.loc[1960, ["observed_ms", "gust_ms"]].isna().all()
    assert maxima.reason[1960] == "no record"
    assert (maxima.gust_ms[[1971, 1972]] * 3.6).tolist() == pytest.approx([60.48, 55.08])
    (flag,) = bundled.table("quality_flags").itertuples()
    assert (flag.action, flag.line) == ("corrected", 32)
    assert "printed twice" in flag.reason


def test_without_the_correction_the_repeated_year_is_an_error(tmp_path):
    shutil.copytree(BUNDLED, tmp_path, dirs_exist_ok=True)
    catalog = re.sub(r"\[\[source.correction\]\].*?\n\n", "", (BUNDLED / "catalog.toml").read_text(), flags=re.S)
    with pytest.raises(InputError, match=r"maxima.csv, line 33: repeated year.*1972.*line 32.*correction"):
        analyse(tmp_path, catalog)


def test_a_correction_that_misses_its_cell_is_an_error(tmp_path):
    shutil.copytree(BUNDLED, tmp_path, dirs_exist_ok=True)
    with pytest.raises(InputError, match=r"line 31: .*it reads '1970'"):
        analyse(tmp_path, (BUNDLED / "catalog.toml").read_text().replace("line = 32", "line = 31"))


def test_design_speeds(bundled):
    speeds = bundled.table("design_speeds").set_index(["site_id", "return_period_yr", "averaging_s"]).sort_index()
    assert len(speeds) == 2 * 3 * 3
    assert speeds.speed_kmh["tacubaya", 50, 3] == pytest.approx(TACUBAYA_V50_KMH, rel=1e-4)
    assert speeds.speed_kmh["tacubaya", 50, 3600] == pytest.approx(TACUBAYA_V50_KMH / 1.52, rel=1e-4)
    assert speeds.speed_ms["cdmx"].equals(speeds.speed_ms["tacubaya"])
    assert "governing station tacubaya" in speeds.basis["cdmx", 50, 3]
    assert bundled.table("code_speeds").speed_ms.tolist() == [31, 36, 39, 28, 32, 35]
    assert "legal speed governs" in notes_of(bundled, "warning")
    for assumed in ("gust_s", "height_m", "roughness_m", "sample_s = 0.1", "reconstruction"):
        assert assumed in notes_of(bundled, "assumption")


def test_prisma_gives_only_what_199_seconds_support(bundled):
    (row,) = bundled.table("turbulence").itertuples()
    assert (row.n, row.mean_ms, row.intensity) == pytest.approx((1991, 6.6128, 2.8641 / 6.6128), rel=3e-4)
    factors = bundled.table("gust_factors").set_index("gust_s")
    assert factors.gust_factor[3] == pytest.approx(1.707, abs=5e-4)
    assert factors.mean_s.max() == pytest.approx(199.1)
    assert factors.index.max() < 100


def test_cabo_kennedy_is_a_labelled_reconstruction(bundled):
    (fit,) = bundled.table("profiles").itertuples()
    assert (fit.alpha, fit.roughness_m) == pytest.approx((0.3470, 1.926), rel=3e-4)
    assert "reconstruction" in fit.basis
    assert bundled.table("profile_levels").exponent.mean() == pytest.approx(0.40625)
    assert "cabo-kennedy" not in set(bundled.table("traces").station_id)


def test_two_runs_give_identical_tables(bundled, tmp_path):
    again = publish(tmp_path, BUNDLED / "catalog.toml")
    for name in TABLES:
        assert (again.folder / f"{name}.parquet").read_bytes() == (bundled.folder / f"{name}.parquet").read_bytes()


def test_duckdb_runs_the_query_in_the_readme(bundled, monkeypatch):
    monkeypatch.chdir(bundled.folder.parents[2])
    query = re.search(r"```sql\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.S)[1]
    assert duckdb.sql(query).df().set_index("site_id").speed_kmh["tacubaya"] == pytest.approx(
        TACUBAYA_V50_KMH, rel=1e-4
    )


def test_the_report_shows_legal_speeds_figures_and_assumptions(bundled):
    page = (bundled.folder / "report" / "index.html").read_text(encoding="utf-8")
    assert "<b>36.0</b>" in page
    for words in (
        "Gumbel paper",
        "Frequency polygon",
        "Profile: reconstruction",
        "Start of the record",
        "sample_s = 0.1",
    ):
        assert words in page
    assert not re.search(r'(src|href)="(?!data:|#)', page)
