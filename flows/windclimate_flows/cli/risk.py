"""The answer to --exceed and --life, which two commands share."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from windclimate.common.curve import HazardCurve


def risk_of(curve: "HazardCurve", speed_ms: float | None, life_yr: float) -> dict[str, object]:
    from windclimate.common.return_periods import exceedance_probability

    if speed_ms is None:
        return {}
    period = curve.return_period(speed_ms)
    chance = exceedance_probability(period, life_yr)
    return {"exceedance": {"speed_ms": speed_ms, "return_period_yr": period, "life_yr": life_yr, "probability": chance}}


def print_risk(risk: dict[str, object]) -> None:
    if isinstance(found := risk.get("exceedance"), dict):
        print(
            f"A 3 s gust of {found['speed_ms']:g} m/s has a return period of {found['return_period_yr']:.1f} years, "
            f"and a chance of {100 * found['probability']:.1f} % of being exceeded in {found['life_yr']:g} years."
        )
