"""Records of the wind's structure as table rows."""

from windclimate.catalog.model import Station
from windclimate.records.series import LazyRecord
from windclimate.towers.fast import add_samples
from windclimate.towers.mast import assemble
from windclimate.towers.profiles import add_profiles, add_reconstruction
from windclimate.towers.reviews import reviewed
from windclimate.towers.turbulence import add_mast_turbulence
from windclimate.warehouse.tables import Tables

KINDS = ("tower", "samples", "exponents")


def analyse_structure(station: Station, parts: list[LazyRecord], tables: Tables) -> None:
    """A station gets one profile: from the logger's statistics, else from fast samples, else from exponents."""
    logged = [part for part in parts if part.kind == "tower"]
    records = [record for part in logged if len((record := reviewed(part, station, tables)).data["time"])]
    tables.note(station.id, [note for record in records for note in record.notes])
    sampled = add_samples(station, [part for part in parts if part.kind == "samples"], tables)
    if records or sampled:
        mast = assemble(records or sampled, station.tower)
        if records:
            add_mast_turbulence(station, mast, logged[0].source, records[0].mean_s, tables)
        tables.note(station.id, mast.notes)
        add_profiles(station, mast, tables)
    elif exponents := [part for part in parts if part.kind == "exponents"]:
        add_reconstruction(station.id, exponents[-1], tables)
