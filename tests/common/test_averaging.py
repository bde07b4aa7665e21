from itertools import pairwise, permutations

import numpy as np
import pytest

from windclimate import InputError, convert
from windclimate.common.averaging import METHODS, esdu_gust_factor


@pytest.mark.parametrize(
    ("method", "short", "long", "ratio"),
    [
        ("durst", "3s", "1h", 1.52),
        ("durst", "1min", "1h", 1.25),
        ("cfe", "3s", "10min", 1 / 0.702),  # INIFED, eq. 28
        ("mackey", "3s", "1h", 1.430),
        ("mackey", "10 min", 3600, 1.108),
        ("simiu", 600, 3600, 1.10),
    ],
)
def test_published_ratios(method, short, long, ratio):
    assert convert(10, long, short, method=method) == pytest.approx(10 * ratio)


@pytest.mark.parametrize(
    ("intensity", "ten_minute", "hourly"),
    [(0.25, 1.66, 1.75), (0.20, 1.52, 1.60), (0.15, 1.38, 1.45), (0.10, 1.23, 1.30)],
)
def test_esdu_gives_the_factors_of_wmo_td_1555(intensity, ten_minute, hourly):
    assert esdu_gust_factor(3, 600, intensity) == pytest.approx(ten_minute, abs=0.006)
    assert esdu_gust_factor(3, 3600, intensity) == pytest.approx(hourly, abs=0.006)


@pytest.mark.parametrize("method", METHODS)
def test_a_longer_average_is_slower_and_round_trips_are_exact(method):
    speeds = [convert(30, 1, seconds, method=method) for seconds in np.geomspace(1, 3600, 400).clip(1, 3600)]
    assert all(longer < shorter for shorter, longer in pairwise(speeds))
    for a, b in permutations((1, 3, 47, 600, 2000, 3600), 2):
        assert convert(convert(30, a, b, method=method), b, a, method=method) == pytest.approx(30, rel=1e-14)


def test_units():
    assert convert(36, 3, 3, units="km/h") == pytest.approx(10)
    assert convert(100, 3, 3, units="knots") == pytest.approx(51.4444, abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((30, "0.5s", "1h"), {}, "1 s to 1 h"),
        ((30, "3s", "2h"), {}, "1 s to 1 h"),
        ((30, "3 weeks", "1h"), {}, "3s, 10min or 1h"),
        ((-1, 3, 600), {}, "zero or more"),
        ((float("nan"), 3, 600), {}, "finite"),
        ((30, 3, 600), {"method": "dirst"}, "Did you mean 'durst'"),
        ((30, 3, 600), {"units": "beaufort"}, "km/h"),
    ],
)
def test_refusals(arguments, options, message):
    with pytest.raises(InputError, match=message):
        convert(*arguments, **options)
