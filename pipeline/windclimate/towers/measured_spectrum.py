"""The along-wind spectrum and integral length scale of fast samples. The bins and weights are the product's own.

A density is n S(n) / variance, and a wavenumber is n / U in cycles per metre, for the frequency n and mean speed U.
"""

from dataclasses import dataclass

import numpy as np

from windclimate.common.arrays import Floats
from windclimate.towers.spectra import davenport, kaimal, von_karman

_BIN_EDGES = np.geomspace(1e-5, 1e2, 7 * 8 + 1)  # of wavenumber: seven decades, of eight bins each
_BINS = len(_BIN_EDGES) + 1  # with one beyond each end
_TRIAL_LENGTHS_M = np.geomspace(1, 3000, 600)
_MOST_WEIGHT_PER_INTERVAL = 20  # harmonics in a bin; or the crowded high bins would decide the fit alone
_BLURRED_TOP = 4  # sensors blur the wavenumbers within this factor of the highest


@dataclass(frozen=True)
class ComparedSpectra:
    """Densities at each frequency."""

    frequency_hz: Floats
    measured: Floats
    von_karman: Floats
    kaimal: Floats
    davenport: Floats


@dataclass(frozen=True)
class MeasuredSpectrum:
    """Without a stationary interval it is empty, and its lengths are NaN."""

    wavenumber: Floats
    density: Floats
    length_scale_m: float  # from the autocorrelation
    spectral_length_m: float  # from the von Kármán spectrum that fits best; NaN if none does

    def beside_models(self, mean_ms: float) -> ComparedSpectra:
        """At one mean speed. The models take the fitted length, or else that of the autocorrelation."""
        length_m = self.spectral_length_m if self.spectral_length_m > 0 else self.length_scale_m
        reduced_frequency = self.wavenumber * length_m
        return ComparedSpectra(
            frequency_hz=self.wavenumber * mean_ms,
            measured=self.density,
            von_karman=von_karman(reduced_frequency),
            kaimal=kaimal(reduced_frequency),
            davenport=davenport(self.wavenumber),
        )


class SpectrumAverage:
    """An average over intervals, by wavenumber, so that intervals of different speed can be put together."""

    def __init__(self) -> None:
        self._harmonics = np.zeros(_BINS)
        self._log_wavenumber_sum = np.zeros(_BINS)
        self._density_sum = np.zeros(_BINS)
        self._length_scales_m: list[float] = []

    def add(self, along_ms: Floats, sample_s: float) -> None:
        """Add one stationary interval of T seconds. Its harmonic k has n = k / T and the density k P_k / sum P."""
        samples = len(along_ms)
        mean_ms = along_ms.mean()
        fluctuation_ms = along_ms - mean_ms
        if mean_ms <= 0 or not fluctuation_ms.any():
            return
        # Padded to twice its length, the transform gives the autocovariance; its even terms are the periodogram P.
        padded_power = np.abs(np.fft.rfft(fluctuation_ms, 2 * samples)) ** 2
        autocovariance = np.fft.irfft(padded_power)[:samples]
        periodogram = padded_power[2::2]
        self._length_scales_m.append(integral_length_m(autocovariance, sample_s, mean_ms))

        harmonic = np.arange(1, len(periodogram) + 1)
        wavenumber = harmonic / (samples * sample_s * mean_ms)
        density = harmonic * periodogram / periodogram.sum()
        bins = np.searchsorted(_BIN_EDGES, wavenumber)
        self._harmonics += np.bincount(bins, minlength=_BINS)
        self._log_wavenumber_sum += np.bincount(bins, np.log(wavenumber), minlength=_BINS)
        self._density_sum += np.bincount(bins, density, minlength=_BINS)

    def result(self) -> MeasuredSpectrum:
        """Each bin's mean density, at the geometric mean of its wavenumbers."""
        intervals = len(self._length_scales_m)
        if not intervals:
            return MeasuredSpectrum(np.zeros(0), np.zeros(0), np.nan, np.nan)
        filled = self._harmonics > 0
        harmonics = self._harmonics[filled]
        wavenumber = np.exp(self._log_wavenumber_sum[filled] / harmonics)
        density = self._density_sum[filled] / harmonics
        is_sharp = wavenumber < wavenumber[-1] / _BLURRED_TOP
        weight = np.where(is_sharp, np.minimum(harmonics, _MOST_WEIGHT_PER_INTERVAL * intervals), 0.0)
        return MeasuredSpectrum(
            wavenumber=wavenumber,
            density=density,
            length_scale_m=float(np.mean(self._length_scales_m)),
            spectral_length_m=von_karman_length_m(wavenumber, density, weight),
        )


def integral_length_m(autocovariance: Floats, sample_s: float, mean_ms: float) -> float:
    """L = U x the integral of the autocorrelation over lag, up to its first zero.

    It takes the eddies to pass unchanged at the mean speed U, and runs low if the interval cannot hold the largest.
    """
    first_zero = np.argmax(autocovariance <= 0)
    autocorrelation = autocovariance[:first_zero] / autocovariance[0]
    integral_s = (autocorrelation.sum() - 0.5) * sample_s  # by trapezoids, in which the 1 at lag zero counts half
    return float(integral_s * mean_ms)


def von_karman_length_m(wavenumber: Floats, density: Floats, weight: Floats) -> float:
    """The length scale whose von Kármán spectrum M fits the density D best in shape, by Whittle's likelihood.

    With the spectrum's level left free, it minimises (sum w) ln(sum w D / M) + sum w ln M over the weights w. Unlike
    the integral, it does not run low when an interval is too short to hold the largest eddies. It is NaN unless the
    best lies between 1 m and 3 km.
    """
    if not weight.any():
        return np.nan
    model = von_karman(_TRIAL_LENGTHS_M[:, None] * wavenumber)
    misfit = weight.sum() * np.log(density / model @ weight) + np.log(model) @ weight
    best = misfit.argmin()
    if best in (0, len(_TRIAL_LENGTHS_M) - 1):
        return np.nan
    return float(_TRIAL_LENGTHS_M[best])
