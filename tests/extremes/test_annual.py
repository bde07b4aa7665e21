import numpy as np
import pytest
from scipy import optimize, stats

import windclimate
from support import tacubaya_kmh
from windclimate.extremes.annual import ANNUAL_MODELS

TACUBAYA = tacubaya_kmh() / 3.6


def test_the_thesis_fit_comes_out():
    """Arce León (1985), table T.2.1."""
    fit = windclimate.fit(TACUBAYA, "frechet-grouped")
    assert fit.location_ms * 3.6 == pytest.approx(60.14826, abs=1e-5)
    assert 1 / fit.shape_xi == pytest.approx(7.484366, abs=1e-6)
    assert (fit.return_levels.speed_ms * 3.6).tolist() == pytest.approx([81.247, 101.307, 122.046], abs=1e-3)


@pytest.mark.parametrize(
    ("model", "location", "scale", "shape"),
    [
        ("gumbel-ml", 62.45844, 7.32610, 0),  # R evd 2.3-6.1
        ("gev-ml", 61.5472, 6.4637, 0.24586),  # R evd
        ("gumbel-lmom", 62.27087, 8.18651, 0),  # lmoments3
        ("gev-lmom", 61.87018, 7.27567, 0.11492),  # lmoments3
        ("gumbel-gringorten", 62.36588, 8.17974, 0),
        ("gumbel-moments", 62.35886, 8.03400, 0),
        ("frechet-ls", 61.8568, 61.8568 / 7.86818, 1 / 7.86818),
    ],
)
def test_tacubaya_against_independent_fits(model, location, scale, shape):
    fit = windclimate.fit(TACUBAYA, model)
    assert (fit.n, fit.status) == (40, "ok")
    assert [fit.location_ms * 3.6, fit.scale_ms * 3.6, fit.shape_xi] == pytest.approx(
        [location, scale, shape], rel=1e-4
    )
    levels = fit.return_levels
    assert levels.speed_ms.tolist() == pytest.approx(
        stats.genextreme.isf([0.1, 0.02, 0.005], -shape, location, scale) / 3.6, rel=1e-4
    )
    assert ((levels.lower_ms < levels.speed_ms) & (levels.speed_ms < levels.upper_ms)).all()


@pytest.mark.parametrize("sample", [TACUBAYA, stats.genextreme.rvs(0.2, 25, 3, 25, random_state=4)])
def test_profile_bounds_are_where_scipys_likelihood_falls_by_1_92(sample):
    fit = windclimate.fit(sample, "gev-ml", [50])
    best = stats.genextreme.nnlf((-fit.shape_xi, fit.location_ms, fit.scale_ms), sample)
    for bound in fit.return_levels.loc[0, ["lower_ms", "upper_ms"]]:

        def cost(point, bound=bound):
            scale = (bound - point[1]) / stats.genextreme.isf(0.02, -point[0])
            return min(stats.genextreme.nnlf((-point[0], point[1], scale), sample), 1e9)

        starts = [(xi, fit.location_ms) for xi in (-0.3, 0.05, 0.5)]
        least = min(optimize.minimize(cost, start, method="Nelder-Mead").fun for start in starts)
        assert least - best == pytest.approx(1.9207, abs=0.01)


@pytest.mark.parametrize("name", ANNUAL_MODELS)
def test_a_batch_equals_its_samples_one_by_one(name):
    samples = np.random.default_rng(1).gumbel(25, 3, (6, 30))
    estimate = ANNUAL_MODELS[name].estimate
    assert estimate(samples) == pytest.approx(np.vstack([estimate(row[None]) for row in samples]), rel=1e-6, abs=1e-8)


def test_a_result_depends_on_neither_order_nor_global_seed():
    state = np.random.get_state()[1].copy()  # noqa: NPY002
    first = windclimate.fit(TACUBAYA, "gumbel-ml").return_levels
    assert first.equals(windclimate.fit([*TACUBAYA[::-1], np.nan], "gumbel-ml").return_levels)
    assert (np.random.get_state()[1] == state).all()  # noqa: NPY002


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((TACUBAYA[:4],), "needs 10 years and the record has 4"),
        ((TACUBAYA[:12], "gev-ml"), "gev-ml needs 15 years"),
        (([20.0] * 30,), "constant"),
        (([*TACUBAYA, -999],), "above zero"),
        ((TACUBAYA, "gumble-ml"), "Did you mean 'gumbel-ml'"),
        ((TACUBAYA, "gumbel-ml", [1]), "more than 1 year"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(windclimate.InputError, match=message):
        windclimate.fit(*arguments)
