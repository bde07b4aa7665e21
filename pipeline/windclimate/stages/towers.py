"""Records of the wind's structure as table rows."""

import numpy as np

from windclimate.catalog.model import Analysis, Station
from windclimate.notes import assumption, info, say
from windclimate.publish.tables import Tables
from windclimate.stages.ingest import Part
from windclimate.towers.gusts import gust_factors
from windclimate.towers.regression import ProfileFit, fit_profile


def analyse_structure(station: Station, parts: list[Part], analysis: Analysis, tables: Tables) -> None:
    for part in parts:
        (_add_reconstruction if part.kind == "exponents" else _add_samples)(station.id, part, tables)


def profile_columns(fit: ProfileFit) -> dict[str, float]:
    estimates = {("alpha", ""): fit.alpha, ("roughness", "_m"): fit.roughness_m, ("friction", "_ms"): fit.friction_ms}
    return {
        f"{name}{end}{unit}": value
        for (name, unit), estimate in estimates.items()
        for end, value in zip(("", "_lower", "_upper"), estimate, strict=True)
    }


def _add_reconstruction(station_id: str, part: Part, tables: Tables) -> None:
    data, base_m, base_ms = part.load().data, part.source.height_m, part.source.base_speed_ms
    height, exponent = np.append(base_m or 0, data["height_m"]), np.append(0, data["exponent"])
    speed = base_ms * (height / base_m) ** exponent
    basis = say("reconstruction from published exponents")
    tables.add(
        "profiles", station_id=station_id, n=len(height), basis=basis, **profile_columns(fit_profile(height, speed))
    )
    tables.add("profile_levels", station_id=station_id, height_m=height, mean_ms=speed, exponent=[None, *exponent[1:]])
    note = assumption(
        "The profile is a reconstruction from published exponents (mean {mean}) and {speed} m/s at {height} m. "
        "There are no samples behind it, and it says nothing of design storms.",
        mean=f"{exponent[1:].mean():.2f}",
        speed=f"{base_ms:g}",
        height=f"{base_m:g}",
    )
    tables.note(station_id, [note])


def _add_samples(station_id: str, part: Part, tables: Tables) -> None:
    speed, sample_s = part.load().data["speed_ms"], part.source.sample_s or 1.0
    level = {"station_id": station_id, "height_m": part.source.height_m}
    length_s = round(len(speed) * sample_s, 3)
    intensity = speed.std(ddof=1) / speed.mean()
    tables.add(
        "turbulence",
        **level,
        n=len(speed),
        mean_ms=speed.mean(),
        intensity=intensity,
        mean_s=length_s,
        sample_s=sample_s,
    )
    factors = gust_factors(speed, sample_s)
    tables.add(
        "gust_factors",
        **level,
        gust_s=list(factors),
        mean_s=length_s,
        n=1,
        gust_factor=[f[0] for f in factors.values()],
    )
    tables.add("traces", **level, elapsed_s=np.arange(len(speed)) * sample_s, speed_ms=speed)
    tables.note(
        station_id,
        [info("The record lasts {seconds} s, too short for any 10 min or hourly figure.", seconds=f"{length_s:g}")],
    )
