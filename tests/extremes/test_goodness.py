import numpy as np
import pytest

from simulation import PERIODS
from windclimate.extremes.annual import fit_annual


@pytest.mark.parametrize("step", [0.001, 0.514, 1.0])
def test_p_values_hold_their_level_under_rounding_and_see_a_misfit(step):
    rng = np.random.default_rng(5)

    def rejected(samples):
        return np.mean(
            [
                fit_annual("gumbel-lmom", (row / step).round() * step, PERIODS, with_p_value=True).p_value <= 0.05
                for row in samples
            ]
        )

    assert 0.01 <= rejected(rng.gumbel(25, 2.5, (300, 40))) <= 0.085
    assert rejected(np.hstack([rng.normal(20, 1.5, (30, 20)), rng.normal(32, 1.5, (30, 20))])) > 0.9
