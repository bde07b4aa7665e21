"""What the product offers to programs, as names and short descriptions that can be compared between versions.

Run as a script, it prints the JSON that is kept in tests/fixtures/ for each release.
"""

import dataclasses
import inspect
import json
import re
import sys
import tempfile
import tomllib
from importlib import import_module
from pathlib import Path
from typing import get_args, get_type_hints

import typer
from pydantic import BaseModel
from typer.testing import CliRunner

sys.path.insert(0, str(Path(__file__).parents[1]))  # the tests' own helpers

import windclimate
from support import BUNDLED, ROOT, publish
from windclimate.catalog.choices import FORMATS, MODELS
from windclimate.catalog.model import Catalog
from windclimate.common.averaging import METHODS
from windclimate.common.units import MS_PER_UNIT
from windclimate.design.codes import CODES
from windclimate.refresh.starters.synthetic import network_files
from windclimate.warehouse.schema import TABLES
from windclimate_flows.cli import app

REQUIRED = "required"
BUILDING = ["--height", 90, "--width", 30, "--depth", 30, "--frequency", 0.4, "--damping", 0.02]


def commands():
    program = typer.main.get_command(app)
    for name, command in {"": program, **program.commands}.items():
        yield f"windclimate {name}", "a command"
        arguments = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
        hints = get_type_hints(command.callback)
        for parameter in command.params:
            default = REQUIRED if parameter.required else f"default {parameter.default}"
            kind = " of ".join(re.findall(r"\b(?:list|float|int|str|bool|Path)\b", str(hints[parameter.name])))
            flags = [f"argument {arguments.index(parameter) + 1}"] if parameter in arguments else parameter.opts
            for flag in flags:
                yield f"windclimate {name}: {flag}", f"{kind}, {default}"


def _arguments(name, function):
    yield name, "callable"
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"position {position}"
        default = REQUIRED if parameter.default is parameter.empty else f"default {parameter.default!r}"
        yield f"{name}: {parameter.name}", f"{place}, {default}"


def _members(name, result):
    """The attributes and methods of an object that a public function returns."""
    if dataclasses.is_dataclass(result):
        for field in dataclasses.fields(result):
            yield f"{name}.{field.name}", "attribute"
    for member in dir(result):
        if member.startswith("_"):
            continue
        value = getattr(result, member)
        if inspect.ismethod(value):
            yield from _arguments(f"{name}.{member}", value)
        else:
            yield f"{name}.{member}", "attribute"
            for column in getattr(value, "columns", ()):
                yield f"{name}.{member}[{column}]", "column"


def python_names(demo):
    for module in (windclimate, windclimate.design):
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.ismodule(value):
                yield f"{module.__name__}.{name}", "module"
            elif isinstance(value, type) and issubclass(value, Exception):
                yield f"{module.__name__}.{name}", f"a {value.__base__.__name__}"
            else:
                yield from _arguments(f"{module.__name__}.{name}", value)
    yield "windclimate.__version__", type(windclimate.__version__).__name__
    point = demo.speed(latitude=21, longitude=-100)
    yield from _members("fit()", windclimate.fit(range(20, 35)))
    yield from _members("open_warehouse()", demo)
    yield from _members("open_warehouse().speed()", point)
    yield from _members("open_warehouse().speed().nearest_stations[]", point.nearest_stations[0])
    yield from _members("calculate()", windclimate.design.calculate("cfe-2020", height_m=9, terrain=2, speed_ms=30))


def _keys(path, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}", "key"
            yield from _keys(f"{path}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from _keys(f"{path}[]", item)


def json_keys(bundled, demo):
    def printed(*arguments, release=None):
        warehouse = ["--warehouse", release.folder.parents[1]] if release else []
        run = CliRunner().invoke(app, [str(word) for word in (*arguments, *warehouse, "--json")])
        assert run.exit_code == 0, (arguments, run.exception)
        return json.loads(run.stdout)

    maxima = next(demo.folder.parents[2].glob("stations/*.csv"))
    yield from _keys("convert", printed("convert", 30, "--from", "3s", "--to", "1h"))
    yield from _keys("fit", printed("fit", maxima, "--exceed", 30))
    yield from _keys("speed", printed("speed", "--site", "tacubaya", "--exceed", 30, release=bundled))
    yield from _keys("speed", printed("speed", "--lat", 21, "--lon", -100, release=demo))
    yield from _keys("status", printed("status", release=demo))
    speeds = ["--speed", 40, "--service-speed", 30, "--terrain", "open", "--torsion-frequency", 0.6]
    compared = printed("design", "--code", "all", *speeds, *BUILDING)
    yield from _keys("design all", dict.fromkeys(compared))
    for result in compared["codes"]:
        yield from _keys(f"design {result['code']}", printed("design", "--code", result["code"], *speeds, *BUILDING))
    yield from _keys("manifest", dict.fromkeys(demo.manifest))


def _entries_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _entries_in(inner)


def catalog_keys(entry=Catalog, path="catalog"):
    schema = entry.model_json_schema()["properties"]
    for key, field in entry.model_fields.items():
        value = field.get_default(call_default_factory=True)
        default = "a table" if isinstance(value, BaseModel) else f"default {value!r}"
        yield f"{path}: {key}", REQUIRED if field.is_required() else default
        for option in (schema[key], schema[key].get("items", {}), *schema[key].get("anyOf", ())):
            for choice in option.get("enum", ()):
                yield f"{path}.{key} = {choice}", "a choice"
        for inner in _entries_in(field.annotation):
            yield from catalog_keys(inner, f"{path}.{key}")


def choices():
    named = {"format": FORMATS, "model": MODELS, "method": METHODS, "unit": MS_PER_UNIT, "code": CODES}
    named |= {f"terrain of {name}": code.terrains for name, code in CODES.items()}
    for kind, names in named.items():
        for name in names:
            yield f"{kind} {name}", "a choice"


def tables(demo):
    for name, table in TABLES.items():
        for column in table.columns:
            yield f"{name}.{column.name}", f"{column.type} {column.unit}".strip()
    for file in demo.manifest["outputs"]:
        yield file, "a file of the release"


def entry_points():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for script in project["scripts"]:
        yield f"script {script}", "installed"
    for extra in project["optional-dependencies"]:
        yield f"extra {extra}", "installable"
    lines = (ROOT / "prefect.yaml").read_text(encoding="utf-8").splitlines()
    for entry_point in [line.split()[-1] for line in lines if "entrypoint:" in line]:
        module, _, name = entry_point.rpartition(".")
        flow = getattr(import_module(module), name)
        yield f"{entry_point} flow", flow.name
        yield from _arguments(entry_point, flow.fn)


def interface(bundled, demo):
    """By part of the interface, each name with its description. The arguments are the two sample releases."""
    return {
        "commands": dict(commands()),
        "python": dict(python_names(demo)),
        "json": dict(json_keys(bundled, demo)),
        "catalog": dict(catalog_keys()),
        "choices": dict(choices()),
        "tables": dict(tables(demo)),
        "entry points": dict(entry_points()),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        releases = publish(Path(first), BUNDLED / "catalog.toml"), publish(Path(second), files=dict(network_files(14)))
        print(json.dumps(interface(*releases), indent=1, ensure_ascii=False))
