"""Figures of the wind's structure. Each returns None where there is nothing to draw."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes

from windclimate.common.averaging import REFERENCE_HEIGHT_M, averaging_factor, esdu_gust_factor
from windclimate.common.language import Translator
from windclimate.common.terrains import TERRAINS
from windclimate.report.figures.style import BLUE, COLOURS, GREEN, GREY, INK, VERMILION, panel
from windclimate.report.site import Rows
from windclimate.towers.laws import KARMAN

_DRAWN_CATEGORIES = 4  # the codes' nearest terrains, beside a profile
_LEAST_INTERVALS = 10  # in a class of speed, for its intensity to be drawn
_LEVELS_PER_LEGEND_COLUMN = 4
_SAMPLE_CLASSES = 12


class _Level(NamedTuple):
    label: str
    rows: pd.DataFrame
    colour: tuple[float, ...]


def _levels(table: pd.DataFrame) -> list[_Level]:
    """A table's rows by height and sensor, lowest first. A level of unknown height goes by its sensor's name."""
    groups = [rows for _, rows in table.groupby(["height_m", "sensor"], dropna=False)]
    levels = []
    for index, rows in enumerate(groups):
        has_height = rows.height_m.notna().all()
        label = f"{rows.height_m.iloc[0]:.3g} m" if has_height else rows.sensor.fillna("").iloc[0]
        levels.append(_Level(label, rows, colormaps["viridis"](0.9 * index / len(groups))))
    return levels


def profile(rows: Rows, t: Translator) -> Axes | None:
    """The mean speeds by height, the laws fitted to them, and the profiles of the codes' nearest terrains.

    The power law and the codes' profiles are drawn through the geometric mean of the heights and of the speeds.
    """
    levels = rows("profile_levels")
    fits = rows("profiles")
    of_all_sectors = fits[fits.sector_deg.isna()]
    if levels.empty or of_all_sectors.empty:
        return None
    fit = of_all_sectors.iloc[0]
    axes = panel(t("Profile: {basis}", basis=t(fit.basis)), t("Mean speed (m/s)"), t("Height (m)"))
    axes.title.set_fontsize(9)
    axes.plot(levels.mean_ms, levels.height_m, "o", color=INK, ms=4, zorder=4)

    height_m = np.geomspace(levels.height_m.min(), levels.height_m.max(), 50)
    above_displacement_m = height_m - fit.displacement_m
    centre_m = np.exp(np.log(levels.height_m - fit.displacement_m).mean())
    centre_ms = np.exp(np.log(levels.mean_ms).mean())
    power_law_ms = centre_ms * (above_displacement_m / centre_m) ** fit.alpha
    axes.plot(power_law_ms, height_m, color=BLUE, lw=2, label=t("power law, α = {alpha}", alpha=f"{fit.alpha:.3f}"))
    if np.isfinite(fit.roughness_m):
        log_law_ms = fit.friction_ms / KARMAN * np.log(above_displacement_m / fit.roughness_m)
        label = t("log law, z0 = {roughness} m", roughness=f"{fit.roughness_m:.3g}")
        axes.plot(log_law_ms, height_m, "--", color=VERMILION, lw=2, label=label)

    nearest = rows("terrain_categories").head(_DRAWN_CATEGORIES)
    for colour, code, name in zip(COLOURS[2:], nearest.code, nearest.terrain, strict=False):
        terrain = TERRAINS[code][name]
        if terrain.mean_alpha:
            shape = (above_displacement_m / centre_m) ** terrain.mean_alpha
        else:
            shape = np.log(above_displacement_m / terrain.roughness_m) / np.log(centre_m / terrain.roughness_m)
        axes.plot(centre_ms * shape, height_m, ":", color=colour, label=f"{code}, {name}")
    axes.legend(loc="upper left")
    return axes


def exponent_by_sector(rows: Rows, t: Translator) -> Axes | None:
    """The power law's exponent for each direction of the wind: of the means, and of the peaks."""
    fits = rows("profiles").dropna(subset="sector_deg")
    if fits.empty:
        return None
    axes = panel(t("Exponent by sector"), t("Wind direction (°)"), t("α, with 95 % interval"))
    axes.vlines(fits.sector_deg, fits.alpha_lower, fits.alpha_upper, color=BLUE, lw=1)
    axes.plot(fits.sector_deg, fits.alpha, "o", color=BLUE, label=t("means"))
    if fits.peak_alpha.notna().any():
        axes.plot(fits.sector_deg, fits.peak_alpha, "^", color=VERMILION, label=t("peaks"))
    axes.set_xticks(range(0, 361, 90))
    axes.legend()
    return axes


def intensity(rows: Rows, t: Translator) -> Axes | None:
    """Turbulence intensity against mean speed, for each level. Classes of few intervals are left out."""
    classes = rows("turbulence_classes")
    if len(classes) < 2:
        return None
    axes = panel(t("Turbulence intensity by height and speed"), t("Mean speed (m/s)"), t("Intensity"))
    least_intervals = min(_LEAST_INTERVALS, classes.n.max() / 10)  # in a short record, a tenth of the fullest class
    for level in _levels(classes[classes.n >= least_intervals]):
        axes.plot(
            level.rows.speed_ms, level.rows.intensity, "o-", color=level.colour, ms=3, lw=1, label=level.label or None
        )
    axes.set_ylim(bottom=0)
    if classes.height_m.notna().any():
        axes.legend(ncols=4, fontsize=6.5, loc="lower center", columnspacing=0.8)
    return axes


def spectrum(rows: Rows, t: Translator) -> Axes | None:
    """The measured spectrum of the lowest level, beside three models of it."""
    if rows("spectra").empty:
        return None
    lowest = _levels(rows("spectra"))[0]
    spectra = lowest.rows
    axes = panel(f"{t('Along-wind spectrum')} {lowest.label}", t("Frequency (Hz)"), "n S(n) / σ²")
    axes.loglog(spectra.frequency_hz, spectra.measured, "o", color=INK, ms=3, label=t("measured"))
    axes.plot(spectra.frequency_hz, spectra.von_karman, "-", label="von Kármán")
    axes.plot(spectra.frequency_hz, spectra.kaimal, "--", label="Kaimal")
    axes.plot(spectra.frequency_hz, spectra.davenport, ":", label="Davenport")
    _plain_log_ticks(axes)
    axes.legend(loc="lower left")
    return axes


def _plain_log_ticks(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")


def gust_curve(rows: Rows, t: Translator) -> Axes | None:
    """Measured gust factors against the gust's duration, beside the curves of Durst and of ESDU."""
    factors = rows("gust_factors").dropna(subset="block_gust_factor")
    if factors.empty:
        return None
    mean_s = factors.mean_s.max()
    axes = panel(t("Gust factors over {seconds} s", seconds=f"{mean_s:g}"), t("Gust duration (s)"), t("Gust factor"))
    levels = _levels(factors[factors.mean_s == mean_s])
    for level in levels:
        label = level.label or t("moving means")
        axes.semilogx(level.rows.gust_s, level.rows.gust_factor, "o-", color=level.colour, ms=3, lw=1, label=label)
    lowest = levels[0].rows
    axes.plot(lowest.gust_s, lowest.block_gust_factor, "x", color=GREY, label=t("block means"))

    durations_s = np.geomspace(1, mean_s, 40).clip(1, mean_s)
    durst = [averaging_factor(mean_s, gust_s) for gust_s in durations_s]
    axes.plot(durations_s, durst, "--", color=VERMILION, label="Durst")
    sampled = rows("turbulence").dropna(subset="sample_s")
    height_m, measured_intensity = sampled[["height_m", "intensity"]].fillna(REFERENCE_HEIGHT_M).iloc[0]
    esdu = [esdu_gust_factor(gust_s, mean_s, measured_intensity, height_m) for gust_s in durations_s]
    axes.plot(durations_s, esdu, ":", color=GREEN, lw=2, label=f"ESDU, I = {measured_intensity:.2f}")
    _plain_log_ticks(axes)
    axes.legend(loc="upper right", ncols=1 + len(levels) // _LEVELS_PER_LEGEND_COLUMN)
    return axes


def trace(rows: Rows, t: Translator) -> Axes | None:
    """The first samples of the lowest level, with their mean."""
    if rows("traces").empty:
        return None
    lowest = _levels(rows("traces"))[0]
    samples = lowest.rows
    axes = panel(f"{t('Start of the record')} {lowest.label}", t("Time (s)"), t("Speed (m/s)"))
    axes.plot(samples.elapsed_s, samples.speed_ms, color=BLUE, lw=0.6)
    axes.axhline(samples.speed_ms.mean(), color=VERMILION, ls="--", label=t("mean"))
    axes.legend(loc="upper left")
    return axes


def sample_frequencies(rows: Rows, t: Translator) -> Axes | None:
    """The frequency polygon of the samples that `trace` draws."""
    if rows("traces").empty:
        return None
    samples = _levels(rows("traces"))[0].rows
    axes = panel(t("Frequency polygon of those samples"), t("Speed (m/s)"), t("Samples per class"))
    counts, edges_ms = np.histogram(samples.speed_ms, _SAMPLE_CLASSES)
    axes.plot((edges_ms[1:] + edges_ms[:-1]) / 2, counts, "o-", color=INK, ms=3)
    axes.set_ylim(bottom=0)
    return axes
