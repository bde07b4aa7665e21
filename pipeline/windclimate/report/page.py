"""The report: one offline HTML page, drawn from the published tables alone."""

from collections.abc import Callable, Iterator
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.axes import Axes

from windclimate.catalog.model import Map
from windclimate.common.language import Translator
from windclimate.common.units import KMH_PER_MS
from windclimate.report.figures import extremes as extreme_figures
from windclimate.report.figures import quality as quality_figures
from windclimate.report.figures import towers as tower_figures
from windclimate.report.figures.maps import isotach_map
from windclimate.report.figures.style import data_uri, figure_of, mark_synthetic, save, styled, svg
from windclimate.report.site import Rows, rows_by_site
from windclimate.warehouse.lookup import subjects_of
from windclimate.warehouse.release import Release
from windclimate.warehouse.summary import design_table, rounded, rows_of

MOST_SHEETS = 60  # a larger network's sheets are drawn on demand

STATION_FIGURES: tuple[Callable[[Rows, Translator], Axes | None], ...] = (
    extreme_figures.probability_paper,
    extreme_figures.maxima_by_year,
    extreme_figures.frequency_polygon,
    extreme_figures.quantile_plot,
    extreme_figures.threshold_stability,
    quality_figures.coverage_by_month,
    quality_figures.wind_rose,
    tower_figures.profile,
    tower_figures.exponent_by_sector,
    tower_figures.intensity,
    tower_figures.spectrum,
    tower_figures.gust_curve,
    tower_figures.trace,
    tower_figures.sample_frequencies,
)


def write_report(release: Release, path: Path, only: str | None = None) -> None:
    """Write the release's report, or with `only` the report of one site."""
    t = Translator(release.language)
    of_site = rows_by_site(release.table)

    def figures(station_id: str) -> list[tuple[str, str]]:
        drawn = []
        for axes in filter(None, (draw(of_site(station_id), t) for draw in STATION_FIGURES)):
            if release.manifest["synthetic"]:
                mark_synthetic(figure_of(axes), t)
            drawn.append((axes.get_title("left"), data_uri("svg+xml", svg(figure_of(axes)))))
        return drawn

    def maps(map_id: str) -> Iterator[tuple[str, str]]:
        number, settings = next(
            (at, Map(**m)) for at, m in enumerate(release.manifest["settings"]["map"], 1) if m["id"] == map_id
        )
        for period in of_site(map_id)("grid").return_period_yr.unique().tolist():
            figure = isotach_map(settings, period, of_site(map_id), release.table, t)
            if release.manifest["synthetic"]:
                mark_synthetic(figure, t, at_top=True)
            save(figure, image := path.with_name(f"map-{number}-{period}.png"))
            yield t("Isotachs, {period} years", period=period), data_uri("png", image.read_bytes())

    stations, notes, design = release.table("stations"), release.table("notes"), design_table(release)
    names = dict(release.table("places")[["site_id", "name"]].to_numpy()) | dict(
        stations[["station_id", "name"]].to_numpy()
    )
    if only:
        stations, notes, design = (
            stations[stations.station_id == only],
            notes[notes.subject_id.isin(subjects_of(release, only))],
            design[design.site_id == only],
        )
    templates = Environment(
        loader=PackageLoader("windclimate.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"num": rounded, "kmh": lambda speed: rounded(speed * KMH_PER_MS, 0), "rows": rows_of}
    templates.globals |= {"t": t, "table": release.table, "of_site": of_site, "figures": figures, "map_figures": maps}
    templates.globals |= {
        "names": names,
        "too_low": set(design.site_id) - set(design.site_id[~design.other_winds_govern]),
    }
    with styled():
        page = templates.get_template("report.html").render(
            only=only,
            manifest=release.manifest,
            design=design,
            stations=stations,
            notes=notes,
            sheets=len(stations) <= MOST_SHEETS,
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(page, encoding="utf-8")


def write_fit_figure(rows: Rows, path: Path) -> None:
    with styled():
        save(extreme_figures.fit_sheet(rows, Translator("en")), path)
