"""Opening a file reaches no network and runs no code. The only server named is the test's own, on this machine."""

import subprocess
import sys

import pytest
from numpy.testing import assert_array_equal

from tests.maps import ground, read, write_ascii, write_raster

rasterio = pytest.importorskip("rasterio")
from viewer.formats.heightmaps.offline import GDAL_ERRORS, offline  # noqa: E402

# In a process of its own, since GDAL may hold Python's lock while it waits for an answer.
SERVER = """
import socket, sys
with socket.create_server(("127.0.0.1", 0)) as server:
    print(server.getsockname()[1], flush=True)
    while True:
        with server.accept()[0] as client, open(sys.argv[1], "a") as log:
            print("called", file=log, flush=True)
            client.recv(4096)
            client.sendall(b"HTTP/1.0 404 Not Found\\r\\n\\r\\n")
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "log"
    with subprocess.Popen([sys.executable, "-c", SERVER, log], stdout=subprocess.PIPE, text=True) as process:
        yield f"http://127.0.0.1:{int(process.stdout.readline())}", log
        process.kill()


@pytest.fixture
def url(server, monkeypatch):
    """That of a server which must not be called."""
    address, log = server
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    log.write_text("")
    yield address
    assert not log.read_text()


def vrt(source, band="", name="SourceFilename"):
    return (
        f'<VRTDataset rasterXSize="48" rasterYSize="32"><VRTRasterBand dataType="Float32" band="1" {band or ">"}'
        f'<SimpleSource><{name} relativeToVRT="1">{source}</{name}></SimpleSource></VRTRasterBand></VRTDataset>'
    )


def service(url):
    where = f"<ServerUrl>{url}/?</ServerUrl><TiledGroupName>a</TiledGroupName>"
    return f'<GDAL_WMS><Service name="TiledWMS">{where}</Service></GDAL_WMS>'


def test_gdal_alone_does_call_the_server(url, server, tmp_path):
    (tmp_path / "a.vrt").write_text(vrt(f"/vsicurl/{url}/control.tif"))
    with pytest.raises(GDAL_ERRORS), pytest.warns(Warning), rasterio.open(tmp_path / "a.vrt") as dataset:
        dataset.read()
    assert server[1].read_text()
    server[1].write_text("")


@pytest.mark.parametrize(
    "source",
    ["/vsicurl/{}/a.tif", "{}/a.tif", "/vsizip//vsicurl/{}/a.zip/a.tif", "WMS:{}/", 'NETCDF:"{}/a.nc":z',
     "vrt://{}/a.tif", "&#47;vsicurl_streaming/{}/a.tif", "service.xml", "inner.vrt"],
)  # fmt: skip
def test_a_vrt_may_name_only_local_rasters(tmp_path, refused, url, source):
    (tmp_path / "service.xml").write_text(service(url))
    (tmp_path / "inner.vrt").write_text(vrt(f"/vsicurl/{url}/inner.tif", name="sourcefilename"))
    for name in ("a.vrt", "a.tif"):
        (tmp_path / name).write_text(vrt(source.format(url)))
        assert "local raster" in refused("info", tmp_path / name)
    assert "local raster" in refused(
        "info", write_ascii(tmp_path / "b.asc", ground()), "--set", f"colour={tmp_path / 'a.vrt'}"
    )


def test_other_files_that_name_a_server(tmp_path, refused, url):
    (tmp_path / "service.xml").write_text(service(url))
    assert "not a kind of file" in refused("info", tmp_path / "service.xml")
    (tmp_path / "warped.vrt").write_text(
        '<VRTDataset rasterXSize="4" rasterYSize="4" subClass="VRTWarpedDataset"><GDALWarpOptions>'
        f"<SourceDataset>{url}/warped.tif</SourceDataset></GDALWarpOptions></VRTDataset>"
    )
    (tmp_path / "a.ers").write_text(
        'DatasetHeader Begin\nDataSetType = Translated\nDataFile = "service.xml"\nRasterInfo Begin\nNrOfLines = 4\n'
        "NrOfCellsPerLine = 4\nNrOfBands = 1\nRasterInfo End\nDatasetHeader End\n"
    )
    for name in ("warped.vrt", "a.ers"):
        assert "local raster" in refused("info", tmp_path / name)
    path = write_raster(tmp_path / "a.tif", ground())
    (tmp_path / "a.tif.aux.xml").write_text(
        f'<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">{url}/a.ovr</MDI></Metadata></PAMDataset>'
    )
    assert "local raster" in refused("info", path)
    (tmp_path / "a.tif.msk").write_text(service(url))
    assert "not a TIFF" in refused("info", path)
    found = read(write_ascii(tmp_path / "b.asc", ground(), prj=f"{url}/crs"))
    assert_array_equal(found.heights, ground())


@pytest.mark.parametrize("name", ["/vsicurl/{}/b.tif", "/vsicurl_streaming/{}/b.tif", "service.xml"])
def test_behind_the_checks_gdal_has_no_network(tmp_path, monkeypatch, url, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "service.xml").write_text(service(url))
    with offline(), pytest.raises(GDAL_ERRORS):
        rasterio.open(name.format(url))


def test_code_in_a_vrt_is_never_run(tmp_path, refused, monkeypatch):
    monkeypatch.setenv("GDAL_VRT_ENABLE_PYTHON", "YES")
    write_raster(tmp_path / "a.tif", ground())
    code = f"open({str(tmp_path / 'ran')!r}, 'w')\ndef f(*a, **k): pass"
    band = (
        'subClass="VRTDerivedRasterBand"><PixelFunctionType>f</PixelFunctionType>'
        f"<PixelFunctionLanguage>Python</PixelFunctionLanguage><PixelFunctionCode>{code}</PixelFunctionCode>"
    )
    (tmp_path / "inner.vrt").write_text(vrt("a.tif", band))
    (tmp_path / "outer.vrt").write_text(vrt("inner.vrt"))
    assert "never run" in refused("info", tmp_path / "outer.vrt")
    assert not (tmp_path / "ran").exists()


def test_a_vrt_that_is_endless_huge_or_without_its_source(tmp_path, refused):
    for text, cause in (
        (vrt("a.vrt"), "itself"),
        (vrt("b.tif"), "not there"),
        (vrt("b").replace("48", "99999999"), "limit"),
    ):
        (tmp_path / "a.vrt").write_text(text)
        assert cause in refused("info", tmp_path / "a.vrt")
