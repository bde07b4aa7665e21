"""The answer to --exceed and --life, which two commands share."""

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def risk_of(
    table: Callable[[str], "pd.DataFrame"], site_id: str, speed_ms: float | None, life_yr: float
) -> dict[str, object]:
    from windclimate.extremes.risk import exceedance_probability
    from windclimate.publish.lookup import site_curve

    if speed_ms is None:
        return {}
    period = site_curve(table("return_curves"), site_id).return_period(speed_ms)
    chance = exceedance_probability(period, life_yr)
    return {"exceedance": {"speed_ms": speed_ms, "return_period_yr": period, "life_yr": life_yr, "probability": chance}}


def print_risk(risk: dict[str, object]) -> None:
    if isinstance(found := risk.get("exceedance"), dict):
        print(
            f"A 3 s gust of {found['speed_ms']:g} m/s has a return period of {found['return_period_yr']:.1f} years, "
            f"and a chance of {100 * found['probability']:.1f} % of being exceeded in {found['life_yr']:g} years."
        )
