"""Signs that a table means something other than what was read from it."""

import re

import numpy as np
import pandas as pd

from windclimate.catalog.model import Source
from windclimate.common.arrays import Columns
from windclimate.common.errors import bad_input
from windclimate.common.notes import Note, warning
from windclimate.records.tables.layout import Layout, first_cells
from windclimate.records.tables.rows import corrected_rows
from windclimate.records.tables.sheet import Sheet, is_value
from windclimate.records.tables.vocabulary import plain, without_unit

_HEIGHT = re.compile(r"(\d+(?:[.,]\d+)?)[ _]?(?:m|metros|metres|meters)(?![a-z/])")
_TIMES_OF_DAY = {
    "am",
    "pm",
    "dia",
    "madrugada",
    "manana",
    "tarde",
    "noche",
    "day",
    "morning",
    "afternoon",
    "evening",
    "night",
}
_DURATION = re.compile(r"(\d+)[ _-]?(s|seg|sec|segundos|seconds|min|minutos|minutes?)(?![a-z])")


def header_hints(sheet: Sheet, layout: Layout, quantity: str) -> dict[str, str]:
    """By catalog key, the header that seems to give it a value other than the assumed one.

    It is only a hint: "gust 10 min" is more often the largest gust in ten minutes than a ten-minute one.
    """
    hints = {"height_m": sheet.names[layout.roles["height"]]} if "height" in layout.roles else {}
    for role in ("gust", "speed", "mean"):
        if role in layout.roles:
            name = sheet.names[layout.roles[role]]
            text = plain(without_unit(name))
            if (height := _HEIGHT.search(text)) and float(height[1].replace(",", ".")) != 10:
                hints["height_m"] = name
            if (duration := _DURATION.search(text)) and (duration[1], duration[2][0]) != ("3", "s"):
                hints[f"{quantity}_s"] = name
            break
    return hints


def unused_keys(source: Source, data: Columns) -> list[Note]:
    """The source states the averaging time of just the quantity that the file lacks."""
    gusts, means = (np.isfinite(data[name]).any() for name in ("gust_ms", "mean_ms"))
    if source.mean_s and not source.gust_s and gusts and not means:
        return [warning("mean_s is not used: the speeds are read as gusts. If they are means, say so in `columns`.")]
    if source.gust_s and not source.mean_s and means and not gusts:
        return [warning("gust_s is not used: the speeds are read as means. If they are gusts, say so in `columns`.")]
    return []


def refuse_hidden_stations(sheet: Sheet, source: Source, layout: Layout, data: Columns) -> None:
    """Times repeat all through the file, and a column of text tells the repeats apart."""
    if source.station or "station" in layout.roles or layout.stations or np.isnat(data["time"]).any():
        return
    times = pd.Series(data["time"], index=data["line"])
    if times.duplicated().sum() < max(2, 0.25 * len(times)):
        return
    free = set(range(len(sheet.names))) - {at for role, at in layout.roles.items() if role not in ("name", "region")}
    for position in sorted(free - set(layout.spread)):
        cells = first_cells(sheet, position)
        if not cells or any(map(is_value, cells)) or {plain(cell) for cell in cells} <= _TIMES_OF_DAY:
            continue
        chunks = corrected_rows(sheet, source, [position])
        names = pd.concat(pd.Series(chunk.texts(position).to_pylist(), index=chunk.cells.lines) for chunk in chunks)
        pairs = pd.DataFrame({"time": times.to_numpy(), "name": names.reindex(times.index).to_numpy()})
        if pairs.duplicated().mean() < 0.05 and 1 < pairs["name"].nunique() <= len(pairs) / 3:
            name = sheet.names[position]
            remedy = (
                f'If it names stations, head it "station", or add columns = {{ station = "{name}" }} to the source. '
                "If the file is of one station, name that with `station`, or --station."
            )
            raise bad_input(sheet.label, sheet.header_line, f"each time comes once for each '{name}'", remedy)
