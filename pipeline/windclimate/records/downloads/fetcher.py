"""Bring a source's URLs up to date."""

import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import httpx

from windclimate.catalog.model import Source
from windclimate.common.disk import digest, file_hash
from windclimate.common.errors import DownloadError, bad_input
from windclimate.records.downloads.transfer import Download, NotThereError, UnreachableError, label_of, new_client
from windclimate.records.files import InputFile

_CONNECTIONS = 4
_MOST_UNREACHABLE = 4  # after which a source's other URLs are not tried


class Fetcher:
    """Its methods return the good copies that there are, after trying for fresh ones. `faults` says what failed."""

    def __init__(self, source: Source, folder: Path, offline: bool) -> None:
        self._source, self._folder, self._offline = source, folder, offline
        self._unreachable = 0
        self.faults: list[str] = []

    def station_list(self, url: str) -> InputFile | None:
        return next(iter(self._fetch({url: None}, _check_list, None)), None)

    def records(self, listed: InputFile | None) -> list[InputFile]:
        files = self._fetch(_urls(self._source, listed), _check_record, self._source.sha256)
        if not files and not self.faults:
            self.faults.append("None of the source's URLs exists.")
        return files

    def _fetch(
        self, urls: dict[str, str | None], check: Callable[[Source, str, Path], None], sha256: str | None
    ) -> list[InputFile]:
        downloads = []
        for url in urls:
            name = re.sub(r"[^\w.-]", "_", unquote(urlsplit(url).path.rpartition("/")[2]))[-100:].strip(".") or "data"
            path, most = self._folder / digest(url) / name, int(self._source.max_mb * 1e6)
            downloads.append(Download(url, path, most, sha256, partial(check, self._source, label_of(url))))
        if not self._offline:
            with new_client() as client, ThreadPoolExecutor(_CONNECTIONS) as pool:
                list(pool.map(partial(self._one, client), downloads))
        held = [download for download in downloads if download.held()]
        if self._offline and downloads and not held:
            self.faults.append(f"{downloads[0].label} has never been downloaded. Run once without --offline.")
        return [InputFile(d.path, d.label, file_hash(d.path), urls[d.url]) for d in held]

    def _one(self, client: httpx.Client, download: Download) -> None:
        if self._unreachable >= _MOST_UNREACHABLE:
            return
        try:
            download.fetch(client)
        except DownloadError as error:
            self._unreachable += isinstance(error, UnreachableError)
            templated = download.url not in (*self._source.urls, self._source.stations)
            if not (isinstance(error, NotThereError) and templated and not download.held()):  # a missing station-year
                self.faults.append(str(error))


def _urls(source: Source, listed: InputFile | None) -> dict[str, str | None]:
    """Each URL, with the station that it is for."""
    stations = [source.station] if source.station else []
    if listed and not stations and any("{station}" in url for url in source.urls):
        from windclimate.records.station_list import read_station_list

        stations = [station.id for station in read_station_list(listed.path, listed.label, source.station_prefix)]
    years = range(source.years[0], (*source.years, date.today().year)[1] + 1) if source.years else range(1)
    return {
        url.replace("{station}", quote(station or "", safe="")).replace("{year}", str(year)): station
        for url in source.urls
        for station in (stations if "{station}" in url else [None])
        for year in years
    }


def _check_list(source: Source, label: str, path: Path) -> None:
    from windclimate.records.station_list import read_station_list

    read_station_list(path, label, source.station_prefix)


def _check_record(source: Source, label: str, path: Path) -> None:
    from windclimate.records.reading import read_file

    if not sum(1 for _ in read_file(path, label, source.model_copy(update={"correction": []}), "station")):
        raise bad_input(label, None, "it holds no records", "Check the URL.")
