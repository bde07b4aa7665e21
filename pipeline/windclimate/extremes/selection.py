"""Which model gives a station's design speeds.

The catalog's choice comes first. Otherwise it is Gumbel by L-moments, which no free shape beat in the split-sample
trial (docs/validation.md), unless the mixed model's V200 is over 5 % higher, both than that and than its own with all
kinds of storm as one. Only a fit with status ok is selected. The rule is the product's own.
"""

import numpy as np

from windclimate.common.notes import say
from windclimate.extremes.fitted import Fitted

DEFAULT_MODEL = "gumbel-lmom"
MIXED_MARGIN = 1.05


def select(fits: dict[str, Fitted], wanted: str | None = None) -> tuple[Fitted | None, str]:
    """The selected fit and why; or None, and why there is none."""
    if wanted in fits and fits[wanted].status == "ok":
        return fits[wanted], say("the catalog chooses this model")
    default = fits[DEFAULT_MODEL]
    if default.status != "ok":
        return None, default.reason or ""
    mixed = fits.get("mixed")
    if mixed and mixed.status == "ok" and _mixing_matters(mixed, default):
        return mixed, say("fitting each kind of storm apart raises V200 by more than 5 %")
    return default, say("Gumbel by L-moments is the default model")


def _mixing_matters(mixed: Fitted, default: Fitted) -> bool:
    """The unmixed fit, where there is one, shows that the rise comes from the kinds and not from the estimator."""
    return bool(mixed.v200_ms > MIXED_MARGIN * np.fmax(default.v200_ms, mixed.unmixed_v200_ms))
