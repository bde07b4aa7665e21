import json
import subprocess
import sys

import pytest

from support import BUNDLED, TACUBAYA_V50_KMH, daily_gusts, maxima_csv, tacubaya_kmh, write


def test_convert(cli):
    assert json.loads(cli("convert", 152, "--units", "km/h", "--from", "3s", "--to", "1h", "--json").out)[
        "speed_ms"
    ] == pytest.approx(100 / 3.6)
    assert "21.06 m/s" in cli("convert", 30, "--from", "3s", "--to", "10min", "--method", "cfe").out


def test_fit(cli, tmp_path):
    write(tmp_path, {"t.csv": "year,speed\n" + "".join(f"{1941 + at},{v}\n" for at, v in enumerate(tacubaya_kmh()))})
    run = cli("fit", tmp_path / "t.csv", "--units", "km/h", "--model", "gev-ml", "--json")
    result = json.loads(run.out)
    assert (run.status, result["n"], result["model"]) == (0, 40, "gev-ml")
    assert result["return_levels"][1].keys() == {"return_period_yr", "speed_ms", "lower_ms", "upper_ms"}
    assert result["return_levels"][1]["speed_ms"] * 3.6 == pytest.approx(103.874, rel=1e-4)
    assert "assumption" in run.err
    assert "91" in cli("fit", tmp_path / "t.csv", "--units", "km/h", "--model", "gumbel-ml").out


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (None, [], "cannot open the file"),
        ("", [], "empty"),
        (maxima_csv(5), [], "needs 10 years"),
        ("year,gust_ms\n" + "".join(f"{year},20\n" for year in range(1990, 2010)), [], "constant"),
        (maxima_csv() + "2020,2o.5\n2021,2o.1\n2022,2o.2\n", [], "line 32: '2o.5' in column 'gust_ms' is not a number"),
        (maxima_csv().replace("gust_ms", "gust"), [], "--units"),
        (maxima_csv(), ["--units", "km/h"], "is in m/s"),
        (maxima_csv(), ["--units", "leagues"], "Unknown unit"),
        (maxima_csv(), ["--model", "gev"], "gev-ml"),
    ],
)
def test_fit_refuses(cli, tmp_path, content, options, message):
    if content is not None:
        write(tmp_path, {"a.csv": content})
    run = cli("fit", tmp_path / "a.csv", *options)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_speed(cli, bundled):
    where = ("--warehouse", bundled.folder.parents[1])
    found = json.loads(
        cli("speed", "--site", "tacubaya", "--return-period", 200, "--averaging", "1h", "--json", *where).out
    )
    assert found["speed_ms"] == pytest.approx((62.27087 + 5.295812 * 8.18651) / 3.6 / 1.52, rel=1e-4)
    assert found["legal_ms"] == {"ntc-2004": pytest.approx(39 / 1.52)}
    assert "Legal speed, ntc-2004: 36.0" in cli("speed", "--site", "cdmx", *where).out
    unpublished = json.loads(cli("speed", "--site", "tacubaya", "--return-period", 75, "--json", *where).out)
    assert unpublished["speed_ms"] * 3.6 == pytest.approx(62.27087 + 4.310784 * 8.18651, rel=1e-5)
    assert "Did you mean 'tacubaya'" in cli("speed", "--site", "tacubya", *where).err
    assert cli("speed", "--site", "prisma", *where).status == 2


def test_init_never_overwrites(cli, tmp_path):
    assert cli("init", tmp_path).status == 0
    catalog = tmp_path / "raw_data" / "catalog.toml"
    assert catalog.read_bytes() == (BUNDLED / "catalog.toml").read_bytes()
    catalog.write_text("mine")
    assert cli("init", tmp_path).status == 2
    assert catalog.read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "banned"),
    [
        (["--help"], {"numpy", "pandas", "prefect"}),
        (["convert", "30", "--from", "3s", "--to", "1h"], {"numpy", "pandas", "prefect"}),
        (["fit", "a.csv"], {"prefect", "matplotlib", "statsmodels"}),
    ],
)
def test_quick_commands_import_only_what_they_use(tmp_path, arguments, banned):
    write(tmp_path, {"a.csv": maxima_csv()})
    command = [sys.executable, "-X", "importtime", "-m", "windclimate_flows", *arguments]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & banned


def test_risk_of_a_stated_speed(cli, bundled):
    arguments = ("--site", "tacubaya", "--exceed", TACUBAYA_V50_KMH / 3.6, "--warehouse", bundled.folder.parents[1])
    risk = json.loads(cli("speed", *arguments, "--life", 30, "--json").out)["exceedance"]
    assert (risk["return_period_yr"], risk["probability"]) == pytest.approx((50, 1 - 0.98**30), rel=1e-4)
    assert "63.6 % of being exceeded in 50 years" in cli("speed", *arguments).out
    assert cli("speed", *arguments, "--return-period", 1e6).status == 2


def test_fit_takes_a_time_series_and_draws_it(cli, tmp_path):
    write(tmp_path, {"days.csv": daily_gusts(15)})
    run = cli("fit", tmp_path / "days.csv", "--model", "gpd-pot", "--plot", tmp_path / "fit.svg", "--json")
    assert json.loads(run.out)["n"] > 20
    for title in ("Gumbel paper", "Q-Q plot", "Threshold stability"):
        assert title in (tmp_path / "fit.svg").read_text(encoding="utf-8")
