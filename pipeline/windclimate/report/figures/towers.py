"""Figures of the wind's structure. Each returns None where there is nothing to draw."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes

from windclimate.common.averaging import averaging_factor, esdu_gust_factor
from windclimate.common.language import Translator
from windclimate.common.terrains import TERRAINS
from windclimate.report.figures.style import BLUE, COLOURS, GREEN, GREY, INK, VERMILION, panel
from windclimate.report.site import Rows
from windclimate.towers.laws import KARMAN


def _by_level(rows: pd.DataFrame) -> list[tuple[str, pd.DataFrame, tuple[float, ...]]]:
    """Each level's label, rows and colour, lowest first."""
    groups = [own for _, own in rows.groupby(["height_m", "sensor"], dropna=False)]
    labels = [
        f"{own.height_m.iloc[0]:.3g} m" if own.height_m.notna().all() else own.sensor.fillna("").iloc[0]
        for own in groups
    ]
    return [
        (label, own, colormaps["viridis"](0.9 * at / len(groups)))
        for at, (label, own) in enumerate(zip(labels, groups, strict=True))
    ]


def profile(rows: Rows, t: Translator) -> Axes | None:
    levels, fits = rows("profile_levels"), rows("profiles")
    if levels.empty or not fits.sector_deg.isna().any():
        return None
    fit = fits[fits.sector_deg.isna()].iloc[0]
    axes = panel(t("Profile: {basis}", basis=t(fit.basis)), t("Mean speed (m/s)"), t("Height (m)"))
    axes.title.set_fontsize(9)
    height = np.geomspace(levels.height_m.min(), levels.height_m.max(), 50)
    above, log_above = height - fit.displacement_m, np.log(levels.height_m - fit.displacement_m)
    centre_m, centre_ms = np.exp(log_above.mean()), np.exp(np.log(levels.mean_ms).mean())
    axes.plot(levels.mean_ms, levels.height_m, "o", color=INK, ms=4, zorder=4)
    label = t("power law, α = {alpha}", alpha=f"{fit.alpha:.3f}")
    axes.plot(centre_ms * (above / centre_m) ** fit.alpha, height, color=BLUE, lw=2, label=label)
    if np.isfinite(fit.roughness_m):
        label = t("log law, z0 = {roughness} m", roughness=f"{fit.roughness_m:.3g}")
        axes.plot(
            fit.friction_ms / KARMAN * np.log(above / fit.roughness_m), height, "--", color=VERMILION, lw=2, label=label
        )
    nearest = rows("terrain_categories").head(4)
    for colour, code, name in zip(COLOURS[2:], nearest.code, nearest.terrain, strict=False):
        roughness_m, alpha = TERRAINS[code][name]
        shape = (above / centre_m) ** alpha if alpha else np.log(above / roughness_m) / np.log(centre_m / roughness_m)
        axes.plot(centre_ms * shape, height, ":", color=colour, label=f"{code}, {name}")
    axes.legend(loc="upper left")
    return axes


def exponent_by_sector(rows: Rows, t: Translator) -> Axes | None:
    if (fits := rows("profiles").dropna(subset="sector_deg")).empty:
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
    classes = rows("turbulence_classes")
    if len(classes) < 2:
        return None
    axes = panel(t("Turbulence intensity by height and speed"), t("Mean speed (m/s)"), t("Intensity"))
    for label, own, colour in _by_level(classes[classes.n >= min(10, classes.n.max() / 10)]):
        axes.plot(own.speed_ms, own.intensity, "o-", color=colour, ms=3, lw=1, label=label or None)
    axes.set_ylim(bottom=0)
    if classes.height_m.notna().any():
        axes.legend(ncols=4, fontsize=6.5, loc="lower center", columnspacing=0.8)
    return axes


def spectrum(rows: Rows, t: Translator) -> Axes | None:
    if (spectra := rows("spectra")).empty:
        return None
    label, own, _ = _by_level(spectra)[0]
    axes = panel(f"{t('Along-wind spectrum')} {label}", t("Frequency (Hz)"), "n S(n) / σ²")
    axes.loglog(own.frequency_hz, own.measured, "o", color=INK, ms=3, label=t("measured"))
    for name, title, dash in (
        ("von_karman", "von Kármán", "-"),
        ("kaimal", "Kaimal", "--"),
        ("davenport", "Davenport", ":"),
    ):
        axes.plot(own.frequency_hz, own[name], dash, label=title)
    _plain_log_ticks(axes)
    axes.legend(loc="lower left")
    return axes


def _plain_log_ticks(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")


def gust_curve(rows: Rows, t: Translator) -> Axes | None:
    if (factors := rows("gust_factors").dropna(subset="block_gust_factor")).empty:
        return None
    mean_s = factors.mean_s.max()
    axes = panel(t("Gust factors over {seconds} s", seconds=f"{mean_s:g}"), t("Gust duration (s)"), t("Gust factor"))
    levels = _by_level(factors[factors.mean_s == mean_s])
    for label, own, colour in levels:
        axes.semilogx(own.gust_s, own.gust_factor, "o-", color=colour, ms=3, lw=1, label=label or t("moving means"))
    lowest, durations = levels[0][1], np.geomspace(1, mean_s, 40).clip(1, mean_s)
    axes.plot(lowest.gust_s, lowest.block_gust_factor, "x", color=GREY, label=t("block means"))
    axes.plot(
        durations, [averaging_factor(mean_s, gust_s) for gust_s in durations], "--", color=VERMILION, label="Durst"
    )
    height_m, turbulence = rows("turbulence").dropna(subset="sample_s")[["height_m", "intensity"]].fillna(10).iloc[0]
    esdu = [esdu_gust_factor(gust_s, mean_s, turbulence, height_m) for gust_s in durations]
    axes.plot(durations, esdu, ":", color=GREEN, lw=2, label=f"ESDU, I = {turbulence:.2f}")
    _plain_log_ticks(axes)
    axes.legend(loc="upper right", ncols=1 + len(levels) // 4)
    return axes


def trace(rows: Rows, t: Translator) -> Axes | None:
    if rows("traces").empty:
        return None
    label, samples, _ = _by_level(rows("traces"))[0]
    axes = panel(f"{t('Start of the record')} {label}", t("Time (s)"), t("Speed (m/s)"))
    axes.plot(samples.elapsed_s, samples.speed_ms, color=BLUE, lw=0.6)
    axes.axhline(samples.speed_ms.mean(), color=VERMILION, ls="--", label=t("mean"))
    axes.legend(loc="upper left")
    return axes


def sample_frequencies(rows: Rows, t: Translator) -> Axes | None:
    if rows("traces").empty:
        return None
    axes = panel(t("Frequency polygon of those samples"), t("Speed (m/s)"), t("Samples per class"))
    counts, edges = np.histogram(_by_level(rows("traces"))[0][1].speed_ms, 12)
    axes.plot((edges[1:] + edges[:-1]) / 2, counts, "o-", color=INK, ms=3)
    axes.set_ylim(bottom=0)
    return axes
