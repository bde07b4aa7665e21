"""Input files, and how the catalog's patterns find them."""

import glob
from dataclasses import dataclass
from pathlib import Path

from windclimate.catalog.load import CatalogFile
from windclimate.common.disk import file_hash
from windclimate.common.errors import bad_input


@dataclass(frozen=True)
class InputFile:
    path: Path
    label: str  # as the catalog names it
    sha256: str
    station: str | None = None  # the one that its URL was made for

    def is_named(self, name: str | None) -> bool:
        """Whether a correction's `file` points here. Without one, it does."""
        return name is None or name in (self.label, self.path.name)


def local_files(catalog_file: CatalogFile, key: tuple[str | int, ...], pattern: str) -> list[InputFile]:
    """The files that a path or a glob names, in order. `key` is where the catalog gives the pattern."""
    base = catalog_file.path.parent
    pattern = pattern.replace("\\", "/")
    names = [pattern] if (base / pattern).is_file() else glob.glob(pattern, root_dir=base, recursive=True)  # noqa: PTH207
    labels = sorted(Path(name).as_posix() for name in names if _is_data_file(base / name))
    if not labels:
        remedy = f"Paths are relative to the catalog's folder, {base}; for a folder's files, end with /*."
        raise catalog_file.error(key, f"no file matches '{pattern}'", remedy)
    try:
        return [InputFile((base / label).resolve(), label, file_hash(base / label)) for label in labels]
    except PermissionError as error:
        raise bad_input(
            error.filename, None, "cannot open the file", "Check its permissions, or close it elsewhere."
        ) from None


def _is_data_file(path: Path) -> bool:
    """Excel leaves "~$" files beside open workbooks."""
    return path.is_file() and not path.name.startswith("~$")
