"""Rows that cannot be read. A few are skipped and reported; more show that the file is not what it was taken for.

The limits are the product's own.
"""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from windclimate.common.arrays import Bools, Columns, Floats, Ints, runs
from windclimate.common.errors import bad_input
from windclimate.common.notes import Note, info, warning
from windclimate.records.record import SENTINEL

MOST_BAD_SHARE = 0.05  # of a file's rows
ALWAYS_ALLOWED = 2  # in a short file, as long as they are under half of it
MOST_DESCRIBED = 10  # the others are listed by their lines alone

Lost = Literal["row", "speed", "detail"]  # all of the row; one of its speeds; or something else, such as a direction


@dataclass(frozen=True)
class Fault:
    """One kind of fault, in some rows. `problems` describes the first of them, at least."""

    lines: Ints
    problems: list[str]
    remedy: str
    lost: Lost
    speed_ms: Floats | None = None  # each lost row's speed, where it could be read; NaN if it has none
    position: int | None = None  # of the column, where single cells are lost


@dataclass
class BadRows:
    label: str  # of the file
    faults: list[Fault] = field(default_factory=list)

    @property
    def unsplit_count(self) -> int:
        """The rows that were lost before their cells were known."""
        return sum(len(fault.lines) for fault in self.faults if fault.position is None)

    def add(self, fault: Fault) -> None:
        if len(fault.lines):
            self.faults.append(fault)

    def add_line(self, line: int, problem: str, remedy: str) -> None:
        """A row of which nothing could be read."""
        self.add(Fault(np.array([line]), [problem], remedy, "row"))

    def refuse_any(self, verdict: str = "") -> None:
        """Raise the error of the first bad row, if there is one."""
        if self.faults:
            first = min(self.faults, key=lambda fault: fault.lines[0])
            raise bad_input(self.label, int(first.lines[0]), first.problems[0] + verdict, first.remedy)

    def refuse_too_many(self, row_count: int) -> None:
        """Call it when the whole file has been read. `row_count` includes the bad rows."""
        if not self.faults:
            return
        count = len(np.unique(np.concatenate([fault.lines for fault in self.faults])))
        if count > max(MOST_BAD_SHARE * row_count, ALWAYS_ALLOWED) or 2 * count >= row_count:
            self.refuse_any(f"; {count} of {row_count} rows are bad, too many to skip" if count > 1 else "")

    def notes(self, data: Columns | None = None, positions: Collection[int] | None = None) -> list[Note]:
        """A note of every bad row. With a station's observations, those that may hold a year's maximum are warnings.

        Bad cells in other stations' rows, or outside `positions`, are left to those stations.
        """
        if not self.faults:
            return []
        described, serious_lines, harmless_lines = [], [], []
        for fault in self.faults:
            fault = _part_of(fault, data, positions)
            serious = _may_hold_a_maximum(fault, data)
            for line, problem, is_serious in zip(fault.lines.tolist(), fault.problems, serious.tolist(), strict=False):
                described.append((not is_serious, line, problem, fault.remedy))
            serious_lines += fault.lines[serious].tolist()
            harmless_lines += fault.lines[~serious].tolist()

        notes = []
        described = sorted(set(described))[:MOST_DESCRIBED]
        for is_harmless, line, problem, remedy in described:
            notes.append(self._note(line, problem, remedy, is_harmless))
        described_lines = {line for _, line, _, _ in described}
        if lines := as_ranges(set(serious_lines) - described_lines):
            notes.append(
                warning(
                    "{file}: these lines were skipped too, and may hold a year's maximum: {lines}.",
                    file=self.label,
                    lines=lines,
                )
            )
        if lines := as_ranges(set(harmless_lines) - set(serious_lines) - described_lines):
            notes.append(
                info("{file}: bad cells were skipped on these lines too: {lines}.", file=self.label, lines=lines)
            )
        return notes

    def _note(self, line: int, problem: str, remedy: str, is_harmless: bool) -> Note:
        if is_harmless:
            return info("{file}, line {line}: {problem}. It was skipped.", file=self.label, line=line, problem=problem)
        return warning(
            "{file}, line {line}: {problem}. It was skipped, and may hold a year's maximum. {remedy}",
            file=self.label,
            line=line,
            problem=problem,
            remedy=remedy,
        )


def _part_of(fault: Fault, data: Columns | None, positions: Collection[int] | None) -> Fault:
    if data is None or fault.lost == "row":
        return fault
    is_own = np.isin(fault.lines, data["line"]) & (positions is None or fault.position in positions)
    problems = [problem for problem, kept in zip(fault.problems, is_own, strict=False) if kept]
    return replace(fault, lines=fault.lines[is_own], problems=problems)


def _may_hold_a_maximum(fault: Fault, data: Columns | None) -> Bools:
    """An unreadable speed may. A readable one may if it passes the maximum of the year before or after it in the file.

    In a table of maxima every row is one.
    """
    if data is None or fault.lost == "detail":
        return np.zeros(len(fault.lines), bool)
    if fault.speed_ms is None or not len(data["line"]):
        return np.ones(len(fault.lines), bool)
    speed_ms = np.nan_to_num(np.where(data["gust_code"] == SENTINEL, np.nan, np.fmax(data["gust_ms"], data["mean_ms"])))
    years, year_index, rows_in_year = np.unique(
        data["time"].astype("datetime64[Y]"), return_inverse=True, return_counts=True
    )
    maximum_ms = np.zeros(len(years))
    np.maximum.at(maximum_ms, year_index, speed_ms)
    maximum_ms[rows_in_year == 1] = 0

    by_line = np.argsort(data["line"], kind="stable")
    after = np.searchsorted(data["line"][by_line], fault.lines)
    year_before = year_index[by_line[np.maximum(after - 1, 0)]]
    year_after = year_index[by_line[np.minimum(after, len(by_line) - 1)]]
    return np.asarray(fault.speed_ms > np.minimum(maximum_ms[year_before], maximum_ms[year_after]))


def as_ranges(lines: set[int]) -> str:
    """Such as "4, 8-11"."""
    ordered = np.array(sorted(lines), np.int64)
    ranges = []
    for start, end in zip(*runs(ordered - np.arange(len(ordered))), strict=True):
        first, last = ordered[start], ordered[end - 1]
        ranges.append(f"{first}" if first == last else f"{first}-{last}")
    return ", ".join(ranges)
