"""Expected values come from NumPy's polyfit."""

import numpy as np
import pytest

from windclimate.towers.shear import shear_per_record


def test_shear_per_record_against_polyfit():
    heights, speeds = (
        np.array([10.0, 30, 70, 100]),
        np.array([[5, 6.5, 7, 8], [4, np.nan, 6, 6.2], [3, np.nan, np.nan, np.nan]]),
    )
    alpha, log_roughness, _ = shear_per_record(heights, speeds)
    for row in (0, 1):
        x, y = np.log(heights[speeds[row] > 0]), speeds[row][speeds[row] > 0]
        assert (alpha[row], log_roughness[row]) == pytest.approx(
            (np.polyfit(x, np.log(y), 1)[0], *np.roots(np.polyfit(x, y, 1)))
        )
    assert np.isnan(alpha[2])
