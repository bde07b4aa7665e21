"""The fast samples that no wind made: frozen readings and spikes. The rules are the product's own.

`wind_ms` has one row of speeds, or two rows of horizontal components.
"""

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints, runs
from windclimate.records.record import HIGHEST_POSSIBLE_MS

_FROZEN_US = 60_000_000  # no wind is steady for a minute
_CALM_MS = 2.0  # below it a cup may well stand still
_COARSE_MS = 0.2  # a steady wind may stay within so large a step of rounding

_MEDIAN_STRIDE = 7  # every seventh sample gives a stretch's median and spread well enough, and sooner
_STD_PER_MAD = 1.4826  # a normal law's standard deviation over its median absolute deviation
_SPIKE_FROM_MEDIAN = 6.0  # robust standard deviations of the stretch
_SPIKE_FROM_NEIGHBOURS = 4.0  # the same
_SPIKE_NEIGHBOURS = 3  # samples on each side
_LEAST_SPIKE_MS = 2.0  # a smaller jump is believed, however steady the wind
_LEAST_BURST_MS = 20.0  # no wind rises by so much, and falls again, within the time below
_BURST_S = 2.0


def is_frozen(time_us: Ints, wind_ms: Floats) -> Bools:
    """A minute or more of one reading, judged by the first row.

    It is believed if the wind slid into it and out of it, and it is either a calm or the work of coarse rounding.
    """
    reading_ms = wind_ms[0]
    starts, ends = runs(reading_ms)
    steps_ms = np.abs(np.diff(reading_ms[starts]))
    is_coarse = len(steps_ms) > 0 and np.fmin.reduce(steps_ms) > _COARSE_MS
    is_long = time_us[ends - 1] - time_us[starts] >= _FROZEN_US
    frozen = np.zeros(len(time_us), bool)
    for start, end in zip(starts[is_long], ends[is_long], strict=True):
        with_neighbours_ms = reading_ms[max(start - 1, 0) : end + 1]
        jumps = np.ptp(with_neighbours_ms) > _CALM_MS
        is_windy = abs(reading_ms[start]) > _CALM_MS
        frozen[start:end] = jumps or (is_windy and not is_coarse)
    return frozen


def is_spike(wind_ms: Floats, step_us: float) -> Bools:
    """The samples of one stretch that are impossible, or that are a lone spike or a burst in any row.

    Only outliers from the stretch's median are looked at closely. A real gust is one too, but its neighbours share it.
    """
    spike = _is_impossible(wind_ms)
    for series_ms in wind_ms:
        thinned_ms = series_ms[::_MEDIAN_STRIDE]
        median_ms = np.median(thinned_ms)
        std_ms = _STD_PER_MAD * np.median(np.abs(thinned_ms - median_ms))
        outliers = np.flatnonzero(np.abs(series_ms - median_ms) > _SPIKE_FROM_MEDIAN * std_ms)
        spike[_lone_spikes(series_ms, outliers, std_ms)] = True
        spike[_bursts(series_ms, outliers, median_ms, step_us)] = True
    return spike


def _is_impossible(wind_ms: Floats) -> Bools:
    """Beyond the fastest gust on record; or a speed, unlike a component, below zero."""
    impossible = (np.abs(wind_ms) > HIGHEST_POSSIBLE_MS["gust"]).any(axis=0)
    if len(wind_ms) == 1:
        impossible |= wind_ms[0] < 0
    return np.asarray(impossible)


def _lone_spikes(series_ms: Floats, outliers: Ints, std_ms: float) -> Ints:
    """The outliers that stand far from their nearest neighbours too."""
    least_jump_ms = max(_SPIKE_FROM_NEIGHBOURS * std_ms, _LEAST_SPIKE_MS)
    return outliers[_jump_ms(series_ms, outliers, _SPIKE_NEIGHBOURS) > least_jump_ms]


def _bursts(series_ms: Floats, outliers: Ints, median_ms: float, step_us: float) -> Ints:
    """The outliers that stand very far from the seconds around them, even if several come in a row."""
    large = outliers[np.abs(series_ms[outliers] - median_ms) > _LEAST_BURST_MS]
    neighbours = round(_BURST_S * 1e6 / step_us)
    return large[_jump_ms(series_ms, large, neighbours) > _LEAST_BURST_MS]


def _jump_ms(series_ms: Floats, indices: Ints, neighbours: int) -> Floats:
    """How far each of some samples is from the median of itself and so many neighbours on each side."""
    windows = np.clip(indices[:, None] + np.arange(-neighbours, neighbours + 1), 0, len(series_ms) - 1)
    return np.asarray(np.abs(series_ms[indices] - np.median(series_ms[windows], axis=1)))
