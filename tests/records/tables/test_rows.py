"""Rows are dated, passed over with a note, or refused."""

import re

import pandas as pd
import pytest

from support import daily_gusts, read_text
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
def test_a_bad_row_is_skipped_aloud_and_many_are_refused(tmp_path, rows, message):
    (record,) = read_text(tmp_path, "date,gust_ms\n2001-01-01,20\n" + rows + "2001-03-01,20\n")
    assert 3 not in record.data["line"][record.data["gust_ms"] > 0]
    (note,) = [note.text for note in record.notes if note.kind == "warning"]
    assert re.search(f"{message}.*may hold a year's maximum", note)
    with pytest.raises(InputError, match=f"{message}.* rows are bad, too many to skip"):
        read_text(tmp_path, "date,gust_ms\n2001-01-01,20\n" + rows * 3 + "2001-03-01,20\n")


def spoilt(table, cells):
    table = table.astype(str)
    for (row, column), text in cells.items():
        table.loc[row, column] = text
    return table


def test_only_what_may_hold_a_maximum_is_a_warning(tmp_path):
    table = daily_gusts(2)
    largest, smallest = table.gust_ms.idxmax(), table.gust_ms.idxmin()
    cells = {(largest, "date"): "2001-13-01", (smallest, "date"): "2OO1", (5, "direction"): "x", (6, "gust_ms"): "1O"}
    (record,) = read_text(tmp_path, spoilt(table, cells))
    kinds = {int(line): note.kind for note in record.notes for line in re.findall(r", line (\d+):", note.text)}
    assert kinds == {largest + 2: "warning", smallest + 2: "info", 7: "info", 8: "warning"}
    assert record.data["gust_ms"][record.data["line"] == 7] == table.gust_ms[5]


def test_up_to_a_twentieth_of_the_rows_may_be_bad_and_all_are_listed(tmp_path):
    table = daily_gusts(3).head(1000)
    (record,) = read_text(tmp_path, spoilt(table, {(row, "gust_ms"): "x" for row in range(100, 150)}))
    assert "may hold a year's maximum: 112-151." in " ".join(note.text for note in record.notes)
    with pytest.raises(InputError, match=r"line 102: .*51 of 1000 rows are bad"):
        read_text(tmp_path, spoilt(table, {(row, "gust_ms"): "x" for row in range(100, 151)}))


def test_a_bad_cell_is_its_own_stations_concern(tmp_path):
    text = "year,Uno (m/s),Dos (m/s)\n2000,20,21\n2001,x,25\n2002,23,22\n2003,24,21\n"
    warned = [any(note.kind == "warning" for note in record.notes) for record in read_text(tmp_path, text)]
    assert warned == [True, False]


def test_one_misprint_does_not_turn_days_into_months(tmp_path):
    table = daily_gusts(1)
    table = spoilt(table.assign(date=table.date.dt.strftime("%m/%d/%Y")), {(40, "date"): "22/10/2000"})
    (record,) = read_text(tmp_path, table)
    assert (len(record.data["time"]), str(record.data["time"][1])[:10]) == (365, "2000-01-02")


@pytest.mark.parametrize("cell", ["152*", "152 (1)", "152¹", "152†", ">152"])
def test_a_marked_number_keeps_its_value(tmp_path, cell):
    (record,) = read_text(tmp_path, f"year,gust_kmh\n2000,90\n2001,{cell}\n2002,100\n")
    assert record.data["gust_ms"] * 3.6 == pytest.approx([90, 152, 100])


def test_totals_stray_bytes_and_thousands_marks(tmp_path):
    content = (
        "Racha;Estación;year\n25,5;Mérida;2000\n9.999;MERIDA;2001\n".encode()
        + "30,125;Mérida;2002\n27,8;;Promedio\n".encode("cp1252")
    )
    (record,) = read_text(tmp_path, content, units="m/s")
    assert (record.station.id, record.data["gust_ms"].tolist()) == ("Mérida", [25.5, 9999, 30.125])
    assert "line 5: a row of text or totals" in record.notes[0].text
