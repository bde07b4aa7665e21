import numpy as np
import pytest

from windclimate.hazard.cyclones.catalogue import meet_the_coast, over_water
from windclimate.hazard.cyclones.tracks import Storm
from windclimate.hazard.cyclones.wind import GUST_FACTOR, Segments, peak_gusts

KM = 1 / 111.195  # degrees


def across_track(offsets_km, speed_kmh=20, hemisphere=1):
    """Peak marine winds beside a 50 m/s storm of radius 30 km and B = 1.5 that heads north near the equator."""
    north = hemisphere * 4 + np.arange(-12, 13) * 2 * speed_kmh * KM * 0.5
    track = [north, north * 0, north * 0 + 50, north * 0 + 30, north * 0 + 1.5]
    east = np.array(offsets_km) * KM / np.cos(np.radians(4))
    return (
        peak_gusts(Segments.along(0, *np.array(track)[:, None]), east * 0 + hemisphere * 4.03, east).max(axis=1)
        / GUST_FACTOR
    )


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


def test_a_track_decays_over_land_and_recovers_at_sea():
    ashore = np.array([[False] * 3 + [True] * 6 + [False] * 30, [False] * 39])
    wind = meet_the_coast(np.full((2, 39), 60.0), ashore, 0.095)
    assert wind[0, 8] == pytest.approx(13.736 + (60 - 13.736) * np.exp(-0.095 * 12), abs=0.01)  # Kaplan and DeMaria
    assert (np.diff(wind[0, 8:]) > 0).all()
    assert (wind[1] == 60).all()


def test_a_copy_that_misses_the_land_gets_its_strength_back():
    east = np.linspace(-96, -99.5, 12)  # into Tamaulipas
    wind = np.where(east > -97.8, 55.0, 25)
    storm = Storm("AL012000", "Synthetic", east, east * 0 + 24, east, wind, east * np.nan, east * np.nan)
    assert over_water(storm) == pytest.approx(55)
