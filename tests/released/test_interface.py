"""A program written against a release keeps working. Each fixture was printed by that release, and never changes."""

import json

import pytest

from released.interface import REQUIRED, interface
from support import ROOT

RELEASES = sorted((ROOT / "tests" / "fixtures").glob("interface-*.json"))


@pytest.fixture(scope="module")
def today(bundled, demo):
    return interface(bundled, demo)


def breaks(released, offered):
    """What is gone or changed, and what has become required of a command, function or entry that was released."""
    found = [
        f"{name} was {was!r} and is {offered.get(name)!r}"
        for name, was in released.items()
        if offered.get(name) != was and not takes_more(was, offered.get(name, ""))
    ]
    owners = {name.partition(": ")[0] for name in released}
    added = [name for name in offered if name not in released and name.partition(": ")[0] in owners]
    return found + [f"{name} is new and required" for name in added if offered[name].endswith(REQUIRED)]


def takes_more(was, now):
    """It has become repeatable, or optional."""
    return now == f"list of {was}" or (
        was.endswith(REQUIRED) and now.startswith(was.removesuffix(REQUIRED) + "default")
    )


def test_whatever_a_release_offered_is_still_offered(today):
    assert RELEASES
    for path in RELEASES:
        for part, released in json.loads(path.read_text(encoding="utf-8")).items():
            assert breaks(released, today[part]) == [], (path.name, part)


@pytest.mark.parametrize(
    ("offered", "broken"),
    [
        ({"f: a": "position 0, required", "f: b": "position 1, default 1"}, False),
        ({"f: a": "position 0, default 2", "g: a": "position 0, required"}, False),
        ({}, True),
        ({"f: a": "position 1, required"}, True),
        ({"f: a": "position 0, required", "f: b": "position 1, required"}, True),
    ],
)
def test_only_additions_pass(offered, broken):
    assert bool(breaks({"f: a": "position 0, required"}, offered)) == broken
