"""NRG loggers' text exports, of interval statistics or one-second samples. The preamble describes each channel."""

import re
from collections import defaultdict
from collections.abc import Iterator

from windclimate.records.formats.detect import Head, format_sheet
from windclimate.records.record import Record, located
from windclimate.records.tables.channels import Sensor
from windclimate.records.tables.mast import read_samples, read_tower
from windclimate.records.tables.rows import Request
from windclimate.records.tables.values import first_number
from windclimate.records.tables.vocabulary import squash, unit_in

_COLUMN = re.compile(r"ch(\d+)_(?:.*_)?(avg|sd|max|gust|samples)_(.+)", re.I)
_ROLES = {"avg": "mean", "samples": "mean", "sd": "std", "max": "gust", "gust": "gust"}


def matches(head: Head) -> bool:
    return bool(re.match(r"\W*NRG (Export|Systems)|\W*SymphoniePRO", head.first, re.I))


def read(request: Request) -> Iterator[Record]:
    sheet = format_sheet(request.file, {"timestamp"})
    facts = _preamble(Head(request.file).lines[: sheet.header_line - 1])
    sensors: dict[str, Sensor] = {}
    for position, name in enumerate(sheet.names):
        if not (match := _COLUMN.fullmatch(name)):
            continue
        channel, statistic = facts[match[1]], match[2].lower()
        described = " ".join(channel.get(key, "") for key in ("type", "sensortype", "description", "measurand")) + name
        is_vane = match[3].lower() == "deg" and statistic == "avg" and re.search("vane|dir", described, re.I)
        if is_vane or (unit_in(name) and not re.search("vert", described, re.I)):
            height_m, boom_deg = (first_number(channel.get(key, "")) for key in ("height", "bearing"))
            sensor = Sensor(
                f"channel {match[1]}", height_m if height_m > 0 else None, boom_deg if boom_deg >= 0 else None
            )
            columns = sensors.setdefault(match[1], sensor).columns
            role = "direction" if is_vane else _ROLES[statistic]
            if role not in columns or statistic == "gust":  # Gust is the 3 s peak; Max is one sample
                columns[role] = position
    site = facts[""]
    place = (first_number(site.get(key, "")) for key in ("latitude", "longitude", "elevation"))
    station = located(
        site.get("sitenumber") or site.get("site") or request.station, site.get("sitedescription"), *place
    )
    reader = read_samples if any("_samples_" in name.lower() for name in sheet.names) else read_tower
    return reader(sheet, request.source, station, {"date": sheet.require("timestamp")}, list(sensors.values()))


def _preamble(lines: list[str]) -> dict[str, dict[str, str]]:
    """The "Label: value" lines by channel; those of the site are under ""."""
    facts: dict[str, dict[str, str]] = defaultdict(dict)
    channel = ""
    for label, _, value in (line.partition(":") for line in lines):
        key, value = squash(label.partition("(")[0]), value.strip('\t ,;"')
        channel = value if key == "channel" else channel
        facts[channel].setdefault(key, value)
    return facts
