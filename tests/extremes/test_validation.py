"""The estimators against other people's, and their intervals against simulated truth."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windclimate
from simulation import PERIODS, coverage
from support import DATA, DE_DAILY, NL_ANNUAL, analyse, needs_data
from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.extremes.laws import return_level
from windclimate.extremes.selection import DEFAULT_MODEL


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


def test_return_period_and_service_life():
    fit = windclimate.fit(np.random.default_rng(0).gumbel(25, 3, 40), "gev-ml")
    chance = stats.genextreme.sf(38, -fit.shape_xi, fit.location_ms, fit.scale_ms)
    assert fit.return_period(38) == pytest.approx(1 / chance)
    assert fit.exceedance_probability(38, 50) == pytest.approx(1 - (1 - chance) ** 50)
