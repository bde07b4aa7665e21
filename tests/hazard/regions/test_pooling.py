import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import ndtr

from support import analyse, notes_of
from windclimate.hazard.regions.pooling import pool
from windclimate.hazard.regions.ratios import discordancy, station_ratios

V50 = np.array([50.0])


def region(rng, stations=8, years=30, shared=0.0, shape=0.0):
    normal = np.sqrt(shared) * rng.normal(size=(years, 1)) + np.sqrt(1 - shared) * rng.normal(size=(years, stations))
    return stats.genextreme.ppf(ndtr(normal), -shape, 25, 3)


def test_the_tests_tell_a_sound_region_from_a_mixed_or_heavy_one():
    rng = np.random.default_rng(0)
    pools = [pool(region(rng), str(trial)) for trial in range(60)]
    assert abs(np.mean([pooled.heterogeneity for pooled in pools])) < 0.4
    assert sum(pooled.law == "gumbel" for pooled in pools) >= 48
    mixed = region(rng, 12)
    mixed[:, 0] = 25 + (mixed[:, 0] - 25) * 3
    assert pool(mixed, "x").heterogeneity > 2
    assert discordancy(station_ratios(mixed)).discordant.tolist() == [True] + [False] * 11
    assert pool(region(rng, 15, 50, shape=0.2), "x").law != "gumbel"


@pytest.mark.slow
def test_intervals_hold_when_one_storm_hits_many_stations():
    rng, truth = np.random.default_rng(1), stats.gumbel_r.isf(0.02, 25, 3)
    curves = [pool(region(rng, shared=0.6), str(trial)).curve(0, V50) for trial in range(200)]
    _, lower, upper = np.transpose([curve.level(50) for curve in curves])
    assert 0.89 <= np.mean((lower <= truth) & (truth <= upper)) <= 0.99


def test_a_region_gets_the_regional_model_and_a_station_may_ask_for_it(tmp_path):
    maxima = pd.DataFrame(region(np.random.default_rng(2), 6) * [1, 1, 1, 1, 1, 1.3], columns=list("abcdef"))
    maxima["a"] = 25 + (maxima.a - 25) * 3
    files = {
        "m.csv": maxima.assign(year=range(1990, 2020)),
        "list.csv": "id,region\n" + "".join(f"{s},r\n" for s in "abcdef"),
    }
    catalog = (
        '[[source]]\nid = "s"\nfiles = ["m.csv"]\nstations = "list.csv"\n'
        'units = "m/s"\n[[station]]\nid = "b"\nmodel = "regional"\n'
    )
    tables = analyse(tmp_path, catalog, files)
    speeds = tables.table("design_speeds").query("return_period_yr == 50 and averaging_s == 3").set_index("site_id")
    assert speeds.model[["r", "b", "c"]].tolist() == ["regional", "regional", "gumbel-lmom"]
    assert "the windiest, f," in speeds.basis["r"]
    assert speeds.speed_ms["r"] / speeds.speed_ms["b"] == pytest.approx(maxima.f.mean() / maxima.b.mean(), rel=0.04)
    assert tables.table("fits").query("selected").station_id.tolist().count("b") == 1
    assert "The region is heterogeneous" in notes_of(tables, "warning")
