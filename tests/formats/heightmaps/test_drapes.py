import numpy as np
import pytest
from PIL import Image

import viewer
from tests.maps import UTM, ground, opened, read, write_raster
from viewer.camera import Camera
from viewer.errors import Notice

rasterio = pytest.importorskip("rasterio")
from rasterio.warp import transform  # noqa: E402


def painted(x, y):
    """Red rises to the east over the map and green to the north, so a colour tells its own place."""
    return np.clip([(x - 500000) / 2, (y - 5000000) / 2, x * 0], 0, 255).round().astype(np.uint8)


def photo(path, crs, place, shape, **profile):
    row, column = np.indices(shape).reshape(2, -1) + 0.5
    x, y = np.reshape(transform(crs, "EPSG:32632", *(rasterio.Affine(*place) @ (column, row))), (2, *shape))
    return write_raster(path, painted(x, y), crs, place, **profile)


@pytest.mark.parametrize(
    ("name", "crs", "place"),
    [("a.tif", "EPSG:32632", (8, 0, 499900, 0, -8, 5000500)),
     ("a.tif", "EPSG:4326", (1e-4, 0, 8.998, 0, -1e-4, 45.159)),
     ("a.png", "EPSG:3857", (12, 0, 1001700, 0, -12, 5646500)),
     ("a.tif", "EPSG:32632", (0, 9, 499900, 9, 0, 4999900))],
)  # fmt: skip
@pytest.mark.parametrize("angle", [0, 20])
def test_a_photo_is_placed_by_its_coordinates(tmp_path, name, crs, place, angle):
    grid = rasterio.Affine(5, 0, 500100, 0, -5, 5000280) @ rasterio.Affine.rotation(angle)
    dem = write_raster(tmp_path / "dem.tif", ground(), transform=grid[:6])
    colour = photo(tmp_path / name, crs, place, (90, 100), driver="PNG" if name == "a.png" else "GTiff")
    assert name not in read(dem, colour=colour).notices
    colours = opened(dem, colour=colour).stored.colours[::-1]
    row, column = np.indices(colours.shape[:2]) + 0.5
    expected = painted(*(grid @ (column * 48 / colours.shape[1], row * 32 / colours.shape[0])))
    np.testing.assert_allclose(np.moveaxis(colours, -1, 0), expected, atol=1)


def test_ground_beyond_the_photo_keeps_its_tint(tmp_path, renderer, cli):
    dem = write_raster(tmp_path / "dem.tif", np.ones((32, 48), "float32"))
    Image.new("RGB", (48, 32), (220, 20, 20)).save(tmp_path / "a.jpg")
    (tmp_path / "a.jgw").write_text("10\n0\n0\n-10\n499765\n5000315\n")
    view = {"camera": Camera(235, 155, 800, pitch=-90, fov=20), "width": 32, "height": 32, "quality": "low"}
    with pytest.warns(Notice, match="covers 50%"):
        scene = viewer.open_scene(dem, params={"colour": tmp_path / "a.jpg"}, **view)
    assert renderer.image(scene)[16, 6::20].argmax(axis=-1).tolist() == [0, 1]
    assert cli("export", dem, "--set", f"colour={tmp_path / 'a.jpg'}", "-o", tmp_path / "a.glb")[0] == 0


def test_a_photo_of_another_place_or_for_a_map_with_none(tmp_path):
    colour = photo(tmp_path / "a.tif", "EPSG:32632", UTM, (32, 48))
    elsewhere = write_raster(tmp_path / "dem.tif", ground(), "EPSG:32633")
    assert "no coordinates in common" in read(elsewhere, colour=colour).notices
    np.save(tmp_path / "dem.npy", ground())
    assert "stretched" in read(tmp_path / "dem.npy", colour=colour).notices
    np.testing.assert_array_equal(opened(tmp_path / "dem.npy", colour=colour).stored.colours[::-1], Image.open(colour))
