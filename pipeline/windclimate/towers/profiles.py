"""Profiles as table rows."""

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Bools, Floats, Ints, sector_centres, sector_of
from windclimate.common.errors import InputError
from windclimate.common.notes import assumption, info, say
from windclimate.common.terrains import TERRAINS, nearest_category
from windclimate.extremes.laws import line_fit
from windclimate.records.series import LazyRecord
from windclimate.towers.gusts import SECTORS
from windclimate.towers.mast import Mast
from windclimate.towers.regression import ProfileFit, is_physical
from windclimate.towers.shear import level_means, mean_profile, shear_per_record
from windclimate.warehouse.tables import Tables

_LOWEST_M = 9.5  # the laws hold above 10 m; lower levels serve only where there are too few others
_LEAST_HEIGHT_RATIO = 1.3
_LEAST_PER_SECTOR = 10


def add_profiles(station: Station, mast: Mast, tables: Tables) -> None:
    settings = station.tower
    if len(levels := _levels(station, mast)) < 2:
        return
    speed, above_m = mast.mean_ms[:, levels], mast.height_m[levels] - settings.displacement_m
    rows = _selected(station, speed, above_m)
    if not rows.any():
        note = info(
            "There is no profile: the wind was never above {speed} m/s at two levels.",
            speed=f"{settings.min_speed_ms:g}",
        )
        tables.note(station.id, [note])
        return
    speed, peak, time, direction = speed[rows], mast.gust_ms[rows][:, levels], mast.time[rows], mast.direction_deg[rows]
    days = time.astype("datetime64[D]").astype(np.int64)
    block = days if len(np.unique(days)) >= 8 else time.astype("datetime64[h]").astype(np.int64)
    sector = sector_of(direction, SECTORS)
    groups = [(None, np.ones(len(speed), bool))]
    groups += [
        (centre, sector == at)
        for at, centre in enumerate(sector_centres(SECTORS))
        if (sector == at).sum() >= _LEAST_PER_SECTOR
    ]
    for centre, own in groups:
        if (fit := _fit(above_m, speed[own], block[own])) is None:
            continue
        of_peaks = _fit(above_m, peak[own], block[own])
        peaks = dict(
            zip(
                ("peak_alpha", "peak_alpha_lower", "peak_alpha_upper"), of_peaks.alpha if of_peaks else (), strict=False
            )
        )
        veer = _veer({height: vane[rows][own] for height, vane in mast.vanes.items()})
        _add_fit(
            tables,
            station.id,
            fit,
            sector_deg=centre,
            n=int(own.sum()),
            basis=say("measured"),
            veer_deg_100m=veer,
            displacement_m=settings.displacement_m,
            **peaks,
        )
    counts = (~np.isnan(speed)).sum(axis=0)
    _add_levels(
        tables, station.id, mast.height_m[levels][counts > 0], level_means(speed[:, counts > 0])[0], counts[counts > 0]
    )
    alpha, log_roughness, friction = shear_per_record(above_m, speed)
    sound = is_physical(log_roughness, friction, above_m.min())
    tables.add(
        "record_profiles",
        station_id=station.id,
        time=time.astype("datetime64[ms]"),
        direction_deg=direction,
        n=(speed > 0).sum(axis=1),
        alpha=alpha,
        roughness_m=np.exp(np.where(sound, log_roughness, np.nan)),
        friction_ms=np.where(sound, friction, np.nan),
        peak_alpha=shear_per_record(above_m, peak)[0],
    )
    used = ", ".join(
        f"{height:g} m ({100 * count / len(speed):.0f} %)"
        for height, count in zip(mast.height_m[levels].round(1), counts, strict=True)
    )
    note = info(
        "The profile uses {n} records above {speed} m/s. Levels, and their share of them: {levels}.",
        n=len(speed),
        speed=f"{settings.min_speed_ms:g}",
        levels=used,
    )
    tables.note(station.id, [note])


def _levels(station: Station, mast: Mast) -> Ints:
    settings, known = station.tower, mast.height_m > station.tower.displacement_m
    if settings.heights_m:
        near = np.abs(mast.height_m[:, None] / np.array(settings.heights_m) - 1) < 0.01
        if not near.any(axis=0).all():
            raise InputError(
                f"Station '{station.id}': tower.heights_m lists {settings.heights_m[near.any(axis=0).argmin()]:g} m, "
                "where no speed is measured. Choose from: "
                f"{', '.join(f'{height:g}' for height in mast.height_m[known])}."
            )
        return np.flatnonzero(known & near.any(axis=1))
    high = known & (mast.height_m >= _LOWEST_M)
    return np.flatnonzero(high if high.sum() >= 2 else known)


def _selected(station: Station, speed_ms: Floats, height_m: Floats) -> Bools:
    """The records with enough levels and enough wind."""
    settings, present = station.tower, ~np.isnan(speed_ms)
    heights = np.where(present, height_m, np.nan)
    spans = np.fmax.reduce(heights, axis=1) >= _LEAST_HEIGHT_RATIO * np.fmin.reduce(heights, axis=1)
    judged = (
        speed_ms[np.arange(len(speed_ms)), present.argmax(axis=1)]
        if settings.min_speed_at == "lowest"
        else np.fmin.reduce(speed_ms, axis=1)
    )
    positive = ~(speed_ms <= 0).any(axis=1)
    return np.asarray(
        spans & positive & (judged > settings.min_speed_ms) & (present.all(axis=1) | (not settings.complete))
    )


def _fit(height_m: Floats, speed_ms: Floats, block: Ints) -> ProfileFit | None:
    rows = (speed_ms > 0).sum(axis=1) >= 2
    counts = (speed_ms[rows] > 0).sum(axis=0)
    levels = counts >= max(min(10, rows.sum() / 2), 1)
    rows &= (speed_ms[:, levels] > 0).any(axis=1)
    return mean_profile(height_m[levels], speed_ms[rows][:, levels], block[rows]) if levels.sum() >= 2 else None


def _veer(vanes: dict[float, Floats]) -> float | None:
    """The turning of direction with height, clockwise, against the vane that has most readings."""
    if len(vanes) < 2:
        return None
    base = max(vanes.values(), key=lambda vane: np.isfinite(vane).sum())
    turns = {height: ((vane - base + 180) % 360 - 180)[np.isfinite(vane - base)] for height, vane in vanes.items()}
    medians = {height: np.median(turn) for height, turn in turns.items() if len(turn) >= _LEAST_PER_SECTOR}
    if len(medians) < 2 or max(medians) < _LEAST_HEIGHT_RATIO * min(medians):
        return None
    return 100 * float(line_fit(np.array(list(medians)), np.array(list(medians.values())))[1])


def _add_fit(tables: Tables, station_id: str, fit: ProfileFit, **columns: object) -> None:
    estimates = {("alpha", ""): fit.alpha, ("roughness", "_m"): fit.roughness_m, ("friction", "_ms"): fit.friction_ms}
    for (name, unit), estimate in estimates.items():
        columns |= {f"{name}{end}{unit}": value for end, value in zip(("", "_lower", "_upper"), estimate, strict=True)}
    sound = bool(np.isfinite(fit.roughness_m[0]))
    tables.add(
        "profiles", station_id=station_id, status=say("ok") if sound else say("roughness not physical"), **columns
    )
    if sound and columns.get("sector_deg") is None:
        categories = [nearest_category(code, fit.roughness_m[0]) for code in TERRAINS]
        tables.add("terrain_categories", station_id=station_id, code=list(TERRAINS), terrain=categories)


def _add_levels(tables: Tables, station_id: str, height_m: Floats, mean_ms: Floats, n: Ints | None) -> None:
    exponent = [None, *(np.log(mean_ms[1:] / mean_ms[0]) / np.log(height_m[1:] / height_m[0]))]
    tables.add("profile_levels", station_id=station_id, height_m=height_m, mean_ms=mean_ms, exponent=exponent, n=n)


def add_reconstruction(station_id: str, part: LazyRecord, tables: Tables) -> None:
    data, base_m, base_ms = part.load().data, part.source.height_m, part.source.base_speed_ms
    assert base_m and base_ms
    others = data["height_m"] != base_m
    height = np.append(base_m, data["height_m"][others])
    speed = base_ms * (height / base_m) ** np.append(0, data["exponent"][others])
    fit = mean_profile(height, speed[None], np.zeros(1, np.int64))
    _add_fit(
        tables, station_id, fit, n=len(height), basis=say("reconstruction from published exponents"), displacement_m=0
    )
    _add_levels(tables, station_id, height, speed, None)
    note = assumption(
        "The profile is a reconstruction from published exponents (mean {mean}) and {speed} m/s at {height} m. "
        "There are no samples behind it, and it says nothing of design storms.",
        mean=f"{data['exponent'].mean():.2f}",
        speed=f"{base_ms:g}",
        height=f"{base_m:g}",
    )
    tables.note(station_id, [note])
