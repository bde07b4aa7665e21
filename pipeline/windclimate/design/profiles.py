"""The design_profiles table: every site under every code, terrain and height, on flat ground."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from windclimate.design.calculation import HEIGHTS_M
from windclimate.design.case import GROUPS, Case
from windclimate.design.codes import CODES, cfe
from windclimate.design.speeds import elevations, legal_floor
from windclimate.extremes.laws import reduced_variate
from windclimate.extremes.risk import below_other_winds

_ALL_GROUPS = ("cfe-2020", "ntc-2004")


def design_profiles(table: Callable[[str], pd.DataFrame]) -> Iterator[dict[str, object]]:
    """Blocks of rows, by column. `table` gives the published tables."""
    curves = table("return_curves").pivot(index="site_id", columns="return_period_yr", values="speed_ms")
    if curves.empty:
        return
    legal = dict(iter(table("site_zones").merge(table("code_speeds")).groupby("site_id")))
    by_site = table("design_speeds").groupby("site_id")
    always_low = by_site.other_winds_govern.all()[curves.index].to_numpy()
    only_cyclones = (by_site.model.first()[curves.index] == "cyclones").to_numpy()
    elevation = np.asarray(elevations(table("stations"), table("places")).reindex(curves.index), np.float64)
    variates, speeds = reduced_variate(curves.columns.to_numpy(float)), curves.to_numpy()
    for code, rules in CODES.items():
        for group in GROUPS if code in _ALL_GROUPS else [rules.default_group]:
            period = rules.periods[group]
            estimate = np.array([np.interp(reduced_variate(np.array(period)), variates, row) for row in speeds])
            floor = np.array([legal_floor(legal[site], period) if site in legal else np.nan for site in curves.index])
            too_low = always_low | (only_cyclones & below_other_winds(estimate, period))
            reference = np.fmax(np.where(too_low, np.nan, estimate), floor)
            sites = np.flatnonzero((reference > 0) & ~((elevation > cfe.HIGHEST_M) & (code == "cfe-2020")))
            basic = np.array([rules.basic_speed(speed) for speed in reference[sites]])[:, None]
            for terrain in rules.terrains if len(sites) else ():
                case = Case(
                    terrain, HEIGHTS_M[-1], group, air_kg_m3=rules.air_kg_m3 or 0, elevation_m=elevation[sites, None]
                )
                speed, pressure = rules.profile(case, basic, HEIGHTS_M)
                rows = np.repeat(sites, len(HEIGHTS_M))
                yield {
                    "site_id": curves.index.to_numpy()[rows],
                    "code": code,
                    "terrain": terrain,
                    "importance": group,
                    "return_period_yr": period,
                    "height_m": np.tile(HEIGHTS_M, len(sites)),
                    "speed_ms": speed.ravel(),
                    "pressure_pa": pressure.ravel(),
                    "averaging": rules.averaging,
                    "reference_ms": reference[rows],
                    "legal": (reference == floor)[rows],
                    "superseded": rules.superseded,
                }
