"""Models of independent storms over a threshold: the generalised Pareto law, and XIMIS."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from windclimate.common.arrays import Z95, Floats, seeded
from windclimate.common.notes import say
from windclimate.extremes.fitted import Fitted, by_draws, by_profile, judged
from windclimate.extremes.goodness import p_value
from windclimate.extremes.laws import EULER, laws, line_fit, speed_at, variate_of
from windclimate.extremes.likelihood import Likelihood
from windclimate.extremes.lmoments import lmoments
from windclimate.extremes.pivots import invert

MIN_OBSERVED_YEARS = 5
MIN_STORMS = 20
STORMS_PER_YEAR = (8, 6, 4, 3, 2)  # the thresholds that are tried, lowest first


@dataclass(frozen=True)
class Storms:
    peaks_ms: Floats  # descending
    years: float  # of observed time
    floor_ms: float = 0.0  # weaker storms were not listed

    def threshold_for(self, count: int) -> float:
        """A threshold that about `count` storms exceed, midway between two values so that it splits no tie."""
        last = self.peaks_ms[min(count, len(self.peaks_ms)) - 1]
        lower = self.peaks_ms[self.peaks_ms < last - 1e-6]
        return float((last + lower[0]) / 2 if len(lower) else last - 0.25)

    def above(self, threshold_ms: float) -> Floats:
        return self.peaks_ms[self.peaks_ms > threshold_ms]


def _pareto_by_lmoments(excess: Floats) -> Floats:
    mean, spread = lmoments(excess, 2)
    xi = 2 - mean / spread
    return laws(0, mean * (1 - xi), xi)


def threshold_scan(storms: Storms) -> Floats:
    """Rows of threshold, number of storms, Pareto shape by L-moments, and the half-width of its 95 % interval."""
    counts = sorted({max(round(rate * storms.years), MIN_STORMS) for rate in STORMS_PER_YEAR})
    rows = []
    for threshold in sorted({storms.threshold_for(count) for count in counts if len(storms.peaks_ms) >= MIN_STORMS}):
        excess = storms.above(threshold) - threshold
        if np.ptp(excess) > 0:  # the variance is 4 / (3 n) for an exponential tail (Hosking and Wallis 1987)
            rows.append((threshold, len(excess), _pareto_by_lmoments(excess)[2], Z95 * np.sqrt(4 / 3 / len(excess))))
    return np.array(rows).reshape(-1, 4)


def automatic_threshold(storms: Storms) -> float | None:
    """The lowest threshold whose shape lies within the interval of every higher one."""
    scan = threshold_scan(storms)
    stable = (row[0] for at, row in enumerate(scan) if (np.abs(scan[at:, 2] - row[2]) <= scan[at:, 3]).all())
    return next(map(float, stable), None)


def ximis_line(descending: Floats, years: float) -> Floats:
    """Harris (2009): weighted least squares of speed on the mean reduced variate of each rank."""
    steps = np.append(0, 1 / np.arange(1, descending.shape[-1]))
    variance = np.pi**2 / 6 - np.cumsum(steps**2)
    return laws(*line_fit(EULER + np.log(years) - np.cumsum(steps), descending, 1 / variance))


@lru_cache(maxsize=512)
def _standard_ximis(count: int) -> Floats:
    """Fits to one year's top storms under the standard law, which arrive as a Poisson process."""
    arrivals = seeded("ximis", count).exponential(size=(2000, count)).cumsum(axis=1)
    return ximis_line(-np.log(arrivals), 1.0)


def fit_peaks(name: str, storms: Storms, threshold_ms: float | None, return_periods: Floats) -> Fitted:
    """Fit gpd-pot or ximis. The rate of storms counts observed time only."""
    threshold = threshold_ms or automatic_threshold(storms)
    peaks = storms.peaks_ms if threshold is None else storms.above(threshold)
    if storms.years < MIN_OBSERVED_YEARS or len(peaks) < MIN_STORMS or threshold is None:
        reason = say(
            "{model} needs {least} storms in {span} observed years and the record has {n} in {years}",
            model=name,
            least=MIN_STORMS,
            span=MIN_OBSERVED_YEARS,
            n=len(peaks),
            years=f"{storms.years:.1f}",
        )
        return Fitted(name, len(peaks), "too-short", reason)
    if threshold < storms.floor_ms:
        reason = say(
            "the threshold is below {floor} m/s, where storms are no longer told apart", floor=f"{storms.floor_ms:.1f}"
        )
        return Fitted(name, len(peaks), "failed", reason)
    if len(np.unique(peaks)) < 3:
        return Fitted(name, len(peaks), "constant", say("the maxima are constant, or take only two values"))
    with np.errstate(all="ignore"):
        if name == "ximis":
            law, standard = ximis_line(peaks, storms.years), _standard_ximis(len(peaks))
            shifted = laws(standard[:, 0] + np.log(storms.years) * (1 - standard[:, 1]), standard[:, 1])
            fitted = by_draws(name, len(peaks), law, invert(law, shifted))
        else:
            fitted = by_profile(name, Likelihood.of_peaks(peaks[None], threshold, storms.years))
        fit_p = _excess_p_value(peaks[::-1] - threshold, free_shape=name != "ximis")
        return judged(replace(fitted, threshold_ms=threshold, p_value=fit_p), return_periods, peaks[0])


def _excess_p_value(excess: Floats, free_shape: bool) -> float:
    def estimate(samples: Floats) -> Floats:
        return _pareto_by_lmoments(samples) if free_shape else laws(0, samples.mean(axis=-1))

    # For excesses, the reduced variate is a standard exponential one.
    law = estimate(excess)
    return p_value(excess, lambda p: speed_at(law, -np.log1p(-p)), lambda s: -np.expm1(-variate_of(estimate(s), s)))
