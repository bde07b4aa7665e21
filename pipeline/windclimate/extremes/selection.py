"""Which model gives a station's design speeds."""

from windclimate.extremes.fitted import Fitted
from windclimate.notes import say

DEFAULT_MODEL = "gumbel-ml"


def select(fits: dict[str, Fitted], wanted: str | None = None) -> tuple[Fitted | None, str]:
    """The selected fit and why; or None, and why there is none. Only a fit with status ok is ever selected."""
    if wanted and fits[wanted].status == "ok":
        return fits[wanted], say("chosen in the catalog")
    default = fits[DEFAULT_MODEL]
    if default.status != "ok":
        return None, default.reason or ""
    return default, say("the default model")
