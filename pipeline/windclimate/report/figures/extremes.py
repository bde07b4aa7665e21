"""Figures of a station's maxima and fits. Each returns None where there is nothing to draw."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from windclimate.common.arrays import Floats
from windclimate.common.language import Translator
from windclimate.common.return_periods import reduced_variate
from windclimate.extremes.frechet import CLASS_WIDTH_MS
from windclimate.extremes.gumbel import gringorten_variates
from windclimate.extremes.laws import speed_at, variate_of
from windclimate.report.figures.style import BLUE, COLOURS, GREY, INK, PANEL_INCHES, VERMILION, panel, with_kmh
from windclimate.report.site import Rows

_LAW = ["location_ms", "scale_ms", "shape_xi"]
_DASHES = ("--", ":", "-.")


def _used(rows: Rows) -> Floats:
    maxima = rows("annual_maxima")
    return np.sort(maxima.gust_ms[maxima.used.astype(bool)].to_numpy(float))


def _selected(rows: Rows) -> pd.DataFrame:
    return rows("fits")[rows("fits").selected.astype(bool)]


def probability_paper(rows: Rows, t: Translator, figure: SubFigure | None = None) -> Axes | None:
    if _selected(rows).empty:
        return None
    axes = panel(t("Return levels, on Gumbel paper"), t("Return period (years)"), t("3 s gust (m/s)"), figure)
    fits, maxima, band = rows("fits"), _used(rows), rows("return_curves")
    band = band[band.return_period_yr <= 1000]
    variate = reduced_variate(band.return_period_yr.to_numpy(float))
    axes.fill_between(variate, band.lower_ms, band.upper_ms, color=BLUE, alpha=0.18, lw=0)
    axes.plot(variate, band.speed_ms, color=BLUE, lw=2, zorder=3, label=f"{_selected(rows).model.iloc[0]}, 95 %")
    others = fits[(fits.status == "ok") & ~fits.selected.astype(bool)].dropna(subset=_LAW)
    for at, (model, law) in enumerate(zip(others.model, others[_LAW].to_numpy(), strict=True)):
        axes.plot(variate, speed_at(law, variate), _DASHES[at % 3], color=COLOURS[1 + at % 7], lw=0.9, label=model)
    axes.plot(gringorten_variates(len(maxima)), maxima, "o", color=INK, ms=3, zorder=4)
    ticks = np.array([2.0, 5, 10, 50, 200, 1000])
    axes.set_xticks(reduced_variate(ticks), [f"{tick:g}" for tick in ticks])
    axes.set_ylim(top=min(axes.get_ylim()[1], 1.25 * band.upper_ms.max()))
    axes.legend(loc="upper left", ncols=2 if len(others) > 6 else 1, fontsize=6.5, columnspacing=0.8)
    with_kmh(axes)
    return axes


def frequency_polygon(rows: Rows, t: Translator, figure: SubFigure | None = None) -> Axes | None:
    maxima = _used(rows)
    if len(maxima) < 5:
        return None
    axes = panel(t("Frequency polygon of the maxima"), t("3 s gust (m/s)"), t("Years per class"), figure)
    width = CLASS_WIDTH_MS * max(1, round(np.ptp(maxima) / CLASS_WIDTH_MS / 10))
    classes = np.floor(maxima / width + 0.5).astype(int)
    centres = np.arange(classes[0] - 1, classes[-1] + 2) * width
    axes.plot(
        centres,
        np.bincount(classes - classes[0] + 1, minlength=len(centres)),
        "o-",
        color=INK,
        ms=3,
        label=t("observed"),
    )
    for fit in _selected(rows).dropna(subset=_LAW).itertuples():
        law, speed = np.array([getattr(fit, name) for name in _LAW]), np.linspace(centres[0], centres[-1], 80)
        with np.errstate(over="ignore"):
            below, above = (np.exp(-np.exp(-variate_of(law, speed + half))) for half in (-width / 2, width / 2))
        axes.plot(speed, len(maxima) * (above - below), color=BLUE, label=str(fit.model))
    axes.legend(loc="upper right")
    return axes


def maxima_by_year(rows: Rows, t: Translator, figure: SubFigure | None = None) -> Axes | None:
    maxima = rows("annual_maxima")
    if maxima.gust_ms.isna().all():
        return None
    axes = panel(t("Annual maxima"), t("Year"), t("3 s gust (m/s)"), figure)
    used = maxima.used.astype(bool)
    axes.plot(maxima.year, maxima.gust_ms.where(used), "o-", color=BLUE, ms=3, lw=0.8, label=t("used"))
    if maxima.gust_ms[~used].notna().any():
        axes.plot(maxima.year[~used], maxima.gust_ms[~used], "x", color=VERMILION, label=t("left out"))
        axes.margins(y=0.16)
        axes.legend(loc="upper right", ncols=2)
    axes.locator_params(axis="x", integer=True)
    axes.axhline(maxima.gust_ms[used].mean(), color=GREY, lw=0.6)
    with_kmh(axes)
    return axes


def quantile_plot(rows: Rows, t: Translator, figure: SubFigure | None = None) -> Axes | None:
    maxima, curve = _used(rows), rows("return_curves")
    if _selected(rows).empty or not len(maxima):
        return None
    law, variates = _selected(rows)[_LAW].to_numpy(float)[0], gringorten_variates(len(maxima))
    on_curve = np.interp(variates, reduced_variate(curve.return_period_yr.to_numpy(float)), curve.speed_ms, left=np.nan)
    axes = panel(
        t("Q-Q plot: {model}", model=_selected(rows).model.iloc[0]), t("Model (m/s)"), t("Observed (m/s)"), figure
    )
    axes.axline((maxima[0], maxima[0]), slope=1, color=BLUE, lw=1)
    axes.plot(speed_at(law, variates) if np.isfinite(law).all() else on_curve, maxima, "o", color=INK, ms=3)
    return axes


def threshold_stability(rows: Rows, t: Translator, figure: SubFigure | None = None) -> Axes | None:
    if (scan := rows("thresholds")).empty:
        return None
    axes = panel(t("Threshold stability"), t("Threshold (m/s)"), t("Shape ξ, with 95 % interval"), figure)
    axes.errorbar(
        scan.threshold_ms, scan.shape_xi, scan.shape_upper - scan.shape_xi, fmt="o-", color=BLUE, ms=4, capsize=3
    )
    axes.axhline(0, color=GREY, lw=0.8)
    for threshold in rows("fits").threshold_ms.dropna().unique():
        axes.axvline(threshold, color=VERMILION, ls="--", label=t("used"))
        axes.legend(loc="upper right")
    return axes


def fit_sheet(rows: Rows, t: Translator) -> Figure:
    """The figures of one station's fit, on one page."""
    figure = Figure((2 * PANEL_INCHES[0], 2 * PANEL_INCHES[1]))
    last = frequency_polygon if rows("thresholds").empty else threshold_stability
    for draw, part in zip(
        (probability_paper, quantile_plot, maxima_by_year, last),
        figure.subfigures(2, 2, squeeze=False).flat,
        strict=True,
    ):
        draw(rows, t, part)
    return figure
