import shutil
import sys
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import viewer
from tests.maps import ground, hills, read, write_colours, write_raster
from viewer import storage
from viewer.formats.heightmaps import archives


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """For tiles, which are joined in several strips."""
    monkeypatch.setattr(storage, "_STRIP_SAMPLES", 500)
    (tmp_path / "tiles").mkdir()
    return tmp_path / "tiles"


def cut(folder, name, left, top, width, height, heights=None, **profile):
    part = (ground() if heights is None else heights)[top : top + height, left : left + width]
    return write_raster(
        folder / name, part, transform=(10, 0, 500000 + 10 * left, 0, -10, 5000320 - 10 * top), **profile
    )


def test_geotiffs_that_adjoin_overlap_or_leave_a_gap(folder):
    cut(folder, "c.tif", 0, 0, 24, 16)
    cut(folder, "b.tif", 20, 0, 28, 19, np.where(np.arange(48) < 22, -1, ground()), nodata=-1)
    cut(folder, "a.tif", 0, 16, 24, 16)
    (folder / "notes.txt").write_text("Three sheets")
    expected = ground()
    expected[19:, 24:] = np.nan
    for source in (folder, shutil.make_archive(folder, "zip", folder)):
        found = read(source)
        assert_array_equal(found.heights, expected)
        assert (found.spacing, found.facts["tiles"], found.notices) == ((10, 10), "3", "")
        assert found.facts["north-west corner"] == "500000, 5000320"
    cut(folder, "d.tif", 24, 16, 24, 16)
    assert_array_equal(read(folder).heights, ground())


def test_a_neighbour_fills_a_margin_of_undeclared_markers(folder):
    cut(folder, "a.tif", 0, 0, 30, 32, np.where(np.arange(48) < 24, ground(), -9999))
    cut(folder, "b.tif", 18, 0, 30, 32, np.where(np.arange(48) < 24, -9999, ground()))
    found = read(folder)
    assert_array_equal(found.heights, ground())
    assert found.notices.count("taken as missing") == 1


def test_tiles_of_other_types_and_units(folder):
    cut(folder, "a.tif", 0, 0, 24, 32, ground("int16"))
    cut(folder, "b.tif", 24, 0, 24, 32, ground(float) / 0.3048, declare={"units": ["ft"]})
    assert_allclose(read(folder, offset=3).heights, ground() + 3)


def test_a_coarser_tile_is_resampled(folder):
    row, column = np.indices((32, 48))
    slope = 100.0 + 3 * column + 7 * row
    cut(folder, "b.tif", 0, 0, 24, 32, slope)
    coarse = slope[:, 24:].reshape(16, 2, 12, 2).mean(axis=(1, 3))
    write_raster(folder / "a.tif", coarse, transform=(20, 0, 500240, 0, -20, 5000320))
    found = read(folder)
    assert_allclose(found.heights[1:-1, 25:-1], slope[1:-1, 25:-1])
    assert_allclose(found.heights, slope, atol=5.001)
    assert "resampled" in found.notices


def test_tiles_that_disagree_are_told(folder):
    cut(folder, "a.tif", 0, 0, 26, 32)
    cut(folder, "b.tif", 24, 0, 24, 32, ground() + 47)
    assert "disagree by 47" in read(folder).notices


@pytest.mark.parametrize(("west", "east", "middle"), [("W001", "E000", "0.00000 E"), ("E179", "W180", "180.00000 W")])
def test_srtm_tiles_share_their_edges_even_zipped_and_without_rasterio(folder, monkeypatch, west, east, middle):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    heights = hills(61, 61, 900).astype(">i2")
    for latitude, rows in (("N00", np.s_[:31]), ("S01", np.s_[30:])):
        heights[rows, :31].tofile(folder / f"{latitude}{west}.hgt")
        with zipfile.ZipFile(folder / f"{latitude}{east}.SRTMGL3.hgt.zip", "w") as archive:
            archive.writestr(f"{latitude}{east}.hgt", heights[rows, 30:].tobytes())
    for source in (folder, shutil.make_archive(folder, "zip", folder)):
        found = read(source)
        assert_array_equal(found.heights, heights)
        assert found.spacing == pytest.approx((111319.5 / 30, 110574.3 / 30), 1e-6)
        assert found.facts["middle (latitude, longitude)"] == f"0.00000 N, {middle}"


@pytest.mark.parametrize("from_south", [False, True])
def test_web_tiles_at_their_deepest_zoom(folder, from_south):
    metres = hills(96, 64, 900) / 2
    metres[:32, :32] = 0
    write_colours(folder / "9/453/202.png", np.full((32, 32), 1 << 23))
    for i, j in np.ndindex(3, 2):
        path = folder / f"10/{906 + i}/{1023 - 404 - j if from_south else 404 + j}.png"
        write_colours(path, (metres[32 * j : 32 * j + 32, 32 * i : 32 * i + 32] + 32768) * 256)
    found = read(folder)
    assert_array_equal(found.heights, metres)
    latitude = np.arctan(np.sinh(np.pi * (1 - 2 * 405 / 1024)))
    assert found.spacing == pytest.approx((40075016.686 / 1024 / 32 * np.cos(latitude),) * 2)


@pytest.mark.parametrize("shared", [0, 1])
@pytest.mark.parametrize(("suffix", "from_south"), [("png", False), ("r16", True)])
def test_tiles_named_by_column_and_row(folder, shared, suffix, from_south):
    heights = hills(96 + shared, 64 + shared).astype("<u2")
    for i, j in np.ndindex(3, 2):
        tile = heights[32 * j : 32 * j + 32 + shared, 32 * i : 32 * i + 32 + shared]
        path = folder / f"island_x{i + 9}_y{1 - j if from_south else j}.{suffix}"
        Image.fromarray(tile).save(path) if suffix == "png" else tile.tofile(path)
    found = read(folder, range="0,65.535")
    assert_allclose(found.heights, heights / 1000)
    assert f"from the {'south' if from_south else 'north'}" in found.facts["guessed"]


def test_our_own_exports_join_by_their_sidecars(folder, cli):
    for name, origin in (("west.png", "0,0"), ("east.png", "32,0")):
        assert (
            cli("export", "forest", "-o", folder / name, "--origin", origin, "--samples", "17x9", "--spacing", "2")[0]
            == 0
        )
    found = read(folder)
    expected = viewer.heights(viewer.open_scene("forest"), np.arange(33) * 2, np.arange(9)[::-1, None] * 2)
    assert_allclose(found.heights, expected, atol=np.ptp(expected) / 65535)
    assert found.spacing == (2, 2)


def test_a_scene_of_a_folder_moves_with_it_and_no_tile_is_overwritten(folder, tmp_path, refused):
    tile = cut(folder, "a.tif", 0, 0, 24, 32)
    cut(folder, "b.tif", 24, 0, 24, 32)
    assert "source" in refused("export", folder, "-o", tile)
    viewer.save_scene(viewer.open_scene(folder), tmp_path / "view.toml")
    (tmp_path / "new").mkdir()
    for path in (folder, tmp_path / "view.toml"):
        shutil.move(path, tmp_path / "new")
    assert_array_equal(read(tmp_path / "new/view.toml").heights, ground())


def test_what_is_not_one_map(folder, refused):
    assert "no height map" in refused("info", folder)
    for name in ("a.npy", "b.npy"):
        np.save(folder / name, ground())
    assert "_x0_y0" in refused("info", folder)
    cut(folder, "dsm.tif", 0, 0, 24, 32)
    cut(folder, "dtm.tif", 0, 0, 24, 32)
    assert "same ground" in refused("info", folder)
    cut(folder, "dtm.tif", 24, 0, 24, 32, crs="EPSG:32633")
    assert "different coordinate systems" in refused("info", folder)


def test_limits_hold_before_anything_is_unpacked(folder, tmp_path, refused, monkeypatch):
    monkeypatch.setattr(archives, "_HEAD_BYTES", 1000)
    monkeypatch.setattr(archives.Unpacker, "finish", lambda _: pytest.fail("it was unpacked"))
    cut(folder, "a.tif", 0, 0, 24, 32)
    write_raster(folder / "b.tif", ground(), transform=(10, 0, 800000, 0, -10, 4700000))
    for source in (folder, shutil.make_archive(folder, "zip", folder)):
        assert "30048x30064: the limit is 25000x25000" in refused("info", source)
    with zipfile.ZipFile(tmp_path / "one.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.asc", "ncols 30000\nnrows 30000\ncellsize 1\n" + "0 " * 9000)
    assert "25000x25000" in refused("info", tmp_path / "one.zip")
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w") as archive:
        archive.writestr("a.tif", "")
        archive.filelist[0].file_size = 6 * 10**9
    assert "5 GB" in refused("info", tmp_path / "bomb.zip")


def test_large_members_are_unpacked_whole(folder, monkeypatch):
    monkeypatch.setattr(archives, "_HEAD_BYTES", 100)
    cut(folder, "a.tif", 0, 0, 24, 32)
    cut(folder, "b.tif", 24, 0, 24, 32)
    assert_array_equal(read(shutil.make_archive(folder, "zip", folder)).heights, ground())
