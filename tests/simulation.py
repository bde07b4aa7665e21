"""Simulated records of known truth, for the tests and the coverage benchmark."""

import numpy as np
from scipy import stats

from windclimate.extremes.annual import fit_annual

PERIODS = np.array([50.0, 200.0])


def coverage(model, years, shape, records):
    """The share of 95 % intervals of V50 and V200 that hold the truth. A failed fit counts as a miss."""
    law = stats.genextreme(-shape, 25, 3)
    truth, held = law.isf(1 / PERIODS), np.zeros(2)
    for sample in law.rvs((records, years), random_state=np.random.default_rng([years, round(100 + 10 * shape)])):
        if (levels := fit_annual(model, sample, PERIODS).levels) is not None:
            held += (levels[1] <= truth) & (truth <= levels[2])
    return held / records
