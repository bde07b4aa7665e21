"""Signs that a table means something other than what was read from it. The thresholds are the product's own."""

import re

import numpy as np
import pandas as pd

from windclimate.catalog.model import Source
from windclimate.common.arrays import Columns
from windclimate.common.errors import bad_input
from windclimate.common.notes import Note, warning
from windclimate.records.tables.numerals import to_float
from windclimate.records.tables.roles import ColumnRoles
from windclimate.records.tables.rows import corrected_rows
from windclimate.records.tables.table import Table
from windclimate.records.tables.vocabulary import is_value, plain, without_unit

_ASSUMED_HEIGHT_M = 10
_HEIGHT = re.compile(r"(\d+(?:[.,]\d+)?)[ _]?(?:m|metros|metres|meters)(?![a-z/])")
_DURATION = re.compile(r"(?P<count>\d+)[ _-]?(?P<unit>s|seg|sec|segundos|seconds|min|minutos|minutes?)(?![a-z])")
_TIMES_OF_DAY = set("am pm dia madrugada manana tarde noche day morning afternoon evening night".split())

_LEAST_REPEATS = 2
_LEAST_REPEATED_SHARE = 0.25  # of the times; two stations side by side would repeat half
_MOST_UNEXPLAINED_SHARE = 0.05  # of the times, which still repeat under one name
_LEAST_ROWS_A_STATION = 3  # a text that changes more often is a remark


def header_hints(table: Table, roles: ColumnRoles, quantity: str) -> dict[str, str]:
    """By catalog key, the header that seems to give it a value other than the assumed one.

    It is only a hint: "gust 10 min" is more often the largest gust in ten minutes than a ten-minute one.
    """
    name_of = {role: table.names[position] for role, position in roles.column_of.items()}
    hints = {}
    if "height" in name_of:
        hints["height_m"] = name_of["height"]
    speed_name = next((name_of[role] for role in ("gust", "speed", "mean") if role in name_of), "")
    text = plain(without_unit(speed_name))
    if _names_other_height(text):
        hints["height_m"] = speed_name
    if _names_other_duration(text):
        hints[f"{quantity}_s"] = speed_name
    return hints


def _names_other_height(text: str) -> bool:
    height = _HEIGHT.search(text)
    return height is not None and to_float(height[1]) != _ASSUMED_HEIGHT_M


def _names_other_duration(text: str) -> bool:
    """Other than the 3 s that a gust is assumed to last."""
    duration = _DURATION.search(text)
    return duration is not None and not (duration["count"] == "3" and duration["unit"].startswith("s"))


def unused_keys(source: Source, data: Columns) -> list[Note]:
    """The source states the averaging time of just the quantity that the file lacks."""
    has_gusts = np.isfinite(data["gust_ms"]).any()
    has_means = np.isfinite(data["mean_ms"]).any()
    if source.mean_s and not source.gust_s and has_gusts and not has_means:
        return [warning("mean_s is not used: the speeds are read as gusts. If they are means, say so in `columns`.")]
    if source.gust_s and not source.mean_s and has_means and not has_gusts:
        return [warning("gust_s is not used: the speeds are read as means. If they are gusts, say so in `columns`.")]
    return []


def refuse_repeated_years(table: Table, station_id: str, data: Columns) -> None:
    """Dated maxima may be of seasons, two of which can fall in one calendar year; those are judged later."""
    first_line: dict[np.datetime64, int] = {}
    for time, line in zip(data["time"], data["line"], strict=True):
        if time in first_line:
            problem = f"the year {time.astype('datetime64[Y]')} of '{station_id}' is also on line {first_line[time]}"
            remedy = (
                "If one is a misprint, put it right with a [[source.correction]] entry in the catalog, or in a copy."
            )
            raise bad_input(table.label, int(line), f"repeated year: {problem}", remedy)
        first_line[time] = line


def refuse_hidden_stations(table: Table, source: Source, roles: ColumnRoles, data: Columns) -> None:
    """Times repeat all through the file, and a column of text tells the repeats apart."""
    if source.station or roles.has_any("station") or roles.station_of_column or np.isnat(data["time"]).any():
        return
    if pd.Series(data["time"]).duplicated().sum() < max(_LEAST_REPEATS, _LEAST_REPEATED_SHARE * len(data["time"])):
        return
    for position in _columns_of_names(table, roles):
        if _tells_repeats_apart(table, source, position, data):
            name = table.names[position]
            remedy = (
                f'If it names stations, head it "station", or add columns = {{ station = "{name}" }} to the source. '
                "If the file is of one station, name that with `station`, or --station."
            )
            raise table.header_error(f"each time comes once for each '{name}'", remedy)


def _columns_of_names(table: Table, roles: ColumnRoles) -> list[int]:
    """The columns that could name stations: they hold no numbers, and are not just times of day."""
    taken = {position for role, position in roles.column_of.items() if role not in ("name", "region")}
    taken.update(roles.wide_columns)
    positions = []
    for position in range(len(table.names)):
        cells = table.first_cells(position)
        if position in taken or not cells or any(map(is_value, cells)):
            continue
        if not {plain(cell) for cell in cells} <= _TIMES_OF_DAY:
            positions.append(position)
    return positions


def _tells_repeats_apart(table: Table, source: Source, position: int, data: Columns) -> bool:
    chunks = corrected_rows(table, source, [position])
    name_by_line = pd.concat(pd.Series(chunk.texts(position).to_pylist(), index=chunk.lines) for chunk in chunks)
    pairs = pd.DataFrame({"time": data["time"], "name": name_by_line.reindex(data["line"]).to_numpy()})
    explains_repeats = pairs.duplicated().mean() < _MOST_UNEXPLAINED_SHARE
    return bool(explains_repeats and 1 < pairs["name"].nunique() <= len(pairs) / _LEAST_ROWS_A_STATION)
