"""One maximum a year, for a station that has both a time series and a table of maxima."""

from typing import NamedTuple

import numpy as np

from windclimate.stations.maxima.annual import AnnualMaxima


class YearOfRecord(NamedTuple):
    record_index: int
    year_index: int


def governing_records(records: list[AnnualMaxima]) -> dict[int, YearOfRecord]:
    """In order of year, the record that speaks for it: one that can be used; of two the larger; of equals the first."""
    governing: dict[int, YearOfRecord] = {}
    best_rank: dict[int, tuple[bool, float]] = {}
    for record_index, record in enumerate(records):
        ranks = zip(record.used.tolist(), np.nan_to_num(record.speed_ms).tolist(), strict=True)
        for year_index, (year, rank) in enumerate(zip(record.years.tolist(), ranks, strict=True)):
            if year not in governing or rank > best_rank[year]:
                governing[year] = YearOfRecord(record_index, year_index)
                best_rank[year] = rank
    return dict(sorted(governing.items()))


def used_maxima(records: list[AnnualMaxima]) -> dict[int, float]:
    """The reference speeds that are fitted, by year."""
    maxima_ms = {}
    for year, (record_index, year_index) in governing_records(records).items():
        record = records[record_index]
        if record.reasons[year_index] is None:
            maxima_ms[year] = float(record.reference.speed_ms[record.rows[year_index]])
    return maxima_ms
