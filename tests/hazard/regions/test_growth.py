import numpy as np
import pytest
from scipy import stats

from windclimate.hazard.regions.growth import growth


def test_the_logistic_growth_curve_against_scipy():
    law = stats.fisk(5, scale=1)  # L-CV and L-skewness are both 1 / 5
    assert growth("logistic", np.array(0.2), np.array(0.2), np.array([50.0])) == pytest.approx(
        law.isf(0.02) / law.mean()
    )
