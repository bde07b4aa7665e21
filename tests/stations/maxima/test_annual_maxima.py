import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import analyse, daily_gusts, notes_of
from windclimate.common.arrays import sector_of
from windclimate.stations.maxima.homogeneity import homogeneity_warnings, mann_kendall, pettitt

CATALOG = '[[source]]\nid = "s"\nfiles = ["a.csv"]\n'


def maxima_of(folder, table, catalog=CATALOG):
    return analyse(folder, catalog, {"a.csv": table}).table("annual_maxima").set_index("year")


def test_new_year_splits_a_storm_and_a_season_start_keeps_it_whole(tmp_path):
    table = "time,gust_ms\n2019-12-31 22:00,20\n2019-12-31 23:00,30\n2020-01-01 03:00,28\n"
    assert maxima_of(tmp_path, table).gust_ms.to_dict() == {2019: 30, 2020: 28}
    assert maxima_of(tmp_path, table, "[analysis]\nseason_start_month = 7\n" + CATALOG).gust_ms.to_dict() == {2019: 30}


def test_missing_the_windy_season_costs_more_than_missing_a_calm_one(tmp_path):
    table = daily_gusts(20)
    month, year = table.date.dt.month, table.date.dt.year
    table.loc[month.isin([1, 2]), ["gust_ms", "mean_ms"]] *= 1.5
    gaps = ((year == 2003) & month.isin([1, 2])) | ((year == 2005) & month.isin([6, 7, 8])) | (year == 2009)
    maxima = maxima_of(tmp_path, table[~gaps])
    assert maxima.index[~maxima.used].tolist() == [2003, 2009]
    assert maxima.coverage[2003] < 0.5 < 0.85 < maxima.coverage[2005]
    assert np.isnan(maxima.gust_ms[2009])
    assert maxima.coverage[2010] == 1


def test_a_record_of_means_gives_gusts_by_conversion_and_says_so(tmp_path):
    time = pd.date_range("2020", "2021", freq="h", inclusive="left")
    table = pd.DataFrame({"time": time, "mean_ms": np.random.default_rng(0).uniform(1, 9, len(time)) ** 1.2})
    tables = analyse(tmp_path, CATALOG + "mean_s = 3600\n", {"a.csv": table})
    (row,) = tables.table("annual_maxima").itertuples()
    assert (row.measured, row.gust_ms) == ("mean", pytest.approx(1.52 * table.mean_ms.max()))
    assert "converted from means" in notes_of(tables, "warning")


def test_daily_means_give_no_gusts(tmp_path):
    tables = analyse(tmp_path, CATALOG + "mean_s = 600\n", {"a.csv": daily_gusts().assign(gust_ms=np.nan)})
    assert tables.table("stations").status.item() == "no-wind"


def test_calms_are_not_north_wind_and_355_shares_a_sector_with_5(tmp_path):
    assert sector_of(np.array([355, 5, 360, 15, 344.9, np.nan]), 12).tolist() == [0, 0, 0, 1, 11, -1]
    table = "date,gust_ms,mean_ms,dir\n2020-01-01,0,0,0\n2020-01-02,8,4,355\n2020-01-03,8,4,5\n2020-01-04,8,4,SO\n"
    rose = analyse(tmp_path, CATALOG, {"a.csv": table}).table("wind_roses").query("share > 0")
    assert rose.fillna(-1).set_index("sector_deg").share.to_dict() == {-1: 0.25, 360: 0.5, 240: 0.25}


def test_breaks_and_trends():
    years, steady = np.arange(1980, 2020), np.random.default_rng(2).gumbel(25, 2, 40).round()
    assert homogeneity_warnings(years, steady) == []
    assert "from 2000 they differ" in homogeneity_warnings(years, steady + 9 * (years >= 2000))[0].text
    assert pettitt(np.arange(10.0)) == (5, pytest.approx(2 * np.exp(-6 * 25**2 / 1100)))
    rising = steady + np.arange(40) // 8
    expected = stats.theilslopes(rising, years).slope, stats.kendalltau(years, rising).pvalue
    assert mann_kendall(years, rising) == pytest.approx(expected)
