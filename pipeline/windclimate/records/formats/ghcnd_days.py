"""GHCN-Daily's elements as days of wind. Their meanings and the quality flags are those of NOAA's readme.txt.

A day's row has its gust, and as its mean the fastest 2 min wind or, before that was measured, the fastest minute.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array, Bools, Columns, Floats, Ints, Times, take
from windclimate.common.notes import Note, info, warning
from windclimate.common.units import MS_PER_UNIT
from windclimate.records.formats.instruments import ASOS_CUPS_GUST_S, ASOS_SONIC_FROM, asos_change
from windclimate.records.record import (
    GOOD,
    NOT_OBSERVED,
    SENTINEL,
    SUSPECT,
    WRONG,
    ColumnRead,
    Layout,
    Record,
    observations,
)
from windclimate.records.tables.bad_rows import BadRows

# The fastest 5 s, the peak gust and the highest instantaneous wind. A day takes the first that it has.
_GUSTS = ("WSF5", "WSFG", "WSFI")
_MEAN_S = {"WSF2": 120.0, "WSF1": 60.0}  # likewise
_DAY_WINDS = {"one_minute_ms": "WSF1", "fastest_mile_ms": "WSFM", "daily_mean_ms": "AWND"}
_DIRECTION_OF = {"WSF5": "WDF5", "WSFG": "WDFG", "WSFI": "WDFI", "WSF2": "WDF2", "WSF1": "WDF1"}
_THUNDER = ("WT03", "WV03")  # at the station, and near it
SPEEDS = (*_GUSTS, *_MEAN_S, "WSFM", "AWND")
ELEMENTS = (*SPEEDS, *_DIRECTION_OF.values(), *_THUNDER)
_NONE = len(ELEMENTS)  # in place of an element's index

TENTHS = "0.1 m/s"
MISSING = -9999
_OLD_MISSING = 9999  # in early exports
# Any flag is a failed check. These only find a value unusual (gap, outlier, lagged range, space, time), as a storm is.
_UNUSUAL = b"GORST"


def readings(days: Times, lines: Ints, elements: Ints, values: Floats, marks: Array) -> Columns:
    """One row for each value, as it is written. `elements` index ELEMENTS, and `marks` are quality flags, as bytes."""
    code_of_byte = np.full(256, WRONG, np.int8)
    code_of_byte[list(b" \0")] = GOOD
    code_of_byte[list(_UNUSUAL)] = SUSPECT
    return {
        "time": days.astype("datetime64[s]"),
        "line": lines,
        "element": elements,
        "value": np.where(values == MISSING, np.nan, values),
        "code": np.where(values == _OLD_MISSING, SENTINEL, code_of_byte[marks]),
    }


def layout_of(elements_in_file: set[str], unit: str, reason: str, shared: Layout) -> Layout:
    """`shared` with the file's elements. Of several for one role, the first takes its plain name."""
    elements_of_role = {
        "gust": _GUSTS,
        "mean": tuple(_MEAN_S),
        "direction": tuple(_DIRECTION_OF.values()),
        "fastest mile": ("WSFM",),
        "daily mean": ("AWND",),
        "thunder": _THUNDER,
    }
    columns = list(shared.columns)
    for role, elements in elements_of_role.items():
        for index, element in enumerate(name for name in elements if name in elements_in_file):
            name_of_role = f"{role} {index + 1}" if index else role
            if element in SPEEDS:
                columns.append(ColumnRead(name_of_role, element, reason, unit))
            else:
                columns.append(ColumnRead(name_of_role, element, "the format"))
    return replace(shared, columns=columns, unread=shared.unread + sorted(elements_in_file - set(ELEMENTS)))


def day_records(
    station: Station, found: Columns | None, unit: str, notes: list[Note], bad_rows: BadRows, layout: Layout
) -> Iterator[Record]:
    """A station's `readings`, as one record for each pair of instruments: that of its gusts, and that of its means."""
    if found is None or not _is_of(found, *SPEEDS).any():
        no_rows = observations(np.zeros(0, "datetime64[s]"), np.zeros(0, np.int64))
        yield Record(station, "series", no_rows, notes=notes + bad_rows.notes(no_rows), layout=layout)
        return
    found = take(found, ~np.isnan(found["value"]))
    gusts, passed_over = _first_of_each_day(found, _GUSTS)
    data, gust_element, mean_element = _days(found, gusts, MS_PER_UNIT[unit])
    notes = notes + bad_rows.notes(data) + _second_gusts(passed_over, gusts, bad_rows.label) + _notes_on(gusts, data)

    is_five_seconds = gust_element == ELEMENTS.index("WSF5")
    has_cups = is_five_seconds & (data["time"] < ASOS_SONIC_FROM)
    if is_five_seconds.any():
        notes.append(asos_change())
    is_one_minute = mean_element == ELEMENTS.index("WSF1")
    for cups in (False, True):
        for one_minute in (False, True):
            rows = (has_cups == cups) & (is_one_minute == one_minute)
            if rows.any():
                yield Record(
                    station,
                    "series",
                    take(data, rows),
                    mean_s=_MEAN_S["WSF1" if one_minute else "WSF2"],
                    peak_means=True,
                    spot_means=one_minute,  # the fastest of the hourly observations
                    unchecked_means=True,
                    gust_s=ASOS_CUPS_GUST_S if cups else None,
                    notes=notes,
                    layout=layout,
                )


def _is_of(found: Columns, *elements: str) -> Bools:
    is_wanted = np.array([element in elements for element in ELEMENTS])
    return np.asarray(is_wanted[found["element"]] & ~np.isnan(found["value"]))


def _first_of_each_day(found: Columns, elements: tuple[str, ...]) -> tuple[Columns, Columns]:
    """Each day's values of the first element that has a usable one, and of those before it; and then the others."""
    is_taken = np.zeros(len(found["time"]), bool)
    day = found["time"].view(np.int64)
    is_usable = found["code"] <= SUSPECT
    for element in elements:
        rows = np.flatnonzero(_is_of(found, element))
        is_taken[rows[~np.isin(day[rows], day[is_taken & is_usable])]] = True
    return take(found, is_taken), take(found, _is_of(found, *elements) & ~is_taken)


def _days(found: Columns, gusts: Columns, ms_per_unit: float) -> tuple[Columns, Ints, Ints]:
    """A row for each gust, and for each other day that has a speed; with the elements of its gust and of its mean."""
    speeds = take(found, _is_of(found, *SPEEDS))
    other_days = np.setdiff1d(speeds["time"].view(np.int64), gusts["time"].view(np.int64)).view("datetime64[s]")
    days = np.concatenate([gusts["time"], other_days])
    order = np.argsort(days, kind="stable")
    days = days[order]
    gust = _at(gusts, np.where(order < len(gusts["time"]), order, -1))
    mean = _on(_first_of_each_day(found, tuple(_MEAN_S))[0], days)

    leading_element = np.where(gust["element"] == _NONE, mean["element"], gust["element"])
    direction_deg = np.full(len(days), np.nan)
    for speed_element, direction_element in _DIRECTION_OF.items():
        rows = leading_element == ELEMENTS.index(speed_element)
        direction_deg[rows] = _sound_values(found, direction_element, days[rows])
    lines = np.select([gust["line"] > 0, mean["line"] > 0], [gust["line"], mean["line"]], _on(speeds, days)["line"])
    data = observations(
        days,
        lines,
        gust_ms=gust["value"] * ms_per_unit,
        mean_ms=mean["value"] * ms_per_unit,
        gust_code=gust["code"],
        mean_code=mean["code"],
        direction_deg=direction_deg,
        thunder=_thunder(found, days),
    )
    data |= {name: _sound_values(found, element, days) * ms_per_unit for name, element in _DAY_WINDS.items()}
    return data, gust["element"], mean["element"]


def _at(found: Columns, rows: Ints) -> Columns:
    """Some readings; row -1 is one that is lacking."""
    lacking = {"line": 0, "element": _NONE, "value": np.nan, "code": GOOD}
    return {name: np.append(found[name], blank)[rows] for name, blank in lacking.items()}


def _on(found: Columns, days: Times) -> Columns:
    """A reading for each of the days. Of several, it is the largest of those that are best marked."""
    if not len(found["time"]):
        return _at(found, np.full(len(days), -1))
    order = np.lexsort((-found["value"], found["code"], found["time"]))
    rows = order[np.minimum(np.searchsorted(found["time"][order], days), len(order) - 1)]
    return _at(found, np.where(found["time"][rows] == days, rows, -1))


def _sound_values(found: Columns, element: str, days: Times) -> Floats:
    """NaN on a day without one, or with one that is marked as wrong."""
    return np.asarray(_on(take(found, _is_of(found, element) & (found["code"] <= SUSPECT)), days)["value"])


def _thunder(found: Columns, days: Times) -> Array:
    """Only days of thunder are listed. The others had none, from the first year that lists one to the last."""
    heard = found["time"][_is_of(found, *_THUNDER) & (found["value"] == 1) & (found["code"] <= SUSPECT)]
    if not len(heard):
        return np.full(len(days), NOT_OBSERVED)
    years = days.astype("datetime64[Y]")
    is_watched = (years >= heard.min().astype("datetime64[Y]")) & (years <= heard.max().astype("datetime64[Y]"))
    return np.where(is_watched, np.isin(days.view(np.int64), heard.view(np.int64)), NOT_OBSERVED)


def _second_gusts(passed_over: Columns, gusts: Columns, label: str) -> list[Note]:
    """The days whose unused gust is the larger. Beside WSF5, WSFG is a copy or else a fault."""
    is_larger = (passed_over["value"] > _on(gusts, passed_over["time"])["value"]) & (passed_over["code"] <= SUSPECT)
    if not is_larger.any():
        return []
    note = warning(
        "{file}, from line {line}: on {count} days another kind of gust is larger than the one that is used.",
        file=label,
        line=passed_over["line"][is_larger].min(),
        count=is_larger.sum(),
    )
    return [note]


def _notes_on(gusts: Columns, data: Columns) -> list[Note]:
    """A change of instrument; or that there is nothing from which a gust could come."""
    if np.isnan(data["gust_ms"]).all() and np.isnan(data["mean_ms"]).all():
        return [warning("Only the daily mean or the fastest mile is given, and neither is converted to a gust.")]
    five_second_days = gusts["time"][_is_of(gusts, "WSF5")]
    if not len(five_second_days) or not (gusts["time"][_is_of(gusts, "WSFG", "WSFI")] < five_second_days.min()).any():
        return []
    note = info(
        "The instrument changes on {day}, from a peak gust of unstated duration (WSFG) to the fastest 5 s (WSF5). "
        "The mast may have changed too.",
        day=five_second_days.min().astype("datetime64[D]"),
    )
    return [note]
