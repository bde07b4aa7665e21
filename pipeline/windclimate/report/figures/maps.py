"""A map for an engineering report: isotachs, and beside them how far they can be trusted."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, patheffects
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from windclimate.catalog.model import Map
from windclimate.common.geography.grid import Grid, round_levels
from windclimate.common.geography.land import lines
from windclimate.common.language import Translator
from windclimate.common.units import KMH_PER_MS
from windclimate.report.figures.style import GREY, INK, VERMILION
from windclimate.report.site import Rows

_WIDTH_INCHES = 10.4
_WIDE = 0.7  # height over width, below which the uncertainty goes under the map
_MOST_NAMED_PLACES = 12
_HALO = [patheffects.withStroke(linewidth=2, foreground="white")]


def isotach_map(settings: Map, period: int, rows: Rows, table: Rows, t: Translator) -> Figure:
    """`rows` are the map's own; `table` gives whole tables."""
    west, south, east, north = settings.bounds
    stretch = 1 / max(np.cos(np.radians((south + north) / 2)), 0.1)
    shape = float(np.clip(stretch * (north - south) / (east - west), 0.35, 1.25))
    if shape < _WIDE:
        figure = Figure((_WIDTH_INCHES, 1.4 * _WIDTH_INCHES * shape + 2.2), layout="constrained")
        main, side = figure.subplots(2, 1, height_ratios=(2, 1), squeeze=False)[:, 0]
    else:
        figure = Figure((_WIDTH_INCHES, 0.52 * _WIDTH_INCHES * shape + 1.5), layout="constrained")
        main, side = figure.subplots(1, 2, width_ratios=(3, 2), squeeze=False)[0]
    grid, nodes = (
        Grid.over(settings.bounds, settings.resolution_deg),
        rows("grid")[rows("grid").return_period_yr == period],
    )

    def field(values: "pd.Series[Any]") -> Any:
        wide = nodes.assign(value=values).pivot(index="latitude", columns="longitude", values="value")
        return np.ma.masked_invalid(wide.reindex(index=grid.latitudes, columns=grid.longitudes).to_numpy(float))

    speed = field(nodes.speed_ms * KMH_PER_MS)
    levels = round_levels(speed.min(), speed.max() + 1e-9)
    colours = ListedColormap(colormaps["YlGnBu"](np.linspace(0, 0.72, 64)))
    filled = main.contourf(grid.longitudes, grid.latitudes, speed, levels, cmap=colours)
    contours = main.contour(grid.longitudes, grid.latitudes, speed, levels, colors=INK, linewidths=0.5)
    for label in main.clabel(contours, fmt="%g", fontsize=7, inline_spacing=2):
        label.set_path_effects(_HALO)
    figure.colorbar(filled, ax=main, location="bottom", shrink=0.7, aspect=40, pad=0.01, label=t("3 s gust (km/h)"))
    if nodes.other_winds_govern.any():
        low = field(nodes.other_winds_govern.astype(float))
        main.contourf(grid.longitudes, grid.latitudes, low, [0.5, 1.5], colors="none", hatches=["///"]).set_hatchcolor(
            GREY
        )
        main.fill([], [], facecolor="none", hatch="///", edgecolor=GREY, label=t("other winds would govern"))
    doubt = field(50 * (nodes.upper_ms - nodes.lower_ms) / nodes.speed_ms.where(nodes.speed_ms > 1))
    if doubt.count():
        steps = round_levels(doubt.min(), min(doubt.max(), 50) + 1e-9) if doubt.min() < 50 else np.array([0.0, 50])
        shaded = side.contourf(grid.longitudes, grid.latitudes, doubt, steps, cmap="Purples", extend="max", alpha=0.8)
        figure.colorbar(
            shaded,
            ax=side,
            location="bottom",
            shrink=0.5 if shape < _WIDE else 0.9,
            aspect=34,
            pad=0.01,
            label=t("Half-width of the 95 % interval (% of the speed)"),
        )
    only_cyclones = rows("maps").status.iloc[0] == "cyclones"
    title = t("Isotachs, {period} years", period=period)
    main.set_title(f"{settings.id}. {title}" + (f". {t('Cyclone hazard only')}" if only_cyclones else ""))
    side.set_title(t("Uncertainty"))
    for axes in (main, side):
        _draw_base(axes, settings, stretch, t)
        _draw_stations(axes, rows("map_stations").merge(table("stations"), on="station_id"), t)
    _draw_places(main, rows("places"))
    if main.get_legend_handles_labels()[0]:
        main.legend(loc="lower left")
    return figure


def _draw_base(axes: Axes, settings: Map, stretch: float, t: Translator) -> None:
    west, south, east, north = settings.bounds
    axes.add_collection(LineCollection(lines("gshhs", settings.bounds), colors="#555555", linewidths=0.7))
    axes.add_collection(
        LineCollection(lines("countries", settings.bounds), colors=GREY, linewidths=0.8, linestyles="--")
    )
    axes.set(
        xlim=(west, east), ylim=(south, north), aspect=stretch, xlabel=t("Longitude (°)"), ylabel=t("Latitude (°)")
    )
    axes.set_anchor("S")
    axes.grid(False)


def _draw_stations(axes: Axes, stations: pd.DataFrame, t: Translator) -> None:
    used = stations.used.astype(bool)
    if used.any():
        size = 4 if len(stations) < 200 else 1.5
        axes.plot(
            stations.longitude[used],
            stations.latitude[used],
            "o",
            ms=size,
            color=INK,
            mec="white",
            mew=size / 8,
            label=t("station"),
        )
    if not used.all():
        axes.plot(
            stations.longitude[~used],
            stations.latitude[~used],
            "^",
            ms=6,
            color=VERMILION,
            mec="white",
            mew=0.5,
            label=t("left out"),
        )


def _draw_places(axes: Axes, places: pd.DataFrame) -> None:
    axes.plot(places.longitude, places.latitude, "s", ms=3.5, mfc="white", color=VERMILION)
    if len(places) <= _MOST_NAMED_PLACES:
        for name, east, north in zip(places["name"], places.longitude, places.latitude, strict=True):
            axes.annotate(name, (east, north), (4, 4), textcoords="offset points", fontsize=7.5, path_effects=_HALO)
