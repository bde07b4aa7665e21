"""Whatever the layout, the reader gives the record's own maxima or says why it cannot: never another number."""

import re

import pandas as pd
import pytest

from layouts import PLAIN_LANGUAGES, write_record
from support import read_text
from windclimate import InputError

CAUSES = (
    "no column is recognised as a wind speed|several columns could hold|as its gust would|as a gust and its mean"
    "|does not look like the wind of another station|is often below the mean|is that of a mean|does not state its units"
    "|may be part of a time|no year or time column|is ambiguous|each time comes once for each|repeated year"
)


def maxima_of(records):
    assert len(records) == 1, [record.station.id for record in records]
    data = records[0].data
    return pd.Series(data["gust_ms"]).groupby(pd.DatetimeIndex(data["time"]).year).max().to_dict()


def outcome(folder, seed):
    written = write_record(seed)
    try:
        records = read_text(folder, written.content, **written.settings)
    except InputError as error:
        refusal = str(error)
    else:
        if len(records) > 1:  # a nameless column that is just like the gust: `fit` refuses, and `refresh` warns
            assert all("which the file does not say" in str(record.notes) for record in records), (seed, written.about)
            return "doubted"
        assert maxima_of(records) == pytest.approx(written.maxima_ms), (seed, written.about)
        return "read"
    assert re.search(CAUSES, refusal), (seed, written.about, refusal)
    assert written.language not in PLAIN_LANGUAGES or "is ambiguous" in refusal, (seed, written.about, refusal)
    if "--gust-column" in refusal and written.gust_column:
        try:
            records = read_text(folder, written.content, columns={"gust": written.gust_column}, **written.settings)
        except InputError as error:  # a second thing may be unknown, but the gust is settled
            assert "--gust-column" not in str(error), (seed, written.about)
        else:
            assert maxima_of(records) == pytest.approx(written.maxima_ms), (seed, written.about)
    return "refused"


@pytest.mark.parametrize("first", [0, 100, *(pytest.param(at, marks=pytest.mark.slow) for at in range(200, 2000, 100))])
def test_a_layout_gives_the_right_maxima_or_a_refusal_that_names_the_cause(tmp_path, first):
    outcomes = [outcome(tmp_path, seed) for seed in range(first, first + 100)]
    assert outcomes.count("read") >= 30
    assert "refused" in outcomes
    assert outcomes.count("doubted") <= 1
