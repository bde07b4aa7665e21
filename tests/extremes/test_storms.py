import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from support import analyse, daily_gusts
from windclimate.extremes.mixed import fit_mixed, part_from_maxima, part_from_storms
from windclimate.extremes.peaks import Storms, fit_peaks
from windclimate.stations.maxima.storms import independent_peaks

PERIODS = np.array([50.0])
CATALOG = '[[source]]\nid = "s"\nfiles = ["a.csv"]\n[[station]]\nid = "a"\n'


def poisson_storms(rng, years, rate=20, floor=15, scale=2.5):
    return Storms(np.sort(floor + rng.exponential(scale, rng.poisson(rate * years)))[::-1], years)


def test_storms_are_four_days_apart():
    days = np.array([0, 1, 3.9, 4, 9, 12, 30])
    speeds = np.array([30, 29, 28, 20, 21, 25, np.nan])
    assert independent_peaks((days * 86400).astype(int), speeds, 4 * 86400, 10).tolist() == [30, 25, 20]


def test_peaks_over_a_threshold_against_scipy():
    storms = poisson_storms(np.random.default_rng(0), 20)
    fit, peaks = fit_peaks("gpd-pot", storms, 19.0, PERIODS), storms.above(19)
    shape, _, scale = stats.genpareto.fit(peaks, floc=19)
    assert fit.law[2] == pytest.approx(shape, abs=1e-3)
    assert fit.curve.speed_ms == pytest.approx(
        stats.genpareto.isf(-np.log(0.98) * 20 / len(peaks), shape, 19, scale), rel=1e-3
    )


@pytest.mark.parametrize("model", ["gpd-pot", "ximis"])
def test_intervals_with_the_automatic_threshold(model):
    rng, truth = np.random.default_rng(1), 15 + 2.5 * np.log(20 / -np.log(0.98))
    fits = [fit_peaks(model, poisson_storms(rng, 15), None, PERIODS) for _ in range(200)]
    speed, lower, upper = np.transpose([fit.curve.level(50) for fit in fits])
    assert np.median(speed) == pytest.approx(truth, rel=0.05)  # a fitted shape runs a little low
    assert 0.9 <= np.mean((lower <= truth) & (truth <= upper)) <= 0.99


def test_the_rate_counts_observed_time_only(tmp_path):
    def v50(table):
        levels = analyse(tmp_path, CATALOG + "threshold_ms = 21\n", {"a.csv": table}).table("return_levels")
        return levels.query("model == 'ximis' and return_period_yr == 50").speed_ms.item()

    table = daily_gusts(12)
    later = table.date.where(table.date < "2006", table.date + pd.DateOffset(years=40))
    assert v50(table.assign(date=later)) == pytest.approx(v50(table), rel=1e-4)


def test_mixed_laws_multiply():
    rng = np.random.default_rng(2)

    truth = optimize.brentq(lambda v: 20 * np.exp((15 - v) / 2.5) + 4 * np.exp((12 - v) / 4) + np.log(0.98), 20, 80)
    held = 0
    for _ in range(300):
        parts = {
            "a": part_from_storms("a", poisson_storms(rng, 20)),
            "b": part_from_storms("b", poisson_storms(rng, 20, 4, 12, 4)),
        }
        speed, lower, upper = fit_mixed(parts, PERIODS, 40).curve.level(PERIODS[0])
        held += lower < truth < upper
    assert 0.91 < held / 300 < 0.99
    assert np.prod([stats.gumbel_r.cdf(speed, *part.law[:2]) for part in parts.values()]) == pytest.approx(0.98)


def test_labelled_maxima_give_back_the_law_of_a_kind_that_seldom_wins():
    rng = np.random.default_rng(3)
    common, rare = rng.gumbel(25, 2, 1500), rng.gumbel(12, 8, 1500)
    assert part_from_maxima("rare", np.maximum(common, rare), rare > common).law[:2] == pytest.approx([12, 8], abs=1.2)


def test_thunder_days_make_a_mixed_climate_that_is_selected(tmp_path):
    rng, table = np.random.default_rng(4), daily_gusts(25)
    thunder = rng.random(len(table)) < 0.002
    knots = np.where(thunder, 25 + rng.exponential(13, len(table)), table.gust_ms * 1.9).round()
    gsod = pd.DataFrame(
        {"STATION": "a", "DATE": table.date, "MXSPD": (knots / 2).round(1), "GUST": knots, "FRSHTT": 10 * thunder}
    )
    tables = analyse(tmp_path, CATALOG, {"a.csv": gsod})
    assert set(tables.table("storm_kinds").kind) == {"thunderstorm", "other"}
    v200 = tables.table("return_levels").query("return_period_yr == 200").set_index("model").speed_ms
    assert v200["mixed"] > 1.05 * v200["gumbel-lmom"]
    assert tables.table("fits").query("selected").model.item() == "mixed"


def test_directional_factors_and_the_catalogs_choice(tmp_path):
    table = daily_gusts(30)
    table.loc[table.direction.between(75, 104), ["gust_ms", "mean_ms"]] *= 0.5
    tables = analyse(tmp_path, CATALOG + 'model = "gpd-pot"\n', {"a.csv": table})
    factors = tables.table("direction_factors").set_index("sector_deg").factor
    assert factors[90] / factors.drop(90).mean() == pytest.approx(0.5, abs=0.06)
    assert factors.max() <= 1
    assert set(tables.table("design_speeds").model) == {"gpd-pot"}


def test_the_catalog_labels_years_of_a_table_of_maxima(tmp_path):
    hurricanes = {1985: 40, 1990: 55, 1994: 38, 2001: 62, 2004: 45, 2008: 36}
    speeds = dict(zip(range(1980, 2020), np.random.default_rng(5).gumbel(22, 2, 40), strict=True)) | hurricanes
    events = "".join(f'[[station.event]]\nyear = {year}\nkind = "hurricane"\n' for year in hurricanes)
    tables = analyse(tmp_path, CATALOG + events, {"a.csv": pd.DataFrame(speeds.items(), columns=["year", "gust_ms"])})
    assert tables.table("storm_kinds").set_index("kind").n.to_dict() == {"hurricane": 6, "other": 34}
    assert set(tables.table("design_speeds").model) == {"mixed"}
