"""Synthetic fast records of known spectrum."""

import numpy as np
import pandas as pd
import pytest

from simulation import turbulent_wind
from support import analyse, maxima_csv, notes_of
from windclimate.common import text_file as text

CATALOG = '[[source]]\nid = "s"\nfiles = ["fast*"]\nstation = "a"\nunits = "m/s"\nheight_m = 10\n'


def sonic(seconds=3600, sample_s=0.2):
    along = turbulent_wind(seconds, sample_s, 12, 0.17, 60)
    time = pd.date_range("2020", periods=len(along), freq=f"{round(sample_s * 1000)}ms")
    return pd.DataFrame({"time": time, "u": (0.6 * along).round(3), "v": (-0.8 * along).round(3)})


def test_a_known_spectrum_and_profile_give_their_parameters_back(tmp_path):
    levels = {f"u_{z}m": turbulent_wind(8 * 3600, 0.25, 12 * (z / 10) ** 0.16, 0.15, 60, seed=z) for z in (10, 40, 90)}
    table = pd.DataFrame({"t": np.arange(8 * 3600 * 4) / 4, **levels})
    tables = analyse(tmp_path, CATALOG, {"fast.parquet": table.to_parquet()})
    turbulence = tables.table("turbulence")
    assert turbulence.intensity.tolist() == pytest.approx([0.15] * 3, rel=0.05)
    assert turbulence.spectral_length_m.tolist() == pytest.approx([60] * 3, rel=0.1)
    assert turbulence.length_scale_m.tolist() == pytest.approx([60] * 3, rel=0.2)
    assert tables.table("profiles").alpha.item() == pytest.approx(0.16, abs=0.01)
    spectrum = tables.table("spectra").query("0.01 < frequency_hz < 1")
    assert (spectrum.measured / spectrum.von_karman).between(0.75, 1.35).all()


def test_gust_factors_against_pandas_across_files_and_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 100_000)
    table = sonic()
    tables = analyse(tmp_path, CATALOG, {"fast-b.csv": table[:7000], "fast-a.csv": table[6500:]})
    speed = np.hypot(table.u, table.v)
    hourly = tables.table("gust_factors").query("mean_s == 3600").set_index("gust_s")
    for gust_s in (1, 3, 600):
        moving, block = speed.rolling(5 * gust_s).mean(), speed.groupby(speed.index // (5 * gust_s)).mean()
        found = hourly.loc[gust_s, ["gust_factor", "block_gust_factor"]].tolist()
        assert found == pytest.approx([moving.max() / speed.mean(), block.max() / speed.mean()], rel=1e-6)


def test_spikes_go_and_gaps_split(tmp_path):
    table = sonic()
    table.loc[[100, 5000], "u"] = 165, 45
    table.loc[200:202, "u"] = np.nan
    tables = analyse(tmp_path, CATALOG, {"fast.csv": table.drop(range(7500, 7600))})
    assert len(tables.table("quality_flags")) == 2
    assert "3 missing samples" in notes_of(tables)
    intervals = tables.table("intervals")
    assert intervals.max_ms.max() < 22
    assert intervals.mean_s.value_counts().to_dict() == {60: 25 + 34, 600: 2 + 3}


def test_no_window_is_shorter_than_the_sampling_and_a_ramp_is_not_stationary(tmp_path):
    table = pd.DataFrame({"speed": turbulent_wind(600, 2, 10, 0.1, 30) + np.linspace(-4, 4, 300)})
    tables = analyse(tmp_path, CATALOG + "sample_s = 2\n", {"fast.csv": table})
    assert tables.table("gust_factors").gust_s.tolist() == [2, 10, 20, 30, 60, 120, 300]
    assert (tables.table("turbulence").stationary_share.item(), len(tables.table("spectra"))) == (0, 0)


def test_a_station_borrows_a_measured_gust_curve(tmp_path):
    borrower = '[[source]]\nid = "b"\nfiles = ["b.csv"]\nmean_s = 3600\n[[station]]\nid = "b"\ngust_curve_from = "a"\n'
    table = sonic()
    tables = analyse(tmp_path, CATALOG + borrower, {"fast.csv": table, "b.csv": maxima_csv().replace("gust", "mean")})
    speed = np.hypot(table.u, table.v)
    assert tables.table("annual_maxima").averaging_factor[0] == pytest.approx(
        speed.rolling(15).mean().max() / speed.mean()
    )
