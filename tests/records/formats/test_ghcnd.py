"""GHCN-Daily. The made-up files follow NOAA's readme.txt."""

import numpy as np
import pandas as pd
import pytest

from support import DATA, analyse, needs_data, notes_of, read, read_text, source
from windclimate import InputError
from windclimate.records.record import GOOD, SUSPECT, WRONG

ID = "USW00099999"
# Day, element, value and quality flag.
VALUES = [
    ("1995-12-30", "WSFG", 201, ""),
    ("1995-12-30", "WDFG", 270, ""),
    ("1995-12-30", "WSF1", 150, ""),
    ("1995-12-30", "WSFM", 160, ""),
    ("1995-12-30", "WT03", 1, ""),
    ("1995-12-31", "WSFG", 305, "O"),
    ("1996-01-01", "WSF5", 264, ""),
    ("1996-01-01", "WSFG", 264, ""),
    ("1996-01-01", "WDF5", 180, ""),
    ("1996-01-01", "WSF2", 183, ""),
    ("1996-01-01", "AWND", 95, ""),
    ("1996-01-01", "TMAX", 83, ""),
    ("1996-01-02", "WSF5", 900, "X"),
    ("1996-01-03", "WSF2", 72, ""),
    ("1996-01-03", "WT03", 1, ""),
]


def dly(values=VALUES):
    months = {}
    for day, element, value, flag in values:
        days = months.setdefault(f"{ID}{day[:4]}{day[5:7]}{element}", ["-9999   "] * 31)
        days[int(day[8:]) - 1] = f"{value:5} {flag:1}X"
    return "".join(heading + "".join(days) + "\n" for heading, days in months.items())


def long_csv():
    rows = [f"{ID},{day.replace('-', '')},{element},{value},,{flag},X,\n" for day, element, value, flag in VALUES]
    return "US1AAAA0001,19951230,PRCP,0,,,N,0700\n" + "".join(rows)


def wide(cell, flags, flag_names, station=ID, missing=""):
    elements = sorted({element for _, element, _, _ in VALUES})
    known = {(day, element): (value, flag) for day, element, value, flag in VALUES}
    lines = ["STATION,DATE," + ",".join(f"{element},{flag_names.format(element)}" for element in elements)]
    for day in dict.fromkeys(day for day, _ in known):
        cells = [station, day]
        for element in elements:
            value, flag = known.get((day, element), (None, ""))
            cells += [missing if value is None else cell(element, value), flags.format(flag)]
        lines.append(",".join(cells))
    return "\n".join(lines) + "\n"


def export(per_tenth):
    def cell(element, value):
        return f"{value * per_tenth:.1f}" if element.startswith(("WSF", "AWND")) else str(value)

    return wide(cell, '",{},X"', "{}_ATTRIBUTES")


ACCESS = wide(lambda _, value: f'"{value:5}"', '",{},X"', "{}_ATTRIBUTES")
OLD_EXPORT = wide(
    lambda _, value: str(value), " ,{},X", "Measurement Flag,Quality Flag,Source Flag", f"GHCND:{ID}", "-9999"
)


def rows_of(records):
    return pd.concat(pd.DataFrame(record.data) for record in records).sort_values("time", ignore_index=True)


def tables_of(folder, values, extra=""):
    return analyse(folder, f'[[source]]\nid = "s"\nfiles = ["a.dly"]\n{extra}', {"a.dly": dly(values)})


@pytest.mark.parametrize(
    ("content", "units"),
    [
        pytest.param(dly(), None, id="dly"),
        pytest.param(dly().replace("   \n", "\r\n"), None, id="dly, trimmed"),
        pytest.param(long_csv(), None, id="long"),
        pytest.param("ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n" + long_csv(), None, id="long, named"),
        pytest.param(ACCESS, None, id="access"),
        pytest.param(OLD_EXPORT, None, id="old export"),
        pytest.param(export(0.1), "m/s", id="metric"),
        pytest.param(export(0.1 / 0.44704), "mph", id="standard"),
    ],
)
def test_every_form_gives_the_same_days(tmp_path, content, units):
    records = read_text(tmp_path, content, units=units)
    assert {record.station.id for record in records} == {ID}
    rows = rows_of(records)
    nan = np.nan
    np.testing.assert_allclose(rows.gust_ms, [20.1, 30.5, 26.4, 90, nan], atol=0.03)
    np.testing.assert_allclose(rows.mean_ms, [15, nan, 18.3, nan, 7.2], atol=0.03)
    np.testing.assert_allclose(rows.fastest_mile_ms, [16, nan, nan, nan, nan], atol=0.03)
    np.testing.assert_allclose(rows.daily_mean_ms, [nan, nan, 9.5, nan, nan], atol=0.03)
    np.testing.assert_array_equal(rows.direction_deg, [270, nan, 180, nan, nan])
    assert rows.gust_code.tolist() == [GOOD, SUSPECT, GOOD, WRONG, GOOD]
    assert rows.thunder.tolist() == [1, 0, 0, 0, 1]
    by_first_day = {str(record.data["time"][0])[:10]: (record.gust_s, record.mean_s) for record in records}
    assert by_first_day == {"1995-12-30": (None, 60), "1995-12-31": (None, 120), "1996-01-01": (5, 120)}
    assert "The instrument changes on 1996-01-01" in " ".join(note.text for note in records[0].notes)
    assert {column.role: column.name for column in records[0].layout.columns}["gust"] == "WSF5"
    assert "TMAX" in records[0].layout.unread


@pytest.mark.parametrize(
    ("content", "units", "message"),
    [
        (export(0.1), None, "does not state its units"),
        (f"STATION,DATE,WSF5\n{ID},2020-01-01,95\n", None, "does not state its units"),
        (f"STATION,DATE,WSF5\nGHCND:{ID},2020-01-01,31\n", None, "does not state its units"),
        (export(0.1), "0.1 m/s", "have decimals"),
        (ACCESS, "mph", "NOAA's own form"),
    ],
)
def test_units_are_never_guessed(tmp_path, content, units, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, content, units=units)


def test_an_export_whose_columns_the_catalog_names_is_a_plain_table(tmp_path):
    (record,) = read_text(tmp_path, ACCESS, units="km/h", columns={"gust": "WSFG"})
    assert np.nanmax(record.data["gust_ms"]) == pytest.approx(305 / 3.6)


@pytest.mark.parametrize(
    "bad",
    [
        dly([("1996-02-01", "WSF5", 400, "")])[:100] + "\n",
        dly([("1996-02-30", "WSF5", 400, "")]),
        dly([("1996-02-01", "WSF5", 400, "")]).replace("  400", " 4 00"),
    ],
    ids=["short", "30 February", "no number"],
)
def test_a_bad_line_is_skipped_and_reported(tmp_path, bad):
    records = read_text(tmp_path, bad + dly())
    assert len(rows_of(records)) == 5
    assert (records[0].notes[0].kind, "line 1:" in records[0].notes[0].text) == ("warning", True)


def test_each_instrument_has_its_own_duration(tmp_path):
    values = [("1990-05-01", "WSFG", 200, ""), ("2000-05-01", "WSF5", 200, ""), ("2010-05-01", "WSF5", 200, "")]
    factors = tables_of(tmp_path, values).table("annual_maxima").set_index("year").averaging_factor
    assert factors[[1990, 2000, 2010]].tolist() == pytest.approx([1, 1.52 / 1.482, 1], abs=1e-3)  # Durst's curve


def test_a_2_min_wind_fills_no_gap_among_gusts_until_it_is_accepted(tmp_path):
    values = [("2010-05-01", "WSF5", 200, ""), ("2010-05-02", "WSF2", 450, "")]
    tables = tables_of(tmp_path, values)
    assert tables.table("annual_maxima").gust_ms.item() == 20
    assert "45.0 m/s on 2010-05-02" in notes_of(tables, "warning")
    review = f'[[station]]\nid = "{ID}"\n[[station.review]]\nstart = 2010-05-02\naction = "accept"\nreason = "real"\n'
    assert tables_of(tmp_path, values, review).table("annual_maxima").observed_ms.item() == 45


def test_without_any_gust_the_2_min_wind_is_converted(tmp_path):
    maxima = tables_of(tmp_path, [("2010-05-01", "WSF2", 200, "")]).table("annual_maxima")
    assert maxima.gust_ms.item() == pytest.approx(20 * 1.52 / 1.177, abs=0.02)


@pytest.mark.parametrize("element", ["TMAX", "AWND"])
def test_a_station_without_peaks_has_no_wind(tmp_path, element):
    assert tables_of(tmp_path, [("2010-05-01", element, 90, "")]).table("stations").status.item() == "no-wind"


def test_days_join_another_providers_record(tmp_path):
    catalog = f'[[source]]\nid = "s"\nfiles = ["a.dly", "b.csv"]\nstation = "{ID}"\n'
    tables = analyse(tmp_path, catalog, {"a.dly": dly(), "b.csv": "date,gust_ms\n1997-01-01,12\n1997-01-02,14\n"})
    assert tables.table("annual_maxima").observed_ms.tolist() == pytest.approx([30.5, 26.4, 14])


@needs_data
def test_a_real_export():
    rows = rows_of(read(DATA / "providers" / "ghcnd-export.csv.gz"))
    largest = rows.loc[rows.gust_ms.idxmax()]
    assert (largest.gust_ms, largest.time) == (pytest.approx(26.4), pd.Timestamp("2012-12-17"))


@needs_data
def test_real_stations_keep_their_hurricanes_and_take_no_maximum_from_a_mean(tmp_path):
    tables = analyse(tmp_path, source("us-ghcnd/*.dly.gz", stations="us-ghcnd/stations.csv"))
    assert len(tables.table("stations")) == 45
    maxima = tables.table("annual_maxima").set_index(["station_id", "year"])
    celia, carol, irma = ("USW00012924", 1970), ("USW00014765", 1954), ("USW00012836", 2017)
    assert maxima.observed_ms[[celia, carol, irma]].tolist() == pytest.approx([72.0, 46.9, 42.0])
    assert maxima.averaging_factor.max() < 1.03
