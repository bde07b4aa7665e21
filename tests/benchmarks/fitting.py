"""A GEV fit of Tacubaya with 95 % intervals, against pyextremes with 1,000 resamples."""

import numpy as np
from harness import best_time, peer_time

import windclimate
from support import tacubaya_kmh
from windclimate.extremes.gev import by_likelihood

maxima = tacubaya_kmh() / 3.6
PEER = f"""
import pandas as pd, pyextremes
maxima = pd.Series({maxima.tolist()}, pd.date_range("1941-07-01", periods={len(maxima)}, freq="365D"))
def work():
    model = pyextremes.EVA.from_extremes(maxima, method="BM")
    model.fit_model("MLE", "genextreme")
    model.get_summary([10, 50, 200], alpha=0.95, n_samples=1000)
"""
ours, theirs = best_time(lambda: windclimate.fit(maxima, "gev-ml"), 20), peer_time(PEER, "work()")
print(f"GEV with intervals: {1000 * ours:.1f} ms; pyextremes {theirs:.1f} s; {theirs / ours:.0f} times faster")
samples = np.random.default_rng(0).gumbel(25, 3, (5000, 40))
print(f"In batches: {len(samples) / best_time(lambda: by_likelihood(samples)):.0f} GEV fits of 40 years a second")
