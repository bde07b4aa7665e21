"""Speed units and durations as people write them."""

import re

from windclimate.common.errors import InputError

KMH_PER_MS = 3.6
KNOT_MS = 1852 / 3600
FOOT_M = 0.3048
MS_PER_UNIT = {"m/s": 1.0, "km/h": 1 / KMH_PER_MS, "kt": KNOT_MS, "mph": 0.44704, "0.1 m/s": 0.1}

_SPELLINGS = {
    "m/s": r"m ?/? ?s(?:ec|eg)?|mps|m[ .·*]?s(?:-1|\^-1|⁻¹)|met(?:er|re)s?(?:/| per )second",
    "km/h": r"km ?/? ?hr?|kph|kmph|km[ .·*]?h(?:-1|\^-1|⁻¹)|kilomet(?:er|re)s?(?:/| per )hour",
    "kt": r"kts?|kn|knots?|nudos?",
    "mph": r"mp/?h|mi/hr?|miles?(?:/| per )hour",
    "0.1 m/s": r"0[.,]1 ?m/s|dm/s",
}
_SECONDS = {"": 1, "s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "hr": 3600}


def unit_named(text: str) -> str | None:
    """The standard name of the speed unit that `text` spells, if it spells one."""
    plain = text.strip().lower()
    return next((unit for unit, pattern in _SPELLINGS.items() if re.fullmatch(pattern, plain)), None)


def parse_unit(text: str) -> str:
    if unit := unit_named(text):
        return unit
    raise InputError(f"Unknown unit '{text}'. Use one of: {', '.join(MS_PER_UNIT)}.")


def parse_duration(duration: str | float) -> float:
    """Seconds in a duration such as 3, "3s", "10 min" or "1h"."""
    if not isinstance(duration, str):
        return float(duration)
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?([a-z]*)", duration.strip().lower())
    if not match or match[2] not in _SECONDS:
        raise InputError(f"Cannot read the duration '{duration}'. Write it like 3s, 10min or 1h.")
    return float(match[1]) * _SECONDS[match[2]]
