"""What is judged from the data or the name is right, or refused with the option that settles it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.maps import hills, read, write_colours


def plane(width, height):
    row, column = np.indices((height, width))
    return 10000 + 15 * column + 35 * (height - row)


@pytest.mark.parametrize("terrain", [hills, plane])
@pytest.mark.parametrize("size", [(100, 64), (64, 100), (400, 256), (450, 288), (81, 64), (160, 90)])
def test_an_oblong_with_the_samples_of_a_square(tmp_path, refused, terrain, size):
    terrain(*size).astype("<u2").tofile(tmp_path / "a.r16")
    assert "--set size=WIDTHxHEIGHT, which may be {}x{}".format(*size) in refused("info", tmp_path / "a.r16")


@pytest.mark.parametrize(
    "heights",
    [hills(120, 120), plane(120, 120), plane(1, 120).repeat(120, 1), plane(120, 1).repeat(120, 0),
     np.maximum(hills(120, 120), 50000)],
)  # fmt: skip
def test_a_true_square_opens_and_says_what_was_guessed(tmp_path, heights):
    heights.astype("<u2").tofile(tmp_path / "a.raw")
    found = read(tmp_path / "a.raw")
    assert_array_equal(found.heights, heights)
    assert all(word in found.facts["guessed"] for word in ("120x120", "uint16", "little-endian"))


@pytest.mark.parametrize(("dtype", "greys"), [("u1", 1), ("<u2", 1), (">u2", 1), ("u1", 3)])
@pytest.mark.parametrize("hole", [0, 9])
def test_raw_grey_with_alpha(tmp_path, dtype, greys, hole):
    top = np.iinfo(dtype).max
    grey, alpha = hills(64, 64, top * 0.7) + 20, np.full((64, 64), top)
    grey[:hole, :hole] = alpha[:hole, :hole] = 0
    np.stack([grey] * greys + [alpha], axis=-1).astype(dtype).tofile(tmp_path / "a.raw")
    assert_array_equal(read(tmp_path / "a.raw").heights, np.where(alpha, grey, np.nan))


def test_small_signed_heights_are_not_grey_with_alpha(tmp_path):
    (hills(64, 64, 300) - 150).astype("<i2").tofile(tmp_path / "a.raw")
    assert_array_equal(read(tmp_path / "a.raw").heights, hills(64, 64, 300) - 150)


ENCODED = {
    "terrain-rgb": lambda metres: (metres + 10000) * 10,
    "terrarium": lambda metres: (metres + 32768) * 256,
    "gsi": lambda metres: np.nan_to_num(metres * 100, nan=1 << 23),
}


def between(low, high):
    return hills(64, 64, (high - low) * 2) / 2 + low


@pytest.mark.parametrize(
    ("encoding", "metres", "doubts"),
    [("terrarium", between(325, 404), False), ("terrarium", np.floor(between(-4300, -4100)), False),
     ("terrarium", np.full((64, 64), 3812.0), False), ("terrain-rgb", between(-6000, -4000), True),
     ("terrain-rgb", between(-5000, 900), True), ("terrain-rgb", between(-9500, -8000), True),
     ("terrain-rgb", np.zeros((64, 64)), False), ("gsi", between(1500, 3700), False),
     ("gsi", np.where(between(-99, 300) < 0, np.nan, between(-99, 300)), False), ("gsi", between(-3, 40), False)],
)  # fmt: skip
def test_tiles_of_every_height(tmp_path, encoding, metres, doubts):
    found = read(write_colours(tmp_path / "a.png", ENCODED[encoding](metres)))
    assert_allclose(found.heights, metres, atol=1e-9)
    assert encoding in found.facts["guessed"].lower() and ("encoding=gsi" in found.notices) == doubts


def test_a_tile_that_could_be_either_is_refused_unless_its_name_tells(tmp_path, refused):
    metres = between(600, 1230)
    path = write_colours(tmp_path / "a.png", metres * 100)
    assert "--set encoding=gsi" in refused("info", path)
    assert_allclose(read(path, encoding="gsi").heights, metres)
    assert_allclose(read(write_colours(tmp_path / "dem_png/14/14505/6469.png", metres * 100)).heights, metres)
    hawaii = read(write_colours(tmp_path / "7/8/56.png", metres * 100))
    assert_allclose(hawaii.heights, metres * 10 - 10000)


@pytest.mark.parametrize(
    ("name", "side", "is_tile"),
    [("survey_12_01_25", 64, False), ("survey_12_11_25", 256, False), ("scan-12-25-2024", 256, False),
     ("shot_14_35_59", 256, False), ("5/12/10", 256, True), ("tile_5_12_10", 256, True), ("10-906-404@2x", 64, True)],
)  # fmt: skip
def test_a_date_is_not_a_zoom(tmp_path, name, side, is_tile):
    found = read(write_colours(tmp_path / f"{name}.png", hills(side, side, 9000) + 100000))
    assert ("not in the file" not in found.facts["spacing"]) == is_tile
    assert ("from its name" if is_tile else "a date") in found.facts["guessed"]
