"""Each fast sensor of a station, from its files to its turbulence, gust factors and spectrum."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from windclimate.catalog.model import Review, Station
from windclimate.common.arrays import Columns, Floats, Times
from windclimate.common.notes import Note, info, say
from windclimate.records.record import Record
from windclimate.records.series import LazyRecord
from windclimate.towers.intervals import STANDARD_S, FastStatistics, Intervals, fast_statistics
from windclimate.towers.mast import unused_readings_note
from windclimate.towers.measured_spectrum import ComparedSpectra
from windclimate.towers.reviews import RejectedSpan, reviewed
from windclimate.towers.samples import Stretch, StretchCutter
from windclimate.towers.turbulence import GustFactor, Level, Turbulence, speed_classes, windy_or_all

_TRACE_SAMPLES = 3000  # enough for a drawing
_SHARED_START_S = 10  # starts are rounded down to this, so that sensors that start a moment apart share intervals


@dataclass(frozen=True)
class Spikes:
    """The samples of one sensor that were replaced from their neighbours."""

    time: Times | None  # None if the samples have no dates
    value_ms: Floats
    reason: str


@dataclass(frozen=True)
class FastSensor:
    level: Level
    is_dated: bool  # if not, its times count from 1970
    main_s: float  # the length of the intervals behind the turbulence and the spectrum
    intervals: dict[float, Intervals]  # by their length in seconds
    turbulence: Turbulence
    gust_factors: list[GustFactor]
    spectra: ComparedSpectra
    trace_elapsed_s: Floats  # the trace is the start of the longest stretch
    trace_ms: Floats
    light_wind_notes: list[Note]

    def as_logged(self, station: Station) -> Record:
        """Its main intervals as a logger would have given them, for the profile."""
        main = self.intervals[self.main_s]
        start_s = main.start_us // (_SHARED_START_S * 10**6) * _SHARED_START_S
        data: Columns = {
            "time": start_s.astype("datetime64[s]"),
            "mean_ms": main.mean_ms,
            "gust_ms": main.gust_ms,
            "std_ms": main.std_ms,
            "direction_deg": np.full(len(start_s), np.nan),
        }
        return Record(station, "tower", data, height_m=self.level.height_m, sensor=self.level.sensor or "")


@dataclass(frozen=True)
class FastResult:
    sensors: list[FastSensor]  # those with usable samples, from the lowest up
    flags: list[RejectedSpan | Spikes]
    notes: list[Note]


def analyse_fast_sensors(station: Station, parts: list[LazyRecord]) -> FastResult:
    """One sensor at a time, and one part of its record at a time: only the statistics stay in memory."""
    sensors = []
    flags: list[RejectedSpan | Spikes] = []
    notes: list[Note] = []
    for level, sensor_parts in _parts_by_sensor(parts).items():
        name = level.sensor or "1"
        is_dated = sensor_parts[0].start is not None
        reader = _SensorReader(name, station.review)
        statistics = fast_statistics(reader.stretches(sensor_parts))

        flags += reader.rejected
        if len(statistics.spike_ms):
            flags.append(_spikes(statistics, name, is_dated))
        notes += reader.review_notes
        if statistics.main_s in statistics.intervals:
            sensor = _describe(statistics, level, is_dated, station.tower.min_speed_ms)
            sensors.append(sensor)
            notes += sensor.light_wind_notes
        notes += reader.reading_notes
        notes += _limits_of(statistics, name)
    return FastResult(sensors, flags, notes)


def _parts_by_sensor(parts: list[LazyRecord]) -> dict[Level, list[LazyRecord]]:
    """From the lowest sensor up. Those of unknown height come last."""
    by_sensor: dict[Level, list[LazyRecord]] = defaultdict(list)
    for part in parts:
        by_sensor[Level(part.height_m or part.source.height_m or None, part.sensor or None)].append(part)
    levels = sorted(by_sensor, key=lambda level: (level.height_m or np.inf, level.sensor or ""))
    return {level: by_sensor[level] for level in levels}


class _SensorReader:
    """Streams one sensor's parts as stretches, and keeps what there is to say about them on the way."""

    def __init__(self, name: str, reviews: Sequence[Review]) -> None:
        self._name = name
        self._reviews = reviews
        self.rejected: list[RejectedSpan] = []
        self.review_notes: list[Note] = []
        self.reading_notes: list[Note] = []

    def stretches(self, parts: list[LazyRecord]) -> Iterator[Stretch]:
        for recording in _recordings(parts):
            cutter = StretchCutter(recording[0].source.sample_s)
            yield from cutter.stretches(self._chunks(recording))
            if cutter.frozen_samples:
                self.reading_notes.append(unused_readings_note(self._name, cutter.frozen_samples))

    def _chunks(self, recording: list[LazyRecord]) -> Iterator[Columns]:
        for part in recording:
            review = reviewed(part, self._reviews)
            self.rejected += review.rejected
            self.review_notes += review.notes
            self.reading_notes += review.record.notes
            if len(review.record.data["time"]):
                yield review.record.data


def _recordings(parts: list[LazyRecord]) -> Iterator[list[LazyRecord]]:
    """The parts that share a clock, in order. Dated files run on into each other; an undated one stands alone."""
    dated = [part for part in parts if part.start is not None]
    undated = [part for part in parts if part.start is None]
    if dated:
        yield sorted(dated, key=lambda part: part.start or "")
    for _, of_file in groupby(undated, key=lambda part: part.file):
        yield list(of_file)


def _spikes(statistics: FastStatistics, name: str, is_dated: bool) -> Spikes:
    return Spikes(
        time=(statistics.spike_us // 1000).astype("datetime64[ms]") if is_dated else None,
        value_ms=statistics.spike_ms,
        reason=say("a lone sample of sensor {name}, replaced from its neighbours", name=name),
    )


def _describe(statistics: FastStatistics, level: Level, is_dated: bool, min_speed_ms: float) -> FastSensor:
    """The sensor's figures, averaged over its intervals above the least speed."""
    longest = statistics.longest
    assert longest is not None
    main = statistics.intervals[statistics.main_s]
    windy = windy_or_all(main.mean_ms, min_speed_ms)
    light_wind_notes = list(windy.notes)
    mean_ms = main.mean_ms[windy.rows]
    intensity = main.std_ms[windy.rows] / mean_ms
    turbulence = Turbulence(
        level=level,
        mean_s=statistics.main_s,
        count=round(statistics.main_samples * windy.rows.mean()),
        mean_ms=mean_ms.mean(),
        intensity=intensity.mean(),
        classes=speed_classes(mean_ms, intensity),
        sample_s=round(longest.sample_s, 6),
        stationary_share=main.stationary.mean(),
        length_scale_m=statistics.spectrum.length_scale_m,
        spectral_length_m=statistics.spectrum.spectral_length_m,
    )

    gust_factors = []
    for (mean_s, gust_s), factors in statistics.gust_factors.items():
        windy = windy_or_all(factors.mean_ms, min_speed_ms)
        light_wind_notes += windy.notes
        moving = factors.moving[windy.rows]
        block = factors.block[windy.rows]
        gust_factors.append(GustFactor(level, gust_s, mean_s, len(moving), moving.mean(), block.mean()))

    trace_ms = longest.speed_ms[:_TRACE_SAMPLES].copy()  # a view would keep the hour of samples in memory
    return FastSensor(
        level=level,
        is_dated=is_dated,
        main_s=statistics.main_s,
        intervals=statistics.intervals,
        turbulence=turbulence,
        gust_factors=gust_factors,
        spectra=statistics.spectrum.beside_models(turbulence.mean_ms),
        trace_elapsed_s=np.arange(len(trace_ms), dtype=np.float64) * longest.sample_s,
        trace_ms=trace_ms,
        light_wind_notes=light_wind_notes,
    )


def _limits_of(statistics: FastStatistics, name: str) -> Iterator[Note]:
    """What was filled in, and what the samples cannot give."""
    if statistics.bridged_samples:
        yield info(
            "Sensor {name}: {count} missing samples in short gaps were interpolated.",
            name=name,
            count=statistics.bridged_samples,
        )
    main = statistics.intervals.get(statistics.main_s)
    if main is None:
        yield info("Sensor {name} has no stretch of usable samples.", name=name)
        return
    if statistics.main_s < STANDARD_S:
        yield info(
            "The record lasts {seconds} s, too short for any 10 min or hourly figure.",
            seconds=f"{statistics.main_s:g}",
        )
    if not main.stationary.any():
        yield info("No interval is stationary, so there is no spectrum or length scale.")
