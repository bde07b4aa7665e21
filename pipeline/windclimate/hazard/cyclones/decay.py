"""What land does to a storm's intensity.

Ashore, V(t) = Vb + (V0 - Vb) exp(-alpha t) (Kaplan and DeMaria 1995): the wind V0 at landfall decays toward a
background wind Vb. The rate alpha is fitted to the basin's own landfalls. The recovery at sea is the product's own
rule: what land has taken dies away as exp(-t / 36 h).
"""

from collections.abc import Iterator

import numpy as np

from windclimate.common.arrays import Bools, Floats, runs
from windclimate.common.geography.land import is_land
from windclimate.common.geography.sphere import Bounds
from windclimate.common.units import KNOT_MS
from windclimate.hazard.cyclones.tracks import STEP_H, Storm

BACKGROUND_MS = 26.7 * KNOT_MS  # Kaplan and DeMaria's Vb
FLAT_DECAY_PER_H = 0.095  # and their alpha
RECOVERY_H = 36.0
_LOSS_LEFT_PER_STEP = np.exp(-STEP_H / RECOVERY_H)

# The product's own rules for fitting alpha.
_FITTED_STEPS = round(12 / STEP_H)  # the first 12 h ashore
_LEAST_STEPS_ASHORE = 3  # a shorter crossing shows no rate
_WEAK_LANDFALL_MS = 2 * BACKGROUND_MS  # a weaker storm has too little to lose
_LEAST_EXCESS_MS = 0.5  # over the background, so that a storm that dies out has a finite rate
_LEAST_LANDFALLS = 10


def decay_rate_per_h(storms: list[Storm], bounds: Bounds) -> float:
    """The median alpha of the landfalls near `bounds`. Mountains make it faster than the flat land's, the least."""
    rates_per_h = [rate for storm in storms for rate in _landfall_rates_per_h(storm, bounds)]
    if len(rates_per_h) < _LEAST_LANDFALLS:
        return FLAT_DECAY_PER_H
    return max(float(np.median(rates_per_h)), FLAT_DECAY_PER_H)


def _landfall_rates_per_h(storm: Storm, bounds: Bounds) -> Iterator[float]:
    """alpha = -ln((V(t) - Vb) / (V0 - Vb)) / t, for each of the storm's landfalls that shows a rate."""
    ashore = is_land(storm.latitude, storm.longitude)
    near = storm.is_near(bounds)
    for start, end in zip(*runs(ashore), strict=True):
        is_landfall = start > 0 and ashore[start] and near[start]
        if is_landfall and end - start >= _LEAST_STEPS_ASHORE and storm.wind_ms[start] > _WEAK_LANDFALL_MS:
            last = min(start + _FITTED_STEPS, end - 1)
            first_excess_ms = storm.wind_ms[start] - BACKGROUND_MS
            last_excess_ms = max(storm.wind_ms[last] - BACKGROUND_MS, _LEAST_EXCESS_MS)
            yield -np.log(last_excess_ms / first_excess_ms) / ((last - start) * STEP_H)


def wind_without_land_ms(storm: Storm) -> Floats:
    """The intensity that the storm would have had over water: it holds while ashore, and then the loss dies away."""
    ashore = is_land(storm.latitude, storm.longitude)
    over_water_ms = storm.wind_ms.copy()
    loss_ms = 0.0
    for step in range(1, len(over_water_ms)):
        if ashore[step]:
            over_water_ms[step] = max(over_water_ms[step - 1], storm.wind_ms[step])
            loss_ms = over_water_ms[step] - storm.wind_ms[step]
        elif loss_ms > 0:
            # Regained strength uses the loss up, so a storm is not credited twice with it.
            not_regained_ms = over_water_ms[step - 1] - storm.wind_ms[step]
            loss_ms = max(min(loss_ms * _LOSS_LEFT_PER_STEP, not_regained_ms), 0)
            over_water_ms[step] += loss_ms
    return over_water_ms


def wind_with_land_ms(over_water_ms: Floats, ashore: Bools, decay_per_h: float) -> Floats:
    """The intensity of tracks that decay ashore and recover at sea, with a row per track and a column per step.

    It is never above the intensity over water, and at sea it falls only where that falls below it.
    """
    share_lost_per_step = -np.expm1(-decay_per_h * STEP_H)  # 1 - exp(-alpha t)
    wind_ms = over_water_ms.copy()
    loss_ms = np.zeros(len(wind_ms))
    for step in range(1, wind_ms.shape[1]):
        previous_ms = wind_ms[:, step - 1]
        ceiling_ms = over_water_ms[:, step]
        decayed_ms = previous_ms - np.maximum(previous_ms - BACKGROUND_MS, 0) * share_lost_per_step
        on_land_ms = np.minimum(decayed_ms, ceiling_ms)
        recovered_ms = ceiling_ms - loss_ms * _LOSS_LEFT_PER_STEP
        at_sea_ms = np.maximum(recovered_ms, np.minimum(previous_ms, ceiling_ms))
        wind_ms[:, step] = np.where(ashore[:, step], on_land_ms, at_sea_ms)
        loss_ms = ceiling_ms - wind_ms[:, step]
    return wind_ms
