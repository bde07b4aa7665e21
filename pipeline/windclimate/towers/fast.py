"""Fast samples as table rows."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Columns, concatenate
from windclimate.common.notes import Note, info, say
from windclimate.records.record import Record
from windclimate.records.series import LazyRecord
from windclimate.towers import spectra
from windclimate.towers.intervals import STANDARD_S, FastStatistics
from windclimate.towers.reviews import reviewed
from windclimate.towers.samples import Stretch, stretches
from windclimate.towers.turbulence import add_classes, windy_or_all
from windclimate.warehouse.tables import Tables

_TRACE_SAMPLES = 3000


def add_samples(station: Station, parts: list[LazyRecord], tables: Tables) -> list[Record]:
    """Returns each sensor's interval means, as a logger would have given them, for the profile."""
    sensors: dict[tuple[float, str], list[LazyRecord]] = defaultdict(list)
    for part in parts:
        sensors[part.height_m or part.source.height_m or np.inf, part.sensor].append(part)
    records = []
    for (height, sensor), own in sorted(sensors.items()):
        notes: list[Note] = []
        height_m, dated = height if np.isfinite(height) else None, own[0].start is not None
        statistics = FastStatistics(_stretches(own, station, tables, notes))
        level: dict[str, object] = {"station_id": station.id, "height_m": height_m, "sensor": sensor or None}
        _add_repairs(tables, station.id, sensor, statistics, dated, notes)
        if (main := statistics.intervals().get(statistics.main_s)) is None:
            notes.append(info("Sensor {name} has no stretch of usable samples.", name=sensor or "1"))
        else:
            _add_statistics(tables, station, level, statistics, dated, notes)
            data = {name: main[name] for name in ("mean_ms", "gust_ms", "std_ms")}
            # Sensors that start a moment apart still share their intervals.
            data |= {
                "time": (main["start_us"] // 10**7 * 10).astype("datetime64[s]"),
                "direction_deg": main["mean_ms"] * np.nan,
            }
            records.append(Record(station, "tower", data, height_m=height_m, sensor=sensor))
        tables.note(station.id, notes)
    return records


def _stretches(parts: list[LazyRecord], station: Station, tables: Tables, notes: list[Note]) -> Iterator[Stretch]:
    """Dated files run on into each other. An undated one stands alone."""

    def chunks(group: list[LazyRecord]) -> Iterator[Columns]:
        for part in group:
            record = reviewed(part, station, tables)
            notes.extend(record.notes)
            if len(record.data["time"]):
                yield record.data

    dated = sorted((part for part in parts if part.start is not None), key=lambda part: part.start or "")
    undated = [list(group) for _, group in groupby((p for p in parts if p.start is None), lambda part: part.file)]
    for group in filter(None, [dated, *undated]):
        frozen: list[int] = []
        yield from stretches(chunks(group), group[0].source.sample_s, frozen.append)
        if count := sum(frozen):
            name = group[0].sensor or "1"
            notes.append(
                info("Sensor {name}: {count} dead, stuck or impossible readings are not used.", name=name, count=count)
            )


def _add_repairs(
    tables: Tables, station_id: str, sensor: str, statistics: FastStatistics, dated: bool, notes: list[Note]
) -> None:
    if statistics.spikes:
        spikes = concatenate(statistics.spikes)
        time = (spikes["time_us"] // 1000).astype("datetime64[ms]") if dated else None
        reason = say("a lone sample of sensor {name}, replaced from its neighbours", name=sensor or "1")
        tables.add(
            "quality_flags",
            station_id=station_id,
            value_ms=spikes["value_ms"],
            time=time,
            rule="spike",
            action="rejected",
            quantity="sample",
            n=1,
            reason=reason,
        )
    if statistics.bridged:
        notes.append(
            info(
                "Sensor {name}: {count} missing samples in short gaps were interpolated.",
                name=sensor or "1",
                count=statistics.bridged,
            )
        )


def _add_statistics(
    tables: Tables,
    station: Station,
    level: dict[str, object],
    statistics: FastStatistics,
    dated: bool,
    notes: list[Note],
) -> None:
    longest, intervals = statistics.longest, statistics.intervals()
    assert longest is not None
    for mean_s, columns in intervals.items():
        rest = {name: values for name, values in columns.items() if name != "start_us"}
        time = (columns["start_us"] // 1000).astype("datetime64[ms]") if dated else None
        tables.add("intervals", **level, mean_s=mean_s, time=time, **rest)
    main = intervals[statistics.main_s]
    windy = windy_or_all(station, main["mean_ms"], tables)
    mean, intensity = main["mean_ms"][windy], (main["std_ms"] / main["mean_ms"])[windy]
    length_m = statistics.spectrum.fitted_length_m()
    tables.add(
        "turbulence",
        **level,
        n=round(statistics.samples * windy.mean()),
        mean_ms=mean.mean(),
        intensity=intensity.mean(),
        mean_s=statistics.main_s,
        sample_s=round(longest.sample_s, 6),
        stationary_share=main["stationary"].mean(),
        length_scale_m=statistics.spectrum.length_scale_m,
        spectral_length_m=length_m,
    )
    add_classes(tables, level, mean, intensity)
    for (mean_s, gust_s), factors in statistics.gust_factors().items():
        moving, block, _ = factors[:, windy_or_all(station, factors[2], tables)]
        tables.add(
            "gust_factors",
            **level,
            gust_s=gust_s,
            mean_s=mean_s,
            n=len(moving),
            gust_factor=moving.mean(),
            block_gust_factor=block.mean(),
        )
    wavenumber, density = statistics.spectrum.measured()
    reduced = wavenumber * (length_m if length_m > 0 else statistics.spectrum.length_scale_m)
    models = {
        "von_karman": spectra.von_karman(reduced),
        "kaimal": spectra.kaimal(reduced),
        "davenport": spectra.davenport(wavenumber),
    }
    tables.add("spectra", **level, frequency_hz=wavenumber * mean.mean(), measured=density, **models)
    trace = longest.speed_ms[:_TRACE_SAMPLES]
    tables.add("traces", **level, elapsed_s=np.arange(len(trace)) * longest.sample_s, speed_ms=trace)
    if statistics.main_s < STANDARD_S:
        notes.append(
            info(
                "The record lasts {seconds} s, too short for any 10 min or hourly figure.",
                seconds=f"{statistics.main_s:g}",
            )
        )
    if not main["stationary"].any():
        notes.append(info("No interval is stationary, so there is no spectrum or length scale."))
