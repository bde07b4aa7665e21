"""What an export holds: the release's tables with readable headers, in its language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from windclimate.common.language import Translator
from windclimate.common.units import KMH_PER_MS
from windclimate.warehouse.release import Release
from windclimate.warehouse.schema import TABLES
from windclimate.warehouse.summary import design_table

TITLES = {
    "design_speeds": "Design speeds",
    "notes": "Warnings and assumptions",
    "stations": "Stations",
    "annual_maxima": "Annual maxima",
    "fits": "Models",
    "return_levels": "Return levels",
    "quality_flags": "Findings",
    "code_speeds": "Legal speeds",
    "profiles": "Profiles",
    "turbulence": "Turbulence",
    "gust_factors": "Gust factors",
    "site_storms": "Historical storms",
    "map_stations": "Map validation",
    "design_profiles": "Pressures by code",
    "grid": "Grid",
}
_WORDS = [
    "site_kind",
    "basis",
    "kind",
    "text",
    "status",
    "reason",
    "measured",
    "rule",
    "action",
    "quantity",
    "averaging",
]
_REGIONAL = ("design_speeds", "code_speeds", "grid")  # their speed is what Mexico's codes call the regional speed
_ALSO_IN_KMH = ("speed_ms", "gust_ms", "legal_ms")
_UNITS = {"ms": "m/s", "kmh": "km/h", "m": "m", "s": "s", "pa": "Pa", "deg": "°", "yr": "years"}


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    headers: list[str]
    frame: pd.DataFrame


def sheets(release: Release, t: Translator) -> Iterator[Sheet]:
    """The design table, every other table that has rows, and what identifies the release."""
    for name, title in TITLES.items():
        frame = design_table(release) if name == "design_speeds" else release.table(name)
        if len(frame) or name == "design_speeds":
            frame = _readable(frame, release.manifest["synthetic"], t)
            prefix = "regional_" if name in _REGIONAL and t.columns else ""
            names = [prefix + column if column.startswith("speed_") else column for column in frame.columns]
            yield Sheet(name, t(title), [header(column, t) for column in names], frame)
    manifest = release.manifest
    about = [
        (t("Release"), manifest["release"]),
        ("windclimate", manifest["product_version"]),
        *((f"SHA-256: {name}", sha256) for name, sha256 in manifest["inputs"].items()),
    ]
    yield Sheet("inputs", t("Inputs"), [t("Name"), t("Value")], pd.DataFrame(about, columns=["name", "value"]))


def _readable(frame: pd.DataFrame, synthetic: bool, t: Translator) -> pd.DataFrame:
    frame = frame.drop(columns="synthetic", errors="ignore").reset_index(drop=True)
    if "ten_minute_ms" in frame:
        frame = frame.drop(columns="averaging_s")
    for name in frame.columns.intersection(_WORDS):
        frame[name] = frame[name].map(t, na_action="ignore")
    for name in frame.columns.intersection(list(_ALSO_IN_KMH)):
        if (in_kmh := name.removesuffix("ms") + "kmh") not in frame:
            frame.insert(list(frame.columns).index(name) + 1, in_kmh, frame[name] * KMH_PER_MS)
    for name in frame.select_dtypes(bool).columns:
        frame[name] = frame[name].map({True: t("yes"), False: t("no")})
    whole = {column.name for table in TITLES for column in TABLES[table].columns if column.type == "int64"}
    frame = frame.astype(dict.fromkeys(whole & set(frame.columns), "Int64"))
    return frame.assign(synthetic=t("SYNTHETIC DATA")) if synthetic else frame


def header(column: str, t: Translator) -> str:
    """As in "Speed (m/s)" for speed_ms."""
    stem, unit = (match[1], match[2]) if (match := re.fullmatch(f"(.*)_({'|'.join(_UNITS)})", column)) else (column, "")
    label = t.columns.get(column) or t.columns.get(stem) or stem.replace("_", " ").capitalize()
    return f"{label} ({t(_UNITS[unit])})" if unit else label
