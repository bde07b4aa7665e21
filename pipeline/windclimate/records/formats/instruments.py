"""How each report's wind was measured. One file may hold several instruments, and each makes a record of its own."""

from collections.abc import Iterable, Iterator

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.arrays import Array, Bools, Columns, take
from windclimate.common.notes import Note, info
from windclimate.records.record import Layout, Record
from windclimate.records.tables.bad_rows import BadRows

# A row's column `instrument` is a sum of these flags.
LOW_MAST = 1  # the US Climate Reference Network's
ASOS = 2  # a US automatic airport station
_ASOS_CUPS = 4
_MEAN_S_OF_FLAG = {8: 300.0, 16: 3600.0, 32: 10_800.0}
# ISD's type of wind (p. 8), which is GHCNh's measurement code (table 2). Its other types fix no averaging time.
_FLAG_OF_TYPE = np.zeros(256, np.uint8)
_FLAG_OF_TYPE[list(b"HRT")] = list(_MEAN_S_OF_FLAG)

LOW_MAST_HEIGHT_M = 1.5  # ISD, p. 99
LOW_MAST_GUST_S = 10.0
ASOS_MEAN_S = 120.0
ASOS_CUPS_GUST_S = 5.0
# Sonic anemometers replaced the cups around 2007, and no file says when. A late date errs high, by under 3 %.
ASOS_SONIC_FROM = np.datetime64("2008-01-01", "s")
_SUMMARY_REACH = np.timedelta64(2, "D")  # a day's peak may lie this far before the first report in a file


def averaging_flags(wind_types: Array) -> Array:
    """From the types of wind, as byte values."""
    return np.asarray(_FLAG_OF_TYPE[wind_types])


def flag_where(flag: int, rows: Bools) -> Array:
    return rows.astype(np.uint8) * np.uint8(flag)


def report_records(
    stations: Iterable[tuple[Station, Columns]], notes: list[Note], bad_rows: BadRows, layout: Layout
) -> Iterator[Record]:
    """One record for each station and each of its instruments."""
    for station, data in stations:
        instrument_of_row = _with_asos_throughout(data.pop("instrument"), data["time"])
        station_notes = notes + bad_rows.notes(data)
        row_counts = np.bincount(instrument_of_row)
        for instrument in np.flatnonzero(row_counts).tolist():
            is_every_row = row_counts[instrument] == len(instrument_of_row)  # as is usual, which spares a copy
            rows = data if is_every_row else take(data, instrument_of_row == instrument)
            yield Record(
                station,
                "series",
                rows,
                mean_s=next((mean_s for flag, mean_s in _MEAN_S_OF_FLAG.items() if instrument & flag), None),
                sparse_gusts=True,
                height_m=LOW_MAST_HEIGHT_M if instrument & LOW_MAST else None,
                gust_s=LOW_MAST_GUST_S if instrument & LOW_MAST else None,
                usual_gust_s=ASOS_CUPS_GUST_S if instrument & _ASOS_CUPS else None,
                usual_mean_s=ASOS_MEAN_S if instrument & ASOS else None,
                notes=station_notes + _notes_on(instrument),
                layout=layout,
            )


def _with_asos_throughout(instrument: Array, time: Array) -> Array:
    """From a station's first automatic airport report, its other reports and its summaries are of that sensor too."""
    shows_asos = (instrument & ASOS) != 0
    if not shows_asos.any():
        return instrument
    is_asos = time >= time[shows_asos].min() - _SUMMARY_REACH
    has_cups = is_asos & (time < ASOS_SONIC_FROM)
    return np.asarray(instrument | flag_where(ASOS, is_asos) | flag_where(_ASOS_CUPS, has_cups))


def _notes_on(instrument: int) -> list[Note]:
    notes = []
    if instrument & LOW_MAST:
        notes.append(info("The US Climate Reference Network measures at 1.5 m, and its gusts last 10 s."))
    if instrument & _ASOS_CUPS:
        notes.append(asos_change())
    return notes


def asos_change() -> Note:
    return info(
        "US automatic airport stations changed from 5 s to 3 s gusts around 2007; the end of that year is taken. "
        "Give the true date in the station's history."
    )
