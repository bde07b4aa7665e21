"""Titles, sheets' names and the headings of wide tables, as people write them."""

import numpy as np
import pandas as pd
import pytest

from layouts import weather, workbook
from support import read_text
from windclimate import InputError

MONTHLY = weather(np.random.default_rng(2), "month").round({"gust": 1, "mean": 1, "direction": 0, "rain": 1})
BY_YEAR = dict(list(MONTHLY.groupby(MONTHLY.date.dt.year)))
MAXIMA = {year: rows.gust.max() for year, rows in BY_YEAR.items()}
SPANISH = "ENE FEB MAR ABR MAY JUN JUL AGO SEP OCT NOV DIC".split()
GUSTS = "Racha máxima (m/s)"


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def grid(title=GUSTS, months=SPANISH, quantity="gust"):
    return lines([title], ["AÑO", *months], *([year, *rows[quantity]] for year, rows in BY_YEAR.items()))


def annual(*names, factors=(1,), title=None):
    rows = ([year, *(round(gust * factor, 1) for factor in factors)] for year, gust in MAXIMA.items())
    return lines(*([[title]] if title else []), ["Año", *names], *rows)


def maxima_of(records, column="gust_ms"):
    rows = pd.concat(pd.Series(record.data[column], record.data["time"]) for record in records)
    return rows.groupby(rows.index.year).max().to_dict()


@pytest.mark.parametrize(
    ("name", "per_ms"),
    [
        ("Max 10m gust (m/s)", 1),
        ("Vmax 10 m (m/s)", 1),
        ("Gust 0.1 s (m/s)", 1),
        ("Intensidad de ráfaga (m/s)", 1),
        ("Racha promedio de 3 s (m/s)", 1),
        ("m/s", 1),
        ("Gust (m/s x10)", 10),
        ("Gust (0.1 m/s)", 10),
        ("Gust (1/10 m/s)", 10),
        ("Racha (décimas de m/s)", 10),
    ],
)
def test_only_a_scale_makes_tenths(tmp_path, name, per_ms):
    assert maxima_of(read_text(tmp_path, annual(name, factors=[per_ms]))) == pytest.approx(MAXIMA)


@pytest.mark.parametrize("title", ["Rachas (m/s) al 1/10/2020", "Rachas en m/s convertidas de nudos"])
def test_a_titles_unit(tmp_path, title):
    assert maxima_of(read_text(tmp_path, annual("Racha", title=title))) == MAXIMA
    with pytest.raises(InputError, match='its speeds are in m/s, but units = "km/h" was given'):
        read_text(tmp_path, annual("Racha", title=title), units="km/h")


def test_a_column_of_units(tmp_path):
    text = lines(["Año", "Racha", "Unidad"], *([year, gust * 3.6, "km/h"] for year, gust in MAXIMA.items()))
    assert maxima_of(read_text(tmp_path, text)) == pytest.approx(MAXIMA)
    with pytest.raises(InputError, match=f"line {len(MAXIMA) + 2}: 'nudos' in column 'Unidad' follows rows in km/h"):
        read_text(tmp_path, text + "1990,50,nudos\n", units="km/h")


@pytest.mark.parametrize(
    "months",
    [
        "ENE FEB MAR ABRL MAY JUN JUL AGOST SEP* OCT NOV DICBRE",
        "E F M A M J J A S O N D",
        "I II III IV V VI VII VIII IX X XI XII",
        "Jan Fev Mar Abr Mai Jun Jul Ago Set Out Nov Dez",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "1 2 3 4 5 6 7 8 9 10 11 12",
    ],
)
def test_no_month_is_lost_to_its_spelling(tmp_path, months):
    (record,) = read_text(tmp_path, grid("Racha máxima mensual (m/s)", months.split()))
    assert record.data["gust_ms"][np.argsort(record.data["time"])].tolist() == MONTHLY.gust.tolist()


@pytest.mark.parametrize("index", [0, 7, 11])
def test_a_stray_heading_among_the_times_is_refused(tmp_path, index):
    with pytest.raises(InputError, match="'xx' stands among the columns of months"):
        read_text(tmp_path, grid(months=[*SPANISH[:index], "xx", *SPANISH[index + 1 :]]))


def test_the_rows_names_may_follow_the_years_but_not_be_lacking(tmp_path):
    by_month = MONTHLY.gust.to_numpy().reshape(-1, 12).T
    rows = ([*gusts, month] for gusts, month in zip(by_month, SPANISH, strict=True))
    assert maxima_of(records := read_text(tmp_path, lines([GUSTS], [*MAXIMA, "MES"], *rows))) == MAXIMA
    assert len(records) == 1
    with pytest.raises(InputError, match="nothing says what the rows are"):
        read_text(tmp_path, lines([GUSTS], MAXIMA, *by_month))


@pytest.mark.parametrize("remark", ["*", " (parcial)"])
def test_a_year_may_carry_a_remark(tmp_path, remark):
    years = [f"{year}{remark}" if index in (3, len(MAXIMA) - 1) else year for index, year in enumerate(MAXIMA)]
    rows = ([month, *(rows.gust.iloc[index] for rows in BY_YEAR.values())] for index, month in enumerate(SPANISH))
    assert maxima_of(read_text(tmp_path, lines([GUSTS], ["MES", *years], *rows))) == MAXIMA


def test_each_month_may_head_a_direction_and_a_speed(tmp_path):
    header = [["AÑO", *(cell for month in SPANISH for cell in (month, ""))], ["", *["DIR", "VEL"] * 12]]
    rows = ([year, *rows[["direction", "gust"]].to_numpy().ravel()] for year, rows in BY_YEAR.items())
    assert maxima_of(read_text(tmp_path, lines([GUSTS], *header, *rows))) == MAXIMA


def test_an_annual_maximum_above_its_months_is_not_passed_over(tmp_path):
    rows = [[year, *rows.gust, rows.gust.max()] for year, rows in BY_YEAR.items()]
    assert maxima_of(read_text(tmp_path, lines([GUSTS], ["AÑO", *SPANISH, "ANUAL"], *rows))) == MAXIMA
    rows[2][-1] = 61.5
    text = lines([GUSTS], ["AÑO", *SPANISH, "ANUAL"], *rows)
    with pytest.raises(InputError, match=r"'ANUAL' holds each row's maximum, but its 61\.5 is above"):
        read_text(tmp_path, text)
    assert max(maxima_of(read_text(tmp_path, text, columns={"gust": "ANUAL"})).values()) == 61.5


def test_a_sheet_gives_its_rows_their_year(tmp_path):
    sheets = {
        str(year): [["Mes", GUSTS], *map(list, zip(SPANISH, rows.gust, strict=True))] for year, rows in BY_YEAR.items()
    }
    assert maxima_of(read_text(tmp_path, workbook(sheets))) == MAXIMA


@pytest.mark.parametrize("date", ["", "07-Ago", "07/08"])
def test_a_year_is_enough_where_the_date_is_partial(tmp_path, date):
    text = lines(["Año", "Fecha", GUSTS], *([year, date, gust] for year, gust in MAXIMA.items()))
    assert maxima_of(read_text(tmp_path, text)) == MAXIMA


@pytest.mark.parametrize("stamp", ["{unix}", "{time:%Y%m%d:%H%M}", "{time} +0000 UTC", "{time:%Y-%m-%d,%H:%M}"])
def test_loggers_stamps(tmp_path, stamp):
    times = pd.date_range("2023-12-30", periods=40, freq="3h")
    rows = ([stamp.format(time=time, unix=int(time.timestamp())), 12.5] for time in times)
    (record,) = read_text(tmp_path, lines(["date,Tid" if "," in stamp else "date", GUSTS], *rows))
    assert list(record.data["time"]) == list(times)


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        (grid("Estación Los Vientos. Lluvia máxima (mm)"), "line 1: .* is not of wind speeds"),
        (annual("Máximo", title="EVAPORACIÓN MÁXIMA"), "line 1: .* is not of wind speeds"),
        (workbook({"Temperatura": [["Año", "Máxima"], *map(list, MAXIMA.items())]}), "is not of wind speeds"),
        (annual("Gasto máximo (m3/s)"), "no column is recognised as a wind speed"),
        (annual("Días con racha"), "no column is recognised as a wind speed"),
        (annual("gust_avg"), "no column is recognised as a wind speed"),
        (grid("Promedio mensual de la racha máxima diaria"), "is of averages"),
        (annual("Velocidad media anual"), "is of averages"),
        (annual("Ráfaga", "Velocidad pico", factors=[0.85, 1]), "several columns could hold the gust"),
        (annual("Ráfaga", "Velocidad máxima", factors=[0.85, 1]), "'Velocidad máxima' stays above 'Ráfaga'"),
    ],
    ids=range(10),
)
def test_what_is_not_the_largest_wind_is_refused(tmp_path, text, refusal):
    with pytest.raises(InputError, match=refusal):
        read_text(tmp_path, text, units="m/s")


def test_a_column_that_nothing_calls_wind_is_a_warning_until_it_is_confirmed(tmp_path):
    (record,) = read_text(tmp_path, annual("Q"), units="m/s")
    assert [note.kind for note in record.notes if "says that 'Q' is wind" in note.text] == ["warning"]
    (record,) = read_text(tmp_path, annual("Q"), units="m/s", gust_s=3)
    assert "is wind" not in str(record.notes)


def test_an_average_of_gusts_gives_way_to_the_maximum(tmp_path):
    text = annual("Racha media (m/s)", "Velocidad máxima (m/s)", factors=[0.6, 1])
    assert maxima_of(read_text(tmp_path, text)) == MAXIMA


def test_a_title_says_that_maxima_are_means(tmp_path):
    records = read_text(tmp_path, annual("Máxima", title="Velocidad media horaria máxima anual (m/s)"))
    assert maxima_of(records, "mean_ms") == MAXIMA
    assert np.isnan(records[0].data["gust_ms"]).all()


@pytest.mark.parametrize(
    "title", ["Dirección (grados)", "Temperatura (°C)", "Racha máxima (nudos)", "Velocidad media", "Estación Toluca"]
)
def test_a_second_table_of_something_else_is_refused(tmp_path, title):
    with pytest.raises(InputError, match=rf"line {len(MAXIMA) + 4}: .* starts a table of something else"):
        read_text(tmp_path, grid() + "\n" + grid(title, quantity="mean"))


def test_pages_of_one_table_are_read_together(tmp_path):
    header, *rows = grid().splitlines(keepends=True)[1:]
    pages = [f"Estación Tampico {GUSTS} hoja {page}\n{header}{''.join(rows[page::2])}" for page in (0, 1)]
    assert maxima_of(read_text(tmp_path, "".join(pages))) == MAXIMA


def test_observatories_of_different_years_are_not_pooled(tmp_path):
    rows = (["Tampico" if index < 5 else "Toluca", year, gust] for index, (year, gust) in enumerate(MAXIMA.items()))
    records = read_text(tmp_path, lines(["Observatorio", "Año", GUSTS], *rows))
    assert [record.station.id for record in records] == ["Tampico", "Toluca"]


def test_a_refusal_gives_the_range_of_the_whole_column(tmp_path):
    gusts = np.random.default_rng(0).uniform(5, 15, 9000).round(1)
    gusts[300] = 41.5
    rows = zip(pd.date_range("1990", periods=9000).date, gusts, gusts[::-1] / 2, strict=True)
    with pytest.raises(InputError, match=r"'racha A' \(5 to 41\.5\)"):
        read_text(tmp_path, lines(["fecha", "racha A", "racha B"], *rows), units="m/s")


def test_the_catalog_can_say_that_months_of_blanks_are_small_gusts(tmp_path):
    days = pd.date_range("2000", "2001-12-31").date
    text = lines(
        ["fecha", GUSTS], *([day, 25 + day.month if day.day == 1 and day.month % 3 == 0 else ""] for day in days)
    )
    (as_gaps,) = read_text(tmp_path, text)
    assert "99 % of the gusts are blank, and are taken as gaps" in str(as_gaps.notes)
    (as_small,) = read_text(tmp_path, text, blank_gust="small")
    assert (as_small.data["gust_code"] != as_gaps.data["gust_code"]).sum() == len(days) - 8
