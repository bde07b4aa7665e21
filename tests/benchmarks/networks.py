"""The real networks that the trials use."""

import tempfile
from pathlib import Path

import harness  # noqa: F401

from support import DE_DAILY, NL_ANNUAL, analyse

CATALOGS = {"Dutch": NL_ANNUAL, "German": DE_DAILY}


def analysed(catalog):
    with tempfile.TemporaryDirectory() as folder:
        return analyse(Path(folder), catalog)


def maxima_by_year(tables):
    return tables.table("annual_maxima").query("used").pivot(index="year", columns="station_id", values="gust_ms")


def long_records():
    """Annual maxima of the stations with 35 Dutch or 40 German years."""
    tables = {name: maxima_by_year(analysed(catalog)) for name, catalog in CATALOGS.items()}
    return {name: table.loc[:, table.count() >= {"Dutch": 35, "German": 40}[name]] for name, table in tables.items()}
