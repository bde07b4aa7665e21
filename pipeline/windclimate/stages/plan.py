"""What a refresh has to work on: the catalog, its files, and their hashes."""

import glob
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import windclimate
from windclimate.catalog.load import CatalogFile
from windclimate.catalog.model import Catalog
from windclimate.publish.files import digest, file_hash
from windclimate.publish.store import Store


@dataclass(frozen=True)
class InputFile:
    path: Path
    label: str  # as the catalog names it
    sha256: str


@dataclass(frozen=True)
class Plan:
    catalog_file: CatalogFile
    store: Store
    files: dict[str, list[InputFile]]  # by source
    station_lists: dict[str, InputFile]  # by source
    outlines: dict[str, InputFile]  # by map
    force: bool = False

    @property
    def catalog(self) -> Catalog:
        return self.catalog_file.catalog

    @property
    def hashes(self) -> dict[str, str]:
        listed = [
            *(file for files in self.files.values() for file in files),
            *self.station_lists.values(),
            *self.outlines.values(),
        ]
        return {file.label: file.sha256 for file in listed}

    @property
    def fingerprint(self) -> str:
        """Equal fingerprints give equal tables."""
        return digest(product_key(), self.catalog.model_dump(), self.hashes)


@cache
def product_key() -> str:
    """Changes with the product's code, even between versions, so that no result outlives the code that made it."""
    root = Path(windclimate.__file__).parent
    files = sorted(path for path in root.rglob("*.*") if path.suffix in (".py", ".html", ".css", ".toml"))
    return digest(windclimate.__version__, [file_hash(path) for path in files])


def make_plan(catalog_file: CatalogFile, store: Store, force: bool = False) -> Plan:
    files, lists = {}, {}
    for at, source in enumerate(catalog_file.catalog.source):
        if source.stations:
            lists[source.id] = _expand(catalog_file, ("source", at, "stations"), source.stations)[0]
        found = {f.path: f for name in source.files for f in _expand(catalog_file, ("source", at, "files"), name)}
        # A pattern such as *.csv may also catch the station list.
        files[source.id] = [f for f in found.values() if source.id not in lists or f.path != lists[source.id].path]
        for fix in source.correction:
            if sum(applies_to(fix.file, file) for file in files[source.id]) != 1:
                problem = f"the correction of line {fix.line} does not point to exactly one file"
                raise catalog_file.error(("source", at, "correction"), problem, 'Name it with file = "...".')
    maps = enumerate(catalog_file.catalog.map)
    outlines = {m.id: _expand(catalog_file, ("map", at, "outline"), m.outline)[0] for at, m in maps if m.outline}
    return Plan(catalog_file, store, files, lists, outlines, force)


def applies_to(named: str | None, file: InputFile) -> bool:
    return named is None or named in (file.label, file.path.name)


def _expand(catalog_file: CatalogFile, key: tuple[str | int, ...], pattern: str) -> list[InputFile]:
    base, pattern = catalog_file.path.parent, pattern.replace("\\", "/")
    names = [pattern] if (base / pattern).is_file() else glob.glob(pattern, root_dir=base, recursive=True)  # noqa: PTH207
    # Excel leaves "~$" files beside open workbooks.
    labels = sorted(Path(n).as_posix() for n in names if (base / n).is_file() and not Path(n).name.startswith("~$"))
    if not labels:
        remedy = f"Paths are relative to the catalog's folder, {base}; for a folder's files, end with /*."
        raise catalog_file.error(key, f"no file matches '{pattern}'", remedy)
    return [InputFile((base / label).resolve(), label, file_hash(base / label)) for label in labels]
