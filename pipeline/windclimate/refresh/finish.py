"""Turn the finished tables into a release, and tidy the warehouse."""

import json
from pathlib import Path

from windclimate.catalog.model import is_url
from windclimate.common.disk import file_hash
from windclimate.records.downloads.transfer import label_of
from windclimate.refresh.plan import Plan, product_key
from windclimate.refresh.sources import Intake, remember
from windclimate.refresh.stations import StationJob
from windclimate.report.page import write_report
from windclimate.warehouse.changes import large_moves, moved_speeds
from windclimate.warehouse.release import Warehouse, open_warehouse
from windclimate.warehouse.store import damaged_files
from windclimate.warehouse.tables import Tables
from windclimate.warehouse.writer import publish

_KEPT_CYCLONE_RESULTS = 6  # for each map: its grid, its places and its stations, now and before


def publish_release(plan: Plan, intake: Intake, jobs: list[StationJob], tables: Tables) -> list[str]:
    """Returns the warnings of large moves since the release before."""
    catalog_path = plan.catalog_file.path
    outlines = {file.label: file.sha256 for file in plan.outlines.values()}
    settings = json.loads(plan.catalog.model_dump_json(exclude_none=True))
    for source in settings["source"]:  # an address may hold a password or a token
        source["urls"] = [label_of(url) for url in source["urls"]]
        if is_url(source.get("stations", "")):
            source["stations"] = label_of(source["stations"])
    facts = {
        "product_key": product_key(),
        "fingerprint": plan.fingerprint,
        "synthetic": any(source.synthetic for source in plan.catalog.source),
        "stale_sources": intake.failures,
        "settings": settings,
        "inputs": {catalog_path.name: file_hash(catalog_path), **intake.hashes, **outlines},
    }
    before = plan.store.current()
    publish(plan.store, tables, facts, _add_files)
    moves = []
    if before and before.parent == plan.store.releases and not damaged_files(before):
        moved = moved_speeds(open_warehouse(before), open_warehouse(plan.store.root))
        moves = large_moves(moved, plan.catalog.warehouse.warn_change)
    remember(intake)
    plan.store.prune(plan.catalog.warehouse.keep_releases)
    _prune_cache(plan, intake.cached | {each.cached for job in jobs for each in (job, *job.donors)})
    return moves


def _add_files(release: Warehouse) -> None:
    write_report(release, release.folder / "report" / "index.html")


def _prune_cache(plan: Plan, in_use: set[Path]) -> None:
    cache = plan.store.cache
    newest_first = sorted(cache.glob("cyclones/*"), key=lambda path: -path.stat().st_mtime)
    in_use = in_use | set(newest_first[: _KEPT_CYCLONE_RESULTS * len(plan.catalog.map)])
    in_use |= {plan.store.last_good(source.model_dump()) for source in plan.catalog.source}
    for folder in ("records", "stations", "cyclones", "sources"):
        for path in set(cache.glob(f"{folder}/*")) - in_use:
            path.unlink()
    for draft in cache.glob("downloads/*/.draft-*"):
        draft.unlink()
