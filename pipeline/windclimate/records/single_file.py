"""One file read with no catalog, under settings from the command line."""

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from windclimate.catalog.model import Source
from windclimate.common.errors import InputError, suggest
from windclimate.common.units import parse_unit


def source_of_file(path: Path, options: dict[str, Any], settings: Iterable[str] = ()) -> Source:
    """`options` are keys of a [[source]], None where not given. `settings` are more of them, as lines of TOML."""
    columns = {role: name for role, name in options.get("columns", {}).items() if name}
    stated = {key: value for key, value in options.items() if value is not None}
    for setting in settings:
        parsed = _parse_setting(setting)
        if isinstance(parsed.get("columns"), dict):
            columns |= parsed.pop("columns")
        stated |= parsed
    if "units" in stated:
        parse_unit(str(stated["units"]))
    try:
        return Source.model_validate(stated | {"id": "file", "files": [str(path)], "columns": columns})
    except ValidationError as error:
        raise refusal_of(error) from None


def _parse_setting(setting: str) -> dict[str, Any]:
    """A lone word needs no quotes, which some shells remove."""
    key, _, value = setting.partition("=")
    for attempt in (setting, f'{key} = "{value.strip()}"'):
        try:
            parsed = tomllib.loads(attempt)
        except (tomllib.TOMLDecodeError, RecursionError):
            continue
        for name in parsed.keys() - Source.model_fields.keys():
            raise InputError(f"A source has no key '{name}'. {suggest(name, Source.model_fields)}")
        if value:
            return parsed
    raise InputError(f"Cannot read the setting '{setting}'. Write it as in the catalog, such as --set 'gust_s = 3'.")


def refusal_of(error: ValidationError) -> InputError:
    fault = error.errors()[0]
    remedy = fault["msg"].removeprefix("Value error, ")
    if not fault["loc"]:
        return InputError(f"Cannot use these settings. {remedy}")
    key = ".".join(part for part in fault["loc"][:2] if isinstance(part, str))
    return InputError(f"Cannot use {key} = {fault['input']}. {remedy}")
