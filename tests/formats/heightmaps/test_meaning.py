"""Units, spacing, missing cells and orientation, which one step settles for every format."""

import math
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageOps

from tests.maps import UTM, ground, hills, opened, read, write_ascii, write_raster
from viewer.formats.heightmaps.units import metres_in
from viewer.worlds.ground import Ground

rasterio = pytest.importorskip("rasterio")
from rasterio.enums import ColorInterp  # noqa: E402
from rasterio.warp import transform  # noqa: E402

FOOT, US_FOOT = 0.3048, 1200 / 3937
OLD_PRJ = "Projection UTM\nZone 10\nDatum NAD83\nZunits {}\nUnits METERS\nParameters\n"
MOON, MARS = "+R=1737400", "+R=3396190"


def esri(code):
    return rasterio.crs.CRS.from_user_input(code).to_wkt(version="WKT1_ESRI")


@pytest.mark.parametrize(
    ("length", "spellings"),
    [(FOOT, "ft;Feet;foot;international foot;Foot_International;ft (intl);feet NAVD88"),
     (US_FOOT, "Foot_US;ftUS;US_survey_feet;US survey foot;us-ft;sft;U.S. Survey Feet;feet (US survey)"),
     (1, "m;Meters;metre;mètres;m above sea level;masl;m a.s.l."), (0.01, "cm;centimeters"), (1000, "KILOMETER"),
     (1.8288, "fathoms"), (0.0254, "inches"), (None, "cubit;m/s;ms;K;degrees")],
)  # fmt: skip
def test_spellings_of_units(length, spellings):
    assert {name: metres_in(name) for name in spellings.split(";")} == dict.fromkeys(spellings.split(";"), length)


def test_a_bands_unit_is_converted_and_an_unknown_one_is_told(tmp_path):
    feet = read(write_raster(tmp_path / "a.tif", ground(), declare={"units": ["Foot_US"]}))
    assert_allclose(feet.heights, ground(float) * US_FOOT)
    assert (feet.spacing, feet.notices) == ((10, 10), "")
    odd = read(write_raster(tmp_path / "b.tif", ground(), declare={"units": ["cubit"]}))
    assert_array_equal(odd.heights, ground())
    assert "'cubit'" in odd.notices and "--set scale" in odd.notices


@pytest.mark.parametrize("name", ["a.asc", "a.tif", "a.bil"])
@pytest.mark.parametrize(
    ("crs", "across", "up"),
    [("EPSG:26910+6360", 1, US_FOOT), ("EPSG:2927+6360", US_FOOT, US_FOOT), ("EPSG:2927+5703", US_FOOT, 1),
     ("EPSG:32632+5715", 1, -1)],
)  # fmt: skip
def test_horizontal_and_vertical_units_are_separate(tmp_path, name, crs, across, up):
    path = tmp_path / name
    if name == "a.asc":
        write_ascii(path, ground(), (500000, 500000), prj=esri(crs))
    else:
        write_raster(path, ground(), crs, (10, 0, 500000, 0, -10, 500320), "GTiff" if name == "a.tif" else "EHdr")
        if name == "a.bil":
            path.with_suffix(".prj").write_text(esri(crs))
    found = read(path)
    assert_allclose(found.heights, ground(float) * up)
    assert (found.spacing, found.notices) == (pytest.approx((10 * across,) * 2), "")


@pytest.mark.parametrize(("unit", "factor"), [("FEET", FOOT), ("NO", 1), ("METERS", 1)])
def test_an_old_arcinfo_prj(tmp_path, unit, factor):
    found = read(write_ascii(tmp_path / "a.asc", ground(), prj=OLD_PRJ.format(unit)))
    assert_allclose(found.heights, ground(float) * factor)
    assert "UTM zone 10N" in found.facts["coordinate system"] and not found.notices


@pytest.mark.parametrize("crs", ["EPSG:2927", f'LOCAL_CS["site",UNIT["US survey foot",{US_FOOT}]]'])
def test_a_grid_in_feet_asks_about_its_heights(tmp_path, crs):
    for path in (
        write_raster(tmp_path / "a.tif", ground(), crs),
        write_ascii(tmp_path / "b.asc", ground(), prj=esri(crs)),
    ):
        found = read(path)
        assert_array_equal(found.heights, ground())
        assert found.spacing == pytest.approx((10 * US_FOOT,) * 2) and "scale=0.3048" in found.notices


@pytest.mark.parametrize(("crs", "scale"), [("EPSG:26910+6360", FOOT), ("EPSG:32632+5715", -1)])
def test_a_scene_that_made_up_for_a_unit_keeps_its_heights(tmp_path, crs, scale):
    found = read(write_ascii(tmp_path / "a.asc", ground(), prj=esri(crs)), scale=scale, offset=5)
    assert_allclose(found.heights, ground(float) * scale + 5)
    assert "not twice" in found.notices


def test_labels_that_the_numbers_belie_are_told(tmp_path):
    heights = read(write_raster(tmp_path / "a.tif", -ground(), "EPSG:32632+5715"))
    assert_array_equal(heights.heights, -ground())
    assert "taken as heights" in heights.notices
    metres = read(write_raster(tmp_path / "b.tif", ground(), "EPSG:4326"))
    assert metres.spacing == (10, 10) and "beyond the poles" in metres.notices


def test_an_old_prj_in_seconds_of_arc(tmp_path):
    prj = "Projection GEOGRAPHIC\nDatum WGS84\nUnits DS\nParameters\n"
    found = read(write_ascii(tmp_path / "a.asc", ground(), (8 * 3600, 46 * 3600 - 48), 3, prj))
    assert found.spacing == pytest.approx((64.5527, 92.6261), 1e-5)


def test_a_prj_that_cannot_be_understood_is_told(tmp_path):
    assert "cannot be understood" in read(write_ascii(tmp_path / "a.asc", ground(), prj="PROJCS[oops")).notices


@pytest.mark.parametrize(
    ("crs", "longitude", "latitude"),
    [("EPSG:3395", 9, 60), ("EPSG:3413", -40, 85), ("EPSG:3031", 0, -90), ("EPSG:5070", -96, 37), ("EPSG:4087", 20, 50),
     ("EPSG:6933", 100, -55), ("EPSG:3034", 10, 52), ("+proj=merc +lat_ts=30 +datum=WGS84 +units=ft", 9, 65),
     ("EPSG:32633", 28, 60), ("EPSG:4807", 2, 47)],
)  # fmt: skip
def test_spacing_is_the_distance_on_the_ground(tmp_path, crs, longitude, latitude):
    (x,), (y,) = transform("EPSG:4326", crs, [longitude], [latitude])
    cell = 1e-3 if crs == "EPSG:4807" else 30
    path = write_raster(tmp_path / "a.tif", ground(), crs, (cell, 0, x - 24 * cell, 0, -cell, y + 16 * cell))
    middle, east, south = np.transpose(transform(crs, "EPSG:4978", [x, x + cell, x], [y, y, y - cell], [0] * 3))
    found = read(path)
    assert found.spacing == pytest.approx([np.linalg.norm(point - middle) for point in (east, south)], 1e-4)
    assert found.facts["middle (latitude, longitude)"].startswith(f"{abs(latitude)}.00000 {'NS'[latitude < 0]}")


def test_a_national_grid_keeps_its_round_cells_and_web_mercator_its_sphere(tmp_path):
    assert read(write_raster(tmp_path / "a.tif", ground())).spacing == (10, 10)
    north = 6378137 * math.asinh(math.tan(math.radians(60)))
    path = write_ascii(tmp_path / "a.asc", ground(), (1e6, north - 160), prj=esri("EPSG:3857"))
    assert read(path).spacing == pytest.approx((5, 5))


@pytest.mark.parametrize(
    ("crs", "place", "spacing", "body"),
    [(f"+proj=longlat {MOON}", (0.01, 0, 10, 0, -0.01, 0.16), (1737400 * math.radians(0.01),) * 2, "Moon"),
     (f"+proj=eqc {MARS}", (10, 0, 1e6, 0, -10, 3396190 * math.pi / 3 + 160), (5, 10), "Mars"),
     ("IAU_2015:30135", (10, 0, -240, 0, -10, 160), (10, 10), "Moon"),
     ("+proj=longlat +R=470000", (1, 0, 0, 0, -1, 16), (470000 * math.radians(1),) * 2, "another body")],
)  # fmt: skip
def test_another_planet_has_its_own_size_and_is_barren(tmp_path, crs, place, spacing, body):
    world = opened(write_raster(tmp_path / "a.tif", ground() - 400, crs, place))
    assert world.spacing == pytest.approx(spacing) and world.facts()["body"] == body
    xs, ys = np.arange(48)[None] * spacing[0], np.arange(32)[:, None] * spacing[1]
    assert world.sea_level < -200
    assert set(world.ground(xs, ys, world.heights(xs, ys), world.sea_level).flat) == {Ground.ROCK}


def test_degrees_without_a_system_are_judged_alike_in_every_format(tmp_path):
    step, north = 1 / 1200, 46 + 16 / 1200
    paths = [
        write_ascii(tmp_path / "a.asc", ground(), (8, north - 32 * step), step),
        write_raster(tmp_path / "b.tif", ground(), None, (step, 0, 8, 0, -step, north)),
        write_raster(tmp_path / "c.bil", ground(), None, (step, 0, 8, 0, -step, north), "EHdr"),
        tmp_path / "d.png",
        tmp_path / "e.xyz",
    ]
    Image.fromarray(ground("uint16")).save(paths[3])
    (tmp_path / "d.pgw").write_text(f"{step}\n0\n0\n{-step}\n{8 + step / 2}\n{north - step / 2}\n")
    row, column = np.indices((32, 48)).reshape(2, -1) + 0.5
    np.savetxt(paths[4], np.column_stack([8 + column * step, north - row * step, ground().ravel()]), "%.9f")
    for path in paths:
        found = read(path)
        assert found.spacing == pytest.approx((64.5527, 92.6261), 1e-5)
        assert "degrees" in found.facts["guessed"] and "--set spacing" in found.notices
    assert "middle (latitude, longitude)" not in read(paths[0], spacing=2).facts


def holed(dtype, *markers):
    stored, expected = ground(dtype), ground(float)
    for row, marker in enumerate(markers):
        stored[row, :10], expected[row, :10] = marker, np.nan
    return stored, expected


@pytest.mark.parametrize(
    ("dtype", "markers"),
    [("float32", [-9999]), ("int16", [32767]), ("uint16", [65535]), ("int32", [-(2**31), 99999]),
     ("float32", [-9999, -32767, -999.9, 9999, 3.4e38, np.nan]), ("int16", [-32768, -9999, 32767])],
)  # fmt: skip
def test_undeclared_markers_are_found_whatever_is_done_to_the_heights(tmp_path, dtype, markers):
    stored, expected = holed(dtype, *markers)
    found = read(path := write_raster(tmp_path / "a.tif", stored))
    assert_array_equal(found.heights, expected)
    assert "taken as missing" in found.notices and "nodata" in found.facts["guessed"]
    assert_allclose(read(path, scale=FOOT, offset=-7).heights, expected * FOOT - 7)
    assert_array_equal(np.isnan(read(path, range="0,100").heights), np.isnan(expected))
    write_raster(path, stored, declare={"units": ["ft"], "scales": [0.5], "offsets": [3]})
    assert_allclose(read(path).heights, (expected / 2 + 3) * FOOT)


def test_what_only_resembles_a_marker_is_kept(tmp_path):
    Image.fromarray(hills(top=65535).astype(np.uint16)).save(tmp_path / "stretched.png")
    Image.fromarray(np.array([[0, 20000, 65535]], np.uint16)).save(tmp_path / "terraces.png")
    np.save(tmp_path / "shelf.npy", hills(top=999) - 999.0)
    for name in ("stretched.png", "terraces.png", "shelf.npy"):
        assert read(tmp_path / name).facts["missing"] == "0"
    path = write_raster(tmp_path / "a.tif", holed("int16", 32767, -5, -6)[0])
    assert [read(path, nodata=text).facts["missing"] for text in ("none", "-5,-6")] == ["0", "30"]


@pytest.mark.parametrize("dtype", ["uint8", "int16", "uint16", "float32"])
def test_an_alpha_band_of_any_type(tmp_path, dtype):
    heights, alpha = hills(top=200).astype(dtype), np.full((32, 48), 255, dtype)
    heights[:6, :10] = alpha[:6, :10] = 0
    roles = {"colorinterp": [ColorInterp.gray, ColorInterp.alpha]}
    found = read(write_raster(tmp_path / "a.tif", np.stack([heights, alpha]), declare=roles))
    assert_array_equal(found.heights, np.where(alpha, heights, np.nan))


@pytest.mark.parametrize("is_internal", [True, False])
def test_a_mask_in_the_file_or_beside_it(tmp_path, is_internal):
    path, where = write_raster(tmp_path / "a.tif", ground()), {"GDAL_TIFF_INTERNAL_MASK": is_internal}
    with rasterio.Env(**where, TIFF_USE_OVR=not is_internal), rasterio.open(path, "r+") as dataset:
        dataset.write_mask(ground() > 300)
        dataset.build_overviews([2])
    assert (tmp_path / "a.tif.msk").exists() != is_internal
    assert_array_equal(read(tmp_path / "a.tif").heights, np.where(ground() > 300, ground(), np.nan))


@pytest.mark.parametrize("word", ["-1.#QNAN", "1.#QNAN0", "-1.#IND00", "1.#INF", "-nan(ind)", "1,#QNAN", "#N/A"])
def test_nan_as_windows_printed_it(tmp_path, word):
    (tmp_path / "a.asc").write_text(
        f"ncols 3\nnrows 2\ncellsize 1\nNODATA_value {word}\n{word} 2 3 # note\n4 {word} 6\n"
    )
    assert_array_equal(read(tmp_path / "a.asc").heights, [[np.nan, 2, 3], [4, np.nan, 6]])


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("mirror", [1, -1])
def test_a_grid_may_begin_at_any_corner(tmp_path, turns, mirror):
    row, column = np.indices((32, 48))
    stored, x, y = (np.rot90(a, turns)[::mirror] for a in (ground(), 500005 + 10 * column, 5000630 - 20 * row))
    a, b, d, e = x[0, 1] - x[0, 0], x[1, 0] - x[0, 0], y[0, 1] - y[0, 0], y[1, 0] - y[0, 0]
    place = (a, b, x[0, 0] - (a + b) / 2, d, e, y[0, 0] - (d + e) / 2)
    found = read(write_raster(tmp_path / "a.tif", stored, transform=place))
    assert_array_equal(found.heights, ground())
    assert (found.spacing, found.facts["north-west corner"], found.notices) == ((10, 20), "500000, 5000640", "")


def test_a_grid_at_an_angle_keeps_its_samples_and_says_so(tmp_path):
    place = rasterio.Affine(*UTM) @ rasterio.Affine.rotation(30)
    found = read(write_raster(tmp_path / "a.tif", ground(), transform=place[:6]))
    assert_array_equal(found.heights, ground())
    assert found.spacing == pytest.approx((10, 10)) and "bearing of 30.0" in found.notices


def test_a_grid_that_counts_westward_and_southward(tmp_path):
    path = write_raster(tmp_path / "a.tif", ground(), "EPSG:2053", (-10, 0, 5000, 0, 10, 2.9e6))
    assert_array_equal(read(path).heights, ground())


@pytest.mark.parametrize("has_rasterio", [True, False])
def test_the_orientation_tag_and_white_is_zero(tmp_path, monkeypatch, has_rasterio):
    tifffile = pytest.importorskip("tifffile")
    if not has_rasterio:
        monkeypatch.setitem(sys.modules, "rasterio", None)
    grey = Image.fromarray(hills(top=255).astype(np.uint8))
    for tag in range(1, 9):
        grey.getexif()[274] = tag
        tifffile.imwrite(tmp_path / "a.tif", np.array(grey), byteorder="<>"[tag % 2], extratags=[(274, "H", 1, tag)])
        assert_array_equal(read(tmp_path / "a.tif").heights, ImageOps.exif_transpose(grey))
    for top, dtype in ((255, np.uint8), (65535, np.uint16)):
        tifffile.imwrite(tmp_path / "b.tif", (top - hills(top=200)).astype(dtype), photometric="miniswhite")
        assert_array_equal(read(tmp_path / "b.tif").heights, hills(top=200))
        assert_allclose(read(tmp_path / "b.tif", range="0,1").heights, hills(top=200) / top, atol=1e-12)


@pytest.mark.parametrize(
    ("name", "world"), [("a.png", "a.pgw"), ("a.png", "a.WLD"), ("a.bmp", "a.bmpw"), ("a.tif", "a.tfw")]
)
def test_world_files(tmp_path, refused, name, world):
    Image.fromarray(hills(top=255).astype(np.uint8)[::-1]).save(tmp_path / name)
    (tmp_path / world).write_text("10,0\r\n0\r\n0\r\n20\r\n500005\r\n5000010\r\n", "utf-8-sig")
    (tmp_path / "a.prj").write_text(esri("EPSG:32632"))
    found = read(tmp_path / name)
    assert_array_equal(found.heights, hills(top=255))
    assert (found.spacing, found.facts["north-west corner"]) == ((10, 20), "500000, 5000640")
    assert "EPSG:32632" in found.facts["coordinate system"]
    (tmp_path / world).write_text("10\n0\n")
    assert world in refused("info", tmp_path / name)


def test_a_png_from_gdal_has_the_rest_in_its_aux_xml(tmp_path):
    stored, expected = holed("uint16", 7)
    found = read(write_raster(tmp_path / "a.png", stored, driver="PNG", nodata=7, declare={"scales": [0.5]}))
    assert_array_equal(found.heights, expected / 2)
    assert found.spacing == (10, 10) and "EPSG:32632" in found.facts["coordinate system"]


def test_without_rasterio_a_grid_with_a_prj_opens_and_says_what_it_lacks(tmp_path, monkeypatch, refused):
    write_ascii(tmp_path / "feet.asc", ground(), prj=esri("EPSG:2927"))
    write_ascii(tmp_path / "degrees.asc", ground(), (10, 44), 1, esri("EPSG:4326"))
    write_raster(tmp_path / "a.img", ground(), driver="HFA")
    monkeypatch.setitem(sys.modules, "rasterio", None)
    for name, spacing in (("feet.asc", (10 * US_FOOT,) * 2), ("degrees.asc", (55800, 111412))):
        found = read(tmp_path / name)
        assert found.spacing == pytest.approx(spacing, 1e-4) and 'pip install ".[geo]"' in found.notices
    assert 'pip install ".[geo]"' in refused("info", tmp_path / "a.img")
