"""The gust curve that a tower lends. Expected values are worked out from the made-up factors."""

import pytest

from windclimate.towers.exposure import gust_curve
from windclimate.towers.turbulence import GustFactor, Level


def sampled(height_m, mean_s, factors):
    return [GustFactor(Level(height_m, None), gust_s, mean_s, 1, factor, factor) for gust_s, factor in factors.items()]


def test_the_curve_is_of_the_longest_interval_nearest_10_m_and_never_rises():
    factors = [
        *sampled(10, 600, {3: 1.3}),
        *sampled(8, 3600, {3: 1.6, 60: 1.2, 120: 1.3}),
        *sampled(12, 3600, {3: 1.4, 60: 1.2, 120: 1.2}),
        *sampled(40, 3600, {3: 1.1}),
    ]
    assert gust_curve(factors) == pytest.approx({3: 1.5, 60: 1.2, 120: 1.2, 3600: 1})


def test_a_sensor_of_unknown_height_stands_for_10_m():
    assert gust_curve(sampled(11, 600, {3: 1.3}) + sampled(None, 600, {3: 1.5})) == {3: 1.5, 600: 1}


def test_a_loggers_peaks_a_short_record_and_slow_samples_give_no_curve():
    assert gust_curve([GustFactor(Level(10, "a"), 3, 600, 1, 1.5)]) == {}
    assert gust_curve(sampled(10, 120, {3: 1.3})) == {}
    assert gust_curve(sampled(10, 600, {10: 1.3})) == {}
