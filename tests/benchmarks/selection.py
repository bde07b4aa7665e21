"""The split-sample trial behind the selected model: fit some years of a station, and judge on its others.

Needs ../shared/data. The quantile score favours no law; the V50 error is against a Gumbel fit of the other years.
"""

import harness  # noqa: F401
import numpy as np
import pandas as pd
from networks import long_records

from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.extremes.gumbel import by_lmoments
from windclimate.extremes.laws import return_level

PERIODS = np.array([10.0, 50.0])
rng, rows = np.random.default_rng(0), []
for network, records in long_records().items():
    for _, maxima in records.items():
        maxima = maxima.dropna().to_numpy()
        shuffled = rng.permuted(np.tile(maxima, (200, 1)), axis=1)
        for years in (10, 20):
            fitted, held = shuffled[:, :years], shuffled[:, years:]
            reference = return_level(by_lmoments(held), PERIODS)[:, 1]
            for name, model in ANNUAL_MODELS.items():
                with np.errstate(all="ignore"):
                    levels = return_level(model.estimate(fitted), PERIODS)
                miss = (held[:, :, None] - levels[:, None]) / maxima.mean()
                score = np.nanmean(miss * ((miss > 0) - 1 / PERIODS), axis=(0, 1))
                error = np.nanmean((levels[:, 1] / reference - 1) ** 2)
                rows.append((network, years, name, 1000 * score[1], error, 100 * (miss[..., 1] > 0).mean()))

table = pd.DataFrame(rows, columns=["network", "years", "model", "quantile score", "V50 error %", "exceeded %"])
table = table.groupby(["model", "network", "years"], sort=False).mean()
table["V50 error %"] = 100 * np.sqrt(table["V50 error %"])
print(table.unstack(["network", "years"]).round(1).to_string())
