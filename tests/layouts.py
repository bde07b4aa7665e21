"""One synthetic record, written in the many ways that people and providers write one."""

import io
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xlsxwriter

NAMES = {
    "english": "Date|Year|Month|Day|Peak gust|Mean wind speed|Wind direction|Temperature|Rain|Pressure|Humidity",
    "spanish": "Fecha|Año|Mes|Día|Racha máxima|Velocidad media|Dirección|Temperatura|Lluvia|Presión|Humedad",
    "portuguese": "Data|Ano|Mês|Dia|Rajada|Velocidade|Direção|Temperatura|Chuva|Pressão|Umidade",
    "vague": "date|year|month|day|max|speed|dir|t|p|slp|hr",
    "swedish": "datum|år|månad|dag|byvind|medelvind|vindriktning|lufttemp|nederbörd|lufttryck|fuktighet",
    "finnish": "päiväys|vuosi|kuukausi|pv|puuska|keskituuli|suunta|lämpötila|sade|paine|kosteus",
    "codes": "DT|YY|MM|DD|FXI|FFM|DXY|TX|RR|PMER|UM",
    "half-known": "date|year|month|day|vindkast|wind speed|vindretning|temp|nedbør|trykk|fukt",
    "none": "||||||||||",
}
PLAIN_LANGUAGES = ("english", "spanish")
QUANTITIES = (
    "date",
    "year",
    "month",
    "day",
    "gust",
    "mean",
    "direction",
    "temperature",
    "rain",
    "pressure",
    "humidity",
)
MONTHS = "Enero Febrero Marzo Abril Mayo Junio Julio Agosto Septiembre Octubre Noviembre Diciembre".split()
PER_MS = {"m/s": 1, "km/h": 3.6, "kt": 3600 / 1852, "mph": 1 / 0.44704}
COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()


@dataclass
class Written:
    content: bytes
    settings: dict  # the units, where the file does not state them
    maxima_ms: dict  # by year
    language: str
    gust_column: str | None  # its number, in a table with a row for each time
    about: str


def weather(rng, step):
    """Daily weather over some years, reduced to the largest gust of each day, month or year."""
    days = pd.date_range("2001", "2004-12-31" if step == "day" else f"{rng.integers(2012, 2025)}-12-31")
    mean = rng.uniform(3, 7) * rng.weibull(2, len(days)) + 0.6
    season = np.cos(2 * np.pi * days.day_of_year / 365)
    table = pd.DataFrame(
        {
            "date": days,
            "gust": mean * rng.uniform(1.5, 2.3, len(days)) + rng.exponential(1.5, len(days)),
            "mean": mean,
            "direction": rng.vonmises(rng.uniform(-3, 3), rng.uniform(0, 2), len(days)) * 180 / np.pi % 360,
            "temperature": rng.uniform(8, 28) - 6 * season + rng.normal(0, 3, len(days)),
            "rain": rng.exponential(9, len(days)) * (rng.random(len(days)) < 0.3),
            "pressure": rng.normal(1013, 6, len(days)),
            "humidity": rng.uniform(35, 98, len(days)),
        }
    )
    if step == "day":
        return table
    periods = table.groupby(days.to_period("M" if step == "month" else "Y"))
    rows = table.loc[periods.gust.idxmax()].reset_index(drop=True)
    rows["rain"] = periods.rain.max().to_numpy()
    if rng.random() < 0.5:  # the period's own mean, not that of the gust's day
        rows["mean"] = periods["mean"].mean().to_numpy()
    return rows


def write_record(seed):
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    step, language, unit = pick("day", "month", "year"), pick(*NAMES), pick(*PER_MS)
    name = dict(zip(QUANTITIES, NAMES[language].split("|"), strict=True))
    table = weather(rng, step)
    table[["gust", "mean"]] *= PER_MS[unit]
    table = table.round(dict.fromkeys(QUANTITIES[4:], 1))
    maxima_ms = (table.groupby(table.date.dt.year).gust.max() / PER_MS[unit]).to_dict()

    units_in = "option" if language == "none" else pick("option", "name", "row", "title")
    shape = pick("long", "long", "long", "two rows", "across", "months across", "by quantity")
    if language == "none" or (shape == "months across" and step != "month") or (shape == "across" and step == "day"):
        shape = "long"
    if shape != "long" and units_in == "row":
        units_in = "name"
    times = _time_columns(
        table.date,
        step,
        name,
        pick("date", "date") if shape in ("across", "by quantity") else pick("date", "parts"),
        pick,
    )
    decoys = [quantity for quantity in QUANTITIES[5:] if rng.random() < 0.5]
    order = [str(quantity) for quantity in rng.permutation(["gust", *decoys])]
    cells = {quantity: table[quantity].tolist() for quantity in order}
    if "direction" in cells:
        tens, points = np.ceil(table.direction / 10), [COMPASS[round(deg / 22.5) % 16] for deg in table.direction]
        cells["direction"] = pick(table.direction.round().tolist(), tens.tolist(), points)
    suffix = f" ({unit})" if units_in == "name" else ""
    header = [name[quantity] + (suffix if quantity in ("gust", "mean") else "") for quantity in order]

    gust_column = None
    if shape == "months across":
        by_month = table.pivot_table("gust", table.date.dt.year, table.date.dt.month)
        rows = [[name["year"], name["gust"] + suffix, *[""] * 11], ["", *MONTHS]]
        rows += [[year, *speeds] for year, speeds in zip(by_month.index, by_month.to_numpy().tolist(), strict=True)]
    elif shape == "across":
        rows = [[name["date"], *times[0][1]], *([label, *cells[q]] for label, q in zip(header, order, strict=True))]
    elif shape == "by quantity":
        rows = [[times[0][0], "variable", "value"]]
        for label, quantity in zip(header, order, strict=True):
            rows += [[stamp, label, value] for stamp, value in zip(times[0][1], cells[quantity], strict=True)]
    else:
        columns = [*times, *zip(header, cells.values(), strict=True)]
        if language != "none" and rng.random() < 0.25:
            columns.insert(0, (pick("", "ID", "No"), list(range(1, len(table) + 1))))
        first = len(columns) - len(order)
        gust_column = f"#{first + order.index('gust') + 1}"
        rows = [] if language == "none" else [[label for label, _ in columns]]
        if shape == "two rows":  # each name is split over two rows
            halves = [
                label.partition(" ") if index >= first else (label, "", "") for index, label in enumerate(rows[0])
            ]
            rows = [[upper for upper, _, _ in halves], [lower for _, _, lower in halves]]
        if units_in == "row":
            rows.append([""] * first + [unit if quantity in ("gust", "mean") else "" for quantity in order])
        rows += [list(row) for row in zip(*(values for _, values in columns), strict=True)]
    if units_in == "title":
        rows = [[f"Synthetic station. Speeds in {unit}"], [], *rows]
    elif language != "none" and rng.random() < 0.3:
        rows = [["Synthetic station"], ["Latitud:", "19.4"], [], *rows, [], ["Source: made up"]]

    container = pick(",", ";", "\t", "|", "xlsx")
    about = f"{step}, {language}, {shape}, {container!r}, {unit} by {units_in}, {order}"
    settings = {"units": unit} if units_in == "option" else {}
    return Written(_saved(rows, container), settings, maxima_ms, language, gust_column, about)


def _time_columns(dates, step, name, form, pick):
    if form == "date" and step == "year" and pick(True, False):
        return [(name["year"], dates.dt.year.tolist())]
    if form == "date":
        return [(name["date"], dates.dt.strftime(pick("%Y-%m-%d", "%d/%m/%Y", "%Y%m%d", "%d.%m.%Y")).tolist())]
    years = dates.dt.year.tolist()
    if step == "year":
        return [(name["year"], years)]
    months = pick(dates.dt.month.tolist(), [MONTHS[month - 1] for month in dates.dt.month])
    if name["year"] and pick(True, False, False):  # written once, as a merged cell is
        years = [year if index == 0 or year != years[index - 1] else "" for index, year in enumerate(years)]
    columns = [(name["year"], years), (name["month"], months)]
    return [*columns, (name["day"], dates.dt.day.tolist())] if step == "day" else columns


def _saved(rows, container):
    if container == "xlsx":
        return workbook({"Hoja1": rows})

    def text(cell):
        number = f"{cell:g}" if isinstance(cell, float) else str(cell)
        return number.replace(".", ",") if container == ";" and isinstance(cell, float) else number

    return "".join(container.join(map(text, row)) + "\n" for row in rows).encode()


def workbook(sheets, merged=()):
    """Each sheet is a list of rows. `merged` holds ranges of the first, such as "A1:B1"."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in merged if name == next(iter(sheets)) else ():
                sheet.merge_range(cells, "")
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return stream.getvalue()
