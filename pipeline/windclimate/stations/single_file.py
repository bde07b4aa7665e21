"""One file to return levels, with no catalog: the same stages, in memory."""

from pathlib import Path

from pydantic import ValidationError

from windclimate.catalog.model import Analysis, Source, Station
from windclimate.common.errors import InputError, bad_input
from windclimate.common.notes import warning
from windclimate.common.text_file import TextFile
from windclimate.common.units import parse_unit
from windclimate.records.reading import read_file
from windclimate.records.series import Origin
from windclimate.records.station_ids import station_from_name
from windclimate.stations.analysis import analyse_extremes
from windclimate.warehouse.tables import Tables


def fit_file(path: Path, model: str | None, return_periods: list[int], **settings: object) -> tuple[str, Tables]:
    """The model that was asked for or selected, and the station's rows. `settings` are keys of a [[source]]."""
    stated = {key: value for key, value in settings.items() if value is not None}
    if "units" in stated:
        parse_unit(str(stated["units"]))
    try:
        source = Source.model_validate({"id": "file", "files": [str(path)], **stated})
        analysis = Analysis(return_periods=return_periods)
        records = list(read_file(path, str(path), source, station_from_name(path, {})))
        if not (records := [record for record in records if record.kind in ("annual", "series")]):
            raise bad_input(
                path, None, "the file holds no maxima and no time series of one anemometer", "Check its rows."
            )
        station = Station(id=records[0].station.id, model=model)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(
            f"Cannot use {fault['loc'][0]} = {fault['input']}. {fault['msg'].removeprefix('Value error, ')}"
        ) from None
    if len(ids := sorted({record.station.id for record in records})) > 1:
        remedy = f"Choose one with --station: {', '.join(ids[:20])}."
        raise bad_input(path, None, f"the file holds {len(ids)} stations", remedy)
    tables = Tables()
    if b"synthetic" in next(TextFile(path).raw_blocks())[:100].lower():
        tables.note(station.id, [warning("The file says that its data is synthetic. Not for design.")])
    outcome = analyse_extremes(station, [Origin(record, str(path), source) for record in records], analysis, tables)
    fits = tables.table("fits").set_index("model")
    if station.model is None and outcome.status == "ok":
        return str(fits.selected.idxmax()), tables
    if station.model is not None and station.model not in fits.index:
        raise bad_input(
            path, None, f"this record cannot give the model '{model}'", f"Choose from: {', '.join(fits.index)}."
        )
    if station.model is not None and fits.status[station.model] == "ok":
        return station.model, tables
    if outcome.status == "no-wind" and len(causes := tables.table("notes").query("kind == 'warning'").text):
        raise bad_input(path, None, f"cannot fit: {outcome.reason}", f"{' '.join(causes)} Give gusts or shorter means.")
    reason = outcome.reason if station.model is None else fits.reason[station.model]
    years = tables.table("annual_maxima").dropna(subset="reason")
    left_out = "".join(f" {year}: {why}." for year, why in zip(years.year[:12], years.reason[:12], strict=True))
    raise bad_input(
        path, None, f"cannot fit: {reason}", f"Give a longer or sounder record, or another model.{left_out}"
    )
