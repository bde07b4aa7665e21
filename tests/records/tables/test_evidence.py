"""Names that mislead, and tables that lie another way. Every remedy that is offered is tried, in `fit` and a catalog."""

import json
import re
import shlex
import tomllib

import numpy as np
import pandas as pd
import pytest

from layouts import MONTHS, weather, workbook
from support import analyse, read_text, write
from windclimate import InputError

MONTHLY = weather(np.random.default_rng(1), "month").round({"gust": 1, "mean": 1, "direction": 0, "rain": 1})
MONTHLY["date"] = MONTHLY.date.dt.strftime("%Y-%m-%d")
YEARS = MONTHLY.date.str[:4].astype(int)
MAXIMA = MONTHLY.groupby(YEARS).gust.max().tolist()


def named(**names):
    return MONTHLY[["date", *names]].rename(columns=names)


def maxima_of(*records):
    rows = pd.concat(pd.Series(record.data["gust_ms"], record.data["time"]) for record in records)
    return rows.groupby(rows.index.year).max().tolist()


@pytest.mark.parametrize(
    ("table", "message", "gust"),
    [
        (named(mean="Vmax", gust="Puuska"), "'Puuska' stays above 'Vmax'", "Puuska"),
        (named(mean="gust", gust="mean speed"), "'gust' is often below the mean", "mean speed"),
        (named(direction="Racha", gust="Vel"), "'Racha' .* is named as the gust, but holds no speeds", "Vel"),
        (named(gust="HG", mean="FFM", rain="RR"), "no column is recognised", "HG"),
        (named(mean="gust", gust="gust "), "several columns are named 'gust'", "#3"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_candidates(tmp_path, cli, table, message, gust):
    write(tmp_path, {"a.csv": table})
    refusal = cli("fit", tmp_path / "a.csv", "--units", "m/s").err
    assert re.search(message, refusal)
    assert f"{MONTHLY.gust.min():g} to {MONTHLY.gust.max():g}" in refusal
    assert f"'{gust}'" in refusal
    fitted = json.loads(cli("fit", tmp_path / "a.csv", "--units", "m/s", "--gust-column", gust, "--json").out)
    tables = analyse(tmp_path, f'[[source]]\nid = "s"\nfiles = "a.csv"\nunits = "m/s"\ncolumns = {{ gust = "{gust}" }}')
    assert tables.table("annual_maxima").gust_ms.tolist() == MAXIMA
    assert fitted["location_ms"] == pytest.approx(tables.table("fits").query("selected").location_ms.item())


@pytest.mark.parametrize(
    "table",
    [
        named(gust="gust").replace({"gust": dict.fromkeys(MONTHLY.gust[::3], "averiado")}),
        named(gust="speed").assign(speed=MONTHLY.gust / 3),
        pd.concat([named(gust="gust").assign(Ort="Uno"), named(gust="gust").assign(Ort="Dos")]),
    ],
)
def test_a_setting_that_a_message_offers_works_as_typed(tmp_path, cli, table):
    write(tmp_path, {"a.csv": table})
    refusal = cli("inspect", tmp_path / "a.csv", "--units", "m/s").err
    setting, option = re.search(r"add (.+) to the source in the catalog, or give (--set '.+?')", refusal).groups()
    assert cli("inspect", tmp_path / "a.csv", "--units", "m/s", *shlex.split(option)).status == 0
    tables = analyse(tmp_path, f'[[source]]\nid = "s"\nfiles = "a.csv"\nunits = "m/s"\n{setting}')
    assert len(tables.table("annual_maxima")) >= len(MAXIMA)


def test_columns_that_are_not_alike_are_stations_only_if_the_catalog_says_so(tmp_path):
    table = named(gust="cumbre", mean="valle")
    with pytest.raises(InputError, match=r"columns\.stations"):
        read_text(tmp_path, table, units="m/s")
    records = read_text(tmp_path, table, units="m/s", columns={"stations": ["cumbre", "valle"]})
    assert [record.station.id for record in records] == ["cumbre", "valle"]


def test_a_column_worked_out_from_the_gust_is_no_rival(tmp_path):
    table = named(gust="Racha (m/s)").assign(corregida=MONTHLY.gust * 1.12, **{"Racha (km/h)": MONTHLY.gust * 3.6})
    assert maxima_of(*read_text(tmp_path, table)) == MAXIMA


@pytest.mark.parametrize(
    ("directions", "settings", "expected"),
    [
        (np.ceil(MONTHLY.direction / 10), {}, np.ceil(MONTHLY.direction / 10) * 10),
        (np.ceil(MONTHLY.direction / 10), {"direction_units": "deg"}, np.ceil(MONTHLY.direction / 10)),
        (np.ceil(MONTHLY.direction / 45), {}, MONTHLY.direction * np.nan),
    ],
)
def test_directions_in_tens_and_in_points(tmp_path, directions, settings, expected):
    (record,) = read_text(tmp_path, named(gust="gust_ms").assign(dir=directions), **settings)
    assert record.data["direction_deg"] == pytest.approx(expected.replace(0, 360).to_numpy(), nan_ok=True)


def test_days_across_and_days_down(tmp_path):
    daily = weather(np.random.default_rng(2), "day").round({"gust": 1})
    daily = daily.assign(Año=daily.date.dt.year, Mes=daily.date.dt.month, Día=daily.date.dt.day)
    days_across = daily.pivot_table("gust", ["Año", "Mes"], "Día").reset_index()
    months_across = daily.pivot_table("gust", ["Año", "Día"], "Mes").set_axis(MONTHS, axis=1).reset_index()
    for table in (days_across, months_across):
        (record,) = read_text(tmp_path, table, units="m/s")
        found = pd.Series(record.data["gust_ms"], record.data["time"]).sort_index()
        assert (found.tolist(), found.index.tolist()) == (daily.gust.tolist(), daily.date.tolist())


def test_stations_under_one_heading(tmp_path):
    rows = [["Año", "Racha (km/h)", ""], ["", "Mérida", "Cancún"], [2000, 90, 108], [2001, 72, 126], [2002, 81, 99]]
    records = read_text(tmp_path, workbook({"Hoja1": rows}, merged=["A1:A2", "B1:C1"]))
    assert {record.station.id: record.data["gust_ms"][0] for record in records} == {"Mérida": 25, "Cancún": 30}


def test_a_correction_finds_its_cell_in_a_turned_table(tmp_path):
    text = "Mes,2000,2001,2002\n" + "".join(
        f"{month},{18 + i % 3},{19 + i % 3},{20 + i % 3}\n" for i, month in enumerate(MONTHS)
    )
    correction = '[[source.correction]]\nline = 4\ncolumn = "2001"\nwas = "21"\nvalue = "31"\nreason = "Misprint."'
    tables = analyse(tmp_path, f'[[source]]\nid = "s"\nfiles = "a.csv"\nunits = "m/s"\n{correction}', {"a.csv": text})
    assert tables.table("annual_maxima")[["observed_ms", "line"]].to_numpy().tolist() == [[20, 4], [31, 4], [22, 4]]
    assert tables.table("quality_flags").query("rule == 'correction'").time.astype(str).tolist() == ["2001-03-01"]


def sheet(rows, header=("Fecha", "Racha (m/s)")):
    return [list(header), *rows[["date", "gust"]].to_numpy().tolist()]


def test_sheets_of_periods_are_one_record(tmp_path):
    book = workbook({str(year): sheet(rows) for year, rows in MONTHLY.groupby(YEARS)})
    maxima = analyse(tmp_path, '[[source]]\nid = "s"\nfiles = "a.xlsx"', {"a.xlsx": book}).table("annual_maxima")
    assert (maxima.gust_ms.tolist(), maxima.file[1]) == (MAXIMA, "a.xlsx [2002]")


def test_sheets_of_the_same_times_are_stations_only_if_all_are_named_wind(tmp_path):
    records = read_text(tmp_path, workbook({"Mérida": sheet(MONTHLY), "Cancún": sheet(MONTHLY)}))
    assert [record.station.id for record in records] == ["Mérida", "Cancún"]
    unnamed = sheet(MONTHLY, ("Fecha", "Dato"))
    with pytest.raises(InputError, match="they cover the same times"):
        read_text(tmp_path, workbook({"Uno": unnamed, "Dos": unnamed}), units="m/s")


def test_sheets_that_could_be_either_are_read_together_when_asked(tmp_path):
    book = workbook({"Antiguo": sheet(MONTHLY[YEARS < 2006]), "Nuevo": sheet(MONTHLY[YEARS >= 2006])})
    with pytest.raises(InputError, match='give "\\*"'):
        read_text(tmp_path, book)
    assert maxima_of(*read_text(tmp_path, book, sheet="*")) == MAXIMA


@pytest.mark.parametrize(
    ("stated", "coverage"), [("", 1), ('blank_gust = "missing"', 0.5), ('blank_gust = "small"', 1)]
)
def test_blanks_under_a_floor_are_observations_but_an_outage_is_not(tmp_path, stated, coverage):
    daily = weather(np.random.default_rng(3), "day")[["date", "gust"]].round({"gust": 1})
    daily.loc[(daily.gust < daily.gust.median()) | daily.date.between("2002-02", "2002-08"), "gust"] = np.nan
    tables = analyse(tmp_path, f'[[source]]\nid = "s"\nfiles = "a.csv"\nunits = "m/s"\n{stated}', {"a.csv": daily})
    first_year, outage_year = tables.table("annual_maxima").coverage[:2]
    assert first_year == pytest.approx(coverage, abs=0.08)
    assert outage_year < 0.6


def test_there_is_a_limit_on_columns(tmp_path):
    rows = [["year", *(f"s{index}" for index in range(60_000))], ["2000", *["20"] * 60_000]]
    with pytest.raises(InputError, match="60,001 columns, over the limit of 10,000"):
        read_text(tmp_path, "".join(",".join(row) + "\n" for row in rows), units="m/s")


def test_inspect_shows_the_reading_and_an_entry_that_repeats_it(tmp_path, cli):
    write(tmp_path, {"mi estación.csv": named(gust="HG", direction="dir", rain="rain")})
    options = [tmp_path / "mi estación.csv", "--units", "m/s", "--gust-column", "HG"]
    shown = cli("inspect", *options).out
    largest = MONTHLY.loc[MONTHLY.gust.idxmax()]
    assert re.search(r"gust +HG +m/s +the catalog or an option", shown)
    assert re.search(f"Not read: rain\n.*{largest.date} +{largest.gust}", shown, re.S)
    entry = shown[shown.index("[[source]]") :]
    assert tomllib.loads(entry)["source"][0]["columns"] == {"gust": "HG"}
    assert analyse(tmp_path, entry).table("annual_maxima").gust_ms.tolist() == MAXIMA
    assert json.loads(cli("inspect", *options, "--json").out) == {
        "format": "table",
        "columns": {"time": "date", "gust": "HG", "direction": "dir"},
        "unread": ["rain"],
        "stations": [
            {
                "station_id": "mi estación",
                "rows": len(MONTHLY),
                "first": f"{MONTHLY.date.min()}T00:00:00",
                "last": f"{MONTHLY.date.max()}T00:00:00",
                "largest_gust_ms": largest.gust,
                "largest_time": f"{largest.date}T00:00:00",
                "largest_direction_deg": largest.direction,
            }
        ],
    }
    assert re.search(f"^Read {len(MONTHLY)} rows, .* gust from 'HG' in m/s", cli("fit", *options).err, re.M)


def test_a_row_for_the_whole_year_is_passed_over(tmp_path):
    lines = ["Año,Mes,Racha (m/s)"]
    for year, rows in MONTHLY.groupby(YEARS):
        lines += [f"{year},{month},{gust}" for month, gust in zip(MONTHS, rows.gust, strict=True)]
        lines.append(f"{year},Anual,{rows.gust.sum():.1f}")
    (record,) = read_text(tmp_path, "\n".join(lines))
    assert maxima_of(record) == MAXIMA
    assert "line 14: a row of text or totals was passed over" in str(record.notes)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("station,valid,sknt,gust,metar", "{},2020-01-0{} 10:00,10,20,"),
        ("STATION,DATE,WDSP,MXSPD,GUST", "{},2020-01-0{},5,10,20"),
        ("# STN,YYYYMMDD,FHX,FXX", "{},2020010{},100,200"),
    ],
)
def test_a_row_without_its_station_is_skipped_in_a_providers_format_too(tmp_path, header, row):
    rows = [row.format("" if day == 4 else "260", day) for day in range(1, 9)]
    (record,) = read_text(tmp_path, "\n".join([header, *rows, ""]))
    assert (record.layout.format != "table", len(record.data["time"])) == (True, 7)
    assert re.search("line 5: .* names no station", str(record.notes))


def test_columns_that_the_catalog_has_as_stations_need_not_look_alike(tmp_path):
    table = pd.DataFrame({"year": range(2001, 2001 + len(MAXIMA)), "valley": MAXIMA})
    files = {"a.csv": table.assign(summit=2 * table.valley)}
    catalog = '[[source]]\nid = "s"\nfiles = "a.csv"\nunits = "m/s"\n'
    with pytest.raises(InputError, match="behave as a gust and its mean"):
        analyse(tmp_path, catalog, files)
    tables = analyse(tmp_path, catalog + '[[station]]\nid = "valley"\n[[station]]\nid = "summit"\n')
    assert tables.table("annual_maxima").groupby("station_id").observed_ms.max().to_dict() == {
        "summit": 2 * max(MAXIMA),
        "valley": max(MAXIMA),
    }
