import numpy as np
import pytest

from windclimate.hazard.cyclones.segments import Segments, Tracks
from windclimate.hazard.cyclones.wind import GUST_FACTOR, peak_gusts

KM = 1 / 111.195  # degrees


def across_track(offsets_km, speed_kmh=20, hemisphere=1):
    """Peak marine winds beside a 50 m/s storm of radius 30 km and B = 1.5 that heads north near the equator."""
    latitude = hemisphere * 4 + np.arange(-12, 13)[np.newaxis] * 2 * speed_kmh * KM * 0.5
    steady = np.ones_like(latitude)
    track = Tracks(latitude, longitude=0 * steady, wind_ms=50 * steady, radius_km=30 * steady, holland_b=1.5 * steady)
    east = np.array(offsets_km) * KM / np.cos(np.radians(4))
    gust_ms = peak_gusts(Segments.along(track), np.full(len(east), hemisphere * 4.03), east)
    assert gust_ms.dtype == np.float32
    return gust_ms.max(axis=1) / GUST_FACTOR


def test_the_wind_peaks_at_the_best_tracks_value_on_the_right():
    offsets = np.arange(-100, 101, 2.0)
    winds = across_track(offsets)
    assert (winds.max(), offsets[winds.argmax()]) == (pytest.approx(50, rel=1e-3), 30)
    assert winds[offsets == -30] == pytest.approx(50 - 2 * 0.55 * 10 / 3.6, abs=1)
    assert across_track([-30], hemisphere=-1) == pytest.approx(50, rel=1e-3)
    assert across_track([0]) > 48  # the eyewall passes on either side of the eye


def test_the_wind_falls_off_as_hollands_profile():
    radii = np.array([60.0, 120, 240])
    shape = (30 / radii) ** 1.5
    assert across_track(radii) == pytest.approx(50 * np.sqrt(shape * np.exp(1 - shape)), rel=2e-3)
    assert across_track([400]) == 0


def test_the_chain_to_the_reference_speed_agrees_with_asce():
    assert 1.05 < GUST_FACTOR < 1.15  # ASCE 7-10 pairs 74 mph at sea with a gust of 81 mph over land
