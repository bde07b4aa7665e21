"""The wind's structure at one station, from a logger's statistics, fast samples or published exponents."""

from dataclasses import dataclass

from windclimate.catalog.model import Station
from windclimate.common.notes import Note, warning
from windclimate.records.series import LazyRecord
from windclimate.towers.exposure import MeasuredExposure, measured_exposure
from windclimate.towers.fast import FastSensor, Spikes, analyse_fast_sensors
from windclimate.towers.mast import assemble
from windclimate.towers.odd_sensors import OddSpan, SensorFile, odd_spans
from windclimate.towers.profiles import Profiles, measured_profiles
from windclimate.towers.reconstruction import reconstructed_profile
from windclimate.towers.reviews import RejectedSpan, reviewed
from windclimate.towers.turbulence import GustFactor, Turbulence, logged_turbulence

STRUCTURE_KINDS = ("tower", "samples", "exponents")


@dataclass(frozen=True)
class TowerResult:
    """Turbulence and gust factors are those of the fast sensors, and then those of the logger's levels."""

    profiles: Profiles
    turbulence: list[Turbulence]
    gust_factors: list[GustFactor]
    fast_sensors: list[FastSensor]  # with their spectra, intervals and traces
    flags: list[RejectedSpan | Spikes | OddSpan]
    notes: list[Note]
    exposure: MeasuredExposure


def analyse_tower(station: Station, records: list[LazyRecord]) -> TowerResult:
    """A station gets one profile: from the logger's statistics, else from fast samples, else from exponents."""
    logger_parts = [part for part in records if part.kind == "tower"]
    sample_parts = [part for part in records if part.kind == "samples"]
    exponent_parts = [part for part in records if part.kind == "exponents"]

    flags: list[RejectedSpan | Spikes | OddSpan] = []
    notes: list[Note] = []
    logged = []
    files = []
    for part in logger_parts:
        review = reviewed(part, station.review)
        flags += review.rejected
        notes += review.notes
        record = review.record
        if len(record.data["time"]):
            logged.append(record)
            files.append(SensorFile(record.sensor, record.height_m, record.data["time"], part.file))
    notes += [note for record in logged for note in record.notes]

    fast = analyse_fast_sensors(station, sample_parts)
    flags += fast.flags
    notes += fast.notes
    turbulence = [sensor.turbulence for sensor in fast.sensors]
    gust_factors = [factor for sensor in fast.sensors for factor in sensor.gust_factors]

    if logged:
        mast = assemble(logged, station.tower, station.review)
        flags += [span for period in mast.odd_periods for span in odd_spans(period, files)]
        of_logger = logged_turbulence(mast, logger_parts[0].source, logged[0].mean_s, station.tower.min_speed_ms)
        turbulence += of_logger.turbulence
        gust_factors += of_logger.gust_factors
        notes += of_logger.notes + mast.notes
        profiles = measured_profiles(station, mast)
    elif fast.sensors:
        mast = assemble([sensor.as_logged(station) for sensor in fast.sensors], station.tower, station.review)
        flags += [span for period in mast.odd_periods for span in odd_spans(period, [])]
        notes += mast.notes
        if any(period.action == "rejected" for period in mast.odd_periods):
            notes.append(
                warning(
                    "A fast sensor that departs from the other levels is left out of the profile alone. "
                    "Its own turbulence, spectrum and gust factors still include that period."
                )
            )
        profiles = measured_profiles(station, mast)
    elif exponent_parts:
        profiles = reconstructed_profile(exponent_parts[-1].load(), exponent_parts[-1].source)
    else:
        profiles = Profiles()
    notes += profiles.notes

    exposure = measured_exposure(profiles, gust_factors)
    return TowerResult(profiles, turbulence, gust_factors, fast.sensors, flags, notes, exposure)
