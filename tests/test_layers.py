"""Imports run one way, as docs/architecture.md lists them."""

import re

from support import ROOT

LAYERS = (
    "catalog read check standardise extremes maxima towers regions maps "
    "cyclones publish design report handover stages starters"
).split()


def test_no_package_imports_a_later_one_or_prefect():
    root, upward = ROOT / "pipeline" / "windclimate", []
    for path in root.rglob("*.py"):
        own, text = path.relative_to(root).parts[0], path.read_text(encoding="utf-8")
        later = LAYERS[LAYERS.index(own) + 1 :] if own in LAYERS else LAYERS * (own != "__init__.py")
        for name in re.findall(r"^\s*(?:from|import) (?:windclimate\.)?(\w+)", text, re.M):
            upward += [(path.name, name)] * (name in (*later, "prefect", "windclimate_flows"))
    assert upward == []
