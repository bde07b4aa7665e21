"""Synthetic masts of known profile."""

import numpy as np
import pandas as pd
import pytest

from support import analyse, maxima_csv, notes_of
from windclimate import InputError

CATALOG = '[[source]]\nid = "s"\nfiles = ["mast.csv"]\nunits = "m/s"\n'
HEIGHTS = (20, 40, 60, 80)


def mast(shape=lambda z: (z / 20) ** 0.2, days=30):
    rng = np.random.default_rng(0)
    time = pd.date_range("2020", periods=days * 144, freq="10min")
    base = rng.uniform(5, 12, len(time)) + np.linspace(0, 8, len(time))
    direction = rng.uniform(0, 360, len(time))
    speeds = {f"Spd{z}mN": base * shape(z) * rng.normal(1, 0.01, len(time)) for z in HEIGHTS}
    return pd.DataFrame({"time": time, **speeds, "Dir20m": direction, "Dir80m": (direction + 6) % 360})


def overall(folder, table, settings=""):
    tables = analyse(folder, CATALOG + settings, {"mast.csv": table})
    return tables.table("profiles").iloc[0], tables


def test_the_power_law_peaks_and_turning_come_back(tmp_path):
    table = mast()
    for z in HEIGHTS:
        table[f"Spd{z}mNMax"], table[f"Spd{z}mNStd"] = (
            table[f"Spd{z}mN"] * 1.5 * (z / 20) ** -0.08,
            table[f"Spd{z}mN"] * 0.15,
        )
    fit, tables = overall(tmp_path, table)
    assert fit.alpha_lower < 0.2 < fit.alpha_upper < 0.201
    assert (fit.peak_alpha, fit.veer_deg_100m) == pytest.approx((0.12, 10), abs=1e-3)
    assert tables.table("profiles").sector_deg.nunique() == 12
    assert tables.table("turbulence").intensity.tolist() == pytest.approx([0.15] * 4)
    assert tables.table("record_profiles").alpha.mean() == pytest.approx(0.2, abs=1e-3)


def test_the_log_law_with_a_displacement_height(tmp_path):
    table = mast(lambda z: np.log((z - 8) / 0.3) / np.log(12 / 0.3))
    fit, tables = overall(tmp_path, table, '[[station]]\nid = "mast"\ntower = { displacement_m = 8 }\n')
    assert (fit.roughness_m, fit.friction_ms) == pytest.approx((0.3, 0.4 * table.Spd20mN.mean() / np.log(40)), rel=0.01)
    assert tables.table("terrain_categories").set_index("code").terrain[["cfe-2020", "en-1991"]].tolist() == [
        "3",
        "III",
    ]


def test_a_level_that_is_dead_in_the_windy_months_does_not_bias_the_fit(tmp_path):
    table = mast()
    table.loc[2000:, "Spd80mN"] = 0
    table.loc[:1500, "Spd20mN"] = np.nan
    fit, tables = overall(tmp_path, table)
    assert fit.alpha == pytest.approx(0.2, abs=0.002)
    assert "80 m (46 %)" in notes_of(tables)


def test_the_upwind_boom_is_believed(tmp_path):
    table = mast()
    from_south = np.cos(np.radians(table.Dir20m + 3)) < 0
    for z in HEIGHTS:
        table[f"Spd{z}mS"] = table[f"Spd{z}mN"] * np.where(from_south, 1, 1.2)  # a wake can also speed a cup up
        table[f"Spd{z}mN"] *= np.where(from_south, 1 - z / 250, 1)
    assert overall(tmp_path, table)[0].alpha == pytest.approx(0.2, abs=0.002)
    assert overall(tmp_path, table, '[[station]]\nid = "mast"\ntower = { booms = 360 }\n')[0].alpha < 0.15


def test_wind_that_falls_with_height_has_no_roughness(tmp_path):
    fit, _ = overall(tmp_path, mast(lambda z: (z / 20) ** -0.05))
    assert (fit.status, np.isnan(fit.roughness_m)) == ("roughness not physical", True)


def test_long_tables_and_levels_from_the_catalog(tmp_path):
    table = mast(days=2).drop(columns=["Dir20m", "Dir80m"]).set_axis(["time", *HEIGHTS], axis=1)
    long = table.melt("time", var_name="height_m", value_name="speed").sort_values("time")
    assert overall(tmp_path, long)[0].alpha == pytest.approx(0.2, abs=0.003)
    levels = '[[source.level]]\nheight_m = 20\nmean = "a"\n[[source.level]]\nheight_m = 80\nmean = "d"\n'
    assert overall(tmp_path, table.set_axis(["time", *"abcd"], axis=1), levels)[0].alpha == pytest.approx(
        0.2, abs=0.003
    )


@pytest.mark.parametrize(
    "header",
    [
        "Event Date,Event Time,Tower Measurement Location,Height,Avg Wind Direction,Avg Wind Speed,Peak Wind Speed",
        "Date,Time,SiteName,Height,Average Wind Direction,Average Wind Speed,Peak Wind Speed",
    ],
)
def test_kennedy_towers(tmp_path, header):
    rows = [("SW  NE", 50, 10), ("NE  SW", 50, 7), ("SW  SW", 200, 20), ("NE  NE", 200, 14), ("SW  SW", 400, 0)]
    content = header + "".join(
        f"\n01/02/2020,07:50:00,0999 {side},{feet},225,{kt},{kt * 1.5}" for side, feet, kt in rows
    )
    tables = analyse(tmp_path, CATALOG, {"mast.csv": content})
    assert tables.table("profiles")[["station_id", "alpha"]].iloc[0].tolist() == ["0999", pytest.approx(0.5)]
    assert tables.table("profile_levels")[["height_m", "mean_ms"]].iloc[0].tolist() == pytest.approx([15.24, 5.14444])
    assert tables.table("record_profiles").time.item() == pd.Timestamp("2020-01-02 07:50")


@pytest.mark.parametrize(
    "head",
    [
        "NRG Export Service\nSite Number:\t007\nLatitude:\t19.5\nLongitude:\t-99\nChannel:\t1\nHeight:\t20.00\n"
        "Channel:\t2\nHeight:\t80.00\n\nTimestamp\tCh1_Anem_20.00m_N_Avg_m/s\tCh2_Avg_m/s\n",
        "Created 01-01-2020 by Windographer 4\nLatitude = N 19.5\nLongitude = W 99\nCalm threshold = 0 m/s\n\n"
        "Date/Time\tSpeed 20 m\tSpeed 80 m [m/s]\n",
    ],
)
def test_nrg_and_windographer(tmp_path, head):
    tables = analyse(tmp_path, CATALOG, {"mast.csv": head + "2020-01-01 00:00\t5\t10\n2020-01-01 00:10\t6\t12\n"})
    assert tables.table("profiles").alpha.item() == pytest.approx(0.5)
    assert tables.table("stations")[["latitude", "longitude"]].iloc[0].tolist() == [19.5, -99]


def test_a_station_borrows_a_towers_roughness(tmp_path):
    files = {"mast.csv": mast(lambda z: np.log(z / 0.3) / np.log(20 / 0.3)), "a.csv": maxima_csv()}
    catalog = CATALOG + '[[source]]\nid = "a"\nfiles = ["a.csv"]\n'
    stated = analyse(tmp_path, catalog + "roughness_m = 0.3\n", files).table("annual_maxima").gust_ms
    borrowed = analyse(tmp_path, catalog + '[[station]]\nid = "a"\nroughness_from = "mast"\n')
    assert borrowed.table("annual_maxima").gust_ms.tolist() == pytest.approx(stated.tolist(), rel=0.003)
    with pytest.raises(InputError, match=r"line 10: 'mats' is no tower.*Did you mean 'mast'"):
        analyse(tmp_path, catalog + '[[station]]\nid = "a"\nroughness_from = "mats"\n')


def test_roughness_by_sector_from_a_stations_own_gusts(tmp_path):
    table = mast().rename(columns={"Spd20mN": "mean", "Dir20m": "direction"})[["time", "mean", "direction"]]
    roughness = np.where(table.direction.between(165, 195), 0.5, 0.03)
    table["gust"] = table["mean"] * (1 + (1.52 / 1.065 - 1) * np.log(10 / 0.03) / np.log(10 / roughness))
    tables = analyse(tmp_path, CATALOG + '[[station]]\nid = "mast"\nroughness_from = "gusts"\n', {"mast.csv": table})
    assert tables.table("sector_roughness").set_index("sector_deg").roughness_m[[90, 180]].tolist() == pytest.approx(
        [0.03, 0.5]
    )
