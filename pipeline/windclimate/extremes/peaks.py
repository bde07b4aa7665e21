"""Models of independent storms over a threshold: the choice of threshold, the generalised Pareto law, and XIMIS."""

from dataclasses import dataclass, replace

import numpy as np

from windclimate.common.arrays import Z95, Floats, Ints
from windclimate.common.notes import say
from windclimate.extremes.fitted import LEAST_DISTINCT_VALUES, Fitted, by_draws, by_profile, constant_values, judged
from windclimate.extremes.goodness import p_value
from windclimate.extremes.laws import laws, parameters, speed_at, variate_of
from windclimate.extremes.likelihood import Likelihood
from windclimate.extremes.lmoments import lmoments
from windclimate.extremes.pivots import Estimator
from windclimate.extremes.ximis import by_ximis, ximis_draws

# These three are the product's own.
MIN_OBSERVED_YEARS = 5
MIN_STORMS = 20
STORMS_PER_YEAR = (8, 6, 4, 3, 2)  # the thresholds that are tried, lowest first

_TIE_MS = 1e-6  # speeds this close are one value
_BELOW_WEAKEST_MS = 0.25  # about half a knot: a threshold under the weakest storm has no lower value to go midway to


@dataclass(frozen=True)
class Storms:
    peaks_ms: Floats  # descending
    years: float  # of observed time
    floor_ms: float = 0.0  # weaker storms were not listed

    def threshold_for(self, count: int) -> float:
        """A threshold that about `count` storms exceed, midway between two values so that it splits no tie."""
        weakest_kept_ms = self.peaks_ms[min(count, len(self.peaks_ms)) - 1]
        weaker_ms = self.peaks_ms[self.peaks_ms < weakest_kept_ms - _TIE_MS]
        if not len(weaker_ms):
            return float(weakest_kept_ms - _BELOW_WEAKEST_MS)
        return float((weakest_kept_ms + weaker_ms[0]) / 2)

    def above(self, threshold_ms: float) -> Floats:
        return self.peaks_ms[self.peaks_ms > threshold_ms]


@dataclass(frozen=True)
class ThresholdScan:
    """The Pareto shape by L-moments, at each threshold in ascending order."""

    threshold_ms: Floats
    storm_count: Ints
    shape_xi: Floats
    shape_margin: Floats  # the half-width of its 95 % interval


def threshold_scan(storms: Storms) -> ThresholdScan:
    """The shape of n excesses has the variance 4 / (3 n) if their tail is exponential (Hosking and Wallis 1987)."""
    thresholds_ms, counts, shapes = [], [], []
    for threshold_ms in _thresholds_to_try(storms):
        excess_ms = storms.above(threshold_ms) - threshold_ms
        if np.ptp(excess_ms) > 0:
            thresholds_ms.append(threshold_ms)
            counts.append(len(excess_ms))
            shapes.append(parameters(_pareto_by_lmoments(excess_ms)).xi)
    n = np.array(counts, int)
    return ThresholdScan(np.array(thresholds_ms), n, np.array(shapes), shape_margin=Z95 * np.sqrt(4 / 3 / n))


def _thresholds_to_try(storms: Storms) -> list[float]:
    if len(storms.peaks_ms) < MIN_STORMS:
        return []
    counts = {max(round(rate * storms.years), MIN_STORMS) for rate in STORMS_PER_YEAR}
    return sorted({storms.threshold_for(count) for count in counts})


def automatic_threshold(storms: Storms) -> float | None:
    """The lowest threshold whose shape lies within the interval of every higher one. The rule is the product's own.

    Above a threshold where the Pareto law holds, its shape stays the same.
    """
    scan = threshold_scan(storms)
    for index, threshold_ms in enumerate(scan.threshold_ms):
        shape_change = np.abs(scan.shape_xi[index:] - scan.shape_xi[index])
        if (shape_change <= scan.shape_margin[index:]).all():
            return float(threshold_ms)
    return None


def fit_peaks(name: str, storms: Storms, threshold_ms: float | None, return_periods: Floats) -> Fitted:
    """Fit gpd-pot or ximis. The rate of storms counts observed time only."""
    threshold_ms = threshold_ms or automatic_threshold(storms)
    peaks_ms = storms.peaks_ms if threshold_ms is None else storms.above(threshold_ms)
    n = len(peaks_ms)
    if storms.years < MIN_OBSERVED_YEARS or n < MIN_STORMS or threshold_ms is None:
        reason = say(
            "{model} needs {least} storms in {span} observed years and the record has {n} in {years}",
            model=name,
            least=MIN_STORMS,
            span=MIN_OBSERVED_YEARS,
            n=n,
            years=f"{storms.years:.1f}",
        )
        return Fitted(name, n, "too-short", reason)
    if threshold_ms < storms.floor_ms:
        reason = say(
            "the threshold is below {floor} m/s, where storms are no longer told apart", floor=f"{storms.floor_ms:.1f}"
        )
        return Fitted(name, n, "failed", reason)
    if len(np.unique(peaks_ms)) < LEAST_DISTINCT_VALUES:
        return constant_values(name, n)

    ascending_excess_ms = peaks_ms[::-1] - threshold_ms
    with np.errstate(all="ignore"):
        if name == "ximis":
            law = by_ximis(peaks_ms, storms.years)
            fitted = by_draws(name, n, law, ximis_draws(law, n, storms.years))
            tail_p_value = _excess_p_value(_exponential_by_mean, ascending_excess_ms)
        else:
            fitted = by_profile(name, Likelihood.of_peaks(peaks_ms[None], threshold_ms, storms.years))
            tail_p_value = _excess_p_value(_pareto_by_lmoments, ascending_excess_ms)
        fitted = replace(fitted, threshold_ms=threshold_ms, p_value=tail_p_value)
        return judged(fitted, return_periods, largest_ms=peaks_ms[0])


def _pareto_by_lmoments(excess_ms: Floats) -> Floats:
    """xi = 2 - l1 / l2 and scale = l1 (1 - xi), for xi below 1 (Hosking and Wallis 1987, whose k is -xi)."""
    mean, l_scale = lmoments(excess_ms, 2)
    xi = 2 - mean / l_scale
    return laws(0, mean * (1 - xi), xi)


def _exponential_by_mean(excess_ms: Floats) -> Floats:
    return laws(0, excess_ms.mean(axis=-1))


def _excess_p_value(estimate: Estimator, ascending_excess_ms: Floats) -> float:
    """For a law of excesses the reduced variate y is a standard exponential one: F = 1 - exp(-y)."""
    law = estimate(ascending_excess_ms)

    def excess_at_probability(probability: Floats) -> Floats:
        return speed_at(law, -np.log1p(-probability))

    def fitted_probability(samples: Floats) -> Floats:
        return -np.expm1(-variate_of(estimate(samples), samples))

    return p_value(ascending_excess_ms, excess_at_probability, fitted_probability)
