"""The warehouse on disk: its releases, and the switch that makes one of them current."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from windclimate.common.disk import file_hash, flush
from windclimate.common.errors import InputError, bad_input, suggest

FORMAT_VERSION = 1  # of a release
Manifest = dict[str, Any]


class BusyError(RuntimeError):
    """Another process is writing to the warehouse."""


@dataclass(frozen=True)
class Store:
    root: Path

    @property
    def releases(self) -> Path:
        return self.root / "releases"

    @property
    def cache(self) -> Path:
        return self.root / "cache"

    def release_ids(self) -> list[str]:
        """Oldest first."""
        return sorted(path.parent.name for path in self.releases.glob("[!.]*/manifest.json"))

    def release_before(self, release_id: str) -> str | None:
        """The one that it replaced, which after a rollback is not the one published before it."""
        kept = self.release_ids()
        if release_id in kept and (replaced := read_manifest(self.releases / release_id).get("replaces")) in kept:
            return str(replaced)
        return max((other for other in kept if other < release_id), default=None)

    def folder_of(self, release_id: str) -> Path:
        if release_id not in self.release_ids():
            raise InputError(f"{self.root} has no release '{release_id}'. {suggest(release_id, self.release_ids())}")
        return self.releases / release_id

    def prune(self, keep: int) -> None:
        for release_id in self.release_ids()[:-keep]:
            if self.releases / release_id != self.current():
                with suppress(PermissionError):  # on Windows a reader holds it; a later refresh tries again
                    _remove((self.releases / release_id).replace(self.releases / f".pruned-{release_id}"))

    def current(self) -> Path | None:
        """The current release's own folder, which no later refresh writes to."""
        for name in ("current", ".previous", "current"):  # the second exists only in mid-switch
            try:
                release_id = read_manifest(self.root / name)["release"]
            except (FileNotFoundError, NotADirectoryError):
                continue
            kept = self.releases / str(release_id)
            return kept if kept.is_dir() else self.root / name
        return None

    def require_current(self) -> Path:
        if (folder := self.current()) is None:
            raise InputError(
                f"{self.root}: no release is published here. Run `windclimate refresh`, or give --warehouse."
            )
        return folder

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Hold the warehouse's lock, which ends with the process, and clear what a killed run left."""
        from filelock import FileLock, Timeout

        if self.root.exists() and not self.root.is_dir():
            raise bad_input(self.root, None, "this is a file, not a folder", "Give another --warehouse.")
        self.releases.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(self.root / ".lock").acquire(timeout=0)
        except Timeout:
            raise BusyError(f"Another refresh is writing to {self.root}. Try again when it ends.") from None
        with lock:
            if (self.root / ".previous").exists() and not (self.root / "current").exists():
                (self.root / ".previous").replace(self.root / "current")
            for leftover in (self.root / ".previous", self.root / ".next", *self.releases.glob(".*")):
                _remove(leftover)
            yield

    def make_current(self, release_id: str) -> None:
        """Switch `current` in one step, by replacing a link.

        Where links are not allowed, `current` is a copy, swapped by two renames: it is absent for an instant,
        and never mixed.
        """
        current, following, previous = (self.root / name for name in ("current", ".next", ".previous"))
        try:
            following.symlink_to(Path("releases", release_id), target_is_directory=True)
        except (OSError, NotImplementedError):
            shutil.copytree(self.releases / release_id, following)
        try:
            following.replace(current)
        except OSError:
            current.replace(previous)
            try:
                following.replace(current)
            except OSError:
                previous.replace(current)
                raise
            _remove(previous)
        flush(self.root)


def read_manifest(folder: Path) -> Manifest:
    path = folder / "manifest.json"
    try:
        manifest: Manifest = json.loads(path.read_text(encoding="utf-8"))
        version, _ = int(manifest["format_version"]), manifest["release"]
    except (ValueError, KeyError, TypeError):
        raise bad_input(
            path, None, "the manifest is damaged", "Remove `current`, and run `windclimate refresh`."
        ) from None
    if version > FORMAT_VERSION:
        problem = (
            f"the release has format version {version}, newer than the {FORMAT_VERSION} that this windclimate reads"
        )
        raise bad_input(path, None, problem, "Upgrade windclimate.")
    return manifest


def damaged_files(folder: Path) -> list[str]:
    """The release's files that are missing, or no longer have their hash."""
    outputs = read_manifest(folder)["outputs"].items()
    return [name for name, sha256 in outputs if not (folder / name).is_file() or file_hash(folder / name) != sha256]


def _remove(path: Path) -> None:
    if path.is_symlink() or path.is_file():
        path.unlink()
    elif path.exists():
        shutil.rmtree(path)
