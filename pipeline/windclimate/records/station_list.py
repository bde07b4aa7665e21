"""Station lists: id, and any of name, coordinates, elevation and region."""

from pathlib import Path

import numpy as np
import pyarrow.compute as pc

from windclimate.catalog.model import Source, Station
from windclimate.common.errors import bad_input
from windclimate.records.record import located
from windclimate.records.tables.containers import open_file, open_sheet
from windclimate.records.tables.rows import corrected_rows
from windclimate.records.tables.values import clean_id
from windclimate.records.tables.vocabulary import role_of


def read_station_list(path: Path, label: str, prefix: str = "") -> list[Station]:
    """The stations whose ids start with `prefix`."""
    sheet = open_sheet(open_file(path, label))
    roles = {role: at for at, name in reversed(list(enumerate(sheet.names))) if (role := role_of(name))}
    if not roles.keys() & {"station", "name", "latitude"} or ("latitude" in roles) != ("longitude" in roles):
        remedy = "Give it the columns station_id, name, latitude, longitude, elevation_m."
        raise bad_input(label, sheet.header_line, "this is not a station list", remedy)
    unclaimed = [at for at, name in enumerate(sheet.names) if name and at not in roles.values()]
    id_column = roles.get("station", min([*unclaimed[:1], roles.get("name", len(sheet.names) - 1)]))
    stations: dict[str, Station] = {}
    for chunk in corrected_rows(
        sheet, Source(id=label, files=[path.name], missing=["-999", "-9999"]), [id_column, *roles.values()]
    ):
        values = chunk.where(pc.starts_with(chunk.texts(id_column), prefix).to_numpy(zero_copy_only=False))
        ids, names, regions = (
            values.texts(at).to_pylist() for at in (id_column, roles.get("name"), roles.get("region"))
        )
        place = np.column_stack([values.numbers(roles.get(role)) for role in ("latitude", "longitude", "elevation")])
        for row, (latitude, longitude, elevation) in enumerate(place):
            for role, value, limit in (("latitude", latitude, 90), ("longitude", longitude, 180)):
                if abs(value) > limit and abs(value) != 999.9:
                    remedy = "Use decimal degrees, and check that the two columns are not swapped."
                    raise values.error(roles[role], row, f"is not a {role}", remedy)
            if not (station_id := clean_id(ids[row])):
                if not np.isnan(latitude):
                    raise values.error(id_column, row, "names no station", "Fill it in.")
                continue
            station = located(station_id, names[row], latitude, longitude, elevation)
            station = station.model_copy(update={"region": clean_id(regions[row]) or None})
            if stations.setdefault(station_id, station) != station:
                raise values.error(id_column, row, "is listed twice, with different details", "Keep one row.")
    return list(stations.values())
