"""Figures of a station's data quality. Each returns None where there is nothing to draw."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes
from matplotlib.ticker import MaxNLocator

from windclimate.common.language import Translator
from windclimate.report.figures.style import PANEL_INCHES, figure_of, panel
from windclimate.report.site import Rows


def coverage_by_month(rows: Rows, t: Translator) -> Axes | None:
    coverage = rows("monthly_coverage")
    if not coverage.coverage.any():
        return None
    grid = coverage.pivot(index="month", columns="year", values="coverage")
    axes = panel(t("Coverage by month"), t("Year"), t("Month"))
    extent = (coverage.year.min() - 0.5, coverage.year.max() + 0.5, 12.5, 0.5)
    image = axes.imshow(
        100 * grid, cmap="cividis_r", vmin=0, vmax=100, aspect="auto", extent=extent, interpolation="none"
    )
    figure_of(axes).colorbar(image, figure_of(axes).add_axes((0.865, 0.135, 0.02, 0.775)), label="%")
    axes.locator_params(integer=True, min_n_ticks=1)
    axes.grid(False)
    return axes


def wind_rose(rows: Rows, t: Translator) -> Axes | None:
    if (rose := rows("wind_roses")).empty:
        return None
    shares = 100 * rose.dropna(subset="sector_deg").pivot(index="sector_deg", columns="from_ms", values="share")
    axes = Figure(PANEL_INCHES).add_axes((0.02, 0.08, 0.72, 0.72), projection="polar")
    assert isinstance(axes, PolarAxes)
    calm = f"{100 * rose.share[rose.sector_deg.isna()].sum():.0f}"
    axes.set_title(t("Wind rose; calm or variable: {share} %", share=calm))
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetagrids([0, 90, 180, 270], ["N", "E", "S", t("W")])
    axes.yaxis.set_major_formatter("{x:g} %")
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], prune="lower"))
    # One outline for each class of speed, slowest innermost, draws far faster than a bar for each cell.
    half = np.pi / len(shares)
    angle = (np.radians(shares.index.to_numpy(float))[:, None] + half * np.array([-0.9, -0.9, 0, 0.9, 0.9])).ravel()
    reach = shares.cumsum(axis=1).to_numpy()
    for at in reversed(range(shares.shape[1])):
        colour = colormaps["viridis_r"](at / (shares.shape[1] - 1))
        axes.fill(
            angle,
            np.outer(reach[:, at], [0, 1, 1, 1, 0]).ravel(),
            color=colour,
            lw=0,
            label=f"≥ {shares.columns[at]:g} m/s",
        )
    axes.set_ylim(bottom=0)
    axes.legend(loc="center left", bbox_to_anchor=(1.14, 0.5))
    return axes
