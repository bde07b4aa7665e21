"""Faults planted in a synthetic mast whose exponent is 0.2 and whose turbulence intensity is 0.15."""

import numpy as np
import pandas as pd
import pytest

from support import analyse, needs_data, notes_of, source
from windclimate.common.language import Translator

CATALOG = '[[source]]\nid = "s"\nfiles = ["mast.csv"]\nunits = "m/s"\n[[station]]\nid = "mast"\n'
HEIGHTS = (20, 40, 60, 80, 100)
DAY = 144  # readings


def mast(heights=HEIGHTS, booms="N", days=8):
    """The wind goes round the compass every three days."""
    rng = np.random.default_rng(0)
    count = round(days * DAY)
    base = rng.uniform(7, 12, count)
    table = pd.DataFrame({"time": pd.date_range("2020", periods=count, freq="10min")})
    for z in heights:
        for boom in booms:
            table[f"Spd{z}m{boom}"] = base * (z / 20) ** 0.2 * rng.normal(1, 0.02, count)
            table[f"Spd{z}m{boom}Std"] = 0.15 * table[f"Spd{z}m{boom}"]
    table["Dir20m"] = np.arange(count) * 120 / DAY % 360
    return table


def judged(folder, table, settings=""):
    tables = analyse(folder, CATALOG + settings, {"mast.csv": table})
    return tables.table("profiles").alpha.iloc[0], tables.table("quality_flags"), tables


@pytest.mark.parametrize(
    ("height", "factor"), [(20, 1.94), (40, 0.7), (60, 1.5), (80, 3.6), (100, 0.5), (100, 1.5), (100, 2.24)]
)
def test_a_level_that_is_always_wrong_is_left_out(tmp_path, height, factor):
    table = mast()
    table[f"Spd{height}mN"] *= factor
    alpha, flags, tables = judged(tmp_path, table, f"tower = {{ heights_m = {list(HEIGHTS)}, complete = true }}\n")
    assert alpha == pytest.approx(0.2, abs=0.005)
    assert flags[["rule", "action"]].to_numpy().tolist() == [["against-levels", "rejected"]]
    assert height not in tables.table("profile_levels").height_m.tolist()
    assert f"at {height} m reads" in notes_of(tables, "warning")


@pytest.mark.parametrize(("factor", "offset_ms", "readings"), [(2, 0, 18), (1, 5, 3 * DAY)])
def test_a_fault_that_starts_part_way_is_left_out_for_its_period_alone(tmp_path, factor, offset_ms, readings):
    table = mast()
    rows = table.index[2 * DAY : 2 * DAY + readings]
    table.loc[rows, "Spd100mN"] = table.Spd100mN[rows] * factor + offset_ms
    alpha, flags, tables = judged(tmp_path, table)
    assert alpha == pytest.approx(0.2, abs=0.005)
    assert flags[["time", "end_time", "n", "file"]].to_numpy().tolist() == [
        [table.time[rows[0]], table.time[rows[-1]], readings, "mast.csv"]
    ]
    assert tables.table("turbulence").intensity.tolist() == pytest.approx([0.15] * 5)
    (text,) = tables.table("notes").query("kind == 'warning'").text
    assert "at 100 m" in text
    assert "2020-01-03 00:00 - " in text
    assert Translator("es")(text).startswith("El sensor")


@pytest.mark.parametrize("heights", [(80, 100), (20, 60)])
def test_two_bad_levels_at_once(tmp_path, heights):
    table = mast()
    table[[f"Spd{z}mN" for z in heights]] *= 1.94
    alpha, _, tables = judged(tmp_path, table)
    assert alpha == pytest.approx(0.2, abs=0.005)
    assert set(HEIGHTS) - set(tables.table("profile_levels").height_m) == set(heights)


@pytest.mark.parametrize(("sensor", "factor"), [("Spd60mN", 2), ("Spd20mS", 0.5)])
def test_a_paired_sensor_testifies_and_takes_over(tmp_path, sensor, factor):
    table = mast((20, 40, 60), booms="NS")
    table[sensor] *= factor
    alpha, flags, tables = judged(tmp_path, table)
    assert alpha == pytest.approx(0.2, abs=0.005)
    assert flags.action.tolist() == ["rejected"]
    assert tables.table("profile_levels").n.tolist() == [len(table)] * 3


@pytest.mark.parametrize(
    ("heights", "days", "sensor", "factor"),
    [
        ((20, 40), 8, "Spd40mN", 2),
        ((20, 40, 60), 8, "Spd40mN", 2),
        (HEIGHTS, 8, "Spd20mN", 0.5),  # obstacles would do the same
        (HEIGHTS, 2 / DAY, "Spd60mN", 2),
    ],
)
def test_where_the_mast_cannot_tell_the_data_are_kept_with_a_warning(tmp_path, heights, days, sensor, factor):
    table = mast(heights, days=days)
    table[sensor] *= factor
    _, flags, tables = judged(tmp_path, table)
    assert set(flags.action) == {"flagged"}
    assert tables.table("profile_levels").n.tolist() == [len(table)] * len(heights)
    assert "are kept" in notes_of(tables, "warning")


def test_shadow_stable_nights_jets_and_calms_are_no_faults(tmp_path):
    table = mast()
    day, night = table.time.dt.day, table.time.dt.hour < 9
    table.loc[table.Dir20m.between(150, 210), "Spd60mN"] *= 0.7
    for z, jet, calm in zip(HEIGHTS, (0.7, 1.1, 1.35, 1.0, 0.75), (0.03, 0.12, 0.04, 0.1, 0.2), strict=True):
        table.loc[night & (day <= 3), f"Spd{z}mN"] *= (z / 60) ** 0.6
        table.loc[night & day.between(4, 7), f"Spd{z}mN"] *= jet
        table.loc[day == 8, f"Spd{z}mN"] *= calm
    assert judged(tmp_path, table)[1].empty


def test_days_of_shadow_in_a_steady_wind_are_not_rejected(tmp_path):
    table = mast()
    table["Dir20m"] = 170 + np.arange(len(table)) % 20
    table["Spd60mN"] *= 0.7
    assert judged(tmp_path, table)[1].action.tolist() == ["flagged"]


def test_a_review_that_accepts_outranks_the_rule(tmp_path):
    table = mast()
    table["Spd100mN"] *= 2
    review = '[[station.review]]\nstart = 2020-01-01\nend = 2020-01-03\naction = "accept"\nreason = "Checked"\n'
    _, flags, tables = judged(tmp_path, table, review)
    assert flags[["action", "n"]].to_numpy().tolist() == [["accepted", 3 * DAY], ["rejected", 5 * DAY]]
    assert tables.table("profile_levels").n.iloc[-1] == 3 * DAY
    assert "2020-01-04 00:00 - " in notes_of(tables, "warning")


@needs_data
def test_kennedy_tower_313_in_late_2020(tmp_path):
    """From 30 August its 394 ft sensor reads about 4 m/s above the level below. The sound levels are the reference."""
    catalog = source("ksc/20201*")
    tables = analyse(tmp_path, catalog)
    sound = analyse(tmp_path, catalog + '[[station]]\nid = "0313"\ntower.heights_m = [16.46, 49.38, 62.18, 89.92]\n')
    alpha, sound_alpha = (t.table("profiles").query("station_id == '0313'").alpha.iloc[0] for t in (tables, sound))
    assert alpha == pytest.approx(sound_alpha, abs=0.002)
    assert "Sensor 394 ft NE at 120.1 m" in notes_of(tables, "warning")
