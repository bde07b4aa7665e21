"""A mast's sensors: which columns belong to which, from the catalog or from names such as Spd80mNStd."""

import re
from dataclasses import dataclass, field

from windclimate.catalog.model import Source
from windclimate.common.units import FOOT_M
from windclimate.records.tables.sheet import Sheet
from windclimate.records.tables.values import COMPASS
from windclimate.records.tables.vocabulary import names_gust, names_other_quantity, plain, role_of, without_unit, words

_POINTS = "|".join(sorted((point for point in COMPASS if set(point) <= set("nsew")), key=len, reverse=True))
_STATISTICS = {"avg": "mean", "mean": "mean", "prom": "mean", "std": "std", "sd": "std", "max": "gust", "min": "min"}
_HEIGHT = re.compile(
    rf"(?<![\d.])(\d+(?:\.\d+)?) ?(m|ft)(?:[_ ]?({_POINTS}))??[_ ]?({'|'.join(_STATISTICS)})?(?![a-z/])"
)
_SPREADS = {"sd": "std", "std": "std", "stdev": "std", "sigma": "std", "ti": "intensity", "min": "min"}
_NOT_WIND = {"shear", "veer", "vertical", "richardson", "energy", "tke", "density", "stability"}
_COMPONENTS = {"u": "u", "ux": "u", "v": "v", "uy": "v", "w": "w", "uz": "w"}


@dataclass
class Sensor:
    """`columns` maps any of mean, gust, std, intensity, direction, u and v to a position."""

    name: str
    height_m: float | None = None
    boom_deg: float | None = None
    columns: dict[str, int] = field(default_factory=dict)

    @property
    def measures_speed(self) -> bool:
        return "mean" in self.columns or {"u", "v"} <= self.columns.keys()


def find_sensors(sheet: Sheet, source: Source) -> list[Sensor]:
    if source.level:
        return [
            Sensor(
                level.mean or level.u or level.direction or "",
                level.height_m,
                level.boom_deg,
                {role: sheet.require(name) for role, name in level.model_dump().items() if isinstance(name, str)},
            )
            for level in source.level
        ]
    sensors: dict[tuple[object, ...], Sensor] = {}
    for position, name in enumerate(sheet.names):
        if (parsed := _parse(name)) is not None:
            role, height_m, boom, maker = parsed
            key = (height_m, boom, maker, role == "direction")
            label = " ".join(filter(None, [f"{height_m:g} m" if height_m else "", boom.upper(), maker]))
            sensor = sensors.setdefault(key, Sensor(label, height_m, COMPASS.get(boom)))
            if role not in sensor.columns or names_gust(name):
                sensor.columns[role] = position
    for sensor in sensors.values():
        if "v" in sensor.columns and "u" not in sensor.columns:  # a lone v is a speed
            sensor.columns["mean"] = sensor.columns.pop("v")
        if "u" in sensor.columns and "v" not in sensor.columns:
            sensor.columns["mean"] = sensor.columns.pop("u")
    return [sensor for sensor in sensors.values() if sensor.measures_speed or "direction" in sensor.columns]


def _parse(name: str) -> tuple[str, float | None, str, str] | None:
    """Role, height, boom, and whatever else tells this sensor from its neighbours."""
    text = without_unit(name)
    match = _HEIGHT.search(plain(text)) if len(plain(text)) == len(text) else None
    parts = words(text[: match.start()] + " " + text[match.end() :] if match else text)
    if names_other_quantity(" ".join(parts)) or _NOT_WIND & set(parts):
        return None
    height_m = round(float(match[1]) * (FOOT_M if match[2] == "ft" else 1), 3) if match else None
    statistics = [_STATISTICS.get(word) or _SPREADS.get(word) for word in (*parts, match[4] if match else None) if word]
    statistic = next(filter(None, statistics), "gust" if names_gust(text) else None)
    rest = [word for word in parts if word not in _STATISTICS and word not in _SPREADS]
    component = next((_COMPONENTS[word] for word in rest if word in _COMPONENTS), None)
    role = role_of(" ".join(rest)) if rest else None
    maker = " ".join(word for word in rest if not role_of(word) and word not in _COMPONENTS)
    boom = (match[3] or "") if match else ""
    if component and not statistic and (match or len(rest) == 1):
        return None if component == "w" else (component, height_m, boom, maker)
    if not match or not height_m or statistic == "min":
        return None
    if role == "direction":
        return ("direction", height_m, boom, maker) if statistic in (None, "mean") else None
    if role in ("speed", "mean", "gust") or statistic == "intensity" or component == "u":
        return statistic or ("gust" if role == "gust" else "mean"), height_m, boom, maker
    return None
