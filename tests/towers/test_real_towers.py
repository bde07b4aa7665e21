"""Other people's masts. Expected values were computed with other tools (../shared/methods.md)."""

import pandas as pd
import pytest

from support import DATA, analyse, needs_data, publish, source

pytestmark = needs_data


@pytest.mark.parametrize(("least_ms", "n", "alpha"), [(5.1, 605, 0.199), (3.05, 1298, 0.235)])
def test_kennedy_tower_313(tmp_path, least_ms, n, alpha):
    selection = (
        '[[station]]\nid = "0313"\n[station.tower]\nheights_m = [16.46, 49.38, 62.18, 89.92, 120.09, 149.96]\n'
        f'booms = "faster"\ncomplete = true\nmin_speed_at = "lowest"\nmin_speed_ms = {least_ms}\n'
    )
    fit = analyse(tmp_path, source("ksc/*") + selection).table("profiles").query("station_id == '0313'").iloc[0]
    assert (fit.n, fit.alpha) == (n, pytest.approx(alpha, abs=5e-4))


def test_brightwinds_north_booms(tmp_path):
    selection = 'units = "m/s"\n[[station]]\nid = "demo_data"\ntower = { booms = 360, complete = true }'
    tables = analyse(tmp_path, source("brightwind/demo_data.csv.gz", selection))
    assert tables.table("profiles").iloc[0][["n", "alpha", "roughness_m"]].tolist() == pytest.approx(
        [79694, 0.143440, 0.054880], abs=1e-6
    )
    row = tables.table("turbulence_classes").query("height_m == 80 and speed_ms == 15")
    assert (row.n.item(), row.intensity.item()) == pytest.approx((1933, 0.122358), abs=1e-6)


def test_nrel_m4(tmp_path):
    tables = analyse(tmp_path, source("nrel-m4/*"))
    turbulence, factors = tables.table("turbulence"), tables.table("gust_factors").query("gust_s == 3")
    assert turbulence.mean_ms.tolist() == pytest.approx([20.35, 18.69, 21.52, 23.19, 23.16], abs=0.006)
    assert turbulence.intensity.tolist() == pytest.approx([0.215, 0.221, 0.218, 0.203, 0.206], abs=5e-4)
    assert factors.gust_factor.tolist() == pytest.approx([1.624, 1.610, 1.602, 1.542, 1.569], abs=5e-4)


def test_finse(tmp_path):
    tables = analyse(tmp_path, source("finse/*", 'station = "finse"'))
    hours = tables.table("intervals").query("mean_s == 3600")
    assert hours.mean_ms.tolist() == pytest.approx([6.76, 6.24, 5.68], abs=0.005)
    assert (hours.gust_ms / hours.mean_ms).tolist() == pytest.approx([1.495, 1.446, 1.449], abs=5e-4)
    assert tables.table("quality_flags").value_ms.item() > 165


def test_one_minute_statistics_agree_with_the_nrg_loggers_own(tmp_path):
    intervals = analyse(tmp_path, source("nrg/*onesecond*")).table("intervals").query("mean_s == 60")
    logger = pd.read_csv(next((DATA / "nrg").glob("*statistical*")), sep="\t", skiprows=262)
    for channel in (101, 401, 402, 403, 404):
        ours = intervals[intervals.sensor == f"channel {channel}"].set_index("time")
        theirs = logger.set_index(pd.to_datetime(logger.Timestamp).dt.tz_localize(None)).loc[ours.index]
        assert len(ours) >= 38
        for own, name, within in (("mean_ms", "Avg", 1e-3), ("max_ms", "Max", 1e-3), ("std_ms", "SD", 0.012)):
            assert ours[own].tolist() == pytest.approx(theirs[f"Ch{channel}_{name}_m/s"].tolist(), abs=within)


@pytest.mark.slow
def test_every_mast_reaches_a_release(tmp_path):
    named = ("nrel-m5", "finse", "breeze")
    catalog = "".join(source(f"{name}/*", f'station = "{name}"\nunits = "m/s"') for name in named)
    catalog += "".join(
        source(pattern) for pattern in ("ksc/*", "nrel-m4/*", "toa5-20hz/*", "nrg/*", "brightwind/*data[12]*")
    )
    release = publish(tmp_path, catalog)
    assert set(release.table("stations").status) == {"tower"}
    assert release.table("profiles").query("sector_deg.isna()").alpha.between(0.05, 0.4).all()
    assert release.table("design_speeds").empty
