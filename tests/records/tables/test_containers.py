"""However a table is saved, it gives one result or a plain error."""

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
