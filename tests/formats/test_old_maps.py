"""What was stored by the first release opens with the same heights and view."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import viewer
from tests.maps import ground, read, write_colours

RELEASED = Path(__file__).parent / "released"


def scene_of_version_1(path):
    scene = path.with_name("view.toml")
    scene.write_text(f'version = 1\nworld = "heightmap"\n[params]\nfile = "{path.name}"\n')
    return scene


def test_a_picture_keeps_the_spacing_that_it_had(tmp_path):
    Image.fromarray(ground("uint16")).save(tmp_path / "a.png")
    (tmp_path / "a.pgw").write_text("10\n0\n0\n-10\n500005\n5000315\n")
    old = read(scene_of_version_1(tmp_path / "a.png"))
    assert old.spacing == (1, 1) and "coordinate system" not in old.facts
    viewer.save_scene(viewer.open_scene(tmp_path / "a.png"), tmp_path / "new.toml")
    assert read(tmp_path / "new.toml").spacing == (10, 10)
    dated = write_colours(tmp_path / "survey_12_01_25.png", np.tile(ground()[:, :32], (2, 2)) * 10 + 100000)
    assert read(scene_of_version_1(dated)).spacing == pytest.approx((13.7119551489,) * 2)


def test_a_pgm_keeps_its_stretched_heights(tmp_path):
    (tmp_path / "a.pgm").write_bytes(b"P5 48 32 1000\n" + ground(">u2").tobytes())
    np.testing.assert_allclose(read(scene_of_version_1(tmp_path / "a.pgm")).heights, Image.open(tmp_path / "a.pgm"))


def test_an_export_has_its_scale():
    lowest, highest = json.loads((RELEASED / "export-1.png.json").read_text())["height_range"]
    found = read(RELEASED / "export-1.png")
    np.testing.assert_allclose(
        found.heights, lowest + np.array(Image.open(RELEASED / "export-1.png")) / 65535 * (highest - lowest)
    )
    assert (found.spacing, found.facts["exported from"], found.notices) == ((0.05, 0.05), "10.0,10.0", "")
    assert "middle (latitude, longitude)" not in found.facts


def test_a_scene_of_version_2():
    scene = viewer.open_scene(RELEASED / "scene-2.toml")
    assert scene.params["scale"] == 2 and scene.camera.heading == 30
    assert viewer.heights(scene, 0, 0) == 2 * read(RELEASED / "export-1.png").heights[-1, 0]
