"""The along-wind spectrum and integral length scale, measured and by the usual models."""

import numpy as np

from windclimate.common.arrays import Floats

_EDGES = np.geomspace(1e-5, 1e2, 7 * 8 + 1)  # of wavenumber n / U, in cycles per metre


def von_karman(reduced: Floats) -> Floats:
    """n S / variance, at n L / U."""
    return 4 * reduced / (1 + 70.8 * reduced**2) ** (5 / 6)


def kaimal(reduced: Floats) -> Floats:
    """The same, in the form of EN 1991-1-4."""
    return 6.8 * reduced / (1 + 10.2 * reduced) ** (5 / 3)


def davenport(wavenumber: Floats) -> Floats:
    """The same, at n / U. Its length of 1,200 m is fixed, and U is meant to be the 10 m speed."""
    x = 1200 * wavenumber
    return 2 / 3 * x**2 / (1 + x**2) ** (4 / 3)


class Spectrum:
    """An average over intervals, by wavenumber, so that intervals of different speed can be put together."""

    def __init__(self) -> None:
        self._sums = np.zeros((3, len(_EDGES) + 1))
        self._scales: list[float] = []

    def add(self, along_ms: Floats, sample_s: float) -> None:
        """Add one stationary interval."""
        count, mean = len(along_ms), along_ms.mean()
        fluctuation = along_ms - mean
        if mean <= 0 or not fluctuation.any():
            return
        # Padded to twice its length, the transform gives the autocorrelation; its even terms are the periodogram.
        power = np.abs(np.fft.rfft(fluctuation, 2 * count)) ** 2
        correlation = np.fft.irfft(power)[:count]
        correlation = correlation[: np.argmax(correlation <= 0)] / correlation[0]
        self._scales.append(float((correlation.sum() - 0.5) * sample_s * mean))
        harmonic = np.arange(1, len(power[2::2]) + 1)
        wavenumber = harmonic / (count * sample_s * mean)
        bins = np.searchsorted(_EDGES, wavenumber)
        for sums, values in zip(
            self._sums, (None, np.log(wavenumber), harmonic * power[2::2] / power[2::2].sum()), strict=True
        ):
            sums += np.bincount(bins, values, len(sums))

    @property
    def length_scale_m(self) -> float:
        """The autocorrelation's integral to its first zero, times the mean speed."""
        return float(np.mean(self._scales)) if self._scales else np.nan

    def measured(self) -> tuple[Floats, Floats]:
        """Wavenumbers, and n S / variance at them."""
        count, log_wavenumber, density = self._sums[:, self._sums[0] > 0]
        return np.exp(log_wavenumber / count), density / count

    def fitted_length_m(self) -> float:
        """The length scale whose von Kármán spectrum fits best in shape, by Whittle's likelihood.

        Unlike the integral, it does not run low when an interval is too short to hold the largest eddies.
        """
        if not self._scales:
            return np.nan
        (wavenumber, density), count = self.measured(), self._sums[0, self._sums[0] > 0]
        weight = np.minimum(count, 20 * len(self._scales)) * (wavenumber < wavenumber[-1] / 4)  # sensors blur the top
        lengths = np.geomspace(1, 3000, 600)
        model = von_karman(lengths[:, None] * wavenumber)
        if not weight.any():
            return np.nan
        misfit = weight.sum() * np.log(density / model @ weight) + np.log(model) @ weight
        return float(lengths[best]) if 0 < (best := misfit.argmin()) < len(lengths) - 1 else np.nan
