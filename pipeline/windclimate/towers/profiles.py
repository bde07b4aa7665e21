"""A mast's profiles: of all directions, of each sector, and of each record. The thresholds are the product's own."""

from dataclasses import dataclass, field

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Bools, Floats, Ints, Times, sector_centres, sector_of
from windclimate.common.notes import Note, info, say
from windclimate.common.terrains import TERRAINS, nearest_category
from windclimate.extremes.laws import line_fit
from windclimate.towers.gusts import SECTORS
from windclimate.towers.mast import Mast
from windclimate.towers.mean_profile import Estimate, ProfileFit, level_means, mean_profile, time_blocks
from windclimate.towers.selection import LEAST_HEIGHT_RATIO, profile_levels, profile_records
from windclimate.towers.shear import is_physical, shear_per_record

_LEAST_RECORDS = 10  # for a sector, a level or a vane to count


@dataclass(frozen=True)
class SectorProfile:
    sector_deg: float | None  # its centre; None for all directions together
    count: int  # of records; for a reconstruction, of levels
    fit: ProfileFit
    peak_alpha: Estimate | None = None  # the power-law exponent of the peaks
    veer_deg_100m: float | None = None


@dataclass(frozen=True)
class ProfileLevels:
    """The levels behind the profile of all directions."""

    height_m: Floats
    mean_ms: Floats
    records: Ints | None  # how many have the level; None for a reconstruction

    @property
    def exponent(self) -> Floats:
        """ln(U / U1) / ln(z / z1) against the first level, which itself has NaN."""
        log_speed_ratio = np.log(self.mean_ms[1:] / self.mean_ms[0])
        log_height_ratio = np.log(self.height_m[1:] / self.height_m[0])
        return np.append(np.nan, log_speed_ratio / log_height_ratio)


@dataclass(frozen=True)
class RecordProfiles:
    """A value for each selected record. Roughness and friction velocity are NaN where they are not physical."""

    time: Times
    direction_deg: Floats
    levels: Ints
    alpha: Floats
    roughness_m: Floats
    friction_ms: Floats
    peak_alpha: Floats


@dataclass(frozen=True)
class Profiles:
    """It is empty for a station that has no profile."""

    by_sector: list[SectorProfile] = field(default_factory=list)  # all directions first, then clockwise from north
    basis: str = ""
    displacement_m: float = 0.0
    levels: ProfileLevels | None = None
    by_record: RecordProfiles | None = None
    notes: list[Note] = field(default_factory=list)

    @property
    def terrain_categories(self) -> dict[str, str]:
        """By code, the category nearest to the roughness of all directions, if that is physical."""
        for profile in self.by_sector:
            if profile.sector_deg is None and profile.fit.is_physical:
                return {code: nearest_category(code, profile.fit.roughness_m.value) for code in TERRAINS}
        return {}


@dataclass(frozen=True)
class _SelectedRecords:
    """Speeds are shaped (records, levels)."""

    height_m: Floats  # above the displacement height
    time: Times
    block: Ints  # of time, for resampling
    mean_ms: Floats
    peak_ms: Floats
    direction_deg: Floats
    vanes_deg: dict[float, Floats]


def measured_profiles(station: Station, mast: Mast) -> Profiles:
    """The power and log laws through the levels and records that the station's settings select."""
    settings = station.tower
    levels = profile_levels(station, mast.height_m)
    if len(levels) < 2:
        return Profiles()
    height_m = mast.height_m[levels]
    above_displacement_m = height_m - settings.displacement_m
    mean_ms = mast.mean_ms[:, levels]
    rows = profile_records(settings, above_displacement_m, mean_ms)
    if not rows.any():
        note = info(
            "There is no profile: the wind was never above {speed} m/s at two levels.",
            speed=f"{settings.min_speed_ms:g}",
        )
        return Profiles(notes=[note])

    records = _SelectedRecords(
        height_m=above_displacement_m,
        time=mast.time[rows],
        block=time_blocks(mast.time[rows]),
        mean_ms=mean_ms[rows],
        peak_ms=mast.gust_ms[rows][:, levels],
        direction_deg=mast.direction_deg[rows],
        vanes_deg={vane_m: direction_deg[rows] for vane_m, direction_deg in mast.vanes_deg.items()},
    )
    records_by_level = (~np.isnan(records.mean_ms)).sum(axis=0)
    used = records_by_level > 0
    return Profiles(
        by_sector=_sector_profiles(records),
        basis=say("measured"),
        displacement_m=settings.displacement_m,
        levels=ProfileLevels(height_m[used], level_means(records.mean_ms[:, used]).mean_ms, records_by_level[used]),
        by_record=_record_profiles(records),
        notes=[_levels_note(height_m, records_by_level, len(records.time), settings.min_speed_ms)],
    )


def _sector_profiles(records: _SelectedRecords) -> list[SectorProfile]:
    profiles = []
    for sector_deg, rows in _rows_by_sector(records.direction_deg).items():
        fit = _fit_common_levels(records.height_m, records.mean_ms[rows], records.block[rows])
        if fit is None:
            continue
        peak_fit = _fit_common_levels(records.height_m, records.peak_ms[rows], records.block[rows])
        vanes_deg = {vane_m: direction_deg[rows] for vane_m, direction_deg in records.vanes_deg.items()}
        profiles.append(
            SectorProfile(
                sector_deg=sector_deg,
                count=int(rows.sum()),
                fit=fit,
                peak_alpha=peak_fit.alpha if peak_fit else None,
                veer_deg_100m=veer_deg_100m(vanes_deg),
            )
        )
    return profiles


def _rows_by_sector(direction_deg: Floats) -> dict[float | None, Bools]:
    """All records under None, and then those of each sector that has enough, under its centre."""
    rows_by_sector: dict[float | None, Bools] = {None: np.ones(len(direction_deg), bool)}
    sector = sector_of(direction_deg, SECTORS)
    for index, centre_deg in enumerate(sector_centres(SECTORS)):
        rows = sector == index
        if rows.sum() >= _LEAST_RECORDS:
            rows_by_sector[centre_deg] = rows
    return rows_by_sector


def _fit_common_levels(height_m: Floats, speed_ms: Floats, block: Ints) -> ProfileFit | None:
    """The mean profile of the records with two levels or more, at the levels that ten of them, or half, have."""
    present = speed_ms > 0
    rows = present.sum(axis=1) >= 2
    least_records = max(min(_LEAST_RECORDS, rows.sum() / 2), 1)
    levels = present[rows].sum(axis=0) >= least_records
    if levels.sum() < 2:
        return None
    rows &= present[:, levels].any(axis=1)
    return mean_profile(height_m[levels], speed_ms[rows][:, levels], block[rows])


def veer_deg_100m(vanes_deg: dict[float, Floats]) -> float | None:
    """The clockwise turning of direction per 100 m of height, from each vane's directions by its height in m.

    It is the least-squares slope, on height, of each vane's median turn from the vane that has most readings. It needs
    two vanes that are well apart in height.
    """
    if len(vanes_deg) < 2:
        return None
    base_deg = max(vanes_deg.values(), key=lambda direction_deg: np.isfinite(direction_deg).sum())
    heights_m = []
    median_turns_deg = []
    for height_m, direction_deg in vanes_deg.items():
        difference_deg = direction_deg - base_deg
        turn_deg = (difference_deg[np.isfinite(difference_deg)] + 180) % 360 - 180  # the shorter way round
        if len(turn_deg) >= _LEAST_RECORDS:
            heights_m.append(height_m)
            median_turns_deg.append(np.median(turn_deg))
    if len(heights_m) < 2 or max(heights_m) < LEAST_HEIGHT_RATIO * min(heights_m):
        return None
    _, slope_deg_per_m = line_fit(np.array(heights_m), np.array(median_turns_deg))
    return 100 * float(slope_deg_per_m)


def _record_profiles(records: _SelectedRecords) -> RecordProfiles:
    shear = shear_per_record(records.height_m, records.mean_ms)
    physical = is_physical(shear, records.height_m.min())
    return RecordProfiles(
        time=records.time,
        direction_deg=records.direction_deg,
        levels=(records.mean_ms > 0).sum(axis=1),
        alpha=shear.alpha,
        roughness_m=np.exp(np.where(physical, shear.log_roughness, np.nan)),
        friction_ms=np.where(physical, shear.friction_ms, np.nan),
        peak_alpha=shear_per_record(records.height_m, records.peak_ms).alpha,
    )


def _levels_note(height_m: Floats, records_by_level: Ints, records: int, min_speed_ms: float) -> Note:
    shares = [
        f"{level_m:g} m ({100 * count / records:.0f} %)"
        for level_m, count in zip(height_m.round(1), records_by_level, strict=True)
    ]
    return info(
        "The profile uses {n} records above {speed} m/s. Levels, and their share of them: {levels}.",
        n=records,
        speed=f"{min_speed_ms:g}",
        levels=", ".join(shares),
    )
