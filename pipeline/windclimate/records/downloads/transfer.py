"""Fetch a URL into the cache. Only a whole, readable body ever replaces the copy that is there."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from urllib.parse import urlsplit

import httpx

from windclimate.common.disk import digest, file_hash, flush, replacing
from windclimate.common.errors import DownloadError, InputError
from windclimate.common.version import __version__

ATTEMPTS = 3
TIMEOUT_S = 30.0  # without a byte
DEADLINE_S = 1800.0  # for one body
LONGEST_WAIT_S = 120.0
FIRST_WAIT_S = 0.5
_PASSING_FAULTS = {408, 425, 429, 500, 502, 503, 504}


class NotThereError(DownloadError):
    """The server has no such file."""


class UnreachableError(DownloadError):
    """A fault that may pass, and that the retries did not outlast."""

    wait_s: float | None = None


@dataclass(frozen=True)
class Download:
    url: str
    path: Path
    max_bytes: int
    sha256: str | None
    check: Callable[[Path], None]  # raises InputError for a body that is not what the source should give

    @property
    def label(self) -> str:
        return label_of(self.url)

    @property
    def _validators(self) -> Path:
        return self.path.with_name(f".{self.path.name}.json")

    def held(self) -> bool:
        """Whether a good copy is in the cache."""
        return self.path.is_file() and (self.sha256 is None or self.sha256 == file_hash(self.path))

    def fetch(self, client: httpx.Client) -> None:
        for attempt in range(ATTEMPTS):
            try:
                return self._try(client)
            except UnreachableError as error:
                wait_s = FIRST_WAIT_S * 2**attempt if error.wait_s is None else error.wait_s
                if attempt == ATTEMPTS - 1 or wait_s > LONGEST_WAIT_S:
                    raise
                time.sleep(wait_s)

    def _try(self, client: httpx.Client) -> None:
        try:
            with client.stream("GET", self.url, headers=self._conditions()) as response:
                if response.status_code != 304 or not self.held():
                    self._check_status(response)
                    self._save(response)
        except (httpx.TransportError, httpx.DecodingError) as error:
            raise UnreachableError(f"{self.label}: the transfer failed ({type(error).__name__}).") from None
        except (httpx.RequestError, httpx.InvalidURL) as error:
            raise DownloadError(f"{self.label}: {error}") from None

    def _conditions(self) -> dict[str, str]:
        try:
            return dict(json.loads(self._validators.read_text())) if self.held() else {}
        except (OSError, ValueError):
            return {}

    def _check_status(self, response: httpx.Response) -> None:
        message = f"{self.label}: the server answered {response.status_code} {response.reason_phrase}."
        if response.status_code in _PASSING_FAULTS:
            error = UnreachableError(message)
            error.wait_s = _retry_after(response.headers.get("Retry-After", ""))
            raise error
        if response.status_code != 200:
            raise (NotThereError if response.status_code in (404, 410) else DownloadError)(message)

    def _save(self, response: httpx.Response) -> None:
        with replacing(self.path) as draft:
            size, start, last, deadline = 0, b"", b"", time.monotonic() + DEADLINE_S
            with draft.open("wb") as stream:
                for last in response.iter_bytes():
                    size, start = size + stream.write(last), (start + last[:200])[:200]
                    if size > self.max_bytes:
                        raise DownloadError(
                            f"{self.label}: the body is over the limit of {self.max_bytes / 1e6:g} MB (max_mb)."
                        )
                    if time.monotonic() > deadline:
                        raise DownloadError(f"{self.label}: the body took more than {DEADLINE_S:g} s.")
            # A server that gives no length ends the body by hanging up, just as a broken connection does.
            framed = "content-length" in response.headers or "transfer-encoding" in response.headers
            shrunk = self.path.is_file() and size < self.path.stat().st_size
            if not framed and (shrunk or (start.isascii() and b"\0" not in start and not last.endswith(b"\n"))):
                raise UnreachableError(f"{self.label}: the body seems to be cut off.")
            self._check_body(draft, start)
            flush(draft)
            self._validators.unlink(missing_ok=True)
        names = {"If-None-Match": "ETag", "If-Modified-Since": "Last-Modified"}
        with replacing(self._validators) as draft:
            draft.write_text(
                json.dumps({ask: response.headers[got] for ask, got in names.items() if got in response.headers})
            )

    def _check_body(self, draft: Path, start: bytes) -> None:
        if self.sha256 and file_hash(draft) != self.sha256:
            raise DownloadError(f"{self.label}: the body does not have the catalog's sha256.")
        if start.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] in (b"", b"<", b"{"):
            raise DownloadError(f"{self.label}: the server sent a web page or nothing, not data.")
        if not self.path.is_file() or file_hash(draft) != file_hash(self.path):
            try:
                self.check(draft)
            except InputError as error:
                raise DownloadError(f"The download is not usable. {error}") from None


def label_of(url: str) -> str:
    """The address without a password, and with a hash in place of its query, since either may be secret."""
    parts = urlsplit(url)
    query = f"?{digest(parts.query)[:8]}" if parts.query else ""
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}{query}"


def new_client() -> httpx.Client:
    return httpx.Client(timeout=TIMEOUT_S, follow_redirects=True, headers={"User-Agent": f"windclimate/{__version__}"})


def _retry_after(header: str) -> float | None:
    if header.strip().isdecimal():
        return float(header)
    try:
        return max((parsedate_to_datetime(header) - datetime.now(UTC)).total_seconds(), 0)
    except (ValueError, TypeError):
        return None
