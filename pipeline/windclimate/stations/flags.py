"""The quality findings as an engineer reviews them: each value, its file and line, and what it does to V50."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Floats, Ints, Times
from windclimate.records.series import Series
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.maxima.influence import v50_changes
from windclimate.stations.models import StationModels
from windclimate.stations.quality.finding import Finding


@dataclass(frozen=True)
class Flag:
    """One entry for each value that a finding picked out. A period has one entry: its start and its largest value."""

    finding: Finding
    time: Times
    last_time: np.datetime64
    value_ms: Floats
    v50_change_ms: Floats
    files: list[str]
    lines: Ints


def flags_of(record: AnnualMaxima, models: StationModels) -> list[Flag]:
    checked = record.reference.checked
    flags = []
    for finding in checked.findings:
        rows = finding.rows
        speed_ms = checked.raw.data[f"{finding.quantity}_ms"]
        time = checked.raw.data["time"][rows]
        last_time = time[-1]
        if finding.period:
            largest = np.nan_to_num(speed_ms[rows], nan=-1).argmax()
            rows, time = rows[[largest]], time[:1]
        changes_ms = v50_changes(record, finding, models.maxima_ms, models.selected)
        flags.append(Flag(finding, time, last_time, speed_ms[rows], changes_ms, *files_and_lines(checked.raw, rows)))
    return flags


def files_and_lines(series: Series, rows: Ints) -> tuple[list[str], Ints]:
    files = [series.origins[origin].place for origin in series.data["origin"][rows]]
    return files, series.data["line"][rows]
