"""Made-up files in the shape of NRG's, Windographer's and Kennedy Space Center's."""

import pytest

from support import ROOT, read, read_text

ROWS = "2020-01-01 00:00\t5\t10\n2020-01-01 00:10\t6\t12\n"


def roles(record):
    return [(column.role, column.name, column.unit) for column in record.layout.columns]


def test_nrg_with_27_channels():
    records = read(ROOT / "tests" / "cases" / "formats" / "nrg-long-preamble" / "27-channels.txt")
    assert [record.height_m for record in records] == list(range(11, 38))
    assert records[-1].data["mean_ms"].tolist() == [5.0] * 6


@pytest.mark.parametrize("lines", [0, 392, 395, 1993, 20_000])
def test_nrg_preamble_of_any_length(tmp_path, lines):
    preamble = "NRG Export Service\nLatitude:\t19.5 S\nLongitude:\t-99\n" + "Note:\tnone\n" * lines
    header = "Channel:\t1\nHeight:\t20.00\nTimestamp\tCh1_Avg_m/s\tCh2_Avg_C\n"
    (record,) = read_text(tmp_path, preamble + header + ROWS)
    assert (record.height_m, record.station.latitude, record.data["mean_ms"].tolist()) == (20, -19.5, [5, 6])
    assert roles(record) == [("time", "Timestamp", None), ("mean", "Ch1_Avg_m/s", "m/s")]
    assert record.layout.unread == ["Ch2_Avg_C"]


@pytest.mark.parametrize(
    ("latitude", "longitude", "expected"),
    [
        ("19.5 N", "99.1 W", (19.5, -99.1)),
        ("19.5S", "99.1E", (-19.5, 99.1)),
        ("S 19.5", "W -99.1", (-19.5, -99.1)),
        ("19,5° s", "99,1° O", (-19.5, -99.1)),
        ("19° 30' South", "99° 6' 0\" W", (-19.5, -99.1)),
        ("19.5 North", "99.1 East", (19.5, 99.1)),
        ("-19.5", "-99.1", (-19.5, -99.1)),
    ],
)
def test_windographer_hemispheres(tmp_path, latitude, longitude, expected):
    site = f"Latitude = {latitude}\nLongitude = {longitude}\nElevation = 1000 ft\nCalm threshold = 0 m/s\n"
    content = f"Created by Windographer 4\n{site}\nDate/Time\tSpeed 20 m\tSpeed 80 m\n{ROWS}"
    station = read_text(tmp_path, content)[0].station
    assert (station.latitude, station.longitude, station.elevation_m) == pytest.approx((*expected, 304.8))


def test_ksc_layout(tmp_path):
    content = (
        "Date,Time,SiteName,Height,Average Wind Speed,Peak Wind Speed,Temp\n01/02/2020,07:50:00,0999 NE,54,10,14,70\n"
    )
    (record,) = read_text(tmp_path, content)
    assert {("station", "SiteName", None), ("gust", "Peak Wind Speed", "kt")} <= set(roles(record))
    assert record.layout.unread == ["Temp"]
