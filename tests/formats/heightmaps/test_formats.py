import gzip
import shutil
import sys
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import viewer
from tests.maps import UTM, ground, hills, read, write_ascii, write_raster
from viewer import storage

rasterio = pytest.importorskip("rasterio")
from rasterio.shutil import copy  # noqa: E402


@pytest.mark.parametrize(
    ("driver", "suffix"),
    [("netCDF", "nc"), ("EHdr", "bil"), ("EHdr", "flt"), ("ENVI", "dat"), ("ENVI", "bin"), ("HFA", "img"), ("BT", "bt"),
     ("GSAG", "grd"), ("GSBG", "grd"), ("GS7BG", "grd"), ("SAGA", "sdat"), ("RST", "rst"), ("ERS", "ers"),
     ("GPKG", "gpkg"), ("XYZ", "xyz"), ("VRT", "vrt"), ("HF2", "hf2"), ("RRASTER", "grd"),
     ("PCIDSK", "pix"), ("Zarr", "zarr"), ("AAIGrid", "txt"), ("COG", "dem")],
)  # fmt: skip
def test_what_gdal_writes(tmp_path, driver, suffix):
    source, path = write_raster(tmp_path / "source.tif", ground()), tmp_path / f"a.{suffix}"
    copy(source, path, driver=driver)
    found = read(path)
    assert_allclose(found.heights, ground(), atol=0.01 * (driver == "HF2"))
    assert found.spacing == pytest.approx((10, 10)) and not found.notices


@pytest.mark.parametrize(("driver", "name"), [("ISIS3", "a.lbl"), ("PDS4", "a.xml")])
def test_planetary_labels(tmp_path, driver, name):
    source = write_raster(tmp_path / "source.tif", ground(), "+proj=eqc +R=3396190", (10, 0, 0, 0, -10, 160))
    copy(source, tmp_path / name, driver=driver)
    found = read(tmp_path / name)
    assert_array_equal(found.heights, ground())
    assert (found.spacing, found.facts["body"]) == ((10, 10), "Mars")


def test_dted_and_usgs_dem(tmp_path):
    heights, step = hills(121, 121, 900).astype("int16"), 1 / 120
    source = write_raster(tmp_path / "a.tif", heights, "EPSG:4326", (step, 0, 8 - step / 2, 0, -step, 47 + step / 2))
    for driver, name in (("DTED", "n46.dt0"), ("USGSDEM", "a.dem")):
        copy(source, tmp_path / name, driver=driver)
        found = read(tmp_path / name)
        assert_array_equal(found.heights, heights)
        assert found.facts["middle (latitude, longitude)"] == "46.50000 N, 8.50000 E"


def test_terragen_begins_in_the_south(tmp_path):
    def words(*values):
        return np.array(values, "<i2").tobytes()

    header = b"TERRAGENTERRAIN SIZE" + words(31, 0) + b"XPTS" + words(48, 0) + b"YPTS" + words(32, 0)
    scale = b"SCAL" + np.array([10, 10, 10], "<f4").tobytes() + b"ALTW" + words(16384, 0)
    (tmp_path / "a.ter").write_bytes(header + scale + ground("<i2")[::-1].tobytes() + b"EOF ")
    found = read(tmp_path / "a.ter")
    assert_array_equal(found.heights, ground() * 2.5)
    assert found.spacing == (10, 10)


def test_netcdf_as_oceanographers_write_it(tmp_path, refused):
    netcdf = pytest.importorskip("scipy.io").netcdf_file
    stored = ground("int16")
    stored[0, :3] = 1, 2, 1
    with netcdf(tmp_path / "a.nc", "w") as file:
        for name, places, unit in (("lat", np.arange(32) + 44.5, "north"), ("lon", np.arange(48) + 200.5, "east")):
            file.createDimension(name, len(places))
            axis = file.createVariable(name, "d", (name,))
            axis[:], axis.units = places, f"degrees_{unit}"
        for name in ("source_id", "depth"):
            grid = file.createVariable(name, "h", ("lat", "lon"))
            grid[:] = stored[::-1]
        grid.units, grid.positive, grid.scale_factor = "fathoms", "down", 0.5
        grid._FillValue, grid.missing_value = np.int16(1), np.int16(2)
    found = read(tmp_path / "a.nc")
    assert_allclose(found.heights, np.where(stored < 3, np.nan, stored * -0.9144))
    assert found.spacing == pytest.approx((55800, 111412), 1e-4) and "depth" in found.facts["guessed"]
    assert found.facts["middle (latitude, longitude)"] == "60.00000 N, 136.00000 W"
    assert_array_equal(read(tmp_path / "a.nc", band="source_id").heights, stored)
    assert "source_id, depth" in refused("info", tmp_path / "a.nc", "--set", "band=z")


@pytest.mark.parametrize(
    ("names", "units", "dtype", "steps", "spacing"),
    [(("y", "x"), ("km", "km"), "d", (2, 3), (3000, 2000)), (("y", "x"), ("", ""), "d", (-2, 3), (3, 2)),
     (("lon", "lat"), ("degrees_east", "degrees_north"), "d", (1e-3, 1e-3), (55.77, 111.41)),
     (("lat", "lon"), ("degrees_north", "degrees_east"), "f", (1e-4, 1e-4), (5.58, 11.14)),
     (("lat", "lon"), ("degrees_north", "degrees_east"), "f", (-1e-4, 1e-4), (5.58, 11.14))],
)  # fmt: skip
def test_netcdf_is_placed_by_its_axes(tmp_path, names, units, dtype, steps, spacing):
    stored = ground()[::-1].T if names[0] == "lon" else ground()[:: -1 if steps[0] > 0 else 1]
    with pytest.importorskip("scipy.io").netcdf_file(tmp_path / "a.nc", "w") as file:
        for name, unit, step, count in zip(names, units, steps, stored.shape, strict=True):
            file.createDimension(name, count)
            axis = file.createVariable(name, dtype, (name,))
            axis[:] = (60 if name == "lat" else 130) + step * np.arange(count)
            if unit:
                axis.units = unit
        file.createVariable("z", "f", names)[:] = stored
    found = read(tmp_path / "a.nc")
    assert_array_equal(found.heights, ground())
    assert found.spacing == pytest.approx(spacing, 3e-3)  # Float32 has steps of 0.000015 at 130.


def test_netcdf_4_under_any_name_and_a_bag(tmp_path):
    source = write_raster(tmp_path / "source.tif", ground() - 300)
    copy(source, tmp_path / "a.nc", driver="netCDF", format="NC4")
    copy(source, tmp_path / "a.bag", driver="BAG")
    for path in ((tmp_path / "a.nc").rename(tmp_path / "download"), tmp_path / "a.bag"):
        assert_array_equal(read(path).heights, ground() - 300)


def test_a_bil_whose_header_leaves_out_the_sign(tmp_path):
    (tmp_path / "a.hdr").write_text("BYTEORDER M\nNROWS 32\nNCOLS 48\nNBITS 16\n")
    for heights in (ground(int) - 300, hills()):
        heights.astype(">i2").tofile(tmp_path / "a.bil")
        assert_array_equal(read(tmp_path / "a.hdr").heights, heights)


def test_a_grass_grid(tmp_path):
    header = "north: 60:01N\nsouth: 59:59N\neast: 8W\nwest: 8:03W\nrows: 2\ncols: 3\nmultiplier: 0.5\n"
    (tmp_path / "a.txt").write_text(f"{header}2 4 *\n8 10 12\n")
    found = read(tmp_path / "a.txt")
    assert_array_equal(found.heights, [[1, 2, np.nan], [4, 5, 6]])
    assert found.facts["middle (latitude, longitude)"] == "60.00000 N, 8.02500 W"


@pytest.mark.parametrize(("driver", "name"), [("netCDF", "a.nc"), ("ENVI", "a.dat"), ("EHdr", "a.bil"), ("BT", "a.bt")])
def test_a_truncated_file_is_never_read_as_zeros(tmp_path, refused, driver, name):
    copy(write_raster(tmp_path / "source.tif", ground()), tmp_path / name, driver=driver)
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:-400])
    assert "truncated" in refused("info", tmp_path / name)


@pytest.mark.parametrize("name", ["download", "a.tif", "a.asc", "a.raw"])
def test_a_format_is_known_by_its_content(tmp_path, name):
    np.save(tmp_path / "0.npy", ground())
    write_ascii(tmp_path / "1.asc", ground())
    write_raster(tmp_path / "2.tif", ground())
    write_raster(tmp_path / "3.img", ground(), driver="HFA")
    write_raster(tmp_path / "4.png", ground("uint16"), driver="PNG")
    for source in ("0.npy", "1.asc", "2.tif", "3.img", "4.png"):
        assert_array_equal(read(shutil.copy(tmp_path / source, tmp_path / name)).heights, ground())


def test_an_archive_holding_one_map(tmp_path, refused):
    write_raster(tmp_path / "dem.bil", ground(), driver="EHdr")
    write_raster(tmp_path / "dem_num.tif", ground() * 0)
    write_raster(tmp_path / "overview.png", hills(top=255).astype("uint8"), driver="PNG")
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", "Heights")
        archive.writestr("__MACOSX/._dem.bil", "fork")
        for name in ("dem.bil", "dem.hdr", "dem.prj", "dem_num.tif", "overview.png"):
            archive.write(tmp_path / name, f"../../up/{name}")
    (tmp_path / "b.asc.gz").write_bytes(gzip.compress(write_ascii(tmp_path / "b.asc", ground()).read_bytes()))
    for name in ("a.zip", "b.asc.gz"):
        found = read(tmp_path / name)
        assert_array_equal(found.heights, ground())
        assert found.spacing == (10, 10)
    with zipfile.ZipFile(tmp_path / "c.zip", "w") as archive:
        archive.writestr("in/a.asc", "ncols 2\nnrows 1\ncellsize 1\n1 x\n")
    assert f"{tmp_path / 'c.zip/in/a.asc'}, line 4" in refused("info", tmp_path / "c.zip")


def test_a_colour_table_over_heights(tmp_path, refused):
    for dtype in ("uint8", "uint16"):
        path = write_raster(tmp_path / f"{dtype}.tif", hills(top=200).astype(dtype), photometric="palette")
        with rasterio.open(path, "r+") as dataset:
            dataset.write_colormap(1, {index: (index, 255 - index, 40, 255) for index in range(256)})
        assert_array_equal(read(path, band="1").heights, hills(top=200))
    assert "--set band=1" in refused("info", tmp_path / "uint8.tif")


def test_ground_that_a_vrt_leaves_out_is_missing_and_its_sources_are_watched(tmp_path):
    write_raster(tmp_path / "west.tif", ground()[:, :24])
    box = 'xOff="0" yOff="0" xSize="24" ySize="32"'
    (tmp_path / "a.vrt").write_text(
        '<VRTDataset rasterXSize="48" rasterYSize="32"><VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
        f'<SourceFilename relativeToVRT="1">west.tif</SourceFilename><SrcRect {box}/><DstRect {box}/></SimpleSource>'
        "</VRTRasterBand></VRTDataset>"
    )
    assert_array_equal(read(tmp_path / "a.vrt").heights, np.where(np.arange(48) < 24, ground(), np.nan))
    write_raster(tmp_path / "west.tif", ground()[:, :24] + 1)
    assert read(tmp_path / "a.vrt").heights[0, 0] == ground()[0, 0] + 1


@pytest.mark.parametrize("magic", ["P5", "P2"])
@pytest.mark.parametrize("white", [100, 1000])
def test_a_pgm_keeps_its_numbers(tmp_path, magic, white):
    heights = hills(top=white - 9)
    body = heights.astype(">u2" if white > 255 else "u1").tobytes()
    text = " ".join(map(str, heights.flat)).encode()
    (tmp_path / "a.pgm").write_bytes(f"{magic} 48 32 {white}\n".encode() + (body if magic == "P5" else text))
    assert_array_equal(read(tmp_path / "a.pgm").heights, heights)
    assert_allclose(read(tmp_path / "a.pgm", range="0,1").heights, heights / white)


def test_openexr(tmp_path, refused, monkeypatch):
    exr = pytest.importorskip("OpenEXR")

    def written(**channels):
        exr.File({"type": exr.scanlineimage, "compression": exr.ZIP_COMPRESSION}, channels).write(str(path))
        return path

    path, heights, blank = tmp_path / "a.exr", ground(), ground() * 0
    for channels in (
        {"Y": ground("float16")},
        dict.fromkeys("RGB", heights),
        {"R": heights, "G": blank, "A": blank + 1},
    ):
        assert_array_equal(read(written(**channels)).heights, heights)
    assert np.isnan(read(written(Y=heights, A=np.float32(heights > 300))).heights).sum() == (heights <= 300).sum()
    assert "--set band=" in refused("info", written(R=heights, G=heights + 1))
    assert_array_equal(read(path, band="G").heights, heights + 1)
    path.write_bytes(path.read_bytes()[:-200])
    assert "truncated" in refused("info", path)
    monkeypatch.setitem(sys.modules, "OpenEXR", None)
    assert 'pip install ".[geo]"' in refused("info", path)


POINTS = [
    (500005 + 10 * i, 5000015 - 10 * j, z)
    for j, row in enumerate([[1.5, 2, 3], [4, 5, 6.25]])
    for i, z in enumerate(row)
]


@pytest.mark.parametrize(
    ("header", "line", "encoding"),
    [("", "{0} {1} {2}", "ascii"), ("X,Y,Z\n", "{0},{1},{2}", "utf-8-sig"), ("Survey 3\n\n", "{0}\t{1}\t{2}", "utf-16"),
     ("id;Northing;Easting;Elevation (m)\n", "7;{1};{0};{2}", "cp1252"),
     ('"x","y","z"\n', '"{0}","{1}","{2}"', "ascii"),
     ("# x y z\n", "  {0:.6e}   {1:.7e} {2}\n", "ascii"), ("", "{0}, {1}, {2}", "ascii")],
)  # fmt: skip
def test_xyz_as_people_save_it(tmp_path, header, line, encoding):
    text = header + "\n".join(line.format(*point) for point in sorted(POINTS[1:], key=lambda point: point[2] % 3))
    for name in ("a.xyz", "a.csv"):
        (tmp_path / name).write_text(text.replace(".", ",") if ";" in line else text, encoding)
        found = read(tmp_path / name)
        assert_array_equal(found.heights, [[np.nan, 2, 3], [4, 5, 6.25]])
        assert (found.spacing, found.facts["north-west corner"]) == ((10, 10), "500000, 5000020")


@pytest.mark.parametrize(
    ("line", "cause"),
    [("500005 5000025 l2", "line 7: 'l2'"), ("500005 5000025", "line 7"), ("500005 5000005 9", "two heights"),
     ("500038.3 5000005 1", "not lie on a grid"), ("9500005 5000005 1", "not lie on a grid")],
)  # fmt: skip
def test_faulty_xyz(tmp_path, refused, line, cause):
    (tmp_path / "a.xyz").write_text("".join("{} {} {}\n".format(*point) for point in POINTS) + line)
    assert cause in refused("info", tmp_path / "a.xyz")


def test_a_large_map_is_kept_on_disk_and_outlives_its_file(tmp_path, monkeypatch, cli):
    monkeypatch.setattr(storage, "_IN_MEMORY_BYTES", 1000)
    monkeypatch.setattr(storage, "_STRIP_SAMPLES", 200)
    monkeypatch.setattr("viewer.worlds.heightmap.data._AT_ONCE", 200)
    heights = ground()
    heights[20, 5] = -9999
    path = write_raster(tmp_path / "a.tif", heights.T, transform=(0, 10, UTM[2], -10, 0, UTM[5]), blockysize=3)
    assert "reading a.tif" in cli("info", path)[2]
    assert_array_equal(read(path).heights, np.where(heights < 0, np.nan, heights))
    scene = viewer.open_scene(path)
    assert not viewer.scene.world_of(scene).data.stored.flags.writeable
    path.write_bytes(b"gone")
    assert viewer.heights(scene, 0, 0) == heights[-1, 0]
