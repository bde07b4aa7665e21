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

# The five corners of a petal of the rose: the angle from its middle, in half sectors, and the share of its length.
_PETAL_ANGLES = np.array([-0.9, -0.9, 0, 0.9, 0.9])
_PETAL_RADII = np.array([0, 1, 1, 1, 0])


def coverage_by_month(rows: Rows, t: Translator) -> Axes | None:
    """The share of each month of each year that the record covers."""
    coverage = rows("monthly_coverage")
    if not coverage.coverage.any():
        return None
    grid = coverage.pivot(index="month", columns="year", values="coverage")
    axes = panel(t("Coverage by month"), t("Year"), t("Month"))
    extent = (coverage.year.min() - 0.5, coverage.year.max() + 0.5, 12.5, 0.5)
    image = axes.imshow(
        100 * grid, cmap="cividis_r", vmin=0, vmax=100, aspect="auto", extent=extent, interpolation="none"
    )
    figure = figure_of(axes)
    figure.colorbar(image, figure.add_axes((0.865, 0.135, 0.02, 0.775)), label="%")
    axes.locator_params(integer=True, min_n_ticks=1)
    axes.grid(False)
    return axes


def wind_rose(rows: Rows, t: Translator) -> Axes | None:
    """How often the wind blows from each sector, by class of speed. North is up, and angles run clockwise."""
    rose = rows("wind_roses")
    if rose.empty:
        return None
    percent = 100 * rose.dropna(subset="sector_deg").pivot(index="sector_deg", columns="from_ms", values="share")
    axes = Figure(PANEL_INCHES).add_axes((0.02, 0.08, 0.72, 0.72), projection="polar")
    assert isinstance(axes, PolarAxes)
    calm_percent = f"{100 * rose.share[rose.sector_deg.isna()].sum():.0f}"
    axes.set_title(t("Wind rose; calm or variable: {share} %", share=calm_percent))
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetagrids([0, 90, 180, 270], ["N", "E", "S", t("W")])
    axes.yaxis.set_major_formatter("{x:g} %")
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], prune="lower"))
    # One outline for each class of speed, slowest innermost, draws far faster than a bar for each cell.
    sector_count, class_count = percent.shape
    half_sector_rad = np.pi / sector_count
    middles_rad = np.radians(percent.index.to_numpy(float))
    angles_rad = (middles_rad[:, None] + half_sector_rad * _PETAL_ANGLES).ravel()
    cumulative_percent = percent.cumsum(axis=1).to_numpy()
    for index in reversed(range(class_count)):
        radii = np.outer(cumulative_percent[:, index], _PETAL_RADII).ravel()
        colour = colormaps["viridis_r"](index / (class_count - 1))
        axes.fill(angles_rad, radii, color=colour, lw=0, label=f"≥ {percent.columns[index]:g} m/s")
    axes.set_ylim(bottom=0)
    axes.legend(loc="center left", bbox_to_anchor=(1.14, 0.5))
    return axes
