"""A map keeps its place on Earth."""

import sys

import numpy as np
import pytest

from tests.maps import ground, hills, opened, read, write_raster

rasterio = pytest.importorskip("rasterio")
from rasterio.warp import transform  # noqa: E402

PLACE = (30, 0, 500000, 0, -30, 5200000)


def test_latitude_and_longitude(tmp_path, cli):
    path = write_raster(tmp_path / "a.tif", ground(), "EPSG:32733", PLACE)
    (east,), (north,) = transform("EPSG:32733", "EPSG:4326", [500015 + 600], [5200000 - 945 + 90])
    assert opened(path).position_text(600, 90) == f"{-north:.5f} S, {east:.5f} E"
    assert opened(path, wrap=True).position_text(600 - 1440, 90 + 960) == opened(path).position_text(600, 90)
    assert opened(path).position_text(1e9, 0) is None and opened("lander").position_text(0, 0) is None
    assert f"origin (latitude, longitude): {opened(path).position_text(0, 0)}" in cli("info", path)[1]


@pytest.mark.filterwarnings("ignore::viewer.errors.Notice")
@pytest.mark.parametrize(
    ("crs", "place", "kept"),
    [("EPSG:32633", PLACE, None), ("EPSG:4326", (1e-3, 0, 10, 0, -2e-3, 60), None), ("EPSG:3857", PLACE, None),
     ("EPSG:32633", (24, 7, 500000, 7, -24, 5200000), None), ("EPSG:25832+7837", PLACE, None),
     ("EPSG:2927+6360", (30, 0, 1.6e6, 0, -30, 5e5), "EPSG:2927"), ("+proj=eqc +R=3396190", PLACE, None)],
)  # fmt: skip
def test_a_tif_keeps_its_system_and_position(tmp_path, cli, crs, place, kept):
    source, path = write_raster(tmp_path / "source.tif", ground(), crs, place), tmp_path / "a.tif"
    assert cli("export", source, "-o", path)[0] == 0
    with rasterio.open(path) as dataset:
        assert dataset.crs == rasterio.crs.CRS.from_user_input(kept or crs) and dataset.transform[:6] == place
    with_sidecar = read(path)
    (tmp_path / "a.tif.json").unlink()
    for found in (with_sidecar, read(path)):
        np.testing.assert_allclose(found.heights, read(source).heights, 1e-7)
        assert found.spacing == pytest.approx(read(source).spacing) and "feet" not in found.notices


def test_a_part_keeps_its_place_through_any_format(tmp_path, cli):
    source = write_raster(tmp_path / "source.tif", ground(), "EPSG:32633", PLACE)
    part = ("--origin", "300,60", "--samples", "5x4", "--spacing", "60")
    assert cli("export", source, "-o", tmp_path / "part.png", *part)[0] == 0
    assert cli("export", tmp_path / "part.png", "-o", tmp_path / "part.tif")[0] == 0
    with rasterio.open(tmp_path / "part.tif") as dataset, rasterio.open(source) as whole:
        points = [dataset.xy(*cell) for cell in np.ndindex(4, 5)]
        np.testing.assert_allclose(dataset.read(1).ravel(), np.ravel(list(whole.sample(points))), atol=0.01)
        assert (dataset.crs, dataset.xy(3, 0)) == (whole.crs, whole.xy(29, 10))


def test_without_rasterio_an_srtm_tile_keeps_its_place(tmp_path, cli, monkeypatch):
    hills(31, 31, 900).astype(">i2").tofile(tmp_path / "S10W070.hgt")
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "rasterio", None)
        assert cli("export", tmp_path / "S10W070.hgt", "-o", tmp_path / "a.tif")[::2] == (0, "")
        assert opened(tmp_path / "a.tif").position_text(0, 0) == "10.00000 S, 70.00000 W"
    with rasterio.open(tmp_path / "a.tif") as dataset:
        assert dataset.crs.to_epsg() == 4326 and dataset.xy(30, 0) == pytest.approx((-70, -10))
