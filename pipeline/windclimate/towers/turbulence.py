"""Turbulence intensity and gust factors, averaged over the intervals above a least speed.

An interval's intensity is I = standard deviation / mean, and its gust factor G = peak / mean, of the horizontal speed.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windclimate.catalog.model import Source
from windclimate.common.arrays import Bools, Floats, Times, runs
from windclimate.common.notes import Note, info
from windclimate.towers.mast import Mast


class Level(NamedTuple):
    height_m: float | None  # None if it is unknown
    sensor: str | None


@dataclass(frozen=True)
class SpeedClass:
    speed_ms: float  # its centre
    count: int
    intensity: float
    intensity_p90: float


@dataclass(frozen=True)
class Turbulence:
    """The fields from `sample_s` on are known only of fast samples."""

    level: Level
    mean_s: float | None
    count: int  # of samples, or of the logger's intervals
    mean_ms: float
    intensity: float
    classes: list[SpeedClass]
    sample_s: float | None = None
    stationary_share: float | None = None
    length_scale_m: float | None = None
    spectral_length_m: float | None = None


@dataclass(frozen=True)
class GustFactor:
    level: Level
    gust_s: float | None  # None for a logger's peak whose duration is not stated
    mean_s: float | None
    count: int  # of intervals
    gust_factor: float  # by moving means, or by the logger's peak
    block_gust_factor: float | None = None  # by block means, which only fast samples give

    @property
    def is_from_samples(self) -> bool:
        return self.block_gust_factor is not None


@dataclass(frozen=True)
class LoggedTurbulence:
    turbulence: list[Turbulence]
    gust_factors: list[GustFactor]
    notes: list[Note]


class WindyIntervals(NamedTuple):
    rows: Bools
    notes: list[Note]


def windy_or_all(mean_ms: Floats, min_speed_ms: float) -> WindyIntervals:
    """The intervals above the least speed. A record that has none is described as it is, with a note."""
    windy = mean_ms > min_speed_ms
    if windy.any():
        return WindyIntervals(windy, [])
    note = info(
        "Some sensors never averaged above {speed} m/s. Their figures describe light wind.", speed=f"{min_speed_ms:g}"
    )
    return WindyIntervals(mean_ms > 0, [note])


def speed_classes(mean_ms: Floats, intensity: Floats) -> list[SpeedClass]:
    """Intensity in classes 1 m/s wide, centred on whole speeds. A class includes its lower edge."""
    centre_ms = np.floor(mean_ms + 0.5)
    order = np.argsort(centre_ms, kind="stable")
    starts, ends = runs(centre_ms[order])
    classes = []
    for start, end in zip(starts, ends, strict=True):
        in_class = intensity[order[start:end]]
        classes.append(
            SpeedClass(
                speed_ms=centre_ms[order[start]],
                count=len(in_class),
                intensity=in_class.mean(),
                intensity_p90=float(np.quantile(in_class, 0.9)),
            )
        )
    return classes


def logged_turbulence(mast: Mast, source: Source, format_mean_s: float | None, min_speed_ms: float) -> LoggedTurbulence:
    """Of each level at which the logger keeps standard deviations, or peaks.

    The length of the intervals is the one that the file's format fixes, else the catalog's, else the usual step.
    """
    mean_s = format_mean_s or source.mean_s or _usual_step_s(mast.time)
    turbulence = []
    gust_factors = []
    notes = []
    for index, name in enumerate(mast.names):
        height_m = float(mast.height_m[index])
        level = Level(None if np.isnan(height_m) else height_m, name)
        mean_ms = mast.mean_ms[:, index]
        gust_ms = mast.gust_ms[:, index]
        std_ms = mast.std_ms[:, index]
        if np.isnan(mean_ms).all():
            continue
        windy = windy_or_all(mean_ms, min_speed_ms)
        notes += windy.notes

        with_std = windy.rows & (std_ms >= 0)
        if with_std.any():
            turbulence.append(_turbulence(level, mean_s, mean_ms[with_std], std_ms[with_std]))
        with_gust = windy.rows & (gust_ms > 0)
        if with_gust.any():
            factors = gust_ms[with_gust] / mean_ms[with_gust]
            gust_factors.append(GustFactor(level, source.gust_s, mean_s, len(factors), factors.mean()))
    return LoggedTurbulence(turbulence, gust_factors, notes)


def _turbulence(level: Level, mean_s: float | None, mean_ms: Floats, std_ms: Floats) -> Turbulence:
    intensity = std_ms / mean_ms
    return Turbulence(level, mean_s, len(mean_ms), mean_ms.mean(), intensity.mean(), speed_classes(mean_ms, intensity))


def _usual_step_s(time: Times) -> float | None:
    steps_s = np.diff(time) / np.timedelta64(1, "s")
    return float(np.median(steps_s).round()) if len(steps_s) else None
