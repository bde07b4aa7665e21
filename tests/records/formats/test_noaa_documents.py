"""Made-up reports whose right readings follow from NOAA's documents: ISD's, and GHCNh's of version 1.1."""

import math

import numpy as np
import pandas as pd
import pytest

from support import DATA, ROOT, analyse, needs_data, notes_of, read, read_text
from windclimate.catalog.model import Source, Station
from windclimate.records.record import AT_LEAST, GOOD, SUSPECT, WRONG, Record, observations
from windclimate.records.series import Origin
from windclimate.stations.standardise.measured import measured_roughness_m

CASES = ROOT / "tests" / "cases" / "formats"
KT = 1852 / 3600
# Durst's curve: 1.52 at 3 s, 1.43 at 10 s, 1.19 at 100 s and 1.065 at 10 min, linear in ln(t) between.
FROM_5_S = 1.52 / (1.52 - 0.09 * math.log(5 / 3) / math.log(10 / 3))
FROM_2_MIN = 1.52 / (1.19 - 0.125 * math.log(1.2) / math.log(6))
GHCNH = (
    "STATION|DATE|wind_speed|wind_speed_Measurement_Code|wind_speed_Quality_Code|wind_gust|wind_gust_Quality_Code|REM\n"
)


def rows_of(records):
    return pd.concat(pd.DataFrame(record.data) for record in records).sort_values("line", kind="stable")


def tables_of(folder, content, settings=""):
    return analyse(folder, f'[[source]]\nid = "s"\nfiles = ["a.txt"]\n{settings}\n', {"a.txt": content})


def case(name):
    return (CASES / name).read_text()


def ghcnh(*reports):
    """Each is a mean, a gust, the gust's mark and a text. They are an hour apart."""
    lines = [
        f"X|2020-01-01T{hour:02}:00:00|{mean}|N|1|{gust}|{mark}|{text}\n"
        for hour, (mean, gust, mark, text) in enumerate(reports)
    ]
    return GHCNH + "".join(lines)


def test_the_climate_reference_networks_gusts_are_10_s_at_a_low_mast(tmp_path):
    tables = tables_of(tmp_path, case("isd-low-mast/reference-network.isd"))
    year = tables.table("annual_maxima").iloc[0]
    assert year.averaging_factor == pytest.approx(1.52 / 1.43)
    assert year.observed_ms / year.gust_ms == pytest.approx(0.71, abs=0.01)
    assert "height is not stated" not in notes_of(tables)


def test_the_catalog_overrules_the_format_and_is_told_so(tmp_path):
    tables = tables_of(tmp_path, case("isd-low-mast/reference-network.isd"), "height_m = 10\ngust_s = 3")
    year = tables.table("annual_maxima").iloc[0]
    assert year.gust_ms == year.observed_ms
    assert "height_m = 1.5, but the catalog's 10" in notes_of(tables, "warning")
    assert "gust_s = 10, but the catalog's 3" in notes_of(tables, "warning")


def test_one_file_may_hold_two_masts(tmp_path):
    low = case("isd-low-mast/reference-network.isd").splitlines(keepends=True)[0]
    high = low.replace("CRN05", "FM-15").partition("OB1")[0].replace("R0007", "N0050") + "OC101001\n"
    records = read_text(tmp_path, low + high)
    assert [(record.height_m, record.gust_s, record.mean_s) for record in records] == [(None,) * 3, (1.5, 10, 3600)]
    assert "conflicting" not in " ".join(tables_of(tmp_path, low + high).table("quality_flags").rule)


def test_knmi_is_already_reduced_to_10_m(tmp_path):
    daily = "# STN,YYYYMMDD,FHX,FXX\n999,19991231,90,250\n"
    assert "height is not stated" not in notes_of(tables_of(tmp_path, daily))
    assert "height_m = 10, but the catalog's 20" in notes_of(tables_of(tmp_path, daily, "height_m = 20"), "warning")


def test_a_ghcnh_mark_means_what_its_source_says():
    records = read(CASES / "ghcnh-codes/codes.psv")
    rows = rows_of(records)
    assert rows.gust_code.tolist() == rows.mean_code.tolist() == [WRONG, SUSPECT, GOOD, GOOD, GOOD, SUSPECT]
    assert {record.height_m: record.data["line"].tolist() for record in records}[1.5] == [3]


@pytest.mark.parametrize(
    ("code", "mean_s"), [("H", 300), ("R", 3600), ("R-60min-avg-spd", 3600), ("T-180min-a", 10_800), ("N-Normal", None)]
)
def test_ghcnh_averaging_times(tmp_path, code, mean_s):
    (record,) = read_text(tmp_path, case("ghcnh-averaging/hourly-means.psv").replace("|R|", f"|{code}|"))
    assert record.mean_s == mean_s


def test_a_direction_marked_wrong_is_unknown(tmp_path):
    line = case("peak-times/isd-oe.txt").splitlines(keepends=True)[0]
    assert np.isnan(read_text(tmp_path, line.replace("2705N", "2707N"))[0].data["direction_deg"][0])


def test_a_rejected_gust_does_not_come_back_from_the_remark(tmp_path):
    tables = tables_of(tmp_path, case("erroneous-gust/report.psv"))
    assert tables.table("quality_flags").query("rule == 'provider-flag'").action.tolist() == ["rejected"] * 2
    assert not (tables.table("annual_maxima").observed_ms > 10).any()


def test_a_repeated_remark_keeps_the_mark_and_a_lower_one_is_sound(tmp_path):
    content = ghcnh(
        (5, 56.6, 7, "KXXX 010000Z 27010G110KT RMK PK WND 270110/2355"),
        (5, "", "", "KXXX 010100Z 27010KT RMK PK WND 270110/2355"),
        (5, 56.6, 7, "KXXX 010200Z 27010G30KT RMK PK WND 27045/0155"),
    )
    gusts = rows_of(read_text(tmp_path, content)).dropna(subset="gust_ms")
    assert (gusts.query(f"gust_code != {WRONG}").gust_ms / KT).tolist() == pytest.approx([45])


def test_a_synoptic_gust_is_read_from_the_text():
    assert rows_of(read(CASES / "synop-gust/synop.psv")).gust_ms.max() == pytest.approx(45 * KT)


@pytest.mark.parametrize(
    ("mean_ms", "text", "gusts_ms"),
    [
        pytest.param(13, "76680 26/// /1213 333 91020 91125=", [20, 25], id="m/s"),
        pytest.param(6.7, "SYN05076680 26/// /1213 333 90710 91130 90760 91140", [30 * KT, 40 * KT], id="two periods"),
        pytest.param(6.7, "76680 26/// /1213 333 91199 00120 555 11023=", [120 * KT], id="over 99"),
        pytest.param(6.7, "76680 26/// /1213 91052 333 10234 555 91012=", [], id="times in other sections"),
        pytest.param(6.7, "76680 26/// /1213 333 911//=", [], id="not measured"),
    ],
)
def test_synoptic_groups(tmp_path, mean_ms, text, gusts_ms):
    rows = rows_of(read_text(tmp_path, ghcnh((mean_ms, "", "", text))))
    assert rows.gust_ms.dropna().tolist() == pytest.approx(gusts_ms)
    assert (rows.gust_code == GOOD).all()


def test_the_unit_of_a_synoptic_gust_is_that_of_the_reports_around_it_and_is_never_guessed(tmp_path):
    in_knots = (5.1, "", "", "76680 26/// /1210 10234=")
    calm = (0, "", "", "76680 26/// /0000 333 91150=")
    odd_mean = (10, "", "", "76680 26/// /1210 333 91140=")
    rows = rows_of(read_text(tmp_path, ghcnh(in_knots, calm, odd_mean, in_knots)))
    assert (rows.gust_ms.dropna() / KT).tolist() == pytest.approx([50, 40])
    (record,) = read_text(tmp_path, ghcnh(calm))
    assert np.isnan(record.data["gust_ms"]).all()
    assert "knots or m/s" in record.notes[0].text


@needs_data
def test_synoptic_gusts_are_those_that_noaa_decodes(tmp_path):
    reports = pd.read_csv(DATA / "isd/global-hourly/72219013874.csv.gz", dtype=str).query("REPORT_TYPE == 'FM-12'")
    decoded_ms = reports.OD1.dropna().str.split(",").str[2].astype(float) / 10
    text_only = reports.loc[:, ["STATION", "DATE", "WND", "REM"]].to_csv(index=False)
    gusts_ms = rows_of(read_text(tmp_path, text_only)).gust_ms.dropna()
    assert len(gusts_ms) > 100
    assert gusts_ms.tolist() == pytest.approx(decoded_ms.tolist(), abs=0.06)


def test_over_99_knots_is_a_lower_bound_that_is_kept_and_warned_of(tmp_path):
    tables = tables_of(tmp_path, case("over-99-knots/p99.csv"))
    assert tables.table("quality_flags")[["rule", "action"]].to_numpy().tolist() == [["lower-bound", "flagged"]]
    assert tables.table("annual_maxima").observed_ms.item() == pytest.approx(99 * KT)
    assert "The maximum of 2023, 50.9 m/s (a.txt, line 2), is only a lower bound" in notes_of(tables, "warning")


def test_a_bound_neither_denies_a_higher_gust_nor_is_warned_of_below_it(tmp_path):
    tables = tables_of(
        tmp_path, ghcnh((45, "", "", "MMAA 010000Z 12088GP99KT"), (45, 72, 1, "MMAA 010100Z 12088GP99KT"))
    )
    assert tables.table("annual_maxima").observed_ms.item() == 72
    assert "only a lower bound" not in notes_of(tables)


@pytest.mark.parametrize(
    ("wind", "mean_ms"), [("120P99KT", 99 * KT), ("AUTO 120P99GP99KT", 99 * KT), ("120P49MPS", 49)]
)
def test_a_mean_may_be_a_lower_bound(tmp_path, wind, mean_ms):
    rows = rows_of(read_text(tmp_path, ghcnh(("", "", "", f"MMAA 010000Z {wind} 0SM"))))
    assert (rows.mean_ms.item(), rows.mean_code.item()) == (pytest.approx(mean_ms), AT_LEAST)


@pytest.mark.parametrize(
    ("name", "speed_ms", "time"), [("iem-local.csv", 28, "2021-01-01 09:30"), ("isd-oe.txt", 13.3, "2025-01-01 06:46")]
)
def test_both_accounts_of_a_peak_fall_at_one_time(name, speed_ms, time):
    peaks = rows_of(read(CASES / "peak-times" / name)).query(f"gust_ms > {speed_ms}")
    assert peaks.time.tolist() == [pd.Timestamp(time)] * 2


@pytest.mark.parametrize(
    ("year", "text", "settings", "factor"),
    [
        (2003, "KXXX 011452Z 27020G35KT RMK AO2", "", FROM_5_S),
        (2012, "KXXX 011452Z 27020G35KT RMK AO2", "", 1),
        (2003, "MMXX 011452Z 27020G35KT RMK AO2", "", 1),
        (2003, "KXXX 011452Z 27020G35KT RMK AO2", "gust_s = 3", 1),
        (2012, "PHXX 011452Z 27020KT RMK AO2", "", FROM_2_MIN),
        (2012, "KXXX 011452Z 27020KT RMK AO2", "mean_s = 600", 1.52 / 1.065),
    ],
)
def test_us_automatic_stations_have_2_min_means_and_had_5_s_gusts(tmp_path, year, text, settings, factor):
    reports = "".join(f"X,{year}-03-01 {hour}:52,20,{text.replace('14', str(hour))}\n" for hour in (14, 15))
    tables = tables_of(tmp_path, "station,valid,sknt,metar\n" + reports, settings)
    assert tables.table("annual_maxima").averaging_factor.item() == pytest.approx(factor)
    assert "the catalog's" not in notes_of(tables, "warning")


def test_roughness_from_gusts_takes_the_height_that_the_file_states():
    """Durst's own gust factor is that of an intensity 1 / ln(10 / 0.03), so z0 is 0.003 of any height."""
    hours = np.arange(2400)
    mean_ms = 10 + np.sin(hours)
    time = np.datetime64("2020-01-01T00") + hours
    data = observations(time, hours, gust_ms=1.52 * mean_ms, mean_ms=mean_ms, direction_deg=hours * 7.0 % 360)
    station = Station(id="a", roughness_from="gusts")
    origin = Origin(Record(station, "series", data, height_m=40), "a.csv", Source(id="s", files=["a.csv"]))
    assert measured_roughness_m(station, [origin], {}) == pytest.approx(0.12)
