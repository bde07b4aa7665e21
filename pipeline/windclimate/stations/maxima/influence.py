"""What a flagged or rejected value does to V50."""

import numpy as np

from windclimate.common.arrays import Bools, Floats, Ints
from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.extremes.fitted import Fitted
from windclimate.extremes.laws import return_level
from windclimate.extremes.selection import DEFAULT_MODEL
from windclimate.records.series import DAY_S
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.quality.finding import Finding


def v50_changes(record: AnnualMaxima, finding: Finding, maxima: dict[int, float], selected: Fitted | None) -> Floats:
    """V50 with the value minus V50 without it: one figure for a period, or one for each row.

    It is worked out on annual maxima, with the selected model if that is an annual one, and otherwise the default.
    """
    groups = [finding.rows] if finding.period else list(finding.rows[:, None])
    if selected is None or len(maxima) < 4 or finding.rule in ("sentinel", "impossible", "clipped", "correction"):
        return np.full(len(groups), np.nan)
    estimate = ANNUAL_MODELS.get(selected.model, ANNUAL_MODELS[DEFAULT_MODEL]).estimate

    def v50(by_year: dict[int, float]) -> float:
        sample = np.array([speed for speed in by_year.values() if speed > 0])
        with np.errstate(all="ignore"):
            return float(return_level(estimate(sample[None]), np.array([50.0]))[0, 0]) if len(sample) > 3 else np.nan

    reference, changes = record.reference, np.zeros(len(groups))
    if finding.action == "rejected":
        speed = reference.checked.raw.data[f"{finding.quantity}_ms"] * reference.factors.prod(axis=0)
        counts = reference.from_mean == (finding.quantity == "mean")
        floor = np.array([maxima.get(year, np.nan) for year in record.years.tolist()])
        floor = np.nan_to_num(floor) if reference.series.annual else floor  # there, the value brings its year back
        if finding.period:
            floor[_years_lost(record, finding.rows)] = 0
        matters = counts & (speed > floor[reference.series.years - record.years[0]])
    else:
        matters = np.zeros(len(reference.speed_ms), bool)
        matters[record.rows[record.used]] = True
        matters &= reference.from_mean == (finding.quantity == "mean")
    for at in np.flatnonzero(matters[finding.rows].any(keepdims=True) if finding.period else matters[finding.rows]):
        rows = groups[at][matters[groups[at]]]
        years = reference.series.years[rows].tolist()
        if finding.action == "rejected":
            rest = np.nan_to_num(record.speed_ms[np.array(years) - record.years[0]])
            restored = sorted(zip(np.maximum(speed[rows], rest), years, strict=True))
            changes[at] = v50(maxima | {year: largest for largest, year in restored}) - v50(maxima)
        else:
            without = finding.rows
            if finding.rule in ("outlier", "spike"):  # its whole storm, or the next reading would take its place
                seconds = reference.series.seconds
                without = np.union1d(without, np.flatnonzero(np.abs(seconds - seconds[rows[0]]) < DAY_S))
            changes[at] = v50(maxima) - v50(maxima | {year: _runner_up(record, year, without) for year in years})
    return changes


def _years_lost(record: AnnualMaxima, rows: Ints) -> Bools:
    """The years that are left out, and would have enough coverage with these rows."""
    if record.coverage is None:
        return np.zeros(len(record.years), bool)
    series = record.reference.series
    seconds = np.bincount(series.years[rows] - record.years[0], series.step_s[rows], len(record.years))
    share = record.coverage.annual + seconds / (365 * DAY_S)
    return np.asarray(~record.used & ~record.clipped & (seconds > 0) & (share >= record.min_coverage))


def _runner_up(record: AnnualMaxima, year: int, without: Ints) -> float:
    others = np.setdiff1d(np.flatnonzero(record.reference.series.years == year), without)
    return float(np.fmax.reduce(record.reference.speed_ms[others], initial=0))
