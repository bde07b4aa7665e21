import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import DATA, needs_data
from windclimate.hazard.regions.ratios import discordancy, station_ratios


@needs_data
def test_maxwind_ratios_against_scipy():
    maxima = pd.read_csv(DATA / "textbook" / "lmomRFA_Maxwind.csv").pivot(index="index", columns="site", values="speed")
    ratios = station_ratios(maxima.to_numpy())
    mean, l_scale, l_skewness, l_kurtosis = np.array([stats.lmoment(maxima[site].dropna()) for site in maxima]).T
    assert ratios.mean == pytest.approx(mean)
    assert ratios.l_cv == pytest.approx(l_scale / mean)
    assert ratios.l_skewness == pytest.approx(l_skewness)
    assert ratios.l_kurtosis == pytest.approx(l_kurtosis)
    assert discordancy(ratios).measure.sum() == pytest.approx(12)
