import numpy as np
import pytest

from support import read_text
from windclimate import InputError
from windclimate.hazard.cyclones.tracks import storms_from


def test_reading_tracks(tmp_path):
    content = (
        "EP011965, UNNAMED, 2,\n19650601, 0000,  , TS, 15.0N, 179.5W,  50, "
        "-999\n19650601, 0645, L, TS, 15.0N, 179.5E, -99, 990\n"
        f"EP021980, SOME, 2,\n19800601, 0000,  , HU, 15.0N, 179.5W, 100, 950{', 0' * 12}, "
        f"10\n19800601, 0600,  , HU, 15.0N, 179.5E, 100, 950{', 0' * 12}, -999\n"
    )
    (record,) = read_text(tmp_path, content)
    np.testing.assert_allclose(record.data["wind_ms"], [25.722, np.nan, 51.444, 51.444], atol=1e-3)
    np.testing.assert_allclose(record.data["radius_km"], [np.nan, np.nan, 18.52, np.nan])
    (storm,) = storms_from([record.data])
    assert storm.longitude == pytest.approx([-179.5, -179.8333, -180.1667, -180.5], abs=1e-3)
    with pytest.raises(InputError, match="1 fixes short"):
        read_text(tmp_path, content.rsplit("\n", 2)[0])
