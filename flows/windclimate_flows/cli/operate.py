"""Commands that set up and run the pipeline."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from windclimate_flows.cli.options import CATALOG, WAREHOUSE, CatalogOption, WarehouseOption
from windclimate_flows.console import print_table, tell

_SUMMARY_SITES = 40


def init(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="Where to put raw_data/.")] = Path(),
    demo: Annotated[bool, Option("--demo", help="Write a synthetic network with a map instead.")] = False,
) -> None:
    """Write raw_data/ with the bundled records and a commented catalog.

    \b
    Examples:
      windclimate init && windclimate refresh
      windclimate init demo --demo
    """
    from windclimate.starters import bundled_files, write_starter

    if demo:
        from windclimate.starters.synthetic import network_files

        write_starter(folder / CATALOG.parent, dict(network_files()))
        print("SYNTHETIC DATA. Not for design.")
    else:
        write_starter(folder / CATALOG.parent, bundled_files())
    print(f"Wrote {folder / CATALOG}. Next: {'' if folder == Path() else f'cd {folder} && '}windclimate refresh")


def refresh(
    catalog: CatalogOption = CATALOG,
    warehouse: WarehouseOption = WAREHOUSE,
    offline: Annotated[bool, Option("--offline", help="Download nothing.")] = False,
    force: Annotated[bool, Option("--force", help="Redo everything, changed or not.")] = False,
) -> None:
    """Turn the catalog's records into a published release: tables and a report.

    \b
    Examples:
      windclimate refresh
      windclimate refresh --catalog network/catalog.toml --warehouse out --force
    """
    from windclimate.catalog.load import load_catalog
    from windclimate.publish.store import Store
    from windclimate.stages.plan import make_plan
    from windclimate_flows.server import prefect_api

    store = Store(warehouse.resolve())
    make_plan(load_catalog(catalog), store)
    with store.writing():
        tell("Starting Prefect...")
        with prefect_api(store.cache / "prefect"):
            from windclimate_flows import flows

            flows.refresh(str(catalog), str(warehouse), force)
    _print_summary(warehouse)


def _print_summary(warehouse: Path) -> None:
    from windclimate import open_warehouse
    from windclimate.publish.summary import design_table

    release = open_warehouse(warehouse)
    design, stations, notes = design_table(release), release.table("stations"), release.table("notes")
    if release.manifest["synthetic"]:
        print("SYNTHETIC DATA. Not for design.")
    rows = []
    for site_id, site in list(design.groupby("site_id", sort=False))[:_SUMMARY_SITES]:
        legal = " / ".join(f"{speed:g}" for speed in site.legal_ms.dropna())
        rows.append([site_id, site.site_kind.iloc[0], site.model.iloc[0], *(f"{v:.1f}" for v in site.speed_ms), legal])
    if rows:
        print("Design speeds in m/s: 3 s gust at 10 m over open terrain")
        print_table(
            ["Site", "Kind", "Model", *(f"V{t}" for t in design.return_period_yr.unique()), "Legal"], rows, left=3
        )
    if (more := design.site_id.nunique() - len(rows)) > 0:
        print(f"... and {more} more sites.")
    for station in stations[stations.status != "ok"].head(_SUMMARY_SITES).itertuples():
        print(f"No design speed for {station.station_id} ({station.status}): {station.reason}.")
    for row in release.table("maps").itertuples():
        if row.status == "no-map":
            print(f"No map {row.map_id}: {row.reason}.")
        elif row.status == "cyclones":
            print(f"Map {row.map_id}: cyclone hazard only.")
        else:
            print(
                f"Map {row.map_id}: leave-one-out error of V50 "
                f"{row.rmse_ms:.2f} m/s; intervals hold {row.coverage:.0%}."
            )
    counts = notes.kind.value_counts()
    tell(f"The report lists {counts.get('warning', 0)} warnings and {counts.get('assumption', 0)} assumptions.")
    print(f"Published release {release.manifest['release']}. Report: {warehouse / 'current' / 'report' / 'index.html'}")
