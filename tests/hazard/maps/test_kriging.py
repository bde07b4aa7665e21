import numpy as np
import pytest

from windclimate.common.geography.sphere import position_km
from windclimate.hazard.maps.kriging import Covariance, Kriging


def test_a_noisy_station_weighs_less_and_leave_one_out_equals_leaving_out():
    position, ones = position_km(np.zeros(4), np.array([-1.0, 1, 3, 4])), np.ones((4, 1))
    values, noise, covariance = np.array([10.0, 20, 15, 12]), np.array([0.1, 5, 1, 1]), Covariance(200, 4, 0.5)
    kriging = Kriging(position, values, noise, ones, covariance)
    weights = kriging.weights(position_km(np.zeros(1), np.zeros(1)), ones[:1])[0]
    assert weights[0] > 2 * weights[1]
    assert weights.sum() == pytest.approx(1)
    without = Kriging(position[1:], values[1:], noise[1:], ones[1:], covariance).predict(position[:1], ones[:1])
    left_out = kriging.leave_one_out()
    assert left_out.value[0] == pytest.approx(without.value[0])
    assert left_out.variance[0] == pytest.approx(without.variance[0])
