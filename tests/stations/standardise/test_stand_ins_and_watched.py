"""The rules of docs/methods.md, on a few hourly rows whose answers follow from its text."""

import numpy as np
import pytest

from windclimate.catalog.model import Analysis, Source, Station
from windclimate.records.record import SENTINEL, Record, observations
from windclimate.records.series import Origin, Series
from windclimate.stations.quality.control import check
from windclimate.stations.standardise.reference import reference_speeds

BLANK = np.nan


def reference_of(gust_ms, mean_ms, sparse, hours=None):
    hours = np.arange(len(gust_ms)) if hours is None else np.array(hours)
    time = np.datetime64("2020-01-01T00") + hours
    data = observations(time, hours, gust_ms=np.array(gust_ms), mean_ms=np.array(mean_ms))
    data["gust_code"][data["gust_ms"] == 999.9] = SENTINEL
    station = Station(id="a")
    origin = Origin(Record(station, "series", data, sparse_gusts=sparse), "a.csv", Source(id="s", files=["a.csv"]))
    return reference_speeds(check(Series.join([origin]), []), station, Analysis())


@pytest.mark.parametrize(
    ("gust_ms", "mean_ms", "sparse", "rows"),
    [
        pytest.param([BLANK, BLANK], [5, 6], False, [0, 1], id="no gusts at all"),
        pytest.param([999.9, 999.9], [5, 6], False, [0, 1], id="only codes for missing gusts"),
        pytest.param([15, BLANK, BLANK], [10, 9.8, 9.9], False, [2], id="an hour's mean times Durst's 1.52"),
        pytest.param([15, 0], [10, 13], False, [1], id="a zero for a blank"),
        pytest.param([15, BLANK, BLANK, BLANK], [10, 13, 13, 13], False, [], id="frozen means"),
        pytest.param([15, 200], [10, 13], False, [], id="a rejected gust"),
        pytest.param([15, BLANK, BLANK], [10, 5, 10.4], True, [], id="sparse means that give lower gusts"),
        pytest.param([15, BLANK, BLANK], [10, 5, 10.6], True, [2], id="a 10 min mean times Durst's 1.43"),
        pytest.param([15, BLANK, BLANK], [10, 5, 16], True, [1, 2], id="a sparse mean above it"),
    ],
)
def test_which_means_stand_in(gust_ms, mean_ms, sparse, rows):
    assert np.flatnonzero(reference_of(gust_ms, mean_ms, sparse).from_mean).tolist() == rows


@pytest.mark.parametrize(("sparse", "watched"), [(False, [True, False, False]), (True, [True, True, False])])
def test_a_mean_alone_is_watched_only_in_a_sparse_record_and_a_gust_below_its_mean_never(sparse, watched):
    assert reference_of([15, BLANK, 2], [10, 5, 6], sparse).watched.tolist() == watched


@pytest.mark.parametrize(("second_mean_ms", "watched"), [(11, False), (5, True)])
def test_two_strong_means_in_a_month_without_gusts_are_an_outage(second_mean_ms, watched):
    reference = reference_of([15, 18, BLANK, BLANK], [10, 10, 12, second_mean_ms], True, hours=[0, 1, 800, 801])
    assert reference.watched.tolist() == [True, True, watched, watched]
