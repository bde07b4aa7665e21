"""The units that a column's name, a row of units or a title states."""

import re
from collections.abc import Sequence
from functools import lru_cache

from windclimate.common.units import unit_named

_SPELLED = (
    r"m ?/ ?s(?:ec|eg)?|m_s|m[ .·*]?s(?:\^?-1|⁻¹)|mps|dm/s|met(?:er|re)s?(?:/| per )second"
    r"|km ?[/_]? ?hr?|km[ .·*]?h(?:\^?-1|⁻¹)|kph|kmph|kilomet(?:er|re)s?(?:/| per )hour"
    r"|kts?|knots?|nudos?|mp/?h|mi/hr?|miles?(?:/| per )hour"
)
# A unit stands apart from the letters before it, or starts with a capital after a small one: SpeedKm/h, GustMPH.
_START = r"(?:(?<![^\W\d_])|(?-i:(?<=[a-z])(?=[A-Z]))|(?<=speed)|(?<=gust))"
# "ms" and "kn" could be other things, and count only between separators.
_UNIT = re.compile(rf"(?:{_START}(?:{_SPELLED})|(?<![^\s_(\[,.])(?:m ?s|kn))(?![^\W_]|[/^²]|-\d)", re.I)
# A scale, unless the number is a height, a duration or part of a date: "Max 10 m", "0.1 s", "1/10/2020".
_NOT_A_MEASURE = r"(?![\d/]|[ _-]?(?:m(?![ /_.·*]?s|ps)|s|hz))"
_TENTHS = re.compile(
    rf"(?:(?<![\d.])0[.,]1|(?<![\d/])1/10|(?<![a-z])[x*×] ?10){_NOT_A_MEASURE}"
    r"|(?<!\d)10 ?[x*×](?![a-z])|tenths? of|tenths|d[eé]cim[ao]s? de|d[eé]cim[ao]s",
    re.I,
)
_NOT_THE_TABLES = re.compile(
    rf"(?:(?!0[.,]1\D)(?<![x*×/])\b\d+(?:[.,]\d+)? ?|\b(?:from|convertid[ao]s? de|desde) )(?:{_SPELLED})", re.I
)
_TENTHS_BEFORE = re.compile(r"0[.,]1[ _]?$")
_OTHER_UNITS = (
    r"mm|cm|inch(?:es)?|hpa|mb|mbar|kpa|pa|%|[°º] ?[cf]|deg ?[cf]|[km]?[wj]/m[2²]|mm/h|mm/day|(?:m|ft)[3³]/s|cfs|l/s"
)
_OTHER_UNIT = re.compile(rf"(?:^|[\s_(\[,])(?:{_OTHER_UNITS})[)\]]?$", re.I)
_OTHER_UNIT_WITHIN = re.compile(rf"[\s_(\[](?:{_OTHER_UNITS})(?![\w/])", re.I)
_DEGREES = re.compile(r"(?:^|[\s_(\[,])(?:[°º]|deg|degt|degrees?|grados?|graus?)[)\]]?$", re.I)
_TENS_OF_DEGREES = re.compile(r"10'?s? ?deg|tens of deg|decenas|dizaines|dezenas", re.I)


@lru_cache(maxsize=4096)
def unit_of_cell(cell: str) -> str | None:
    """The speed unit that a whole cell spells, as "(m/s)" does in a row of units."""
    return unit_named(cell.strip("()[]").replace("_", "/"))


@lru_cache(maxsize=4096)
def unit_in(name: str) -> str | None:
    """The one speed unit in a name, as in speed_kmh, WindGustMPH or "Gust Speed, m/s (logger 2)".

    A name that states two, or tenths of anything but m/s, gives none: the catalog must then say.
    """
    units = {unit_of_cell(match[0]) for match in _UNIT.finditer(name)} - {None}
    if len(units) != 1:
        return None
    unit = units.pop()
    if _TENTHS.search(name):
        return "0.1 m/s" if unit in ("m/s", "0.1 m/s") else None
    return unit


def unit_in_titles(lines: Sequence[str]) -> str | None:
    """The one speed unit that the lines above a table state.

    One that follows a number is that number's alone. One that follows "from" is what they were converted from.
    """
    units = set()
    for line in lines:
        without_amounts = _NOT_THE_TABLES.sub("", line)
        if _UNIT.search(without_amounts):
            units.add(unit_in(without_amounts))
    return units.pop() if len(units) == 1 else None


@lru_cache(maxsize=4096)
def without_unit(name: str) -> str:
    """The name up to the speed unit that it ends with."""
    for match in _UNIT.finditer(name):
        if not name[match.end() :].strip(" )]"):
            return _TENTHS_BEFORE.sub("", name[: match.start()]).strip(" _([,")
    return name.strip()


def states_other_unit(text: str) -> bool:
    """That of rain, pressure, temperature, humidity or radiation."""
    return bool(_OTHER_UNIT.search(text.strip()))


def has_other_unit(title: str) -> bool:
    """Anywhere in a line of text."""
    return bool(_OTHER_UNIT_WITHIN.search(title))


def states_degrees(text: str) -> bool:
    return bool(_DEGREES.search(text.strip()))


def states_tens_of_degrees(text: str) -> bool:
    return bool(_TENS_OF_DEGREES.search(text))
