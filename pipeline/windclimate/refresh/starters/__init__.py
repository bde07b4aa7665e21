"""`windclimate init`: a folder of inputs to start from."""

from pathlib import Path

import windclimate
from windclimate.common.errors import bad_input


def bundled_files() -> dict[str, bytes]:
    package = Path(windclimate.__file__).parent
    folder = package / "bundled" if (package / "bundled").is_dir() else package.parents[1] / "raw_data"
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.is_file()}


def write_starter(folder: Path, files: dict[str, bytes]) -> None:
    """Write `files` under `folder`, or nothing at all if one of them would overwrite different content."""
    for name, content in files.items():
        if (folder / name).exists() and (folder / name).read_bytes() != content:
            raise bad_input(folder / name, None, "this file exists, and is never overwritten", "Give another folder.")
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
