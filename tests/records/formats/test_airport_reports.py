"""Made-up airport reports, as ISD, the IEM and GHCNh give them."""

import gzip

import numpy as np
import pandas as pd
import pytest

from support import read_text
from windclimate import InputError
from windclimate.records.record import GOOD, SUSPECT, WRONG

KT = 1852 / 3600
METAR = "METAR KXXX 011452Z 28025G39KT 3SM +TSRA BKN020 15/10 A2990 RMK AO2 PK WND 29047/1439 SLP120"


def frame(record):
    return pd.DataFrame(record.data)


def isd_line(stamp="202003011452", wind="2801N01291", groups="", remark="", place="+19500-099100"):
    rest = f"ADD{groups}" + (f"REMMET{len(remark):03}{remark}" if remark else "")
    return (
        f"{len(rest):04}12345699999{stamp}4{place}FM-15+224099999V020{wind}220001CN0160931N9+01501+01001101201{rest}\n"
    )


def isd_csv(wind="280,1,N,0129,1", gust="0201,1", peak="", remark=METAR):
    return (
        '"STATION","DATE","LATITUDE","LONGITUDE","ELEVATION","NAME","WND","OC1","OE1","REM"\n'
        f'"12345699999","2020-03-01T14:52:00","19.5","-99.1","2240.0","MADE UP, MX","{wind}","{gust}","{peak}","{remark}"\n'
    )


@pytest.mark.parametrize(
    "content",
    [
        isd_line(groups="OC102011", remark=METAR),
        gzip.compress(isd_line(groups="OC102011", remark=METAR).encode()),
        isd_csv(),
        f"#DEBUG: x\nstation\tvalid\tlon\tlat\tdrct\tsknt\tgust\tmetar\n12345699999\t2020-03-01 14:52\t-99.1\t19.5\t280\t25\t39\t{METAR}\n",
        "Station_ID|Year|Month|Day|Hour|Minute|Latitude|Longitude|wind_speed|wind_speed_Quality_Code|wind_gust|remarks\n"
        f"12345699999|2020|03|01|14|52|19.5|-99.1|12.9|5|20.1|{METAR}\n",
        "STATION|DATE|LATITUDE|LONGITUDE|wind_gust|wind_speed|wind_speed_Quality_Code|REM\n"
        f"12345699999|2020-03-01T14:52:00|19.5|-99.1||12.9|5|{METAR}\n",
    ],
    ids=["isd", "isd-gzip", "isd-csv", "iem", "ghcnh", "ghcnh-1.1"],
)
def test_the_peak_wind_remark_counts_at_its_own_time(tmp_path, content):
    (record,) = read_text(tmp_path, content)
    assert (record.station.id, record.station.latitude, record.station.longitude) == ("12345699999", 19.5, -99.1)
    rows = frame(record)
    assert rows.gust_ms.tolist() == pytest.approx([39 * KT, 47 * KT], abs=0.05)
    assert rows.time.dt.strftime("%H:%M").tolist() == ["14:52", "14:39"]
    assert rows.direction_deg[1] == 290
    assert rows.thunder.tolist() == [1, 1]
    assert rows.mean_ms[0] == pytest.approx(12.9, abs=0.05)


@pytest.mark.parametrize(
    ("remark", "stamp", "gusts", "times"),
    [
        ("METAR KXXX 010005Z 28010KT RMK PK WND 280105/2358", "202001010005", [105], ["2019-12-31 23:58"]),
        ("METAR KXXX 011452Z 28010KT RMK PK WND 28045/15", "202003011452", [45], ["2020-03-01 14:15"]),
        ("METAR MMXX 011452Z 28010KT TEMPO 28030G60KT TSRA", "202003011452", [], []),
        ("METAR ENXX 011452Z 28010KT RMK WIND 2200FT 12040G70KT", "202003011452", [], []),
        ("METAR UUXX 011452Z AUTO 28010G20MPS", "202003011452", [20 / KT], ["2020-03-01 14:52"]),
    ],
)
def test_only_observed_surface_gusts_are_taken_from_the_text(tmp_path, remark, stamp, gusts, times):
    rows = frame(read_text(tmp_path, isd_line(stamp, remark=remark))[0])
    assert (rows.gust_ms.dropna() / KT).tolist() == pytest.approx(gusts)
    assert rows.time[rows.gust_ms.notna()].dt.strftime("%Y-%m-%d %H:%M").tolist() == times
    assert not rows.thunder.any()


def test_every_isd_gust_group(tmp_path):
    groups = "OA140102511OA220101001OC102017OD149902312310OD259901501310OE11240308526009301OE22240200026099991"
    rows = frame(read_text(tmp_path, isd_line(groups=groups, remark="OC109991"))[0])
    assert rows.gust_ms.tolist() == pytest.approx([20.1, 25.1, 23.1, 30.85])
    assert rows.gust_code.tolist() == [WRONG, GOOD, SUSPECT, GOOD]
    assert rows.direction_deg[2:].tolist() == [310, 260]
    assert rows.time[3] == pd.Timestamp("2020-03-01 09:30")


def test_isd_calms_gaps_hourly_means_and_unknown_places(tmp_path):
    winds = ("9999C99999", "9999999999", "3601N00501", "1801R00801")
    records = read_text(tmp_path, "".join(isd_line(wind=wind, place="+00000+000000") for wind in winds))
    assert records[0].station.latitude is None
    np.testing.assert_array_equal(records[0].data["mean_ms"], [0, np.nan, 5])
    np.testing.assert_array_equal(records[0].data["direction_deg"], [np.nan, np.nan, 360])
    assert (records[1].mean_s, records[1].data["mean_ms"].item()) == (3600, 8)


def test_a_cut_last_line_is_reported(tmp_path):
    (record,) = read_text(tmp_path, isd_line() + isd_line()[:68])
    assert "line 2: the last row is cut short" in record.notes[0].text


@pytest.mark.parametrize(
    "bad",
    [
        isd_line()[:68] + " 011452Z 28025G99KT\n",
        isd_line("202013011452", groups="OC109001"),
        isd_line(wind="2801N01x91"),
        isd_line().replace("FM-15", "FM-5"),
    ],
    ids=["short", "month 13", "letter in the speed", "shifted"],
)
def test_a_bad_line_is_skipped_and_reported_and_many_refuse_the_file(tmp_path, bad):
    for before in (0, 2):
        (record,) = read_text(tmp_path, isd_line() * before + bad + isd_line() * (4 - before))
        assert len(record.data["line"]) == 4
        assert np.isnan(record.data["gust_ms"]).all()
        assert [(note.kind, f"line {before + 1}:" in note.text) for note in record.notes] == [("warning", True)]
    with pytest.raises(InputError, match=r"line 2.*too many"):
        read_text(tmp_path, (isd_line() + bad) * 4)


def test_a_correction_of_a_fixed_width_file_is_refused(tmp_path):
    correction = {"line": 1, "column": "WND", "was": "1", "value": "2", "reason": "typo"}
    with pytest.raises(InputError, match=r"station\.review"):
        read_text(tmp_path, isd_line(), correction=[correction])


def test_isd_lite(tmp_path):
    lines = "2018 01 01 00  -139  -206 10370   310    51     2 -9999 -9999\n2018 01 01 01  -150  -211 10374     0 -9999     2     0 -9999\n"
    np.testing.assert_array_equal(read_text(tmp_path, lines)[0].data["mean_ms"], [5.1, np.nan])
