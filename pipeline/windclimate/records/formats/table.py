"""The `table` format: any rows and columns of maxima or of a time series, long or wide."""

from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Source, Station
from windclimate.common.arrays import Columns, Ints, Times
from windclimate.common.errors import bad_input
from windclimate.common.notes import Note, assumption, info
from windclimate.records.record import Kind, Record, observations
from windclimate.records.tables import mast
from windclimate.records.tables.channels import Sensor, find_sensors
from windclimate.records.tables.containers import open_sheet
from windclimate.records.tables.dates import compose
from windclimate.records.tables.doubts import header_hints, refuse_hidden_stations, unused_keys
from windclimate.records.tables.gather import Gatherer
from windclimate.records.tables.layout import TIME_ROLES, WIND_ROLES, Layout, candidates, find_layout, stated_names
from windclimate.records.tables.rows import Request, corrected_rows, dated_rows
from windclimate.records.tables.sheet import Sheet
from windclimate.records.tables.values import Values, clean_id
from windclimate.records.tables.vocabulary import names_largest

_MOST_UNDATED = 200  # more undated values than this cannot be one a year
_DAY_S = 86_400


def read(request: Request) -> Iterator[Record]:
    yield from read_sheet(open_sheet(request.file, stated_names(request.source)), request)


def read_sheet(sheet: Sheet, request: Request) -> Iterator[Record]:
    """Maxima or a time series, unless the table holds exponents, fast samples or several heights."""
    source, station = request.source, Station(id=request.station)
    found = candidates(sheet, source)
    if "exponent" in found and "height" in found:
        yield mast.read_exponents(sheet, source, station, found["height"][0], found["exponent"][0])
        return
    stated = source.columns.gust or source.columns.mean or source.columns.speed
    sensors = [] if stated else find_sensors(sheet, source)
    speeds = [sensor for sensor in sensors if sensor.measures_speed]
    if mast.is_fast(sheet, source):
        sensors = speeds or [Sensor("", columns={"mean": _speed_column(sheet, source, found)})]
        yield from mast.read_samples(sheet, source, station, mast.time_roles(found), sensors)
    elif source.level or len(speeds) > 1 or any("u" in sensor.columns for sensor in speeds):
        yield from mast.read_tower(sheet, source, station, mast.time_roles(found), sensors)
    elif _has_levels(sheet, layout := find_layout(sheet, source)) or source.columns.height:
        roles = layout.roles | ({"mean": layout.roles["speed"]} if "speed" in layout.roles else {})
        yield from mast.read_long_tower(sheet, source, station, roles)
    else:
        yield from _read_stations(sheet, request, layout)


def _speed_column(sheet: Sheet, source: Source, found: dict[str, list[int]]) -> int:
    named = [positions for role in ("speed", "mean") if (positions := found.get(role)) and len(positions) == 1]
    layout = None if named else find_layout(sheet, source)
    if layout and layout.spread:
        raise bad_input(
            sheet.label, sheet.header_line, "the samples' heights are unknown", "Describe each with [[source.level]]."
        )
    return next(layout.roles[role] for role in WIND_ROLES if role in layout.roles) if layout else named[0][0]


def _has_levels(sheet: Sheet, layout: Layout) -> bool:
    """Whether rows of one station and time differ in height."""
    if "height" not in layout.roles or not layout.roles.keys() & {"mean", "speed"} or "date" not in layout.roles:
        return False
    key = [layout.roles[role] for role in ("station", "date", "clock") if role in layout.roles]
    rows = [row for row in sheet.sample if len(row) > max(*key, layout.roles["height"])]
    moments = {tuple(row[at] for at in key) for row in rows}
    return len({tuple(row[at] for at in (*key, layout.roles["height"])) for row in rows}) > len(moments)


def _read_stations(sheet: Sheet, request: Request, layout: Layout) -> Iterator[Record]:
    gathered = Gatherer(layout.roles)
    for values, times in _chunks(sheet, request.source, layout):
        for codes, ids, columns in _split(values, times, layout, request.station):
            gathered.add(values, codes, ids, columns)
    for station, data in gathered.stations():
        yield _record(sheet, request.source, layout, station, data)


def _chunks(sheet: Sheet, source: Source, layout: Layout) -> Iterator[tuple[Values, Times]]:
    times = {role: position for role, position in layout.roles.items() if role in TIME_ROLES}
    if times.keys() & {"date", "year"}:
        yield from dated_rows(sheet, source, times, layout.positions)
        return
    for chunk in corrected_rows(sheet, source, layout.positions):
        blank = np.all([chunk.texts(at).to_numpy(zero_copy_only=False) == "" for at in layout.positions], axis=0)
        yield chunk.where(~blank), np.full((~blank).sum(), np.datetime64("NaT", "s"))


def _split(values: Values, times: Times, layout: Layout, default_id: str) -> Iterator[tuple[Ints, list[str], Columns]]:
    """One chunk as observations, with their stations. A plain speed passes as a gust for now."""
    roles, lines = layout.roles, values.cells.lines
    if not len(lines):
        return
    codes, ids = values.ids(roles["station"]) if "station" in roles else (lines * 0, [default_id])
    for position in layout.spread:
        speeds, marks = values.speeds(position)
        if position in layout.months:
            times = compose(times.astype("datetime64[Y]").astype(float) + 1970, layout.months[position])
        elif position in layout.years:
            times = compose(np.full(len(lines), float(layout.years[position])))
        else:
            ids = [clean_id(layout.stations[position])]
        yield codes, ids, observations(times, lines, gust_ms=speeds, gust_code=marks)
    if not layout.spread:
        gust, gust_code = values.speeds(roles.get("gust", roles.get("speed")))
        mean, mean_code = values.speeds(roles.get("mean"))
        direction = values.directions(roles.get("direction"))
        columns = observations(
            times, lines, gust_ms=gust, gust_code=gust_code, mean_ms=mean, mean_code=mean_code, direction_deg=direction
        )
        yield codes, ids, columns


def _record(sheet: Sheet, source: Source, layout: Layout, station: Station, data: Columns) -> Record:
    roles, notes = layout.roles, list(sheet.notes)
    refuse_hidden_stations(sheet, source, layout, data)
    if np.isnat(data["time"]).all():
        data["time"] = _numbered_years(sheet, len(data["time"]))
        notes.append(assumption("The file gives no years. Each row is taken as one year's maximum, numbered from 1."))
    steps = np.diff(np.sort(data["time"])) / np.timedelta64(1, "s")
    steps = steps[steps > 0]
    step_s = float(np.median(steps)) if len(steps) else np.inf
    by_year = not (roles.keys() & {"date", "month"} or layout.months)
    annual = by_year or (step_s > 200 * _DAY_S and len(steps) > 0)
    if annual:
        _refuse_repeated_years(sheet, station.id, data)
    if layout.spread or "speed" in roles:
        notes += _settle_plain_speed(source, data, step_s)
    if not layout.spread:
        used = ", ".join(
            f"{role} = '{sheet.names[roles[role]]}'" for role in (*WIND_ROLES, "direction") if role in roles
        )
        notes.append(info("Columns read: {columns}.", columns=used))
    only_means = "gust" not in roles
    named_peak = any(role in roles and names_largest(sheet.names[roles[role]]) for role in ("mean", "speed"))
    peak_means = annual or named_peak or (only_means and step_s >= _DAY_S and source.mean_s is not None)
    hints = header_hints(sheet, layout, "gust" if np.isfinite(data["gust_ms"]).any() else "mean")
    notes += unused_keys(source, data)
    if sparse := not annual and _gusts_are_sparse(data):
        data["gust_ms"] = np.where(data["gust_ms"] == 0, np.nan, data["gust_ms"])
        notes.append(assumption("Gusts appear only in strong wind, so a missing one is taken to have been small."))
    kind: Kind = "annual" if annual else "series"
    return Record(station, kind, data, peak_means=peak_means, sparse_gusts=sparse, hints=hints, notes=notes)


def _gusts_are_sparse(data: Columns) -> bool:
    """As in airport reports: most of the strongest means have a gust, and hardly any of the weaker half."""
    known = data["mean_ms"] >= 0
    mean, gusty = data["mean_ms"][known], data["gust_ms"][known] > 0
    if len(mean) < 300 or not 0 < gusty.mean() < 0.5:
        return False
    usual, strong = np.quantile(mean, [0.5, 0.99])
    return bool(gusty[mean >= strong].mean() > 0.7 and gusty[mean <= usual].mean() < 0.05)


def _numbered_years(sheet: Sheet, count: int) -> Times:
    if count > _MOST_UNDATED:
        remedy = 'Name it with columns = { time = "..." }; for evenly spaced fast samples, give sample_s.'
        raise bad_input(sheet.label, sheet.header_line, f"there are {count} speeds and no year or time column", remedy)
    return (np.arange(1, count + 1) - 1970).astype("datetime64[Y]").astype("datetime64[s]")


def _refuse_repeated_years(sheet: Sheet, station_id: str, data: Columns) -> None:
    """Dated maxima may be of seasons, two of which can fall in one calendar year; those are judged later."""
    first_line: dict[np.datetime64, int] = {}
    for time, line in zip(data["time"], data["line"], strict=True):
        if time in first_line:
            problem = f"the year {time.astype('datetime64[Y]')} of '{station_id}' is also on line {first_line[time]}"
            remedy = (
                "If one is a misprint, put it right with a [[source.correction]] entry in the catalog, or in a copy."
            )
            raise bad_input(sheet.label, int(line), f"repeated year: {problem}", remedy)
        first_line[time] = line


def _settle_plain_speed(source: Source, data: Columns, step_s: float) -> list[Note]:
    """Decide whether a column called only "speed" holds gusts or means."""
    if source.gust_s or not np.isnan(data["mean_ms"]).all():
        return []
    if source.mean_s is None and step_s >= _DAY_S:
        return [
            assumption("The speeds are not called gusts or means, and are taken as peak gusts. Set gust_s or mean_s.")
        ]
    for gust, mean in (("gust_ms", "mean_ms"), ("gust_code", "mean_code")):
        data[gust], data[mean] = data[mean], data[gust]
    if source.mean_s:
        return []
    return [assumption("The speeds are not called gusts or means, and are taken as means. Set gust_s or mean_s.")]
