"""Each rule on a synthetic record with one planted fault."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import analyse, daily_gusts, maxima_csv, notes_of

CATALOG = '[[source]]\nid = "s"\nfiles = ["*.csv"]\nstation = "a"\n[[station]]\nid = "a"\nmodel = "gumbel-ml"\n'


def hourly(days=400):
    rng = np.random.default_rng(3)
    mean = (0.5 + 3 * rng.weibull(2, days * 24)).round(2)
    time = pd.date_range("2020-01-01", periods=len(mean), freq="h")
    return pd.DataFrame({"time": time, "gust_ms": (mean * rng.uniform(1.4, 2, len(mean))).round(2), "mean_ms": mean})


def run(folder, table, catalog=""):
    tables = analyse(folder, CATALOG + catalog, {"a.csv": table})
    return tables.table("quality_flags"), tables.table("annual_maxima").set_index("year"), tables


@pytest.mark.parametrize(
    "table",
    [hourly(), daily_gusts(30, start="1990"), daily_gusts(30, start="1990").round({"gust_ms": 0})],
    ids=["hourly", "daily", "ties"],
)
def test_a_sound_record_has_no_findings(tmp_path, table):
    assert run(tmp_path, table)[0].empty


@pytest.mark.parametrize(
    ("gust", "mean", "rule", "action"),
    [
        (-999, 3, "sentinel", "rejected"),
        (99.9, 3, "sentinel", "rejected"),
        (1000, 3, "impossible", "rejected"),
        (-2, 3, "impossible", "rejected"),
        (2, 9, "gust-below-mean", "flagged"),
        (60, 2, "spike", "rejected"),
        (40, 6, "spike", "flagged"),  # a downburst
    ],
)
def test_single_values(tmp_path, gust, mean, rule, action):
    table = hourly()
    table.loc[100, ["gust_ms", "mean_ms"]] = gust, mean
    flags, maxima, _ = run(tmp_path, table)
    assert flags[["rule", "action", "value_ms", "line"]].to_numpy().tolist() == [[rule, action, gust, 102]]
    kept = table if action == "flagged" else table.drop(100)
    assert maxima.observed_ms[2020] == kept.gust_ms[kept.time < "2021"].max()


def test_a_hurricane_is_kept_and_its_effect_on_v50_is_shown(tmp_path):
    table = daily_gusts(20)
    table.loc[200, ["gust_ms", "mean_ms"]] = 75, 35
    flags, maxima, tables = run(tmp_path, table)
    assert maxima.gust_ms[2000] == 75

    def v50(rows):
        return stats.gumbel_r.isf(0.02, *stats.gumbel_r.fit(rows.groupby(rows.date.dt.year).gust_ms.max()))

    assert (flags.rule.tolist(), set(flags.action)) == (["outlier", "unsupported"], {"flagged"})
    assert flags.v50_change_ms.tolist() == pytest.approx([v50(table) - v50(table.drop(200))] * 2, abs=1e-3)
    assert "Accept or reject it" in notes_of(tables, "warning")


def test_a_stuck_sensor_is_rejected_and_its_time_is_not_coverage(tmp_path):
    table = hourly()
    table.loc[1000:4999, "gust_ms"] = 31.0
    flags, maxima, _ = run(tmp_path, table)
    assert flags[flags.rule == "stuck"].n.item() == 3999
    assert (maxima.observed_ms[2020], maxima.line[2020]) == (31, 1002)  # it may have frozen on a storm's peak
    assert maxima.coverage[2020] == pytest.approx(1 - 4000 / 8784, abs=0.01)


def test_a_clipped_year_is_not_used(tmp_path):
    table = daily_gusts()
    table.loc[table.date.dt.year == 2003, "gust_ms"] = table.gust_ms.clip(upper=19.0)
    flags, maxima, _ = run(tmp_path, table)
    assert flags.rule.tolist() == ["clipped"]
    assert maxima.index[~maxima.used].tolist() == [2003]


@pytest.mark.parametrize(("factor", "action"), [(3.6, "rejected"), (1.944, "flagged"), (1 / 1.944, "flagged")])
def test_a_change_of_units(tmp_path, factor, action):
    table = daily_gusts(14)
    table.loc[table.date >= "2011", ["gust_ms", "mean_ms"]] *= factor
    flags, maxima, tables = run(tmp_path, table)
    change = flags[(flags.rule == "unit-change") & (flags.quantity == "gust")]
    assert (change.action.item(), change.time.item()) == (action, pd.Timestamp("2011"))
    assert maxima.used.sum() == (11 if action == "rejected" else 14)
    assert "Check which part has the stated units" in notes_of(tables, "warning")


def test_overlapping_files_agree_or_are_flagged(tmp_path):
    table = daily_gusts()
    whole = run(tmp_path, table)[1]
    second = table[2000:].sample(frac=1, random_state=0)
    tables = analyse(tmp_path, CATALOG, {"a.csv": table[:3000], "b.csv": second})
    assert tables.table("annual_maxima").gust_ms.tolist() == whole.gust_ms.tolist()
    assert tables.table("annual_maxima").coverage.tolist() == whole.coverage.tolist()
    assert tables.table("quality_flags").empty
    second.loc[2500, "gust_ms"] += 1
    flags = analyse(tmp_path, CATALOG, {"b.csv": second}).table("quality_flags")
    assert flags[["rule", "file"]].to_numpy().tolist() == [
        ["conflicting-duplicate", "a.csv"],
        ["conflicting-duplicate", "b.csv"],
    ]


def test_a_gust_that_its_own_report_denies_is_rejected(tmp_path):
    rows = [
        "STATION,DATE,WND,OC1,REM",
        '1,2020-03-01T01:52:00,"310,1,N,0150,1","0380,1",METAR KXXX 010152Z KT RMK PK WND 31045/0131',
        '1,2020-03-02T01:52:00,"310,1,N,0110,1","0309,1",METAR KXXX 020152Z 31022G60KT +TSRA',
        '1,2020-03-03T01:52:00,"310,1,N,0110,1","0350,3",',
    ]
    flags, maxima, _ = run(tmp_path, "\n".join(rows))
    assert flags[flags.action == "rejected"].set_index("rule").value_ms.to_dict() == {
        "against-remark": 38,
        "provider-flag": 35,
    }
    assert maxima.observed_ms[2020] == 30.9


def test_the_engineer_has_the_last_word(tmp_path):
    table = hourly(800)
    table.loc[100, ["gust_ms", "mean_ms"]] = 60, 2
    table.loc[9000, ["gust_ms", "mean_ms"]] = 33, 20
    reviews = (
        '[[station.review]]\naction = "accept"\nstart = 2020-01-05T04:00:00\nreason = "tornado"\n'
        '[[station.review]]\naction = "reject"\nstart = 2021-01-09\nend = 2021-01-10\nreason = "mast lowered"\n'
        '[[station.review]]\naction = "accept"\nyear = 2022\nreason = "the windy months are there"\n'
        '[[station.review]]\naction = "reject"\nyear = 1922\nreason = "a slip"\n'
    )
    flags, maxima, tables = run(tmp_path, table, reviews)
    assert maxima.observed_ms[2020] == 60
    assert maxima.observed_ms[2021] < 25
    assert maxima.used.all()
    assert flags[(flags.reason == "mast lowered") & (flags.quantity == "gust")].n.item() == 48
    assert "entry for 1922 matches no value" in notes_of(tables, "warning")


def test_a_table_of_maxima_loses_sentinels_and_zeros_but_keeps_their_rows(tmp_path):
    flags, maxima, _ = run(tmp_path, maxima_csv(20) + "2000,0\n2001,9999\n")
    assert flags.rule.tolist() == ["sentinel", "impossible"]
    assert maxima.gust_ms[[2000, 2001]].isna().all()
    assert maxima.used.sum() == 20
