import numpy as np
import pytest

from windclimate.hazard.cyclones.decay import wind_with_land_ms, wind_without_land_ms
from windclimate.hazard.cyclones.tracks import Storm


def test_a_track_decays_over_land_and_recovers_at_sea():
    ashore = np.array([[False] * 3 + [True] * 6 + [False] * 30, [False] * 39])
    wind = wind_with_land_ms(np.full((2, 39), 60.0), ashore, 0.095)
    assert wind[0, 8] == pytest.approx(13.736 + (60 - 13.736) * np.exp(-0.095 * 12), abs=0.01)  # Kaplan and DeMaria
    assert (np.diff(wind[0, 8:]) > 0).all()
    assert (wind[1] == 60).all()


def test_a_copy_that_misses_the_land_gets_its_strength_back():
    east = np.linspace(-96, -99.5, 12)  # into Tamaulipas
    wind = np.where(east > -97.8, 55.0, 25)
    storm = Storm("AL012000", "Synthetic", east, east * 0 + 24, east, wind, east * np.nan, east * np.nan)
    assert wind_without_land_ms(storm) == pytest.approx(55)
