"""The Fréchet law F = exp(-(v / beta) ** -gamma), fitted as in Arce León (1985), section II.4.

Both estimators regress ln(-ln F) on ln v with F = m / (N + 1). As a GEV the law has location beta,
scale beta / gamma and xi = 1 / gamma.
"""

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.common.units import KMH_PER_MS
from windclimate.extremes.laws import laws, line_fit

CLASS_WIDTH_MS = 4 / KMH_PER_MS
_MOST_CLASSES = 500


def by_least_squares(samples: Floats) -> Floats:
    n = samples.shape[-1]
    return _regress(np.log(np.sort(samples, axis=-1)), np.arange(1, n + 1) / (n + 1))


def by_classes(samples: Floats) -> Floats:
    """The thesis' own method: classes 4 km/h wide, centred on multiples of 4, the empty ones included."""
    count, n = samples.shape
    classes = np.clip(np.floor(samples / CLASS_WIDTH_MS + 0.5 + 1e-9), 1, _MOST_CLASSES).astype(int)
    centres = np.arange(classes.min(), classes.max() + 1)
    cells = classes - centres[0] + len(centres) * np.arange(count)[:, None]
    cumulative = np.bincount(cells.ravel(), minlength=count * len(centres)).reshape(count, -1).cumsum(axis=-1)
    spanned = (cumulative > 0) & (centres <= classes.max(axis=-1, keepdims=True))
    fitted = _regress(np.log(centres * CLASS_WIDTH_MS), np.maximum(cumulative, 1) / (n + 1), spanned.astype(float))
    return np.where(spanned.sum(axis=-1, keepdims=True) >= 3, fitted, np.nan)


def _regress(log_speed: Floats, probability: Floats, weight: Floats | None = None) -> Floats:
    intercept, gamma = line_fit(log_speed, -np.log(-np.log(probability)), weight)
    beta = np.exp(-intercept / gamma)
    return laws(beta, beta / gamma, 1 / gamma)
