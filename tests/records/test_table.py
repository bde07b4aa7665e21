import datetime as dt
import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from support import analyse, daily_gusts, maxima_csv, read_text
from windclimate import InputError
from windclimate.common import text_file as text

TIMES = [dt.datetime(2019, 12, 30) + dt.timedelta(hours=6 * step) for step in range(70)]
GUSTS = np.random.default_rng(0).uniform(3, 30, len(TIMES)).round(1)
GUSTS[[5, 40]] = np.nan
SPANISH = "ene feb mar abr may jun jul ago sep oct nov dic".split()
STAMPS = [
    lambda t: f"{t:%Y-%m-%d %H:%M:%S}",
    lambda t: f"{t:%Y-%m-%dT%H:%M}-06:00",
    lambda t: f"{t:%d/%m/%Y %H:%M}",
    lambda t: f"{t.month}/{t.day}/{t:%y %I:%M %p}",
    lambda t: f"{t:%d.%m.%Y} {t.hour}:00",
    lambda t: f"{t:%Y%m%d%H%M}",
    lambda t: f"{t.day}-{SPANISH[t.month - 1]}-{t:%Y %H:%M}",
    lambda t: f"{t:%d %B %Y %H:%M}",
    lambda t: f"{(t - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1):.6f}",
    lambda t: f"{t:%d/%m/%Y %H:%M}" if t.hour else f"{t - dt.timedelta(days=1):%d/%m/%Y} 24:00",
]
HEADERS = [
    ("time", "gust_ms"),
    (" FECHA ", "Ráfaga (m/s)"),
    ("Fecha y hora", "RACHA  MÁXIMA [M/S]"),
    ("Date", "WindGust m/s"),
]


def series_of(records):
    (record,) = records
    return pd.Series(record.data["gust_ms"], record.data["time"]).sort_index()


@settings(derandomize=True, max_examples=250, deadline=None, database=None)
@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|."]),
    stamp=st.sampled_from(STAMPS),
    header=st.sampled_from(HEADERS),
    missing=st.sampled_from(["", "s/d", "S/D", "NA", "-", "sin dato", "#N/A"]),
    title=st.sampled_from([[], ["Viento máximo, estación 12"], ["Año: 2020", "", "Latitud:{0}19"], ["# note"]]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    extras=st.sets(st.sampled_from(["trailing", "blank", "shuffle", "quotes", "gzip", "footer", "spaces"])),
)
def test_every_way_of_saving_gives_one_result(
    tmp_path_factory, encoding, marks, stamp, header, missing, title, newline, extras
):
    delimiter, decimal = marks
    rows = [
        (stamp(t), missing if np.isnan(g) else f"{g:.1f}".replace(".", decimal))
        for t, g in zip(TIMES, GUSTS, strict=True)
    ]
    if "shuffle" in extras:
        np.random.default_rng(1).shuffle(rows)
    cell = '"{}"' if "quotes" in extras else "{}"
    between = delimiter + " " * ("spaces" in extras)
    lines = [between.join(map(cell.format, row)) + delimiter * ("trailing" in extras) for row in [header, *rows]]
    if "blank" in extras:
        lines[1:1], lines[30:30] = [""], [delimiter, ""]
    lines = [line.format(delimiter) for line in title] + lines + ["Fuente: inventada"] * ("footer" in extras)
    content = (newline.join(lines) + newline).encode(encoding)
    found = series_of(
        read_text(tmp_path_factory.getbasetemp(), gzip.compress(content) if "gzip" in extras else content)
    )
    assert found.index.tolist() == TIMES
    np.testing.assert_array_equal(found, GUSTS)


def workbook(*sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for at, row in enumerate(rows):
                sheet.write_row(at + 2, 1, row)
    return content.getvalue()


def test_workbooks_and_parquet(tmp_path):
    rows = [
        ["Estación de prueba"],
        ["Fecha", "Racha (m/s)"],
        *([t, "s/d" if np.isnan(g) else g] for t, g in zip(TIMES, GUSTS, strict=True)),
    ]
    parquet = pd.DataFrame({"time": TIMES, "gust_ms": GUSTS.astype("float32")}).to_parquet()
    for content in (workbook([["Portada"]], rows), parquet, gzip.compress(parquet)):
        found = series_of(read_text(tmp_path, content))
        assert found.index.tolist() == TIMES
        np.testing.assert_array_equal(found, GUSTS)
    assert read_text(tmp_path, workbook(rows))[0].data["line"][0] == 5
    with pytest.raises(InputError, match='sheet = "Sheet1"'):
        read_text(tmp_path, workbook(rows, rows))


@pytest.mark.parametrize(
    "content",
    [
        "station,year,gust\na,2000,10\nb,2000,20\na,2001,11\nb,2001,21\na,2002,12\nb,2002,22\n",
        "Año, a, b\n2000,10,20\n2001,11,21\n2002,12,22\n",
        ",a (m/s),b (m/s)\n2000.0,10,20\n2001.0,11,21\n2002.0,12,22\n",
        "Estación;2000;2001;2002\na;10;11;12\nb;20;21;22\n",
        "id fecha vmax\na 2000-03-01 10\na 2001-07-01 11\na 2002-05-01 12\nb 2000-03-01 20\nb 2001-07-01 21\nb 2002-05-01 22\n",
    ],
)
def test_long_and_wide_tables_of_maxima(tmp_path, content):
    records = read_text(tmp_path, content, units="m/s")
    assert {r.station.id: (r.kind, r.data["gust_ms"].tolist()) for r in records} == {
        "a": ("annual", [10, 11, 12]),
        "b": ("annual", [20, 21, 22]),
    }


def test_months_as_columns_or_as_names_are_not_stations(tmp_path):
    wide = "Año," + ",".join(SPANISH) + ",Anual\n2000," + ",".join(map(str, range(11, 23))) + ",22\n"
    long = "año,mes,racha\n" + "".join(f"2000,{name.upper()},{11 + at}\n" for at, name in enumerate(SPANISH))
    for content in (wide, long):
        found = series_of(read_text(tmp_path, content, units="m/s"))
        assert (found.index.month.tolist(), found.tolist()) == (list(range(1, 13)), list(range(11, 23)))


@pytest.mark.parametrize("content", ["25.5\n30\n", "velocidad\n25,5\n30\n", "1990\t25.5\n1991\t30\n"])
def test_bare_columns(tmp_path, content):
    assert read_text(tmp_path, content, units="m/s")[0].data["gust_ms"].tolist() == [25.5, 30]


def test_summer_time_is_put_on_standard_time(tmp_path):
    found = series_of(read_text(tmp_path, "time,gust_ms\n2020-01-01 12:00-06:00,5\n2020-07-01 12:00-05:00,6\n"))
    assert found.index.hour.tolist() == [12, 11]


@pytest.mark.parametrize(
    ("content", "message", "key"),
    [
        ("date,gust_ms\n01/02/2020,5\n02/02/2020,6\n", "line 2: .*day or the month.*date_order", {"date_order": "dmy"}),
        ("year,gust\n2000,5\n", "line 1: .*does not state its units.*units =", {"units": "kt"}),
        ("year;gust_ms\n2000;25\n2001;9,999\n", "line 3: .*thousands comma.*decimal", {"decimal": "."}),
        ("year,gust_ms\n2000,25\n2001,roto\n", r'line 3: .*missing = \["roto"\]', {"missing": ["roto"]}),
        ("year,gust_ms,gust_kt\n2000,25,50\n", "several columns.*columns =", {"columns": {"gust": "gust_kt"}}),
        ("date,temp,ff\n2000-01-01,25,50\n", "no column is recognised", {"columns": {"gust": "FF"}, "units": "kt"}),
    ],
)
def test_an_ambiguity_names_the_key_that_settles_it(tmp_path, content, message, key):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, content)
    assert len(read_text(tmp_path, content, **key)) == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2001-01-02,25,5\n", "line 3: the row has 3 cells"),
        ("2001-02-30,25\n", "line 3: '2001-02-30' .*not a date"),
        (",25\n", "line 3: .*does not give a real date"),
        ("2001-01-02 25:00,25\n", "line 3: .*not a time of day"),
        ('2001-01-02,"25\n2001-01-03,26\n2001-01-04,27\n', "line 3: .*quote"),
    ],
)
def test_a_bad_row_is_never_skipped(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "date,gust_ms\n2001-01-01,20\n" + rows + "2001-03-01,20\n")


def test_line_numbers_hold_across_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 257)
    table = daily_gusts(1)
    (record,) = read_text(tmp_path, table.to_csv(index=False, lineterminator="\r\n").encode("utf-16"))
    assert record.data["line"].tolist() == list(range(2, len(table) + 2))
    assert record.data["gust_ms"].tolist() == table.gust_ms.tolist()


def test_oversized_files_are_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="line 2: the line is longer"):
        read_text(tmp_path, gzip.compress(b"year,gust_ms\n" + b"1" * (30 << 20), 1))
    far = io.BytesIO()
    with xlsxwriter.Workbook(far) as book:
        book.add_worksheet().write(1_000_000, 16_000, 1)
    assert zipfile.is_zipfile(far)
    with pytest.raises(InputError, match="spans more than the limit"):
        read_text(tmp_path, far.getvalue())
    monkeypatch.setattr(text, "MAX_UNPACKED_BYTES", 10 << 20)
    with pytest.raises(InputError, match="more than the limit of 10 MiB"):
        read_text(tmp_path, gzip.compress(b"date,gust_ms\n" + b"2000-01-01,20\n" * (2 << 20), 1))


SEEDS = [
    maxima_csv(12).encode(),
    daily_gusts(1).head(30).to_csv(index=False).encode(),
    b'"TOA5","x"\n"TIMESTAMP","WS_Max","WS_Avg"\n"TS","m/s","m/s"\n"","Max","Avg"\n"13/01/2020 01:00",5,3\n"13/01/2020 02:00",6,3\n',
    b"# STN,YYYYMMDD,DDVEC,FHX,FXX\n1,20000101,10,50,90\n1,20000102,10,50,90\n",
    (
        b"0000123456999992020030114524+19500-099100FM-15+224099999V0202801N01291"
        + b"9" * 35
        + b"ADDOC102011REM 011452Z 28025G39KT PK WND 29047/1439\n"
    )
    * 2,
    b'STATION,DATE,WND,OC1,OE1,REM\n1,2020-03-01T14:52:00,"280,1,N,0129,1","0201,1","1,24,03085,260,0930,5",PK WND 29047/1439\n',
    b"station,valid,sknt,gust,peak_wind_gust,peak_wind_time\nA,2020-03-01 14:52,20,30,40,2020-03-01 14:40\n",
    b"STATION,DATE,MXSPD,GUST,FRSHTT\n1,2020-03-01,20,30,000010\n",
    b"Station_ID|Year|Month|Day|Hour|Minute|wind_speed|wind_speed_Quality_Code\nA|2020|03|01|14|52|12.9|5\n",
    b"Estacion:,X\nfecha,RapViento,RapRafaga\n15/04/2023 10:20,18,36\n",
    gzip.compress(maxima_csv(12).encode(), mtime=0),
    daily_gusts(1).head(5).to_parquet(),
    workbook([["year", "gust_ms"], [2000, 20], [2001, 21], [2002, 22]]),
]
SCRAPS = st.binary(max_size=3) | st.sampled_from(
    [b"", b",", b"\n", b'"', b"-", b"9999999999", b"1e999", b"inf", b";", b" ", b":", b"0", b"\xc3\xb1"]
)


@settings(derandomize=True, max_examples=600, deadline=None, database=None)
@given(
    seed=st.sampled_from(SEEDS) | st.binary(max_size=60),
    edits=st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), SCRAPS), max_size=4),
)
def test_no_bytes_give_a_traceback(tmp_path_factory, seed, edits):
    for place, length, scrap in edits:
        at = int(place * len(seed))
        seed = seed[:at] + scrap + seed[at + length :]
    try:
        tables = analyse(
            tmp_path_factory.getbasetemp() / "bytes",
            '[[source]]\nid = "s"\nfiles = ["odd"]\nunits = "m/s"\n',
            {"odd": seed},
        )
    except InputError as error:
        assert "odd" in str(error)
    else:
        assert len(tables.table("stations")) or "holds no wind" in tables.table("notes").text.item()


def test_totals_stray_bytes_and_thousands_marks(tmp_path):
    content = (
        "Racha;Estación;year\n25,5;Mérida;2000\n9.999;MERIDA;2001\n".encode()
        + "30,125;Mérida;2002\n27,8;;Promedio\n".encode("cp1252")
    )
    (record,) = read_text(tmp_path, content, units="m/s")
    assert (record.station.id, record.data["gust_ms"].tolist()) == ("Mérida", [25.5, 9999, 30.125])
    assert "line 5: a row of text or totals" in record.notes[0].text
