import numpy as np
import pytest
from scipy import stats

from windclimate.hazard.regions.kappa import KappaShapes, kappa_lmoments, kappa_quantile, kappa_shapes


def test_kappa_against_scipy_and_known_ratios():
    assert kappa_quantile(np.array([0.1, 0.9]), KappaShapes(0.1, 0.3)) == pytest.approx(
        stats.kappa4.ppf([0.1, 0.9], 0.3, -0.1)
    )
    assert kappa_lmoments(KappaShapes(0, 0)) == pytest.approx([0.57722, 0.69315, 0.16993, 0.15037], abs=1e-5)  # Gumbel
    assert kappa_shapes(1 / 3, 1 / 6) == pytest.approx((0, 1), abs=1e-3)  # exponential
