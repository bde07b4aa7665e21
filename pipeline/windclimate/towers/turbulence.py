"""Turbulence from interval statistics, as table rows."""

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Bools, Floats, runs
from windclimate.common.notes import info
from windclimate.towers.mast import Mast
from windclimate.warehouse.tables import Tables


def windy_or_all(station: Station, mean_ms: Floats, tables: Tables) -> Bools:
    """The intervals above the station's least speed. A record that has none is described as it is, with a note."""
    if (windy := mean_ms > station.tower.min_speed_ms).any():
        return windy
    note = info(
        "Some sensors never averaged above {speed} m/s. Their figures describe light wind.",
        speed=f"{station.tower.min_speed_ms:g}",
    )
    tables.note(station.id, [note])
    return mean_ms > 0


def add_classes(tables: Tables, level: dict[str, object], mean_ms: Floats, intensity: Floats) -> None:
    """Intensity in classes of speed 1 m/s wide."""
    classes = np.floor(mean_ms + 0.5)
    order = np.argsort(classes, kind="stable")
    groups = {classes[order[a]]: intensity[order[a:b]] for a, b in zip(*runs(classes[order]), strict=True)}
    tables.add(
        "turbulence_classes",
        **level,
        speed_ms=list(groups),
        n=[len(group) for group in groups.values()],
        intensity=[group.mean() for group in groups.values()],
        intensity_p90=[np.quantile(group, 0.9) for group in groups.values()],
    )


def add_mast_turbulence(station: Station, mast: Mast, source: Source, stated_s: float | None, tables: Tables) -> None:
    steps = np.diff(mast.time) / np.timedelta64(1, "s")
    mean_s = stated_s or source.mean_s or (float(np.median(steps).round()) if len(steps) else None)
    for at, name in enumerate(mast.names):
        level = {"station_id": station.id, "height_m": mast.height_m[at], "sensor": name}
        mean, gust, std = mast.mean_ms[:, at], mast.gust_ms[:, at], mast.std_ms[:, at]
        windy = windy_or_all(station, mean, tables)
        if (rows := windy & (std >= 0)).any():
            intensity = std[rows] / mean[rows]
            tables.add(
                "turbulence",
                **level,
                n=int(rows.sum()),
                mean_ms=mean[rows].mean(),
                intensity=intensity.mean(),
                mean_s=mean_s,
            )
            add_classes(tables, level, mean[rows], intensity)
        if (rows := windy & (gust > 0)).any():
            factor = np.mean(gust[rows] / mean[rows])
            tables.add(
                "gust_factors", **level, gust_s=source.gust_s, mean_s=mean_s, n=int(rows.sum()), gust_factor=factor
            )
