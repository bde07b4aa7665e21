"""Write a release as a workbook, or as CSV files. Text stays text: no cell becomes a formula or a link."""

from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from windclimate.common.disk import replacing
from windclimate.common.errors import bad_input
from windclimate.common.language import Translator
from windclimate.report.sheets import Sheet, sheets
from windclimate.warehouse.release import Release

MOST_WORKBOOK_ROWS = 200_000  # a sheet; more makes a workbook too slow to open
_FORMULA_START = r"^(\s*[=+\-@])"
_HEADER_ROW = 2
_HEADING = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#EEF2F5", "bottom": 1}


def write_csv(release: Release, path: Path, decimal: str = ".") -> None:
    """A folder of tables; or, if `path` ends in .csv, the design table alone.

    Files are UTF-8 with a byte-order mark. A decimal comma goes with semicolons between the cells.
    """
    single = path.suffix.lower() == ".csv" and not path.is_dir()
    _check_target(release, path, ".csv" if single else None)
    for sheet in islice(sheets(release, Translator(release.language)), 1 if single else None):
        frame = sheet.frame
        for name in frame.select_dtypes(["object", "string"]).columns:
            frame[name] = frame[name].astype("string").str.replace(_FORMULA_START, r"'\1", regex=True)
        with replacing(path if single else path / f"{sheet.name}.csv") as draft:
            frame.to_csv(
                draft,
                sep=";" if decimal == "," else ",",
                decimal=decimal,
                header=True if release.language == "en" else sheet.headers,
                index=False,
                encoding="utf-8-sig",
                lineterminator="\r\n",
                float_format="%.7g",
            )


def write_workbook(release: Release, path: Path) -> list[str]:
    """Returns the tables that are too long for it. Their sheets say so."""
    _check_target(release, path, ".xlsx")
    t, too_long = Translator(release.language), []
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with replacing(path) as draft, draft.open("wb") as stream, xlsxwriter.Workbook(stream, options) as book:
        for sheet in sheets(release, t):
            page = book.add_worksheet(sheet.title)
            page.write_string(0, 0, sheet.title, book.add_format({"bold": True, "font_size": 14}))
            remark = [f"{t('Release')} {release.manifest['release']}."]
            remark += [f"{t('SYNTHETIC DATA')}. {t('Not for design.')}"] * release.manifest["synthetic"]
            if sheet.name == "design_speeds":
                remark.append(t("3 s gusts at 10 m over open terrain, with 95 % intervals. Read the warnings first."))
            if len(sheet.frame) > MOST_WORKBOOK_ROWS:
                too_long.append(sheet.name)
                remark.append(t("This table is too long for a workbook. Export it as CSV."))
            page.write_string(1, 0, " ".join(remark))
            if sheet.name not in too_long:
                _fill(book, page, sheet)
    return too_long


def _fill(book: Any, page: Any, sheet: Sheet) -> None:
    frame, writers = sheet.frame, []
    page.set_row(_HEADER_ROW, 46)
    for at, (name, column) in enumerate(frame.items()):
        if pd.api.types.is_datetime64_any_dtype(column):
            # A workbook has no dates before 1900, so times go in as text, which sorts as well.
            frame[name], width, style = column.dt.strftime("%Y-%m-%d %H:%M:%S"), 19, "@"
        elif pd.api.types.is_numeric_dtype(column):
            width, style = 11, _number_style(str(name), column)
        else:
            width, style = min(70, 4 + max(map(len, column.dropna()), default=0)), "@"
        longest_word = max(map(len, sheet.headers[at].split()))
        align = {"align": "left" if style == "@" else "right", "indent": 1}
        page.write_string(_HEADER_ROW, at, sheet.headers[at], book.add_format(_HEADING | align))
        cells = book.add_format({"num_format": style, "text_wrap": width == 70, "valign": "top", **align})
        page.set_column(at, at, max(width, longest_word + 6), cells)
        writers.append(page.write_string if style == "@" else page.write_number)
    for row, values in enumerate(frame.itertuples(index=False), _HEADER_ROW + 1):
        for at, value in enumerate(values):
            if not pd.isna(value):
                writers[at](row, at, value)
    page.freeze_panes(_HEADER_ROW + 1, 1)
    page.autofilter(_HEADER_ROW, 0, _HEADER_ROW + len(frame), len(writers) - 1)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(_HEADER_ROW)


def _number_style(name: str, column: "pd.Series[Any]") -> str:
    if pd.api.types.is_integer_dtype(column) or name.endswith(("_pa", "_deg")):
        return "0"
    return "0.0" if name.endswith("_kmh") else "0.00" if name.endswith("_ms") else "0.000#"


def _check_target(release: Release, path: Path, suffix: str | None) -> None:
    """`suffix` is that of the file to write, or None for a folder."""
    if path.resolve().is_relative_to(release.folder.resolve()):
        raise bad_input(path, None, "a release is never changed", "Export to a place outside it.")
    named_as_file = path.is_file() or (not path.is_dir() and path.suffix[1:].isalpha())
    if (path.is_dir() or path.suffix.lower() != suffix) if suffix else named_as_file:
        remedy = "Give a file that ends in .xlsx for a workbook; for csv, a folder or a file that ends in .csv."
        raise bad_input(path, None, "this path does not suit the format", remedy)
