"""The usual models of the along-wind spectrum, for stationary strong wind.

Each gives n S(n) / variance, which has no unit. n is the frequency in Hz, U the mean speed in m/s, and L the integral
length scale in m.
"""

from windclimate.common.arrays import Floats

_DAVENPORT_LENGTH_M = 1200


def von_karman(reduced: Floats) -> Floats:
    """Von Kármán's: 4 f / (1 + 70.8 f^2)^(5/6), at the reduced frequency f = n L / U."""
    return 4 * reduced / (1 + 70.8 * reduced**2) ** (5 / 6)


def kaimal(reduced: Floats) -> Floats:
    """Kaimal's, in the form of EN 1991-1-4: 6.8 f / (1 + 10.2 f)^(5/3), at the reduced frequency f = n L / U."""
    return 6.8 * reduced / (1 + 10.2 * reduced) ** (5 / 3)


def davenport(wavenumber: Floats) -> Floats:
    """Davenport's: (2/3) x^2 / (1 + x^2)^(4/3), with x = 1200 n / U, at the wavenumber n / U in cycles per metre.

    Its length of 1,200 m is the same at every height, and U is meant to be the 10 m speed.
    """
    x = _DAVENPORT_LENGTH_M * wavenumber
    return 2 / 3 * x**2 / (1 + x**2) ** (4 / 3)
