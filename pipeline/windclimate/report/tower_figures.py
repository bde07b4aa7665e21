"""Figures of the wind's structure. Each returns None where there is nothing to draw."""

import numpy as np
from matplotlib.axes import Axes

from windclimate.report.language import Translator
from windclimate.report.site import Rows
from windclimate.report.style import BLUE, INK, VERMILION, panel
from windclimate.standardise.exposure import KARMAN


def profile(rows: Rows, t: Translator) -> Axes | None:
    levels, fits = rows("profile_levels"), rows("profiles")
    if levels.empty or fits.empty:
        return None
    fit = fits[fits.sector_deg.isna()].iloc[0]
    axes = panel(t("Profile: {basis}", basis=t(fit.basis)), t("Mean speed (m/s)"), t("Height (m)"))
    axes.title.set_fontsize(9)
    height = np.geomspace(levels.height_m.min(), levels.height_m.max(), 50)
    at_one_metre = np.exp(np.mean(np.log(levels.mean_ms) - fit.alpha * np.log(levels.height_m)))
    axes.plot(levels.mean_ms, levels.height_m, "o", color=INK, ms=4, zorder=4)
    axes.plot(
        at_one_metre * height**fit.alpha,
        height,
        color=BLUE,
        label=t("power law, α = {alpha}", alpha=f"{fit.alpha:.3f}"),
    )
    if np.isfinite(fit.roughness_m):
        label = t("log law, z0 = {roughness} m", roughness=f"{fit.roughness_m:.3g}")
        axes.plot(
            fit.friction_ms / KARMAN * np.log(height / fit.roughness_m), height, "--", color=VERMILION, label=label
        )
    axes.legend(loc="upper left")
    return axes


def trace(rows: Rows, t: Translator) -> Axes | None:
    samples = rows("traces")
    if samples.empty:
        return None
    axes = panel(t("Start of the record"), t("Time (s)"), t("Speed (m/s)"))
    axes.plot(samples.elapsed_s, samples.speed_ms, color=BLUE, lw=0.6)
    axes.axhline(samples.speed_ms.mean(), color=VERMILION, ls="--", label=t("mean"))
    axes.legend(loc="upper right")
    return axes


def sample_frequencies(rows: Rows, t: Translator) -> Axes | None:
    if (samples := rows("traces")).empty:
        return None
    axes = panel(t("Frequency polygon of those samples"), t("Speed (m/s)"), t("Samples per class"))
    counts, edges = np.histogram(samples.speed_ms.dropna(), 12)
    axes.plot((edges[1:] + edges[:-1]) / 2, counts, "o-", color=INK, ms=3)
    axes.set_ylim(bottom=0)
    return axes
