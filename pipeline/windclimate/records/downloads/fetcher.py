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
_LONGEST_NAME = 100  # characters of a local copy's name
_MOST_UNREACHABLE = 4  # after which a source's other URLs are not tried


class Fetcher:
    """Its methods return the good copies that there are, after trying for fresh ones. `faults` says what failed."""

    def __init__(self, source: Source, folder: Path, offline: bool) -> None:
        self._source = source
        self._folder = folder
        self._offline = offline
        self._unreachable = 0
        self.faults: list[str] = []

    def station_list(self, url: str) -> InputFile | None:
        files = self._fetch({url: None}, _check_list, sha256=None)
        return files[0] if files else None

    def records(self, listed: InputFile | None) -> list[InputFile]:
        files = self._fetch(_urls(self._source, listed), _check_record, self._source.sha256)
        if not files and not self.faults:
            self.faults.append("None of the source's URLs exists.")
        return files

    def _fetch(
        self, urls: dict[str, str | None], check: Callable[[Source, str, Path], None], sha256: str | None
    ) -> list[InputFile]:
        max_bytes = int(self._source.max_mb * 1e6)
        downloads = []
        for url in urls:
            path = self._folder / digest(url) / _file_name(url)
            downloads.append(Download(url, path, max_bytes, sha256, partial(check, self._source, label_of(url))))
        if not self._offline:
            with new_client() as client, ThreadPoolExecutor(_CONNECTIONS) as pool:
                list(pool.map(partial(self._refresh, client), downloads))
        held = [download for download in downloads if download.held()]
        if self._offline and downloads and not held:
            self.faults.append(f"{downloads[0].label} has never been downloaded. Run once without --offline.")
        return [InputFile(copy.path, copy.label, file_hash(copy.path), urls[copy.url]) for copy in held]

    def _refresh(self, client: httpx.Client, download: Download) -> None:
        if self._unreachable >= _MOST_UNREACHABLE:
            return
        try:
            download.fetch(client)
        except DownloadError as error:
            if isinstance(error, UnreachableError):
                self._unreachable += 1
            if not self._is_missing_station_year(download, error):
                self.faults.append(str(error))

    def _is_missing_station_year(self, download: Download, error: DownloadError) -> bool:
        """A template makes URLs for years in which a station did not report. That is no fault."""
        from_template = download.url not in (*self._source.urls, self._source.stations)
        return isinstance(error, NotThereError) and from_template and not download.held()


def _file_name(url: str) -> str:
    """The last part of the URL's path, made safe as a file's name."""
    last_part = unquote(urlsplit(url).path.rpartition("/")[2])
    safe = re.sub(r"[^\w.-]", "_", last_part)
    return safe[-_LONGEST_NAME:].strip(".") or "data"


def _urls(source: Source, listed: InputFile | None) -> dict[str, str | None]:
    """Each URL, with the station that it is for."""
    stations = _stations(source, listed)
    years = _years(source)
    urls = {}
    for template in source.urls:
        template_stations = stations if "{station}" in template else [None]
        for station in template_stations:
            station_url = template.replace("{station}", quote(station or "", safe=""))
            for year in years:
                urls[station_url.replace("{year}", str(year))] = station
    return urls


def _stations(source: Source, listed: InputFile | None) -> list[str]:
    """The ids that fill {station}."""
    if source.station:
        return [source.station]
    if not listed or not any("{station}" in url for url in source.urls):
        return []
    from windclimate.records.station_list import read_station_list

    return [station.id for station in read_station_list(listed.path, listed.label, source.station_prefix).stations]


def _years(source: Source) -> range:
    """The years that fill {year}. With no last year, they run to the present."""
    if not source.years:
        return range(1)  # no URL holds {year}, and each is wanted once
    last = source.years[1] if len(source.years) > 1 else date.today().year
    return range(source.years[0], last + 1)


def _check_list(source: Source, label: str, path: Path) -> None:
    from windclimate.records.station_list import read_station_list

    read_station_list(path, label, source.station_prefix)


def _check_record(source: Source, label: str, path: Path) -> None:
    from windclimate.records.reading import read_file

    uncorrected = source.model_copy(update={"correction": []})
    record_count = sum(1 for _ in read_file(path, label, uncorrected, "station"))  # to the end, to meet any error
    if record_count == 0:
        raise bad_input(label, None, "it holds no records", "Check the URL.")
