"""Each year's largest reference speed, and whether the year can be used."""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints, runs
from windclimate.common.errors import bad_input
from windclimate.common.notes import say
from windclimate.stations.maxima.coverage import Coverage, coverage_of
from windclimate.stations.standardise.reference import Reference


@dataclass(frozen=True)
class AnnualMaxima:
    """Every year from the record's first to its last."""

    reference: Reference
    years: Ints
    rows: Ints  # the row of each year's maximum; -1 if it has none
    reasons: list[str | None]  # why a year is not used
    clipped: Bools
    coverage: Coverage | None  # None for a table of maxima, which does not tell
    min_coverage: float

    @property
    def used(self) -> Bools:
        return np.array([reason is None for reason in self.reasons])

    def at_rows(self, values: Floats) -> Floats:
        return np.where(self.rows >= 0, values[..., self.rows], np.nan)

    @property
    def speed_ms(self) -> Floats:
        return self.at_rows(self.reference.speed_ms)


def annual_maxima(reference: Reference, min_coverage: float) -> AnnualMaxima:
    series, checked = reference.series, reference.checked
    if series.annual:
        _refuse_conflicts(reference)
    years = np.arange(series.years.min(), series.years.max() + 1)
    rows = largest_rows(reference.speed_ms, series.years, years)
    coverage = None if series.annual else coverage_of(reference)
    shares = np.ones(len(years)) if coverage is None else coverage.annual
    clipped, rejected = set[int](), set[int]()
    for finding in checked.findings:
        if finding.action == "rejected":
            rejected.update(np.unique(series.years[finding.rows]))
        if finding.rule == "clipped" and finding.action == "flagged":
            clipped.add(series.years[finding.rows[0]])
    reasons: list[str | None] = []
    for year, row, share in zip(years, rows, shares, strict=True):
        if year in clipped:
            reasons.append(say("the sensor clipped the year's strongest gusts"))
        elif row < 0 and year not in rejected and (series.data["mean_ms"][series.years == year] > 0).any():
            reasons.append(say("only means, which are not used"))
        elif row < 0:
            reasons.append(say("no value passed quality control") if year in rejected else say("no record"))
        elif share < min_coverage and not checked.accepted[series.years == year].all():
            reasons.append(
                say(
                    "coverage of {share} is below {least}",
                    share=f"{np.floor(share * 100):.0f} %",
                    least=f"{min_coverage * 100:.0f} %",
                )
            )
        elif reference.speed_ms[row] <= 0:
            reasons.append(say("the sensor read zero all year"))
        else:
            reasons.append(None)
    return AnnualMaxima(reference, years, rows, reasons, np.isin(years, list(clipped)), coverage, min_coverage)


def largest_rows(speed_ms: Floats, row_years: Ints, years: Ints) -> Ints:
    """The first row that holds each year's largest speed; -1 for a year without one."""
    rows = np.full(len(years), -1)
    filled = np.nan_to_num(speed_ms, nan=-1)
    for start, end in zip(*runs(row_years), strict=True):
        row, at = start + filled[start:end].argmax(), row_years[start] - years[0]
        if filled[row] >= 0 and (rows[at] < 0 or filled[row] > filled[rows[at]]):
            rows[at] = row
    return rows


def _refuse_conflicts(reference: Reference) -> None:
    """Tables of maxima may overlap, but must agree."""
    series, first_row = reference.series, dict[int, int]()
    for row in np.flatnonzero(~np.isnan(reference.observed_ms)):
        other = first_row.setdefault(int(series.years[row]), int(row))
        if abs(reference.observed_ms[row] - reference.observed_ms[other]) > 0.05:
            (file, line), (other_file, other_line) = (
                (series.origins[series.data["origin"][at]].file, int(series.data["line"][at])) for at in (row, other)
            )
            problem = f"repeated year: {series.years[row]} has another maximum in {other_file}, line {other_line}"
            remedy = "Put one right with a [[source.correction]] entry, or check season_start_month."
            raise bad_input(file, line, problem, remedy)
