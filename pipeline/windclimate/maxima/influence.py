"""What a flagged or rejected value does to V50."""

import numpy as np

from windclimate.arrays import Floats, Ints
from windclimate.check.finding import Finding
from windclimate.extremes.annual import ANNUAL_MODELS
from windclimate.extremes.fitted import Fitted
from windclimate.extremes.laws import return_level
from windclimate.extremes.selection import DEFAULT_MODEL
from windclimate.maxima.annual import AnnualMaxima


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
        matters = counts & (speed > floor[reference.series.years - record.years[0]])
    else:
        matters = np.zeros(len(reference.speed_ms), bool)
        matters[record.rows[record.used]] = True
        matters &= reference.from_mean == (finding.quantity == "mean")
    for at in np.flatnonzero(matters[finding.rows].any(keepdims=True) if finding.period else matters[finding.rows]):
        rows = groups[at][matters[groups[at]]]
        years = reference.series.years[rows].tolist()
        if finding.action == "rejected":
            changes[at] = v50(maxima | {y: s for s, y in sorted(zip(speed[rows], years, strict=True))}) - v50(maxima)
        else:
            changes[at] = v50(maxima) - v50(maxima | {year: _runner_up(record, year, finding.rows) for year in years})
    return changes


def _runner_up(record: AnnualMaxima, year: int, without: Ints) -> float:
    others = np.setdiff1d(np.flatnonzero(record.reference.series.years == year), without)
    return float(np.fmax.reduce(record.reference.speed_ms[others], initial=0))
