"""What a refresh has to work on, and whether it has anything to do. Nothing here needs NumPy or Prefect."""

from dataclasses import dataclass, field
from pathlib import Path

from windclimate.catalog.load import CatalogFile
from windclimate.catalog.model import Catalog, is_url
from windclimate.common.disk import digest
from windclimate.common.errors import InputError
from windclimate.records.files import InputFile, local_files
from windclimate.refresh.cache.folders import Cache, product_key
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
    def cache(self) -> Cache:
        return Cache(self.store.cache)

    @property
    def fingerprint(self) -> str:
        """Equal fingerprints give equal tables."""
        sources = [(found.hashes, bool(found.error), bool(found.download_error)) for found in self.sources.values()]
        outlines = [file.sha256 for file in self.outlines.values()]
        return digest(product_key(), self.catalog.model_dump(), sources, outlines)

    def unchanged(self) -> Manifest | None:
        """The current release's manifest, if that release is whole and already what this plan would publish."""
        if self.force or (folder := self.store.current()) is None:
            return None
        manifest = read_manifest(folder)
        if manifest.get("fingerprint") != self.fingerprint or damaged_files(self.store.root / "current"):
            return None
        return manifest


def make_plan(catalog_file: CatalogFile, store: Store, force: bool = False, offline: bool = False) -> Plan:
    """Find, download and hash the inputs. A source that has worked before may fail without stopping the others."""
    catalog, cache = catalog_file.catalog, Cache(store.cache)
    outlines = {}
    for index, settings in enumerate(catalog.map):
        if settings.outline:
            outlines[settings.id] = local_files(catalog_file, ("map", index, "outline"), settings.outline)[0]
    sources = {}
    for index, source in enumerate(catalog.source):
        try:
            sources[source.id] = _source_files(catalog_file, index, cache, offline)
        except InputError as error:
            if not cache.last_good_entry(source).exists():
                raise
            sources[source.id] = SourceFiles(error=str(error))
    return Plan(catalog_file, store, sources, outlines, force)


def _source_files(catalog_file: CatalogFile, index: int, cache: Cache, offline: bool) -> SourceFiles:
    source = catalog_file.catalog.source[index]
    station_list = list_url = None
    if source.stations and is_url(source.stations):
        list_url = source.stations
    elif source.stations:
        station_list = local_files(catalog_file, ("source", index, "stations"), source.stations)[0]

    by_path: dict[Path, InputFile] = {}
    for pattern in source.files:
        by_path |= {file.path: file for file in local_files(catalog_file, ("source", index, "files"), pattern)}
    if station_list:
        by_path.pop(station_list.path, None)  # *.csv may catch the list too
    files = list(by_path.values())

    if source.urls or list_url:
        from windclimate.records.downloads.fetcher import Fetcher

        fetcher = Fetcher(source, cache.downloads, offline)
        if list_url:
            station_list = fetcher.station_list(list_url)
        if source.urls:
            files += fetcher.records(station_list)
        if fetcher.faults:
            others = " Other URLs failed too." if len(fetcher.faults) > 1 else ""
            return SourceFiles(files, station_list, download_error=min(fetcher.faults) + others)

    for correction in source.correction:
        if sum(file.is_named(correction.file) for file in files) != 1:
            problem = f"the correction of line {correction.line} does not point to exactly one file"
            raise catalog_file.error(("source", index, "correction"), problem, 'Name it with file = "...".')
    return SourceFiles(files, station_list)
