import json
import shutil
import subprocess
from dataclasses import astuple, replace

import numpy as np
import pyarrow.parquet as pq
import pytest
import shapely

from support import DE_DAILY, DE_MAP, NL_ANNUAL, NL_MAP, analyse, needs_data, notes_of
from windclimate import InputError
from windclimate.common.geography.land import inland_km
from windclimate.common.geography.sphere import arc_km, position_km
from windclimate.hazard.maps.kriging import Covariance, Kriging
from windclimate.hazard.maps.network import Network, Sites, unrepresentative
from windclimate.hazard.maps.validation import leave_one_out
from windclimate.refresh.starters.synthetic import network_files, true_speed_ms


def made_up_network(count=20):
    rng = np.random.default_rng(0)
    sites = Sites.at(rng.uniform(20, 22, count), rng.uniform(-103, -100, count), rng.uniform(1500, 1700, count))
    laws = rng.normal(25, 1, count), rng.normal(0.1, 0.01, count), np.full(count, 30.0)
    return Network(sites.position, sites.inland_km, sites.elevation_m, *laws)


def test_distances_are_true_at_any_latitude():
    first, second = (
        position_km(np.array([0.0, 80]), np.array([179.5, 10])),
        position_km(np.array([0.0, 80]), np.array([-179.5, 11])),
    )
    assert arc_km(first, second).diagonal() == pytest.approx([111.19, 19.31], abs=0.01)
    assert inland_km(np.array([19.43, 22.0]), np.array([-99.13, -94.0])) == pytest.approx(
        [245, 0], abs=20
    )  # Mexico City


def test_a_noisy_station_weighs_less_and_leave_one_out_equals_leaving_out():
    position, ones = position_km(np.zeros(4), np.array([-1.0, 1, 3, 4])), np.ones((4, 1))
    values, noise, covariance = np.array([10.0, 20, 15, 12]), np.array([0.1, 5, 1, 1]), Covariance(200, 4, 0.5)
    kriging = Kriging(position, values, noise, ones, covariance)
    weights = kriging.weights(position_km(np.zeros(1), np.zeros(1)), ones[:1])[0]
    assert weights[0] > 2 * weights[1]
    assert weights.sum() == pytest.approx(1)
    without = Kriging(position[1:], values[1:], noise[1:], ones[1:], covariance).predict(position[:1], ones[:1])
    assert kriging.leave_one_out()[:, 0] == pytest.approx(without[:, 0])


@pytest.mark.parametrize("count", [12, 70])
def test_a_left_out_station_has_no_say_in_its_own_prediction(count):
    network = made_up_network(count)
    changed = replace(
        network,
        mean_ms=network.mean_ms * np.where(np.arange(count) == 3, 1.1, 1),
        dispersion=network.dispersion * np.where(np.arange(count) == 3, 2, 1),
    )
    before, after = (np.array(astuple(leave_one_out(stations))) for stations in (network, changed))
    assert after[:, 3] == pytest.approx(before[:, 3])


def test_summits_are_found_and_high_calm_valleys_are_not():
    network = made_up_network()
    network.elevation_m[:2], network.mean_ms[[0, 2]] = 2600, (33, 45)
    summit, odd = unrepresentative(network)
    assert (np.flatnonzero(summit).tolist(), np.flatnonzero(odd).tolist()) == ([0], [2])


def test_the_synthetic_field_is_recovered_within_its_intervals(tmp_path):
    tables = analyse(tmp_path, files=dict(network_files()))
    grid = tables.table("grid")
    v50 = grid[grid.return_period_yr == 50]
    truth = true_speed_ms(v50.latitude.to_numpy(), v50.longitude.to_numpy(), 50)
    assert ((v50.lower_ms <= truth) & (truth <= v50.upper_ms)).mean() > 0.93
    assert np.sqrt(np.mean((v50.speed_ms / truth - 1) ** 2)) < 0.05
    assert ((v50.upper_ms - v50.lower_ms) / truth).median() < 0.25
    for name in ("speed_ms", "lower_ms", "upper_ms"):
        assert (
            grid.pivot(index=["latitude", "longitude"], columns="return_period_yr", values=name)
            .diff(axis=1)
            .iloc[:, 1:]
            > 0
        ).all(axis=None)
    assert len(v50) < 81 * 61  # the open sea is out of reach


def test_isotachs_lie_on_their_speed_and_everything_is_marked_synthetic(demo):
    for row in demo.table("isotachs").query("return_period_yr == 50").itertuples():
        east, north = shapely.get_coordinates(shapely.from_wkb(row.geometry))[1]
        assert row.speed_kmh == round(row.speed_kmh)
        assert demo.speed(latitude=north, longitude=east).speed_ms * 3.6 == pytest.approx(row.speed_kmh, abs=0.3)
    assert all(pq.read_schema(path).metadata[b"synthetic"] == b"true" for path in demo.folder.glob("*.parquet"))
    assert json.loads(pq.read_schema(demo.folder / "isotachs.parquet").metadata[b"geo"])["primary_column"] == "geometry"
    assert json.loads((demo.folder / "isotachs.geojson").read_text())["features"][0]["properties"]["synthetic"] is True
    assert "SYNTHETIC DATA" in (demo.folder / "report" / "index.html").read_text(encoding="utf-8")


@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="GDAL is not installed")
def test_gdal_opens_the_isotachs(demo):
    found = subprocess.run(
        ["ogrinfo", "-so", "-al", demo.folder / "isotachs.geojson"], capture_output=True, text=True, check=True
    )
    assert f"Feature Count: {len(demo.table('isotachs'))}" in found.stdout


def test_speed_at_a_point(cli, demo):
    where = ("--warehouse", demo.folder.parents[1])
    found = json.loads(cli("speed", "--lat", 20.6, "--lon", -100.4, "--json", *where).out)
    assert found["speed_ms"] == pytest.approx(demo.speed("synthetic-site").speed_ms, rel=1e-6)
    assert (len(found["nearest_stations"]), found["synthetic"]) == (3, True)
    assert "SYNTHETIC" in cli("speed", "--lat", 20.63, "--lon", -100.41, "--return-period", 100, *where).out
    for arguments, message in (
        (("--lat", 20.6, "--lon", 100.4), "outside the maps"),
        (("--lat", 20.6), "--lat and --lon"),
        (("--lat", 20.6, "--lon", -100.4, "--return-period", 700), "add it to return_periods"),
    ):
        run = cli("speed", *arguments, *where)
        assert (run.status, message in run.err) == (2, True)


def test_an_outline_clips_and_too_few_stations_give_no_map(tmp_path):
    files, triangle = dict(network_files(10)), shapely.Polygon([(-102, 19), (-98, 19), (-100, 22)])
    files["catalog.toml"] = files["catalog.toml"].replace(b"resolution_deg", b'outline = "o.json"\nresolution_deg')
    grid = analyse(tmp_path, files=files | {"o.json": shapely.to_geojson(triangle)}).table("grid")
    assert len(grid) and shapely.intersects_xy(triangle, grid.longitude, grid.latitude).all()
    with pytest.raises(InputError, match=r"o\.json, line 1: this is not GeoJSON"):
        analyse(tmp_path, files={"o.json": "<kml>"})
    tables = analyse(tmp_path / "few", files=dict(network_files(4)))
    assert tables.table("grid").empty
    assert "needs 6 representative stations" in tables.table("maps").reason.item()
    assert "No map covers this place" in notes_of(tables, "warning")


@needs_data
@pytest.mark.slow
@pytest.mark.parametrize(
    ("catalog", "count", "baseline"),
    [(NL_ANNUAL + NL_MAP, 35, 2.81), (DE_DAILY + DE_MAP, 37, 3.42)],
    ids=["Dutch", "German"],
)
def test_real_networks_beat_the_kriging_baselines(tmp_path, catalog, count, baseline):
    tables = analyse(tmp_path, catalog)
    rows = tables.table("map_stations").merge(tables.table("stations"), on="station_id")
    assert not rows.used[rows.elevation_m > 1000].any()
    rows = rows if count == 35 else rows.query("n >= 20 and elevation_m < 800")
    assert len(rows) == count
    assert np.sqrt(np.mean((rows.predicted_ms - rows.observed_ms) ** 2)) < baseline
    assert 0.88 <= rows.inside.mean() <= 0.99
    assert len(tables.table("isotachs"))
