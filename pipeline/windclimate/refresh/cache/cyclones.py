"""Cyclone curves, which take a minute for a national map."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from windclimate.common.curve import HazardCurve
from windclimate.common.disk import replacing


def cached_curves(entry: Path, work_out: Callable[[], HazardCurve], force: bool) -> HazardCurve:
    if force or not entry.exists():
        curves = work_out()
        with replacing(entry) as draft, draft.open("wb") as stream:
            np.savez(
                stream,
                return_period_yr=curves.return_period_yr,
                speed_ms=curves.speed_ms,
                lower_ms=curves.lower_ms,
                upper_ms=curves.upper_ms,
            )
        return curves
    entry.touch()  # the newest entries are kept
    with np.load(entry) as stored:
        return HazardCurve(**stored)
