"""The estimators against other people's, and their intervals against simulated truth."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windclimate
from simulation import PERIODS, coverage
from support import DATA, DE_DAILY, NL_ANNUAL, analyse, needs_data
from windclimate.extremes import blue
from windclimate.extremes.annual import ANNUAL_MODELS, fit_annual
from windclimate.extremes.laws import return_level
from windclimate.extremes.selection import DEFAULT_MODEL, select


def test_liebleins_weights():
    assert blue.weights(10)[:, [0, -1]].ravel() == pytest.approx([0.222867, 0.028929, -0.347830, 0.077940], abs=1e-6)
    assert blue.weights(2).ravel() == pytest.approx([0.916373, 0.083627, -0.721348, 0.721348], abs=1e-6)


@pytest.mark.parametrize("n", [17, 60, 130])
def test_blue_is_unbiased_and_beats_lmoments_at_any_length(n):
    samples = np.random.default_rng(n).gumbel(size=(8000, n))
    fits = blue.by_blue(samples)
    assert fits.mean(axis=0) == pytest.approx([0, 1, 0], abs=0.008)
    assert fits[:, 1].std() < ANNUAL_MODELS["gumbel-lmom"].estimate(samples)[:, 1].std()


@needs_data
def test_textbook_series_against_evd_and_lmoments3():
    maxwind, wind = (pd.read_csv(DATA / "textbook" / name) for name in ("lmomRFA_Maxwind.csv", "ismev_wind.csv"))
    series = {site.split(") ")[1]: rows.speed for site, rows in maxwind.groupby("site")} | dict(wind.items())
    expected = pd.read_csv(Path(__file__).with_name("textbook_fits.csv"), comment="#")
    assert len(expected) == 14 * 4
    for site, model, *law in expected.itertuples(index=False):
        found = ANNUAL_MODELS[model].estimate(series[site].to_numpy(float)[None])[0]
        assert found == pytest.approx(law, rel=1e-3, abs=1e-4), (site, model)


@needs_data
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("catalog", [NL_ANNUAL, DE_DAILY], ids=["Dutch", "German"])
def test_the_gev_likelihood_is_never_worse_than_scipys(tmp_path, catalog):
    tables = analyse(tmp_path, catalog)
    maxima = tables.table("annual_maxima").query("used").groupby("station_id").gust_ms
    fits = tables.table("fits").query("model == 'gev-ml'").dropna(subset="shape_xi")
    assert len(fits) > 30
    wild = 0
    for fit in fits.itertuples():
        sample = maxima.get_group(fit.station_id)
        ours = stats.genextreme.nnlf((-fit.shape_xi, fit.location_ms, fit.scale_ms), sample)
        theirs = stats.genextreme.fit(sample)
        # Past a shape of 1 SciPy has run off to a spike on the lowest value, where the likelihood has no maximum.
        wild += abs(theirs[0]) > 1
        assert abs(theirs[0]) > 1 or ours <= stats.genextreme.nnlf(theirs, sample) + 1e-6, fit.station_id
    print(f"SciPy ran wild at {wild} of {len(fits)} stations")
    assert wild < len(fits) / 5


@pytest.mark.parametrize("model", [name for name in ANNUAL_MODELS if name.startswith("gumbel")])
def test_gumbel_intervals_hold_95_percent(model):
    assert coverage(model, 10, 0, 600) == pytest.approx([0.95, 0.95], abs=0.025)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [-0.2, 0, 0.2])
@pytest.mark.parametrize("model", ["gev-ml", "gev-lmom", "gev-penalised"])
def test_gev_intervals_hold_90_percent(model, shape):
    assert coverage(model, 20, shape, 2000).min() >= 0.9


def test_short_rounded_records_never_go_wild():
    rng, truth = np.random.default_rng(0), stats.gumbel_r.isf(1 / 200, 45, 7)
    for years in range(10, 16):
        knots = rng.gumbel(45, 7, (1700, years)).round()
        assert return_level(ANNUAL_MODELS[DEFAULT_MODEL].estimate(knots), PERIODS)[:, 1].max() < 2 * truth


def test_a_wild_fit_says_why_and_is_never_selected():
    sample = np.array([20.0] * 6 + [20.5] * 4 + [21, 22, 23, 26, 31, 45])
    fits = {name: fit_annual(name, sample, PERIODS) for name in ("gev-ml", DEFAULT_MODEL)}
    assert (fits["gev-ml"].status, "shape" in fits["gev-ml"].reason) == ("implausible", True)
    assert select(fits, "gev-ml")[0].model == DEFAULT_MODEL
    assert abs(windclimate.fit(sample, "gev-penalised").shape_xi) < 0.35


@pytest.mark.parametrize("step", [0.001, 0.514, 1.0])
def test_p_values_hold_their_level_under_rounding_and_see_a_misfit(step):
    rng = np.random.default_rng(5)

    def rejected(samples):
        return np.mean(
            [
                fit_annual("gumbel-lmom", (row / step).round() * step, PERIODS, test=True).p_value <= 0.05
                for row in samples
            ]
        )

    assert 0.01 <= rejected(rng.gumbel(25, 2.5, (300, 40))) <= 0.085
    assert rejected(np.hstack([rng.normal(20, 1.5, (30, 20)), rng.normal(32, 1.5, (30, 20))])) > 0.9


def test_return_period_and_service_life():
    fit = windclimate.fit(np.random.default_rng(0).gumbel(25, 3, 40), "gev-ml")
    chance = stats.genextreme.sf(38, -fit.shape_xi, fit.location_ms, fit.scale_ms)
    assert fit.return_period(38) == pytest.approx(1 / chance)
    assert fit.exceedance_probability(38, 50) == pytest.approx(1 - (1 - chance) ** 50)
