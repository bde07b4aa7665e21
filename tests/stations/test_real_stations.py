"""Other people's records. Expected values are those that their providers and ../shared/data/README.md give."""

import pandas as pd
import pytest

from support import DATA, DE_DAILY, analyse, needs_data, source

pytestmark = needs_data


def test_isd(tmp_path):
    tables = analyse(tmp_path, source("isd/**/*"))
    status = tables.table("stations").set_index("station_id").status
    assert (len(status), status["01416099999"]) == (7, "no-wind")
    flags = tables.table("quality_flags").query("station_id == '72219013874' and value_ms > 30")
    assert flags.action.item() == "rejected"
    assert flags[["value_ms", "rule"]].to_numpy().tolist() == [[38, "against-remark"]]
    assert (
        tables.table("annual_maxima").query("station_id == '72219013874' and year == 2025").observed_ms.item() == 30.9
    )


@pytest.mark.parametrize(("pattern", "stations"), [("gsod/**/*", 3), ("ghcnh/*", 4), ("iem/*", 30)])
def test_airport_archives_are_read(tmp_path, pattern, stations):
    assert len(analyse(tmp_path, source(pattern)).table("stations")) == stations


def test_dutch_daily_files_give_the_published_annual_maxima(tmp_path):
    names = {
        249: "Berkhout",
        251: "Hoorn",
        269: "Lelystad",
        273: "Marknesse",
        277: "Lauwersoog",
        278: "Heino",
        279: "Hoogeveen",
    }
    names |= {283: "Hupsel", 286: "Nieuw Beerta", 340: "Woensdrecht", 348: "Cabauw", 356: "Herwijnen"}
    maxima = analyse(tmp_path, source("nl-daily/etmgeg*")).table("annual_maxima").set_index(["station_id", "year"])
    published = pd.read_csv(DATA / "nl-annual" / "wind.csv", index_col=0, skipinitialspace=True) / 10
    expected = {(str(code), year): v for code, name in names.items() for year, v in published[name].dropna().items()}
    assert len(expected) >= 216
    ours = maxima.loc[list(expected)].assign(published_ms=list(expected.values()))
    of_gusts, of_means = ours[ours.measured == "gust"], ours[ours.measured == "mean"]  # storms whose gust was lost
    assert of_gusts.observed_ms.tolist() == pytest.approx(of_gusts.published_ms.tolist())
    assert len(of_means) <= 5
    assert (of_means.gust_ms > of_means.published_ms).all()


def test_german_summits_keep_their_gusts(tmp_path):
    tables = analyse(tmp_path, DE_DAILY)
    assert len(tables.table("stations")) == 59
    assert tables.table("annual_maxima").query("used").observed_ms.max() == 73.6
    assert "rejected" not in set(tables.table("quality_flags").action)


def test_temixcos_clipped_years_are_not_used(tmp_path):
    maxima = analyse(tmp_path, source("mx-temixco/*", 'station = "temixco"')).table("annual_maxima").set_index("year")
    assert maxima.index[maxima.reason.str.contains("clipped", na=False)].tolist() == [2022, 2023, 2024]
    assert maxima.index[maxima.used].tolist() == [2018, 2019, 2020, 2021]


def test_ruoa_loses_its_false_gusts_and_keeps_its_thunderstorm(tmp_path):
    tables = analyse(tmp_path, source("mx-ruoa/*", 'units = "m/s"'))
    assert tables.table("quality_flags").query("action == 'rejected'").value_ms.tolist() == [1000] * 641
    assert tables.table("annual_maxima").query("used").observed_ms.max() == 25.76
