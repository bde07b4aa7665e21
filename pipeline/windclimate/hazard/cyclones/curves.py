"""Hazard curves from the synthetic catalogue."""

import numpy as np

from windclimate.common.arrays import Z95, Array, Floats, runs
from windclimate.common.curve import HazardCurve
from windclimate.common.return_periods import reduced_variate
from windclimate.hazard.cyclones.catalogue import COPIES, Catalogue
from windclimate.hazard.cyclones.wind import Segments, peak_gusts

LONGEST_PERIOD_YR = 2000  # beyond this the catalogue has too few events
_BIN_MS = 1.0
_BINS = 128
_TILE_DEG = 1.0
_DISTRICT_DEG = 4.0
_BLOCK = 40_000  # point-segment pairs at a time: the work arrays then stay in the processor's cache
_MOST_POINTS = 128


def cyclone_curves(catalogue: Catalogue, latitude: Floats, longitude: Floats, return_periods: Floats) -> HazardCurve:
    """Each point's curve. A speed is 0 where storms come more rarely than the period."""
    levels = np.zeros((3, len(latitude), len(return_periods)))
    for district in _tiles(latitude, longitude, np.arange(len(latitude)), _DISTRICT_DEG):
        nearby = _near(catalogue.segments, latitude[district], longitude[district])
        for tile in _tiles(latitude, longitude, district, _TILE_DEG):
            if len(segments := _near(nearby, latitude[tile], longitude[tile])):
                for points in np.array_split(tile, -(-len(tile) // _MOST_POINTS)):
                    counts = _exceedances(catalogue, segments, latitude[points], longitude[points])
                    levels[:, points] = _levels(_rates(catalogue, counts), return_periods)
    return HazardCurve(return_periods, *levels).up_to(LONGEST_PERIOD_YR)


def _tiles(latitude: Floats, longitude: Floats, points: Array, size_deg: float) -> list[Array]:
    key = np.floor(latitude[points] / size_deg) * 1000 + np.floor(longitude[points] / size_deg)
    order = np.argsort(key, kind="stable")
    return [points[order[start:end]] for start, end in zip(*runs(key[order]), strict=True)]


def _near(segments: Segments, latitude: Floats, longitude: Floats) -> Segments:
    return segments.near(latitude.min(), latitude.max(), longitude.min(), longitude.max())


def event_gusts(segments: Segments, latitude: Floats, longitude: Floats) -> tuple[Array, Array]:
    """The events, and each one's largest gust at each point, shaped (points, events)."""
    starts, _ = runs(segments.event)
    firsts = np.unique(np.searchsorted(starts, np.arange(0, starts[-1] + 1, max(_BLOCK // len(latitude), 1))))
    edges = np.append(starts, len(segments))
    blocks = [
        np.maximum.reduceat(
            peak_gusts(segments[edges[a] : edges[b]], latitude, longitude), starts[a:b] - starts[a], axis=1
        )
        for a, b in zip(firsts, [*firsts[1:], len(starts)], strict=True)
    ]
    return segments.event[starts], np.hstack(blocks)


def _exceedances(catalogue: Catalogue, segments: Segments, latitude: Floats, longitude: Floats) -> Floats:
    """The expected number of storms above each speed in each real season, shaped (points, seasons, speeds)."""
    events, gusts = event_gusts(segments, latitude, longitude)
    seasons = sum(map(len, catalogue.years.values()))
    cells = np.minimum(np.ceil(gusts / _BIN_MS), _BINS - 1).astype(np.int32)
    cells += (catalogue.season[events // COPIES] * _BINS).astype(np.int32)
    counts = np.array([np.bincount(row, minlength=seasons * _BINS) for row in cells], np.float32).reshape(
        -1, seasons, _BINS
    )
    return np.asarray(counts @ np.tri(_BINS, k=-1, dtype=np.float32) / COPIES)


def _rates(catalogue: Catalogue, counts: Floats) -> Floats:
    """Annual rates of exceedance and their bounds, shaped (3, points, speeds).

    The bounds come from the scatter between the real seasons, so more copies do not narrow them. They are those of a
    gamma law with that mean and variance, in Wilson and Hilferty's form.
    """
    basins = np.split(counts, np.cumsum([len(span) for span in catalogue.years.values()])[:-1], axis=1)
    rate = np.sum([basin.mean(axis=1) for basin in basins], axis=0, dtype=float)
    variance = np.sum([basin.var(axis=1) / max(basin.shape[1] - 1, 1) for basin in basins], axis=0, dtype=float)
    spread = np.minimum(variance / np.maximum(rate, 1e-12) ** 2, 1) / 9
    bounds = rate * np.maximum(1 - spread + np.array([-Z95, Z95])[:, None, None] * np.sqrt(spread), 0) ** 3
    return np.asarray(np.minimum.accumulate(np.concatenate([rate[None], bounds]), axis=-1))


def _levels(rates: Floats, return_periods: Floats) -> Floats:
    target = np.exp(-reduced_variate(return_periods))
    above = (rates[..., None, :] > target[:, None]).sum(axis=-1)
    high, low = (
        np.log(np.take_along_axis(rates, np.clip(at, 0, _BINS - 1), axis=-1) + 1e-9) for at in (above - 1, above)
    )
    return np.where(above > 0, (above - 1 + (high - np.log(target)) / np.maximum(high - low, 1e-12)) * _BIN_MS, 0)
