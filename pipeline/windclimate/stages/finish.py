"""Turn the finished tables into a release."""

from windclimate.publish.files import file_hash
from windclimate.publish.release import publish
from windclimate.publish.tables import Tables
from windclimate.publish.warehouse import Warehouse
from windclimate.report import write_report
from windclimate.stages.plan import Plan


def publish_release(plan: Plan, tables: Tables) -> str:
    catalog_path = plan.catalog_file.path
    facts = {
        "fingerprint": plan.fingerprint,
        "synthetic": any(source.synthetic for source in plan.catalog.source),
        "settings": plan.catalog.model_dump(mode="json", exclude_none=True),
        "inputs": {catalog_path.name: file_hash(catalog_path), **plan.hashes},
    }
    return publish(plan.store, tables, facts, _add_files)


def _add_files(release: Warehouse) -> None:
    write_report(release, release.folder / "report" / "index.html")
