import numpy as np
import pytest

from windclimate.extremes import blue
from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.extremes.laws import parameters


def test_liebleins_weights():
    assert blue.weights(10)[:, [0, -1]].ravel() == pytest.approx([0.222867, 0.028929, -0.347830, 0.077940], abs=1e-6)
    assert blue.weights(2).ravel() == pytest.approx([0.916373, 0.083627, -0.721348, 0.721348], abs=1e-6)


@pytest.mark.parametrize("n", [17, 60, 130])
def test_blue_is_unbiased_and_beats_lmoments_at_any_length(n):
    samples = np.random.default_rng(n).gumbel(size=(8000, n))
    fits = blue.by_blue(samples)
    assert fits.mean(axis=0) == pytest.approx([0, 1, 0], abs=0.008)
    lmoment_fits = ANNUAL_MODELS["gumbel-lmom"].estimate(samples)
    assert parameters(fits).scale.std() < parameters(lmoment_fits).scale.std()
