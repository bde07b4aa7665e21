"""From anemometer records to design wind speeds. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from windclimate.common.averaging import convert
from windclimate.common.errors import InputError
from windclimate.common.version import __version__ as __version__

if TYPE_CHECKING:
    from windclimate import design
    from windclimate.extremes.result import fit
    from windclimate.warehouse.reading import open_warehouse

__all__ = ["InputError", "convert", "design", "fit", "open_warehouse"]

# Loaded on first use, so that quick commands do not pay for NumPy and pandas.
_LAZY = {"fit": "windclimate.extremes.result", "open_warehouse": "windclimate.warehouse.reading"}


def __getattr__(name: str) -> object:
    if name == "design":
        return import_module("windclimate.design")
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    raise AttributeError(f"module 'windclimate' has no attribute {name!r}")
