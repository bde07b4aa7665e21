"""Rows are dated, passed over with a note, or refused."""

import pandas as pd
import pytest

from support import read_text
from windclimate import InputError


def series_of(records):
    (record,) = records
    return pd.Series(record.data["gust_ms"], record.data["time"]).sort_index()


def test_summer_time_is_put_on_standard_time(tmp_path):
    found = series_of(read_text(tmp_path, "time,gust_ms\n2020-01-01 12:00-06:00,5\n2020-07-01 12:00-05:00,6\n"))
    assert found.index.hour.tolist() == [12, 11]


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


def test_totals_stray_bytes_and_thousands_marks(tmp_path):
    content = (
        "Racha;Estación;year\n25,5;Mérida;2000\n9.999;MERIDA;2001\n".encode()
        + "30,125;Mérida;2002\n27,8;;Promedio\n".encode("cp1252")
    )
    (record,) = read_text(tmp_path, content, units="m/s")
    assert (record.station.id, record.data["gust_ms"].tolist()) == ("Mérida", [25.5, 9999, 30.125])
    assert "line 5: a row of text or totals" in record.notes[0].text
