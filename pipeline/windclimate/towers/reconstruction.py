"""A profile rebuilt from published exponents, where the measurements behind them are not at hand."""

import numpy as np

from windclimate.catalog.model import Source
from windclimate.common.notes import assumption, say
from windclimate.records.record import Record
from windclimate.towers.mean_profile import mean_profile
from windclimate.towers.profiles import ProfileLevels, Profiles, SectorProfile


def reconstructed_profile(record: Record, source: Source) -> Profiles:
    """Both laws through the speeds U = U1 (z / z1) ** p, where p is each height's published exponent.

    The source states the base height z1 and its speed U1. The result holds for the wind that the exponents were
    measured in, and its intervals show only the levels' scatter about each law.
    """
    base_m = source.height_m
    base_ms = source.base_speed_ms
    assert base_m and base_ms
    off_base = record.data["height_m"] != base_m
    height_m = np.append(base_m, record.data["height_m"][off_base])
    exponent = np.append(0, record.data["exponent"][off_base])
    speed_ms = base_ms * (height_m / base_m) ** exponent
    fit = mean_profile(height_m, speed_ms[None], block=np.zeros(1, np.int64))  # one record, in one block
    note = assumption(
        "The profile is a reconstruction from published exponents (mean {mean}) and {speed} m/s at {height} m. "
        "There are no samples behind it, and it says nothing of design storms.",
        mean=f"{record.data['exponent'].mean():.2f}",
        speed=f"{base_ms:g}",
        height=f"{base_m:g}",
    )
    return Profiles(
        by_sector=[SectorProfile(sector_deg=None, count=len(height_m), fit=fit)],
        basis=say("reconstruction from published exponents"),
        levels=ProfileLevels(height_m, speed_ms, records=None),
        notes=[note],
    )
