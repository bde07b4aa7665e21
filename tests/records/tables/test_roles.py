"""Which column holds what, in long, wide and bare tables."""

import pandas as pd
import pytest

from support import read_text
from windclimate import InputError

SPANISH = "ene feb mar abr may jun jul ago sep oct nov dic".split()


def series_of(records):
    (record,) = records
    return pd.Series(record.data["gust_ms"], record.data["time"]).sort_index()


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
