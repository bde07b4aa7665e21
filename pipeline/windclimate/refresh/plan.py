"""What a refresh has to work on, and whether it has anything to do. Nothing here needs NumPy or Prefect."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import windclimate
from windclimate.catalog.load import CatalogFile
from windclimate.catalog.model import Catalog, is_url
from windclimate.common.disk import digest, file_hash
from windclimate.common.errors import InputError
from windclimate.records.files import InputFile, local_files
from windclimate.warehouse.store import Manifest, Store, damaged_files, read_manifest


@dataclass(frozen=True)
class SourceFiles:
    """`error` is bad input, which spoils the source. After a `download_error` the files are the last good copies."""

    files: list[InputFile] = field(default_factory=list)
    station_list: InputFile | None = None
    error: str | None = None
    download_error: str | None = None

    @property
    def hashes(self) -> dict[str, str]:
        return {file.label: file.sha256 for file in filter(None, [*self.files, self.station_list])}


@dataclass(frozen=True)
class Plan:
    catalog_file: CatalogFile
    store: Store
    sources: dict[str, SourceFiles]
    outlines: dict[str, InputFile]  # by map
    force: bool = False

    @property
    def catalog(self) -> Catalog:
        return self.catalog_file.catalog

    @property
    def fingerprint(self) -> str:
        """Equal fingerprints give equal tables."""
        sources = [(own.hashes, bool(own.error), bool(own.download_error)) for own in self.sources.values()]
        return digest(
            product_key(), self.catalog.model_dump(), sources, [file.sha256 for file in self.outlines.values()]
        )

    def unchanged(self) -> Manifest | None:
        """The current release's manifest, if that release is whole and already what this plan would publish."""
        if self.force or (folder := self.store.current()) is None:
            return None
        manifest = read_manifest(folder)
        return (
            manifest
            if manifest.get("fingerprint") == self.fingerprint and not damaged_files(self.store.root / "current")
            else None
        )


@cache
def product_key() -> str:
    """Changes with the product's code, even between versions, so that no result outlives the code that made it."""
    root = Path(windclimate.__file__).parent
    files = sorted(path for path in root.rglob("*.*") if path.suffix in (".py", ".html", ".css", ".toml"))
    return digest(windclimate.__version__, [file_hash(path) for path in files])


def make_plan(catalog_file: CatalogFile, store: Store, force: bool = False, offline: bool = False) -> Plan:
    """Find, download and hash the inputs."""
    catalog = catalog_file.catalog
    outlines = {
        m.id: local_files(catalog_file, ("map", at, "outline"), m.outline)[0]
        for at, m in enumerate(catalog.map)
        if m.outline
    }
    sources = {}
    for at, source in enumerate(catalog.source):
        try:
            sources[source.id] = _source_files(catalog_file, at, store, offline)
        except InputError as error:
            if not store.last_good(source.model_dump()).exists():
                raise
            sources[source.id] = SourceFiles(error=str(error))
    return Plan(catalog_file, store, sources, outlines, force)


def _source_files(catalog_file: CatalogFile, at: int, store: Store, offline: bool) -> SourceFiles:
    source, faults = catalog_file.catalog.source[at], list[str]()
    remote_list = source.stations if source.stations and is_url(source.stations) else None
    listed = (
        local_files(catalog_file, ("source", at, "stations"), source.stations)[0]
        if source.stations and not remote_list
        else None
    )
    found = {f.path: f for name in source.files for f in local_files(catalog_file, ("source", at, "files"), name)}
    files = [file for file in found.values() if not listed or file.path != listed.path]  # *.csv may catch the list too
    if source.urls or remote_list:
        from windclimate.records.downloads.fetcher import Fetcher

        fetcher = Fetcher(source, store.cache / "downloads", offline)
        listed = fetcher.station_list(remote_list) if remote_list else listed
        files += fetcher.records(listed) if source.urls else []
        faults = fetcher.faults
    for fix in source.correction if not faults else ():
        if sum(file.is_named(fix.file) for file in files) != 1:
            problem = f"the correction of line {fix.line} does not point to exactly one file"
            raise catalog_file.error(("source", at, "correction"), problem, 'Name it with file = "...".')
    more = " Other URLs failed too." if len(faults) > 1 else ""
    return SourceFiles(files, listed, download_error=min(faults) + more if faults else None)
