"""The rows that a tower publishes."""

import numpy as np

from windclimate.common.notes import say
from windclimate.towers.against_levels import RULE
from windclimate.towers.analysis import TowerResult
from windclimate.towers.fast import FastSensor, Spikes
from windclimate.towers.mean_profile import UNKNOWN, Estimate
from windclimate.towers.odd_sensors import OddSpan
from windclimate.towers.profiles import Profiles
from windclimate.towers.reviews import RejectedSpan
from windclimate.towers.turbulence import GustFactor, Level, Turbulence
from windclimate.warehouse.tables import Tables


def add_tower(tables: Tables, station_id: str, tower: TowerResult) -> None:
    _add_profiles(tables, station_id, tower.profiles)
    for turbulence in tower.turbulence:
        _add_turbulence(tables, station_id, turbulence)
    for factor in tower.gust_factors:
        _add_gust_factor(tables, station_id, factor)
    for sensor in tower.fast_sensors:
        _add_fast_sensor(tables, station_id, sensor)
    for flag in tower.flags:
        if isinstance(flag, Spikes):
            _add_spikes(tables, station_id, flag)
        elif isinstance(flag, OddSpan):
            _add_odd_span(tables, station_id, flag)
        else:
            _add_rejected_span(tables, station_id, flag)
    tables.note(station_id, tower.notes)


def _add_profiles(tables: Tables, station_id: str, profiles: Profiles) -> None:
    for profile in profiles.by_sector:
        tables.add(
            "profiles",
            station_id=station_id,
            sector_deg=profile.sector_deg,
            n=profile.count,
            basis=profiles.basis,
            status=say("ok") if profile.fit.is_physical else say("roughness not physical"),
            displacement_m=profiles.displacement_m,
            veer_deg_100m=profile.veer_deg_100m,
            **_estimate_columns("alpha", "", profile.fit.alpha),
            **_estimate_columns("roughness", "_m", profile.fit.roughness_m),
            **_estimate_columns("friction", "_ms", profile.fit.friction_ms),
            **_estimate_columns("peak_alpha", "", profile.peak_alpha or UNKNOWN),
        )
    categories = profiles.terrain_categories
    tables.add("terrain_categories", station_id=station_id, code=list(categories), terrain=list(categories.values()))
    if profiles.levels:
        tables.add(
            "profile_levels",
            station_id=station_id,
            height_m=profiles.levels.height_m,
            mean_ms=profiles.levels.mean_ms,
            exponent=profiles.levels.exponent,
            n=profiles.levels.records,
        )
    if profiles.by_record:
        tables.add(
            "record_profiles",
            station_id=station_id,
            time=profiles.by_record.time.astype("datetime64[ms]"),
            direction_deg=profiles.by_record.direction_deg,
            n=profiles.by_record.levels,
            alpha=profiles.by_record.alpha,
            roughness_m=profiles.by_record.roughness_m,
            friction_ms=profiles.by_record.friction_ms,
            peak_alpha=profiles.by_record.peak_alpha,
        )


def _estimate_columns(name: str, unit: str, estimate: Estimate) -> dict[str, float]:
    return {
        f"{name}{unit}": estimate.value,
        f"{name}_lower{unit}": estimate.lower,
        f"{name}_upper{unit}": estimate.upper,
    }


def _level_columns(station_id: str, level: Level) -> dict[str, object]:
    return {"station_id": station_id, "height_m": level.height_m, "sensor": level.sensor}


def _add_turbulence(tables: Tables, station_id: str, turbulence: Turbulence) -> None:
    level = _level_columns(station_id, turbulence.level)
    tables.add(
        "turbulence",
        **level,
        n=turbulence.count,
        mean_ms=turbulence.mean_ms,
        intensity=turbulence.intensity,
        mean_s=turbulence.mean_s,
        sample_s=turbulence.sample_s,
        stationary_share=turbulence.stationary_share,
        length_scale_m=turbulence.length_scale_m,
        spectral_length_m=turbulence.spectral_length_m,
    )
    tables.add(
        "turbulence_classes",
        **level,
        speed_ms=[speed_class.speed_ms for speed_class in turbulence.classes],
        n=[speed_class.count for speed_class in turbulence.classes],
        intensity=[speed_class.intensity for speed_class in turbulence.classes],
        intensity_p90=[speed_class.intensity_p90 for speed_class in turbulence.classes],
    )


def _add_gust_factor(tables: Tables, station_id: str, factor: GustFactor) -> None:
    tables.add(
        "gust_factors",
        **_level_columns(station_id, factor.level),
        gust_s=factor.gust_s,
        mean_s=factor.mean_s,
        n=factor.count,
        gust_factor=factor.gust_factor,
        block_gust_factor=factor.block_gust_factor,
    )


def _add_fast_sensor(tables: Tables, station_id: str, sensor: FastSensor) -> None:
    level = _level_columns(station_id, sensor.level)
    for mean_s, intervals in sensor.intervals.items():
        tables.add(
            "intervals",
            **level,
            time=(intervals.start_us // 1000).astype("datetime64[ms]") if sensor.is_dated else None,
            mean_s=mean_s,
            mean_ms=intervals.mean_ms,
            std_ms=intervals.std_ms,
            max_ms=intervals.max_ms,
            gust_ms=intervals.gust_ms,
            stationary=intervals.stationary,
        )
    tables.add(
        "spectra",
        **level,
        frequency_hz=sensor.spectra.frequency_hz,
        measured=sensor.spectra.measured,
        von_karman=sensor.spectra.von_karman,
        kaimal=sensor.spectra.kaimal,
        davenport=sensor.spectra.davenport,
    )
    tables.add("traces", **level, elapsed_s=sensor.trace_elapsed_s, speed_ms=sensor.trace_ms)


def _add_spikes(tables: Tables, station_id: str, spikes: Spikes) -> None:
    tables.add(
        "quality_flags",
        station_id=station_id,
        time=spikes.time,
        value_ms=spikes.value_ms,
        rule="spike",
        action="rejected",
        quantity="sample",
        n=1,
        reason=spikes.reason,
    )


def _add_odd_span(tables: Tables, station_id: str, span: OddSpan) -> None:
    tables.add(
        "quality_flags",
        station_id=station_id,
        time=np.array([span.first_time]),
        end_time=np.array([span.last_time]),
        value_ms=span.largest_ms,
        rule=RULE,
        action=span.action,
        quantity="mean",
        in_doubt=span.action == "flagged",
        n=span.count,
        reason=span.reason,
        file=span.file,
    )


def _add_rejected_span(tables: Tables, station_id: str, span: RejectedSpan) -> None:
    tables.add(
        "quality_flags",
        station_id=station_id,
        time=np.array([span.first_time]),
        end_time=np.array([span.last_time]),
        rule="review",
        action="rejected",
        quantity=span.quantity,
        n=span.count,
        reason=span.reason,
        file=span.file,
    )
