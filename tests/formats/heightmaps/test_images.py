import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from tests.maps import hills, opened, samples


def png_bytes(size, depth, colour_type, rows=b""):
    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", *size, depth, colour_type, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def encoded(code):
    return Image.fromarray(np.stack([code >> 16, code >> 8 & 255, code & 255], axis=-1).astype(np.uint8))


@pytest.mark.parametrize(
    "name", ["L.png", "LA.png", "RGB.png", "RGBA.png", "P.png", "L.bmp", "L.tga", "L.pgm", "P.gif"]
)
def test_eight_bit_grey_in_any_mode(tmp_path, name):
    grey = hills(top=255).astype(np.uint8)
    Image.fromarray(grey).convert(name.partition(".")[0]).save(tmp_path / name)
    np.testing.assert_array_equal(samples(tmp_path / name), grey)


def test_a_palette_gives_its_greys_and_not_its_indices(tmp_path):
    image = Image.fromarray(hills(top=255).astype(np.uint8))
    image.putpalette([255 - index for index in range(256) for _ in "rgb"])
    image.save(tmp_path / "a.png")
    np.testing.assert_array_equal(samples(tmp_path / "a.png"), 255 - hills(top=255))


@pytest.mark.parametrize(("colour_type", "greys", "alphas"), [(0, 1, 0), (4, 1, 1), (2, 3, 0), (6, 3, 1)])
def test_sixteen_bits_survive_in_every_layout(tmp_path, colour_type, greys, alphas):
    pixels = np.stack([hills()] * greys + [np.full((32, 48), 65535)] * alphas, axis=-1).astype(">u2")
    (tmp_path / "a.png").write_bytes(
        png_bytes((48, 32), 16, colour_type, b"".join(b"\0" + r.tobytes() for r in pixels))
    )
    np.testing.assert_array_equal(samples(tmp_path / "a.png"), hills())


@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_jpeg(tmp_path, mode):
    Image.fromarray(hills(top=255).astype(np.uint8)).convert(mode).save(tmp_path / "a.JPG", "JPEG", quality=98)
    np.testing.assert_allclose(samples(tmp_path / "a.JPG"), hills(top=255), atol=2)


def test_grey_with_a_faint_cast_is_still_grey(tmp_path):
    Image.fromarray((hills(top=250)[..., None] + [1, 0, 1]).astype(np.uint8)).save(tmp_path / "a.png")
    np.testing.assert_array_equal(samples(tmp_path / "a.png"), hills(top=250))


def test_transparent_pixels_are_missing(tmp_path):
    pixels = np.stack([hills(top=255), np.full((32, 48), 255)], axis=-1).astype(np.uint8)
    pixels[3, 5, 1] = 0
    Image.fromarray(pixels).save(tmp_path / "a.png")
    assert np.argwhere(np.isnan(samples(tmp_path / "a.png"))).tolist() == [[3, 5]]


@pytest.mark.parametrize("top", [40, 900])
def test_encoded_tiles_are_recognised(tmp_path, top):
    metres = hills(top=top * 2) / 2 - 20
    encoded(np.rint((metres + 10000) * 10).astype(int)).save(tmp_path / "mapbox.png")
    encoded(((metres + 32768) * 256).astype(int)).save(tmp_path / "terrarium.png")
    for name in ("mapbox.png", "terrarium.png"):
        np.testing.assert_allclose(samples(tmp_path / name), metres, atol=1e-9)


def test_a_tile_named_by_its_address_gets_its_spacing(tmp_path):
    encoded(hills(256, 256, 30000) + 100000).save(tmp_path / "10-906-404.png")
    assert opened(tmp_path / "10-906-404.png").spacing[0] == pytest.approx(
        156543.03 / 1024 * np.cos(np.radians(35.317)), 1e-4
    )


@pytest.mark.parametrize("base", [0, 100])
def test_a_photograph_is_never_read_as_grey_unasked(tmp_path, refused, base):
    light = hills(top=50)
    picture = Image.fromarray(np.stack([base + light, 60 + 2 * light, 30 + light], axis=-1).astype(np.uint8))
    picture.save(tmp_path / "a.png")
    assert "--set encoding=" in refused("info", tmp_path / "a.png")
    np.testing.assert_allclose(samples(tmp_path / "a.png", encoding="grey"), picture.convert("L"), atol=1)


def test_range_gives_the_heights_of_black_and_white(tmp_path):
    Image.fromarray(np.array([[0, 51, 102]], np.uint8)).save(tmp_path / "a.png")
    np.testing.assert_allclose(samples(tmp_path / "a.png", range="-100,400"), [[-100, 0, 100]])
    np.testing.assert_allclose(samples(tmp_path / "a.png", scale=2, offset=1, nodata="51"), [[1, np.nan, 205]])


def test_the_size_limit_is_judged_from_the_header(tmp_path, refused):
    (tmp_path / "huge.png").write_bytes(png_bytes((100_000, 100_000), 16, 0))
    assert "25000x25000" in refused("info", tmp_path / "huge.png")
    (tmp_path / "large.png").write_bytes(png_bytes((20000, 20000), 8, 0)[:-20])
    assert "truncated" in refused("info", tmp_path / "large.png")
