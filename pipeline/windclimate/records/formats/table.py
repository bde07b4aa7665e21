"""The `table` format: any rows and columns of maxima or of a time series, long or wide."""

from collections.abc import Iterator

from windclimate.catalog.model import Source, Station
from windclimate.records.formats.head import Head
from windclimate.records.formats.request import Request
from windclimate.records.record import Record
from windclimate.records.tables.constants import with_unit_of_rows, with_year_of_caption
from windclimate.records.tables.containers import open_table
from windclimate.records.tables.evidence import Evidence
from windclimate.records.tables.exponent_records import read_exponents
from windclimate.records.tables.proposals import WIND_ROLES, Proposals, propose, stated_names, states_wind_column
from windclimate.records.tables.providers import (
    Provider,
    provider_of,
    refuse_by_first_line,
    titled_station,
    with_conventions,
)
from windclimate.records.tables.reshape import upright
from windclimate.records.tables.roles import find_roles
from windclimate.records.tables.sample_records import holds_fast_samples, read_samples
from windclimate.records.tables.sensors import Sensor, find_sensors
from windclimate.records.tables.station_records import read_stations
from windclimate.records.tables.table import Table
from windclimate.records.tables.time_roles import time_columns_of
from windclimate.records.tables.tower_records import has_rows_by_height, read_long_tower, read_wide_tower


def read(request: Request) -> Iterator[Record]:
    refuse_by_first_line(request.file.label, Head(request.file).first_line)
    source = request.source
    as_saved = open_table(request.file, stated_names(source))
    table = upright(as_saved, source)
    if table is not as_saved:
        source = source.model_copy(update={"correction": []})
    table = with_year_of_caption(with_unit_of_rows(table, source), source)
    provider = provider_of(table)
    if provider:
        table, source = with_conventions(provider, table, source)
    yield from read_table(table, source, request.default_id, provider)


def read_table(table: Table, source: Source, default_id: str, provider: Provider | None = None) -> Iterator[Record]:
    """Maxima or a time series, unless the table holds exponents, fast samples or several heights."""
    if provider:
        station = titled_station(provider, table, default_id)
        proposals = propose(table, source, provider.positions(table), provider.name)
    else:
        station = Station(id=default_id)
        proposals = propose(table, source)
    column_of = proposals.first()
    if "exponent" in column_of and "height" in column_of:
        yield read_exponents(table, source, station, column_of["height"], column_of["exponent"])
        return

    evidence = Evidence(table, source)
    sensors = [] if states_wind_column(source) else find_sensors(table, source)
    anemometers = [sensor for sensor in sensors if sensor.measures_speed]
    if holds_fast_samples(table, source):
        anemometers = anemometers or [Sensor("", column_of={"mean": _only_speed_column(evidence, proposals)})]
        yield from read_samples(table, source, station, time_columns_of(column_of), anemometers)
        return
    has_components = any("u" in sensor.column_of for sensor in anemometers)
    is_mast = (len(anemometers) > 1 or has_components) and not _is_providers_record(provider, proposals)
    if source.level or is_mast:
        yield from read_wide_tower(table, source, station, time_columns_of(column_of), sensors)
        return

    roles = find_roles(evidence, proposals)
    if source.columns.height or has_rows_by_height(table, roles):
        yield from read_long_tower(table, source, roles, station.id)
    else:
        yield from read_stations(table, source, roles, station, provider)


def _is_providers_record(provider: Provider | None, proposals: Proposals) -> bool:
    """A provider's gusts or largest means are a record of extremes, even beside means at other heights."""
    return provider is not None and ("gust" in proposals.settled or provider.peak_means)


def _only_speed_column(evidence: Evidence, proposals: Proposals) -> int:
    """Of fast samples whose names show no sensor."""
    for role in ("speed", "mean"):
        if len(proposals.columns.get(role, [])) == 1:
            return proposals.columns[role][0]
    roles = find_roles(evidence, proposals, needs_time=False)
    if roles.across:
        raise evidence.table.header_error("the samples' heights are unknown", "Describe each with [[source.level]].")
    return next(roles.column_of[role] for role in WIND_ROLES if role in roles.column_of)
