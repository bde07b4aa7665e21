"""Station lists with bad rows, and lists that join by name."""

import pytest

from support import DATA, ROOT, analyse, maxima_csv, needs_data, notes_of, publish, read, write
from windclimate import InputError
from windclimate.records.station_list import read_station_list

CASE = (ROOT / "tests" / "cases" / "formats" / "station-list" / "list.csv").read_text()
CATALOG = '[[source]]\nid = "s"\nfiles = ["data/*"]\nstations = "list.csv"\n'
HEADER = "id,name,latitude,longitude,elevation_m\nb,B,21,-101,5\nc,C,22,-102,5\n"


def positions(tables):
    return tables.table("stations").set_index("station_id")[["latitude", "longitude"]]


def test_a_bad_row_that_nothing_uses_is_only_noted(tmp_path):
    tables = analyse(tmp_path, CATALOG, {"list.csv": CASE, "data/MXI0000MMMX.csv": maxima_csv()})
    assert positions(tables).loc["MXI0000MMMX"].tolist() == [19.436, -99.072]
    assert "list.csv, line 3: '135.117' in column 'LATITUDE' is no latitude" in notes_of(tables, "info")
    assert "list.csv" not in notes_of(tables, "warning")


@pytest.mark.parametrize(
    "rows", ["a,A,135,-100,5", "a,A,20,-1000,5", "a,A,2O.5,-100,5", ",A2,20,-100,5", "a,A,20,-100,5\na,A,25,-100,5"]
)
def test_a_station_in_use_that_loses_its_coordinates_is_a_warning(tmp_path, rows):
    files = {"list.csv": f"{HEADER}{rows}\n", "data/a.csv": maxima_csv(), "data/b.csv": maxima_csv()}
    tables = analyse(tmp_path, CATALOG, files)
    assert positions(tables).loc["a"].isna().all()
    assert positions(tables).loc["b"].tolist() == [21, -101]
    assert "This leaves a without latitude, longitude" in notes_of(tables, "warning")
    mended = analyse(tmp_path, CATALOG + '[[station]]\nid = "a"\nlatitude = 20\nlongitude = -100\n')
    assert "list.csv" not in notes_of(mended, "warning")


@pytest.mark.parametrize("text", ["id,region\na,r\nb,r\n", "id,name,latitude,longitude\na,Alpha,,\nb,Beta,21,-101\n"])
def test_a_row_of_text_alone_is_a_station(tmp_path, text):
    write(tmp_path, {"list.csv": text})
    assert [station.id for station in read_station_list(tmp_path / "list.csv", "list.csv").stations] == ["a", "b"]


def test_a_row_with_too_many_cells_is_skipped(tmp_path):
    files = {"list.csv": HEADER + "a,A, north,20,-100,5\n", "data/a.csv": maxima_csv(), "data/b.csv": maxima_csv()}
    tables = analyse(tmp_path, CATALOG, files)
    assert positions(tables).loc["b"].tolist() == [21, -101]
    assert "line 4: the row has 6 cells but the header has 5. This leaves a without" in notes_of(tables, "warning")


def test_a_bad_elevation_costs_only_the_elevation(tmp_path):
    tables = analyse(tmp_path, CATALOG, {"list.csv": HEADER + "a,A,20,-100,high\n", "data/a.csv": maxima_csv()})
    assert positions(tables).loc["a"].tolist() == [20, -100]
    assert "This leaves a without elevation_m" in notes_of(tables, "warning")


def test_a_stale_source_keeps_its_lists_warning(tmp_path):
    publish(tmp_path, CATALOG, {"list.csv": HEADER + "a,A,135,-100,5\n", "data/a.csv": maxima_csv()})
    assert "This leaves a without" in notes_of(analyse(tmp_path, files={"list.csv": ""}), "warning")


def test_swapped_columns_are_refused(tmp_path):
    write(tmp_path, {"list.csv": "id,lat,lon\n" + "".join(f"s{west},-{west},20\n" for west in range(87, 97))})
    with pytest.raises(InputError, match=r"line 6: '-91'.*too many to skip.*swapped"):
        read_station_list(tmp_path / "list.csv", "list.csv")


def test_a_comma_in_degrees_is_a_decimal_one(tmp_path):
    write(tmp_path, {"list.csv": "id;lat;lon;elevation\na;19,436;-99,072;2,230\n"})
    (station,) = read_station_list(tmp_path / "list.csv", "list.csv").stations
    assert (station.latitude, station.longitude, station.elevation_m) == (19.436, -99.072, 2230)


def test_records_join_by_a_name_that_only_one_station_has(tmp_path):
    listed = (
        "stnID,name,stnNum,latitude,longitude\n1,Norte,71,20,-100\n2,Sur,72,18,-99\n3,Sur,73,17,-98\n4,Este,74,99,-90\n"
    )
    files = {f"data/{name}.csv": maxima_csv() for name in ("norte", "Sur", "Este")}
    tables = analyse(tmp_path, CATALOG, files | {"list.csv": listed})
    assert positions(tables).dropna().T.to_dict("list") == {"norte": [20, -100]}
    assert "This leaves Este without" in notes_of(tables, "warning")


@needs_data
def test_noaas_whole_list():
    """The lines are those that awk finds off the globe; the count is in the data's README."""
    path = DATA / "ghcnh-list" / "ghcnh-station-list.csv.gz"
    assert [fault.line for fault in read_station_list(path, "list").faults] == [23278, 23282]
    assert len(read_station_list(path, "list", "MX").stations) == 264


@needs_data
def test_the_australian_records_join_by_name():
    columns = {"station": "Location", "time": ["Date"], "gust": "WindGustSpeed"}
    ids = {
        record.station.id
        for record in read(DATA / "au-daily" / "weatherAUS_wind.csv.gz", units="km/h", columns=columns)
    }
    listed = read_station_list(DATA / "au-daily" / "locationsAUS.csv", "list").joined_by_name(ids)
    assert len(ids) == 49
    assert ids <= {station.id for station in listed.stations if station.latitude}
